"""Hold results against mixes that were made with real plug-ins.

The truth files are those of plugin_mix.py. Whether a processor is real is decided by the shared
truth.py alone; this module adds the words of confidence, the ranges, the times and the curves.
"""

import copy
import importlib.util
import json
import math
from itertools import combinations
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

import numpy as np
import soundfile
from pyloudnorm import Meter
from scipy.signal import welch
from truth import Findings

from mixprune.graph import Strip
from mixprune.io.audio import Audio
from mixprune.result.ranges import knob_values
from mixprune.result.result import Result

Entry = dict[str, Any]
RATE, EQUALIZER = 48_000, "http://gareus.org/oss/lv2/fil4#stereo"


def shared_tool(folder: Path, name: str) -> ModuleType:
    spec = importlib.util.spec_from_file_location(f"shared_{name}", folder / f"{name}.py")
    assert spec and spec.loader
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


def real_by_word(
    found: Findings, judge: Any, summary: Entry, done: Entry, names: list[str]
) -> None:
    """truth.py counts only what is sure, so it is asked again with ever more called sure."""
    before = {"found": 0, "invented": 0}
    for count, word in enumerate(words := ("sure", "likely", "guess"), 1):
        shown = copy.deepcopy(summary)
        for p in (p for strip in shown["strips"] for p in strip["processors"]):
            p["confidence"] = "sure" if p["confidence"] in words[:count] else None
        judge.subprocess = SimpleNamespace(check_output=lambda _, shown=shown: json.dumps(shown))
        now = judge.processors(done, Path(), names)["sure"]
        real, false = (now[key] - before[key] for key in before)
        found[f"real among the {word}"] += [True] * real + [False] * false
        found["sure among the real that were found"] += [word == "sure"] * real
        before = now


def _held(found: Findings, knob: str, ends: list[float] | None, true: float) -> None:
    found[f"range of {knob} is given"].append(ends is not None)
    if ends:
        found[f"range of {knob} holds the truth"].append(ends[0] <= true <= ends[1])
        found[f"error margin: width of the range of {knob}"].append(ends[1] - ends[0])


def step_times(lv2: Any, step: Entry) -> list[float]:
    """The ms in which a plug-in's gain makes 63% of its move, as a tone steps 10 dB over its
    threshold and then 10 dB under it."""
    ports, cycle = step["ports"], RATE // 1000
    threshold = next(ports[name] for name in ("threshold", "thr", "al") if name in ports)
    threshold = threshold if threshold > 0 else 10 ** (threshold / 20)
    levels = np.repeat(threshold * 10 ** np.array([-0.5, 0.5, -0.5]), 3 * RATE)
    tone = math.sqrt(2) * levels * np.sin(2 * np.pi * np.arange(9 * RATE) / cycle)
    played = lv2.run(np.stack([tone, tone]), RATE, step["uri"], **ports)[0]
    after, before = ((x.reshape(3, -1, cycle) ** 2).sum(2) for x in (played, tone))
    gains = 10 * np.log10(after / before)
    made = (gains[1:] - gains[:-1, -1:]) / (gains[1:, -1:] - gains[:-1, -1:])
    return ((made >= 1 - 1 / math.e).argmax(1) + 0.5).tolist()


def _compressor(found: Findings, lv2: Any, ours: list[Entry], steps: list[Entry]) -> None:
    mine = [p for p in ours if p["type"] == "compressor" and not p["settings"]["sidechain"]]
    true = [step for step in steps if step["type"] == "compressor"]
    if len(mine) == len(true) == 1:
        _held(found, "ratio", mine[0]["ranges"].get("ratio"), true[0]["ratio"])
        if mine[0]["confidence"] == "sure":
            for name, ms in zip(("attack_ms", "release_ms"), step_times(lv2, true[0]), strict=True):
                factor = math.exp(abs(math.log(mine[0]["dialled"][name] / ms)))
                found[f"error factor of a sure {name}"].append(factor)


