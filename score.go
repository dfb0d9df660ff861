package qmax

import "github.com/qmax-solver/qmax/network"

// Score returns a given partition as a result, with the status Heuristic. For its
// value as a fraction, see [network.Objective.ExactValue].
func Score(o *network.Objective, p network.Partition) (*Result, error) {
	run := startRun(Options{})
	if err := run.options.check(o); err != nil {
		return nil, err
	}
	return run.partitionResult(o, p, Heuristic)
}
