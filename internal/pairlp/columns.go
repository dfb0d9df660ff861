package pairlp

import (
	"github.com/qmax-solver/qmax/internal/pdhg"
	"github.com/qmax-solver/qmax/network"
)

// A column is a pair I < J that is not apart.
type column struct {
	network.Pair
	weight, reduced int64
}

// columns are the stored pairs, and a table that finds them.
type columns struct {
	list   []column
	byPair table
}

// apart is what stands for the column of a pair that is fixed at y = 0.
const apart = -1

// column returns the column of two different nodes, and makes it if it is new.
func (r *Relaxation) column(i, j int32) int32 {
	i, j = min(i, j), max(i, j)
	at, found := r.columns.byPair.find(pairKey(i, j))
	if found {
		return *at
	}
	if l := r.problem.Link(i, j); l.Apart {
		*at = apart
	} else {
		*at = int32(len(r.columns.list))
		weight := r.problem.Weight(i, l)
		r.columns.list = append(r.columns.list, column{network.Pair{I: i, J: j}, weight, weight})
		r.program.X = append(r.program.X, 0)
	}
	return *at
}

func pairKey(i, j int32) uint64 { return uint64(i)<<32 | uint64(j) }

// dropUnusedColumns removes the pairs that neither gain nor are in a row, if that
// frees enough to be worth renumbering the rest.
func (r *Relaxation) dropUnusedColumns() {
	p, list := &r.program, r.columns.list
	untouched := 0
	for c := range list {
		if list[c].weight <= 0 && list[c].reduced == list[c].weight {
			untouched++
		}
	}
	if untouched < len(list)/4 || r.round%2 == 0 {
		return
	}
	number := make([]uint32, len(list))
	for _, e := range p.Entries {
		number[e&^pdhg.Minus] = 1
	}
	r.columns.byPair.reset()
	kept := 0
	for c, column := range list {
		if number[c] == 1 || column.weight > 0 {
			at, _ := r.columns.byPair.find(pairKey(column.I, column.J))
			*at, number[c], list[kept], p.X[kept] = int32(kept), uint32(kept), column, p.X[c]
			kept++
		}
	}
	r.columns.list, p.X = list[:kept], p.X[:kept]
	for k, e := range p.Entries {
		p.Entries[k] = number[e&^pdhg.Minus] | e&pdhg.Minus
	}
}
