package moves

// A level records one contraction in a multilevel cycle.
type level struct {
	label []int32 // for each node of the finer graph, its node here
	p     []int32
}

// multilevel goes down through ever coarser graphs. At each, visit changes the
// partition, numbers its communities from 0, and labels the groups within them
// that are to be contracted. It returns the number of groups; as many as there
// are nodes ends the descent. The last partition is then projected back onto p.
//
// Only the current graph and the next are needed, so two buffers take turns.
func (w *Worker) multilevel(g *Graph, p []int32, visit func(g *Graph, p, label []int32, depth int) int) {
	w.depth = 0
	for current := p; ; w.depth++ {
		if w.depth == len(w.levels) {
			w.levels = append(w.levels, level{})
		}
		l := &w.levels[w.depth]
		l.label = resized(l.label, len(current))
		count := visit(g, current, l.label, w.depth)
		if count == len(current) || w.Stopped() {
			break
		}
		l.p = resized(l.p, count)
		for i, group := range l.label {
			l.p[group] = current[i]
		}
		coarse := &w.coarse[w.depth%2]
		if w.contract(coarse, g, l.label, count, true); w.Stopped() {
			break
		}
		g, current = coarse, l.p
	}
	for depth := w.depth - 1; depth >= 0; depth-- {
		l, finer := w.levels[depth], p
		if depth > 0 {
			finer = w.levels[depth-1].p
		}
		for i, group := range l.label {
			finer[i] = l.p[group]
		}
	}
}

// stagnant reports whether a contraction from n to count nodes is not worth a
// level. Without the limit on depth, some graphs would take a level for each node.
func stagnant(n, count, depth int) bool { return count == n || depth > 12 && count > n-n/16 }

// cachedNodes is about the most nodes whose tables fit in a core's own cache.
const cachedNodes = 1 << 15

// A Layout is a graph whose nodes may be in another order than the caller's.
type Layout struct {
	*Graph
	order []int32 // the caller's number of each node, or nil if they are the same
}

// Arrange returns g with its nodes in the order of the groups that the worker's
// last cycle, which must have been on g, contracted. Most neighbours then lie
// close in memory. A small graph is returned as it is.
func (w *Worker) Arrange(g *Graph) Layout {
	if g.Nodes() <= cachedNodes || w.depth == 0 || w.Stopped() {
		return Layout{Graph: g}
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
	arranged := Layout{&Graph{}, order}
	if w.restrict(arranged.Graph, g, order, true); w.Stopped() {
		return Layout{Graph: g}
	}
	return arranged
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
