"""Measure the reading of song folders.

    folders.py choice FOLDER [--tracks 13 130] [--seconds 30]
    folders.py mutations [--count 3000] [--kinds wav zip containers]

`choice` times the decision of which file is the mix and which are tracks, in CPU seconds, on
synthetic songs that it keeps in FOLDER. `mutations` loads damaged songs under a cap on memory and
time, and fails if one gives anything but a song or a refusal. It needs Linux.
"""

import argparse
import faulthandler
import logging
import os
import resource
import shutil
import sys
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

import numpy as np
import soundfile

from mixprune.memory import keep_freed_memory
from mixprune.song.layouts import read_layout
from mixprune.song.roles import cast_song, sift
from mixprune.song.sounds import Shelf
from mixprune.testing.mutations import KINDS, try_mutant

MEMORY_CAP = 2 * 10**9
HANG_SECONDS = 60


def write_heap(song: Path, heap: Path) -> Path:
    """The hardest layout: stereo files with numbers for names, a copy of the mix among them."""
    if not heap.exists():
        heap.mkdir()
        files = [*sorted((song / "tracks").iterdir()), song / "mix.wav", song / "mix.wav"]
        for number, path in enumerate(files):
            samples, rate = soundfile.read(path, always_2d=True)
            stereo = samples * np.array([1, 0.8]) if samples.shape[1] == 1 else samples
            soundfile.write(heap / f"Audio {number:03}.wav", stereo, rate, "FLOAT")
    return heap


def time_choice(song: Path, count: int) -> float:
    """The CPU seconds that dealing the roles takes, beyond reading the files."""
    layout, times = read_layout(song), [time.process_time()]
    Shelf().open(layout.tracks + layout.unused)
    times.append(time.process_time())
    cast = cast_song(song, layout)
    sift(cast, 0, cast.mix.audio.seconds)
    times.append(time.process_time())
    if len(cast.tracks) != count:
        sys.exit(f"{song} gave {len(cast.tracks)} tracks, not {count}: {cast.notes}")
    reading, both = np.diff(times)
    return float(both - reading)


def choice(folder: Path, counts: list[int], seconds: int) -> None:
    from synthetic import write_song  # it brings torch, which would not fit under the cap

    print("| Tracks | Plain layout | Nameless heap |\n|---|---|---|")
    for count in counts:
        song = write_song(folder / f"{count}x{seconds}", count, seconds)
        layouts = song, write_heap(song, folder / f"{count}x{seconds}-heap")
        times = [np.median([time_choice(own, count) for _ in range(3)]) for own in layouts]
        print(f"| {count} | {times[0]:.2f} s | {times[1]:.2f} s |", flush=True)


def mutations(kinds: list[str], count: int) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    faulthandler.enable()
    sys.unraisablehook = lambda failure: os.abort()
    failed = 0
    for kind in kinds:
        outcomes, slowest = Counter[str](), 0.0
        for seed in range(count):
            folder, start = Path(tempfile.mkdtemp()), time.process_time()
            faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
            try:
                outcomes[try_mutant(kind, seed, folder)] += 1
            except Exception:
                outcomes["failed"] += 1
                print(f"{kind} {seed}: {traceback.format_exc()}", flush=True)
            slowest = max(slowest, time.process_time() - start)
            shutil.rmtree(folder)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        print(f"{kind}: {dict(outcomes)}, slowest {slowest:.1f} s, peak {peak:.2f} GB", flush=True)
        failed += outcomes["failed"]
    sys.exit(bool(failed))


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    timing = commands.add_parser("choice")
    timing.add_argument("folder", type=Path)
    timing.add_argument("--tracks", type=int, nargs="+", default=[13, 130])
    timing.add_argument("--seconds", type=int, default=30)
    damage = commands.add_parser("mutations")
    damage.add_argument("--count", type=int, default=3000)
    damage.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    keep_freed_memory()
    if options.command == "choice":
        choice(options.folder, options.tracks, options.seconds)
    else:
        mutations(options.kinds, options.count)


if __name__ == "__main__":
    main()
