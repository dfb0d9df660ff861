package moves

// A level is one contraction in a cycle.
type level struct {
	label []int32 // for each node of the finer graph, its node here
	graph Graph
	p     []int32
}

func (w *Worker) level(depth int) *level {
	for len(w.levels) <= depth {
		w.levels = append(w.levels, &level{})
	}
	return w.levels[depth]
}

// A Cycle says how to go down through ever coarser graphs and back up, moving
// nodes at each level. The zero value is the Louvain method.
type Cycle struct {
	// Refine contracts well-connected parts of the communities, as the Leiden
	// method does, and not the communities themselves.
	Refine bool
	// Polish moves nodes again at each level on the way back.
	Polish bool
}

// Run improves p in place by one cycle, and returns the gain.
func (w *Worker) Run(c Cycle, g *Graph, p []int32) float64 { return w.cycle(c, g, p, 0) }

func (w *Worker) cycle(c Cycle, g *Graph, p []int32, depth int) float64 {
	gain := w.Descend(g, p)
	n, communities := g.Nodes(), w.Renumber(p)
	if communities == n || w.Stopped() {
		return gain
	}
	l, count := w.level(depth), n
	l.label = resized(l.label, n)
	if c.Refine {
		count = w.refine(g, p, l.label)
	}
	if count == n || count > n-n/64 && depth > 8 { // refinement has ceased to shrink the graph
		count = communities
		copy(l.label, p)
	}
	if w.Stopped() {
		return gain
	}
	w.Contract(&l.graph, g, l.label, count)
	l.p = resized(l.p, count)
	for i, part := range l.label {
		l.p[part] = p[i]
	}
	coarseGain := w.cycle(c, &l.graph, l.p, depth+1)
	for i, part := range l.label {
		p[i] = l.p[part]
	}
	if c.Polish && coarseGain != 0 {
		gain += w.Descend(g, p)
	}
	return gain + coarseGain
}

// refineRandomness is the Leiden paper's θ, in units of a mean link.
const refineRandomness = 0.01

// refine splits the communities of p into parts, which it writes to part and
// counts. Each node that is still alone joins a part of its community with a
// probability in proportion to exp(gain/θ), if it loses nothing by that and
// both are well connected: that is, neither would gain by leaving the community.
func (w *Worker) refine(g *Graph, p, part []int32) int {
	n, s := g.Nodes(), w.attach(g, p)
	w.cut = resized(w.cut, n) // the weight between a part and the rest of its community
	w.masses = append(w.masses[:0], g.mass...)
	w.queued = zeroed(w.queued, n)
	cut, masses, joined := w.cut, w.masses, w.queued
	for i := range int32(n) {
		cut[i] = g.linksWithin(i, p) - g.null(i, s.total, p[i]) + g.Null(i, i)
	}
	w.Work += g.Size() / 2
	Identity(part)
	random, theta := noise(w.source.Uint64()), refineRandomness*g.Unit
	for _, i := range w.Order(n) {
		if joined[i] || cut[i] < -g.Tolerance || w.Stopped() {
			continue
		}
		touched := w.gather(g, i, part)
		target, best, gain := i, theta*random.next(), 0.0
		for _, c := range touched {
			if p[c] != p[i] || cut[c] < -g.Tolerance {
				continue
			}
			value := w.link[c] - g.null(i, masses, c)
			if noisy := value + theta*random.next(); noisy > best && value >= 0 {
				target, best, gain = c, noisy, value
			}
		}
		w.release(touched)
		if target != i {
			part[i], joined[target] = target, true
			cut[target] += cut[i] - 2*gain
			g.addMass(masses, target, i, 1)
		}
	}
	return w.Renumber(part)
}

// Converge repeats a cycle until it gains nothing, and returns the total gain.
func (w *Worker) Converge(c Cycle, g *Graph, p []int32) float64 {
	total := 0.0
	for range maxVisits {
		gain := w.Run(c, g, p)
		if total += gain; gain == 0 || w.Stopped() {
			break
		}
	}
	return total
}
