package rounding

import (
	"context"
	"errors"
	"math"

	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/internal/divide"
	"github.com/qmax-solver/qmax/internal/gram"
	"github.com/qmax-solver/qmax/network"
)

const (
	// paperTrials is how many hyperplanes Agarwal and Kempe try. Fewer are tried
	// where that would visit more than trialVisits nodes and links.
	paperTrials, trialVisits = 5000, 2e8
	// maxBoundedNodes is the largest community whose split gets a bound. Beyond
	// it, the factorisations would take longer than the rest of the method.
	maxBoundedNodes = 2000
)

// Trials returns how many roundings of a vector program are worth trying: 5,000, as
// in Agarwal and Kempe, and fewer beyond some 20,000 edges.
func Trials(o *network.Objective) int {
	visits := o.Nodes()
	for i := range int32(o.Nodes()) {
		neighbours, _ := o.Links(i)
		visits += len(neighbours)
	}
	return min(paperTrials, 20+trialVisits/visits)
}

// VectorProgram is the hierarchical method of Agarwal and Kempe (2008). It solves
// the vector program of each community and rounds it by [Hyperplanes], makes the
// split with the highest gain while there is one, and ends with
// [heuristics.KernighanLin]. It uses the seed, the threads and the start of opts.
//
// The hierarchy is that before the local search. Each of its groups of 2 to 2,000
// nodes has the vector program's bound on the gain of any split.
func VectorProgram(ctx context.Context, o *network.Objective, opts heuristics.Options) (network.Partition, *heuristics.Hierarchy, error) {
	whole, err := divide.Whole(o)
	if err == nil && opts.Start != nil {
		err = opts.Start.Check(o.Nodes())
	}
	if err != nil {
		return nil, nil, err
	}
	p, hierarchy := divide.BestFirst(ctx, whole, opts.Start, func(communities [][]int32) []divide.Split {
		splits, errs := make([]divide.Split, len(communities)), make([]error, len(communities))
		divide.Each(len(communities), opts.Threads, func(k int) {
			splits[k], errs[k] = splitByVectors(ctx, whole.Restrict(communities[k]), opts.Seed)
		})
		err = errors.Join(err, errors.Join(errs...))
		return splits
	})
	if err != nil {
		return nil, nil, err
	}
	return heuristics.KernighanLin(ctx, o, p), hierarchy, nil
}

func splitByVectors(ctx context.Context, part *divide.Part, seed uint64) (divide.Split, error) {
	split := divide.Split{MaxGain: math.Inf(1)}
	if ctx.Err() != nil {
		return split, nil
	}
	var report func(*gram.Dual)
	tolerance := 1e-3
	if part.Nodes() <= maxBoundedNodes {
		report, tolerance = func(*gram.Dual) {}, 1e-6
	}
	solver := gram.New(part.Problem, gram.Plain, seed)
	outcome := solver.Converge(ctx, tolerance*solver.Size(), report)
	sides, err := Hyperplanes(ctx, part.Objective, solver.Vectors(), Trials(part.Objective), seed)
	if err != nil {
		return split, err
	}
	if split.Sides, split.Gain = sides, part.Gain(sides); outcome.Dual == nil || ctx.Err() != nil {
		return split, nil
	}
	bound, err := part.Check(outcome.Dual.Proof())
	split.MaxGain = part.MaxGain(bound)
	return split, err
}
