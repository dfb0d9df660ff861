package moves

import (
	"cmp"
	"slices"
)

// seedCommunities finds communities, with no regard to the limits, if p is
// still little more than single nodes.
func (w *Worker) seedCommunities(g *Graph, p []int32) {
	if _, count := g.loads(p); count > len(p)/2 {
		w.Leiden(g, p)
	}
}

// rankBySize renumbers the communities of p from the largest to the smallest,
// and returns their sizes, followed by zeros.
func rankBySize(g *Graph, p []int32) []int64 {
	load, _ := g.loads(p)
	order, rank := Identity(make([]int32, len(p))), make([]int32, len(p))
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(load[b], load[a]), int(a-b)) })
	for r, c := range order {
		rank[c] = int32(r)
	}
	for i, c := range p {
		p[i] = rank[c]
	}
	load, _ = g.loads(p)
	return load
}

// reduceCount deals the smallest communities out to the others, if there are too many.
func (w *Worker) reduceCount(g *Graph, p []int32) {
	if _, count := g.loads(p); count <= g.limits.communities {
		return
	}
	w.seedCommunities(g, p)
	rankBySize(g, p)
	for i := range p {
		p[i] %= int32(g.limits.communities)
	}
}

// A repair forces a partition within the limits. It always succeeds if every
// node counts 1 and the limits can be met at all.
type repair struct {
	limits
	g    *Graph
	p    []int32
	load []int64 // of the communities that are to remain

	unplaced      []int32 // nodes without a place
	waiting, lack int64   // their total size, and what the communities lack of the least size
}

func (w *Worker) repair(g *Graph, p []int32) {
	r := repair{limits: g.limits, g: g, p: p}
	load := rankBySize(g, p)
	var total, viable int64
	for _, size := range load {
		total, viable = total+size, viable+int64(oneIf(2*size >= r.minSize))
	}
	fewest, most := (total+r.maxSize-1)/r.maxSize, min(total/r.minSize, int64(r.communities), int64(len(p)))
	r.load = load[:max(1, min(max(viable, fewest, int64(r.fewest)), most))]
	r.evict(w)
	// A community that is full, or large enough, stays so.
	for lacking, roomy := 0, 0; len(r.unplaced) > 0; r.unplaced = r.unplaced[1:] {
		i := r.unplaced[0]
		for lacking < len(r.load) && r.load[lacking] >= r.minSize {
			lacking++
		}
		for roomy < len(r.load)-1 && r.load[roomy] >= r.maxSize {
			roomy++
		}
		fallback := lacking
		if lacking == len(r.load) {
			fallback = roomy
			for fallback < len(r.load)-1 && !r.fits(i, int32(fallback)) {
				fallback++
			}
		}
		r.place(i, w.mostLinked(&r, i, int32(fallback)))
	}
}

// evict takes the nodes out of the communities that are to go, and the most
// weakly tied ones out of those that are too large or can spare what others lack.
func (r *repair) evict(w *Worker) {
	within, order := make([]float64, len(r.p)), Identity(make([]int32, len(r.p)))
	for i := range within {
		within[i] = w.linksWithin(r.g, int32(i), r.p)
	}
	slices.SortFunc(order, func(i, j int32) int { return cmp.Or(cmp.Compare(within[i], within[j]), int(i-j)) })
	out := make([]bool, len(r.p))
	takeIf := func(should func(c int, size int64) bool) {
		for _, i := range order {
			if c, size := int(r.p[i]), int64(r.g.sizes[i]); !out[i] && should(c, size) {
				out[i], r.unplaced, r.waiting = true, append(r.unplaced, i), r.waiting+size
				if c < len(r.load) {
					r.load[c] -= size
				}
			}
		}
	}
	takeIf(func(c int, _ int64) bool { return c >= len(r.load) || r.load[c] > r.maxSize })
	for _, size := range r.load {
		r.lack += max(0, r.minSize-size)
	}
	takeIf(func(c int, size int64) bool { return r.waiting < r.lack && r.load[c]-size >= r.minSize })
	slices.SortStableFunc(r.unplaced, func(i, j int32) int { return cmp.Compare(r.g.sizes[j], r.g.sizes[i]) })
}

// supplies returns how much of what a community lacks a node would bring.
func (r *repair) supplies(i, c int32) int64 {
	return min(int64(r.g.sizes[i]), max(0, r.minSize-r.load[c]))
}

// fits reports whether a node can join a community and leave enough for the others.
func (r *repair) fits(i, c int32) bool {
	size := int64(r.g.sizes[i])
	return int(c) < len(r.load) && r.load[c]+size <= r.maxSize && r.waiting-size >= r.lack-r.supplies(i, c)
}

func (r *repair) place(i, c int32) {
	size := int64(r.g.sizes[i])
	r.waiting, r.lack = r.waiting-size, r.lack-r.supplies(i, c)
	r.p[i] = c
	r.load[c] += size
}

// mostLinked returns the neighbouring community that fits a node and is most
// linked to it, or else the fallback.
func (w *Worker) mostLinked(r *repair, i, fallback int32) int32 {
	w.reserve(len(r.p))
	best, touched := fallback, w.gather(r.g, i, r.p)
	for _, c := range touched {
		if w.link[c] > w.link[best] && r.fits(i, c) {
			best = c
		}
	}
	w.release(touched)
	return best
}
