"""Measure how close the matches are, and how true the settings.

    accuracy.py SHARED WORK [--console paper] [--jobs 2]
                [--only people,plugins,stems,real,seeds,vocals,made,plain]

SHARED holds the third-party material: songs/, stemmed/, vocals/, multitracks/, projects/, and
tools/ with score.py, unseen.py, truth.py, by_track.py, make_mix.py (which needs pedalboard),
plugin_mix.py (which needs the LV2 plug-ins that it names) and lmms_mix.py (which needs LMMS 1.2).
WORK keeps the made songs and every fit, so that a second run only does what is missing.
"""

import argparse
import json
import os
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from plugins import compare_meters, compare_settings, pooled, real_by_word, shared_tool
from truth import Findings, compare_with_truth, summarise

import mixprune

MADE = {  # the last two were never used in tuning
    "daisy-inserts": "daisy --seed 1 --start 60",
    "daisy-studio": "daisy --seed 2 --start 60 --style studio",
    "lithium-studio": "lithium --seed 3 --style studio",
    "daisy-studio-11": "daisy --seed 11 --start 120 --style studio",
    "lithium-inserts-12": "lithium --seed 12",
    "daisy-studio-13": "daisy --seed 13 --start 90 --style studio",
}

_DAISY = "daisy --seed 1 --start 60 --with"
TUNED_ON = {
    "daisy-plain": "daisy --seed 1 --start 60",
    **{f"daisy-{x}": f"{_DAISY} {x}" for x in ("master", "dynamics", "returns", "colour", "all")},
    "daisy-edits": f"{_DAISY} tuning,slip",
    "lithium-all": "lithium --seed 3 --with all",
}
HELD_OUT = {  # never used in tuning or calibrating
    "daisy-mp3-51": "daisy --seed 51 --start 90 --with master,mp3",
    "daisy-mp3-52": "daisy --seed 52 --start 120 --with master,mp3",
    "lithium-mp3-53": "lithium --seed 53 --with master,mp3",
    "daisy-all-54": "daisy --seed 54 --start 100 --with all",
    "daisy-all-55": "daisy --seed 55 --start 140 --with all",
    "lithium-tuned-56": "lithium --seed 56 --with tuning,rides",
}
PLUGGED = TUNED_ON | HELD_OUT

# Songs that people mixed in LMMS, each with the second at which its excerpt starts.
PEOPLE: dict[str, dict[str, float]] = {
    "used in tuning": {
        "zen": 156,
        "cpu": 193.12,
        "twilight": 73.41,
        "zerosum": 170,
        "onion": 137.14,
    },
    "beyond the console": {"buzzer": 165},
    "set aside": {"mauiwowi": 18.82, "pptrip": 96, "finalstep": 49.71, "progress": 188.4},
}
MOVING = {"sweep", "phaser", "flanger", "autopan"}  # no scripted or real song has one


def run(*arguments: str | Path) -> str:
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        arguments, capture_output=True, text=True, env={**os.environ, "PATH": path}
    )
    if done.returncode:
        sys.exit(done.stderr[-2000:])
    return done.stdout


class Bench:
    def __init__(self, shared: Path, work: Path, console: str, threads: int) -> None:
        self.shared, self.work, self.fits = shared, work, work / console
        self.options = ["--console", console, "--threads", str(threads)]
        self.fits.mkdir(parents=True, exist_ok=True)

    def tool(self, name: str, *arguments: str | Path) -> str:
        return run(sys.executable, "-B", self.shared / "tools" / name, *arguments)

    def made(self, name: str) -> Path:
        if not (self.work / f"{name}.truth.json").exists():
            source, *options = (MADE | PLUGGED)[name].split()
            tool = "make_mix.py" if name in MADE else "plugin_mix.py"
            self.tool(tool, self.shared / "multitracks" / source, self.work / name, *options)
        return self.work / name

    def by_track(self, name: str, start: float) -> dict[str, Any]:
        """The scores of one of people's songs, which is rendered first if need be."""
        song, path = self.work / name, self.fits / f"{name}.by_track.json"
        if not (self.work / f"{name}.truth.json").exists():
            project = self.shared / "projects" / f"{name}.mmpz"
            self.tool("lmms_mix.py", project, song, "--start", str(start))
        if not path.exists():
            self.whole(song)
            path.write_text(self.tool("by_track.py", song, self.fits / name))
        return json.loads(path.read_text())

    def plain(self, suffix: str) -> Path:
        """The tracks of a made song, with their plain sum as the mix."""
        folder, tracks = self.work / f"plain-sum-{suffix}", self.made("daisy-inserts") / "tracks"
        if not folder.exists():
            (folder / "tracks").mkdir(parents=True)
            total = np.zeros((1, 2))
            for path in sorted(tracks.iterdir()):
                audio, rate = soundfile.read(path, always_2d=True)
                soundfile.write(folder / "tracks" / f"{path.stem}.wav", audio / 2, rate, "FLOAT")
                total = total + audio / 2
            soundfile.write(
                folder / f"mix.{suffix}", total, rate, "FLOAT" if suffix == "wav" else None
            )
        return folder

    def unseen(self, song: Path) -> dict[str, Any]:
        path = self.fits / f"{song.name}.unseen.json"
        if not path.exists():
            path.write_text(self.tool("unseen.py", song, *self.options))
        return json.loads(path.read_text())

    def whole(self, song: Path) -> dict[str, Any]:
        result = self.fits / song.name
        if not (result / "graph.json").exists():
            run("mixprune", "fit", song, "-o", result, *self.options)
        scores = json.loads(self.tool("score.py", next(song.glob("mix.*")), result / "match.wav"))
        return scores | {
            "kept": sorted(
                {p["type"] for s in mixprune.load_result(result).strips() for p in s["processors"]}
            )
        }

    def against_truth(self, song: Path) -> dict[str, Any]:
        path = self.fits / f"{song.name}.truth.json"
        if not path.exists():
            self.whole(song)
            path.write_text(self.tool("truth.py", song, self.fits / song.name))
        return json.loads(path.read_text())

    def with_stems(self, song: Path) -> dict[str, Any]:
        result = self.fits / f"{song.name}, with stems"
        if not (result / "graph.json").exists():
            run("mixprune", "fit", song, "-o", result, "--stems", f"{song}.stems", *self.options)
        return json.loads(self.tool("truth.py", song, result))