def _curve_error(lv2: Any, result: Result, name: str, steps: list[Entry]) -> float:
    """The mean distance in dB, level aside, where the track is within 30 dB of its peak."""
    audio, graph, size = result.tracks[name], result.graph, 16_384
    hz, bins = np.geomspace(50, 14_000, 50), np.fft.rfftfreq(size, 1 / graph.rate)
    strength = np.interp(hz, *welch(audio.read().mean(0), audio.rate, nperseg=2048)) * hz
    click = np.zeros((2, 3 * size))
    click[:, 2 * size] = 1  # by then the plug-in's knobs have settled
    true = [lv2.run(click, graph.rate, EQUALIZER, **x["ports"])[0, 2 * size :] for x in steps]
    keys = [k for k in graph.strips[Strip("track", name)][1:] if graph.processors[k].type == "eq"]
    impulses = (graph.processors[key].impulse(graph.nodes[key].params) for key in keys)
    ours = [own[0][0] for own in impulses if own]
    true_db, our_db = (
        sum(20 * np.log10(np.interp(hz, bins, abs(np.fft.rfft(taps, size)))) for taps in side)
        for side in (true, ours)
    )
    error = np.asarray(our_db - true_db)[strength > 1e-3 * strength.max()]
    return float(np.abs(error - np.median(error)).mean())


def _plate(found: Findings, summary: Entry, done: Entry) -> None:
    """The reverb whose senders are most like the plate's."""
    true = {k for k, steps in done["tracks"].items() if any(x.get("to") == "plate" for x in steps)}

    def likeness(bus: Entry) -> float:
        fed = {
            strip["name"]
            for strip in summary["strips"]
            if any(p["settings"].get("to") == bus["name"] for p in strip["processors"])
        }
        return len(fed & true) / len(fed | true)

    buses = [s for s in summary["strips"] if s["kind"] == "return" and "reverb" in s["name"]]
    if buses and likeness(bus := max(buses, key=likeness)) > 0:
        reverb, decay = bus["processors"][0], done["returns"]["plate"][0]["ports"]["decay"]
        _held(found, "decay", reverb["ranges"].get("decay_s"), decay)
        error = abs(reverb["settings"]["decay_s"] / decay - 1)
        found["error of a plate's decay, as a share"].append(error)
        if reverb["confidence"] == "sure":
            found["error of a sure plate's decay, as a share"].append(error)


def compare_settings(
    found: Findings, lv2: Any, result: Result, done: Entry, names: list[str]
) -> None:
    """Add one song's findings. Levels are known only against each other, so their median goes."""
    summary = result.summary()
    tracks = {s["name"]: s["processors"] for s in summary["strips"] if s["kind"] == "track"}
    faders = [
        (ours, next(step for step in done["tracks"][name] if step["type"] == "gain"))
        for name in names
        for ours in tracks[name]
        if ours["type"] == "gain"
    ]
    common = np.median([ours["settings"]["gain_db"] - true["db"] for ours, true in faders])
    for ours, true in faders:
        _held(found, "level", ours["ranges"].get("gain_db"), true["db"] + common)
        _held(found, "pan", ours["ranges"].get("pan"), true["pan"])
    for name in names:
        _compressor(found, lv2, tracks[name], done["tracks"][name])
        if steps := [step for step in done["tracks"][name] if step["type"] == "eq"]:
            found["error of the EQ curve, dB"].append(_curve_error(lv2, result, name, steps))
    heard = [s for s in summary["strips"] if s["kind"] != "track" or s["name"] in names]
    kept = [p["settings"] for s in heard for p in s["processors"] if p["type"] == "eq"]
    strips = [done["master"], *(done["tracks"][name] for name in names)]
    true_bands = sum(3 + x["ports"]["HighPass"] for own in strips for x in own if x["type"] == "eq")
    found["each song's EQ bands over the truth's"].append(
        sum(len(own.get("bands", range(8))) for own in kept) / true_bands
    )
    _plate(found, summary, done)


