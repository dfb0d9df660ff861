package run

import (
	"context"

	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/internal/core/problem"
	"github.com/qmax-solver/qmax/internal/engine/lowrank"
	"github.com/qmax-solver/qmax/internal/sys/budget"
	"github.com/qmax-solver/qmax/lp"
	"github.com/qmax-solver/qmax/miqp"
	"github.com/qmax-solver/qmax/network"
	"github.com/qmax-solver/qmax/rounding"
)

// A rounding takes about roundingPerLink nanoseconds for each node and link, all its trials
// together. It can be cut short, so no more than mostForRounding is set aside for it.
const roundingPerLink, mostForRounding = 10_000, 2e9

func roundingCost(o *network.Objective) int64 {
	return min(roundingPerLink*int64(o.Nodes()+2*o.Network().EdgeCount()), mostForRounding)
}

// clusterLP is Agarwal and Kempe's first algorithm: the triangle LP, the best of
// 1,000 ball roundings, and local search.
func clusterLP(ctx context.Context, c clusterCall) (network.Partition, *heuristics.Hierarchy, error) {
	lpCtx, cancel := budget.Reserve(ctx, roundingCost(c.o))
	defer cancel()
	solution, err := lp.Solve(lpCtx, c.o, lp.Options{Threads: c.options.Threads, Seed: c.options.Seed, MemoryLimit: c.monitor.options.MemoryLimit})
	if err != nil {
		return nil, nil, err
	}
	if solution.OutOfTime {
		c.monitor.cutShort = TimeLimit
	} else if solution.OutOfMemory {
		c.monitor.cutShort = MemoryLimit
	}
	return rounding.Balls(ctx, c.o, solution, rounding.Options{
		Seed: c.options.Seed, Keep: c.options.Keep, Start: c.options.Start, AsPublished: c.options.AsPublished,
	}), nil, nil
}

// clusterByVectors is their second algorithm, which splits by vector programs.
func clusterByVectors(ctx context.Context, c clusterCall) (network.Partition, *heuristics.Hierarchy, error) {
	form, err := c.o.IntegerForm()
	if err != nil {
		return nil, nil, err
	}
	// Where the vectors do not fit, the multilevel method makes the splits.
	if !budget.NewMemory(c.options.MemoryLimit).Admits(lowrank.Plain.Bytes(problem.New(c.o.Nodes(), form))) {
		c.monitor.cutShort = MemoryLimit
		p, hierarchy := heuristics.Multilevel(ctx, c.o, c.options)
		return p, hierarchy, nil
	}
	return rounding.VectorProgram(ctx, c.o, rounding.VectorOptions{
		Repeat: !c.runsGiven && !c.options.AsPublished, MinGain: c.options.MinGain, AsPublished: c.options.AsPublished,
		Seed: c.options.Seed, Threads: c.options.Threads, Start: c.options.Start, Keep: c.options.Keep,
	})
}

// clusterDivisive splits by exact bisections.
func clusterDivisive(ctx context.Context, c clusterCall) (network.Partition, *heuristics.Hierarchy, error) {
	settings := c.monitor.options.forBisections()
	settings.Seed, settings.MinGain, settings.AsPublished = c.options.Seed, c.options.MinGain, c.options.AsPublished
	division, err := miqp.Divisive(ctx, c.o, settings)
	if err != nil {
		return nil, nil, err
	}
	*c.tally = division.Tally
	return division.Partition, division.Hierarchy, nil
}
