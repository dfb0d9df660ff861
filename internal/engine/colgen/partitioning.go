package colgen

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/qmax-solver/qmax/internal/core/checker"
	"github.com/qmax-solver/qmax/internal/engine/bnb"
	"github.com/qmax-solver/qmax/network"
)

// A partitioning is the search for the best partition into enumerated columns:
// branch-and-bound, with reduced-cost fixing and the branching on pairs of Ryan and Foster.
type partitioning struct {
	*instance
	bnb.Tree[partitioningNode]
	columns *columnList
	duals   duals     // under which they were enumerated
	least   []float64 // the lowest dual of each node
	cutoff  int64     // what a partition has to beat; it only rises

	found           [][]column // disjoint columns that the last step came across
	work, checkWork int64
	rootColumns     []int32 // those that the root's duals keep
	retried         int64   // the work at the last try of the dynamic program on those

	listing *checker.Pricing // the proof of the pricing tree, which no longer changes; made on demand
}

// A partitioningNode is the partitions that agree with the decisions on the way from the root.
type partitioningNode struct {
	// Until the node is solved, these are its parent's, and agrees says which of them are its
	// own, from whether they have the two nodes of the pair.
	allowed []int32  // the columns that are left; nil once the node is closed
	start   []column // some of them, with which a master begins
	agrees  func(hasI, hasJ bool) bool
	bound   int64

	solved     bool
	duals      duals
	pair       network.Pair // of its parent until then, and after that its own to branch on
	exhaustive bool         // as in [checker.SetPartitioning]
	lagrangian int64        // the bound of its duals
	foreign    bool         // it stands for work that other engines do

	// What Solve has left for Commit.
	found           []column
	work, checkWork int64
}

func newPartitioning(m *instance, columns *columnList, d duals, cutoff int64) *partitioning {
	p := &partitioning{instance: m, columns: columns, duals: d, cutoff: cutoff}
	root := partitioningNode{allowed: network.Singletons(columns.len())}
	root.start, root.bound = p.best(root.allowed, d, math.MinInt64, rootColumnsPerNode*m.nodes)
	leeway := min(leewayGaps*float64(max(0, root.bound-cutoff))+precision*m.mean, m.mean)
	for _, y := range d.Nodes {
		p.least = append(p.least, float64(y)-leeway)
	}
	p.Tree = bnb.New(root, 0)
	return p
}

// advance takes a step of the tree, and returns what it came across and the work done.
func (p *partitioning) advance(ctx context.Context, threads int, cutoff int64) (found [][]column, work int64) {
	before, root := p.work, &p.Root.Data
	p.cutoff, p.found = max(p.cutoff, cutoff), nil
	if len(p.Open) < bestFirstLeaves {
		p.Prefer(func(n *partitioningNode) float64 { return float64(n.bound) })
	}
	if p.Step(ctx, p, threads); root.allowed != nil {
		p.rootColumns = root.allowed
	}
	// Each time the work has grown fourfold, more of it can go into doing without the tree.
	if len(p.Open) > 0 && p.Root.Children != nil && p.work > 4*p.retried && ctx.Err() == nil {
		if p.retried = p.work; p.solveBySubsets(ctx, root, p.rootColumns, p.work) {
			p.Open, p.Root.Children, p.checkWork = nil, nil, 0
		}
		p.Commit(root)
	}
	return p.found, p.work - before
}

// Branch implements [bnb.Rules]. The first child has the pair together, and the second apart.
func (p *partitioning) Branch(_ context.Context, n *partitioningNode) []partitioningNode {
	if !n.solved {
		return nil
	}
	children := []partitioningNode{
		{allowed: n.allowed, start: n.start, bound: n.bound, pair: n.pair, agrees: func(i, j bool) bool { return i == j }},
		{allowed: n.allowed, start: n.start, bound: n.bound, pair: n.pair, agrees: func(i, j bool) bool { return !i || !j }},
	}
	n.allowed, n.start = nil, nil
	return children
}

