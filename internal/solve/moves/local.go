package moves

import "math"

// A standing is how firmly a node is in its community.
type standing struct {
	within float64 // the weight of its links to it
	margin float64 // the least that it would lose by moving; below 0 if that is in doubt
}

// Descend moves single nodes to their best community, and returns the total
// gain. As in Traag, Waltman and van Eck's fast local moving, it returns only to
// nodes whose neighbours have moved, and here only once those moves could have
// used up the node's margin. Nodes wait for their turn in the
// first order, which keeps memory access sequential.
func (w *Worker) Descend(g *Graph, p []int32) float64 {
	s, order := w.attach(g, p), w.Order(len(p))
	round := (*Worker).visit
	if w.shares(g) {
		round = (*Worker).visitInBatches
	}
	total := 0.0
	// In the first rounds from single nodes most of them move, so standings would not pay.
	for k, busy := 0, len(s.free) == 0; busy && k < maxRounds; k++ {
		gain, moves := round(w, s, order, nil)
		s.findAttractors()
		total, busy = total+gain, moves > len(p)/2 || w.shares(g) && moves > len(p)/busyShare
	}
	standings := w.findStandings(s)
	for k, busy := 0, true; busy && k < maxRounds; k++ {
		gain, moves := round(w, s, order, standings)
		s.findAttractors()
		total, busy = total+gain, moves > 0
	}
	return total
}

// visit offers the nodes their best moves, and returns the total gain and the number of
// moves. With standings it takes only the nodes that are in doubt, and keeps those up to date.
func (w *Worker) visit(s *state, order []int32, standings []standing) (total float64, moves int) {
	for _, i := range order {
		if standings != nil && standings[i].margin >= 0 {
			continue
		}
		if w.Stopped() {
			break
		}
		target, gain := w.bestMove(s, i)
		if standings != nil {
			standings[i].margin = max(0, -gain)
		}
		if gain > s.g.Tolerance {
			w.moveWith(s, standings, i, target)
			total, moves = total+gain, moves+1
		}
	}
	return total, moves
}

// findStandings finds every node's standing. In a good partition most nodes have a clear
// margin, and this pass in the order of memory is far cheaper than trying their moves.
func (w *Worker) findStandings(s *state) []standing {
	g, p := s.g, s.of
	w.standings = resized(w.standings, len(p))
	w.eachRange(g, func(h *Worker, from, end int) {
		for i := from; i < end; i++ {
			own := p[i]
			within, margin := 0.0, -1.0
			if to, weight := h.links(g, int32(i)); s.size[own] > 1 || len(to) == 0 && w.team != nil {
				weight = weight[:len(to)]
				all := 0.0
				for k, j := range to {
					within += weight[k] * float64(oneIf(p[j] == own))
					all += math.Abs(weight[k])
				}
				if h.Work += int64(len(to)+nodeCost) / 2; !g.attracts {
					margin = s.stay(int32(i), within) - (all - math.Abs(within))
				}
			}
			w.standings[i] = standing{within, margin}
		}
	})
	return w.standings
}

// moveWith moves node i, and updates its own and its neighbours' standings, if there are any.
func (w *Worker) moveWith(s *state, standings []standing, i, target int32) {
	p, old := s.of, s.of[i]
	if s.move(i, target); standings == nil {
		return
	}
	own, within := p[i], 0.0
	to, weight := w.links(s.g, i)
	for k, j := range to {
		joined := weight[k] * float64(oneIf(p[j] == own))
		within += joined
		other := &standings[j]
		other.within += joined - weight[k]*float64(oneIf(p[j] == old))
		other.margin -= 2 * math.Abs(weight[k]) * float64(oneIf((p[j] != own) == (weight[k] > 0)))
	}
	standings[i].within = within
}

// Settle repeats Descend until no node at all can gain by a move, or on a shared graph
// hardly any, and returns the total gain.
func (w *Worker) Settle(g *Graph, p []int32) float64 {
	total := 0.0
	for range maxRounds {
		gain := w.Descend(g, p)
		if total += gain; gain == 0 || w.shares(g) && gain < settledShare*total {
			break
		}
	}
	return total
}

// Sweep visits the nodes in the order given, again and again until none moves.
// A node goes to the neighbouring community that gains most, never to a new one.
func (w *Worker) Sweep(g *Graph, p, order []int32) {
	s := w.attach(g, p)
	for moved, round := true, 0; moved && round < maxRounds; round++ {
		moved = false
		for _, i := range order {
			if w.Stopped() {
				return
			}
			if target, gain := w.bestMove(s, i); gain > g.Tolerance && target != alone {
				s.move(i, target)
				moved = true
			}
		}
	}
}
