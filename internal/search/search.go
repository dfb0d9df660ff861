// Package search proves partitions optimal by branch-and-cut.
//
// The search grows one tree that is also the proof. A leaf is a subproblem with an
// LP. A round of cuts there either closes it, or shrinks it by reduced-cost fixing,
// or stalls, and then it branches on a pair. Every new subproblem is reduced, and
// split into components that are solved independently. All bounds are integers, and
// the tree proves its current bound at any moment.
//
// Effort is shared out by counting work, never by the clock, so a search that no
// limit cuts short does the same on any machine and any number of threads.
package search

import (
	"context"
	"math"
	"math/big"
	"time"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/internal/pairlp"
	"github.com/qmax-solver/qmax/internal/problem"
	"github.com/qmax-solver/qmax/internal/team"
	"github.com/qmax-solver/qmax/network"
)

// Options steer a search.
type Options struct {
	Seed        uint64
	Threads     int
	MemoryLimit int64 // in bytes; 0 for most of the machine's

	Start           network.Partition // may be nil
	Together, Apart []network.Pair

	// Tolerance is how far above the best value a bound may stay.
	Tolerance float64
	// Report, if set, is told of each better value or bound, and says whether that is enough.
	Report func(value, bound *big.Rat) (enough bool)

	// WithoutHeuristics, WithoutReductions and BranchEarly each take a helper away
	// from the search, so that tests reach the rest of it on tiny networks.
	WithoutHeuristics, WithoutReductions, BranchEarly bool
}

// A Stop is why a search ended.
type Stop int

// The reasons to stop.
const (
	Finished    Stop = iota // the proof is complete, or Report said enough
	OutOfTime               // the deadline is near, or the context was cancelled
	OutOfMemory             // going on would need more than the memory limit
)

// An Outcome is the best partition that meets the constraints, and a proof of a bound.
type Outcome struct {
	Partition network.Partition
	Proof     certificate.Proof
	Bound     *big.Rat // what the proof establishes
	Stop      Stop
	// CheckTime estimates how long the checker needs for the proof.
	CheckTime time.Duration
}

// A searcher is the state that the whole tree shares.
type searcher struct {
	options Options
	form    *network.IntegerForm
	space   *pairlp.Workspace
	memory  pairlp.Memory

	incumbent *incumbent
	seeds     uint64 // how many have been handed out
	checkTime time.Duration
	starved   bool
}

// Run searches until it has a proof or must stop. It stops early enough before the
// context's deadline to leave time for the check. The error is for bad constraints.
func Run(ctx context.Context, o *network.Objective, opts Options) (*Outcome, error) {
	form, err := o.IntegerForm()
	if err != nil {
		return nil, err
	}
	top, group, err := constrain(instance{problem.New(o.Nodes(), form), o}, opts.Together, opts.Apart)
	if err != nil {
		return nil, err
	}
	crew := team.New(opts.Threads)
	defer crew.Close()
	s := &searcher{options: opts, form: form, space: pairlp.NewWorkspace(crew), memory: pairlp.NewMemory(opts.MemoryLimit)}
	s.checkTime = 2 * problem.CheckTime(top.problem.Size(), 0)
	s.incumbent = newIncumbent(top, opts)
	if opts.Start != nil {
		s.incumbent.offer(problem.Project(group, opts.Start))
	}

	root := newNode(top, nil)
	stop := s.grow(ctx, root, top.problem.Floor(s.units(opts.Tolerance/2)))
	return &Outcome{
		Partition: problem.Lift(group, s.incumbent.partition), Stop: stop,
		Proof: root.proof(), Bound: problem.Exact(form, root.bound), CheckTime: s.checkTime,
	}, nil
}

// grow alternates between the heuristics and the tree.
func (s *searcher) grow(ctx context.Context, root *node, slack int64) Stop {
	best := s.incumbent
	reportedValue, reportedBound := int64(math.MinInt64), int64(math.MaxInt64)
	for turn := 0; ; turn++ {
		turnCtx, cancel := pairlp.BeforeDeadline(ctx, s.checkTime)
		if turn%2 == 0 {
			best.advance(turnCtx, s.space.Work)
		} else if p := root.step(turnCtx, s, best.goal(slack)); p != nil {
			best.offer(p)
		}
		late := turnCtx.Err() != nil
		cancel()

		if s.options.Report != nil && (best.value > reportedValue || root.bound < reportedBound) {
			reportedValue, reportedBound = best.value, root.bound
			if s.options.Report(problem.Exact(s.form, best.value), problem.Exact(s.form, root.bound)) {
				return Finished
			}
		}
		switch {
		case root.settle(best.value + slack):
			return Finished
		case late:
			return OutOfTime
		case s.starved:
			return OutOfMemory
		}
	}
}

// units converts a small amount of the objective, rounding down.
func (s *searcher) units(amount float64) int64 {
	units, _ := new(big.Rat).Quo(new(big.Rat).SetFloat64(amount), s.form.Unit).Float64()
	return int64(min(units, 1<<56))
}

func (s *searcher) nextSeed() uint64 {
	s.seeds++
	return s.options.Seed + s.seeds*0x9e3779b97f4a7c15
}
