package moves

import "slices"

// A Layout is a graph whose nodes may be in another order than the caller's.
type Layout struct {
	*Graph
	order  []int32 // the caller's number of each node, or nil if they are the same
	source *Graph  // the caller's graph, if they are not
}

// Scattered reports whether the graph is so large that the order of its nodes matters.
func (g *Graph) Scattered() bool { return g.Nodes() > cachedNodes }

// Arrange returns l with its nodes in the order of the groups that the worker's
// last cycle, which must have been on l, contracted. Most neighbours then lie
// close in memory. A small graph is returned as it is. l must not be used afterwards.
func (w *Worker) Arrange(l Layout) Layout {
	if !l.Scattered() || w.depth == 0 || w.Stopped() {
		return l
	}
	order := Identity(make([]int32, len(w.levels[w.depth-1].p)))
	for depth := w.depth - 1; depth >= 0; depth-- {
		first, members := w.group(w.levels[depth].label, len(order))
		finer := make([]int32, 0, len(members))
		for _, c := range order {
			finer = append(finer, members[first[c]:first[c+1]]...)
		}
		order = finer
	}
	return w.reorder(l, order)
}

// ArrangeBy returns l with its nodes in the order of their communities. l must not be used afterwards.
func (w *Worker) ArrangeBy(l Layout, p []int32) Layout {
	_, members := w.group(p, len(p))
	return w.reorder(l, slices.Clone(members))
}

// reorder returns the layout whose node k is node order[k] of l, in l's memory if it has any
// of its own. If the worker is stopped it returns the caller's order. It takes over order.
func (w *Worker) reorder(l Layout, order []int32) Layout {
	arranged := Layout{l.Graph, order, l.source}
	if l.order == nil {
		arranged.Graph, arranged.source = &Graph{}, l.Graph
	}
	for k, i := range order {
		order[k] = l.original(i)
	}
	if w.permute(arranged.Graph, arranged.source, order); w.Stopped() {
		return Layout{Graph: arranged.source}
	}
	return arranged
}

// permute is Restrict to all nodes, where the place of every link is known beforehand.
func (w *Worker) permute(permuted, g *Graph, order []int32) {
	permuted.reshape(g, len(order))
	permuted.resetLike(&g.rows, len(g.to))
	if permuted.to = permuted.to[:len(g.to)]; g.weightMask == varied {
		permuted.weight = permuted.weight[:len(g.to)]
	}
	w.number = resized(w.number, len(order))
	position := w.number
	for k, i := range order {
		position[i], permuted.start[k+1] = int32(k), permuted.start[k]+g.start[i+1]-g.start[i]
	}
	w.eachRange(g, func(h *Worker, from, end int) {
		for k := from; k < end && !h.Stopped(); k++ {
			h.fetchAhead(g, order[from:end], k-from)
			permuted.adopt(int32(k), g, order[k])
			to, weight := g.Links(order[k])
			newTo, newWeight := permuted.Links(int32(k))
			for a, j := range to {
				newTo[a] = position[j]
			}
			if h.Work += int64(len(to) + nodeCost); g.weightMask == varied {
				copy(newWeight, weight)
			}
		}
	})
}

// original returns the caller's number of a node.
func (l Layout) original(i int32) int32 {
	if l.order == nil {
		return i
	}
	return l.order[i]
}

// In returns a copy of the caller's partition, in the order of the layout.
func (l Layout) In(p []int32) []int32 {
	inside := make([]int32, len(p))
	for i := range inside {
		inside[i] = p[l.original(int32(i))]
	}
	return inside
}

// Out returns a copy of a partition of the layout, in the caller's order.
func (l Layout) Out(p []int32) []int32 {
	outside := make([]int32, len(p))
	for i, c := range p {
		outside[l.original(int32(i))] = c
	}
	return outside
}
