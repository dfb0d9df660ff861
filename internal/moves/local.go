package moves

// maxVisits bounds the mean number of visits to a node in one descent. Gains
// above the tolerance end it far sooner; this is for weights so uneven that
// rounding error exceeds the tolerance.
const maxVisits = 200

// Descend moves single nodes to their best community until none gains, and
// returns the total gain. After the first visit to each node, it returns only
// to those whose neighbour has moved (Traag, Waltman and van Eck's fast local
// moving).
func (w *Worker) Descend(g *Graph, p []int32) float64 {
	s, n := w.attach(g, p), g.Nodes()
	queue := w.Order(n)
	w.queued = resized(w.queued, n)
	queued := w.queued
	for i := range queued {
		queued[i] = true
	}
	total, head, tail := 0.0, 0, 0
	for waiting, visits := n, 0; waiting > 0 && visits < maxVisits*n && !w.Stopped(); visits++ {
		i := queue[head]
		if head++; head == n {
			head = 0
			s.findMagnets()
		}
		queued[i] = false
		waiting--
		target, gain := w.bestMove(s, i)
		if !(gain > g.Tolerance) {
			continue
		}
		s.move(i, target)
		total += gain
		to, weight := g.Links(i)
		for k, j := range to {
			if !queued[j] && (p[j] != p[i]) == (weight[k] > 0) {
				queued[j], queue[tail] = true, j
				waiting++
				if tail++; tail == n {
					tail = 0
				}
			}
		}
	}
	return total
}

// Settle repeats Descend until no node at all can gain by a move, and returns
// the total gain.
func (w *Worker) Settle(g *Graph, p []int32) float64 {
	total := 0.0
	for range maxVisits {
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
	for moved, round := true, 0; moved && round < maxVisits; round++ {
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
