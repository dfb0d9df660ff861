package moves

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qmax-solver/qmax/internal/study/generate"
	"github.com/qmax-solver/qmax/internal/test/testkit"
	"github.com/qmax-solver/qmax/network"
)

// A sample is a random objective with a random partition.
type sample struct {
	*testing.T
	o   *network.Objective
	g   *Graph
	w   *Worker
	p   network.Partition
	rng *rand.Rand
}

func eachSample(t *testing.T, maxNodes int, check func(sample)) {
	for _, kind := range network.Kinds() {
		t.Run(string(kind), func(t *testing.T) {
			for seed := range 12 {
				rng := testkit.Rand(seed)
				o := testkit.RandomObjective(t, rng, kind, 2+rng.IntN(maxNodes))
				check(sample{t, o, NewGraph(o), NewWorker(t.Context(), uint64(seed)), testkit.RandomPartition(rng, o.Nodes()), rng})
			}
		})
	}
}

func (s sample) equal(what string, got, want float64) {
	s.Helper()
	if !(math.Abs(got-want) <= 1e-10*max(s.o.Scale(), math.Abs(want))) {
		s.Errorf("%s on %d nodes: got %v, want %v", what, s.o.Nodes(), got, want)
	}
}

func (s sample) randomSides() network.Partition {
	side := make(network.Partition, len(s.p))
	for i := range side {
		side[i] = s.rng.Int32N(2)
	}
	return side
}

func TestGainsAreChangesOfValue(t *testing.T) {
	eachSample(t, 90, func(s sample) {
		for name, improve := range map[string]func(*Graph, []int32) float64{
			"Descend": s.w.Descend, "Settle": s.w.Settle, "Leiden": s.w.Leiden, "KernighanLin": s.w.KernighanLin,
		} {
			p := slices.Clone(s.p)
			gain := improve(s.g, p)
			s.equal(name, gain, s.o.Value(p)-s.o.Value(s.p))
		}
		s.equal("Value", s.w.Value(s.g, s.p), s.o.Value(s.p)-s.o.Value(network.Singletons(len(s.p))))
	})
}

func TestTwoWayGainIsTheChangeOfValue(t *testing.T) {
	eachSample(t, exactBisectionNodes*3/2, func(s sample) {
		side := s.randomSides()
		before := s.o.Value(side)
		s.equal("Cut", s.g.Cut(side), s.o.Value(make(network.Partition, len(side)))-before)
		gain := s.w.TwoWay(s.g, side, len(side), 50)
		s.equal("TwoWay", gain, s.o.Value(side)-before)
	})
}

func TestSettleLeavesNoMoveThatGains(t *testing.T) {
	eachSample(t, 15, func(s sample) {
		s.w.Settle(s.g, s.p)
		for i := range s.p {
			for c := range int32(len(s.p)) {
				moved := slices.Clone(s.p)
				moved[i] = c
				s.equal("the better of a settled partition and a move", max(s.o.Value(moved), s.o.Value(s.p)), s.o.Value(s.p))
			}
		}
	})
}

func TestDescendKeepsTrackOfCuts(t *testing.T) {
	eachSample(t, 60, func(s sample) {
		for _, p := range []network.Partition{s.p, network.Singletons(len(s.p))} {
			s.w.Descend(s.g, p)
			for i, cut := range s.w.cuts() {
				apart := append(slices.Clone(p[:i:i]), int32(len(p)))
				apart = append(apart, p[i+1:]...)
				s.equal("a node's cut", cut.within, s.o.Value(p)-s.o.Value(renumbered(apart)))
			}
		}
	})
}

// renumbered returns p with its communities numbered from 0.
func renumbered(p network.Partition) network.Partition {
	labels := slices.Compact(slices.Sorted(slices.Values(p)))
	for i, c := range p {
		p[i] = int32(slices.Index(labels, c))
	}
	return p
}

func TestDerivedGraphsAgreeWithTheObjective(t *testing.T) {
	eachSample(t, 40, func(s sample) {
		compare := func(what string, g *Graph, o *network.Objective) {
			p := testkit.RandomPartition(s.rng, o.Nodes())
			s.equal(what, s.w.Value(g, p), o.Value(p)-o.Value(network.Singletons(len(p))))
		}
		var derived Graph
		s.w.Contract(&derived, s.g, s.p, s.w.Renumber(s.p))
		compare("Contract", &derived, s.o.Contract(s.p))
		nodes := slices.Clone(s.w.Order(len(s.p))[:1+len(s.p)/2])
		s.w.Restrict(&derived, s.g, nodes)
		compare("Restrict", &derived, s.o.Restrict(nodes))
	})
}

