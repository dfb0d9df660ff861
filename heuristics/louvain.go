package heuristics

import (
	"context"
	"slices"

	"github.com/qmax-solver/qmax/internal/solve/moves"
	"github.com/qmax-solver/qmax/network"
)

// A louvainLevel is a graph with the communities that its nodes moved into,
// which are the nodes of the next level.
type louvainLevel struct {
	g     *moves.Graph
	p     network.Partition
	count int
}

// louvainLevels moves nodes and contracts communities until no node moves.
func louvainLevels(w *moves.Worker, g *moves.Graph, p network.Partition) []louvainLevel {
	var levels []louvainLevel
	for {
		w.Settle(g, p)
		count := w.Renumber(p)
		if count < g.Nodes() || levels == nil {
			levels = append(levels, louvainLevel{g, p, count})
		}
		if count == g.Nodes() || w.Stopped() {
			return levels
		}
		coarse := &moves.Graph{}
		if !w.TryContract(coarse, g, p, count) {
			return levels
		}
		g, p = coarse, network.Singletons(count)
	}
}

// coarsen returns the levels of a run. On a large graph, unless the options ask for the published
// method, the nodes of the second level then move between the final communities, and the levels above
// are built again. That costs little beside the first level, and mends merges that came too early.
func coarsen(w *moves.Worker, g *moves.Graph, start network.Partition, asPublished bool) []louvainLevel {
	levels := louvainLevels(w, g, start)
	if !g.Large() || asPublished || len(levels) < 2 || w.Stopped() {
		return levels
	}
	second, top := levels[1], topCommunities(levels[1:])
	levels = slices.Delete(levels, 1, len(levels)) // frees their graphs
	w.Settle(second.g, top)
	communities := top.Renumber()
	second.count = w.Intersect(second.p, top)
	coarse, p := &moves.Graph{}, make(network.Partition, second.count)
	if !w.TryContract(coarse, second.g, second.p, second.count) {
		return append(levels, louvainLevel{second.g, top, communities})
	}
	for i, c := range second.p {
		p[c] = top[i]
	}
	return append(append(levels, second), louvainLevels(w, coarse, p)...)
}

// topCommunities returns the community of the last level that holds each node of the first.
func topCommunities(levels []louvainLevel) network.Partition {
	p := network.Singletons(levels[len(levels)-1].count)
	for _, l := range slices.Backward(levels) {
		p = l.project(p)
	}
	return p
}

// project gives each node of a level the community of the coarser node that holds it.
func (l louvainLevel) project(coarse network.Partition) network.Partition {
	p := make(network.Partition, len(l.p))
	for i, c := range l.p {
		p[i] = coarse[c]
	}
	return p
}

// Louvain is the method of Blondel, Guillaume, Lambiotte and Lefebvre (2008).
// The hierarchy has a layer for each contraction. Beyond 262,144 edges it ends with one more
// round of moves on its second level, unless [Options.AsPublished] is set.
func Louvain(ctx context.Context, o *network.Objective, opts Options) (network.Partition, *Hierarchy) {
	g := moves.NewGraph(o)
	w, stop := opts.worker(ctx, g)
	defer stop()
	levels := coarsen(w, g, opts.start(o), opts.AsPublished)
	groups := leaves(levels[0].p, levels[0].count)
	for _, l := range levels[1:] {
		parents := newGroups(l.count)
		for i, c := range l.p {
			parents[c].Children = append(parents[c].Children, groups[i])
		}
		for c, gain := range w.CommunityValues(l.g, l.p, l.count) {
			parents[c].Gain = gain
			if len(parents[c].Children) == 1 {
				parents[c] = parents[c].Children[0]
			}
		}
		groups = parents
	}
	for _, group := range groups {
		group.Community = true
	}
	return numbered(topCommunities(levels)), rootOf(groups)
}

// PMGC is two-phase modularity-based graph clustering (2-PMGC). It coarsens as
// [Louvain] does with the same options, then moves nodes greedily at each level
// on the way back. So it is never worse than that run.
func PMGC(ctx context.Context, o *network.Objective, opts Options) network.Partition {
	g := moves.NewGraph(o)
	w, stop := opts.worker(ctx, g)
	defer stop()
	levels := coarsen(w, g, opts.start(o), opts.AsPublished)
	p := network.Singletons(levels[len(levels)-1].count)
	for _, l := range slices.Backward(levels) {
		p = l.project(p)
		w.Settle(l.g, p)
	}
	return numbered(p)
}
