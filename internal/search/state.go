package search

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/internal/columns"
	"github.com/qmax-solver/qmax/internal/pairlp"
	"github.com/qmax-solver/qmax/internal/problem"
	"github.com/qmax-solver/qmax/network"
)

// A State is a search at one moment. It is the certificate of what is proven so far,
// with the stars and forks that only the open work needs left in, and a mark for
// each node. So nothing is lost but the rounds since each LP's best.
type State struct {
	Certificate *certificate.Certificate
	Marks       []Mark // of the nodes, each before its children
}

// A Mark is what the search knows about a node besides its proof.
type Mark struct {
	Bound int64 `json:"bound"`
	// Stage is "closed", "leaf", "fork", or "foreign" for a node that is left to
	// another job, whose proof is then empty.
	Stage string `json:"stage"`
	// StarBound is the bound of an open node's stars, and Floor that of the
	// partitions that a fix rules out, or that of a proof by columns.
	StarBound int64 `json:"star_bound,omitempty"`
	Floor     int64 `json:"floor,omitempty"`
	// Best has the best partition of each part of a split.
	Best []network.Partition `json:"best,omitempty"`
}

const (
	stageClosed  = "closed"
	stageLeaf    = "leaf"
	stageFork    = "fork"
	stageForeign = "foreign"
)

// State returns the state of the search, which later work leaves as it is.
func (t *Tree) State() (*State, error) { return t.stateOf(func(*node) bool { return true }) }

// stateOf returns the state in which the nodes that mine rejects are foreign.
func (t *Tree) stateOf(mine func(*node) bool) (*State, error) {
	state := new(State)
	var save func(n *node) certificate.Proof
	save = func(n *node) certificate.Proof {
		mark := Mark{Bound: n.bound, Stage: stageLeaf, StarBound: n.starBound}
		switch {
		case n.foreign || !mine(n):
			state.Marks = append(state.Marks, Mark{Bound: n.bound, Stage: stageForeign})
			return certificate.Proof{}
		case n.leaf == nil && n.fork == nil:
			mark.Stage = stageClosed
		case n.fork != nil && (n.direct == nil || n.fork.bound() <= n.byDirect):
			mark.Stage = stageFork
			annotate(&mark, n.fork)
			state.Marks = append(state.Marks, mark)
			if p, isPricer := n.fork.(*pricer); isPricer {
				return certificate.Proof{Stars: n.stars, Rule: p.engine.State()}
			}
			return certificate.Proof{Stars: n.stars, Rule: n.ruleWith(save)}
		}
		state.Marks = append(state.Marks, mark)
		return certificate.Proof{Stars: n.stars, Rule: n.direct}
	}
	var err error
	state.Certificate, err = t.certificateWith(save(t.root))
	return state, err
}

// Certificate returns the certificate of what is proven so far. It is not checked yet.
func (t *Tree) Certificate() (*certificate.Certificate, error) {
	return t.certificateWith(t.root.proof())
}

func (t *Tree) certificateWith(proof certificate.Proof) (*certificate.Certificate, error) {
	if err := t.unmet(); err != nil {
		return nil, err
	}
	o, best := t.objective, t.Best()
	value, err := o.ExactValue(best)
	return &certificate.Certificate{
		Network: o.Network().Fingerprint(), Objective: o.Kind(), Resolution: o.Resolution(),
		Constraints: t.options.Constraints, Partition: best, Value: value,
		UpperBound: problem.Exact(t.form, t.root.bound), Proof: proof,
	}, err
}

// Idle reports whether the state is that of a job with no work.
func (s *State) Idle() bool { return len(s.Marks) == 1 && s.Marks[0].Stage == stageForeign }

func annotate(mark *Mark, f fork) {
	switch f := f.(type) {
	case *choice:
		mark.Floor = f.floor
	case *pricer:
		mark.Floor = f.bound()
	case *split:
		for _, p := range f.parts {
			mark.Best = append(mark.Best, p.best)
		}
	}
}

// fits returns an error unless the state is about this objective and these constraints.
func (s *State) fits(o *network.Objective, constraints certificate.Constraints) error {
	switch c := s.Certificate; {
	case c.Network != o.Network().Fingerprint():
		return errors.New("it is about another network: the labels, edges, weights or direction differ")
	case c.Objective != o.Kind() || c.Resolution != o.Resolution():
		return fmt.Errorf("it is about another objective: %s at resolution %v", c.Objective, c.Resolution)
	case !reflect.DeepEqual(normal(c.Constraints), normal(constraints)):
		return errors.New("it was made under other constraints")
	}
	return nil
}

