#!/usr/bin/env python3
"""limit.py BINARY: gossip-sweep against a loop that only applies a recorded trial's transfers."""

import csv
import statistics
import sys
import tempfile
from pathlib import Path

from bench import Bench, seconds, trial_cost
from workloads import GROUPS


def record(bench: Bench) -> Path:
    """Writes the first trial's deliveries in the form that limit.c reads."""
    events, deliveries = bench.folder / "events.csv", bench.folder / "deliveries.txt"
    bench.ours(1)
    seed = bench.first_row("trials.csv")["seed"]
    seconds(
        [
            bench.binary,
            "replay",
            str(bench.out),
            "--seed",
            seed,
            "--events",
            str(events),
        ]
    )
    with open(events, encoding="utf-8") as rows:
        lines = [
            f"{row['to']} {int(row['token']) - 1}\n" for row in csv.DictReader(rows)
        ]
    deliveries.write_text("".join(lines))
    return deliveries


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(f"{'':14}{'limit, ns':>12}{'ours, ns':>12}  for one delivery")
    for name, work in (GROUPS["busy"] | GROUPS["structured"]).items():
        with tempfile.TemporaryDirectory() as folder:
            bench = Bench(sys.argv[1], work, Path(folder))
            limit = bench.c_program("limit", record(bench), bench.nodes, work.k)
            line = f"{name:14}"
            for cost in (trial_cost(limit), trial_cost(bench.ours)):
                median = statistics.median(cost() for _ in range(3))
                line += f"{median * 1e9 / bench.deliveries:12.2f}"
            print(line, flush=True)


if __name__ == "__main__":
    main()
