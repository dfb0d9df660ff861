package checker

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/qmax-solver/qmax/network"
)

// A Pricing searches all sets of nodes for columns with a high reduced cost. It
// treats a set as a
// bisection of one more node: node 0 is new and marks the inside, and the others
// move up by one. It is a tree like a [Bisection].
type Pricing struct {
	Pair           network.Pair
	Same, Opposite *Pricing

	// A leaf first renumbers its nodes: node i becomes Positions[i], and node 0 must
	// become the last. Cuts and Diagonal then bound it as in a Bisection. Without
	// positions, nothing is known of it.
	Positions []int32
	Cuts      []Star
	Diagonal  []int64
	// SizeMultipliers is empty, or has a Lagrange multiplier for each node i of the problem,
	// of the constraint xᵢ·(largest size − size) ≥ 0 or xᵢ·(size − least size) ≥ 0. If it is
	// positive, a set with the node gains it times its room up to the largest size; if
	// negative, its magnitude times its excess over the least. No column loses by that.
	SizeMultipliers []int64
	// Open says that this bound is all that is known of the leaf. Otherwise the
	// checker lists its columns.
	Open bool

	packedCuts []byte // in place of Cuts; see [Pricing.Unpacked]
}

// quadratic returns the problem in which a bisection is value at least twice the
// reduced cost of the set on the side of node 0, if that is a column. Its links are in no
// order, and serve only to be added up.
func (l *pricingCheck) quadratic(multipliers []int64) *problem {
	m, nodes, size := l.denseProblem, len(l.weights), l.sizes.ofNode
	if len(multipliers) == 0 {
		multipliers = make([]int64, nodes)
	}

	// A pair is inside exactly when (same(i,j) + same(0,i) + same(0,j) − 1)/2 is 1,
	// and otherwise that is 0.
	constant, inside := -2*l.duals.Cardinality, make([]int64, nodes)
	links := make([]link, 0, nodes*(nodes+1)/2)
	for i, row := range m.weights {
		limit := m.sizes.most
		if multipliers[i] < 0 {
			limit = m.sizes.least
		}
		inside[i] += 2 * (multipliers[i]*(limit-size[i]) - l.duals.Nodes[i])
		for j, weight := range row {
			if m.apart[i][j] {
				weight = -l.penalty
			}
			weight -= multipliers[i]*size[j] + multipliers[j]*size[i]
			constant, inside[i], inside[j] = constant-weight, inside[i]+weight, inside[j]+weight
			links = append(links, newLink(int32(i+1), int32(j+1), weight, false))
		}
	}
	for i, weight := range inside {
		links = append(links, newLink(0, int32(i+1), weight, false))
	}
	return &problem{nodes: nodes + 1, constant: constant, links: links}
}

// A pricingCheck collects the columns whose reduced cost is above −threshold.
type pricingCheck struct {
	*denseProblem
	duals              Duals
	threshold, penalty int64
	listed             atomic.Int64 // how many so far

	costs   *costTable // of the duals
	audit   *audit
	subject digest // if there is an audit
}

// A step is the last branching decision on a path from the root of a pricing tree.
type step struct {
	before *step
	pair   network.Pair
	sign   int32
}

// substitutions returns those at the end of a path, and how many of some nodes they leave.
func (s *step) substitutions(nodes int) ([]substitution, int) {
	if s == nil {
		return identity(nodes), nodes
	}
	substitutions, nodes := s.before.substitutions(nodes)
	return substitute(substitutions, s.pair, s.sign), nodes - 1
}

// A pricingLeaf is a leaf of a pricing tree with the path to it.
type pricingLeaf struct {
	*Pricing
	path *step

	// These are the outcome of its check.
	columns  columnList
	unlisted int64
	err      error
}

