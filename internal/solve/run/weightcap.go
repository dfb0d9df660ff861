package run

import (
	"math"

	"github.com/qmax-solver/qmax/internal/core/problem"
	"github.com/qmax-solver/qmax/network"
)

// withCap runs a method on the objective with its huge weights capped, if it has any. Limits
// on the communities, or a poor method, may give a partition that goes against such a weight.
// Only the true weights can then rank the partitions, so the method runs again on those.
func withCap(o *network.Objective, opts Options, method func(*network.Objective) (*Outcome, error)) (*Outcome, error) {
	capped := problem.Capped(o, opts.Constraints.Together, opts.Constraints.Apart)
	outcome, err := method(capped)
	if err != nil || !disobeysCap(capped, outcome.Partition) {
		return outcome, err
	}
	again, err := method(o)
	if err == nil && again.Value < outcome.Value {
		return outcome, nil
	}
	return again, err
}

// disobeysCap reports whether a partition goes against a weight that was capped.
func disobeysCap(o *network.Objective, p network.Partition) bool {
	limit := o.WeightCap()
	if limit == 0 {
		return false
	}
	for e := range o.Network().AllEdges() {
		if e.From != e.To && math.Abs(e.Weight) > limit && (e.Weight > 0) != (p[e.From] == p[e.To]) {
			return true
		}
	}
	return false
}
