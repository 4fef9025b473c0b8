"""Songs of any size for the speed benchmark: random notes, mixed with random settings."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.signal import butter, sosfilt

from mixprune.console import CONSOLES
from mixprune.io.audio import Audio, write_audio
from mixprune.playback import Player
from mixprune.processors.base import Settings
from mixprune.result.format import tuned
from mixprune.song.groups import write_groups

RATE = 44_100


def note(rng: np.random.Generator, hz: float) -> np.ndarray:
    t = np.arange(RATE) / RATE
    tone = sum(np.sin(2 * np.pi * hz * k * t) / k for k in range(1, 7))
    band = butter(1, [hz, min(20 * hz, 18_000)], "bandpass", fs=RATE, output="sos")
    sound = tone + sosfilt(band, rng.standard_normal(RATE))
    return sound * np.exp(-t / rng.uniform(0.05, 0.25)) * np.minimum(t / 0.003, 1) * (1 - t)


def part(rng: np.random.Generator, seconds: int) -> Iterator[np.ndarray]:
    """One instrument, a second at a time."""
    root = 50 * 2 ** rng.uniform(0, 4)
    notes, ringing = (
        [note(rng, root * 2 ** rng.uniform(0, 1)) for _ in range(8)],
        np.zeros(2 * RATE),
    )
    for _ in range(seconds):
        for start in rng.integers(RATE, size=rng.integers(1, 5)):
            ringing[start : start + RATE] += rng.uniform(0.03, 0.12) * notes[rng.integers(8)]
        yield ringing[None, :RATE].astype(np.float32)
        ringing = np.r_[ringing[RATE:], np.zeros(RATE)]


def write_song(folder: Path, count: int, seconds: int) -> Path:
    """Write a song of mono tracks in groups of about ten, unless it is there already."""
    if (folder / "groups.yaml").exists():
        return folder
    rng, names = np.random.default_rng(0), [f"Track {k + 1:03d}" for k in range(count)]
    tracks = {name: Audio.from_blocks(part(rng, seconds), RATE) for name in names}
    buses = max(2, round(count / 10))
    groups = {f"Bus {k + 1}": names[k::buses] for k in range(buses)}
    full = CONSOLES["studio"].build(names, groups, RATE)
    reverb = full.processors["group/Bus 1/reverb"]
    settings: dict[str, Settings] = {"group/Bus 1/reverb": reverb.settings(reverb.neutral())}
    for name in names:
        level = rng.uniform(-4, 4) - 10 * np.log10(count / 2)
        settings[f"track/{name}/gain"] = {"gain_db": float(level), "pan": rng.uniform(-0.8, 0.8)}
        if rng.random() < 0.6:
            bell = {"frequency_hz": 2 ** rng.uniform(8, 12), "gain_db": rng.uniform(-8, 8)}
            settings[f"track/{name}/eq"] = {"bands": [{"type": "bell", **bell}]}
        if rng.random() < 0.3:
            squeeze = full.processors[f"track/{name}/compressor"]
            settings[f"track/{name}/compressor"] = squeeze.settings(squeeze.neutral(-24)) | {
                "ratio": 4.0
            }
    graph = tuned(full.without(full.processors.keys() - settings.keys()), settings)
    write_audio(folder / "mix.wav", Player(graph, tracks).play(0, seconds * RATE))
    for name, audio in tracks.items():
        write_audio(folder / "tracks" / f"{name}.wav", audio)
    write_groups(folder / "groups.yaml", groups, {name: [f"tracks/{name}.wav"] for name in names})
    return folder
