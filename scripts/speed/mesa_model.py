#!/usr/bin/env python3
# /// script
# requires-python = ">=3.11"
# dependencies = ["mesa>=3.0,<4", "networkx"]
# ///
"""mesa_model.py BINARY: gossip-sweep against SharedBit written in Mesa.

The model is what a careful Python user would write: token sets are integers used as bit sets,
and neighbours are looked up once. Both mean round counts are printed, as a check on each other.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

import mesa
from bench import Bench, trial_cost
from workloads import WORKLOADS

NAMES = ["all-to-all", "few-tokens", "scale-free"]
TRIALS = 5


class Phone(mesa.Agent):  # type: ignore[misc]
    def __init__(self, model: "SharedBit") -> None:
        super().__init__(model)
        self.tokens = self.tag = 0
        self.neighbours: list[Phone] = []
        self.proposers: list[Phone] = []

    def advertise(self, shared_bits: int) -> None:
        self.tag = (self.tokens & shared_bits).bit_count() & 1

    def propose(self) -> None:
        if self.tag and (
            zeros := [other for other in self.neighbours if not other.tag]
        ):
            self.random.choice(zeros).proposers.append(self)

    def accept(self) -> None:
        if self.proposers:
            other = self.random.choice(self.proposers)
            self.proposers.clear()
            difference = self.tokens ^ other.tokens
            smallest = difference & -difference
            self.tokens |= smallest
            other.tokens |= smallest
            self.model.missing -= 1


class SharedBit(mesa.Model):  # type: ignore[misc]
    def __init__(self, bench: Bench, seed: int) -> None:
        super().__init__(seed=seed)
        self.k, self.missing, self.rounds = bench.work.k, bench.deliveries, 0
        phones = [Phone(self) for _ in range(bench.nodes)]
        for u, v in bench.edges:
            phones[u].neighbours.append(phones[v])
            phones[v].neighbours.append(phones[u])
        for token, phone in enumerate(self.random.sample(phones, self.k)):
            phone.tokens = 1 << token

    def step(self) -> None:
        self.agents.do("advertise", self.random.getrandbits(self.k))
        self.agents.do("propose")
        self.agents.do("accept")
        self.rounds += 1


def trial(bench: Bench, seed: int) -> tuple[float, int]:
    """The seconds and the rounds of one trial, without the time to set it up."""
    model = SharedBit(bench, seed)
    start = time.perf_counter()
    while model.missing:
        model.step()
    return time.perf_counter() - start, model.rounds


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(
        f"Mesa {mesa.__version__:9}{'ratio':>8}{'Mesa, ns':>10}{'rounds':>9}{'ours':>9}"
    )
    for name in NAMES:
        with tempfile.TemporaryDirectory() as folder:
            bench = Bench(sys.argv[1], WORKLOADS[name], Path(folder))
            ours = trial_cost(bench.ours)
            trials = [trial(bench, seed) for seed in range(TRIALS)]
            theirs = statistics.median(spent for spent, _ in trials)
            ratio = theirs / statistics.median(ours() for _ in range(3))
            bench.ours(100)
            rounds = statistics.mean(rounds for _, rounds in trials)
            our_rounds = float(bench.first_row("summary.csv")["rounds_mean"])
            each = theirs * 1e9 / bench.deliveries
            print(
                f"{name:14}{ratio:7.0f}x{each:10.0f}{rounds:9.1f}{our_rounds:9.1f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
