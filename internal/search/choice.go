package search

import (
	"context"
	"slices"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/internal/problem"
	"github.com/qmax-solver/qmax/network"
)

// A choice is a fork whose best partition lies in one of its options: the two sides
// of a branch, or the one problem that reductions or fixing leave.
type choice struct {
	options []option
	current int

	// floor bounds the partitions that fixing has ruled out.
	floor      int64
	needsStars bool
	assemble   func(ofOptions []certificate.Proof) certificate.Rule
}

// An option is a node whose problem has a node for each group.
type option struct {
	*node
	group network.Partition
}

// step stays with an LP in progress, and otherwise turns to the highest bound.
func (c *choice) step(ctx context.Context, s *searcher, g goal) network.Partition {
	for k, o := range c.options {
		current := c.options[c.current]
		if !o.settle(g.target) && (current.settle(g.target) || !current.busy() && o.bound > current.bound) {
			c.current = k
		}
	}
	o, above := c.options[c.current], g.partition
	g.partition = func() network.Partition { return problem.Project(o.group, above()) }
	if found := o.step(ctx, s, g); found != nil {
		return problem.Lift(o.group, found)
	}
	return nil
}

func (c *choice) bound() int64 {
	bound := c.floor
	for _, o := range c.options {
		bound = max(bound, o.bound)
	}
	return bound
}

func (c *choice) busy() bool { return c.options[c.current].busy() }

func (c *choice) closed() bool {
	return !slices.ContainsFunc(c.options, func(o option) bool { return !o.closed })
}

func (c *choice) rule() (certificate.Rule, bool) {
	proofs := make([]certificate.Proof, len(c.options))
	for k, o := range c.options {
		proofs[k] = o.proof()
	}
	return c.assemble(proofs), c.needsStars
}
