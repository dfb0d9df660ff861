"""Run igraph's Leiden on an unweighted METIS file; print a JSON summary.

Arguments: the file, the iterations of a run (0 for convergence), the least
number of runs, and the seconds for which to go on, if not 0.
"""

import json
import math
import random
import sys
import time

import igraph


def read(path: str) -> igraph.Graph:
    with open(path) as file:
        lines = [line.split() for line in file if not line.startswith("%")]
    nodes = int(lines[0][0])
    pairs = [(i, int(j) - 1) for i in range(nodes) for j in lines[i + 1]]
    return igraph.Graph(nodes, [(i, j) for i, j in pairs if i < j])


def leiden(graph: igraph.Graph, iterations: int, end: float) -> list[int]:
    """Return a membership, or the one so far when the clock passes end.

    In igraph 0.10.2, n_iterations=-1 gives the time and the value of a single
    iteration, so this loop does the converging. It calls the C function
    directly, so that no Python object is built between iterations.
    """
    membership = None
    while True:
        before = membership
        result = igraph.GraphBase.community_leiden(
            graph,
            normalize_resolution=True,
            initial_membership=before,
            n_iterations=max(iterations, 1),
        )
        membership = result[0] if isinstance(result, tuple) else result
        if iterations > 0 or membership == before or time.perf_counter() > end:
            return list(membership)


def main(path: str, iterations: str, runs: str, limit: str) -> None:
    random.seed(1)
    graph = read(path)
    values: list[float] = []
    seconds = 0.0
    while len(values) < int(runs) or seconds < float(limit):
        start = time.perf_counter()
        left = float(limit) - seconds if float(limit) > 0 else math.inf
        membership = leiden(graph, int(iterations), start + left)
        seconds += time.perf_counter() - start
        values.append(graph.modularity(membership))
    count = len(values)
    summary = {"mean": sum(values) / count, "seconds": seconds / count}
    summary["squares"] = sum(v * v for v in values) / count
    print(json.dumps({"best": max(values), **summary}))


main(*sys.argv[1:])