// Graphs whose links all weigh the same share their weights, which reuse must not overwrite.
func TestReusedGraphsLeaveSharedWeightsAlone(t *testing.T) {
	s := plantedSample(t, 200)
	s.w.Leiden(s.g, s.p)
	var derived Graph
	for range 2 {
		nodes := slices.Clone(s.w.Order(len(s.p))[:150])
		s.w.Restrict(&derived, s.g, nodes)
		p, part := testkit.RandomPartition(testkit.Rand(1), len(nodes)), s.o.Restrict(nodes)
		s.equal("Restrict", s.w.Value(&derived, p), part.Value(p)-part.Value(network.Singletons(len(p))))
		before := s.w.Value(s.g, s.p)
		s.w.Contract(&derived, s.g, s.p, s.w.Renumber(s.p))
		s.equal("the graph after Contract", s.w.Value(s.g, s.p), before)
	}
}

func TestIntersect(t *testing.T) {
	eachSample(t, 30, func(s sample) {
		other, both := s.randomSides(), slices.Clone(s.p)
		s.w.Intersect(both, other)
		for i := range both {
			for j := range i {
				if (both[i] == both[j]) != (s.p[i] == s.p[j] && other[i] == other[j]) {
					s.Fatalf("%v and %v intersect in %v", s.p, other, both)
				}
			}
		}
	})
}

// plantedSample returns an unweighted network with every node alone.
func plantedSample(t *testing.T, nodes int) sample {
	b, err := generate.Planted{Nodes: nodes, Communities: nodes / 50, Degree: 4, Mixing: 0.1}.Generate(t.Context(), testkit.Rand(1))
	if err != nil {
		t.Fatal(err)
	}
	o, err := network.NewObjective(b.Network, network.Modularity, 1)
	if err != nil {
		t.Fatal(err)
	}
	return sample{T: t, o: o, g: NewGraph(o), w: NewWorker(t.Context(), 1), p: network.Singletons(o.Nodes())}
}

func TestArrangeKeepsValues(t *testing.T) {
	s := plantedSample(t, cachedNodes+1)
	s.w.Leiden(s.g, s.p)
	layout := Layout{Graph: s.g}
	for _, arrange := range []func(Layout) Layout{
		s.w.Arrange, func(l Layout) Layout { return s.w.ArrangeBy(l, testkit.RandomPartition(testkit.Rand(2), len(s.p))) },
	} {
		layout = arrange(layout)
		if slices.Equal(layout.In(s.p), s.p) || !slices.Equal(layout.Out(layout.In(s.p)), s.p) {
			t.Error("In must reorder, and Out must undo it")
		}
		s.equal("the arranged graph", s.w.Value(layout.Graph, layout.In(s.p)), s.w.Value(s.g, s.p))
	}
}

func TestHeapGivesTheHighestKey(t *testing.T) {
	var heap Heap
	heap.Reset(50)
	keys, rng := map[int32]float64{}, testkit.Rand(1)
	for range 5000 {
		if item := rng.Int32N(50); rng.IntN(3) == 0 {
			delete(keys, item)
			heap.Remove(item)
		} else {
			keys[item] = rng.Float64()
			heap.Set(item, keys[item])
		}
		for _, key := range keys {
			if top, highest := heap.Top(); key > highest || keys[top] != highest || heap.Len() != len(keys) {
				t.Fatalf("the top is %d with %v, but the keys are %v", top, highest, keys)
			}
		}
	}
}

func TestChainKeepsItsBestPartition(t *testing.T) {
	eachSample(t, 40, func(s sample) {
		s.g.Tabulate()
		chain := &Chain{Current: slices.Clone(s.p), Best: slices.Clone(s.p), Temperature: s.g.Unit}
		best := s.o.Value(s.p)
		for range 20 {
			s.w.AnnealByTable(s.g, chain, 0.2, 1)
			best = max(best, s.o.Value(chain.Current))
			s.equal("the deficit", chain.deficit, s.o.Value(chain.Best)-s.o.Value(chain.Current))
			s.equal("the best", s.o.Value(chain.Best), max(best, s.o.Value(chain.Best)))
		}
	})
}

func TestChargeClassesTellEveryFactorApart(t *testing.T) {
	seen := map[uint64]bool{}
	for k := range 40 {
		for _, size := range []float64{1, 1.25, 1.5, -1} {
			charge := make([]float64, 40)
			charge[k] = size
			seen[chargeClass(charge)] = true
		}
	}
	if len(seen) != 160 {
		t.Errorf("160 unlike charges fall in %d classes", len(seen))
	}
}
