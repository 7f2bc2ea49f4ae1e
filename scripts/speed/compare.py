#!/usr/bin/env python3
"""How many times quicker than baseline.c a trial of gossip-sweep is, on one thread.

All get the same graph and run in turn; a figure is the median of three such turns.
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from bench import Bench, trial_cost
from workloads import GROUPS, WORKLOADS


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument(
        "chosen",
        nargs="*",
        default=["busy", "structured"],
        metavar="GROUP|WORKLOAD",
        help=f"busy and structured by default; the groups are {', '.join(GROUPS)}",
    )
    parser.add_argument(
        "--levels",
        type=lambda text: text.split(","),
        default=[None],
        help="values of GOSSIP_SWEEP_SIMD, such as avx2,portable; a column each",
    )
    parser.add_argument(
        "--old",
        metavar="BINARY",
        help="an earlier gossip-sweep, for a last column at the first level",
    )
    parser.add_argument(
        "--seconds", type=float, default=1.0, help="the length of a long run"
    )
    given = parser.parse_args()
    if unknown := set(given.chosen) - GROUPS.keys() - WORKLOADS.keys():
        parser.error(f"{min(unknown)} is not one of {', '.join([*GROUPS, *WORKLOADS])}")
    return given


def compare(given: argparse.Namespace, name: str) -> tuple[list[float], float]:
    """Each column's ratio, and the baseline's nanoseconds for one delivery."""
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(given.binary, WORKLOADS[name], Path(folder))
        timers = [bench.baseline()]
        timers += [bench.sweep(given.binary, level) for level in given.levels]
        timers += [bench.sweep(given.old, given.levels[0])] if given.old else []
        costs = [trial_cost(timer, given.seconds) for timer in timers]
        turns = [[cost() for cost in costs] for _ in range(3)]
    ratios = [
        statistics.median(turn[0] / turn[column] for turn in turns)
        for column in range(1, len(costs))
    ]
    return ratios, statistics.median(turn[0] for turn in turns) * 1e9 / bench.deliveries


def line(title: str, ratios: list[float]) -> str:
    return f"{title:18}" + "".join(f"{ratio:9.1f}x" for ratio in ratios)


def main() -> None:
    given = arguments()
    titles = [level or "ours" for level in given.levels] + ["old"] * bool(given.old)
    print(f"{'':18}" + "".join(f"{title:>10}" for title in titles), " C, ns a delivery")
    for word in given.chosen:
        rows = []
        for name in GROUPS.get(word, [word]):
            ratios, nanoseconds = compare(given, name)
            print(line(name, ratios), f"{nanoseconds:10.0f}", flush=True)
            rows.append(ratios)
        if word in GROUPS:
            means = [statistics.geometric_mean(column) for column in zip(*rows)]
            print(line(f"mean, {word}", means), end="\n\n")


if __name__ == "__main__":
    main()
