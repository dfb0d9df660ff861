package divide

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/network"
)

// A Split is the best way that a method found to cut a community in two.
type Split struct {
	Sides network.Partition // 0 or 1 for each of its nodes
	Gain  float64
}

// Halves returns the nodes on each side.
func (s Split) Halves(nodes []int32) (halves [2][]int32) {
	for k, i := range nodes {
		side := s.Sides[k] ^ s.Sides[0]
		halves[side] = append(halves[side], i)
	}
	return halves
}

// A Splitter returns a split for each of some communities, all of two or more
// nodes in increasing order. It may work on them in parallel.
type Splitter func(communities [][]int32) []Split

// A candidate is a leaf of the hierarchy, with a split that gains.
type candidate struct {
	group *heuristics.Hierarchy
	split Split
}

// BestFirst is Algorithm 2 of Agarwal and Kempe. From the communities of start,
// or from the whole if that is nil, it makes the split with the highest gain, for
// as long as one gains and ctx is not done.
func BestFirst(ctx context.Context, whole *Part, start network.Partition, split Splitter) (network.Partition, *heuristics.Hierarchy) {
	p := make(network.Partition, whole.Nodes())
	copy(p, start)
	root := new(heuristics.Hierarchy)
	for _, nodes := range p.Communities() {
		root.Children = append(root.Children, &heuristics.Hierarchy{Nodes: nodes, Community: true})
	}
	var waiting []candidate // by rising gain
	for fresh, count := root.Children, p.Renumber(); ; count++ {
		for _, c := range examine(ctx, fresh, split) {
			if c.split.Gain > whole.Noise() {
				at, _ := slices.BinarySearchFunc(waiting, c, func(a, b candidate) int { return cmp.Compare(a.split.Gain, b.split.Gain) })
				waiting = slices.Insert(waiting, at, c)
			}
		}
		if len(waiting) == 0 {
			break
		}
		best := waiting[len(waiting)-1]
		halves := best.split.Halves(best.group.Nodes)
		fresh = []*heuristics.Hierarchy{{Nodes: halves[0], Community: true}, {Nodes: halves[1], Community: true}}
		best.group.Children, best.group.Nodes, best.group.Gain, best.group.Community = fresh, nil, best.split.Gain, false
		for _, i := range halves[1] {
			p[i] = int32(count)
		}
		waiting = waiting[:len(waiting)-1]
	}
	if p.Renumber(); len(root.Children) == 1 {
		root = root.Children[0]
	}
	return p, root
}

// examine finds the split of each leaf that has two nodes or more.
func examine(ctx context.Context, leaves []*heuristics.Hierarchy, split Splitter) []candidate {
	if ctx.Err() != nil {
		return nil
	}
	var candidates []candidate
	var communities [][]int32
	for _, leaf := range leaves {
		if len(leaf.Nodes) > 1 {
			candidates, communities = append(candidates, candidate{group: leaf}), append(communities, leaf.Nodes)
		}
	}
	for k, s := range split(communities) {
		candidates[k].split = s
	}
	return candidates
}

// NoteBounds gives each group of two or more nodes the bound on its gain that a
// function returns for those nodes, in increasing order, unless that is +Inf. It
// calls the function on up to that many threads.
func NoteBounds(root *heuristics.Hierarchy, threads int, maxGain func(nodes []int32) float64) {
	var groups []*heuristics.Hierarchy
	var members [][]int32
	var collect func(group *heuristics.Hierarchy) []int32
	collect = func(group *heuristics.Hierarchy) []int32 {
		nodes := slices.Clone(group.Nodes)
		for _, child := range group.Children {
			nodes = append(nodes, collect(child)...)
		}
		// A root that only gathers the communities of a start was never examined.
		if slices.Sort(nodes); len(nodes) > 1 && (group.Community || group.Gain > 0) {
			groups, members = append(groups, group), append(members, nodes)
		}
		return nodes
	}
	collect(root)
	Each(len(groups), threads, func(k int) {
		if bound := maxGain(members[k]); !math.IsInf(bound, 1) {
			groups[k].MaxGain = &bound
		}
	})
}
