"""Fixtures for the generated tests."""

from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path

import numpy as np
import pytest

import mixprune
from mixprune.examples.toy import TOY_RATE, play_band, save_files
from mixprune.memory import keep_freed_memory

ROOT = Path(__file__).resolve().parents[1]
keep_freed_memory()


@pytest.fixture(scope="session")
def repository():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """Other people's songs and sample files, which lie beside the repository or nowhere."""
    folder = ROOT.parent / "shared"
    if not (folder / "songs").is_dir():
        pytest.skip("needs the third-party songs and sample files in ../shared")
    return folder


@pytest.fixture(scope="session")
def save_band():
    """Write the toy band as a song whose mix is panned, gently clipped, and `late` seconds late."""

    def save(folder, seconds=3.0, late=0.0):
        band = play_band(seconds)
        gains = np.array([[1, 0.5, 0.8, 0.2], [1, 0.3, 0.8, 0.9]])
        mix = np.tanh(3 * gains @ np.stack(list(band.values()))) / 3
        files = {f"tracks/{name}.wav": samples for name, samples in band.items()}
        files["mix.wav"] = np.pad(mix, [(0, 0), (round(late * TOY_RATE), 0)])
        return save_files(folder, {**files, "groups.yaml": "drums: [Kick, Snare]"})

    return save


@pytest.fixture(scope="session")
def band_song(save_band, tmp_path_factory):
    return mixprune.load_song(save_band(tmp_path_factory.mktemp("band"), 4.0))


@pytest.fixture(scope="session")
def set_by_hand():
    """Make a result of a song from settings by node id, with every other processor pruned."""
    from mixprune.console import CONSOLES, count_processors
    from mixprune.result.format import Source, tuned

    def make(song, settings, console="studio"):
        full = CONSOLES[console].build(list(song.tracks), song.groups, song.rate)
        graph = tuned(full.without(full.processors.keys() - settings.keys()), settings)
        where = song.name, song.path, song.files, song.mix_file
        source = Source(*where, song.rate, song.mix.frames, song.offset)
        metrics = {"scores": {}, "importance": {}, "notes": [], "history": [], "rounds": []}
        metrics["console_size"] = count_processors(full)
        result = mixprune.Result(graph, settings, source, metrics)
        result.tracks, result.mix = song.tracks, song.mix
        return result

    return make


@pytest.fixture(scope="session")
def command():
    """Run the command line in this process: its exit status, standard output and error."""
    from mixprune.cli.main import main

    def run(*arguments):
        with redirect_stdout(StringIO()) as out, redirect_stderr(StringIO()) as err:
            with pytest.raises(SystemExit) as stop:
                main([str(argument) for argument in arguments])
        return stop.value.code, out.getvalue(), err.getvalue()

    return run
