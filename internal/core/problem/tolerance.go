package problem

import (
	"math"

	"github.com/qmax-solver/qmax/internal/core/checker"
	"github.com/qmax-solver/qmax/network"
)

const (
	// The tolerance is at most ofScale of the objective's scale, and ofValue of the value,
	// which is beyond the digits that are printed.
	ofScale = 1e-9
	ofValue = 1e-8
	// A pair's integer weight is rounded by up to pairRounding of the scale, a node's dual in
	// branch-and-price by dualRounding times that, and all of them by up to mostRounding.
	pairRounding = 0x1p-54
	dualRounding = checker.ColumnUnit
	mostRounding = 1e-12
	// resolvable is how many steps of the objective a tolerance may span and still be done
	// without. Floating-point engines cannot resolve a finer grid.
	resolvable = 10
)

// Tolerance returns how far above a value a bound may be and still prove it optimal. It is
// 0 for ordinary weights, whose values lie on a coarse grid. Otherwise it follows the
// value, down to the rounding of the integer form.
func Tolerance(o *network.Objective, value float64) float64 { return Tolerances(o)(value) }

// Tolerances returns [Tolerance] as a function of the value, which is quick to call.
func Tolerances(o *network.Objective) func(value float64) float64 {
	nodes := float64(o.Nodes() + 4)
	rounding := min(nodes*(nodes+dualRounding)*pairRounding, mostRounding) * o.Scale()
	step, _ := o.Step().Float64()
	return func(value float64) float64 {
		tolerance := max(min(MostTolerance(o), ofValue*math.Abs(value)), rounding)
		if value == 0 { // as for one community that has all nodes; no share of that is any use
			tolerance = max(ofScale*attainable(o), rounding)
		}
		if resolvable*step >= tolerance {
			return 0
		}
		return tolerance
	}
}

// MostTolerance returns what [Tolerance] is at most, for any value and at any resolution.
func MostTolerance(o *network.Objective) float64 { return ofScale * o.Scale() }

// attainable returns the objective's scale without what negative weights add to it, since
// those may be huge.
func attainable(o *network.Objective) float64 {
	if o.Kind() != network.Clique && o.Kind() != network.ConstantPotts {
		return o.Scale()
	}
	var positive float64
	for e := range o.Network().AllEdges() {
		positive += max(e.Weight, 0)
	}
	return min(positive, o.Scale())
}
