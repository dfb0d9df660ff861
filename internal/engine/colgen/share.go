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

// A Sharing deals out the open leaves of an engine, which must do no work meanwhile.
type Sharing struct {
	*targetRun
	pricingTree      paths[pricingNode]
	partitioningTree paths[partitioningNode]
}

// Sharing is for an engine that has Pieces.
func (e *Engine) Sharing() *Sharing {
	s := &Sharing{targetRun: e.run, pricingTree: newPaths(&e.run.Tree)}
	if p := e.run.partitioning; p != nil {
		s.partitioningTree = newPaths(&p.Tree)
	}
	return s
}

// Share returns the state of an engine that has only some of the Pieces, by their indices.
// That leaves the duals as they are, proves no bound, and is closed when they are done.
func (s *Sharing) Share(pieces []int) (*checker.Columns, *Notes) {
	part := &targetRun{pricing: &pricing{instance: s.instance, duals: s.duals, threshold: s.threshold}, shared: true}
	if s.partitioning != nil {
		part.partitioning, part.target, pieces = s.partitioning.share(s.partitioningTree, pieces), s.target, nil
	}
	part.Root = s.pricingTree.pruned(pieces, func(n *pricingNode) pricingNode { return pricingNode{Subproblem: n.Subproblem, foreign: true} })
	share := Engine{instance: s.instance, proven: math.MaxInt64, run: part}
	return share.State()
}

// paths are those from the open leaves of a tree up to its root.
type paths[T any] struct {
	*bnb.Tree[T]
	parent map[*bnb.Node[T]]*bnb.Node[T]
}

func newPaths[T any](tree *bnb.Tree[T]) paths[T] {
	p := paths[T]{tree, map[*bnb.Node[T]]*bnb.Node[T]{}}
	for _, n := range tree.Open {
		p.parent[n] = nil
	}
	var visit func(n *bnb.Node[T])
	visit = func(n *bnb.Node[T]) {
		for _, child := range n.Children {
			visit(child)
			if _, onPath := p.parent[child]; onPath {
				p.parent[child], p.parent[n] = n, nil
			}
		}
	}
	visit(tree.Root)
	return p
}

// pruned returns the tree with one foreign leaf for whatever leads to none of some open leaves.
func (p paths[T]) pruned(open []int, foreign func(*T) T) *bnb.Node[T] {
	mine := map[*bnb.Node[T]]bool{}
	for _, k := range open {
		for n := p.Open[k]; n != nil && !mine[n]; n = p.parent[n] {
			mine[n] = true
		}
	}
	var copied func(n *bnb.Node[T]) *bnb.Node[T]
	copied = func(n *bnb.Node[T]) *bnb.Node[T] {
		if !mine[n] {
			return &bnb.Node[T]{Data: foreign(&n.Data)}
		}
		kept := &bnb.Node[T]{Data: n.Data}
		for _, child := range n.Children {
			kept.Children = append(kept.Children, copied(child))
		}
		return kept
	}
	return copied(p.Root)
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