// list returns the columns of a tree, and a bound on the reduced cost of those that it did not
// list. The leaves are checked side by side.
func (l *pricingCheck) list(t *Pricing) (columns *columnList, unlisted int64, err error) {
	leaves, err := t.leaves(l.monitor, nil, nil, len(l.weights)+1)
	if err != nil {
		return nil, 0, err
	}
	var workers sync.WaitGroup
	var next atomic.Int64
	for range min(len(leaves), l.Threads) {
		workers.Go(func() {
			for k := next.Add(1); k <= int64(len(leaves)); k = next.Add(1) {
				leaf := &leaves[k-1]
				if leaf.unlisted, leaf.err = l.audit.leaf(l, leaf); leaf.err != nil {
					next.Store(int64(len(leaves)))
				}
			}
		})
	}
	workers.Wait()
	columns, unlisted = new(l.newList()), -l.threshold
	count := int(l.listed.Load())
	if err := l.reserve(int64(count * (8 + columns.width))); err != nil {
		return nil, 0, err
	}
	columns.bits, columns.weights = make([]byte, 0, count*columns.width), make([]int64, 0, count)
	for _, leaf := range leaves {
		if leaf.err != nil {
			return nil, 0, leaf.err
		}
		columns.bits, columns.weights = append(columns.bits, leaf.columns.bits...), append(columns.weights, leaf.columns.weights...)
		unlisted = max(unlisted, leaf.unlisted)
	}
	return columns, unlisted, nil
}

// leaves appends those of a subtree, in which the substitutions have left that many nodes.
func (t *Pricing) leaves(watch *monitor, found []pricingLeaf, path *step, nodes int) ([]pricingLeaf, error) {
	if t.Same == nil && t.Opposite == nil {
		return append(found, pricingLeaf{Pricing: t, path: path}), watch.reserve(128)
	}
	if t.Same == nil || t.Opposite == nil || t.Pair.I < 0 || t.Pair.I >= t.Pair.J || int(t.Pair.J) >= nodes {
		return nil, errors.New("a branch of a pricing tree lacks a side, or its pair is not two nodes in order")
	}
	found, err := t.Same.leaves(watch, found, &step{path, t.Pair, +1}, nodes-1)
	if err != nil {
		return nil, err
	}
	return t.Opposite.leaves(watch, found, &step{path, t.Pair, -1}, nodes-1)
}

// leaf gives a leaf its columns, and returns a bound on the reduced cost of its other sets.
func (l *pricingCheck) leaf(t *pricingLeaf) (unlisted int64, err error) {
	if t.columns = l.newList(); len(t.Positions) == 0 {
		return MaxDual, nil
	}
	substitutions, nodes := t.path.substitutions(len(l.weights) + 1)
	if !slices.Equal(slices.Sorted(slices.Values(t.Positions)), network.Singletons(nodes)) || int(t.Positions[0]) != nodes-1 {
		return 0, errors.New("a leaf of a pricing tree does not give each node a position, with node 0 last")
	}
	if count := len(t.SizeMultipliers); count > 0 && (count != len(l.weights) || !within(MaxDual/int64(count)/l.total/4, t.SizeMultipliers...)) {
		return 0, errDuals
	}
	for i := range substitutions {
		substitutions[i].node = t.Positions[substitutions[i].node]
	}
	if err := l.reserve(bytesPerByte * int64(len(t.packedCuts))); err != nil {
		return 0, err
	}
	leaf := t.Unpacked()
	// The quadratic problem, and the enumerator with its cuts, take about this much.
	if err := l.reserve(20*int64(len(substitutions)*len(substitutions)) + 12*maxStarNodes*int64(len(leaf.Cuts))); err != nil {
		return 0, err
	}
	m, constant, err := (&Bisection{Cuts: leaf.Cuts, Diagonal: t.Diagonal}).relax(l.monitor, l.quadratic(t.SizeMultipliers), substitutions, nodes)
	if err != nil {
		return 0, err
	}
	bound, err := m.gramBound(l.monitor, t.Diagonal)
	if err != nil {
		return 0, err
	}
	// Four times a reduced cost is at most constant + bound.
	if t.Open {
		return max(-l.threshold, (constant+bound)>>2), nil
	}
	d := newEnumerator(l, substitutions, m, leaf)
	err = d.descend(nodes-1, 2*(constant+bound-4*(1-l.threshold)), 0, 0)
	t.columns = d.columns
	return -l.threshold, err
}

func (t *Pricing) code(c *codec) {
	optional(c, &t.Same, (*Pricing).code)
	optional(c, &t.Opposite, (*Pricing).code)
	if t.Same != nil {
		c.pair(&t.Pair)
		return
	}
	c.pricingLeaf(t)
	c.flush(flushBytes)
}

func (t *Pricing) codeLeaf(c *codec) {
	c.nodes(&t.Positions)
	c.cuts(t)
	list(c, &t.Diagonal, c.signed)
	list(c, &t.SizeMultipliers, c.signed)
	open := 0
	if t.Open {
		open = 1
	}
	if natural(c, &open, 1); c.reading {
		t.Open = open == 1
	}
}
