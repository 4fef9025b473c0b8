"""Compare a result with the settings that a song was really mixed with.

The truth files are those of make_mix.py, which mixes with another effects library.
"""

from collections import defaultdict
from typing import Any

import numpy as np
import torch
from scipy.signal import welch

from mixprune.graph import Strip
from mixprune.io.audio import LEVEL_SECONDS
from mixprune.processors.studio.equalizer import Equalizer, band_responses
from mixprune.result.result import Result

Findings = defaultdict[str, list[float]]
_NOT_COUNTED = {"fader", "db", "polarity", "gain", "align"}


def eq_error(result: Result, name: str, truth: dict[str, Any]) -> float:
    """The mean distance in dB, level aside, where the track is within 30 dB of its peak."""
    audio, rate = result.tracks[name], result.graph.rate
    hz = np.geomspace(50, 14_000, 50)
    strength = np.interp(hz, *welch(audio.read().mean(0), audio.rate, nperseg=2048)) * hz
    hz = hz[strength > 1e-3 * strength.max()]
    shapes = [("bell", peak) for peak in truth["peaks"]] + [("high_shelf", truth["high_shelf"])]
    bands = [
        {"type": s, "frequency_hz": b["hz"], "gain_db": b["db"], "q": b.get("q", 0.71)}
        for s, b in shapes
    ]
    bands.append(
        {"type": "high_pass", "frequency_hz": truth["highpass_hz"], "slope_db_per_octave": 6}
    )
    true = band_responses(
        Equalizer(rate).parameters({"bands": bands}), torch.tensor(hz).float(), audio.rate
    )
    error = -20 * true.abs().log10().sum(0).numpy()
    for key in result.graph.strips[Strip("track", name)][1:]:
        processor = result.graph.processors[key]
        if processor.type == "eq" and (
            impulse := processor.impulse(result.graph.nodes[key].params)
        ):
            response = np.abs(np.fft.rfft(impulse[0][0], 16_384))
            error += 20 * np.log10(np.interp(hz, np.fft.rfftfreq(16_384, 1 / rate), response))
    return float(np.abs(error - np.median(error)).mean())


def _track(
    found: Findings, result: Result, name: str, truth: dict[str, Any], ours: dict[str, Any]
) -> None:
    if "compressor" in ours:
        found["compressor precision"].append("compressor" in truth)
    if "compressor" in truth:
        found["compressor recall"].append("compressor" in ours)
    if "compressor" in truth and "compressor" in ours:
        want, got = truth["compressor"], ours["compressor"]
        for knob in want:
            found[f"error of {knob}"].append(abs(got.get(knob, got.get("time_ms")) - want[knob]))
    if "eq" in truth:
        found["error of the EQ curve, dB"].append(eq_error(result, name, truth["eq"]))
    if result.tracks[name].channels == 1 and truth["fader"]["pan"]:
        found["error of pan"].append(
            abs(ours.get("gain", {}).get("pan", 0) - truth["fader"]["pan"])
        )
    inverted = ours.get("align", {}).get("inverted", False)
    found["flips found" if "polarity" in truth else "tracks wrongly flipped"].append(inverted)
    if "delay" in truth:
        found["each echo's error, ms"].append(
            abs(
                ours.get("delay", {}).get("time_ms", np.inf)
                - 1000 * truth["delay"]["delay_seconds"]
            )
        )
    if "ride" in truth:
        points = ours.get("automation", {}).get("points", [{"time_s": 0, "gain_db": 0}])
        times, levels = ([point[k] for point in points] for k in ("time_s", "gain_db"))
        before, after = np.interp(np.add(truth["ride"]["seconds"], [-3, 3]), times, levels)
        found["each ride, dB"].append(after - before)


def compare_with_truth(found: Findings, result: Result, truth: dict[str, Any]) -> None:
    """Add one song's findings. Only tracks over −45 dBFS for 3 s or more count."""
    truths = {
        "track": truth["tracks"],
        "group": truth["groups"],
        "master": {"master": truth["master"]},
    }
    kept = 0
    for strip in result.strips():
        kind, name = strip["kind"], strip["name"]
        ours, own = (
            {p["type"]: p["settings"] for p in strip["processors"]},
            truths.get(kind, {}).get(name, {}),
        )
        kept += sum(p["type"] not in _NOT_COUNTED for p in strip["processors"])
        if kind == "track" and (result.tracks[name].power > 10**-4.5).sum() * LEVEL_SECONDS >= 3:
            _track(found, result, name, own, ours)
        if "fade_out" in own:
            found["fade-outs found"].append(
                "automation" in ours and ours["automation"]["points"][-1]["gain_db"] < -20
            )
        elif "ride" not in own:
            found["strips wrongly automated"].append("automation" in ours)
    true = sum(
        len(own.keys() - _NOT_COUNTED) for strips in truths.values() for own in strips.values()
    )
    found["each song's processors over the truth's"].append(
        kept / (true + ("send_reverb" in truth))
    )


def summarise(found: Findings) -> list[str]:
    """A line for each finding: every value, their median, or a count."""
    lines = []
    for name, values in sorted(found.items()):
        if name.startswith("each"):
            lines.append(f"{name}: {', '.join(f'{value:.2f}' for value in values)}")
        elif name.startswith("error"):
            lines.append(f"median {name}: {np.median(values):.3f} (of {len(values)})")
        else:
            lines.append(f"{name}: {sum(values)} of {len(values)} ({np.mean(values):.2f})")
    return lines
