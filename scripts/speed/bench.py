"""Times one trial of a workload, in gossip-sweep and in the C programs.

A trial's cost is the slope between a short run and a long one, so start-up is left out. Times are
the CPU's, which other work on the machine disturbs less than the clock's.
"""

import csv
import math
import os
import resource
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from workloads import Workload

Timer = Callable[[int], float]
"""Runs so many trials and returns the seconds that they took."""


def seconds(command: list[str], level: str | None = None) -> float:
    def so_far() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    environment = os.environ | ({"GOSSIP_SWEEP_SIMD": level} if level else {})
    start = so_far()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, env=environment)
    return so_far() - start


def trial_cost(run: Timer, budget: float = 1.0) -> Callable[[], float]:
    """Finds a trial count that takes about `budget` seconds, and returns its measurer."""
    start_up, trials = min(run(2), run(2)), 6
    while (spent := run(trials) - start_up) < budget / 4:
        trials *= 4
    trials = max(4, math.ceil(trials * max(budget, 3 * start_up) / spent))

    def measure() -> float:
        while (extra := run(trials) - run(2)) <= 0:
            pass
        return extra / (trials - 2)

    return measure


class Bench:
    """A workload laid out in a scratch folder."""

    def __init__(self, binary: str, work: Workload, folder: Path) -> None:
        self.binary, self.work, self.folder = binary, work, folder
        self.edges = sorted(work.graph())
        self.nodes = 1 + max(v for _, v in self.edges)
        self.deliveries = work.k * (self.nodes - 1)
        self.graph, self.out = folder / "graph.txt", folder / "out"
        self.starts: dict[str, Path] = {}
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
        return self.sweep(self.binary)(trials)

    def sweep(
        self, binary: str, level: str | None = None, top: str = "", axes: str = ""
    ) -> Timer:
        """Whole runs on one thread, with their tables and report.

        `top` and `axes` are further lines for the sweep file. Each run extends a folder that holds
        one trial and the network's α, which can take longer to find than all the trials.
        """
        work, sweep = self.work, self.folder / "sweep.toml"

        def run(trials: int, out: Path) -> float:
            sweep.write_text(
                f'trials = {trials}\n{top}\n[grid]\nalgorithm = "{work.algorithm}"\n'
                f'file = "graph.txt"\nk = {work.k}\ntau = {work.tau or "inf"}\n{axes}\n'
            )
            options = ["--out", str(out), "--threads", "1", "--quiet"]
            return seconds([binary, "run", str(sweep), *options], level)

        if binary not in self.starts:
            self.starts[binary] = self.folder / f"start-{len(self.starts)}"
            run(1, self.starts[binary])

        def timer(trials: int) -> float:
            shutil.rmtree(self.out, ignore_errors=True)
            shutil.copytree(self.starts[binary], self.out)
            spent = run(trials, self.out)
            if int(self.first_row("summary.csv")["solved"]) != trials:
                sys.exit("not every trial was solved")
            return spent

        return timer

    def first_row(self, table: str) -> dict[str, str]:
        with open(self.out / table, encoding="utf-8") as rows:
            return next(csv.DictReader(rows))