def pooled_by_track(scores: list[dict[str, Any]]) -> str:
    """The mean loss, and precision and recall over all the songs' effects."""
    found, invented, missed = (
        sum(len(tracks) for own in scores for tracks in own[key].values())
        for key in ("found", "invented", "missed")
    )
    real, false = (sum(own["sure"][key] for own in scores) for key in ("found", "invented"))
    loss, si_sdr = np.mean([(own["loss"], own["si_sdr"]) for own in scores], 0)
    precision, recall = (found / max(found + others, 1) for others in (invented, missed))
    return (
        f"loss {loss:.3f}, SI-SDR {si_sdr:.1f} dB, precision {precision:.2f}, recall {recall:.2f}; "
        f"{real} of {real + false} sure effects are real, of {found} real ones found"
    )


def of_people(bench: Bench, jobs: int) -> None:
    """Songs that people mixed, one by one and pooled."""
    for title, songs in PEOPLE.items():
        with ThreadPoolExecutor(jobs) as pool:
            scores = list(pool.map(bench.by_track, songs, songs.values()))
        for name, own in zip(songs, scores, strict=True):
            print(f"{name}: {pooled_by_track([own])}")
        print(f"pooled, {title}: {pooled_by_track(scores)}", flush=True)


def invented_motion(bench: Bench) -> None:
    """Every sweep, phaser, flanger and moving pan in the fits of songs that have none."""
    theirs = {name for songs in PEOPLE.values() for name in songs}
    fits = [x.parent for x in bench.fits.glob("*/graph.json") if x.parent.name not in theirs]
    found = [
        f"{fit.name}: {key}"
        for fit in sorted(fits)
        for key, processor in mixprune.load_result(fit).graph.processors.items()
        if processor.type in MOVING
    ]
    print(f"invented motion in {len(fits)} fits: {', '.join(found) or 'none'}")


def with_stems(bench: Bench, jobs: int) -> None:
    """The songs with every kind of processor, and the real ones, fitted with all their stems."""
    made = [bench.made(name) for name in PLUGGED if "-all" in name]
    songs = [*made, *sorted(x.parent for x in (bench.shared / "stemmed").glob("*/tracks"))]
    with ThreadPoolExecutor(jobs) as pool:
        for song, own in zip(songs, pool.map(bench.with_stems, songs), strict=True):
            scores = pooled([own]) if song in made else f"loss {own['loss']:.3f}"
            print(f"{song.name}, with stems: {scores}, {own['each_stem_db']}", flush=True)


def with_plugins(bench: Bench, jobs: int) -> None:
    """Each song, some of them pooled, and the confidence and settings of the held-out ones."""
    with ThreadPoolExecutor(jobs) as pool:
        songs = list(pool.map(bench.made, PLUGGED))
        scores = dict(zip(PLUGGED, pool.map(bench.against_truth, songs), strict=True))
    for name, own in scores.items():
        print(f"{name}: SI-SDR {own['si_sdr']:.1f} dB, {pooled([own])}")
    for word in ("-mp3", "-all"):
        print(f"pooled *{word}*: {pooled([own for name, own in scores.items() if word in name])}")
    sys.path.append(str(bench.shared / "tools"))
    judge, lv2 = (shared_tool(bench.shared / "tools", name) for name in ("truth", "lv2"))
    found: Findings = defaultdict(list)
    for name in HELD_OUT:
        done = json.loads((bench.work / f"{name}.truth.json").read_text())
        result, names = mixprune.load_result(bench.fits / name), list(scores[name]["each_stem_db"])
        real_by_word(found, judge, result.summary(), done, names)
        compare_settings(found, lv2, result, done, names)
        compare_meters(found, lv2, result, bench.work / name, done, names)
    by_track = [bench.tool("by_track.py", bench.work / x, bench.fits / x) for x in HELD_OUT]
    print(f"held out, by track: {pooled_by_track([*map(json.loads, by_track)])}")
    print(*summarise(found), sep="\n")


