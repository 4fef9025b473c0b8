"""Fixtures for the generated tests."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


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
