package heuristics

import (
	"context"
	"slices"

	"github.com/qmax-solver/qmax/internal/moves"
	"github.com/qmax-solver/qmax/network"
)

// A Resolver returns the best partition that it can find of a small objective,
// given a good one to start from, or nil if it has none better.
type Resolver func(ctx context.Context, part *network.Objective, start network.Partition) network.Partition

// A Search is the memetic search in a form that can be paused, so that a caller
// can interleave it with other work. It is not safe for concurrent use.
type Search struct {
	o     *network.Objective
	g     *moves.Graph
	w     *moves.Worker
	best  network.Partition
	value float64
	idle  int
}

// NewSearch returns a search that has done no work yet.
func NewSearch(o *network.Objective, opts Options) *Search {
	s := &Search{o: o, g: moves.NewGraph(o), w: moves.NewWorker(context.Background(), opts.Seed), best: opts.start(o)}
	s.value = o.Value(s.best)
	return s
}

// Advance searches for about as long as it takes to visit work links.
func (s *Search) Advance(ctx context.Context, work int64) {
	s.w.Restart(ctx, s.w.Rand.Uint64())
	for s.w.Work == 0 || s.w.Work < work && ctx.Err() == nil {
		p := network.Singletons(s.o.Nodes())
		s.w.Converge(moves.Cycle{Refine: true, Polish: true}, s.g, p)
		s.idle++
		s.Offer(p)
	}
}

// Offer adds a partition from elsewhere to the search.
func (s *Search) Offer(p network.Partition) {
	if value := s.o.Value(p); value > s.value+s.g.Tolerance {
		s.best, s.value, s.idle = numbered(slices.Clone(p)), value, 0
	}
}

// Best returns a copy of the best partition so far, and its value.
func (s *Search) Best() (network.Partition, float64) { return slices.Clone(s.best), s.value }

// Stalled reports whether more work is unlikely to find a better partition.
func (s *Search) Stalled() bool { return s.idle > 200 }
