"""Work out how a song was mixed from its dry tracks and its mix.

The names in `__all__` are the public surface. They load on first use, so that importing the
package does not import torch. tools/regenerate.py writes them out for type checkers, in __init__.pyi.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.metadata import version
from types import ModuleType
from typing import Any

_HOMES = {
    "Audio": "io.audio",
    "Breakdown": "search.breakdown",
    "CONSOLES": "console",
    "Console": "console",
    "Diff": "differences.diff",
    "Edit": "search.edits",
    "GraphDataset": "collect.dataset",
    "InputError": "errors",
    "Knob": "processors.base",
    "MixModule": "module",
    "Processor": "processors.base",
    "Proposal": "search.proposal",
    "Residual": "search.residual",
    "Result": "result.result",
    "Song": "song.song",
    "State": "search.state",
    "analyze_listening": "listening.analysis",
    "apply": "transfer.apply",
    "compare": "metrics.compare",
    "diff": "differences.diff",
    "export": "exports.export",
    "fit": "fitting.fit",
    "fit_collection": "collect.collection",
    "load_result": "result.result",
    "load_song": "song.load",
    "prepare_listening": "studies.conditions",
    "run_study": "studies.study",
    "mixer": "views.widgets",
    "plot_graph": "views.desk",
    "plot_importance": "views.plots",
    "plot_processor": "views.plots",
    "plot_search": "views.plots",
    "plot_spectrograms": "views.plots",
    "plot_stage": "views.plots",
    "suggest_groups": "song.groups",
    "write_report": "views.report",
}
# The paths that modules had in a release, which programs may import, and where they are now.
_MOVED = {
    "files": "io.files",
    "song.audio": "io.audio",
    "song.decode": "io.decode",
    "song.folder": "io.folder",
    "demo": "examples.demo",
    "lessons": "examples.lessons",
    "processors.residues": "dsp.fft",
    "search.checkpoints": "fitting.checkpoints",
    "search.desk": "search.state",
    "search.findings": "fitting.findings",
    "search.fitting": "fitting.fit",
    "search.hearing": "search.breakdown",
    "search.judge": "search.evaluator",
    "search.loop": "fitting.adapter",
    "search.options": "fitting.options",
    "search.planted": "examples.planted",
    "search.recipes": "fitting.recipes",
    "search.warmstart": "fitting.warmstart",
    "song.cast": "song.roles",
    "song.choice": "song.find_mix",
    "song.sums": "song.submixes",
    "song.toy": "examples.toy",
    "views.ardour": "exports.ardour",
    "views.dawproject": "exports.dawproject",
    "views.export": "exports.export",
    "views.residuals": "examples.residuals",
    "views.stems": "exports.stems",
}
__all__ = sorted(_HOMES)
__version__ = version("mixprune")


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mixprune' has no attribute {name!r}")
    return getattr(import_module(f"mixprune.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


class _OldPaths:
    """Imports a module that has moved by the path that it had."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        moved = name.startswith("mixprune.") and name.removeprefix("mixprune.") in _MOVED
        return ModuleSpec(name, self) if moved else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        home = _MOVED[module.__name__.removeprefix("mixprune.")]
        sys.modules[module.__name__] = import_module(f"mixprune.{home}")


sys.meta_path.append(_OldPaths())