// resume rebuilds the tree of a state, after the checker has been through its proof.
func (t *Tree) resume(state *State) error {
	c := state.Certificate
	if err := state.fits(t.objective, t.options.Constraints); err != nil {
		return err
	}
	began := time.Now()
	proven, err := certificate.New(t.objective, c.Constraints, c.Partition, c.Proof)
	if err != nil {
		return fmt.Errorf("its proof fails: %w", err)
	}
	checkTime := time.Since(began)
	r := restorer{t.searcher, state.Marks}
	if c.Partition == nil || !r.restore(t.root, c.Proof) || len(r.marks) > 0 {
		return errors.New("its notes do not match its proof")
	}
	if !t.root.partial && !t.root.foreign && problem.Exact(t.form, t.root.bound).Cmp(proven.UpperBound) < 0 {
		return errors.New("its proof does not establish its bound")
	}
	t.checkTime = checkTime
	t.Offer(c.Partition)
	return nil
}

// A restorer hands out the marks that are left.
type restorer struct {
	*searcher
	marks []Mark
}

// restore makes a new node what a proof and the next marks say, if they agree.
func (r *restorer) restore(n *node, proof certificate.Proof) bool {
	if len(r.marks) == 0 {
		return false
	}
	mark := r.marks[0]
	r.marks, n.bound = r.marks[1:], mark.Bound
	if mark.Stage == stageClosed || mark.Stage == stageForeign {
		n.freeze(proof)
		n.foreign = mark.Stage == stageForeign
		return true
	}
	if n.leaf == nil {
		return false
	}
	if len(proof.Stars) > 0 {
		n.stars, n.starBound = proof.Stars, mark.StarBound
		n.leaf.from = &origin{pairlp.SnapshotOf(proof.Stars, r.nextSeed()), network.Singletons(n.leaf.problem.Nodes())}
		n.leaf.simplified = true
	}
	if mark.Stage == stageLeaf {
		n.direct, n.byDirect = proof.Rule, mark.Bound
		return true
	}
	if state, isColumns := proof.Rule.(*certificate.Columns); isColumns && n.leaf.problem.Nodes() <= columns.MaxNodes {
		n.resumePricing(r.searcher, state, mark.Floor)
	} else {
		n.expand(r.searcher, proof.Rule)
	}
	return mark.Stage == stageFork && n.fork != nil && r.restoreFork(n, mark, subproofs(proof.Rule))
}

func (r *restorer) restoreFork(n *node, mark Mark, proofs []certificate.Proof) bool {
	for k, child := range n.fork.children() {
		if !r.restore(child, proofs[k]) {
			return false
		}
		n.partial = n.partial || child.partial || child.foreign
	}
	switch f := n.fork.(type) {
	case *choice:
		f.floor = mark.Floor
	case *split:
		if len(mark.Best) != len(f.parts) {
			return false
		}
		for k, p := range f.parts {
			if mark.Best[k].Check(len(p.members)) != nil {
				return false
			}
			f.offer(p, mark.Best[k])
		}
		f.recount()
	}
	return true
}

// subproofs lists the proofs of the children of a rule's fork.
func subproofs(rule certificate.Rule) (proofs []certificate.Proof) {
	switch rule := rule.(type) {
	case *certificate.Merge:
		return []certificate.Proof{rule.Then}
	case *certificate.Fix:
		return []certificate.Proof{rule.Then}
	case *certificate.Branch:
		return []certificate.Proof{rule.Together, rule.Apart}
	case *certificate.Split:
		for _, part := range rule.Parts {
			proofs = append(proofs, part.Proof)
		}
	}
	return proofs
}

// normal returns constraints in a form that does not depend on the order of the pairs.
func normal(c certificate.Constraints) certificate.Constraints {
	tidy := func(pairs []network.Pair) (sorted []network.Pair) {
		for _, p := range pairs {
			sorted = append(sorted, network.Pair{I: min(p.I, p.J), J: max(p.I, p.J)})
		}
		slices.SortFunc(sorted, func(a, b network.Pair) int { return cmp.Or(cmp.Compare(a.I, b.I), cmp.Compare(a.J, b.J)) })
		return slices.Compact(sorted)
	}
	c.Together, c.Apart = tidy(c.Together), tidy(c.Apart)
	return c
}
