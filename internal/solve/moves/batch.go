package moves

// This file is local moving for a team. It is speculative: the nodes of a batch look for their
// moves in parallel, and those are then made in order.
//
// Invariant: the gain of a move depends only on the members of the two communities. So it still
// holds if neither has changed during the batch, and otherwise the node looks again.

import "slices"

type proposal struct {
	node, from, target int32
	gain               float64
}

func (g *Graph) batchSize() int { return min(batchNodes, 1+g.Nodes()/leastBatches) }

// propose fills the team's proposals with a choice for each node, or with none if the worker is stopped.
func (w *Worker) propose(s *state, nodes []int32, choose func(h *Worker, i int32, random *noise) (target int32, gain float64)) {
	t, seed := w.team, w.source.Uint64()
	t.proposals = resized(t.proposals, len(nodes))
	size := min(fetchBatch, 1+len(nodes)/leastTasks)
	w.each(s.g, (len(nodes)+size-1)/size, func(h *Worker, task int) {
		first := task * size
		own := nodes[first:min(len(nodes), first+size)]
		h.random = noise(seed ^ uint64(task)*goldenRatio)
		h.fetchAhead(s.g, own, 0)
		for k, i := range own {
			target, gain := choose(h, i, &h.random)
			t.proposals[first+k] = proposal{i, s.of[i], target, gain}
		}
	})
	if w.Stopped() {
		t.proposals = t.proposals[:0]
	}
}

// heatBathInBatches is heatBathSweep for a team. Annealing needs no exact gains, so every
// proposal is taken, unless its community has gone or its node has been left alone.
func (w *Worker) heatBathInBatches(s *state, nodes []int32, temperature float64) []int32 {
	undecided := nodes[:0]
	for batch := range slices.Chunk(nodes, s.g.batchSize()) {
		w.propose(s, batch, func(h *Worker, i int32, random *noise) (int32, float64) {
			target, margin := h.randomMove(s, i, temperature, random)
			return target, -margin
		})
		for _, m := range w.team.proposals {
			if m.target == alone && s.size[m.from] > 1 || m.target != alone && m.target != m.from && s.size[m.target] > 0 {
				s.move(m.node, m.target)
			}
			if -m.gain < undecidedMargin*temperature {
				undecided = append(undecided, m.node)
			}
		}
	}
	return undecided
}

// visitInBatches is visit for a team.
func (w *Worker) visitInBatches(s *state, order []int32, standings []standing) (total float64, moves int) {
	t, g := w.team, s.g
	t.changed = zeroed(t.changed, g.Nodes()/64+1)
	nodes, size := make([]int32, 0, batchNodes), g.batchSize()
	for len(order) > 0 && !w.Stopped() {
		for nodes = nodes[:0]; len(order) > 0 && len(nodes) < size; order = order[1:] {
			if standings == nil || standings[order[0]].margin < 0 {
				nodes = append(nodes, order[0])
			}
		}
		w.propose(s, nodes, func(h *Worker, i int32, _ *noise) (int32, float64) {
			target, gain := h.bestMove(s, i)
			if standings != nil {
				standings[i].margin = max(0, -gain)
			}
			return target, gain
		})
		gain, count, again := w.commit(s, standings)
		if total, moves = total+gain, moves+count; again > size/mostRepeated {
			// Neighbours lie close together here, which also makes them cheap to visit in turn.
			next := min(len(order), serialBatches*size)
			gain, count = w.visit(s, order[:next], standings)
			total, moves, order = total+gain, moves+count, order[next:]
		}
	}
	return total, moves
}

// commit makes the proposed moves that gain, in order. It also returns how many nodes had to look again.
func (w *Worker) commit(s *state, standings []standing) (total float64, moves, again int) {
	t, changed := w.team, w.team.changed
	has := func(c int32) bool { return c != alone && changed[c/64]>>(c%64)&1 != 0 }
	gainful := slices.DeleteFunc(t.proposals, func(m proposal) bool { return !(m.gain > s.g.Tolerance) })
	for _, m := range gainful {
		if has(m.from) || has(m.target) {
			again++
			if m.target, m.gain = w.bestMove(s, m.node); !(m.gain > s.g.Tolerance) {
				continue
			}
		}
		w.moveWith(s, standings, m.node, m.target)
		for _, c := range [2]int32{m.from, s.of[m.node]} {
			changed[c/64] |= 1 << (c % 64)
		}
		total, moves = total+m.gain, moves+1
	}
	for _, m := range gainful {
		changed[m.from/64], changed[s.of[m.node]/64] = 0, 0
	}
	return total, moves, again
}
