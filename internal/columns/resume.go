package columns

import (
	"math"
	"reflect"
	"slices"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/internal/gram"
	"github.com/qmax-solver/qmax/internal/problem"
)

// State returns Rule, with the pricing tree that is in progress as its draft.
func (e *Engine) State() *certificate.Columns {
	state := *e.Rule()
	if e.attempt != nil {
		state.Draft = e.attempt.rule()
		state.Draft.Cover = nil
	}
	return &state
}

// Resume returns an engine that goes on from a state which the checker has accepted.
// bound is as for New, and proven is what Bound returned when the state was taken.
// It drops a draft that does not fit the problem.
func Resume(p *problem.Problem, bound int64, state *certificate.Columns, proven int64, opts Options) *Engine {
	e := New(p, bound, opts)
	if proven != math.MaxInt64 {
		rule := *state
		rule.Draft = nil
		e.rule, e.proven, e.ladder.bold = &rule, e.coins(proven), false
	}
	if d := state.Draft; d != nil && len(d.Tariff.Prices) == e.nodes && d.Penalty == e.penalty && d.Margin >= 0 {
		a := &attempt{pricing: newPricing(e.market, tariff(d.Tariff), d.Margin, opts.Seed)}
		a.aim, a.root, a.open = e.sum(a.tariff)-d.Margin/65*64+int64(2*e.nodes), restored(&d.Pricing, nil, e.nodes+1), nil
		a.root.eachLeaf(func(b *branch) { a.open = append(a.open, b) })
		e.attempt, e.ladder.margin = a, max(e.ladder.margin, d.Margin)
	}
	return e
}

// restored returns the subtree of a proof, with every leaf stale. What does not
// make sense in it is left to be done again.
func restored(t *certificate.Pricing, ties []gram.Tie, nodes int) *branch {
	b := &branch{ties: ties}
	switch {
	case t.Same != nil && t.Opposite != nil && 0 <= t.Pair.I && t.Pair.I < t.Pair.J && int(t.Pair.J) < nodes:
		for k, child := range []*certificate.Pricing{t.Same, t.Opposite} {
			tie := gram.Tie{I: t.Pair.I, J: t.Pair.J, Sign: int32(1 - 2*k)}
			b.children = append(b.children, restored(child, append(slices.Clip(ties), tie), nodes-1))
		}
	case wellFormed(t, nodes) && (t.Crowding == nil || len(t.Crowding) == nodes+len(ties)-1):
		b.proof, b.bound = t, math.MaxInt64
	}
	return b
}

// wellFormed reports whether a leaf is like those that an engine makes.
func wellFormed(leaf *certificate.Pricing, nodes int) bool {
	distinct := func(some []int32) bool {
		sorted := slices.Compact(slices.Sorted(slices.Values(some)))
		return len(sorted) == len(some) && sorted[0] >= 0 && int(sorted[len(some)-1]) < nodes
	}
	return leaf.Same == nil && leaf.Opposite == nil && len(leaf.Places) == nodes && len(leaf.Diagonal) == nodes &&
		distinct(leaf.Places) && int(leaf.Places[0]) == nodes-1 &&
		!slices.ContainsFunc(leaf.Cuts, func(cut certificate.Star) bool {
			size := len(cut.Nodes)
			return size%2 == 0 || size > len(clique{}.others)+1 || !distinct(cut.Nodes)
		})
}

// divisible returns the leaves of the pricing tree that are not known to be listed,
// from left to right, or nil if the engine is at another stage.
func (e *Engine) divisible() (leaves []*branch) {
	if e.attempt != nil {
		e.attempt.root.eachLeaf(func(b *branch) {
			if b.proof == nil || b.proof.Open {
				leaves = append(leaves, b)
			}
		})
	}
	return leaves
}

// Pieces estimates the share of each part into which the open work can be divided.
// An engine that is resumed from State has the same parts. Outside a pricing tree
// there is one.
func (e *Engine) Pieces() (shares []float64) {
	for _, b := range e.divisible() {
		shares = append(shares, math.Pow(0.7, float64(len(b.ties))))
	}
	if shares == nil {
		return []float64{1}
	}
	return shares
}

// Only restricts the engine to some of its Pieces. Unless those are all, it leaves the
// tariff as it is, proves no new bound, and is closed when they are done.
func (e *Engine) Only(keep []bool) {
	leaves := e.divisible()
	if len(keep) != len(leaves) || !slices.Contains(keep, false) {
		return
	}
	e.attempt.shared, e.attempt.open = true, nil
	for k, b := range leaves {
		if keep[k] {
			e.attempt.open = append(e.attempt.open, b)
		}
	}
}

// Adopt takes over what another engine on the same problem has done better: its
// rule, and the parts of the same pricing tree. The other is of no use afterwards.
func (e *Engine) Adopt(other *Engine) {
	a, b := e.attempt, other.attempt
	switch {
	case a != nil && b != nil && a.margin == b.margin && reflect.DeepEqual(a.tariff, b.tariff):
		a.root.adopt(b.root)
		a.cover = nil
		a.widen(a.margin)
	case other.proven < e.proven || a == nil:
		e.attempt, e.ladder = b, other.ladder
	}
	if other.proven < e.proven {
		e.rule, e.proven, e.checkWork = other.rule, other.proven, other.checkWork
	}
}

func (b *branch) adopt(other *branch) {
	if b.children != nil && other.children != nil && slices.Equal(b.children[0].ties, other.children[0].ties) {
		b.children[0].adopt(other.children[0])
		b.children[1].adopt(other.children[1])
	} else if other.done() > b.done() || b.done() == 0 && other.children != nil {
		*b = *other
	}
}
