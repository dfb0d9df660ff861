"""Print as JSON what networkx and igraph read from each network file in a folder."""

import json
import re
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path

import igraph
import networkx

View = dict[str, object]


def view(
    directed: bool,
    communities: Iterable[tuple[str, float]],
    edges: Iterable[tuple[str, str, float]],
) -> View:
    weights = {}
    for source, target, weight in edges:
        weights[f"{source}\n{target}"] = float(weight)
        if not directed:
            weights[f"{target}\n{source}"] = float(weight)
    numbers = {node: int(number) for node, number in communities}
    return {"directed": directed, "communities": numbers, "weights": weights}


def by_networkx(path: Path) -> View:
    graph = {
        ".graphml": networkx.read_graphml,
        ".gexf": networkx.read_gexf,
        ".gml": networkx.read_gml,
        ".dot": networkx.nx_agraph.read_dot,
    }[path.suffix](str(path))
    edges = graph.edges(data="weight", default=1)
    return view(graph.is_directed(), graph.nodes(data="community"), edges)


def by_igraph(path: Path) -> View:
    graph = igraph.Graph.Read(str(path))
    if path.suffix == ".gml":
        # igraph leaves GML's numbered characters undecoded.
        names = [
            re.sub(r"&#(\d+);", lambda match: chr(int(match[1])), label)
            for label in graph.vs["label"]
        ]
    else:
        names = graph.vs["name"]
    edges = [
        (names[e.source], names[e.target], e.attributes().get("weight", 1))
        for e in graph.es
    ]
    return view(graph.is_directed(), zip(names, graph.vs["community"]), edges)


def main() -> None:
    warnings.filterwarnings("ignore", ".*unknown entities")
    views = {}
    for path in Path(sys.argv[1]).iterdir():
        views[f"networkx {path.name}"] = by_networkx(path)
        if path.suffix in (".graphml", ".gml"):
            views[f"igraph {path.name}"] = by_igraph(path)
    json.dump(views, sys.stdout)


if __name__ == "__main__":
    main()
