package colgen

import (
	"context"
	"math"
	"slices"

	"github.com/qmax-solver/qmax/internal/core/checker"
	"github.com/qmax-solver/qmax/internal/engine"
	"github.com/qmax-solver/qmax/internal/engine/bnb"
)

// A targetRun is the proof of one target bound in the making. The main run aims at the cutoff.
// A side run aims at an intermediate target, so that the bound falls meanwhile.
type targetRun struct {
	*pricing
	partitioning *partitioning // nil until all columns are enumerated
	target       int64
	// shared says that other engines have the rest of its pricing tree, or of its set-partitioning tree.
	shared bool
}

// A schedule is what the runs so far say about the next ones.
type schedule struct {
	threshold int64 // the most that the next run may have
	// The widest threshold that was enumerated, and the narrowest that had too many columns.
	enumerated, tooWide int64

	work, sideWork int64   // of the engine, and of its side runs
	headStart      int64   // the work before the first of those
	sideShare      float64 // of the gap, that the next side run is to close
	allowance      int64   // the work that it may take
}

func newSchedule(m *instance) schedule {
	s := schedule{threshold: int64(firstThreshold*m.absoluteMean) + 1, tooWide: math.MaxInt64, headStart: headStart, sideShare: firstSideShare, allowance: firstAllowance}
	if m.branchEarly {
		s.threshold, s.headStart = s.threshold/8+1, 0
	}
	return s
}

// thresholdFor returns the threshold with which a Lagrangian bound comes down to a target, as
// far as the schedule allows. It has a little to spare, for columns that are yet to be seen.
func (e *Engine) thresholdFor(bound, target int64) int64 {
	gap := max(0, bound-target)
	return min(gap+gap/64+int64(e.nodes), e.schedule.threshold, checker.MaxDual)
}

// newRun starts a run from the generator's duals, raised almost to the target.
func (e *Engine) newRun(target int64) *targetRun {
	d := e.generator.centre
	if room := target - e.objective(d); room > 0 {
		d = e.inflated(d, room/16*15)
	}
	threshold := e.thresholdFor(e.objective(d)+int64(missedShare*e.mean*float64(e.nodes)), target)
	return &targetRun{pricing: newPricing(e.instance, d, threshold, e.generator.rng.Uint64()), target: target}
}

// sideDue reports whether the next step belongs to a side run, and starts one if need be.
func (e *Engine) sideDue(cutoff int64) bool {
	s, bound := &e.schedule, min(e.known(), e.proven)
	if e.options.Wide || e.Shared() || e.run != nil && e.run.partitioning != nil || s.sideWork*workPerSideWork >= s.work-s.headStart {
		return false
	}
	if float64(bound-cutoff) < leastSideGap*e.generator.pricer.typical && !e.branchEarly {
		return false
	}
	if e.side == nil || e.side.target >= bound {
		target := bound - int64(s.sideShare*float64(bound-cutoff))
		if target = e.scaled(e.unscaled(target) | (e.problem.Grid - 1)); target >= bound {
			target = e.scaled(e.unscaled(bound) - 1) // the next value down
		}
		if e.side = nil; target > cutoff && target < bound && (e.run != nil || e.objective(e.generator.centre) < target) {
			e.side = e.newRun(target)
		}
	}
	return e.side != nil
}

// stepSide works on the side run. One that outgrows its allowance makes way for a nearer target.
func (e *Engine) stepSide(ctx context.Context, cutoff int64) {
	r, s, before := e.side, &e.schedule, e.work
	outcome := e.advance(ctx, r, cutoff)
	s.sideWork += e.work - before
	switch work := r.allWork(); {
	case outcome == finished && r.bound() <= r.target:
		if work < s.allowance/2 {
			s.sideShare = min(sideGrowth*s.sideShare, mostSideShare)
		}
		e.side, s.allowance = nil, max(s.allowance, 2*work)
	case outcome == poorDuals:
		e.side = nil
	case outcome != going || work > s.allowance:
		e.side, s.sideShare, s.allowance = nil, s.sideShare/2, s.allowance/2*3
	}
}

// stepMain works on the main run, and widens or narrows its threshold as need be.
func (e *Engine) stepMain(ctx context.Context, cutoff int64) {
	r, s := e.run, &e.schedule
	switch e.advance(ctx, r, cutoff) {
	case going:
	case poorDuals:
		e.run = nil
	case tooManyColumns:
		s.tooWide, s.threshold, e.run = r.threshold, (r.threshold+s.enumerated)/2, nil
		if r.threshold-s.threshold <= r.threshold/16 {
			e.state = engine.Stalled
		}
	case finished:
		if r.shared || r.bound() <= cutoff {
			e.state = engine.Closed // even if the known bound is no higher
			return
		}
		if s.enumerated = r.threshold; r.threshold >= s.threshold { // which held the run back
			// Columns multiply with the threshold, so it grows the less, the more there are.
			growth := 1 + 8/math.Pow(float64(r.count+16), 0.3)
			s.threshold = min(int64(growth*float64(r.threshold))+1, r.threshold+(s.tooWide-r.threshold)/2)
			if s.threshold-r.threshold <= r.threshold/32 {
				e.state = engine.Stalled
			}
		}
		if r.target > cutoff { // it comes from a checkpoint, with higher duals than are needed now
			e.run = nil
			return
		}
		r.partitioning = nil
		r.widen(e.thresholdFor(r.lagrangianBound(r.duals, r.improving), cutoff))
	}
}

