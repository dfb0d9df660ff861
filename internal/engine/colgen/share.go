package colgen

import (
	"math"
	"slices"

	"github.com/qmax-solver/qmax/internal/core/checker"
	"github.com/qmax-solver/qmax/internal/engine/bnb"
)

// Nodes returns the size of the engine's problem.
func (e *Engine) Nodes() int { return e.nodes }

// sharedWidth is how many open leaves a share keeps. With fewer it could not hand back even
// pieces, and each one that it hands back is solved again.
const sharedWidth = 24

// arrange orders the open leaves of a run whose work is to be shared out. Branching the
// hardest first makes them many and alike, and taking the easiest first keeps them few.
func (e *Engine) arrange(r *targetRun) {
	if !e.options.Wide && !r.shared {
		return
	}
	sign := func(open int) float64 {
		if r.shared && open >= sharedWidth {
			return -1
		}
		return 1
	}
	if p := r.partitioning; p != nil {
		sign := sign(len(p.Open))
		p.Prefer(func(n *partitioningNode) float64 { return sign * float64(len(n.allowed)) })
	} else {
		sign := sign(len(r.Open))
		r.Prefer(func(leaf *pricingNode) float64 { return sign * leaf.steps })
	}
}

// Pieces estimates, in any unit, the work that each open leaf needs: of the pricing tree, and after
// that of the set-partitioning tree. While columns are generated there are none.
func (e *Engine) Pieces() (difficulties []float64) {
	if e.run == nil {
		return nil
	}
	for _, n := range e.run.Open {
		difficulties = append(difficulties, math.Pow(max(1, min(n.Data.steps, 1e200)), stepsPower))
	}
	if p := e.run.partitioning; p != nil {
		for _, n := range p.Open {
			difficulties = append(difficulties, float64(1+len(n.Data.allowed)))
		}
	}
	return difficulties
}

// Share returns the state of an engine that has only some of the Pieces, by their indices.
// That leaves the duals as they are, proves no bound, and is closed when they are done.
func (e *Engine) Share(pieces []int) (*checker.Columns, *Notes) {
	r, mine := e.run, map[*bnb.Node[pricingNode]]bool{}
	part := &targetRun{pricing: &pricing{instance: e.instance, duals: r.duals, threshold: r.threshold}, shared: true}
	if r.partitioning != nil {
		part.partitioning, part.target, pieces = r.partitioning.share(pieces), r.target, nil
	}
	for _, k := range pieces {
		mine[r.Open[k]] = true
	}
	part.Root = pruned(r.Root, mine, func(n *pricingNode) pricingNode { return pricingNode{Subproblem: n.Subproblem, foreign: true} })
	share := Engine{instance: e.instance, proven: math.MaxInt64, run: part}
	return share.State()
}

// pruned returns a subtree in which whatever leads to none of some leaves is one foreign leaf.
func pruned[T any](root *bnb.Node[T], mine map[*bnb.Node[T]]bool, foreign func(*T) T) *bnb.Node[T] {
	leads := map[*bnb.Node[T]]bool{}
	var mark func(n *bnb.Node[T]) bool
	mark = func(n *bnb.Node[T]) (has bool) {
		for _, child := range n.Children {
			has = mark(child) || has
		}
		if has {
			leads[n] = true
		}
		return has || mine[n]
	}
	var copied func(n *bnb.Node[T]) *bnb.Node[T]
	copied = func(n *bnb.Node[T]) *bnb.Node[T] {
		if mine[n] {
			return n
		}
		if !leads[n] {
			return &bnb.Node[T]{Data: foreign(&n.Data)}
		}
		inner := &bnb.Node[T]{Data: n.Data}
		for _, child := range n.Children {
			inner.Children = append(inner.Children, copied(child))
		}
		return inner
	}
	mark(root)
	return copied(root)
}

// Shared reports whether the engine has only a share of a tree.
func (e *Engine) Shared() bool { return e.run != nil && e.run.shared }

// Draft returns a proof that has the leaves of the pricing tree so far, for a check of those.
func (e *Engine) Draft() checker.Proof {
	if e.run == nil {
		return checker.Proof{}
	}
	rule := e.run.rule()
	rule.SetPartitioning = nil
	return checker.Proof{Rule: rule}
}

// Adopt takes over the work of an engine that was resumed from one of its shares, and
// reports whether the two fit. The other is of no use afterwards.
func (e *Engine) Adopt(other *Engine) bool {
	if e.run == nil || !other.Shared() {
		return false
	}
	r, fits := e.run, false
	switch p, theirs := r.partitioning, other.run.partitioning; {
	case p == nil && theirs == nil:
		fits = r.adopt(r.Root, other.run.Root)
	case p != nil && theirs != nil:
		p.cutoff, p.work, p.checkWork = max(p.cutoff, theirs.cutoff), p.work+theirs.work, p.checkWork+theirs.checkWork
		fits = p.adopt(p.Root, theirs.Root)
	}
	if fits {
		e.record(r)
	}
	return fits
}

func (p *pricing) adopt(n, other *bnb.Node[pricingNode]) bool {
	if other.Data.foreign {
		return true
	}
	if n.Children != nil {
		return other.Children != nil && n.Children[0].Data.LastPair() == other.Children[0].Data.LastPair() &&
			p.adopt(n.Children[0], other.Children[0]) && p.adopt(n.Children[1], other.Children[1])
	}
	at := slices.Index(p.Open, n)
	if at >= 0 {
		*n, p.Open = *other, slices.Delete(p.Open, at, at+1)
		p.takeLeaves(n)
	}
	return at >= 0
}
