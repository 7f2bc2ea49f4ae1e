"""The tests use the installed package and command, each test in a folder of its own."""

import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest
from gossip_sweep._command import StrPath, installed

Shell = Callable[..., None]
Sweep = dict[str, Any]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def shell() -> Shell:
    def call(*arguments: StrPath, **options: Any) -> None:
        subprocess.run([installed(), *arguments], check=True, **options)

    return call


@pytest.fixture
def small() -> Sweep:
    grid = {"algorithm": "shared-bit", "topology": "ring", "n": [8, 16, 32], "k": 2}
    return {"trials": 10, "grid": grid}
