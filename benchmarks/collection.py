"""Measure `mixprune collect`, and print the figures as JSON.

    collection.py songs ROOT WORK [--no-serial] [FIT OPTION ...]
    collection.py scale WORK [--counts 100 1000] [FIT OPTION ...]

`songs` collects the songs below ROOT and two broken ones, collects them again, and then runs
`mixprune fit` on each in turn. `scale` collects so many tiny songs with a trivial recipe, and gives
the peak memory of the coordinating process. WORK is a new folder, which keeps the results.
"""

import argparse
import json
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import psutil

from mixprune.collect.tables import read_rows
from mixprune.examples.toy import play_band, save_files
from mixprune.song.layouts import find_songs

MIXPRUNE = [sys.executable, "-c", "from mixprune.cli.main import main; main()"]
TRIVIAL = "--processors gain --method none --effort 0.01 --groups none".split()


def run(*arguments: str | Path) -> dict[str, Any]:
    """Run a command. Its memory is that of its own process, without the workers."""
    started, peak = time.perf_counter(), 0
    process = psutil.Popen([*MIXPRUNE, *arguments], stdout=sys.stderr)
    while True:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, process.memory_info().rss)
        with suppress(psutil.TimeoutExpired, subprocess.TimeoutExpired):
            status = process.wait(0.05)
            break
    if status not in (0, 1):
        sys.exit(f"mixprune {arguments[0]} ended with status {status}")
    seconds = time.perf_counter() - started
    return {"seconds": round(seconds, 2), "status": int(status), "peak_mb": round(peak / 1e6)}


def collect(root: Path, output: Path, options: list[str]) -> dict[str, Any]:
    def graphs() -> set[tuple[Path, int]]:
        return {(path, path.stat().st_mtime_ns) for path in output.rglob("graph.json")}

    before = graphs()
    figures = run("collect", root, "-o", output, *options)
    rows = sum(1 for _ in read_rows(output, "songs", ["song"]))
    return {**figures, "rows": rows, "graphs": len(graphs()), "fitted": len(graphs() - before)}


def songs(source: Path, work: Path, options: list[str], *, serial: bool) -> dict[str, Any]:
    root, output, bass = work / "songs", work / "collection", play_band()["Bass"]
    save_files(root / "broken/torn", {"tracks/Bass.wav": b"RIFF", "mix.wav": b"RIFF"})
    save_files(root / "broken/silent", {"tracks/Bass.wav": bass, "mix.wav": np.zeros_like(bass)})
    (root / "given").symlink_to(source.resolve())
    first, second = (collect(root, output, options) for _ in range(2))
    done = [row for row in read_rows(output, "songs") if row["status"] == "done"]
    columns = ("song", "tracks", "seconds", "fit_seconds", "threads")
    core_seconds = sum(row["fit_seconds"] * row["threads"] for row in done)
    figures = {
        "first": first,
        "second": second,
        "second_over_first": round(second["seconds"] / first["seconds"], 4),
        "core_seconds_per_track": round(core_seconds / sum(row["tracks"] for row in done), 2),
        "songs": [{name: row[name] for name in columns} for row in done],
    }
    if serial:
        fits = [
            run("fit", song, "-o", work / f"serial/{number}", *options)
            for number, song in enumerate(find_songs(source))
        ]
        total = sum(fit["seconds"] for fit in fits)
        figures["serial_seconds"] = round(total, 2)
        figures["collection_over_serial"] = round(first["seconds"] / total, 3)
    return figures


def scale(work: Path, counts: list[int], options: list[str]) -> dict[str, Any]:
    runs = {}
    for count in counts:
        root = work / f"songs-{count}"
        for seed in range(count):
            bass = play_band(2.0, seed=seed)["Bass"]
            save_files(root / f"{seed:05}", {"tracks/Bass.wav": bass, "mix.wav": bass / 2})
        runs[str(count)] = collect(root, work / f"collection-{count}", [*TRIVIAL, *options])
    few, many = runs[str(min(counts))], runs[str(max(counts))]
    return {**runs, "time_ratio": round(many["seconds"] / few["seconds"], 2)}


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    modes = parser.add_subparsers(dest="mode", required=True)
    real, tiny = (modes.add_parser(name, usage=__doc__) for name in ("songs", "scale"))
    real.add_argument("root", type=Path)
    real.add_argument("--no-serial", action="store_true")
    tiny.add_argument("--counts", nargs="+", type=int, default=[100, 1000])
    for mode in (real, tiny):
        mode.add_argument("work", type=Path)
    given, options = parser.parse_known_args()
    if given.work.exists():
        parser.error(f"{given.work} exists; name a new folder")
    if given.mode == "songs":
        figures = songs(given.root, given.work, options, serial=not given.no_serial)
    else:
        figures = scale(given.work, given.counts, options)
    print(json.dumps(figures, indent=1))


if __name__ == "__main__":
    main()
