package moves

import "slices"

// Contract overwrites coarse with the graph whose node c stands for the nodes
// of g with label c. The labels are those below count.
func (w *Worker) Contract(coarse, g *Graph, label []int32, count int) {
	w.contract(coarse, g, label, count, false)
}

// TryContract is Contract, but gives up when the worker is stopped, and reports whether it finished.
// A large graph's links are counted where they can be, so the result is only for the worker's methods.
func (w *Worker) TryContract(coarse, g *Graph, label []int32, count int) bool {
	w.contract(coarse, g, label, count, true)
	return !w.Stopped()
}

func (w *Worker) contract(coarse, g *Graph, label []int32, count int, abortable bool) {
	w.reserve(g.Nodes())
	first, members := w.group(label, count)
	single := 0.0
	if abortable && (g.counted() || w.shares(g)) {
		single = g.singleWeight()
	}
	coarse.reshape(g, count)
	coarse.reset(w.coarseLinks(g, label, first, members, single), single)
	coarse.absorb(g, label)
	if abortable && w.shares(g) {
		w.sharedContract(coarse, g, label, first, members)
		return
	}
	for c := int32(0); int(c) < count && (!abortable || !w.Stopped()); c++ {
		w.appendRow(&coarse.rows, g, label, c, first, members)
		coarse.start[c+1] = int32(len(coarse.to))
	}
}

// coarseLinks returns how many links to make room for in a contraction. For a large graph that
// is an estimate, from the share of their links that a sample of the coarse nodes keep.
func (w *Worker) coarseLinks(g *Graph, label, first, members []int32, single float64) int {
	count := len(first) - 1
	most := min(len(g.to), count*count)
	if !g.Large() || count < sampleStride*leastSample {
		return most
	}
	var r rows
	fine, coarse := int64(1), int64(0)
	for c := int32(sampleStride / 2); int(c) < count; c += sampleStride {
		r.reset(0, single)
		w.appendRow(&r, g, label, c, first, members[:first[c+1]])
		coarse += int64(len(r.to))
		for _, i := range members[first[c]:first[c+1]] {
			fine += int64(g.start[i+1] - g.start[i])
		}
	}
	return min(int(coarse*int64(len(g.to))/fine), most)
}

// appendRow appends the links of coarse node c, whose members are as [Worker.group] gives them.
func (w *Worker) appendRow(r *rows, g *Graph, label []int32, c int32, first, members []int32) {
	link, touched := w.link, w.touched[:0]
	for at := int(first[c]); at < int(first[c+1]); at++ {
		w.fetchAhead(g, members, at)
		to, weight := w.links(g, members[at])
		w.Work += int64(len(to) + nodeCost)
		touched = slices.Grow(touched, len(to))
		labels := touched[len(touched):][:len(to)]
		for k, j := range to {
			labels[k] = label[j]
		}
		touched = touched[:len(touched)+len(w.accumulate(labels, weight))]
	}
	link[c] = 0
	r.take(touched, link)
	w.touched = touched
}

// Components splits each community of p into its connected parts, in place, and
// returns how many there are. Only positive links connect.
func (w *Worker) Components(g *Graph, p []int32) int {
	w.number = zeroed(w.number, len(p))
	partPlusOne, count, stack := w.number, int32(0), w.members[:0]
	for root := range int32(len(p)) {
		if partPlusOne[root] == 0 {
			count++
			partPlusOne[root], stack = count, append(stack, root)
		}
		for len(stack) > 0 {
			i := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			to, weight := g.Links(i)
			for k, j := range to {
				if partPlusOne[j] == 0 && p[j] == p[i] && weight[k] > 0 {
					partPlusOne[j], stack = count, append(stack, j)
				}
			}
		}
	}
	for i := range p {
		p[i] = partPlusOne[i] - 1
	}
	w.members = stack
	w.Work += g.Size()
	return int(count)
}

// Restrict overwrites part with the graph on some nodes of g, where nodes[k]
// becomes node k. It costs only the links of those nodes.
func (w *Worker) Restrict(part, g *Graph, nodes []int32) {
	if len(w.position) < g.Nodes() {
		w.position = zeroed(w.position, g.Nodes())
	}
	positionPlusOne, links := w.position, int32(0)
	for k, i := range nodes {
		positionPlusOne[i] = int32(k + 1)
		links += g.start[i+1] - g.start[i]
	}
	part.reshape(g, len(nodes))
	part.resetLike(&g.rows, int(links))
	for k, i := range nodes {
		w.fetchAhead(g, nodes, k)
		part.adopt(int32(k), g, i)
		to, weight := g.Links(i)
		w.Work += int64(len(to) + nodeCost)
		for a, j := range to {
			if at := positionPlusOne[j]; at > 0 {
				if part.to = append(part.to, at-1); part.weightMask == varied {
					part.weight = append(part.weight, weight[a])
				}
			}
		}
		part.start[k+1] = int32(len(part.to))
	}
	for _, i := range nodes {
		positionPlusOne[i] = 0
	}
}

// Intersect splits the communities of p, in place, so that only nodes that are
// also together in q stay together. It returns the number of communities.
func (w *Worker) Intersect(p, q []int32) int {
	first, members := w.group(p, len(p))
	w.number = zeroed(w.number, len(p))
	numberPlusOne, count := w.number, int32(0)
	for c := range p {
		earlier := count
		for _, i := range members[first[c]:first[c+1]] {
			if numberPlusOne[q[i]] <= earlier {
				count++
				numberPlusOne[q[i]] = count
			}
			p[i] = numberPlusOne[q[i]] - 1
		}
	}
	w.Work += int64(2 * len(p))
	return int(count)
}
