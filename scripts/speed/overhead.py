#!/usr/bin/env python3
"""overhead.py BINARY: what a round costs with each measure and fault, over a plain one.

It runs the busy workloads, and fails if a figure passes its limit. All settings run in turn; a
figure is the median of three such turns.
"""

import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from bench import Bench, trial_cost
from workloads import GROUPS


class Setting(NamedTuple):
    limit: float
    top: str = ""
    axes: str = ""


PLAIN = Setting(1)
SETTINGS = {
    "spread": Setting(1.2, top='measure = ["spread"]'),
    "cost": Setting(2, top='measure = ["cost"]'),
    "loss": Setting(2, axes="loss = 0.2"),
    "uptime": Setting(2, axes="uptime = 0.8"),
}


def round_cost(bench: Bench, setting: Setting) -> Callable[[], float]:
    cost = trial_cost(bench.sweep(bench.binary, top=setting.top, axes=setting.axes))
    return lambda: cost() / float(bench.first_row("summary.csv")["rounds_mean"])


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(f"{'':14}" + "".join(f"{title:>9}" for title in SETTINGS))
    missed = []
    for name, work in GROUPS["busy"].items():
        with tempfile.TemporaryDirectory() as folder:
            bench = Bench(sys.argv[1], work, Path(folder))
            costs = [round_cost(bench, each) for each in (PLAIN, *SETTINGS.values())]
            turns = [[cost() for cost in costs] for _ in range(3)]
        line = f"{name:14}"
        for column, (title, setting) in enumerate(SETTINGS.items(), 1):
            ratio = statistics.median(turn[column] / turn[0] for turn in turns)
            line += f"{ratio:8.2f}x"
            if ratio > setting.limit:
                missed.append(f"{title} passes {setting.limit}x on {name}")
        print(line, flush=True)
    if missed:
        sys.exit("\n".join(missed))


if __name__ == "__main__":
    main()
