package moves

// Leiden improves p in place by one iteration of the Leiden method, and returns
// the gain: nodes move, well-connected parts of the communities are contracted,
// and the same is done to the coarser graph.
func (w *Worker) Leiden(g *Graph, p []int32) (gain float64) {
	w.multilevel(g, p, func(g *Graph, p, label []int32, depth int) int {
		gain += w.Descend(g, p)
		cut := w.cuts()
		communities := w.Renumber(p)
		if communities == len(p) || w.Stopped() {
			return len(p)
		}
		if count := w.growParts(g, p, label, refineRandomness, cut); !stagnant(len(p), count, depth) {
			return count
		}
		copy(label, p)
		return communities
	})
	return gain
}

// Polish is a Leiden iteration followed by moves of single nodes.
func (w *Worker) Polish(g *Graph, p []int32) {
	if g.Limited() {
		w.polishLimited(g, p)
	} else if w.Leiden(g, p) > 0 {
		w.Descend(g, p)
	}
}

// cuts returns the standings that the last Descend left, each with the weight between the
// node and the rest of its community in place of its links there.
func (w *Worker) cuts() []standing {
	for i := range w.standings {
		w.standings[i].within = w.state.stay(int32(i), w.standings[i].within)
	}
	return w.standings
}

// growParts splits the communities of p into parts, which it writes to part and
// counts. Each node that is still alone joins a part of its community with a
// probability in proportion to exp(gain/θ), if it loses nothing by that.
//
// cut is nil, or from [Worker.cuts]. Then only well-connected parts take part: those that
// would not gain by leaving the community.
func (w *Worker) growParts(g *Graph, p, part []int32, randomness float64, cut []standing) int {
	// The moves before it are over, so it takes the memory of their state.
	w.state.total, w.marked = append(resized(w.state.total, len(g.mass))[:0], g.mass...), zeroed(w.marked, len(p))
	masses, joined := w.state.total, w.marked
	Identity(part)
	theta := randomness * g.Unit
	grow := func(w *Worker, order []int32, random noise) {
		for at, i := range order {
			w.fetchAhead(g, order, at)
			if joined[i] || cut != nil && cut[i].within < -g.Tolerance || w.Stopped() {
				continue
			}
			touched := w.gatherWithin(g, i, p, part)
			target, best, gain := i, theta*random.next(), 0.0
			for _, c := range touched {
				jitter := theta * random.next()
				if w.link[c]+jitter <= best && !g.attracts { // as in bestMove
					continue
				}
				value := w.link[c] - g.null(i, masses, c)
				if noisy := value + jitter; noisy > best && value >= 0 && (cut == nil || cut[c].within >= -g.Tolerance) {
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
				cut[target].within += cut[i].within - 2*gain
			}
		}
	}
	if w.shares(g) {
		w.eachCommunity(g, p, grow)
	} else {
		random := noise(w.source.Uint64())
		grow(w, w.Order(len(p)), random)
	}
	return w.Renumber(part)
}

// gatherWithin is gather by part, for the links that stay in node i's community.
func (w *Worker) gatherWithin(g *Graph, i int32, p, part []int32) []int32 {
	to, weight := w.links(g, i)
	touched, inside, own := w.labels(len(to)), 0, p[i]
	for k, j := range to {
		touched[inside] = int32(k)
		inside += oneIf(p[j] == own)
	}
	w.weights = resized(w.weights, inside)
	for a, k := range touched[:inside] {
		touched[a], w.weights[a] = part[to[k]], weight[k]
	}
	w.Work += int64(len(to) + nodeCost)
	return w.accumulate(touched[:inside], w.weights)
}
