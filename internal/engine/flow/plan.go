package flow

import (
	"cmp"
	"context"
	"math"

	"github.com/qmax-solver/qmax/internal/core/checker"
	"github.com/qmax-solver/qmax/internal/engine"
)

// plan sets the pending pass.
func (e *Engine) plan(ctx context.Context) error {
	done := len(e.works)
	pass, trees := e.schedule(float64(done + 1))
	if !e.admits(e.passBytes(pass)) {
		return errMemory
	}
	if passes, _ := e.window(); e.recorder.Limit(passes) == 0 || done >= e.nextBegin {
		e.recorder.Begin()
		e.nextBegin = done + 1 + done/beginEvery
	}
	replan := done < earlyPasses || done%2 == 0 || e.planner.radius > costlyRadius
	lengths, group := lengthsAt(e.recorder.LogLengths()), make([]int32, e.graph.nodes())
	if e.stars != nil {
		if e.stars.step(); replan {
			e.stars.regroup()
		}
	} else if replan && done >= earlyPasses && e.stats.ball > 0 {
		if most := e.groupsWithin(e.passBytes(pass)); most > 0 {
			e.stars = newStarPool(newGrouping(e.graph, lengths, e.stats.community()/groupsInCommunity, most))
		}
	}
	if e.stars != nil {
		group, pass.Stars = e.stars.group, e.stars.fit()
	}
	if replan {
		pass.Sources = e.planner.plan(ctx, lengths, group, int(trees))
	}
	e.pending, e.stats.planned = &pass, trees
	return nil
}

// window returns how many of the passes so far a proof may have beside the next, and about
// the work of routing them all. So the check takes only a small part of the run.
func (e *Engine) window() (passes int, work engine.Work) {
	done := len(e.works)
	if done == 0 {
		return 0, 0
	}
	work = e.works[done-1] + e.works[done-1]/int64(done)
	most := max(freeCheck, int64(checkShare*float64(sum(e.works)+work)))
	for passes < done && work+e.works[done-1-passes] <= most {
		passes, work = passes+1, work+e.works[done-1-passes]
	}
	return passes, work
}

func sum(works []engine.Work) (total engine.Work) {
	for _, work := range works {
		total += work
	}
	return total
}

// schedule returns the settings of the pass with some number, from 1, and about
// how many trees it should have.
func (e *Engine) schedule(number float64) (checker.FlowPass, float64) {
	nodes, links := float64(len(e.graph.order)), float64(len(e.graph.pairs))
	trees := max(max(leastTrees, firstTrees*links/math.Sqrt(nodes))*number*(1+number/doublingPass), e.stats.planned)
	if e.planner.radius > costlyRadius && trees > nodes/4 && trees < nodes*5/4 {
		trees = max(trees, hubGrowth*e.stats.planned)
	}
	mostNodes, leastStep := nodes, minStep
	if last := float64(e.stats.maxNodes); number > growingPasses && last > largeTree {
		growth, power := number/(number-1), sizePower
		full := e.stats.fullness() > fullTrees || e.held && e.stats.fullness() > stillFullTrees
		if e.held = full && e.stats.overload > largeOverload; e.held {
			trees, power, leastStep = max(trees, e.stats.planned*math.Pow(growth, moreTreesPower)), heldSizePower, heldMinStep
		}
		mostNodes = min(nodes, math.Pow(growth, power)*last)
	}
	trees = min(trees, spareTrees+treesPerLink*links, maxTrees)

	// The step is the growth in the logarithm of a length, for a load of the link's
	// capacity. The more load one tree brings, the smaller the step must be, and the
	// more room links should keep for chance.
	width := cmp.Or(e.stats.width()/trees, 1)
	step := min(max(leastStep, firstChange*math.Pow(number, -changeDecay)/width), maxStep*math.Sqrt(max(1, number/latePass)))
	return checker.FlowPass{
		Weight:     int64(number),
		Step:       int64(step * 64 / math.Ln2),
		ShortBoost: int64(1024 * min(maxShortBoost, shortBoost*width/math.Sqrt(number))),
		Batch:      int(min(max(minBatch, trees/batches), maxBatch)),
		MaxNodes:   int(math.Ceil(min(treeSize*trees*nodes/links+leastTreeNodes, mostNodes))),
	}, trees
}
