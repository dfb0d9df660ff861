"""One function for each command."""

from __future__ import annotations

import math
import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Union

from ._graph import Graph, Network, Pairs, Partition
from ._process import run
from ._result import Interrupted, QmaxError, Result

File = Union[str, "os.PathLike[str]"]
Flag = Union[None, bool, float, File]


def solve(
    graph: Graph, *, weight: str | None = "weight", objective: str = "modularity", resolution: float = 1,
    time_limit: float = 60, gap: float = 0, start: Partition | Result | None = None,
    together: Pairs = (), apart: Pairs = (), certificate: File | None = None, progress: bool = False, **flags: Flag,
) -> Result:
    """Find the best partition, and prove an upper bound on every partition.

    The run ends when they meet, at the relative `gap`, or after `time_limit` seconds (0 for no limit).
    `together` and `apart` are pairs of nodes that must, or must not, share a community.
    """
    flags.update(objective=objective, resolution=resolution, time_limit=time_limit, gap=gap, certificate=certificate)
    return _call(["solve"], Network(graph, weight), flags, progress, start, {"together": together, "apart": apart})


def bound(
    graph: Graph, *, weight: str | None = "weight", method: str | None = None,
    start: Partition | Result | None = None, progress: bool = False, **flags: Flag,
) -> Result:
    """Prove an upper bound on every partition; with `start`, also how far that one can be from the best."""
    return _call(["bound"], Network(graph, weight), {**flags, "method": method}, progress, start)


def improve(
    graph: Graph, start: Partition | Result, *, weight: str | None = "weight",
    steps: Sequence[str] | None = None, progress: bool = False, **flags: Flag,
) -> Result:
    """Improve a partition, never making it worse. `steps` are from "split", "merge" and "kl"."""
    flags["steps"] = steps if steps is None or isinstance(steps, str) else ",".join(steps)
    return _call(["improve"], Network(graph, weight), flags, progress, start)


def cluster(
    graph: Graph, *, weight: str | None = "weight", method: str | None = None,
    start: Partition | Result | None = None, progress: bool = False, **flags: Flag,
) -> Result:
    """Find a partition by one method, with no proof."""
    return _call(["cluster"], Network(graph, weight), {**flags, "method": method}, progress, start)


def verify(graph: Graph, certificate: File, *, weight: str | None = "weight", **flags: Flag) -> Result:
    """Check a certificate in exact arithmetic, and return what it proves. Raise QmaxError if it fails."""
    return _call(["verify", os.fspath(certificate)], Network(graph, weight), flags, False)


def _call(
    command: list[str], network: Network, flags: Mapping[str, Flag], progress: bool,
    start: Any = None, pairs: Mapping[str, Pairs] | None = None,
) -> Result:
    """Run a command. The network's file goes between its name and its other operands."""
    with tempfile.TemporaryDirectory(prefix="qmax-") as name:
        folder, options = Path(name), _options(flags)
        network.write(folder / "graph.json")
        if start is not None:
            network.write_partition(folder / "start.json", start.communities if isinstance(start, Result) else start)
            options.append(f"--start={folder / 'start.json'}")
        for flag, given in (pairs or {}).items():
            if listed := list(given):
                network.write_pairs(folder / f"{flag}.csv", listed)
                options.append(f"--{flag}={folder / flag}.csv")
        try:
            printed, interrupted = run(
                [command[0], "--json", *options, "--", str(folder / "graph.json"), *command[1:]], progress)
        except QmaxError as error:
            raise QmaxError(str(error).replace(str(folder / "graph.json"), "the graph")) from None
    result = None if printed is None else _result(network, printed)
    if interrupted or result is None:
        raise Interrupted(result)
    return result


def _options(flags: Mapping[str, Flag]) -> list[str]:
    def text(value: bool | float | File) -> str:
        return os.fspath(value) if isinstance(value, os.PathLike) else str(value)

    return [f"--{name.replace('_', '-')}={text(value)}" for name, value in flags.items() if value is not None]


def _result(network: Network, printed: dict[str, Any]) -> Result:
    groups = printed.get("communities", [])
    node = dict(zip(network.labels, network.nodes))
    community = {label: c for c, labels in enumerate(groups) for label in labels}
    return Result(
        status=printed["status"],
        value=float(printed.get("value", -math.inf)),
        upper_bound=float(printed.get("upper_bound", math.inf)),
        gap=float(printed.get("gap", math.inf)),
        tolerance=float(printed.get("tolerance", 0)),
        checked=printed.get("checked", False),
        seconds=float(printed["seconds"]),
        communities=[{node[label] for label in labels} for labels in groups],
        membership=[community[label] for label in network.labels] if groups else [],
        details=printed,
    )
