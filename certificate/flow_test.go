package certificate

import (
	"bytes"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/qmax-solver/qmax/internal/testkit"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

// randomFlowPass returns a valid pass, whose stars take up to all of some demands.
func randomFlowPass(t *testing.T, rng *rand.Rand, g *flowGraph) FlowPass {
	t.Helper()
	pass := FlowPass{Weight: 1 + rng.Int64N(9), Step: rng.Int64N(400), Caution: rng.Int64N(1024), Batch: 1 + rng.IntN(4), Reach: 2 + rng.IntN(20)}
	sharing := network.Singletons(g.nodes())
	for range rng.IntN(4) {
		sharing[rng.IntN(g.nodes())] = sharing[rng.IntN(g.nodes())]
	}
	for _, nodes := range sharing.Communities() {
		rng.Shuffle(len(nodes), func(a, b int) { nodes[a], nodes[b] = nodes[b], nodes[a] })
		pass.Sources = append(pass.Sources, FlowSource{Nodes: nodes, Trees: 1 + rng.Int32N(3), Group: rng.Int32N(5)})
	}
	plan, err := newFlowPlan(g, pass.Sources)
	if err != nil {
		t.Fatal(err)
	}
	for range 4 {
		s := FlowStar{Centre: rng.Int32N(int32(g.nodes())), Groups: slices.DeleteFunc([]int32{1, 2, 3, 4}, func(int32) bool { return rng.IntN(3) == 0 })}
		for s.Multiplier = 1 << 55; s.Multiplier > 0; s.Multiplier /= 2 {
			if _, err := newFlowDemands(plan, append(pass.Stars, s)); err == nil {
				pass.Stars = append(pass.Stars, s)
				break
			}
		}
	}
	return pass
}

// Each pass claims an inequality about every partition, in terms of the links that
// it cuts. That is much sharper than the bound, which takes the worst of all cuts.
func TestAnyFlowPassHoldsForEveryPartition(t *testing.T) {
	stars, tight := 0, 0
	for seed := range 600 {
		rng := testkit.Rand(seed)
		o := testkit.RandomObjective(t, rng, network.Kinds()[seed%6], 4+seed%5)
		form, err := o.IntegerForm()
		if err != nil {
			t.Fatal(err)
		}
		p := newProblem(o.Nodes(), form)
		least := int64(1 + seed%7/5<<50)
		r := newRouter(newFlowGraph(p, least), 1+seed%2)
		for e := range r.heights {
			r.heights[e] = rng.Int32N(topHeight)
		}
		pass := randomFlowPass(t, rng, r.flowGraph)
		if err := r.route(t.Context(), pass, nil); err != nil {
			t.Fatal(err)
		}
		stars += len(pass.Stars)
		carrying := slices.DeleteFunc(slices.Clone(p.links), func(l link) bool { return l.weight < least })
		for range 40 {
			partition, claim := testkit.RandomPartition(rng, o.Nodes()), p.constant+r.capacity-r.profit
			for e, l := range carrying {
				if partition[l.i] != partition[l.j] {
					claim += r.loads[e] - l.weight
				}
			}
			value, err := o.ExactValue(partition)
			if err != nil {
				t.Fatal(err)
			}
			slack := big.NewRat(claim, 1)
			if slack.Sub(slack.Add(slack.Mul(slack, form.Unit), form.Offset), value).Sign() < 0 {
				t.Fatalf("seed %d: %v has more than the pass allows, by %s", seed, partition, slack.FloatString(20))
			}
			if x, _ := slack.Float64(); x < 1e-9*o.Scale() && len(pass.Stars) > 0 {
				tight++
			}
		}
	}
	if stars < 200 || tight < 100 {
		t.Errorf("only %d stars were tried, with %d tight claims", stars, tight)
	}
}

// storedFlow returns the stored certificate of the karate club, and its rule.
func storedFlow(t *testing.T) (*network.Network, *Certificate, *Flow) {
	t.Helper()
	file, err := netfile.ReadFile("../testdata/karate.txt", netfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile("testdata/flow-1.cert")
	if err != nil {
		t.Fatal(err)
	}
	c, err := Read(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	rule := c.Proof.Rule
	for merge, is := rule.(*Merge); is; merge, is = rule.(*Merge) {
		rule = merge.Then.Rule
	}
	return file.Network, c, rule.(*Flow)
}

// The file has the optimum for its bound, which takes stars, and paths just as recorded.
func TestAStoredFlowStillVerifies(t *testing.T) {
	n, c, _ := storedFlow(t)
	if err := c.Verify(n); err != nil {
		t.Fatal(err)
	}
	if c.UpperBound.Cmp(big.NewRat(1277, 3042)) != 0 {
		t.Errorf("the bound is %v", c.UpperBound)
	}
}

func TestChangedFlowsFail(t *testing.T) {
	changes := map[string]func(f *Flow, pass *FlowPass){
		"no passes":            func(f *Flow, _ *FlowPass) { f.Passes = nil },
		"other levels":         func(f *Flow, _ *FlowPass) { clear(f.Levels) },
		"a level too few":      func(f *Flow, _ *FlowPass) { f.Levels = f.Levels[1:] },
		"a level too high":     func(f *Flow, _ *FlowPass) { f.Levels[0] = topLevel + 1 },
		"too many passes":      func(f *Flow, _ *FlowPass) { f.Passes = slices.Repeat([]FlowPass{onlyRoot}, maxFlowPasses+1) },
		"no weight":            func(_ *Flow, pass *FlowPass) { pass.Weight = 0 },
		"a huge weight":        func(_ *Flow, pass *FlowPass) { pass.Weight = math.MaxInt64 },
		"a huge step":          func(_ *Flow, pass *FlowPass) { pass.Step = math.MaxInt64 },
		"a negative caution":   func(_ *Flow, pass *FlowPass) { pass.Caution = -1 },
		"no batch":             func(_ *Flow, pass *FlowPass) { pass.Batch = 0 },
		"no sources":           func(_ *Flow, pass *FlowPass) { pass.Sources = nil },
		"a source twice":       func(_ *Flow, pass *FlowPass) { pass.Sources = append(pass.Sources, pass.Sources[0]) },
		"an empty source":      func(_ *Flow, pass *FlowPass) { pass.Sources[0].Nodes = nil },
		"an unknown node":      func(_ *Flow, pass *FlowPass) { pass.Sources[0].Nodes[0] = 34 },
		"no trees":             func(_ *Flow, pass *FlowPass) { pass.Sources[0].Trees = 0 },
		"endless trees":        func(_ *Flow, pass *FlowPass) { pass.Sources[0].Trees = math.MaxInt32 },
		"a huge group":         func(_ *Flow, pass *FlowPass) { pass.Sources[0].Group = math.MaxInt32 },
		"a greedy star":        func(_ *Flow, pass *FlowPass) { pass.Stars = []FlowStar{{1 << 56, 0, []int32{1, 2}}} },
		"a negative star":      func(_ *Flow, pass *FlowPass) { pass.Stars = []FlowStar{{-1, 0, []int32{1, 2}}} },
		"an overflowing star":  func(_ *Flow, pass *FlowPass) { pass.Stars = []FlowStar{{math.MaxInt64, 0, []int32{1, 2}}} },
		"a star with a repeat": func(_ *Flow, pass *FlowPass) { pass.Stars = []FlowStar{{1, 0, []int32{1, 1}}} },
		"a star on group 0":    func(_ *Flow, pass *FlowPass) { pass.Stars = []FlowStar{{1, 0, []int32{0, 1}}} },
		"an unknown centre":    func(_ *Flow, pass *FlowPass) { pass.Stars = []FlowStar{{1, 34, []int32{1, 2}}} },
	}
	for name, change := range changes {
		// The first check leaves its result in the rule, which must not vouch for another.
		n, c, f := storedFlow(t)
		if err := c.Verify(n); err != nil {
			t.Fatal(err)
		}
		if change(f, &f.Passes[0]); c.Verify(n) == nil {
			t.Errorf("the certificate verifies with %s", name)
		}
	}
}

var onlyRoot = FlowPass{Weight: 1, Batch: 1, Reach: 1, Sources: []FlowSource{{Nodes: []int32{0}, Trees: 1}}}

func TestACheckedFlowVouchesForNoOtherProblem(t *testing.T) {
	n, c, f := storedFlow(t)
	if err := c.Verify(n); err != nil {
		t.Fatal(err)
	}
	rng := testkit.Rand(1)
	if _, err := New(testkit.RandomObjective(t, rng, network.Modularity, 5), Constraints{}, nil, Proof{Rule: f}); err == nil {
		t.Error("the rule passes on another network")
	}
}
