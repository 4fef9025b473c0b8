"""Measure `diff` and `apply`.

    mixes.py SHARED WORK [--only class,same,album] [--songs daisy,lithium] [--first-student 1]

SHARED and WORK are as for accuracy.py, whose songs and fits are used again. Every command runs on
one thread, and is timed by its CPU seconds, start included.
"""

import argparse
import json
import resource
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from accuracy import Bench, run

import mixprune

TEACHERS = {
    "daisy": "--seed 1 --start 60 --with master",
    "lithium": "--seed 3 --with master",
}
WITHIN = {"level": 1.0, "pan": 0.15, "reverb": 2.0}  # of the true amount
Entry = dict[str, Any]


def timed(*arguments: str | Path) -> tuple[str, float]:
    """A mixprune command's output, and its CPU seconds."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = run("mixprune", *arguments, "--threads", "1")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return output, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def made(bench: Bench, song: str, student: int = 0) -> Path:
    folder = bench.work / (f"{song}-student-{student}" if student else f"{song}-master")
    if not Path(f"{folder}.truth.json").exists():
        options = [*TEACHERS[song].split(), *["--student", str(student)] * bool(student)]
        bench.tool("plugin_mix.py", bench.shared / "multitracks" / song, folder, *options)
    return folder


def teacher(bench: Bench, song: str) -> tuple[Path, float]:
    """The teacher's result, and the seconds that it took."""
    result, clock = (bench.fits / f"{song}-teacher{end}" for end in ("", ".seconds"))
    if not clock.exists():
        clock.write_text(str(timed("fit", made(bench, song), "-o", result)[1]))
    return result, float(clock.read_text())


def marked(changes: list[Entry], truth: Entry) -> tuple[int, list[str]]:
    """How many true changes were found, and the false ones that are no guesses.

    A change of level that another change has brought with it is neither.
    """
    true = {(x["strip"].replace("plate", "reverb"), x["aspect"]): x for x in truth["changes"]}
    found, false = 0, []
    for change in changes:
        strip, aspect, amount = (change[key] for key in ("strip", "aspect", "amount"))
        if own := true.get((strip, aspect)):
            same_way = amount * (own["amount"] or -1) > 0
            found += abs(amount - own["amount"]) <= WITHIN[aspect] if aspect in WITHIN else same_way
        elif aspect != "level" or abs(amount - truth["level_changes_db"][strip]) > WITHIN[aspect]:
            false += [change["description"]] * (change["confidence"] != "guess")
    return found, false


def of_a_class(bench: Bench, song: str, students: range) -> None:
    result, first = teacher(bench, song)
    for folder in (made(bench, song, student) for student in students):
        output, seconds = timed("diff", result, folder / "mix.flac", "--json")
        truth = json.loads(Path(f"{folder}.truth.json").read_text())
        found, false = marked(json.loads(output)["mixes"][0]["changes"], truth)
        print(
            f"{folder.name}: {found} of {len(truth['changes'])} found, in {seconds:.0f} s, "
            f"{seconds / first:.2f} of the fit's; false: {false}",
            flush=True,
        )


def against_itself(bench: Bench, song: str, scratch: Path) -> None:
    """The teacher's mix 6 dB softer, a second late, and as an mp3."""
    mix, rate = soundfile.read(made(bench, song) / "mix.flac")
    soundfile.write(scratch / "same.mp3", np.pad(mix / 2, ((rate, 0), (0, 0))), rate)
    print(
        f"{song} against itself:", timed("diff", teacher(bench, song)[0], scratch / "same.mp3")[0]
    )


def on_its_own_tracks(bench: Bench, scratch: Path) -> None:
    """Daisy's mix on its own tracks, shuffled, renamed and scaled."""
    result, rng = mixprune.load_result(teacher(bench, "daisy")[0]), np.random.default_rng(0)
    (folder := scratch / "tracks").mkdir()
    for number, name in enumerate(rng.permutation([*result.tracks])):
        audio, gain = result.tracks[name], 10 ** (rng.uniform(-12, 12) / 20)
        soundfile.write(folder / f"Audio {number}.wav", gain * audio.read().T, audio.rate, "FLOAT")
    match, applied = result.match.read(), mixprune.apply(result, folder).match.read()
    null = 10 * np.log10((match**2).sum() / ((applied - match) ** 2).sum())
    print(f"daisy on its own tracks nulls by {null:.1f} dB")


def reduction(strip: Entry) -> float:
    return sum(p["reduction_db"]["typical"] for p in strip["processors"] if p.get("reduction_db"))


def on_another_song(source: Path, tracks: Path) -> None:
    """Each source's loudness against the power sum of its heirs', and their gain reductions."""
    result = mixprune.load_result(source)
    applied = mixprune.apply(result, tracks)
    old, new = ([x for x in own.strips() if x["kind"] == "track"] for own in (result, applied))
    levels, reductions = [], []
    for strip in old:
        if heirs := [x for x in new if x["source"] == strip["name"]]:
            power = sum(10 ** (x["level_lu"] / 10) for x in heirs)
            levels.append(10 * np.log10(power) - strip["level_lu"])
            reductions += [abs(reduction(x) - reduction(strip)) for x in heirs]
    print(
        f"{result.name} on {applied.name}: loudness off by {min(levels):+.1f} to "
        f"{max(levels):+.1f} dB, gain reduction by up to {max(reductions):.1f} dB, "
        f"peak {applied.match.peak:.2f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("shared", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--only", default="class,same,album")
    parser.add_argument("--songs", default=",".join(TEACHERS))
    parser.add_argument("--first-student", type=int, default=1)
    options = parser.parse_args()
    bench = Bench(options.shared.resolve(), options.work.resolve(), "studio", 1)
    for song in options.songs.split(","):
        if "class" in options.only:
            of_a_class(bench, song, range(options.first_student, options.first_student + 4))
        if "same" in options.only:
            with tempfile.TemporaryDirectory() as scratch:
                against_itself(bench, song, Path(scratch))
    if "album" in options.only:
        with tempfile.TemporaryDirectory() as scratch:
            on_its_own_tracks(bench, Path(scratch))
        riff, psych = (bench.shared / "stemmed" / name for name in ("riff", "psych"))
        for song, tracks in (
            (bench.made("daisy-plain"), bench.shared / "multitracks/lithium"),
            (riff, psych),
        ):
            bench.whole(song)
            on_another_song(bench.fits / song.name, tracks)


if __name__ == "__main__":
    main()