def pooled(scores: list[Entry]) -> str:
    """Mean loss and stems, and precision and recall over all the processors of these songs."""
    found, missed, invented = (
        sum(len(own) for song in scores for own in song[key].values())
        for key in ("found", "missed", "invented")
    )
    loss, stems = (np.mean([song[key] for song in scores]) for key in ("loss", "stems_db"))
    shares = f"precision {found / (found + invented):.2f}, recall {found / (found + missed):.2f}"
    return f"loss {loss:.3f}, stems {stems:.1f} dB, {shares}"


def _replayed(lv2: Any, audio: np.ndarray, rate: int, step: Entry) -> np.ndarray:
    if step["type"] == "eq":
        return lv2.run(audio, rate, EQUALIZER, **step["ports"])[:2]
    gain = 10 ** (step["input_db"] / 20)
    return lv2.run(gain * audio, rate, step["uri"], **step["ports"])[:2] / gain


def true_reduction(lv2: Any, dry: Audio, steps: list[Entry]) -> float | None:
    """A track's compressor, played again: its median gain reduction in the frames of 50 ms that
    are within 20 dB of the loudest. None if more than an equalizer comes before it."""
    chain = steps[: [step["type"] for step in steps].index("compressor") + 1]
    if {step["type"] for step in chain} - {"eq", "compressor"}:
        return None
    before = after = np.broadcast_to(dry.read(), (2, dry.frames))
    for step in chain:
        before, after = after, _replayed(lv2, after, dry.rate, step)
    # Some plug-ins make up their gain by themselves. Far under the threshold, that is all they do.
    faint = 1e-4 * before
    after = after * np.linalg.norm(faint) / np.linalg.norm(_replayed(lv2, faint, dry.rate, step))
    size = dry.rate // 20
    fed, given = (
        (x[:, : dry.frames // size * size] ** 2).sum(0).reshape(-1, size).sum(1) + 1e-20
        for x in (before, after)
    )
    return float(np.median(10 * np.log10(fed / given)[fed > 0.01 * fed.max()]))


def compare_meters(
    found: Findings, lv2: Any, result: Result, song: Path, done: Entry, names: list[str]
) -> None:
    """Add one song's loudness, gain reduction, sure ratios and decays, faders and thresholds."""
    strips = result.strips()
    tracks, errors = {x["name"]: x for x in strips if x["kind"] == "track"}, []
    on_a_bus = {x for own in done["groups"].values() if own["processors"] for x in own["tracks"]}
    for name in names:
        stem, rate = soundfile.read(f"{song}.stems/{name}.wav")
        if name not in on_a_bus and tracks[name]["level_lu"] is not None:
            errors.append(tracks[name]["level_lu"] - Meter(rate).integrated_loudness(stem))
        mine = [p for p in tracks[name]["processors"] if p["type"] == "compressor"]
        mine = [p for p in mine if not p["settings"]["sidechain"]]
        true = [step for step in done["tracks"][name] if step["type"] == "compressor"]
        if mine and true:
            if (db := true_reduction(lv2, result.tracks[name], done["tracks"][name])) is not None:
                typical = sum(p["reduction_db"]["typical"] for p in mine)
                found["error of a typical gain reduction, dB"].append(abs(typical - db))
            if len(mine) == 1 and mine[0]["confidence"] == "sure":
                share = mine[0]["settings"]["ratio"] / true[0]["ratio"] - 1
                found["error of a sure ratio, as a share"].append(abs(share))
    pairs = combinations(errors, 2)
    found["error of the loudness between two tracks, dB"] += [abs(a - b) for a, b in pairs]
    for p in (p for strip in strips for p in strip["processors"]):
        for path, value in knob_values(p["settings"]):
            if path == "gain_db" or path.endswith("threshold_db"):
                on_a_desk = value <= 12 if path == "gain_db" else -60 <= value <= 0
                found["faders and thresholds that a desk has"].append(on_a_desk)
