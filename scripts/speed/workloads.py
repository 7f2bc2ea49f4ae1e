"""The graphs and settings that speed is measured on."""

import random
from collections.abc import Callable
from typing import NamedTuple

Edges = set[tuple[int, int]]


def cycle(nodes: list[int]) -> Edges:
    return {(min(u, v), max(u, v)) for u, v in zip(nodes, nodes[1:] + nodes[:1])}


def regular(n: int, degree: int) -> Edges:
    """A union of edge-disjoint random cycles."""
    rng = random.Random(n)
    edges: Edges = set()
    while len(edges) < n * degree // 2:
        more = cycle(rng.sample(range(n), n))
        if not more & edges:
            edges |= more
    return edges


def irregular(n: int, mean_degree: int) -> Edges:
    """A random cycle with uniform chords."""
    rng = random.Random(n)
    edges = cycle(rng.sample(range(n), n))
    while len(edges) < n * mean_degree // 2:
        u, v = sorted(rng.sample(range(n), 2))
        edges.add((u, v))
    return edges


def scale_free(n: int, links: int) -> Edges:
    rng, ends = random.Random(n), [0]
    edges: Edges = set()
    for v in range(1, n):
        for u in sorted({rng.choice(ends) for _ in range(links)}):
            edges.add((u, v))
            ends += [u, v]
    return edges


def star_line(stars: int, size: int) -> Edges:
    line = {(c * size, (c + 1) * size) for c in range(stars - 1)}
    leaves = range(1, size)
    return line | {(c * size, c * size + leaf) for c in range(stars) for leaf in leaves}


def complete(n: int) -> Edges:
    return {(u, v) for v in range(n) for u in range(v)}


def barbell(half: int) -> Edges:
    far = {(u + half, v + half) for u, v in complete(half)}
    return complete(half) | far | {(half - 1, half)}


def grid(side: int) -> Edges:
    across = {(v, v + 1) for v in range(side * side) if (v + 1) % side}
    return across | {(v, v + side) for v in range(side * (side - 1))}


class Workload(NamedTuple):
    algorithm: str
    graph: Callable[[], Edges]
    k: int
    tau: int = 0
    """0 stands for a graph that never changes."""


SHARED, BLIND = "shared-bit", "blind-match"

GROUPS = {
    # Most nodes have something to do in most rounds.
    "busy": {
        "all-to-all": Workload(SHARED, lambda: regular(1024, 8), 1024),
        "few-tokens": Workload(SHARED, lambda: regular(4096, 6), 32),
        "moving": Workload(SHARED, lambda: regular(1024, 8), 256, tau=1),
        "scale-free": Workload(SHARED, lambda: scale_free(2000, 4), 128),
        "blind": Workload(BLIND, lambda: regular(1024, 8), 64),
    },
    # The graph's shape lets most of the work be skipped.
    "structured": {
        "ring": Workload(SHARED, lambda: cycle(list(range(4096))), 4),
        "star-line": Workload(BLIND, lambda: star_line(32, 32), 1),
        "clique": Workload(SHARED, lambda: complete(768), 128),
    },
    # Other sizes, degrees, k and tau, so that tuning for the first two groups would show.
    "other": {
        "tiny": Workload(SHARED, lambda: regular(16, 4), 4),
        "tiny-blind": Workload(BLIND, lambda: regular(16, 4), 4),
        "small": Workload(SHARED, lambda: irregular(200, 5), 100),
        "large": Workload(SHARED, lambda: regular(20_000, 8), 100),
        "huge": Workload(SHARED, lambda: regular(100_000, 6), 16),
        "one-token": Workload(SHARED, lambda: irregular(3000, 10), 1),
        "degree-24": Workload(SHARED, lambda: irregular(3000, 24), 200),
        "degree-80": Workload(SHARED, lambda: irregular(1500, 80), 64),
        "tau-10": Workload(SHARED, lambda: scale_free(5000, 3), 48, tau=10),
        "grid": Workload(SHARED, lambda: grid(64), 16),
        "barbell": Workload(SHARED, lambda: barbell(200), 32),
        "stars": Workload(SHARED, lambda: star_line(8, 100), 8),
        "blind-wide": Workload(BLIND, lambda: irregular(2000, 12), 500),
        "blind-moving": Workload(BLIND, lambda: regular(3000, 6), 40, tau=1),
        "blind-hubs": Workload(BLIND, lambda: scale_free(2000, 2), 20),
        "blind-ring": Workload(BLIND, lambda: cycle(list(range(2000))), 100),
    },
}

WORKLOADS = {name: work for group in GROUPS.values() for name, work in group.items()}
