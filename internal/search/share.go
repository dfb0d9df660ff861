package search

import (
	"cmp"
	"errors"
	"reflect"
	"slices"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/internal/problem"
	"github.com/qmax-solver/qmax/network"
)

// A piece is open work that one job can do.
type piece struct {
	path []*node // from the root to its leaf
	work float64 // an estimate, in any unit
}

// Pieces returns into how many parts the open work could be shared out.
func (t *Tree) Pieces() int { return len(t.pieces()) }

func (t *Tree) pieces() (all []piece) {
	var walk func(path []*node, target int64)
	walk = func(path []*node, target int64) {
		n := path[len(path)-1]
		if n.closed || n.bound <= target {
			return
		}
		if n.leaf != nil {
			all = append(all, piece{slices.Clone(path), estimateWork(path, target)})
			return
		}
		for k, child := range n.fork.children() {
			if sp, isSplit := n.fork.(*split); isSplit {
				walk(append(path, child), max(sp.parts[k].value, target-(sp.total-child.bound)))
			} else {
				walk(append(path, child), target)
			}
		}
	}
	walk([]*node{t.root}, t.incumbent.value+t.slack)
	return all
}

// estimateWork takes the cost of an LP to grow with the square of its nodes, and
// the number of LPs with the square of the gap. A leaf that has not begun has the
// gap of the nearest choice above it.
func estimateWork(path []*node, target int64) float64 {
	last := path[len(path)-1]
	bound := last.bound
	for _, n := range slices.Backward(path[:len(path)-1]) {
		if _, isChoice := n.fork.(*choice); !isChoice {
			break
		}
		bound = min(bound, n.bound)
	}
	size := float64(last.leaf.problem.Nodes()) * float64(bound-target)
	return size * size
}

// Share deals out the open work into that many states of similar difficulty, and
// returns them with their numbers of pieces. Each has only what its job needs.
func (t *Tree) Share(jobs int) (states []*State, counts []int, err error) {
	pieces := t.pieces()
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(b.work, a.work) })
	loads, hands := make([]float64, jobs), make([][]piece, jobs)
	for _, p := range pieces {
		lightest := slices.Index(loads, slices.Min(loads))
		loads[lightest], hands[lightest] = loads[lightest]+p.work, append(hands[lightest], p)
	}
	for _, hand := range hands {
		mine := map[*node]bool{}
		for _, p := range hand {
			for _, n := range p.path {
				mine[n] = true
			}
		}
		state, err := t.stateOf(func(n *node) bool { return mine[n] })
		if err != nil {
			return nil, nil, err
		}
		states, counts = append(states, state), append(counts, len(hand))
	}
	return states, counts, nil
}

// Adopt takes over what a job has found and proven. The job's tree must have grown
// from a share of this one, and is of no use afterwards.
func (t *Tree) Adopt(job *Tree) error {
	if !t.root.adopt(job.root) {
		return errors.New("it belongs to another split of the work")
	}
	t.incumbent.offer(job.incumbent.partition)
	t.root.harvest(t.incumbent.offer)
	return nil
}

// adopt takes over the job's own subtrees, and reports whether the two trees have
// the same forks above those.
func (n *node) adopt(job *node) bool {
	switch {
	case job.foreign || n.leaf == nil && n.fork == nil:
		return true
	case !job.partial:
		if job.bound <= n.bound {
			*n = *job
		}
		return true
	case n.fork == nil || !sameFork(n, job):
		return false
	}
	theirs := job.fork.children()
	for k, child := range n.fork.children() {
		if !child.adopt(theirs[k]) {
			return false
		}
	}
	if sp, isSplit := n.fork.(*split); isSplit {
		for k, p := range job.fork.(*split).parts {
			sp.offer(sp.parts[k], p.best)
		}
		sp.recount()
	}
	n.refresh()
	return true
}

// harvest offers every partition that the parts of splits make together. Different
// jobs may have found those of different parts.
func (n *node) harvest(offer func(network.Partition)) {
	switch f := n.fork.(type) {
	case *choice:
		for _, o := range f.options {
			o.harvest(func(p network.Partition) { offer(problem.Lift(o.group, p)) })
		}
	case *split:
		for _, p := range f.parts {
			p.harvest(func(found network.Partition) { f.offer(p, found) })
		}
		offer(f.whole())
	}
}

func sameFork(a, b *node) bool {
	empty := func(*node) certificate.Proof { return certificate.Proof{} }
	return reflect.DeepEqual(a.ruleWith(empty), b.ruleWith(empty))
}
