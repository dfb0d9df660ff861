package problem

import (
	"math"
	"slices"

	"github.com/qmax-solver/qmax/network"
)

// A weight is huge if it is hugeRatio times all smaller ones and the null model together.
const hugeRatio = 1000

// Capped returns the objective with its huge weights cut down, if it has any. People give a
// pair such a weight to force or to forbid it. Cut down, it still outweighs all ordinary
// pairs together, but no longer drowns them in rounding.
//
// That keeps the best partition if some partition obeys all the huge weights and the
// given pairs, so there is no cap where they contradict each other.
func Capped(o *network.Objective, together, apart []network.Pair) *network.Objective {
	if limit := weightCap(o, together, apart); limit != 0 {
		if capped, err := o.WithWeightCap(limit); err == nil {
			return capped
		}
	}
	return o
}

// weightCap returns the magnitude to cut down to, or 0.
func weightCap(o *network.Objective, together, apart []network.Pair) float64 {
	ordinary := 0.0
	switch nodes := float64(o.Nodes()); o.Kind() {
	case network.Clique:
	case network.ConstantPotts:
		ordinary = o.Resolution() * nodes * nodes
	default: // the modularities divide by the total weight
		return 0
	}
	var sizes []float64
	for e := range o.Network().AllEdges() {
		sizes = append(sizes, math.Abs(e.Weight))
	}
	slices.Sort(sizes)
	for _, size := range sizes {
		if ordinary > 0 && size > hugeRatio*ordinary && consistent(o.Network(), size, together, apart) {
			return math.Pow(10, math.Ceil(math.Log10(2*ordinary)))
		}
		ordinary += size
	}
	return 0
}

// consistent reports whether some partition obeys the pairs, and the sign of every weight
// of at least that size.
func consistent(n *network.Network, size float64, together, apart []network.Pair) bool {
	var forced, forbidden []network.Pair
	for e := range n.AllEdges() {
		if pair := (network.Pair{I: e.From, J: e.To}); e.Weight >= size {
			forced = append(forced, pair)
		} else if e.Weight <= -size && e.From != e.To {
			forbidden = append(forbidden, pair)
		}
	}
	group := Groups(n.Nodes(), together, forced)
	return !slices.ContainsFunc(slices.Concat(apart, forbidden), func(p network.Pair) bool { return group[p.I] == group[p.J] })
}
