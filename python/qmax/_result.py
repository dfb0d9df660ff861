"""What a call returns or raises."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

Status = Literal["optimal", "gap-reached", "time-limit", "memory-limit", "interrupted", "heuristic", "bounded"]


@dataclass(frozen=True)
class Result:
    """A partition, a bound on every partition, or both.

    Attributes:
        status: How the run ended. "optimal" means that no partition is better by more than `tolerance`.
        value: The partition's value; -inf without a partition.
        upper_bound: No partition has a higher value; inf without a bound.
        gap: (upper_bound - value) / max(|upper_bound|, |value|); inf if either is missing.
        checked: Whether the bound was verified in exact arithmetic.
        communities: Sets of the graph's own nodes, the largest first; empty without a partition.
        membership: For each node in the graph's order, its index in `communities`.
        details: The command's whole JSON object.
    """

    status: Status
    value: float
    upper_bound: float
    gap: float
    tolerance: float
    checked: bool
    seconds: float
    communities: list[set[Any]] = field(repr=False)
    membership: list[int] = field(repr=False)
    details: dict[str, Any] = field(repr=False)


class QmaxError(Exception):
    """The command could not be run, or it refused its input or a certificate."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a run. `result` is the best so far, or None if there was none yet."""

    def __init__(self, result: Result | None = None) -> None:
        super().__init__(result)
        self.result = result
