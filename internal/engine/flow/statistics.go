package flow

import "github.com/qmax-solver/qmax/internal/core/checker"

// passStatistics measure a sample of the trees of one pass, to set the next.
type passStatistics struct {
	*graph
	planned  float64 // trees
	trees    int
	stars    int
	maxNodes int     // of a tree
	nodes    int64   // of all trees
	overload float64 // of the mean that ends with this pass, before detours, as a part of the capacity

	// Sums over the links of the trees: length × load, and that × load/capacity.
	cost, squares float64
	// Sums over the trees: the Out that was sent, and that × the Out that was near.
	sent, ball float64
}

func (g *passStatistics) add(s *checker.RoutedTree) {
	g.nodes += int64(len(s.Tree))
	if g.trees++; g.trees%sampleEvery != 1 {
		return
	}
	sent, near := 0.0, 0.0
	for _, i := range s.Source.Nodes {
		sent += float64(g.out[i]) / float64(s.Source.Trees)
	}
	for k, b := range s.Tree {
		near += float64(g.out[b.Node]) * (1 - float64(b.Distance)/checker.MaxFlowDistance)
		if load := float64(s.Loads[k]); k > 0 {
			cost := load * float64(b.Distance-s.Tree[b.Parent].Distance)
			g.cost, g.squares = g.cost+cost, g.squares+cost*load/float64(g.capacities[b.Link])
		}
	}
	g.sent, g.ball = g.sent+sent, g.ball+sent*near
}

// width returns the typical load that a tree puts on a long link, as a part of its
// capacity, times the number of trees; or 0 if there was none. Each tree takes one
// path where it should split, so this is the noise in the lengths.
func (g *passStatistics) width() float64 {
	if g.cost == 0 {
		return 0
	}
	return g.squares / g.cost * g.planned
}

// fullness returns the mean size of a tree, as a part of the size at which it stops growing.
func (g *passStatistics) fullness() float64 {
	return float64(g.nodes) / float64(max(1, g.trees*g.maxNodes))
}

// community returns the typical Out of a community, as the lengths see it.
func (g *passStatistics) community() float64 { return g.ball / g.sent }

// work returns the work of routing the pass.
func (g *passStatistics) work() int64 {
	return g.nodes*(nodeWork+arcWork*int64(len(g.arcs)/max(1, len(g.order)))) + linkWork*int64(len(g.arcs))
}
