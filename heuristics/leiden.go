package heuristics

import (
	"cmp"
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/qmax-solver/qmax/internal/solve/moves"
	"github.com/qmax-solver/qmax/network"
)

// Leiden is the method of Traag, Waltman and van Eck (2019). It is repeated until the
// last third of the iterations, and at least five (two on a huge network), together gain at
// most 5e-5 of the objective's scale, or for [Options.Iterations]. From about a million edges,
// and without a number of iterations, it ends once the third or a later one gains at most 1e-3.
// Its communities are always connected.
//
// On a [network.Objective.Compact] objective it departs from the paper, to keep the memory linear:
// it works on a few layers at a time, and on groups of a node's copies.
func Leiden(ctx context.Context, o *network.Objective, opts Options) network.Partition {
	if o.Compact() {
		return leidenByWindows(ctx, o, opts)
	}
	return leiden(ctx, o, opts)
}

func leiden(ctx context.Context, o *network.Objective, opts Options) network.Partition {
	g, p := moves.Layout{Graph: moves.NewGraph(o)}, opts.start(o)
	w, stop := opts.worker(ctx, g.Graph)
	defer stop()
	if !g.Large() {
		w.Runs = leidenRuns
	}
	huge := g.Size() >= hugeSize && opts.Iterations == 0
	arranges, early := g.Scattered() && (!huge || g.Nodes() > hugeArrangedNodes), 0.0
	if arranges { // the first iteration's own moves, which already show who belongs near whom
		early = w.Descend(g.Graph, p)
		g = w.ArrangeBy(g, p)
		p = g.In(p)
	}
	var gains []float64
	patience := int(min(max(patientLinks/max(g.Size(), 1), leastPatience), mostPatience))
	for len(gains) < cmp.Or(opts.Iterations, maxIterations) && !w.Stopped() {
		if converged(gains, patience, o.Scale()) || huge && slowed(gains, o.Scale()) {
			break
		}
		if arranges && len(gains) == 1 && gains[0] > rearrangeAt*early {
			outside := g.Out(p)
			g = w.Arrange(g)
			p = g.In(outside)
		}
		gains = append(gains, w.Leiden(g.Graph, p))
	}
	w.Components(g.Graph, p)
	return numbered(g.Out(p))
}

func converged(gains []float64, patience int, scale float64) bool {
	recent := max(patience, len(gains)/3)
	return len(gains) > recent && floats.Sum(gains[len(gains)-recent:]) <= leidenTolerance*scale
}

func slowed(gains []float64, scale float64) bool {
	return len(gains) >= hugeIterations && gains[len(gains)-1] <= hugeTolerance*scale
}
