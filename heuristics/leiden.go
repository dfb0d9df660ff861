package heuristics

import (
	"context"

	"github.com/qmax-solver/qmax/internal/moves"
	"github.com/qmax-solver/qmax/network"
)

// Leiden is the method of Traag, Waltman and van Eck (2019), repeated until an
// iteration changes nothing. Its communities are always connected.
func Leiden(ctx context.Context, o *network.Objective, opts Options) network.Partition {
	g, w, p := moves.NewGraph(o), moves.NewWorker(ctx, opts.Seed), opts.start(o)
	w.Converge(g, p, false)
	w.Components(g, p)
	return p
}
