package moves

import (
	"cmp"
	"slices"
)

// A state is a partition with the size and mass of each community.
type state struct {
	g          *Graph
	of         []int32
	size       []int32
	total      []float64
	free       []int32 // holds every empty community, and perhaps some others
	attractors []int32
}

// attach returns the worker's state for a partition, which moves then change
// in place.
func (w *Worker) attach(g *Graph, p []int32) *state {
	n, s := g.Nodes(), &w.state
	w.reserve(n)
	s.g, s.of = g, p
	s.size, s.total, s.free = zeroed(s.size, n), zeroed(s.total, n*g.rank), resized(s.free, n)[:0]
	for i, c := range p {
		s.size[c]++
		g.addMass(s.total, c, int32(i), 1)
	}
	for c, size := range s.size {
		if size == 0 {
			s.free = append(s.free, int32(c))
		}
	}
	s.findAttractors()
	return s
}

// findAttractors lists the communities that attract most strongly through the
// null model alone. Only an objective with negative charges has any.
func (s *state) findAttractors() {
	s.attractors = s.attractors[:0]
	if !s.g.attracts {
		return
	}
	attraction := make([]float64, len(s.size))
	for i, c := range s.of {
		for _, charge := range s.g.Charge(int32(i)) {
			attraction[c] -= min(charge, 0)
		}
	}
	for c := range attraction {
		if attraction[c] > 0 {
			s.attractors = append(s.attractors, int32(c))
		}
	}
	slices.SortStableFunc(s.attractors, func(a, b int32) int { return cmp.Compare(attraction[b], attraction[a]) })
	s.attractors = s.attractors[:min(len(s.attractors), maxAttractors)]
}

// alone stands for a new community, as the target of a move.
const alone = -1

// move puts node i in community c, which may be alone.
func (s *state) move(i, c int32) {
	for c == alone {
		last := len(s.free) - 1
		if s.size[s.free[last]] == 0 {
			c = s.free[last]
		}
		s.free = s.free[:last]
	}
	old := s.of[i]
	s.of[i] = c
	s.size[c]++
	s.g.addMass(s.total, c, i, 1)
	s.g.addMass(s.total, old, i, -1)
	if s.size[old]--; s.size[old] == 0 {
		clear(s.total[int(old)*s.g.rank:][:s.g.rank]) // no rounding error stays behind
		s.free = append(s.free, old)
	}
}

// stay returns what node i adds to its own community, given its links to that.
func (s *state) stay(i int32, within float64) float64 {
	own := s.of[i]
	if s.size[own] == 1 {
		return 0
	}
	return within - s.g.null(i, s.total, own) + s.g.Null(i, i)
}

// bestMove returns the best other place for node i, and the gain of going
// there. If there is no other place it returns the node's own community.
func (w *Worker) bestMove(s *state, i int32) (target int32, gain float64) {
	g, own := s.g, s.of[i]
	touched := append(w.gather(g, i, s.of), s.attractors...)
	target, best := int32(alone), 0.0
	if s.size[own] == 1 {
		target, best = own, -maxGain
	}
	stay := s.stay(i, w.link[own])
	for _, c := range touched {
		if w.link[c] <= best && !g.attracts { // spares a large graph the cache miss of the mass
			continue
		}
		if value := w.link[c] - g.null(i, s.total, c); value > best && c != own {
			target, best = c, value
		}
	}
	w.release(touched)
	return target, best - stay
}

// maxGain is beyond any real gain, but finite.
const maxGain = 1e308

// Value returns the value of a partition less that of leaving each node alone,
// or Infeasible.
func (w *Worker) Value(g *Graph, p []int32) float64 {
	if !g.Allows(p) {
		return Infeasible
	}
	w.masses = zeroed(w.masses, g.Nodes()*g.rank)
	sum := 0.0
	for i, c := range p {
		sum += w.linksWithin(g, int32(i), p)/2 - g.null(int32(i), w.masses, c)
		g.addMass(w.masses, c, int32(i), 1)
	}
	w.Work += g.Size() / 2
	return sum
}

// CommunityValues returns each community's share of [Worker.Value], for
// communities numbered below count.
func (w *Worker) CommunityValues(g *Graph, p []int32, count int) []float64 {
	values, masses := make([]float64, count), make([]float64, count*g.rank)
	for i, c := range p {
		values[c] += w.linksWithin(g, int32(i), p)/2 - g.null(int32(i), masses, c)
		g.addMass(masses, c, int32(i), 1)
	}
	return values
}

// linksWithin returns the weight of the links from node i to its own community.
func (w *Worker) linksWithin(g *Graph, i int32, p []int32) float64 {
	to, weight := w.links(g, i)
	sum, own := 0.0, p[i]
	for k, j := range to {
		sum += weight[k] * float64(oneIf(p[j] == own))
	}
	return sum
}
