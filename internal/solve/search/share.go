package search

import (
	"cmp"
	"errors"
	"reflect"
	"slices"

	"github.com/qmax-solver/qmax/internal/core/problem"
	"github.com/qmax-solver/qmax/internal/engine/colgen"
	"github.com/qmax-solver/qmax/network"
)

// A piece is open work that one job can do: all of a node without children, or one
// open leaf of a tree of its column engine.
type piece struct {
	path    []*node // from the root to that node
	pricing int     // the index of the leaf, or wholeNode
	work    float64 // an estimate, in any unit
}

const wholeNode = -1

// Pieces estimates the work, in any unit, of each part into which the open work could
// be shared out.
func (t *Tree) Pieces() (works []float64) {
	for _, p := range t.pieces() {
		works = append(works, p.work)
	}
	return works
}

func (t *Tree) pieces() (all []piece) {
	var walk func(path []*node, cutoff int64)
	walk = func(path []*node, cutoff int64) {
		n := path[len(path)-1]
		if n.closed || n.bound <= cutoff {
			return
		}
		switch f := n.inner.(type) {
		case *disjunction:
			for _, o := range f.alternatives {
				walk(append(path, o.node), cutoff)
			}
		case *decomposition:
			for _, p := range f.parts {
				walk(append(path, p.node), max(p.value, cutoff-(f.total-p.bound)))
			}
		case *branchAndPrice:
			all = append(all, divide(slices.Clone(path), estimateWork(path, f.engine.Nodes(), cutoff), f.engine.Pieces())...)
		default:
			all = append(all, piece{slices.Clone(path), wholeNode, estimateWork(path, n.leaf.problem.Nodes(), cutoff)})
		}
	}
	walk([]*node{t.root}, t.primal().cutoff)
	return all
}

// divide returns the pieces of a column engine whose open leaves have these difficulties.
func divide(path []*node, work float64, difficulties []float64) (pieces []piece) {
	if len(difficulties) < 2 {
		return []piece{{path, wholeNode, work}}
	}
	var total float64
	for _, d := range difficulties {
		total += d
	}
	for k, d := range difficulties {
		pieces = append(pieces, piece{path, k, work * d / total})
	}
	return pieces
}

// estimateWork takes the cost of an LP to grow with the square of its nodes, and
// the number of LPs with the square of the gap. A leaf that has not begun has the
// gap of the nearest disjunction above it.
func estimateWork(path []*node, nodes int, cutoff int64) float64 {
	bound := path[len(path)-1].bound
	for _, n := range slices.Backward(path[:len(path)-1]) {
		if _, isDisjunction := n.inner.(*disjunction); !isDisjunction {
			break
		}
		bound = min(bound, n.bound)
	}
	size := float64(nodes) * max(1, float64(bound)-float64(cutoff))
	return size * size
}

// Share deals out the open work into states of similar difficulty, one for each job,
// of which the last may be idle. Each has only what its job needs, and lacks its name.
func (t *Tree) Share(jobs int) ([]*State, error) {
	claim, err := t.claim()
	if err != nil {
		return nil, err
	}
	pieces := t.pieces()
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(b.work, a.work) })
	loads, assigned := make([]float64, jobs), make([][]piece, jobs)
	for _, p := range pieces {
		lightest := slices.Index(loads, slices.Min(loads))
		loads[lightest], assigned[lightest] = loads[lightest]+p.work, append(assigned[lightest], p)
	}
	states, sharings := make([]*State, jobs), map[*node]*colgen.Sharing{}
	for k := range states {
		states[k] = &State{Claim: claim, Settled: t.incumbent.stalled(), Records: newAssignment(assigned[k], sharings).records(t.root, nil)}
	}
	return states, nil
}

// An assignment is the pieces of one job.
type assignment struct {
	onTheWay   map[*node]bool
	pieces     map[*node][]int
	warmStarts map[*node]bool // whose stars a piece's LP starts from

	sharings map[*node]*colgen.Sharing // common to all jobs, and made on demand
}

func newAssignment(pieces []piece, sharings map[*node]*colgen.Sharing) assignment {
	h := assignment{map[*node]bool{}, map[*node][]int{}, map[*node]bool{}, sharings}
	for _, p := range pieces {
		last := p.path[len(p.path)-1]
		h.pieces[last] = append(h.pieces[last], p.pricing)
		needsStars := last.leaf != nil
		for _, n := range slices.Backward(p.path) {
			if h.onTheWay[n] = true; needsStars && n.bestStars() != nil {
				h.warmStarts[n], needsStars = true, false
			}
		}
	}
	return h
}

// records appends those of a subtree, as the job sees it.
func (h assignment) records(n *node, all []record) []record {
	switch {
	case !h.onTheWay[n]:
		return append(all, record{Stage: stageForeign, Bound: n.bound})
	case slices.Contains(h.pieces[n], wholeNode):
		return n.records(all)
	}
	r := n.record()
	if r.Stage, r.own.Rule = stageShared, nil; !h.warmStarts[n] {
		r.own.Stars = nil
	}
	if p, isColumns := n.inner.(*branchAndPrice); isColumns {
		if h.sharings[n] == nil {
			h.sharings[n] = p.engine.Sharing()
		}
		r.inner, r.Pricing = h.sharings[n].Share(h.pieces[n])
	}
	all = append(all, r)
	for _, child := range n.inner.children() {
		all = h.records(child, all)
	}
	return all
}

// Adopt takes over what a job has found and proven. The job's tree must have grown
// from a share of this one, and is of no use afterwards.
func (t *Tree) Adopt(job *Tree) error {
	if !t.root.adopt(job.root) {
		return errors.New("its tree is no part of the whole one")
	}
	t.incumbent.offer(job.incumbent.partition)
	t.root.offerCombinations(t.incumbent.offer)
	return nil
}

// adopt takes over the job's pieces, and reports whether the two trees have the same
// inner nodes above those.
func (n *node) adopt(job *node) bool {
	switch {
	case job.foreign:
		return true
	case !job.partial:
		*n = *job
		return true
	case n.inner == nil:
		return false
	}
	defer n.refresh()
	mine, isColumns := n.inner.(*branchAndPrice)
	if theirs, both := job.inner.(*branchAndPrice); isColumns || both {
		return isColumns && both && mine.engine.Adopt(theirs.engine)
	}
	if !reflect.DeepEqual(n.bareRule(), job.bareRule()) {
		return false
	}
	theirs := job.inner.children()
	for k, child := range n.inner.children() {
		if !child.adopt(theirs[k]) {
			return false
		}
	}
	if sp, isDecomposition := n.inner.(*decomposition); isDecomposition {
		for k, p := range job.inner.(*decomposition).parts {
			sp.offer(sp.parts[k], p.best)
		}
		sp.recount()
	} else {
		n.inner.(*disjunction).recount()
	}
	return true
}

// offerCombinations offers every partition that the parts of decompositions make together. Different
// jobs may have found those of different parts.
func (n *node) offerCombinations(offer func(network.Partition)) {
	switch f := n.inner.(type) {
	case *disjunction:
		for _, o := range f.alternatives {
			o.offerCombinations(func(p network.Partition) { offer(problem.Lift(o.group, p)) })
		}
	case *decomposition:
		for _, p := range f.parts {
			p.offerCombinations(func(found network.Partition) { f.offer(p, found) })
		}
		offer(f.whole())
	}
}
