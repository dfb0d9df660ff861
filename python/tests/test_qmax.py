"""Tests of the package against the real command; .ci/python runs them."""

import math
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path
from unittest import mock

import igraph
import networkx as nx
from networkx.algorithms.community import modularity

import qmax

KARATE = 0.41978961209730437
PACKAGE = Path(__file__).resolve().parent.parent


def karate():
    return nx.from_edgelist(nx.karate_club_graph().edges)


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)


class GraphTest(Case):
    def test_networkx_kinds(self):
        edges = [(0, 1, 2.5), (1, 2, 1), (2, 0, 1), (0, 1, 0.5), (2, 3, 0.1),
                 (3, 4, 3), (4, 5, 1), (5, 3, 1), (5, 5, 2)]
        for kind in nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph:
            for weight in "weight", None:
                with self.subTest(kind=kind.__name__, weight=weight):
                    graph = kind()
                    graph.add_weighted_edges_from(edges)
                    graph.add_node("alone")
                    result = qmax.solve(graph, weight=weight, resolution=1.5)
                    self.assertEqual((result.status, result.gap, result.checked), ("optimal", 0, True))
                    self.assertAlmostEqual(result.value, modularity(graph, result.communities, weight, 1.5), 12)

    def test_own_node_objects(self):
        odd = [1, "1", (1, "a"), frozenset("abc"), object(), "", " x", "a,b", 'q"', "two\nlines", "=1+1", "'=1+1",
               "#tag", "node 0", "\udc80", "Ω", 2.5, Fraction(1, 3), "source", "target", "01"]
        graph = nx.relabel_nodes(karate(), dict(enumerate(odd)))
        result = qmax.solve(graph)
        self.assertAlmostEqual(result.value, KARATE, 12)
        self.assertCountEqual([id(node) for c in result.communities for node in c], map(id, graph))
        for node, community in zip(graph, result.membership):
            self.assertIn(node, result.communities[community])
        self.assertEqual(qmax.bound(graph, start=result).communities, result.communities)
        pairs = list(zip(odd, odd[1:]))
        self.assertTrue(any(set(odd) <= c for c in qmax.solve(graph, together=pairs).communities))

    def test_igraph(self):
        graph = igraph.Graph.Famous("Zachary")
        result = qmax.solve(graph)
        self.assertAlmostEqual(graph.modularity(result.membership), KARATE, 12)
        self.assertEqual(set.union(*result.communities), set(range(34)))

        graph.vs["name"] = [f"member {34 - k}" for k in range(34)]
        graph.es["meetings"] = [1 + k % 4 for k in range(78)]
        result = qmax.solve(graph, weight="meetings")
        self.assertAlmostEqual(graph.modularity(result.membership, "meetings"), result.value, 12)
        self.assertEqual(set.union(*result.communities), set(graph.vs["name"]))

        graph.vs["name"] = "the same"
        self.assertEqual(set.union(*qmax.solve(graph).communities), set(range(34)))

    def test_sides_of_a_two_mode_graph(self):
        # Only the attribute can tell that the centres of these two stars are on different sides.
        graph = nx.from_edgelist([("a", 1), ("a", 2), ("a", 3), (4, "b"), (4, "c"), (4, "d")])
        nx.set_node_attributes(graph, {node: int(isinstance(node, int)) for node in graph}, "bipartite")
        result = qmax.bound(graph, objective="bipartite", start=[{"a", 4}, {1, 2, 3}, {"b", "c", "d"}])
        self.assertAlmostEqual(result.value, -9 / 36, 12)


