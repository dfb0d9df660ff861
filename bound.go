package qmax

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/qmax-solver/qmax/bounds"
	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/network"
)

// BoundOptions steer [Bound]. The zero value chooses the method.
type BoundOptions struct {
	Options
	// Method is one of [BoundMethods], or "" for [BoundAuto].
	Method BoundMethod
}

// A boundRow is a row of the table of methods. Its function is given checked
// options, and returns a result whose partition is their Start, which may be nil.
type boundRow struct {
	name BoundMethod
	run  boundFunc
}

type boundFunc func(ctx context.Context, o *network.Objective, opts Options) (*Result, error)

var boundMethods = []boundRow{
	{BoundAuto, boundAuto},
	{BoundTriangle, boundByLP(false)},
	{BoundLP, boundByLP(true)},
	{BoundFlow, boundBy(bounds.Flow)},
	{BoundSDP, boundSemidefinite},
	{BoundSpectral, boundBy(bounds.Spectral)},
	{BoundTrivial, boundBy(func(_ context.Context, o *network.Objective, opts bounds.Options) (*certificate.Certificate, error) {
		return bounds.Trivial(o, opts)
	})},
}

// BoundMethods lists the methods of [Bound], the default first.
func BoundMethods() []BoundMethod {
	var names []BoundMethod
	for _, m := range boundMethods {
		names = append(names, m.name)
	}
	return names
}

// Check returns an error if the method is unknown.
func (opts BoundOptions) Check() error {
	if opts.Method != "" && !slices.Contains(BoundMethods(), opts.Method) {
		return fmt.Errorf("unknown method %q; choose from %v", opts.Method, BoundMethods())
	}
	return nil
}

// Bound returns an upper bound on the value of every partition, with its
// certificate. It returns the best so far when the context ends.
//
// The result's partition is the options' Start, unchanged, so its gap says how far
// that can be from the best. Without a Start there is none, unless the options
// have a Gap: that is then measured from a partition by the Leiden method.
func Bound(ctx context.Context, o *network.Objective, opts BoundOptions) (*Result, error) {
	if err := cmp.Or(opts.Check(), opts.checkUnconstrained(o)); err != nil {
		return nil, err
	}
	if opts.Start == nil && opts.Gap > 0 {
		opts.Start = heuristics.Leiden(ctx, o, heuristics.Options{Seed: opts.Seed})
	}
	opts.Start = slices.Clone(opts.Start)
	name := cmp.Or(opts.Method, boundMethods[0].name)
	if opts.Solver.outside() {
		return boundOutside(ctx, o, name, opts.Options)
	}
	return boundMethods[slices.Index(BoundMethods(), name)].run(ctx, o, opts.Options)
}

// startValue returns the value of the start, or −Inf without one.
func (opts Options) startValue(o *network.Objective) (float64, error) {
	if opts.Start == nil {
		return math.Inf(-1), nil
	}
	exact, err := o.ExactValue(opts.Start)
	if err != nil {
		return 0, err
	}
	value, _ := exact.Float64()
	return value, nil
}

// boundBy makes a method of a function of the bounds package.
func boundBy(bound func(context.Context, *network.Objective, bounds.Options) (*certificate.Certificate, error)) boundFunc {
	return func(ctx context.Context, o *network.Objective, opts Options) (*Result, error) {
		run := startRun(opts)
		value, err := opts.startValue(o)
		if err != nil {
			return nil, err
		}
		work, stop := context.WithCancel(ctx)
		defer stop()
		var timer *time.Timer
		c, err := bound(work, o, bounds.Options{
			Start: opts.Start, Gap: opts.Gap, Seed: opts.Seed, Threads: opts.threads(), MemoryLimit: opts.MemoryLimit,
			Progress: func(upperBound float64) {
				// The certificate takes up to twice as long as the first bound did.
				if deadline, has := ctx.Deadline(); has && timer == nil {
					timer = time.AfterFunc(time.Until(deadline)-2*time.Since(run.started), stop)
				}
				run.report(value, upperBound)
			},
		})
		status := Bounded
		if timer != nil && !timer.Stop() {
			status = TimeLimit
		}
		if errors.Is(err, bounds.ErrMemoryLimit) {
			status = MemoryLimit
		} else if err != nil {
			return nil, err
		}
		return run.provenResult(o, c, stopStatus(ctx, status)), nil
	}
}
