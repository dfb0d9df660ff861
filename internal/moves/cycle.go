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

// contract makes the level's graph and partition from the finer ones, given the
// labels. The communities of p must be numbered below count.
func (l *level) contract(w *Worker, g *Graph, p []int32, count int) {
	w.Contract(&l.graph, g, l.label, count)
	l.p = resized(l.p, count)
	for i, part := range l.label {
		l.p[part] = p[i]
	}
}

// project gives the nodes of the finer graph the communities of this level.
func (l *level) project(p []int32) {
	for i, part := range l.label {
		p[i] = l.p[part]
	}
}

// stagnant reports whether a contraction from n to count nodes is not worth a
// level. Without the limit on depth, some graphs would take a level for each node.
func stagnant(n, count, depth int) bool { return count == n || depth > 12 && count > n-n/16 }

// Leiden improves p in place by one iteration of the Leiden method, and returns
// the gain: nodes move, well-connected parts of the communities are contracted,
// and the same is done to the coarser graph. With polish, nodes move again at
// each level on the way back.
func (w *Worker) Leiden(g *Graph, p []int32, polish bool) float64 { return w.leiden(g, p, polish, 0) }

func (w *Worker) leiden(g *Graph, p []int32, polish bool, depth int) float64 {
	gain := w.Descend(g, p)
	n, communities := g.Nodes(), w.Renumber(p)
	if communities == n || w.Stopped() {
		return gain
	}
	l := w.level(depth)
	l.label = resized(l.label, n)
	count := w.refine(g, p, l.label)
	if w.Stopped() {
		return gain
	}
	if stagnant(n, count, depth) {
		count = communities
		copy(l.label, p)
	}
	l.contract(w, g, p, count)
	coarseGain := w.leiden(&l.graph, l.p, polish, depth+1)
	l.project(p)
	if polish && coarseGain != 0 {
		gain += w.Descend(g, p)
	}
	return gain + coarseGain
}

// refineRandomness is the Leiden paper's θ, in units of a mean link.
const refineRandomness = 0.01

// refine splits the communities of p into well-connected parts, which it writes
// to part and counts.
func (w *Worker) refine(g *Graph, p, part []int32) int {
	s := w.attach(g, p)
	w.cut = resized(w.cut, len(p))
	for i := range int32(len(p)) {
		w.cut[i] = g.linksWithin(i, p) - g.null(i, s.total, p[i]) + g.Null(i, i)
	}
	w.Work += g.Size() / 2
	return w.growParts(g, p, part, refineRandomness, w.cut)
}

// growParts splits the communities of p into parts, which it writes to part and
// counts. Each node that is still alone joins a part of its community with a
// probability in proportion to exp(gain/θ), if it loses nothing by that.
//
// cut, if not nil, has the weight between each node and the rest of its
// community. Then only well-connected parts take part: those that would not
// gain by leaving the community.
func (w *Worker) growParts(g *Graph, p, part []int32, randomness float64, cut []float64) int {
	w.masses, w.queued = append(w.masses[:0], g.mass...), zeroed(w.queued, len(p))
	masses, joined := w.masses, w.queued
	Identity(part)
	random, theta := noise(w.source.Uint64()), randomness*g.Unit
	for _, i := range w.Order(len(p)) {
		if joined[i] || cut != nil && cut[i] < -g.Tolerance || w.Stopped() {
			continue
		}
		touched := w.gatherWithin(g, i, p, part)
		target, best, gain := i, theta*random.next(), 0.0
		for _, c := range touched {
			value := w.link[c] - g.null(i, masses, c)
			if noisy := value + theta*random.next(); noisy > best && value >= 0 && (cut == nil || cut[c] >= -g.Tolerance) {
				target, best, gain = c, noisy, value
			}
		}
		w.release(touched)
		if target == i {
			continue
		}
		part[i], joined[target] = target, true
		g.addMass(masses, target, i, 1)
		if cut != nil {
			cut[target] += cut[i] - 2*gain
		}
	}
	return w.Renumber(part)
}

// gatherWithin is gather by part, for the links that stay in node i's community.
func (w *Worker) gatherWithin(g *Graph, i int32, p, part []int32) []int32 {
	to, weight := g.Links(i)
	weight = weight[:len(to)]
	link, touched, count, own := w.link, w.touched, 0, p[i]
	for k, j := range to {
		if p[j] == own {
			c := part[j]
			sum := link[c]
			touched[count] = c
			count += isZero(sum)
			link[c] = sum + weight[k]
		}
	}
	w.Work += int64(len(to) + nodeCost)
	return touched[:count]
}

// Converge repeats Leiden iterations until one gains nothing, and returns the total gain.
func (w *Worker) Converge(g *Graph, p []int32, polish bool) float64 {
	total := 0.0
	for range maxVisits {
		gain := w.Leiden(g, p, polish)
		if total += gain; gain == 0 || w.Stopped() {
			break
		}
	}
	return total
}
