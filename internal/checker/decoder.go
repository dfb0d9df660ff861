package checker

import (
	"errors"
	"slices"
)

const (
	// maxLeafSteps and maxListed limit the work and the memory that a leaf can cause.
	maxLeafSteps = 1 << 26
	maxListed    = 1 << 24
)

var errTooManyColumns = errors.New("a leaf of a pricing tree leaves too many sets to list")

// A decoder lists the columns of a leaf, as Fincke and Pohst list the lattice points
// in a sphere.
//
// The leaf's bound gave away two things that are never negative. With L the factor
// of its matrix, a bisection x falls short of the bound by
//
//	Σ (Σᵢ L[i][j]·xᵢ)² over j  +  Σ multiplier·((Σ sign·x)² − 1) over the cuts
//
// in eighths of a coin. Term j of the first sum involves only the nodes from j up.
// So the decoder gives the nodes their sides from the last down, and turns back
// when the terms that are settled have used up all that a column may lose.
type decoder struct {
	*listing
	ties   []tie
	levels []level
	sides  []int64 // 0 for a node that has none yet
	steps  int
}

// A level is what is settled when a node gets its side.
type level struct {
	factor []int64 // L[i][j] for i ≥ j, in whole units, each too small by less than 1
	cuts   []settledCut
	// The sizes of the market's nodes that have the node's side, and the opposite one.
	along, against int64
}

// A settledCut is a cut whose lowest node is that of its level.
type settledCut struct {
	multiplier int64
	own        int64 // the sum of the signs of that node
	others     []tie
}

func newDecoder(l *listing, ties []tie, factor matrix, leaf *Pricing) *decoder {
	d := &decoder{listing: l, ties: ties[1:], levels: make([]level, len(factor)), sides: make([]int64, len(factor))}
	for i, row := range factor {
		pivot := wide{high: uint64(leaf.Diagonal[i])}.minus(inner(row, row)).root()
		d.levels[i].factor = append(make([]int64, 0, len(factor)-i), int64(pivot>>32))
		for j, entry := range row {
			d.levels[j].factor = append(d.levels[j].factor, entry>>32)
		}
	}
	for _, cut := range leaf.Cuts {
		lowest, settled := slices.Min(cut.Nodes), settledCut{multiplier: cut.Multiplier}
		for k, i := range cut.Nodes {
			sign := int32(1)
			if k < cut.Centres {
				sign = -1
			}
			if i == lowest {
				settled.own += int64(sign)
			} else {
				settled.others = append(settled.others, tie{i, sign})
			}
		}
		d.levels[lowest].cuts = append(d.levels[lowest].cuts, settled)
	}
	for i, t := range d.ties {
		size := l.sizes.ofNode[i]
		if t.sign > 0 {
			d.levels[t.node].along += size
		} else {
			d.levels[t.node].against += size
		}
	}
	return d
}

// descend tries both sides for node j, given what is left to lose and the sizes
// that are inside and outside so far. The inside is +1, the side of the last node.
func (d *decoder) descend(j int, left, inside, outside int64) error {
	switch d.steps++; {
	case left < 0 || inside > d.sizes.most || d.total-outside < d.sizes.least:
		return nil
	case d.steps > maxLeafSteps || len(d.columns) > maxListed:
		return errTooManyColumns
	case j < 0:
		d.collect()
		return nil
	}
	level := &d.levels[j]
	plus, minus := level.losses(d.sides, j)
	d.sides[j] = 1
	if err := d.descend(j-1, left-plus, inside+level.along, outside+level.against); err != nil || j == len(d.levels)-1 {
		return err
	}
	d.sides[j] = -1
	return d.descend(j-1, left-minus, inside+level.against, outside+level.along)
}

// losses returns at most what node j settles on each side.
func (l *level) losses(sides []int64, j int) (plus, minus int64) {
	var centre, even, odd int64
	for k, side := range sides[j+1:] {
		centre += l.factor[k+1] * side
	}
	for k := range l.cuts {
		cut, sum := &l.cuts[k], int64(0)
		for _, other := range cut.others {
			sum += int64(other.sign) * sides[other.node]
		}
		even += cut.multiplier * (sum*sum + cut.own*cut.own - 1)
		odd += cut.multiplier * 2 * sum * cut.own
	}
	square := func(term int64) int64 {
		least := min(max(max(term, -term)-int64(len(l.factor)), 0), 1<<30)
		return least * least
	}
	return square(centre+l.factor[0]) + even + odd, square(centre-l.factor[0]) + even - odd
}

// collect lists the set that the sides make, if it is a column with enough profit.
func (d *decoder) collect() {
	var nodes []uint16
	for i, t := range d.ties {
		if int64(t.sign)*d.sides[t.node] > 0 {
			nodes = append(nodes, uint16(i))
		}
	}
	if c, allowed := d.column(nodes); allowed && d.tariff.profit(c) > -d.margin {
		d.columns = append(d.columns, c)
	}
}
