package moves

// This file shares the work on one large graph among threads. Every loop is cut into the same
// tasks on any number of them, and no task reads what another of its batch writes. So the result
// does not depend on the threads.
//
// Refinement is shared by community, and contraction by coarse node. batch.go has local moving.

import (
	"slices"

	"github.com/qmax-solver/qmax/internal/sys/parallel"
)

// A team is the workers that share a worker's loops, itself first.
type team struct {
	pool    *parallel.Pool
	workers []*Worker

	proposals []proposal
	changed   []uint64 // a bit for each community that a move of this batch has changed
	rows      []rows   // one for each task of a batch
}

// Large reports whether a graph is worth sharing among threads.
func (g *Graph) Large() bool { return len(g.to) > cachedLinks }

// Share lets the worker use its helpers, and a thread for each, until stop is called. Results
// then differ from those of a worker on its own, but are the same with any helpers or none.
func (w *Worker) Share(helpers []*Worker) (stop func()) {
	w.team = &team{pool: parallel.New(1 + len(helpers)), workers: append([]*Worker{w}, helpers...)}
	for _, h := range helpers {
		h.done, h.stopped, h.Work = nil, false, 0
	}
	return func() {
		w.team.pool.Close()
		w.team = nil
	}
}

// shares reports whether the worker's team takes part in the loops over a graph.
func (w *Worker) shares(g *Graph) bool { return w.team != nil && g.Size() >= leastSharedWork }

// each does the tasks on the team's workers, in batches, until the worker is stopped.
func (w *Worker) each(g *Graph, tasks int, do func(h *Worker, task int)) {
	t := w.team
	for first := 0; first < tasks && !w.Stopped(); first += batchTasks {
		t.pool.Run(min(batchTasks, tasks-first), func(worker, k int) {
			t.workers[worker].reserve(g.Nodes())
			do(t.workers[worker], first+k)
		})
		for _, h := range t.workers[1:] {
			w.Work, h.Work = w.Work+h.Work, 0
		}
	}
}

// taskNodes returns how many nodes make a task.
func (g *Graph) taskNodes() int { return int(1 + taskWork*int64(g.Nodes())/max(g.Size(), 1)) }

// eachRange calls do on ranges that together are the nodes of g. If the worker shares them,
// it may leave some out once it is stopped.
func (w *Worker) eachRange(g *Graph, do func(h *Worker, from, to int)) {
	n, size := g.Nodes(), g.taskNodes()
	if !w.shares(g) {
		do(w, 0, n)
		return
	}
	w.each(g, (n+size-1)/size, func(h *Worker, task int) { do(h, task*size, min(n, (task+1)*size)) })
}

// taskBounds cuts groups of nodes, as [Worker.group] gives them, into tasks of whole groups.
func (g *Graph) taskBounds(first []int32) []int32 {
	bounds, size := []int32{0}, int32(g.taskNodes())
	for c := 1; c < len(first); c++ {
		if first[c]-first[bounds[len(bounds)-1]] >= size || c == len(first)-1 {
			bounds = append(bounds, int32(c))
		}
	}
	return bounds
}

// eachCommunity calls do with the nodes of each community in a random order, and a random stream.
func (w *Worker) eachCommunity(g *Graph, p []int32, do func(h *Worker, nodes []int32, random noise)) {
	first, members := w.group(p, int(slices.Max(p))+1)
	bounds, seed := g.taskBounds(first), w.source.Uint64()
	w.each(g, len(bounds)-1, func(h *Worker, task int) {
		random := noise(seed ^ uint64(task)*goldenRatio)
		for c := bounds[task]; c < bounds[task+1]; c++ {
			nodes := members[first[c]:first[c+1]]
			for k := range nodes {
				other := random.below(k + 1)
				nodes[k], nodes[other] = nodes[other], nodes[k]
			}
		}
		do(h, members[first[bounds[task]]:first[bounds[task+1]]], random)
	})
}

// sharedContract fills in the links of a coarse graph. Each task of a batch gathers
// its rows apart, and copies them once their place is known.
func (w *Worker) sharedContract(coarse, g *Graph, label, first, members []int32) {
	t, bounds := w.team, g.taskBounds(first)
	t.rows = resized(t.rows, min(batchTasks, contractionTasks*len(t.workers)))
	for ; len(bounds) > 1 && !w.Stopped(); bounds = bounds[min(len(t.rows), len(bounds)-1):] {
		tasks := min(len(t.rows), len(bounds)-1)
		w.each(g, tasks, func(h *Worker, task int) {
			r := t.rows[task] // a copy, since tasks would share its cache line
			r.reset(0, coarse.single)
			for c := bounds[task]; c < bounds[task+1]; c++ {
				h.appendRow(&r, g, label, c, first, members[:first[bounds[task+1]]])
				coarse.start[c+1] = int32(len(r.to))
			}
			t.rows[task] = r
		})
		if w.Stopped() {
			return
		}
		for task := range tasks {
			for c, offset := bounds[task], coarse.start[bounds[task]]; c < bounds[task+1]; c++ {
				coarse.start[c+1] += offset
			}
		}
		coarse.extend(int(coarse.start[bounds[tasks]]))
		w.each(g, tasks, func(_ *Worker, task int) { coarse.put(coarse.start[bounds[task]], &t.rows[task]) })
	}
}
