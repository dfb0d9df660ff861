// Package rewire draws random networks that keep what an objective takes as given.
//
// Each layer keeps every node's number of edges: in and out if it is directed, and of each sign.
// Loops stay where they are. The edges move by a Markov chain of swaps (swaps.go), whose
// equilibrium is uniform. The weights are then dealt out again, and annealed until every node's strength is
// close to what it was (weights.go).
package rewire

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/qmax-solver/qmax/network"
)

// A Model is the null model of one objective. It is immutable.
//
// All samples branch off from one state, which is as many steps from the network as they are from it.
// The chain is reversible, so a network that was itself drawn uniformly is exchangeable with its
// samples however slowly the chain mixes (Besag and Clifford, Biometrika 76, 633).
type Model struct {
	o      *network.Objective
	labels []string
	seed   uint64
	layers []layer
}

// A layer is a network's edges apart from its loops.
type layer struct {
	// oriented says that the first and the second ends of edges are not alike: they are arcs, or go from
	// one side to the other.
	oriented     bool
	nodes        int
	edges, loops []network.Edge
	common       []network.Edge // from which the samples start
}

// New returns the null model of an objective. The error is the context's.
func New(ctx context.Context, o *network.Objective, seed uint64) (*Model, error) {
	n := o.Network().Aggregate()
	m := &Model{o: o, seed: seed}
	for i := range int32(n.Nodes()) {
		m.labels = append(m.labels, n.Label(i))
	}
	networks := []*network.Network{n}
	if names := n.Layers(); names != nil {
		networks = nil
		for k := range names {
			networks = append(networks, n.Layer(k))
		}
	}
	rng := rand.New(rand.NewPCG(seed, 0))
	for _, n := range networks {
		l, err := m.newLayer(n)
		if err != nil {
			return nil, err
		}
		if l.common, err = l.swapped(ctx, rng, l.edges); err != nil {
			return nil, err
		}
		m.layers = append(m.layers, l)
	}
	return m, nil
}

func (m *Model) newLayer(n *network.Network) (l layer, err error) {
	l.nodes, l.oriented = n.Nodes(), n.Directed()
	if m.o.Kind() == network.Bipartite {
		if n, err = m.leftToRight(n); err != nil {
			return l, err
		}
		l.oriented = true
	}
	for e := range n.AllEdges() {
		if e.From == e.To {
			l.loops = append(l.loops, e)
		} else {
			l.edges = append(l.edges, e)
		}
	}
	return l, nil
}

// leftToRight returns a bipartite network with every edge as an arc that leaves the same side.
func (m *Model) leftToRight(n *network.Network) (*network.Network, error) {
	usual, err := network.NewObjective(n, network.Bipartite, 1) // at resolution 0 there are no masses
	if err != nil {
		return nil, err
	}
	arcs := slices.Collect(n.AllEdges())
	for k, e := range arcs {
		if usual.Masses()[int(e.From)*usual.Rank()] == 0 { // only one side has the first mass
			arcs[k].From, arcs[k].To = e.To, e.From
		}
	}
	return network.New(m.labels, arcs, network.Options{Directed: true})
}

// Sample returns the objective on a random network, whose nodes have the numbers that they had. It
// depends only on the seed and the index. The error is the context's.
func (m *Model) Sample(ctx context.Context, index int) (*network.Objective, error) {
	rng := rand.New(rand.NewPCG(m.seed, uint64(index)+1))
	layers := make([]network.Layer, len(m.layers))
	for k, l := range m.layers {
		edges, err := l.swapped(ctx, rng, l.common)
		if err != nil {
			return nil, err
		}
		if err := l.dealWeights(ctx, rng, edges); err != nil {
			return nil, err
		}
		layers[k].Edges = append(edges, l.loops...)
	}
	n, err := m.build(layers)
	if err != nil {
		return nil, err
	}
	return network.NewObjectiveWith(n, m.o.Settings())
}

func (m *Model) build(layers []network.Layer) (*network.Network, error) {
	options, names := network.Options{Directed: m.o.Network().Directed()}, m.o.Network().Layers()
	if names == nil {
		return network.New(m.labels, layers[0].Edges, options)
	}
	for k, name := range names {
		layers[k].Name = name
	}
	return network.NewLayered(m.labels, layers, options)
}
