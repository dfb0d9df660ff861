package flow

import (
	"slices"
	"strconv"
	"testing"

	"github.com/qmax-solver/qmax/internal/core/checker"
	"github.com/qmax-solver/qmax/internal/core/problem"
	"github.com/qmax-solver/qmax/internal/engine"
	"github.com/qmax-solver/qmax/internal/sys/parallel"
	"github.com/qmax-solver/qmax/internal/test/testkit"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

// runPasses returns the engine after some passes, and its bound, which a replay
// must prove to the unit.
func runPasses(t *testing.T, n *network.Network, kind network.Kind, passes int) (*Engine, float64) {
	t.Helper()
	o, err := network.NewObjective(n, kind, 1)
	if err != nil {
		t.Fatal(err)
	}
	form, err := o.IntegerForm()
	if err != nil {
		t.Fatal(err)
	}
	e, err := New(problem.New(o.Nodes(), form), nil, engine.Options{Seed: 1, Pool: parallel.New(2)})
	if err != nil {
		t.Fatal(err)
	}
	for range passes {
		e.Run(t.Context(), 1, problem.Impossible)
	}
	if replayed, err := e.Proof().Bound(form, o.Nodes(), checker.Constraints{}); err != nil || replayed != e.Bound() {
		t.Fatalf("the engine states %d, and the replay proves %d, %v", e.Bound(), replayed, err)
	}
	bound, _ := problem.Exact(form, e.Bound()).Float64()
	return e, bound
}

// ringOfCliques has its nodes in random order. Each clique repels the one opposite
// with some weight, unless that is 0.
func ringOfCliques(t *testing.T, cliques, size int, repulsion float64) *network.Network {
	t.Helper()
	var b network.Builder
	for _, i := range testkit.Rand(1).Perm(cliques * size) {
		b.AddNode(strconv.Itoa(i))
	}
	join := func(i, j int, weight float64) { b.AddEdge(strconv.Itoa(i), strconv.Itoa(j%(cliques*size)), weight) }
	for i := range cliques * size {
		for j := i - i%size; j < i; j++ {
			join(i, j, 1)
		}
		if i%size == 0 {
			join(i, i+size+1, 1)
		}
		if repulsion != 0 {
			join(i, i+cliques/2*size, -repulsion)
		}
	}
	n, err := b.Build(network.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestALargeProblemIsReorderedAndSharesItsTrees(t *testing.T) {
	n := ringOfCliques(t, 1200, 8, 0)
	e, bound := runPasses(t, n, network.Modularity, 3)
	if e.order == nil || e.stats.trees > n.Nodes()/2 {
		t.Errorf("reordered: %t; %d trees for %d nodes", e.order != nil, e.stats.trees, n.Nodes())
	}
	// Arcs of six cliques have 1 − 1/174 − 1/200, and the trivial bound is nearly 1.
	if best := 1 - 1.0/174 - 1.0/200; bound < best || bound > best+0.007 {
		t.Errorf("the bound is %v, where a partition has %v", bound, best)
	}
	joined := map[network.Pair]bool{}
	for _, edge := range n.Edges() {
		joined[network.Pair{I: min(edge.From, edge.To), J: max(edge.From, edge.To)}] = true
	}
	pairs, lengths := e.Lengths()
	for _, pair := range pairs {
		delete(joined, pair)
	}
	if len(joined) > 0 || len(pairs) != n.JoinedPairs() || len(lengths) != len(pairs) {
		t.Errorf("there are %d lengths for %d pairs, and %d edges have none", len(lengths), len(pairs), len(joined))
	}
}

func TestFaintLinksCarryNoFlow(t *testing.T) {
	n := ringOfCliques(t, 50, 6, 0.1)
	e, _ := runPasses(t, n, network.Signed, 8)
	if len(e.graph.pairs) != 50*16 || e.Bound() >= e.earlier.Bound {
		t.Errorf("%d links carry flow, for the bound %d against the trivial %d", len(e.graph.pairs), e.Bound(), e.earlier.Bound)
	}
}

// The triangle LP of the football network has the optimum 0.60563, and the best partition 0.60457.
func TestStarsPassTheTriangleLP(t *testing.T) {
	file, err := netfile.ReadFile(testkit.Shared(t, "data/networks/football.graph"), netfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, bound := runPasses(t, file.Network, network.Modularity, 40); bound < 0.60456 || bound > 0.6052 {
		t.Errorf("the bound is %v", bound)
	}
}

func TestAProofHasAtMostItsShareOfThePasses(t *testing.T) {
	for _, c := range []struct {
		each         engine.Work
		done, beside int
	}{{1e9, 2, 0}, {1e9, 7, 1}, {1e9, 30, 10}, {1e6, 30, 30}} {
		e := Engine{works: slices.Repeat([]engine.Work{c.each}, c.done)}
		if passes, _ := e.window(); passes != c.beside {
			t.Errorf("after %d passes of %d, a proof may have %d of them", c.done, c.each, passes)
		}
	}
}

func TestDetoursTakeWhatSpareCapacityThereIs(t *testing.T) {
	e, _ := runPasses(t, ringOfCliques(t, 3, 4, 0), network.Modularity, 1)
	excess, grain := make([]int64, len(e.graph.pairs)), int64(e.graph.grain())
	// The ends of this link have two other links each, so there are two paths round it.
	inside := slices.IndexFunc(e.graph.pairs, func(p network.Pair) bool {
		return len(e.graph.around(p.I)) == 3 && len(e.graph.around(p.J)) == 3
	})
	for k := range excess {
		excess[k] = -4 * grain
	}
	excess[inside] = 11 * grain
	if detours, _ := findDetours(t.Context(), e.graph, excess, 1e6); len(detours) != 2 || overload(excess) != 3*grain {
		t.Errorf("the detours %v leave the excess %v", detours, excess)
	}
}
