"""Execute notebooks and store nothing, each in a process of its own.

    run_notebooks.py [--jobs 2] [NOTEBOOK ...]

A chapter defines its processors anew, and so replaces the package's for whatever runs after it in
the same process. A new interpreter for each notebook would spend seconds on imports, so this one
makes them once and forks. It prints each notebook's CPU seconds, and fails if any notebook does.
"""

import argparse
import gc
import os
import sys
import tempfile
import traceback
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from nbdev.test import test_nb
from regenerate import ROOT, all_notebooks

SHARED = ("matplotlib.pyplot", "mixprune.fitting.fit", "mixprune.views.report")


def warm_up() -> None:
    """Import what most notebooks need, and load the kernels that most of them call."""
    import torch

    from mixprune.loss import Target
    from mixprune.memory import keep_freed_memory
    from mixprune.processors.convolution import convolve

    keep_freed_memory()
    torch.set_num_threads(1)  # a pool of threads would not survive a fork
    for name in SHARED:
        import_module(name)
    audio = torch.eye(2, 16_000)[None].requires_grad_()
    Target(torch.ones(2, 16_000), 8000)(convolve(audio, audio[..., :999])[0]).audio.backward()
    gc.freeze()


def start(notebook: Path) -> int:
    """Run a notebook in a child process, and return the child's id."""
    if child := os.fork():
        return child
    passed = False
    try:
        passed = test_nb(notebook, basepath=ROOT)[0]
    except BaseException:
        traceback.print_exc()
    finally:
        sys.stderr.flush()
        os._exit(not passed)


def run_all(notebooks: list[Path], jobs: int) -> Iterator[tuple[Path, bool, float]]:
    """Each notebook as it ends, with whether it passed and its CPU seconds."""
    waiting, running = notebooks[::-1], dict[int, Path]()
    while waiting or running:
        while waiting and len(running) < jobs:
            notebook = waiting.pop()
            running[start(notebook)] = notebook
        child, status, usage = os.wait4(-1, 0)
        if child in running:
            yield running.pop(child), status == 0, usage.ru_utime + usage.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path)
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    named = [path.resolve() for path in options.notebooks]
    os.chdir(ROOT)
    failed = []
    with tempfile.TemporaryDirectory() as scratch:
        # An empty cache, since numba would reuse the kernels of cells that have been edited.
        os.environ["XDG_CACHE_HOME"] = tempfile.tempdir = scratch
        warm_up()
        notebooks = named or [path.resolve() for path in all_notebooks()]
        for notebook, passed, seconds in run_all(notebooks, options.jobs):
            name = os.path.relpath(notebook)
            print(f"{seconds:6.1f} s  {name}{'' if passed else '  FAILED'}", flush=True)
            failed += [] if passed else [name]
    if failed:
        sys.exit("\n".join(["These notebooks failed:", *failed]))


if __name__ == "__main__":
    main()
