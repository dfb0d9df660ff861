package moves

import "math"

// fetchAhead is called before each visit to nodes[at]. In a large graph it reads a
// little of the next few nodes' links now and then. Those loads do not wait for each
// other, whereas each visit would otherwise begin by waiting for main memory.
func (w *Worker) fetchAhead(g *Graph, nodes []int32, at int) {
	if at%fetchBatch == 0 && g.Large() {
		w.fetch(g, nodes[at:min(at+fetchBatch, len(nodes))])
	}
}

func (w *Worker) fetch(g *Graph, nodes []int32) {
	sum, last := uint64(0), int32(len(g.to)-1)
	for _, i := range nodes {
		sum += uint64(g.start[i+1]) + math.Float64bits(g.mass[int(i)*g.rank]) + math.Float64bits(g.charge[int(i)*g.rank])
	}
	for _, i := range nodes {
		first, end := min(g.start[i], last), min(g.start[i+1], last)
		sum += uint64(g.to[first] + g.to[end])
		if g.counted() {
			sum += uint64(g.count[first])
			continue
		}
		first, end = first&g.weightMask, end&g.weightMask
		third := (end - first) / 3
		sum += math.Float64bits(g.weight[first] + g.weight[first+third] + g.weight[end-third] + g.weight[end])
	}
	w.fetched = sum
}
