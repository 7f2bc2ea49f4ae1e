"""Sweeps as dicts and as paths, and what is refused."""

import itertools
import os
import tempfile
import warnings
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import Shell, Sweep
from gossip_sweep import InputError, SweepError, SweepWarning, load, run
from gossip_sweep._command import installed

TOML = """
seed = 18446744073709551615
trials = { min = 5, max = 8, precision = 0.9 }
[[grid]]
algorithm = ["blind-match", "shared-bit"]
topology = "ring"
n = [8, 12, 16]
k = [1, "n/2"]
tau = [2, inf]
[[grid]]
algorithm = "shared-bit"
file = "data/a, b.txt"
epsilon = [0.3, 0.5]
[[grid]]
algorithm = "crowded-bin"
topology = "star"
n = [8, 16, 24]
heartbeat = true
"""


def trials_of(folder: str | Path) -> bytes:
    return Path(folder, "trials.csv").read_bytes()


def test_a_dict_a_path_and_the_shell_give_the_same_trials(shell: Shell) -> None:
    Path("data").mkdir()
    Path("data/a, b.txt").write_text("".join(f"{i} {i + 1}\n" for i in range(7)))
    Path("-mine.toml").write_text(TOML)
    shell("run", "./-mine.toml", "--out", "shell")
    grids = [
        {
            "algorithm": ("blind-match", "shared-bit"),
            "topology": np.str_("ring"),
            "n": np.arange(8, 17, 4),
            "k": [np.int64(1), "n/2"],
            "tau": pd.Series([2, np.inf]),
            "epsilon": None,
        },
        {
            "algorithm": "shared-bit",
            "file": Path("data/a, b.txt"),
            "ε": [np.float32(0.3), Fraction(1, 2)],
        },
        {
            "algorithm": "crowded-bin",
            "topology": "star",
            "n": {24, 16, 8},
            "heartbeat": np.True_,
        },
    ]
    trials = {"min": 5, "max": 8, "precision": 0.9}
    sweep = {"grid": grids, "seed": 2**64 - 1, "trials": trials}
    from_dict = run(sweep, out="-dict", threads=1, engine="reference")
    from_path = run("-mine.toml")
    assert from_path.folder == Path("results/-mine").absolute()
    for results in from_dict, from_path, run("shell"):
        assert trials_of(results.folder) == trials_of("shell")
    shell("verify", from_dict.folder)


def test_a_dicts_files_are_found_from_the_current_folder_alone(
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    for folder, edges in ("home", 3), ("temporary", 5):
        Path(folder, "work").mkdir(parents=True)
        lines = (f"{i} {i + 1}\n" for i in range(edges))
        Path(folder, "edges.txt").write_text("".join(lines))
    monkeypatch.setattr(tempfile, "tempdir", str(Path("temporary").absolute()))
    monkeypatch.setenv("HOME", str(Path("home").absolute()))
    monkeypatch.chdir("home/work")
    for path in "../edges.txt", "~/edges.txt":
        results = run({"trials": 2, "grid": {"algorithm": "push", "file": path}})
        assert list(results.summary["edges"]) == [3]


def test_without_out_each_dict_has_a_folder_that_it_finds_again(
    small: Sweep, capsys: pytest.CaptureFixture[str]
) -> None:
    first, other = run(small), run({**small, "seed": 1})
    capsys.readouterr()
    assert run(small).folder == first.folder != other.folder
    assert "reused 30" in capsys.readouterr().err
    run(small, quiet=True)
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"algorithm": "shared-bat"}, ["algorithm", "shared-bat", "shared-bit"]),
        ({"epsilon": 1.5}, ["epsilon"]),
        ({"k": [1, "n/"]}, ["grid.k"]),
        ({"k": float("nan")}, ["grid.k"]),
        ({"n": []}, ["grid.n"]),
        ({"n": 10**40}, ["grid.n"]),
        ({"n": None}, ["grid", "lacks `n`"]),
        ({"measure": "cost"}, ["grid.measure", "top level"]),
        ({"detla": 4}, ["detla", "delta"]),
        ({'a"\nb': 4}, ['a"']),
        ({"topology": "file", "file": "absent.txt"}, ["file", "absent.txt"]),
        ({"k": [1, None]}, ["grid.k[1]", "None"]),
        ({"k": len}, ["grid.k", "cannot stand here"]),
        ({"k": b"1"}, ["grid.k", "bytes"]),
        ({"k": np.ones((2, 2))}, ["grid.k", "ndarray"]),
        ({"k": np.complex128(1)}, ["grid.k", "complex"]),
        ({"k": itertools.count()}, ["grid.k", "too many"]),
        ({"k": "\udc80"}, ["grid.k", "Unicode"]),
        ({"\udc80": 1}, ["grid", "Unicode"]),
        ({3: 4}, ["grid", "not a string"]),
    ],
)
def test_a_mistake_names_its_key_and_no_file(
    small: Sweep, change: Sweep, words: list[str]
) -> None:
    small["grid"].update(change)
    with pytest.raises(InputError) as raised:
        run(small, "out")
    message = str(raised.value)
    assert all(word in message for word in words), message
    traces = [".toml", "-->", "/tmp", " line "]
    assert not any(trace in message for trace in traces), message
    assert not Path("out").exists()


