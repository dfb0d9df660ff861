"""Find the communities of a graph, and prove how good they are.

    result = qmax.solve(networkx.karate_club_graph(), weight=None)
    result.communities, result.value, result.upper_bound, result.status

Each function takes a networkx or igraph graph and runs the qmax command of the
same name, which must be on PATH or named by the variable QMAX_BINARY.

`weight` names the edge attribute that holds weights, or is None to ignore them.
Further keywords are the command's flags: `time_limit=10` is `--time-limit 10`.
"""

from ._commands import bound, cluster, improve, solve, verify
from ._result import Interrupted, QmaxError, Result

__all__ = ["Interrupted", "QmaxError", "Result", "bound", "cluster", "improve", "solve", "verify"]