// Solve implements [bnb.Rules]. It solves a node's linear program, and unless that closes
// it, chooses the pair to branch on.
func (p *partitioning) Solve(ctx context.Context, n *partitioningNode, _ uint64) {
	if ctx.Err() != nil {
		return
	}
	if i, j := n.pair.I, n.pair.J; n.agrees != nil {
		n.work += 15 * int64(len(n.allowed))
		n.allowed = slices.DeleteFunc(slices.Clone(n.allowed), func(k int32) bool { return !n.agrees(p.columns.has(k, i), p.columns.has(k, j)) })
		n.start, n.agrees = slices.DeleteFunc(slices.Clone(n.start), func(c column) bool { return !n.agrees(c.has(int(i)), c.has(int(j))) }), nil
	}
	if n.bound > p.cutoff && !p.settle(n) {
		m := newMaster(p.instance, p.least)
		m.add(n.start...)
		bound := p.sift(ctx, m, n)
		if ctx.Err() != nil {
			return
		}
		n.duals, n.found, n.checkWork = m.duals, m.rounded(), allowedCheckWork*int64(len(n.allowed))+1000*int64(p.nodes)
		if n.bound, n.lagrangian = min(n.bound, bound), bound; n.bound > p.cutoff {
			costs := newCostTable(m.duals)
			n.allowed = slices.DeleteFunc(n.allowed, func(k int32) bool { return bound+min(0, costs.of(p.columns, k)) <= p.cutoff })
			if !p.solveBySubsets(ctx, n, n.allowed, n.work) {
				m.purge(childColumnsPerNode * p.nodes)
				n.solved, n.start, n.pair = true, m.columns, p.branchingPair(m, n.allowed)
				return
			}
		}
	}
	n.solved, n.allowed, n.start = true, nil, nil
}

// Commit implements [bnb.Rules].
func (p *partitioning) Commit(n *partitioningNode) (open bool) {
	p.found, p.work, p.checkWork = append(p.found, n.found), p.work+n.work, p.checkWork+n.checkWork
	n.found, n.work, n.checkWork = nil, 0, 0
	return !n.solved || n.allowed != nil
}

// settle closes a node whose columns miss a row or have each row once, and reports whether it did.
func (p *partitioning) settle(n *partitioningNode) bool {
	var covered set
	overlap := false
	for _, k := range n.allowed {
		c := p.columns.at(k)
		overlap = overlap || covered.meets(&c.set)
		if covered.add(&c.set); overlap && covered.count() == p.nodes {
			break
		}
	}
	switch {
	case covered.count() < p.nodes:
	case overlap:
		return false
	case p.allowsCount(len(n.allowed)):
		value := int64(0)
		for _, k := range n.allowed {
			n.found, value = append(n.found, p.columns.at(k)), value+p.columns.weights[k]
		}
		n.bound = min(n.bound, value)
		return true
	}
	n.bound = p.cutoff
	return true
}

// sift solves the master on all the allowed columns, by adding the improving ones until they
// matter no more. It returns the bound.
func (p *partitioning) sift(ctx context.Context, m *master, n *partitioningNode) int64 {
	for tolerance := siftingTolerance * float64(n.bound-p.cutoff); ; {
		n.work += m.solve(ctx, p.duals, tolerance, p.cutoff-int64(4*tolerance)) + int64((20+p.columns.width)*len(n.allowed))
		best, bound := p.best(n.allowed, m.duals, 0, p.nodes)
		switch gap := float64(bound - p.cutoff); {
		case gap <= 0 || ctx.Err() != nil:
		case float64(bound-p.objective(m.duals)) > siftingShare*gap && m.add(best...) > 0:
			continue
		case gap < 2*tolerance && tolerance > finest*p.mean*float64(p.nodes): // a finer solution may close it
			tolerance = min(tolerance, gap) / 8
			continue
		}
		return bound
	}
}

