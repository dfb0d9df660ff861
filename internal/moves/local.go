package moves

import "math"

// maxRounds bounds every loop that runs while it gains. The tolerance ends such
// a loop far sooner; this is for weights so uneven that rounding error exceeds it.
const maxRounds = 200

// Descend moves single nodes to their best community, and returns the total
// gain. As in Traag, Waltman and van Eck's fast local moving, it returns only to
// nodes whose neighbours have moved, and here only once those moves could have
// used up the lead of the node's own community. Nodes wait for their turn in the
// first order, which keeps memory access sequential.
func (w *Worker) Descend(g *Graph, p []int32) float64 {
	s, order := w.attach(g, p), w.Order(len(p))
	w.byNode = resized(w.byNode, len(p))
	lead, total := w.byNode, 0.0
	for round, moved := 0, true; moved && round < maxRounds; round++ {
		moved = false
		for _, i := range order {
			if round > 0 && lead[i] >= 0 {
				continue
			}
			if w.Stopped() {
				return total
			}
			target, gain := w.bestMove(s, i)
			if lead[i] = max(0, -gain); gain > g.Tolerance {
				s.move(i, target)
				total, moved = total+gain, true
				own := p[i]
				to, weight := g.Links(i)
				for k, j := range to {
					lead[j] -= 2 * math.Abs(weight[k]) * float64(oneIf((p[j] != own) == (weight[k] > 0)))
				}
			}
		}
		s.findMagnets()
	}
	return total
}

// Settle repeats Descend until no node at all can gain by a move, and returns
// the total gain.
func (w *Worker) Settle(g *Graph, p []int32) float64 {
	total := 0.0
	for range maxRounds {
		gain := w.Descend(g, p)
		if gain == 0 {
			break
		}
		total += gain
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
