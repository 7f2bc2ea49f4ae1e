"""The graphs and settings that speed is measured on."""

import math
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


def core_periphery(n: int, core: int) -> Edges:
    return {(u, v) for u in range(core) for v in range(u + 1, n)}


def decoy(n: int, delta: int) -> Edges:
    edges = regular(n, 4)
    for first in range(0, n, delta - 3):
        size = min(delta - 3, n - first)
        edges |= {
            (first + u, first + v) for u, v in core_periphery(size, math.isqrt(size))
        }
    return edges


def chain(layers: int, width: int, delta: int) -> Edges:
    rng = random.Random(width)
    return {
        (first + u, first + width + v)
        for first in range(0, (layers - 1) * width, width)
        for _ in range(delta // 2)
        for u, v in enumerate(rng.sample(range(width), width))
    }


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
    # As busy, but no kernel was tuned on them.
    "held-out": {
        "600-tokens": Workload(SHARED, lambda: regular(600, 10), 600),
        "24-tokens": Workload(SHARED, lambda: regular(2500, 8), 24),
        "uneven": Workload(SHARED, lambda: irregular(400, 7), 200),
        "tau-2": Workload(SHARED, lambda: regular(700, 6), 100, tau=2),
        "power-law": Workload(SHARED, lambda: scale_free(1200, 3), 80),
        "blind-48": Workload(BLIND, lambda: regular(1500, 6), 48),
    },
    # Trials so short that their rows in the tables weigh too.
    "few-nodes": {
        "30-nodes": Workload(SHARED, lambda: regular(30, 4), 30),
        "40-nodes": Workload(SHARED, lambda: irregular(40, 6), 8),
        "50-blind": Workload(BLIND, lambda: regular(50, 6), 25),
        "60-moving": Workload(SHARED, lambda: regular(60, 6), 20, tau=1),
    },
    # The families with dense hubs, and the chain.
    "families": {
        "core-8": Workload(SHARED, lambda: core_periphery(200, 8), 32),
        "core-25": Workload(SHARED, lambda: core_periphery(800, 25), 16),
        "core-100": Workload(SHARED, lambda: core_periphery(1000, 100), 32),
        "core-blind": Workload(BLIND, lambda: core_periphery(500, 16), 8),
        "decoy": Workload(SHARED, lambda: decoy(1000, 64), 32),
        "chain": Workload(SHARED, lambda: chain(16, 64, 8), 32),
    },
    # The graph's shape lets most of the work be skipped.
    "structured": {
        "ring": Workload(SHARED, lambda: cycle(list(range(4096))), 4),
        "star-line": Workload(BLIND, lambda: star_line(32, 32), 1),
        "clique": Workload(SHARED, lambda: complete(768), 128),
    },
    # Other sizes, degrees, k and tau, so that tuning for the groups above would show.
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
