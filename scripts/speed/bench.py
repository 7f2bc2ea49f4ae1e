"""Times one trial of a workload, in gossip-sweep and in the C programs.

A trial's cost is the slope between a short run and a long one, so start-up is left out.
"""

import csv
import math
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from workloads import Workload

Timer = Callable[[int], float]
"""Runs so many trials and returns the seconds that they took."""


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def trial_cost(run: Timer, budget: float = 1.0) -> Callable[[], float]:
    """Finds a trial count that takes about `budget` seconds, and returns its measurer."""
    start_up, trials = min(run(1), run(1)), 3
    while (spent := run(trials) - start_up) < budget / 4:
        trials *= 4
    trials = max(3, math.ceil(trials * max(budget, 3 * start_up) / spent))

    def measure() -> float:
        while (extra := run(trials) - run(1)) <= 0:
            pass
        return extra / (trials - 1)

    return measure


class Bench:
    """A workload laid out in a scratch folder."""

    def __init__(self, binary: str, work: Workload, folder: Path) -> None:
        self.binary, self.work, self.folder = binary, work, folder
        self.edges = sorted(work.graph())
        self.nodes = 1 + max(v for _, v in self.edges)
        self.deliveries = work.k * (self.nodes - 1)
        self.graph, self.out = folder / "graph.txt", folder / "out"
        self.graph.write_text("".join(f"{u} {v}\n" for u, v in self.edges))

    def c_program(self, name: str, *arguments: object) -> Timer:
        """Builds `name`.c for this CPU. Its last argument is the number of trials."""
        program, source = self.folder / name, Path(__file__).with_name(f"{name}.c")
        subprocess.run(
            ["gcc", "-O3", "-march=native", "-o", program, source], check=True
        )
        return lambda trials: seconds([str(x) for x in (program, *arguments, trials)])

    def baseline(self) -> Timer:
        work = self.work
        return self.c_program("baseline", work.algorithm, self.graph, work.k, work.tau)

    def ours(self, trials: int) -> float:
        """A whole run on one thread, with its tables and report."""
        sweep = self.folder / "sweep.toml"
        sweep.write_text(
            f'trials = {trials}\n[grid]\nalgorithm = "{self.work.algorithm}"\n'
            f'file = "graph.txt"\nk = {self.work.k}\ntau = {self.work.tau or "inf"}\n'
        )
        shutil.rmtree(self.out, ignore_errors=True)
        options = ["--out", str(self.out), "--threads", "1", "--quiet"]
        spent = seconds([self.binary, "run", str(sweep), *options])
        if int(self.first_row("summary.csv")["solved"]) != trials:
            sys.exit("not every trial was solved")
        return spent

    def first_row(self, table: str) -> dict[str, str]:
        with open(self.out / table, encoding="utf-8") as rows:
            return next(csv.DictReader(rows))
