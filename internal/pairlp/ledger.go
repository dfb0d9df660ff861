package pairlp

import (
	"github.com/qmax-solver/qmax/internal/checker"
	"github.com/qmax-solver/qmax/internal/large"
)

// A ledger is a compact copy of the rows that have duals. Most rounds lower the bound,
// and few are ever asked for their proof, which takes three times the memory.
type ledger struct {
	multipliers []int64
	sizes       []uint8
	nodes       []int32
	made        []checker.Star // nil until they are asked for
}

// record overwrites the ledger with the rows of a relaxation.
func (l *ledger) record(r *Relaxation) {
	count := len(r.rows.list)
	multipliers, sizes := large.Grow(l.multipliers[:0], count), large.Grow(l.sizes[:0], count)
	nodes := large.Grow(l.nodes[:0], len(r.rows.nodes))
	for k, row := range r.rows.list {
		if dual := r.program.Dual[k]; dual > 0 {
			multipliers, sizes = append(multipliers, int64(dual)), append(sizes, row.size)
			nodes = append(nodes, r.rows.nodes[row.at:][:row.size]...)
		}
	}
	*l = ledger{multipliers: multipliers, sizes: sizes, nodes: nodes}
}

// stars returns the rows as a proof, which shares no memory with the ledger.
func (l *ledger) stars() []checker.Star {
	if l.made == nil {
		l.made = make([]checker.Star, len(l.sizes))
		nodes := append([]int32(nil), l.nodes...)
		for k, size := range l.sizes {
			l.made[k], nodes = checker.Star{Multiplier: l.multipliers[k], Centres: 1, Nodes: nodes[:size:size]}, nodes[size:]
		}
	}
	return l.made
}

// Stars returns the proof of the lowest bound of any round.
func (r *Relaxation) Stars() []checker.Star {
	r.keepBest()
	return r.best.stars()
}

// keepBest records the last round, if it was the best.
func (r *Relaxation) keepBest() {
	if r.atBest && !r.recorded {
		r.best.record(r)
		r.recorded = true
	}
}

// lastStars returns the proof of the last round's bound.
func (r *Relaxation) lastStars() []checker.Star {
	if r.atBest {
		return r.Stars()
	}
	var last ledger
	last.record(r)
	return last.stars()
}
