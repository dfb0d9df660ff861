package pairlp

import (
	"math"

	"github.com/qmax-solver/qmax/internal/pdhg"
)

// A row is a star. Its entries, limit and dual are in the program.
type row struct {
	hash     uint64
	at       int32   // where its nodes start: the centre, then the sorted tips
	capacity float32 // the likely size of its dual: the weight of its lightest pair of tips
	size     uint8
	idle     uint8 // for how many rounds its dual has been 0, or dropped
}

// dropped marks a row that has been idle for too long.
const dropped = math.MaxUint8

// rows are the stars in the LP, and a table that finds them. Two stars with the
// same hash count as one, which can lose a cut but cannot make a bound wrong.
type rows struct {
	list   []row
	nodes  []int32
	byHash table[uint32]

	// idleRows and idleEntries count what has been idle for too long, and is still to go.
	idleRows, idleEntries int
}

func (s *rows) find(hash uint64) (number *int32, found bool) {
	return s.byHash.find(uint32(hash)|1, hash>>32)
}

// reindex makes the table afresh, with room for that many rows and more.
func (s *rows) reindex(room int) {
	s.byHash.reset(room)
	for k, row := range s.list {
		at, _ := s.find(row.hash)
		*at = int32(k)
	}
}

func starHash(star []int32) uint64 {
	var hash uint64
	for _, i := range star {
		hash = ((hash ^ hash>>29) + uint64(i) + 1) * 0x9e3779b97f4a7c15
	}
	return mix(hash)
}

// addRow adds a star, whose tips are sorted, differ from the centre and may repeat,
// and reports whether it is new. A known one gets the dual added to its own.
func (r *Relaxation) addRow(star []int32, dual float64) bool {
	p, hash := &r.program, starHash(star)
	if r.rows.byHash.full() {
		r.rows.reindex(len(r.rows.list))
	}
	at, found := r.rows.find(hash)
	if found {
		p.Dual[*at] += dual
		return false
	}
	*at = int32(len(r.rows.list))

	tips, limit, capacity := star[1:], float32(1), r.typical
	for _, t := range tips {
		if c := r.column(star[0], t); c != apart {
			p.Entries = append(p.Entries, uint32(c))
		}
	}
	for b, u := range tips {
		for _, t := range tips[:b] {
			if t == u {
				limit++
			} else if c := r.column(t, u); c != apart {
				p.Entries = append(p.Entries, uint32(c)|pdhg.Minus)
				if weight := r.columns.list[c].weight; float32(max(weight, -weight)) < capacity {
					capacity = float32(max(weight, -weight))
				}
			}
		}
	}
	capacity = max(capacity, 1e-3*r.typical/float32(r.problem.Nodes()))
	r.rows.list = append(r.rows.list, row{hash: hash, at: int32(len(r.rows.nodes)), capacity: capacity, size: uint8(len(star))})
	r.rows.nodes = append(r.rows.nodes, star...)
	p.Start, p.Limit, p.Dual = append(p.Start, int32(len(p.Entries))), append(p.Limit, limit), append(p.Dual, dual)
	return true
}

// markIdleRows picks the rows whose duals have been 0 for too long.
func (r *Relaxation) markIdleRows() {
	p, s := &r.program, &r.rows
	for k := range s.list {
		switch row := &s.list[k]; {
		case p.Dual[k] > 0:
			row.idle = 0
		case row.idle < r.pace.patience:
			row.idle++
		default:
			row.idle, s.idleRows, s.idleEntries = dropped, s.idleRows+1, s.idleEntries+int(p.Start[k+1]-p.Start[k])
		}
	}
}

// tidy finishes the last round. That waits for the next, whose search it can overlap.
func (r *Relaxation) tidy() {
	if r.keepBest(); r.rows.idleRows > 0 {
		r.dropIdleRows()
		r.rows.reindex(len(r.rows.list))
	}
	r.dropUnusedColumns()
}

// dropIdleRows removes the marked rows. The table is then out of date.
func (r *Relaxation) dropIdleRows() {
	p, s := &r.program, &r.rows
	var kept, entries, nodes, from int32
	for k, row := range s.list {
		own := p.Entries[from:p.Start[k+1]]
		from = p.Start[k+1]
		if row.idle == dropped {
			continue
		}
		copy(s.nodes[nodes:], s.nodes[row.at:][:row.size])
		row.at, nodes = nodes, nodes+int32(row.size)
		entries += int32(copy(p.Entries[entries:], own))
		s.list[kept], p.Limit[kept], p.Dual[kept], p.Start[kept+1] = row, p.Limit[k], p.Dual[k], entries
		kept++
	}
	s.list, s.nodes, s.idleRows, s.idleEntries = s.list[:kept], s.nodes[:nodes], 0, 0
	p.Start, p.Entries, p.Limit, p.Dual = p.Start[:kept+1], p.Entries[:entries], p.Limit[:kept], p.Dual[:kept]
}
