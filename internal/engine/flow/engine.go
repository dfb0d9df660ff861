package flow

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/qmax-solver/qmax/internal/core/checker"
	"github.com/qmax-solver/qmax/internal/core/problem"
	"github.com/qmax-solver/qmax/internal/engine"
	"github.com/qmax-solver/qmax/internal/sys/parallel"
	"github.com/qmax-solver/qmax/network"
)

// An Engine is the flow bound as an [engine.Engine], whose step is a pass. Each pass
// grows at least as many trees as the one before, and so is slower and more accurate.
type Engine struct {
	problem *problem.Problem
	options engine.Options
	earlier engine.Saved // the trivial bound, or that of the state that it resumed

	// The first pass sets these.
	order    []int32 // the caller's number for each node, or nil if it is the same
	graph    *graph
	recorder *checker.FlowRecorder

	planner   planner
	stars     *starPool         // nil during the early passes
	pending   *checker.FlowPass // planned, and not yet routed to its end
	nextBegin int               // the pass at which another mean starts
	stats     passStatistics    // of the last pass
	held      bool              // whether the last plan kept the size of the trees nearly as it was

	bounds []int64       // after each pass
	works  []engine.Work // of routing each pass
	times  []int64       // of that, in nanoseconds, on which only the estimate of the check depends
	// best is the rule of the lowest bound so far, and proofWork that of routing its passes.
	best      *checker.DetouredFlow
	proofWork engine.Work
}

var _ engine.Engine = (*Engine)(nil)

// New returns an engine that has done no work. Given a saved state it keeps that proof,
// but routes from the start: the early passes cost little beside the late ones.
func New(p *problem.Problem, saved []byte, opts engine.Options) (e *Engine, err error) {
	e = &Engine{problem: p, options: opts, earlier: engine.Saved{Bound: p.Floor(p.TrivialBound())},
		planner: planner{rng: rand.New(rand.NewPCG(opts.Seed, 0x666c6f77)), radius: firstRadius}}
	if saved != nil {
		e.earlier, err = engine.Load(saved)
	}
	return e, err
}

// Run makes one pass, whatever the work: CheckWork foresees no more. A pass that the
// context cuts short is repeated by the next call.
func (e *Engine) Run(ctx context.Context, _ engine.Work, cutoff int64) (slice engine.Slice) {
	var err error
	switch slice.Work, err = e.pass(ctx); {
	case e.Bound() <= cutoff:
		slice.State = engine.Closed
	case errors.Is(err, errMemory):
		slice.State = engine.OutOfMemory
	case e.stalled() || err != nil && ctx.Err() == nil: // the checker takes no more passes
		slice.State = engine.Stalled
	}
	slice.Size = engine.Size{Rows: e.stats.stars, Columns: e.stats.trees}
	return slice
}

// Passes returns how many passes the engine has made.
func (e *Engine) Passes() int { return len(e.bounds) }

// ProofWork estimates the check of the proof so far, on one thread.
func (e *Engine) ProofWork() engine.Work { return setUpWork*int64(e.problem.Size()) + e.proofWork }

// CheckWork estimates the checker's replay of the proof, or of the longest that the next
// pass may give. The replay routes on the same threads, so it is as much faster than its work as
// those passes were. Where they were slower, the scheduler's clock sees that.
func (e *Engine) CheckWork() engine.Work {
	passes, next := e.window()
	first := max(0, len(e.works)-passes-1)
	pace := min(1, (float64(sum(e.times[first:]))+freeCheck)/(float64(sum(e.works[first:]))+freeCheck))
	return max(setUpWork*int64(e.problem.Size())+int64(pace*float64(max(e.proofWork, next))), e.earlier.CheckWork)
}

// Offer ignores the incumbent.
func (e *Engine) Offer(network.Partition) {}

// Save returns the proof.
func (e *Engine) Save() ([]byte, error) { return engine.Save(e) }