// An outcome is that of a step of a run.
type outcome int

const (
	going outcome = iota
	finished
	poorDuals // the heuristic has missed much, and the generator now has those columns
	tooManyColumns
)

// advance takes a step of a run's pricing tree, or after that of its set-partitioning tree.
func (e *Engine) advance(ctx context.Context, r *targetRun, cutoff int64) outcome {
	e.arrange(r)
	if cutoff > r.target && (!r.shared || r.partitioning != nil) { // the incumbent has improved
		if r.target = cutoff; r.partitioning == nil {
			r.narrow(e.thresholdFor(r.lagrangianBound(r.duals, r.improving), cutoff))
		}
	}
	if r.partitioning == nil {
		return e.advancePricing(ctx, r, cutoff)
	}
	found, work := r.partitioning.advance(ctx, e.threads(), r.target)
	for _, columns := range found {
		e.consider(columns)
	}
	e.work += work
	if e.record(r); len(r.partitioning.Open) > 0 || e.found != nil {
		return going
	}
	return finished
}

func (e *Engine) advancePricing(ctx context.Context, r *targetRun, cutoff int64) outcome {
	if e.work += r.advance(ctx, e.threads()); r.shared {
		if len(r.Open) == 0 {
			return finished
		}
		return going
	}
	e.record(r)
	bound, missed := r.lagrangianBound(r.duals, r.improving), slices.Concat(r.improving, r.sampled)
	r.duals.sort(missed)
	raised := e.raised(r.duals, missed)
	switch excess := min(r.lagrangianBound(r.duals, missed), e.objective(raised)) - e.objective(r.duals); {
	case excess > (r.target-cutoff)/4 && r.outweighs(excess) && e.generator.supply(missed[:min(len(missed), suppliedPerNode*e.nodes)]):
		e.generator.centre = e.raised(e.generator.centre, missed)
		return poorDuals
	case r.count > mostColumns:
		return tooManyColumns
	case len(r.Open) > 0:
	case bound-r.threshold > r.target && e.thresholdFor(bound, r.target) > r.threshold:
		if e.objective(raised) < bound { // which counts variants of one column several times
			r.raise(raised)
			bound = e.objective(raised)
		}
		r.widen(max(r.threshold+1, e.thresholdFor(bound, r.target)))
	default:
		r.narrow(e.thresholdFor(bound, r.target))
		r.partitioning = newPartitioning(e.instance, r.columns(), r.duals, max(r.target, bound-r.threshold))
	}
	return going
}

// outweighs reports whether missed columns, which add that much to the Lagrangian bound, are
// reason to give up the run.
func (r *targetRun) outweighs(excess int64) bool {
	most := int64(mostMissed * r.mean)
	if doneShare(r.Root) >= restartShare {
		if r.count <= fewColumns {
			most *= 4
		}
		most = max(most, r.threshold/4)
	}
	return excess > most
}

func (r *targetRun) allWork() int64 {
	if r.partitioning == nil {
		return r.work
	}
	return r.work + r.partitioning.work
}

// bound returns what the run's rule establishes.
func (r *targetRun) bound() int64 {
	bound, unlisted := r.lagrangianBound(r.duals, r.improving), r.unlisted()
	switch {
	case unlisted > checker.MaxDual/checker.ColumnUnit:
		return math.MaxInt64
	case unlisted > 0:
		return bound + unlisted*int64(r.nodes)
	case r.partitioning != nil:
		return min(bound, max(bound+unlisted, r.partitioning.bound(r.partitioning.Root)))
	}
	return bound
}

func (r *targetRun) rule() *checker.Columns {
	rule := &checker.Columns{Duals: checker.Duals(r.duals), Threshold: r.threshold, Penalty: r.penalty}
	p := r.partitioning
	if p == nil {
		rule.Pricing = *pricingProof(r.Root)
		return rule
	}
	if p.listing == nil {
		p.listing = pricingProof(r.Root)
	}
	rule.Pricing, rule.Cutoff, rule.SetPartitioning = *p.listing, p.cutoff, partitioningProof(p.Root)
	return rule
}

// checkWork returns how long the checker needs on some threads, or 0 for a nil run. Only the
// leaves of the pricing tree go side by side, and they are uneven.
func (r *targetRun) checkWork(threads int) int64 {
	if r == nil {
		return 0
	}
	work := r.pricing.checkWork / int64(1+min(threads, bnb.BatchSize/2)) * 2
	if r.partitioning != nil {
		work += r.partitioning.checkWork
	}
	return work
}