def under_another_seed(bench: Bench, jobs: int) -> None:
    """How many of the real songs' sure processors, faders aside, come out under another seed."""

    def processors(song: Path, seed: int) -> list[tuple[tuple[str, ...], str]]:
        result = bench.fits / (f"{song.name}, seed {seed}" if seed else song.name)
        if not (result / "graph.json").exists():
            run("mixprune", "fit", song, "-o", result, "--seed", str(seed), *bench.options)
        return [
            ((x["kind"], x["name"], p["type"], p["settings"].get("to", "")[:5]), p["confidence"])
            for x in mixprune.load_result(result).strips()
            for p in x["processors"]
            if p["type"] != "gain"
        ]

    stemmed = (tracks.parent for tracks in (bench.shared / "stemmed").glob("*/tracks"))
    songs, again = sorted([*(bench.shared / "songs").iterdir(), *stemmed]), []
    with ThreadPoolExecutor(jobs) as pool:
        fits = [list(pool.map(partial(processors, seed=seed), songs)) for seed in (0, 1)]
    for ours, theirs in [*zip(*fits, strict=True), *zip(*fits[::-1], strict=True)]:
        again += [what in dict(theirs) for what, word in ours if word == "sure"]
    print(f"sure processors that come out under the other seed: {sum(again)} of {len(again)}")


def with_vocals(bench: Bench, jobs: int) -> None:
    """Single vocals as engineers processed them, and songs whose processed tracks are known."""
    vocals, stemmed = (
        sorted(tracks.parent for tracks in (bench.shared / name).glob("*/tracks"))
        for name in ("vocals", "stemmed")
    )
    with ThreadPoolExecutor(jobs) as pool:
        losses = [scores["loss"] for scores in pool.map(bench.whole, vocals)]
        for song, own in zip(stemmed, pool.map(bench.against_truth, stemmed), strict=True):
            print(f"{song.name}: loss {own['loss']:.3f}, stems {own['each_stem_db']}")
    print(f"{len(vocals)} vocals: mean loss {np.mean(losses):.3f}, median {np.median(losses):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("shared", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--console", default="studio")
    parser.add_argument("--only", default="people,plugins,stems,real,seeds,vocals,made,plain")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    threads = max(1, (os.cpu_count() or 1) // options.jobs)
    bench = Bench(options.shared.resolve(), options.work.resolve(), options.console, threads)
    if "people" in options.only:
        of_people(bench, options.jobs)
    if "plugins" in options.only:
        with_plugins(bench, options.jobs)
    if "stems" in options.only:
        with_stems(bench, options.jobs)
    if "seeds" in options.only:
        under_another_seed(bench, options.jobs)
    if "vocals" in options.only:
        with_vocals(bench, options.jobs)
    jobs: dict[str, Callable[[], dict[str, Any]]] = {}
    if "made" in options.only:
        jobs |= {f"{name}, whole": partial(bench.whole, bench.made(name)) for name in MADE}
    if "real" in options.only:
        songs = [bench.made("daisy-inserts"), *sorted((bench.shared / "songs").iterdir())]
        jobs |= {f"{song.name}, unseen": partial(bench.unseen, song) for song in songs}
    if "plain" in options.only:
        jobs |= {
            f"plain sum as {suffix}": partial(bench.whole, bench.plain(suffix))
            for suffix in ("wav", "mp3")
        }
    real = []
    with ThreadPoolExecutor(options.jobs) as pool:
        for name, scores in zip(jobs, pool.map(lambda job: job(), jobs.values()), strict=True):
            kept = f"; keeps {', '.join(scores['kept']) or 'nothing'}" if "plain" in name else ""
            print(
                f"{name}: loss {scores['loss']:.3f}, SI-SDR {scores['si_sdr']:.1f} dB{kept}",
                flush=True,
            )
            real += (
                [(scores["loss"], scores["si_sdr"])]
                if "unseen" in name and "daisy" not in name
                else []
            )
    if real:
        print(
            "mean of the real songs, unseen: loss {:.3f}, SI-SDR {:.1f} dB".format(
                *np.mean(real, 0)
            )
        )
    found: Findings = defaultdict(list)
    for name in MADE if "made" in options.only else ():
        truth = json.loads((bench.work / f"{name}.truth.json").read_text())
        compare_with_truth(found, mixprune.load_result(bench.fits / name), truth)
    print(*summarise(found), sep="\n")
    invented_motion(bench)


if __name__ == "__main__":
    main()
