#!/usr/bin/env python3
"""compare.py BINARY [GROUP | WORKLOAD]...: gossip-sweep against baseline.c, on one thread.

Both get the same graph and run in turn; a figure is the median of three such pairs.
The groups are busy, structured and other; the default is the first two.
"""

import statistics
import sys
import tempfile
from pathlib import Path

from bench import Bench, trial_cost
from workloads import GROUPS, WORKLOADS


def compare(binary: str, name: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(binary, WORKLOADS[name], Path(folder))
        theirs, ours = trial_cost(bench.baseline()), trial_cost(bench.ours)
        pairs = [(theirs(), ours()) for _ in range(3)]
    slow, fast = sorted(pairs, key=lambda pair: pair[0] / pair[1])[1]
    each = 1e9 / bench.deliveries
    print(
        f"{name:14}{slow / fast:7.1f}x{slow * each:14.1f}{fast * each:14.1f}",
        flush=True,
    )
    return slow / fast


def main() -> None:
    chosen = sys.argv[2:] or ["busy", "structured"]
    names = [name for word in chosen for name in GROUPS.get(word, [word])]
    if len(sys.argv) < 2 or not set(names) <= WORKLOADS.keys():
        sys.exit(f"{__doc__}The workloads are {', '.join(WORKLOADS)}.")
    print(f"{'':14}{'ratio':>8}{'C, ns':>14}{'ours, ns':>14}  for one delivery")
    ratios = {name: compare(sys.argv[1], name) for name in names}
    for title, group in GROUPS.items():
        if group.keys() <= ratios.keys():
            mean = statistics.geometric_mean(ratios[name] for name in group)
            print(f"geometric mean, {title}: {mean:.1f}x")


if __name__ == "__main__":
    main()