// prepare sets up the first pass. Each step takes a second at a million nodes.
func (e *Engine) prepare(ctx context.Context) error {
	p := e.problem
	if !e.admits(startBytes(p)) {
		return errMemory
	}
	if p.Size() > 2*cachedLinks {
		if e.order = localOrder(p); ctx.Err() != nil {
			return ctx.Err()
		}
		position := make(network.Partition, len(e.order))
		for k, i := range e.order {
			position[i] = int32(k)
		}
		if p = p.Contract(position, nil); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	g := newGraph(p)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	form := &network.IntegerForm{Products: p.Products, Sparse: p.Sparse, Links: make([]network.IntegerLink, 0, p.Size()/2)}
	for i := range int32(p.Nodes()) {
		for _, l := range p.Links(i) {
			if l.To > i {
				form.Links = append(form.Links, network.IntegerLink{Pair: network.Pair{I: i, J: l.To}, Weight: l.Weight})
			}
		}
	}
	e.graph, e.planner.graph = g, g
	e.recorder = checker.NewFlowRecorder(p.Nodes(), form, g.least, firstLogLength, e.options.Pool.Size())
	return ctx.Err()
}

// Bound returns the bound that Proof establishes, in the problem's units.
func (e *Engine) Bound() int64 {
	if len(e.bounds) == 0 {
		return e.earlier.Bound
	}
	return min(e.earlier.Bound, e.bounds[len(e.bounds)-1])
}

// Proof returns the proof of the lowest bound so far.
func (e *Engine) Proof() checker.Proof {
	if e.Bound() == e.earlier.Bound {
		return e.earlier.Proof
	}
	proof := checker.Proof{Rule: e.best}
	if e.order == nil {
		return proof
	}
	return checker.Proof{Rule: &checker.Decomposition{Parts: []checker.Part{{Nodes: e.order, Proof: proof}}}}
}

// Lengths returns the pairs whose links carry flow, and their lengths. The
// distances along them, cut off at 1, are nearly optimal in the triangle LP.
func (e *Engine) Lengths() ([]network.Pair, []float32) {
	if e.recorder == nil {
		return nil, nil
	}
	pairs := slices.Clone(e.graph.pairs)
	if e.order != nil {
		for k, pair := range pairs {
			i, j := e.order[pair.I], e.order[pair.J]
			pairs[k] = network.Pair{I: min(i, j), J: max(i, j)}
		}
	}
	return pairs, lengthsAt(e.recorder.LogLengths())
}

// stalled reports whether the later half of the passes so far, which is most of
// the work, lowered the bound by less than a ten-thousandth of the links' weight.
func (e *Engine) stalled() bool {
	done := len(e.bounds)
	if e.graph != nil && !slices.ContainsFunc(e.graph.order, func(i int32) bool { return e.graph.demand[i] > 0 }) {
		return true
	}
	return done == maxPasses || done >= leastPasses && float64(e.bounds[done/2]-e.bounds[done-1]) <= stallShare*e.graph.capacity
}

// pass routes the demands once more, unless the engine has stalled, and returns its work.
func (e *Engine) pass(ctx context.Context) (work engine.Work, err error) {
	if e.recorder == nil {
		if err := e.prepare(ctx); err != nil {
			return 0, err
		}
		work = setUpWork * int64(e.problem.Size())
	}
	if e.stalled() {
		return work, nil
	}
	if e.pending == nil {
		if err := e.plan(ctx); err != nil {
			return work, err
		}
	} else if !e.admits(e.passBytes(*e.pending)) {
		return work, errMemory
	}
	if e.stats = (passStatistics{graph: e.graph, planned: e.stats.planned, stars: len(e.pending.Stars), maxNodes: e.pending.MaxNodes}); e.stars != nil {
		e.stars.clearNearness()
		work += nearnessWork * int64(len(e.stars.near)*e.graph.nodes())
	}
	began := time.Now()
	err = e.recorder.Route(ctx, *e.pending, func(sent *checker.RoutedTree) {
		if e.stats.add(sent); e.stars != nil {
			e.stars.addTree(sent)
		}
	})
	routing := e.stats.work()
	if work += routing + planWork*int64(len(e.graph.arcs)); err != nil {
		return work, err
	}
	e.pending, e.works, e.times = nil, append(e.works, routing), append(e.times, time.Since(began).Nanoseconds())
	// Detours take one thread, so another plans the next pass meanwhile.
	chosen := e.mostPromising()
	e.stats.overload = float64(overload(chosen.Excess)) / e.graph.capacity
	parallel.Each(min(2, e.options.Pool.Size()), 2, func(_, task int) {
		if task == 0 {
			work += e.conclude(ctx, chosen)
		} else {
			_ = e.plan(ctx) // if memory is short, the next pass tries again and says so
		}
	})
	return work, nil
}

// mostPromising returns the mean of the last passes that is likely to have the lowest bound with its detours.
func (e *Engine) mostPromising() (chosen checker.FlowOutcome) {
	least := math.Inf(1)
	for o := range e.recorder.Outcomes() {
		if likely := float64(o.Gain) + lastingOverload*float64(overload(o.Excess)); likely < least {
			chosen, least = o, likely
		}
	}
	return chosen
}

// conclude gives detours to a mean of passes, keeps that if its bound is the lowest so far, and returns its work.
func (e *Engine) conclude(ctx context.Context, chosen checker.FlowOutcome) engine.Work {
	detours, work := findDetours(ctx, e.graph, chosen.Excess, int64(detourShare*float64(e.works[len(e.works)-1])))
	bound := e.problem.Floor(e.problem.Constant + chosen.Gain + overload(chosen.Excess))
	if bound < e.Bound() {
		e.best = &checker.DetouredFlow{Flow: chosen.Rule, Detours: detours}
		e.proofWork = sum(e.works[len(e.works)-len(chosen.Rule.Passes):])
	}
	if len(e.bounds) > 0 {
		bound = min(bound, e.bounds[len(e.bounds)-1])
	}
	e.bounds = append(e.bounds, bound)
	return work
}
