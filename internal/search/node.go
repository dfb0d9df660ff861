package search

import (
	"context"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/internal/problem"
	"github.com/qmax-solver/qmax/network"
)

// A goal is what a subproblem has to beat, in its own terms.
type goal struct {
	value  int64 // a partition is of use if it is worth more
	target int64 // the subproblem is closed once its bound is at most this
	slack  int64 // how far a bound may stay above a value that is attained

	// partition returns the incumbent, as nearly as the subproblem can express it.
	// The version changes when that does.
	partition func() network.Partition
	version   int
}

// A node is a subproblem in the tree. It starts as a leaf and may become a fork.
type node struct {
	bound int64 // what its proof establishes
	// closed says that there is no more to do. That follows from the bound, except
	// that values rounded at different places in the tree may differ by a few units.
	closed bool

	stars     []certificate.Star // its best relaxation
	starBound int64

	leaf *leaf
	fork fork
}

// A fork divides a node's work among other nodes.
type fork interface {
	// step works on one of them and returns a partition that beats the goal, if it
	// came across one.
	step(ctx context.Context, s *searcher, g goal) network.Partition
	bound() int64
	// busy reports whether the last step left an LP in progress.
	busy() bool
	closed() bool
	// rule returns the proof, and whether it rests on the node's stars.
	rule() (rule certificate.Rule, needsStars bool)
}

// newNode returns a node for an instance, whose LP starts from an origin if it has one.
func newNode(in instance, from *origin) *node {
	if in.problem == nil {
		return &node{bound: problem.Impossible}
	}
	bound := in.problem.Floor(in.problem.TrivialBound())
	return &node{bound: bound, starBound: bound, leaf: &leaf{instance: in, from: from, bestFound: problem.Impossible}}
}

// step does one piece of work on an open node, at most a round of cuts, and returns
// a partition that beats the goal, if it came across one.
func (n *node) step(ctx context.Context, s *searcher, g goal) network.Partition {
	if n.settle(g.target) {
		return nil
	}
	var found network.Partition
	if n.leaf != nil && (n.leaf.lp != nil || !n.simplify(s)) {
		found = n.cut(ctx, s, g)
	} else {
		found = n.fork.step(ctx, s, g)
	}
	if n.fork != nil {
		n.bound, n.closed = min(n.bound, n.fork.bound()), n.fork.closed()
	}
	n.settle(g.target)
	return found
}

// settle closes the node if it has met its target, and reports whether it is
// closed. Targets only rise, so that is for good.
func (n *node) settle(target int64) bool {
	if n.closed = n.closed || n.bound <= target; n.closed {
		n.leaf = nil
	}
	return n.closed
}

func (n *node) busy() bool {
	if n.fork != nil {
		return !n.closed && n.fork.busy()
	}
	return n.leaf != nil && n.leaf.lp != nil
}

func (n *node) proof() certificate.Proof {
	if n.fork == nil {
		return certificate.Proof{Stars: n.stars}
	}
	rule, needsStars := n.fork.rule()
	switch {
	case n.fork.bound() > n.bound:
		return certificate.Proof{Stars: n.stars}
	case needsStars:
		return certificate.Proof{Stars: n.stars, Rule: rule}
	}
	return certificate.Proof{Rule: rule}
}

// simplify makes a fork of a new leaf that has reductions or falls into parts, and
// reports whether it did.
func (n *node) simplify(s *searcher) bool {
	p := n.leaf.problem
	if !s.options.WithoutReductions {
		if merge, group := p.Reduce(); merge != nil {
			n.become(s, &choice{
				options: []option{n.leaf.option(group, p.Contract(group, nil))},
				floor:   problem.Impossible,
				assemble: func(then []certificate.Proof) certificate.Rule {
					return &certificate.Merge{Followers: merge.Followers, Twins: merge.Twins, Then: then[0]}
				},
			})
			return true
		}
	}
	parts := p.Components()
	if len(parts) == 1 && len(parts[0]) == p.Nodes() {
		return false
	}
	n.become(s, newSplit(n.leaf, parts))
	return true
}

func (n *node) become(s *searcher, f fork) {
	s.checkTime += problem.CheckTime(n.leaf.problem.Size(), 0)
	n.leaf, n.fork = nil, f
}
