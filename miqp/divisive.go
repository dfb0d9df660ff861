package miqp

import (
	"context"
	"math"
	"slices"

	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/internal/divide"
	"github.com/qmax-solver/qmax/network"
)

// A Division is the result of [Divisive].
type Division struct {
	Partition network.Partition
	// Hierarchy has the splits, each with the bound on its gain where there is one.
	Hierarchy *heuristics.Hierarchy
	Tally
}

// Divisive is the locally optimal divisive method of Cafieri, Hansen and Liberti
// (2011): it splits each community by its best bisection, for as long as that
// gains. It begins with the communities of the start, or with the whole network.
func Divisive(ctx context.Context, o *network.Objective, opts Options) (*Division, error) {
	whole, err := opts.whole(o)
	if err != nil {
		return nil, err
	}
	s, d := newSubproblems(whole, opts), new(Division)
	d.Tally, err = s.run(ctx, func() func() {
		p, hierarchy := divide.BestFirst(ctx, whole, opts.Start, func(communities [][]int32) []divide.Split {
			return s.splits(ctx, communities)
		})
		return func() { d.Partition, d.Hierarchy = p, hierarchy }
	})
	if err != nil {
		return nil, err
	}
	s.noteBounds(d.Hierarchy)
	return d, nil
}

// noteBounds gives a group and those below it the bounds that were proven after
// the last pass, and returns its nodes.
func (s *subproblems) noteBounds(group *heuristics.Hierarchy) []int32 {
	nodes := group.Nodes
	for _, child := range group.Children {
		nodes = append(nodes, s.noteBounds(child)...)
	}
	if group.Children != nil {
		slices.Sort(nodes)
	}
	if maxGain := s.find(nodes).MaxGain; !math.IsInf(maxGain, 1) {
		group.MaxGain = &maxGain
	}
	return nodes
}
