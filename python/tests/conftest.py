"""The tests use the installed package and command, each test in a folder of its own."""

import subprocess

import pytest
from gossip_sweep._command import installed


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def shell():
    def call(*arguments, **options):
        return subprocess.run([installed(), *arguments], check=True, **options)

    return call


@pytest.fixture
def small():
    grid = {"algorithm": "shared-bit", "topology": "ring", "n": [8, 16, 32], "k": 2}
    return {"trials": 10, "grid": grid}