def test_other_refusals(small: Sweep) -> None:
    Path("bad.toml").write_text("[grid]\nalgorithm = 'nope'\n")
    Path("mine").mkdir()
    Path("mine/notes.txt").touch()
    endless: Sweep = {}
    endless["grid"] = endless
    loose: Callable[..., object] = run
    attempts: list[tuple[Callable[[], object], type[Exception], str]] = [
        (lambda: run("bad.toml"), InputError, "bad.toml:2"),
        (lambda: run("absent.toml"), InputError, "no such file"),
        (lambda: run({}), InputError, "grid"),
        (lambda: run(endless), InputError, "holds itself"),
        (lambda: run(small, "mine"), InputError, "notes.txt"),
        (lambda: run(small, threads=0), InputError, "threads"),
        (lambda: loose(small, engine="quick"), InputError, "reference"),
        (lambda: run(small, program="./absent"), SweepError, "cannot start"),
        (lambda: loose([small]), TypeError, "a path or a dict"),
        (lambda: load("mine"), InputError, "mine"),
        (lambda: load("absent"), InputError, "absent"),
    ]
    for attempt, kind, words in attempts:
        with pytest.raises(kind, match=words):
            attempt()


def test_warnings_point_at_the_call_even_when_quiet(small: Sweep) -> None:
    small["grid"]["gamma"] = 3
    with pytest.warns(SweepWarning) as caught:
        run({**small, "max_rounds": 2}, quiet=True)
    said = " ".join(str(warning.message) for warning in caught)
    assert "max_rounds" in said and "gamma" in said and ".toml" not in said
    assert {warning.filename for warning in caught} == {__file__}


def test_a_warning_made_an_error_leaves_no_run_behind(small: Sweep) -> None:
    small["grid"]["gamma"] = 3
    with warnings.catch_warnings(), pytest.raises(SweepWarning):
        warnings.simplefilter("error")
        run({**small, "trials": 10**8}, "out")
    del small["grid"]["gamma"]
    assert len(run(small, "out").trials) == 30


def test_ones_own_program_runs_the_trials_and_its_death_is_reported(
    small: Sweep,
) -> None:
    mine = Path("mine").absolute()
    mine.write_text(f'#!/bin/sh\ntouch called\nexec "{installed()}" "$@"\n')
    mine.chmod(0o755)
    assert len(run(small, program=mine).trials) == 30 and Path("called").exists()
    mine.write_text("#!/bin/sh\necho last words >&2\nkill -KILL $$\n")
    with pytest.raises(SweepError, match="last words\n.*signal 9"):
        run(small, program=mine)


@pytest.mark.skipif(
    "OWN_PROGRAM" not in os.environ, reason="set OWN_PROGRAM to examples/news, built"
)
def test_ones_own_parameter_is_a_typed_axis_with_or_without_the_program() -> None:
    grid = {"algorithm": "news", "n": 16, "k": 2, "fresh_for": [1, 4, 16]}
    results = run({"trials": 5, "grid": grid}, program=os.environ["OWN_PROGRAM"])
    opened = load(results.folder)
    assert list(opened.summary["fresh_for"]) == [1, 4, 16]
    assert opened.trials["fresh_for"].dtype == "Int64" and opened.plot("svg")
    assert "fresh_for" in repr(opened) and list(opened.fits["axis"]) == ["fresh_for"]
    with pytest.raises(InputError, match="grid.fresh_for"):
        run({"grid": {**grid, "fresh_for": -1}}, program=os.environ["OWN_PROGRAM"])