class CommandTest(Case):
    def test_certificate(self):
        graph, path = karate(), self.folder / "-a proof.cert"
        solved = qmax.solve(graph, certificate=path, report=self.folder / "page.html", threads=1)
        self.assertIn("Proven optimal", (self.folder / "page.html").read_text())
        verified = qmax.verify(nx.from_edgelist(reversed(list(graph.edges))), path)
        self.assertEqual((verified.status, verified.value), ("optimal", solved.value))
        self.assertEqual(verified.communities, solved.communities)
        graph.remove_edge(0, 1)
        with self.assertRaisesRegex(qmax.QmaxError, "not valid for the graph"):
            qmax.verify(graph, path)

    def test_bound_alone(self):
        result = qmax.bound(karate(), method="triangle")
        self.assertTrue(KARATE <= result.upper_bound < 0.43)
        self.assertEqual((result.communities, result.membership, result.value), ([], [], -math.inf))

    def test_forms_of_a_partition(self):
        graph = nx.karate_club_graph()
        clubs = dict(graph.nodes(data="club"))
        sets = [{node for node in graph if clubs[node] == club} for club in set(clubs.values())]
        for start in sets, iter(sets), clubs, list(clubs.values()):
            self.assertAlmostEqual(qmax.bound(graph, start=start).value, modularity(graph, sets), 12)

    def test_improve(self):
        graph = igraph.Graph.Famous("Zachary")
        start = graph.community_fastgreedy().as_clustering()
        result = qmax.improve(graph, start, steps=["split", "merge", "kl"])
        self.assertGreater(result.value, start.modularity)
        self.assertAlmostEqual(result.value, graph.modularity(result.membership), 12)

    def test_cluster(self):
        result = qmax.cluster(karate(), method="cnm")
        self.assertEqual((result.status, result.upper_bound, result.checked), ("heuristic", math.inf, False))

    def test_apart(self):
        result = qmax.solve(karate(), apart=[(0, 1)])
        self.assertFalse(any({0, 1} <= c for c in result.communities))

    def test_errors(self):
        def edge(weight):
            return nx.from_edgelist([("a", "b", {"weight": weight})])

        for error, message, call in [
            (TypeError, "networkx or igraph", lambda: qmax.solve([(0, 1)])),
            (ValueError, "'a', 'b' has the weight nan", lambda: qmax.solve(edge(math.nan))),
            (ValueError, "weight 'heavy'", lambda: qmax.solve(edge("heavy"))),
            (ValueError, "attribute 'wieght'", lambda: qmax.solve(edge(1), weight="wieght")),
            (ValueError, "'c' is not a node", lambda: qmax.improve(edge(1), [{"a", "b", "c"}])),
            (ValueError, "3 entries", lambda: qmax.improve(edge(1), [0, 0, 1])),
            (qmax.QmaxError, "signed", lambda: qmax.solve(edge(-1))),
            (qmax.QmaxError, "no nodes", lambda: qmax.solve(nx.Graph())),
            (qmax.QmaxError, "unknown flag: --no-such", lambda: qmax.solve(edge(1), no_such=1)),
        ]:
            with self.subTest(message), self.assertRaisesRegex(error, message):
                call()
        with mock.patch.dict(os.environ, QMAX_BINARY=str(self.folder / "absent")):
            self.assertRaisesRegex(qmax.QmaxError, "QMAX_BINARY", qmax.solve, edge(1))


INTERRUPTED = """
import signal, networkx, qmax
signal.signal(signal.SIGINT, signal.default_int_handler)
graph = networkx.gnm_random_graph(400, 3000, seed=1)
try:
    qmax.solve(graph, time_limit=120, threads=1, progress=True)
except qmax.Interrupted as stop:
    print(stop.result.status, sum(map(len, stop.result.communities)))
"""


class DocsTest(Case):
    def run_first_block(self, language, *interpreter):
        text = (PACKAGE.parent / "docs" / "python.md").read_text(encoding="utf-8")
        (self.folder / "script").write_text(re.search(f"```{language}\n(.*?)```", text, re.DOTALL)[1])
        path = os.path.dirname(os.environ.get("QMAX_BINARY", "")) + os.pathsep + os.environ["PATH"]
        return subprocess.check_output([*interpreter, "script"], cwd=self.folder, text=True, stderr=subprocess.STDOUT,
                                       env={**os.environ, "PATH": path})

    def test_python(self):
        self.assertRegex(self.run_first_block("python", sys.executable), "^optimal 0.5666")

    @unittest.skipUnless(shutil.which("Rscript") or os.environ.get("CI") == "true", "R is missing")
    def test_r(self):
        self.assertRegex(self.run_first_block("r", "Rscript"), '(?s)"optimal".*0.4197896.*TRUE')


class ProcessTest(Case):
    def test_ctrl_c(self):
        # A terminal signals the whole process group, and an editor often Python alone.
        for send in os.killpg, os.kill:
            with self.subTest(send.__name__), subprocess.Popen(
                [sys.executable, "-c", INTERRUPTED], stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                text=True, start_new_session=True,
            ) as python:
                next(line for line in python.stderr if line.startswith("value"))
                send(python.pid, signal.SIGINT)
                self.assertEqual(python.communicate()[0], "interrupted 400\n")

    def test_install(self):
        source, target = shutil.copytree(PACKAGE, self.folder / "source"), self.folder / "site"
        subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-build-isolation",
                        "--target", target, source], check=True, capture_output=True)
        self.assertTrue((target / "qmax" / "py.typed").exists())
        program = "import networkx, qmax; print(qmax.__file__, qmax.solve(networkx.barbell_graph(3, 0)).communities)"
        printed = subprocess.check_output([sys.executable, "-c", program], cwd=self.folder, text=True,
                                          env={**os.environ, "PYTHONPATH": str(target)})
        self.assertEqual(printed, f"{target / 'qmax' / '__init__.py'} [{{0, 1, 2}}, {{3, 4, 5}}]\n")
