package qmax

import (
	"math/big"

	"github.com/qmax-solver/qmax/network"
)

// Score returns a given partition as a result, with the status Heuristic, and
// its exact value.
func Score(o *network.Objective, p network.Partition) (*Result, *big.Rat, error) {
	run := startRun(Options{})
	if err := run.options.check(o); err != nil {
		return nil, nil, err
	}
	exact, err := o.ExactValue(p)
	if err != nil {
		return nil, nil, err
	}
	result, err := run.partitionResult(o, p, Heuristic)
	return result, exact, err
}
