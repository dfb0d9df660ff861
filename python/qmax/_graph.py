"""Turn a caller's graph and nodes into files, and labels back into nodes."""

from __future__ import annotations

import csv
import json
import math
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any, Protocol, Union


class NetworkXGraph(Protocol):
    def is_directed(self) -> bool: ...

    @property
    def nodes(self) -> Any: ...

    @property
    def edges(self) -> Any: ...


class IGraph(Protocol):
    def is_directed(self) -> bool: ...

    def get_edgelist(self) -> Any: ...

    @property
    def vs(self) -> Any: ...

    @property
    def es(self) -> Any: ...


Graph = Union[NetworkXGraph, IGraph]
# Collections of nodes, a mapping from node to community, or a community for each node in the graph's order.
Partition = Union[Iterable[Iterable[Hashable]], Mapping[Any, Hashable], Iterable[int]]
Pairs = Iterable[tuple[Hashable, Hashable]]


class Network:
    """A copy of a graph, in which each node has a position and a label."""

    def __init__(self, graph: Graph, weight: str | None) -> None:
        self.nodes: list[Hashable]
        self._positions: dict[Hashable, int]
        self._ends: list[tuple[int, int]]
        self._weights: list[Any]  # None for an edge without one
        self._sides: list[Any]  # of a two-mode graph; None for a node without one
        if hasattr(graph, "get_edgelist"):
            self._copy_igraph(graph, weight)
        elif hasattr(graph, "nodes") and hasattr(graph, "edges"):
            self._copy_networkx(graph, weight)
        else:
            raise TypeError(f"expected a networkx or igraph graph, not {type(graph).__name__}")
        if weight not in (None, "weight") and self._weights and all(w is None for w in self._weights):
            raise ValueError(f"no edge has the attribute {weight!r}")
        self._directed = bool(graph.is_directed())
        self.labels = _label(self.nodes)

    def _copy_networkx(self, graph: Any, weight: str | None) -> None:
        self.nodes = list(graph.nodes)
        self._positions = {node: k for k, node in enumerate(self.nodes)}
        edges = list(graph.edges(data=True))
        self._ends = [(self._positions[u], self._positions[v]) for u, v, _ in edges]
        self._weights = [attributes.get(weight) for _, _, attributes in edges]
        self._sides = [side for _, side in graph.nodes(data="bipartite")]

    def _copy_igraph(self, graph: Any, weight: str | None) -> None:
        def column(sequence: Any, name: str | None) -> list[Any]:
            return list(sequence[name]) if name in sequence.attributes() else [None] * len(sequence)

        names = column(graph.vs, "name")
        self.nodes = names if None not in names and len(set(names)) == len(names) else list(range(len(names)))
        self._positions = {node: k for k, node in enumerate(self.nodes)}
        self._ends = graph.get_edgelist()
        self._weights = column(graph.es, weight)
        self._sides = column(graph.vs, "type")

    def write(self, path: Path) -> None:
        """Write node-link JSON. Two-mode edges all start on one side, which tells qmax the sides."""
        two_mode = not self._directed and all(self._sides[u] != self._sides[v] for u, v in self._ends)
        links = []
        for (u, v), weight in zip(self._ends, self._weights):
            if two_mode and self._sides[v] == self._sides[0]:
                u, v = v, u
            links.append({"source": self.labels[u], "target": self.labels[v], "weight": self._number(weight, u, v)})
        nodes = [{"id": label} for label in self.labels]
        text = json.dumps({"directed": self._directed, "multigraph": True, "nodes": nodes, "links": links})
        path.write_text(text, encoding="utf-8")

    def _number(self, weight: Any, u: int, v: int) -> float:
        try:
            number = 1.0 if weight is None else float(weight)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not math.isfinite(number):
            raise ValueError(f"the edge {self.nodes[u]!r}, {self.nodes[v]!r} has the weight {weight!r}")
        return number

    def write_partition(self, path: Path, partition: Partition) -> None:
        groups = [[self.labels[k] for k in group] for group in self._groups(partition) if group]
        path.write_text(json.dumps({"communities": groups}), encoding="utf-8")

    def _groups(self, partition: Any) -> list[list[int]]:
        """Return the positions in each community."""
        partition = getattr(partition, "membership", partition)  # igraph's VertexClustering
        if isinstance(partition, Mapping):
            assigned = [(self._position(node), community) for node, community in partition.items()]
        else:
            items = list(partition)
            if all(isinstance(item, Iterable) and not isinstance(item, str) for item in items):
                return [[self._position(node) for node in item] for item in items]
            if len(items) != len(self.nodes):
                raise ValueError(f"the partition has {len(items)} entries for {len(self.nodes)} nodes")
            assigned = list(enumerate(items))
        groups: dict[Hashable, list[int]] = {}
        for position, community in assigned:
            groups.setdefault(community, []).append(position)
        return list(groups.values())

    def write_pairs(self, path: Path, pairs: Pairs) -> None:
        with path.open("w", encoding="utf-8", newline="") as file:
            rows = [(self.labels[self._position(u)], self.labels[self._position(v)]) for u, v in pairs]
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)

    def _position(self, node: Hashable) -> int:
        if node not in self._positions:
            raise ValueError(f"{node!r} is not a node of the graph")
        return self._positions[node]


def _label(nodes: list[Hashable]) -> list[str]:
    """Label nodes by their text, so that reports can be read and certificates do not depend on their order.

    A node goes by its position if its text is not its alone, would not survive in a file, or varies between runs.
    """
    texts = [str(node) for node in nodes]
    count = Counter(texts)
    unfit = re.compile(r"^node \d+$|^\s|\s$|^$| at 0x[0-9a-fA-F]+>|frozenset\(")

    def fits(text: str) -> bool:
        passes_for_another = text.startswith("'") and text[1:] in count  # as a spreadsheet escapes it
        return count[text] == 1 and text.isprintable() and not unfit.search(text) and not passes_for_another

    return [text if fits(text) else f"node {k}" for k, text in enumerate(texts)]