// best returns about count of the best columns whose reduced cost is above least, which is
// at most 0, and the Lagrangian bound.
func (p *partitioning) best(allowed []int32, d duals, least int64, count int) (best []column, bound int64) {
	type entry struct {
		column int32
		cost   int64
	}
	var entries []entry
	costs, most := newCostTable(d), make([]int64, p.nodes)
	trim := func() {
		slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(b.cost, a.cost), cmp.Compare(a.column, b.column)) })
		if keep := candidatesPerNode * p.nodes; len(entries) > keep {
			entries, least = entries[:keep], entries[keep].cost
		}
	}
	for _, k := range allowed {
		cost := costs.of(p.columns, k)
		if cost > 0 {
			first := p.columns.first(k)
			most[first] = max(most[first], cost)
		}
		if cost > least {
			if entries = append(entries, entry{k, cost}); len(entries) == 2*candidatesPerNode*p.nodes {
				trim()
			}
		}
	}
	trim()
	// The very best are much alike, so a column waits while all its nodes have enough.
	uses := make([]int, p.nodes)
	for _, e := range entries {
		c, fewest := p.columns.at(e.column), math.MaxInt
		for i := range c.members() {
			fewest = min(fewest, uses[i])
		}
		if fewest < columnsPerNode*count/p.nodes && len(best) < 2*count {
			best = append(best, c)
			for i := range c.members() {
				uses[i]++
			}
		}
	}
	return best, p.objective(d) + p.objective(duals{Nodes: most})
}

// branchingPair returns two nodes with large row sums that are about half together in the
// master's solution. Each side loses an allowed column, unless those are disjoint.
func (p *partitioning) branchingPair(m *master, allowed []int32) network.Pair {
	together := make([]float64, p.nodes*p.nodes)
	for k, share := range m.shares {
		members := slices.Collect(m.columns[k].members())
		for b, j := range members {
			for _, i := range members[:b] {
				together[j*p.nodes+i] += share
			}
		}
	}
	for j := range p.nodes {
		for i, y := range together[j*p.nodes:][:j] {
			together[j*p.nodes+i] = max(1e-9, min(y, 1-y)) * math.Sqrt(min(p.rowSum[i], p.rowSum[j])*math.Sqrt(p.rowSum[i]*p.rowSum[j]))
		}
	}
	at := floats.MaxIdx(together)
	pair := network.Pair{I: int32(at % p.nodes), J: int32(at / p.nodes)}
	var both, one bool
	for _, k := range allowed {
		i, j := p.columns.has(k, pair.I), p.columns.has(k, pair.J)
		if both, one = both || i && j, one || i != j; both && one {
			return pair
		}
	}
	// The master's solution is integral, or its columns are no longer allowed. Any two columns
	// that overlap have such a pair: a node in both, and a node in only one.
	holder := make([]*set, p.nodes)
	for _, k := range allowed {
		c := p.columns.at(k)
		for i := range c.members() {
			for j := 0; holder[i] != nil && j < p.nodes; j++ {
				if holder[i].has(j) != c.has(j) {
					return network.Pair{I: int32(min(i, j)), J: int32(max(i, j))}
				}
			}
			holder[i] = &c.set
		}
	}
	return network.Pair{I: 0, J: 1}
}

// bound returns what a subtree proves.
func (p *partitioning) bound(n *bnb.Node[partitioningNode]) int64 {
	if n.Children == nil {
		return max(p.cutoff, n.Data.bound)
	}
	return max(p.bound(n.Children[0]), p.bound(n.Children[1]))
}

func partitioningProof(n *bnb.Node[partitioningNode]) *checker.SetPartitioning {
	proof := &checker.SetPartitioning{Duals: checker.Duals(n.Data.duals), Exhaustive: n.Data.exhaustive}
	if n.Children != nil {
		proof.Pair, proof.Together, proof.Apart = n.Data.pair, partitioningProof(n.Children[0]), partitioningProof(n.Children[1])
	}
	return proof
}
