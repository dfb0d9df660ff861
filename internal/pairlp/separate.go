package pairlp

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
)

const (
	// separationTasks is fixed, so that the rows do not depend on the threads.
	separationTasks = 32
	// leastGrowth is how many rows a round may always add, if memory allows.
	leastGrowth = 300_000
	// entriesPerRow is a typical size of a new row.
	entriesPerRow = 5
)

// proposals are violated stars, each as its size and then its nodes.
type proposals []int32

// scratch is one worker's memory for separation. Between uses, its slices by node
// are all zero.
type scratch struct {
	y, worst      []float32 // by node
	via, position []int32   // by node
	touched       []int32
	ranked        []rankedTip
	starSearch
	charges charges
	random  rand.PCG
	work    int64
	_       [64]byte // keeps two workers off one cache line
}

func (s *scratch) fit(nodes int) {
	if len(s.y) < nodes {
		s.y, s.worst = make([]float32, nodes), make([]float32, nodes)
		s.via, s.position = make([]int32, nodes), make([]int32, nodes)
	}
}

// below returns a random number from 0 to n−1.
func (s *scratch) below(n int) int { return int(s.random.Uint64() >> 32 * uint64(n) >> 32) }

// separate adds rows that the current point violates, and returns how many.
func (r *Relaxation) separate(ctx context.Context, limits Limits) int {
	nodes, space := r.problem.Nodes(), r.space
	room := min((limits.Entries-r.Entries())/entriesPerRow, max(leastGrowth, r.liveRows()/2))
	if room <= 0 {
		r.tidy()
		return 0
	}
	quota, tasks := max(1, room/nodes), min(separationTasks, 1+nodes/12)
	space.proposed = slices.Grow(space.proposed[:0], tasks)[:tasks]
	// The search reads only the point, so the LP can change while it continues. The
	// caller, in whose cache the LP is, first tidies it, and between its tasks adds the
	// rows of the finished ones, in order.
	var next atomic.Int32
	finished, taken, added := make([]atomic.Bool, tasks), 0, 0
	tidy := sync.OnceFunc(r.tidy)
	addFinished := func() {
		for ; taken < tasks && finished[taken].Load() && ctx.Err() == nil; taken++ {
			added += r.addProposals(space.proposed[taken], limits.Entries)
		}
	}
	space.crew.Run(min(tasks, space.crew.Size()), func(worker, _ int) {
		if worker == 0 {
			tidy()
			addFinished()
		}
		for task := int(next.Add(1) - 1); task < tasks; task = int(next.Add(1) - 1) {
			s, found := &space.scratch[worker], space.proposed[task][:0]
			s.fit(nodes)
			s.random.Seed(mix(r.seed+uint64(r.round)), mix(uint64(task)+1))
			for i := int32(task * nodes / tasks); int(i) < (task+1)*nodes/tasks && ctx.Err() == nil; i++ {
				found = r.findTriangles(s, found, i, quota, limits.Triangles)
				if r.pace.stars && !limits.Triangles {
					found = r.findStars(s, found, i, 1+quota/4)
				}
			}
			space.proposed[task] = found
			finished[task].Store(true)
			if worker == 0 {
				addFinished()
			}
		}
	})
	tidy()
	addFinished()
	for w := range space.scratch {
		space.Work += space.scratch[w].work
		space.scratch[w].work = 0
	}
	return added
}

// addProposals adds the new ones while the LP is below a size, and returns how many.
func (r *Relaxation) addProposals(found proposals, entries int) (added int) {
	r.reserve(min(len(found)/4, max(0, entries-r.Entries())/3))
	for len(found) > 0 && r.Entries() < entries {
		size := found[0]
		if r.addRow(found[1:1+size], 0) {
			added++
		}
		found = found[1+size:]
	}
	return added
}
