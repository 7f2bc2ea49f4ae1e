#!/usr/bin/env python3
"""Print the invented contact trace that sweeps/contacts.toml reads.

python3 scripts/make_contacts.py > sweeps/contacts.csv
"""

import itertools
import random

TEAMS, TEAM_SIZE = 4, 8
HOUR = 3600
DAYS = 2


def below(generator: random.Random, bound: int) -> int:
    """Draw from 0..bound by `random()`, the one stream that Python keeps across versions."""
    return int(generator.random() * bound)


def chat(
    generator: random.Random, people: range, earliest: int, spread: int
) -> list[tuple[int, int, int, int]]:
    """Two or three of `people` stay in range of each other for up to six minutes."""
    others = list(people)
    size = 2 + below(generator, 2)
    group = sorted(others.pop(below(generator, len(others))) for _ in range(size))
    start = earliest + below(generator, spread)
    end = start + below(generator, 360)
    return [(start, end, u, v) for u, v in itertools.combinations(group, 2)]


def main() -> None:
    generator = random.Random(2017)
    everyone = range(TEAMS * TEAM_SIZE)
    contacts = []
    for day in range(DAYS):
        morning = (24 * day + 9) * HOUR
        for first in everyone[::TEAM_SIZE]:
            team = range(first, first + TEAM_SIZE)
            for _ in range(24):
                contacts += chat(generator, team, morning, 8 * HOUR)
        for _ in range(12):
            contacts += chat(generator, everyone, morning + 3 * HOUR, HOUR)

    print("# Invented by scripts/make_contacts.py. Times are in seconds.")
    print("u,v,start,end")
    for start, end, u, v in sorted(contacts):
        print(f"{u},{v},{start},{end}")


if __name__ == "__main__":
    main()
