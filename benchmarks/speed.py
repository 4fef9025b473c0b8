"""Measure time and memory. Run one at a time on a quiet machine.

    speed.py fit SONG [options of `mixprune fit`]    the whole command, and `render` after it
    speed.py fit 13x30                               the same, on 13 synthetic tracks of 30 s
    speed.py step                                    one training step of the paper's console
    speed.py batch                                   a module's step on eight excerpts, and on one
    speed.py schedules                               each schedule against one by one

`--peer "PYTHON peer_step.py 5 2 3 2"` also runs that command, which must print the seconds
that the authors' library takes for a step, and gives the time in those units.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path

import torch
from synthetic import write_song

from mixprune.compute import workers
from mixprune.console import CONSOLES
from mixprune.examples.demo import known_mix
from mixprune.graph import Graph
from mixprune.memory import keep_freed_memory
from mixprune.module import MixModule
from mixprune.render import Renderer
from mixprune.search.excerpts import Excerpt
from mixprune.search.training import Descent, Objective, train

RATE, SEGMENT = 30_000, 114_000


def command(*arguments: str | Path) -> tuple[float, float]:
    """The seconds and the peak gigabytes of one mixprune command."""
    program, start = Path(sys.executable).with_name("mixprune"), time.perf_counter()
    process = subprocess.Popen([program, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"mixprune {arguments[0]} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)


def time_fit(song: str, options: list[str], work: Path) -> float:
    size, folder = re.fullmatch(r"(\d+)x(\d+)", song), Path(song)
    if size:
        folder = write_song(work / "songs" / song, int(size[1]), int(size[2]))
    result = work / folder.name
    seconds, peak = command("fit", folder, "-o", result, *options)
    metrics, graph = (
        json.loads((result / f"{name}.json").read_bytes()) for name in ("metrics", "graph")
    )
    stages = metrics["seconds"] | {
        "loading, saving, report": seconds - sum(metrics["seconds"].values())
    }
    for name, own in stages.items():
        print(f"  {name:24}{own:7.1f} s")
    print(f"fit: {seconds:.1f} s, {peak:.2f} GB, loss {metrics['scores']['loss']:.3f}, ", end="")
    print(f"SI-SDR {metrics['scores']['si_sdr']:.1f} dB, {metrics['pruning_ratio']:.0%} pruned")
    rendering, peak = command("render", result, "-o", work / "render.wav")
    length = graph["song"]["frames"] / graph["song"]["rate"]
    print(f"render: {rendering:.1f} s, {length / rendering:.1f} times real time, {peak:.2f} GB")
    return seconds


def subgroups(tracks: int) -> dict[str, list[str]]:
    """Each twelve tracks are groups of 5, 2, 3 and 2."""
    names = iter(map(str, range(tracks)))
    sizes = (5, 2, 3, 2) * (tracks // 12)
    return {f"group {k}": list(islice(names, size)) for k, size in enumerate(sizes)}


def paper_console(count: int = 12, device: str = "cpu") -> tuple[Graph, Callable[[], Excerpt]]:
    """The peer's problem: stereo tracks of noise through the whole of the paper's console."""
    names, generator = [str(k) for k in range(count)], torch.Generator().manual_seed(0)
    graph = CONSOLES["paper"].build(names, subgroups(count), RATE)
    graph = graph.without([key for key, p in graph.processors.items() if p.type == "align"])
    for key, processor in graph.processors.items():
        graph.nodes[key].params = {k: x.to(device) for k, x in processor.random(generator).items()}
    tracks = (0.05 * torch.randn(count, 2, SEGMENT, generator=generator)).to(device)
    silence, mix = tracks.new_zeros(2, SEGMENT), tracks.sum(0)[:, RATE:]
    return graph, lambda: Excerpt(
        (RATE, SEGMENT), RATE, dict(zip(names, tracks, strict=True)), silence, mix, RATE, 1.0
    )


def time_steps(renderer: Renderer, excerpt: Callable[[], Excerpt], steps: int = 8) -> float:
    """The quickest of several steps, as the peer's is. Each has a new target, as the peer's has."""
    clock: list[float] = []
    with workers():
        excerpts, descent = iter(excerpt, None), Descent(steps, learning_rate=0.01)
        train(
            renderer,
            excerpts,
            descent,
            Objective(staging=1e-3),
            report=lambda _: clock.append(time.perf_counter()),
        )
    return float(torch.tensor(clock, dtype=torch.float64).diff().min())


def time_schedules() -> None:
    """On the console with a random two thirds of its processors pruned."""
    full, excerpt = paper_console()
    draws = torch.rand(len(full.processors), generator=torch.Generator().manual_seed(0))
    graph = full.without(
        [key for key, draw in zip(full.processors, draws, strict=True) if draw < 2 / 3]
    )
    methods: dict[str, str | list[str]] = {
        name: name for name in ("one-by-one", "greedy", "beam", "optimal")
    }
    plain = None
    for name, method in (methods | {"fixed": CONSOLES["paper"].order()}).items():
        renderer = Renderer(graph.copy(), method)
        seconds = time_steps(renderer, excerpt)
        plain = plain or seconds
        print(f"{name:11}{len(renderer.steps):4} batches, {seconds:.3f} s a step, ", end="")
        print(f"{plain / seconds:.2f} times as fast as one by one")


def module_step(module: MixModule, tracks: torch.Tensor, adam: torch.optim.Optimizer) -> float:
    start = time.perf_counter()
    adam.zero_grad()
    error = (module(tracks) - tracks.sum(1)).square().mean()
    error.backward()
    adam.step()
    error.item()  # waits for a GPU
    return time.perf_counter() - start


def time_batches(device: str = "cpu", rounds: int = 5) -> None:
    """The quickest of several steps of Adam, on excerpts of two seconds."""
    modules = {
        "the mastered demo's graph": known_mix(mastered=True)[1].module(),
        "the paper's console": CONSOLES["paper"].module([*"abcdef"], rate=RATE),
    }
    for name, module in modules.items():
        adam = torch.optim.Adam(module.to(device).parameters(), 1e-3)
        tracks = 0.05 * torch.randn(8, len(module.tracks), 2, 2 * module.rate, device=device)
        singles, batches = [], []
        for _ in range(rounds):
            singles.append(sum(module_step(module, x, adam) for x in tracks.split(1)))
            batches.append(module_step(module, tracks, adam))
        print(f"{name}: a batch of eight {min(batches):.3f} s, ", end="")
        print(f"eight single steps {min(singles):.3f} s, ratio {min(batches) / min(singles):.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__, allow_abbrev=False)
    parser.add_argument("what", choices=["fit", "step", "batch", "schedules"])
    parser.add_argument("song", nargs="?", default="13x30")
    parser.add_argument("--peer")
    parser.add_argument("--work", type=Path, help="keep songs and results here")
    arguments, options = parser.parse_known_args()
    keep_freed_memory()
    if arguments.what == "schedules":
        return time_schedules()
    if arguments.what == "batch":
        return time_batches()
    if arguments.what == "step":
        graph, excerpt = paper_console()
        seconds = time_steps(Renderer(graph, CONSOLES["paper"].order()), excerpt)
        print(f"step: {seconds:.3f} s")
    else:
        with tempfile.TemporaryDirectory() as folder:
            seconds = time_fit(arguments.song, options, arguments.work or Path(folder))
    if arguments.peer:
        peer = float(subprocess.check_output(shlex.split(arguments.peer)))
        print(f"peer step: {peer:.2f} s; ours is {seconds / peer:.3g} of those")


if __name__ == "__main__":
    main()
