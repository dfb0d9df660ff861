package gonumgraph

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/network"
)

// A person is a caller's own kind of node.
type person struct{ id int64 }

func (p *person) ID() int64 { return p.id }

func randomGraphs(seed uint64) []graph.Graph {
	random := rand.New(rand.NewPCG(seed, 0))
	plain, arcs := simple.NewUndirectedGraph(), simple.NewDirectedGraph()
	weighted, weightedArcs := simple.NewWeightedUndirectedGraph(0, 0), simple.NewWeightedDirectedGraph(0, 0)
	plain.AddNode(&person{1 << 40})
	for range 18 {
		from := random.Int64N(9)
		to := (from + 1 + random.Int64N(8)) % 9
		e := simple.WeightedEdge{F: &person{7*from - 20}, T: &person{7*to - 20}, W: float64(1+random.IntN(9)) / 4}
		plain.SetEdge(e)
		arcs.SetEdge(e)
		weighted.SetWeightedEdge(e)
		weightedArcs.SetWeightedEdge(e)
	}
	return []graph.Graph{plain, arcs, weighted, weightedArcs}
}

func TestSolveAgreesWithGonum(t *testing.T) {
	for seed := range uint64(10) {
		resolution := 0.5 + float64(seed%3)/2
		for _, g := range randomGraphs(seed) {
			communities, result, err := Solve(t.Context(), g, resolution, qmax.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if q := community.Q(g, communities, resolution); math.Abs(q-result.Value) > 1e-12 || result.Status != qmax.Optimal {
				t.Errorf("seed %d, %T: gonum's Q is %v, and the result %v, %s", seed, g, q, result.Value, result.Status)
			}
			nodes := slices.Concat(communities...)
			if len(nodes) != g.Nodes().Len() || slices.ContainsFunc(nodes, func(n graph.Node) bool { return n != g.Node(n.ID()) }) {
				t.Errorf("seed %d, %T: %v are not the graph's own nodes", seed, g, communities)
			}
		}
	}
}

func TestParallelLinesAndLoops(t *testing.T) {
	plain, weighted := multi.NewUndirectedGraph(), multi.NewWeightedUndirectedGraph()
	for _, e := range [][2]multi.Node{{0, 1}, {1, 0}, {1, 1}} {
		plain.SetLine(plain.NewLine(e[0], e[1]))
		weighted.SetWeightedLine(weighted.NewWeightedLine(e[0], e[1], 2.5))
	}
	for g, unit := range map[graph.Graph]float64{plain: 1, weighted: 2.5} {
		n, err := Network(g)
		if err != nil {
			t.Fatal(err)
		}
		if want := []network.Edge{{From: 0, To: 1, Weight: 2 * unit}, {From: 1, To: 1, Weight: unit}}; !slices.Equal(n.Edges(), want) {
			t.Errorf("%T has the edges %v, want %v", g, n.Edges(), want)
		}
	}
}

func TestBadInput(t *testing.T) {
	g := simple.NewWeightedUndirectedGraph(0, 0)
	g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(0), T: simple.Node(1), W: math.NaN()})
	for _, bad := range []graph.Graph{nil, simple.NewUndirectedGraph(), g} {
		if _, _, err := Solve(t.Context(), bad, 1, qmax.Options{}); err == nil {
			t.Errorf("no error for %T", bad)
		}
	}
	if _, err := Communities(g, &qmax.Result{Communities: [][]string{{"0", "7"}}}); err == nil {
		t.Error("no error for the result of another graph")
	}
}
