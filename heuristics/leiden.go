package heuristics

import (
	"context"

	"github.com/qmax-solver/qmax/internal/moves"
	"github.com/qmax-solver/qmax/network"
)

// Leiden has converged when leidenPatience iterations in a row gain no more than
// this share of the objective's scale. Refinement is random, so one idle iteration
// proves little; and on millions of edges there is always some tiny gain left.
const leidenPatience, leidenTolerance = 3, 1e-5

// Leiden is the method of Traag, Waltman and van Eck (2019), repeated until three
// iterations in a row each gain less than 1e-5 of the objective's scale, or for
// [Options.Iterations]. Its communities are always connected.
func Leiden(ctx context.Context, o *network.Objective, opts Options) network.Partition {
	g, w, p := moves.Layout{Graph: moves.NewGraph(o)}, moves.NewWorker(ctx, opts.Seed), opts.start(o)
	for iteration, idle := 0, 0; idle < leidenPatience && !w.Stopped(); {
		if iteration == 1 {
			g = w.Arrange(g.Graph)
			p = g.In(p)
		}
		if idle++; w.Leiden(g.Graph, p) > leidenTolerance*o.Scale() {
			idle = 0
		}
		if iteration++; iteration == opts.Iterations || iteration == maxIterations {
			break
		}
	}
	w.Components(g.Graph, p)
	return numbered(g.Out(p))
}

// maxIterations ends a run in which rounding error passes for gain.
const maxIterations = 1000
