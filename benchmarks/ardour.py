"""Export results to Ardour, play them there, and print the figures as JSON, one line each.

    ardour.py RESULT [RESULT ...] [--no-edit]

Each is exported, moved, and rendered on one core by the newest Ardour on the PATH.

    null_db         the render against match.wav, after the first half second
    speed           seconds of song for each second of Ardour's CPU time, its start included
    wall_speed      the same by the clock, which other work on the machine lowers
    edited_null_db  after Ardour has made the `changes`, against `Result.edit` with the same
    change_db       the unchanged match against that edit: what doing nothing would score
"""

import argparse
import json
import os
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

import mixprune
from mixprune.processors.base import Settings
from mixprune.result.result import Result
from mixprune.testing.headless import (
    SETTLING_S,
    ardour_version,
    change_session,
    null_db,
    render_session,
)

FADER_DB, THRESHOLD_DB, SEND_DB = -4.0, -8.0, -6.0


def weightiest(result: Result, kinds: tuple[str, ...], setting: str) -> str | None:
    """The node of these kinds that matters most, among the first of their kind on a track."""
    nodes, importance = result.graph.nodes, result.metrics["importance"]
    keys = [
        key
        for key, own in result.settings.items()
        if key.endswith(kinds)
        and nodes[key].strip.kind == "track"
        and setting in own
        and (setting != "gain_db" or not any("automation" in x for x in result.graph.outputs[key]))
    ]
    return max(keys, key=lambda key: importance.get(key, {}).get("loss_rise", 0), default=None)


def changes(result: Result) -> tuple[dict[str, Settings], list[tuple[str | float, ...]]]:
    """A fader, a threshold and a send, as far as the result has them: for us, and for Ardour."""
    graph, settings = result.graph, result.settings
    ours: dict[str, Settings] = {}
    calls: list[tuple[str | float, ...]] = []
    if key := weightiest(result, ("/gain",), "gain_db"):
        ours[key] = {"gain_db": settings[key]["gain_db"] + FADER_DB}
        calls.append(("raise_fader", graph.nodes[key].strip.name, FADER_DB))
    if key := weightiest(result, ("/compressor",), "threshold_db"):
        ours[key] = {"threshold_db": (db := settings[key]["threshold_db"] + THRESHOLD_DB)}
        calls.append(("turn", graph.nodes[key].strip.name, "Compressor", "Threshold", db))
    if key := weightiest(result, ("/send",), "level_db"):
        ours[key] = {"level_db": settings[key]["level_db"] + SEND_DB}
        bus = graph.nodes[graph.outputs[key][0]].strip.name
        calls.append(("raise_send", graph.nodes[key].strip.name, bus, SEND_DB))
    return ours, calls


def measure(folder: Path, scratch: Path, edit: bool) -> dict[str, Any]:
    result = mixprune.load_result(folder)
    match, rate = soundfile.read(folder / "match.wav", dtype="float32")

    def null(wanted: np.ndarray, heard: np.ndarray) -> float:
        span = slice(round(SETTLING_S * rate), wanted.shape[1] - 1)  # Ardour 9 may drop the last
        return round(null_db(wanted[:, span], heard[:, span]), 1)

    notes = mixprune.export(
        result, scratch / "written", to="ardour", ardour_version=ardour_version()
    )
    session = (scratch / "written").rename(scratch / "moved")
    before, started = sum(os.times()[2:4]), time.perf_counter()
    heard = render_session(session)
    cpu, wall = sum(os.times()[2:4]) - before, time.perf_counter() - started
    seconds = len(match) / rate
    figures = {
        "result": str(folder),
        "ardour": ardour_version(),
        "seconds": round(seconds, 1),
        "null_db": null(match.T, heard),
    }
    figures |= {"speed": round(seconds / cpu, 1), "wall_speed": round(seconds / wall, 1)}
    if edit:
        ours, calls = changes(result)
        change_session(session, *calls)
        wanted = result.edit(ours).match.read()
        figures["edited_null_db"] = null(wanted, render_session(session))
        figures |= {"change_db": null(wanted, match.T), "changes": calls}
    return figures | {"notes": notes[1:]}


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("results", type=Path, nargs="+")
    parser.add_argument("--no-edit", action="store_true")
    arguments = parser.parse_args()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    for folder in arguments.results:
        try:
            with tempfile.TemporaryDirectory() as scratch:
                figures = measure(folder, Path(scratch), not arguments.no_edit)
        except (mixprune.InputError, soundfile.LibsndfileError) as error:
            sys.exit(str(error))
        print(json.dumps(figures), flush=True)


if __name__ == "__main__":
    main()
