package columns

import (
	"context"
	"math/rand/v2"

	"github.com/qmax-solver/qmax/internal/rowmath"
)

// A walk lists the columns of a sphere whose profit is above −margin.
type walk struct {
	*sphere
	market *market
	tariff tariff
	margin int64

	sides   []float64     // by level: +1 for the inside
	values  [2048]float32 // of the literals
	steps   int64
	columns []column
}

// A trace is how far a walk has come.
type trace struct {
	left  float64 // what is still there to lose
	sizes [2]int  // inside and outside
}

func (s *sphere) walk(m *market, t tariff, margin int64) *walk {
	return &walk{sphere: s, market: m, tariff: t, margin: margin, sides: make([]float64, len(s.levels))}
}

func (w *walk) origin() trace { return trace{left: w.radius + 8*float64(w.margin)*(1+1e-9)} }

// choose puts the node of a level inside for 0, and outside for 1.
func (w *walk) choose(depth, outside int) {
	side := float32(1 - 2*outside)
	w.sides[depth], w.values[2*depth], w.values[2*depth+1] = float64(side), side, -side
}

// next returns the traces after a level's two choices, with a negative left for one
// that leads nowhere.
func (w *walk) next(depth int, t trace) (after [2]trace) {
	const mask = 2047 // which spares the checks of the indices
	l := &w.levels[depth]
	var even, odd float64
	for _, c := range l.triangles {
		sum := w.values[c.others[0]&mask] + w.values[c.others[1]&mask]
		pull := float64(c.multiplier * sum)
		even, odd = even+pull*float64(sum), odd+pull
	}
	for k := range l.cliques {
		c := &l.cliques[k]
		sum := w.values[c.others[0]&mask] + w.values[c.others[1]&mask] + w.values[c.others[2]&mask] +
			(w.values[c.others[3]&mask] + w.values[c.others[4]&mask] + w.values[c.others[5]&mask])
		pull := float64(c.multiplier) * float64(sum)
		even, odd = even+pull*float64(sum), odd+pull
	}
	centre := rowmath.Dot(l.factor, w.sides)
	after[0] = trace{t.left - (centre+l.pivot)*(centre+l.pivot) - even - 2*odd, [2]int{t.sizes[0] + l.sizes[0], t.sizes[1] + l.sizes[1]}}
	after[1] = trace{t.left - (centre-l.pivot)*(centre-l.pivot) - even + 2*odd, [2]int{t.sizes[0] + l.sizes[1], t.sizes[1] + l.sizes[0]}}
	for k := range after {
		if m := w.market; after[k].sizes[0] > m.MaxSize || m.total-after[k].sizes[1] < m.MinSize || depth == 0 && k == 1 {
			after[k].left = -1
		}
	}
	return after
}

// run reports whether it has listed all columns within some steps.
func (w *walk) run(ctx context.Context, steps int64) bool {
	var descend func(depth int, t trace) bool
	descend = func(depth int, t trace) bool {
		if w.steps++; w.steps > steps || w.steps&0xfff == 0 && ctx.Err() != nil {
			return false
		}
		if depth == len(w.levels) {
			w.collect()
			return true
		}
		for outside, after := range w.next(depth, t) {
			if after.left >= 0 {
				if w.choose(depth, outside); !descend(depth+1, after) {
					return false
				}
			}
		}
		return true
	}
	return descend(0, w.origin())
}

func (w *walk) collect() {
	var s set
	for i, image := range w.images {
		if w.values[image] > 0 {
			s.flip(i)
		}
	}
	if c, allowed := w.market.column(s); allowed && w.tariff.profit(&c) > -w.margin {
		w.columns = append(w.columns, c)
	}
}

// stepWork returns about the work of a step.
func (s *sphere) stepWork() int64 {
	return 20 + int64(len(s.levels)/8+2*len(s.proof.Cuts)/len(s.levels))
}

// estimate returns about how many steps a run would take. It follows a random sample
// of the paths at each level, as in Rubinstein's stochastic enumeration.
func (w *walk) estimate(rng *rand.Rand) float64 {
	const sample = 24
	type path struct {
		trace
		outside [len(set{}) + 1]uint64
	}
	paths, weight, total := []path{{trace: w.origin()}}, 1.0, 0.0
	var longer []path
	for depth := range w.levels {
		for _, p := range paths {
			for d := range depth {
				w.choose(d, int(p.outside[d>>6]>>(d&63)&1))
			}
			for outside, after := range w.next(depth, p.trace) {
				if after.left >= 0 {
					longer = append(longer, path{after, p.outside})
					longer[len(longer)-1].outside[depth>>6] |= uint64(outside) << (depth & 63)
				}
			}
			w.work += w.stepWork() + int64(depth)
		}
		total += weight * float64(len(longer))
		if len(longer) > sample {
			rng.Shuffle(len(longer), func(a, b int) { longer[a], longer[b] = longer[b], longer[a] })
			weight, longer = weight*float64(len(longer))/sample, longer[:sample]
		}
		paths, longer = longer, paths[:0]
	}
	return total
}
