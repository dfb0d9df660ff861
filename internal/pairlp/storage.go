package pairlp

import (
	"github.com/qmax-solver/qmax/internal/large"
	"github.com/qmax-solver/qmax/internal/pdhg"
)

// storage is the large slices of a relaxation. The first touch of a page of memory
// costs as much as tens of steps do on it, so one relaxation passes them on to the next.
type storage struct {
	columns columns
	rows    rows
	program pdhg.Program
	best    ledger
}

// Close leaves the relaxation's memory to the next one of its workspace. What its
// methods have returned stays valid, but they must not be called again.
func (r *Relaxation) Close() { r.space.spare, r.storage = r.storage, storage{} }

// empty makes the storage that of an LP on some nodes, with no rows or columns.
func (s *storage) empty(nodes int) {
	p := &s.program
	p.Start, p.Entries, p.Limit, p.Dual, p.X = append(p.Start[:0], 0), p.Entries[:0], p.Limit[:0], p.Dual[:0], p.X[:0]
	s.rows.list, s.rows.nodes, s.columns.list, s.columns.nodes = s.rows.list[:0], s.rows.nodes[:0], s.columns.list[:0], nodes
	s.columns.reduced, s.rows.idleRows, s.rows.idleEntries = s.columns.reduced[:0], 0, 0
	s.rows.reindex(0)
	s.columns.reindex()
	s.best = ledger{multipliers: s.best.multipliers[:0], sizes: s.best.sizes[:0], nodes: s.best.nodes[:0]}
}

// reserve makes room for some more rows of a usual size, with a new column each.
func (s *storage) reserve(rows int) {
	p := &s.program
	s.rows.list, s.rows.nodes = large.Grow(s.rows.list, rows), large.Grow(s.rows.nodes, 4*rows)
	p.Start, p.Entries = large.Grow(p.Start, rows), large.Grow(p.Entries, entriesPerRow*rows)
	p.Limit, p.Dual = large.Grow(p.Limit, rows), large.Grow(p.Dual, rows)
	columns := min(rows, s.columns.nodes*s.columns.nodes/2-len(p.X))
	s.columns.list, s.columns.reduced, p.X = large.Grow(s.columns.list, columns), large.Grow(s.columns.reduced, columns), large.Grow(p.X, columns)
}
