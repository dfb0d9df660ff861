package qmax

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/miqp"
	"github.com/qmax-solver/qmax/network"
)

// BisectOptions steer [Bisect]. The zero value asks for the best bisection, with proof.
type BisectOptions struct {
	Options
	// Method is one of [BisectMethods], or "" for [BisectMIQP].
	Method BisectMethod
	// Triangles adds the triangle inequalities to the vector program of [BisectSDP].
	Triangles bool
	// Rounding is how [BisectSDP] turns vectors into sides, or "" for hyperplanes.
	Rounding Rounding
}

// A Bisection is the result of [Bisect]. Its bound and its status speak of the
// partitions into at most two communities. It has one if no split gains.
type Bisection struct {
	Result
	Method BisectMethod
	// Relaxation is the built-in [BisectSDP] method's estimate of the optimum of its vector
	// program, and nil otherwise. It is no bound. On a network too large to
	// factorise it shows what the bound would be.
	Relaxation *float64
}

// BisectMethods lists the methods of [Bisect], the default first.
func BisectMethods() []BisectMethod {
	return []BisectMethod{BisectMIQP, BisectSDP, BisectSpectral, BisectMultilevel}
}

// Check returns an error if the method is unknown or does not take the settings given.
func (opts BisectOptions) Check() error {
	switch method := cmp.Or(opts.Method, BisectMIQP); {
	case !slices.Contains(BisectMethods(), method):
		return fmt.Errorf("unknown method %q; choose from %v", method, BisectMethods())
	case vectorRoundings[opts.Rounding] == nil:
		return fmt.Errorf("unknown rounding %q; choose from [hyperplanes charikar-wirth]", opts.Rounding)
	case (opts.Triangles || opts.Rounding != "") && (method != BisectSDP || opts.Solver.outside()):
		return errors.New("triangles and roundings belong to the sdp method, with the builtin solver")
	}
	return nil
}

// Bisect splits a network in two. A start must have at most two communities, and
// the result is no worse. When ctx is done it returns the best split and bound so far.
// The error is [ErrTooLarge] if the vector program does not fit in memory.
func Bisect(ctx context.Context, o *network.Objective, opts BisectOptions) (*Bisection, error) {
	if err := cmp.Or(opts.Check(), opts.checkUnconstrained(o)); err != nil {
		return nil, err
	}
	opts.Start = slices.Clone(opts.Start)
	if count := opts.Start.Renumber(); count > 2 {
		return nil, fmt.Errorf("the start has %d communities, but a bisection has at most 2", count)
	}
	b := &Bisection{Method: cmp.Or(opts.Method, BisectMIQP)}
	if opts.Method == "" && opts.Solver == CSDP {
		b.Method = BisectSDP
	}
	var result *Result
	var err error
	switch {
	case opts.Solver.outside():
		result, err = bisectOutside(ctx, o, b.Method, opts.Start, opts.Options)
	case b.Method == BisectMIQP:
		result, err = bisectExactly(ctx, o, opts.Options)
	case b.Method == BisectSDP:
		result, b.Relaxation, err = bisectByVectors(ctx, o, opts)
	default:
		result, err = bisectHeuristically(ctx, o, b.Method, opts.Options)
	}
	if err == nil && b.Method == BisectSDP {
		err = stateVectorBound(o, result)
	}
	if err != nil {
		return nil, err
	}
	b.Result = *result
	return b, nil
}

func bisectHeuristically(ctx context.Context, o *network.Objective, method BisectMethod, opts Options) (*Result, error) {
	run, sides := startRun(opts), network.Partition{0}
	switch {
	case o.Nodes() == 1:
	case method == BisectSpectral:
		sides = heuristics.BisectSpectral(ctx, o, heuristics.Options{})
	default:
		sides = heuristics.BisectMultilevel(ctx, o, heuristics.Options{Seed: opts.Seed})
	}
	if opts.Start != nil && o.Value(opts.Start) >= o.Value(sides) {
		sides = opts.Start
	}
	return run.partitionResult(o, sides, stopStatus(ctx, Heuristic))
}

func bisectExactly(ctx context.Context, o *network.Objective, opts Options) (*Result, error) {
	c, err := newCertifier(startRun(opts), o, 2)
	if err != nil {
		return nil, err
	}
	c.offerPartition(opts.Start)
	working, stop := context.WithCancel(ctx)
	defer stop()
	settings := opts.forBisections()
	settings.Progress = func(b *miqp.Bisection) {
		c.offerPartition(b.Sides)
		if c.offerProof(ctx, b.Proof); c.settled() {
			stop()
		}
	}
	b, err := miqp.Bisect(working, o, settings)
	if err != nil {
		return nil, err
	}
	if c.offerPartition(b.Sides); !c.settled() {
		c.offerProof(ctx, b.Proof)
	}
	result, err := c.finish(ctx, b.Complete || b.TooLarge)
	if err == nil && b.TooLarge && result.Status == Bounded {
		result.Status = MemoryLimit
	}
	return result, err
}

// forBisections returns the options as the miqp package takes them.
func (opts Options) forBisections() miqp.Options {
	return miqp.Options{Seed: opts.Seed, Threads: opts.threads(), MemoryLimit: opts.MemoryLimit, Start: opts.Start}
}
