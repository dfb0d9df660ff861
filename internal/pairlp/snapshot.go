package pairlp

import (
	"slices"

	"github.com/qmax-solver/qmax/internal/checker"
	"github.com/qmax-solver/qmax/internal/problem"
)

// A Snapshot is what a relaxation passes on to those of its subproblems.
type Snapshot struct {
	Stars []checker.Star
	point *Point // may be nil
	seed  uint64
	pace  pace
}

// Snapshot returns the state after the last round, which no other may follow.
func (r *Relaxation) Snapshot() *Snapshot {
	return &Snapshot{Stars: r.lastStars(), point: r.point, seed: mix(r.seed + uint64(r.round)), pace: r.pace}
}

// SnapshotOf returns a snapshot that has only the stars of an earlier one.
func SnapshotOf(stars []checker.Star, seed uint64) *Snapshot {
	s := &Snapshot{Stars: stars, seed: seed, pace: newPace()}
	s.pace.steps, s.pace.stars = 2*usualSteps, true
	return s
}

// Resume returns the relaxation of a subproblem, in which node i of the snapshot
// has become node to[i], or is absent where that is negative.
func (s *Snapshot) Resume(space *Workspace, p *problem.Problem, to []int32) *Relaxation {
	r := New(space, p, s.seed)
	r.pace = s.pace.resumed()
	r.reserve(len(s.Stars))
	r.catalogue.reserve(len(s.Stars))
	r.catalogue.reindex(len(s.Stars))
	var star []int32
	for _, old := range s.Stars {
		star = star[:0]
		for _, i := range old.Nodes {
			star = append(star, to[i])
		}
		// A star says nothing once its centre is a tip, or all its tips are one.
		tips := star[1:]
		slices.Sort(tips)
		if old.Centres == 1 && star[0] >= 0 && tips[0] >= 0 && tips[0] != tips[len(tips)-1] && !slices.Contains(tips, star[0]) {
			r.addRow(star, float64(old.Multiplier))
		}
	}

	r.price()
	if clear(r.program.X); s.point != nil {
		r.adopt(s.point, to)
	} else {
		for c, reduced := range r.columns.reduced {
			if reduced > 0 {
				r.program.X[c] = 1
			}
		}
		r.settling = true
	}
	r.updatePoint()
	return r
}

// adopt takes over the y of a point, where the first member of each new node speaks for it.
func (r *Relaxation) adopt(point *Point, to []int32) {
	speaker := make([]int32, r.problem.Nodes())
	for i, g := range slices.Backward(to) {
		if g >= 0 {
			speaker[g] = int32(i)
		}
	}
	for g, i := range speaker {
		nodes, y := point.Together(i)
		for k, j := range nodes {
			if h := to[j]; h > int32(g) && speaker[h] == j {
				if c := r.column(int32(g), h); c != apart {
					r.program.X[c] = y[k]
				}
			}
		}
	}
}
