package checker

import (
	"errors"
	"math"

	"github.com/qmax-solver/qmax/network"
)

// impossible is the bound of a problem that allows no partition.
const impossible = math.MinInt64

// maxDepth limits how deeply proofs nest.
const maxDepth = 10000

var errTooDeep = errors.New("the proof nests too deeply")

// A Proof establishes an upper bound on a problem: the lowest of the trivial
// bound, the bound of its stars, and the bound of its rule. Its numbers count in
// the units of the objective's [network.IntegerForm]. The zero Proof establishes
// the trivial bound.
//
// Rules that keep nodes together contract them. The nodes of the proof that
// follows are then the groups, numbered in the order of their first nodes.
type Proof struct {
	// Stars relax the problem. Without any, the last relaxation above this proof
	// is used again.
	Stars []Star
	Rule  Rule // may be nil
}

// A Rule is a way to bound a problem. Only this package defines rules, since
// each is part of the checker.
type Rule interface {
	bound(s state) (int64, error)

	// tag identifies the rule in a file, and code reads or writes its fields.
	tag() uint64
	code(c *codec)
}

// A state is what the checker knows at one place in a proof.
type state struct {
	// relaxed has the nodes and the apart pairs of exact, and gives no partition
	// a lower value. Both are nil if the decisions so far contradict each other.
	exact, relaxed *problem

	grid           int64 // all values of the exact problem are multiples of it
	maxCommunities int
	sizes          sizeLimits
	depth          int
}

func (p Proof) bound(s state) (int64, error) {
	if s.exact == nil {
		return impossible, nil
	}
	if s.depth++; s.depth > maxDepth {
		return 0, errTooDeep
	}
	if len(p.Stars) > 0 {
		relaxed, err := s.exact.relax(p.Stars)
		if err != nil {
			return 0, err
		}
		s.relaxed = relaxed
	}
	bound := min(s.exact.trivialBound(), s.relaxed.trivialBound())
	if p.Rule != nil {
		byRule, err := p.Rule.bound(s)
		if err != nil {
			return 0, err
		}
		bound = min(bound, byRule)
	}
	return bound &^ (s.grid - 1), nil // the grid is a power of two
}

// decide returns the state in which more pairs are together and apart.
func (s state) decide(together, apart []network.Pair) state {
	if len(together)+len(apart) == 0 {
		return s
	}
	group, same := groups(s.exact.nodes, together), s.relaxed == s.exact
	s.exact, s.sizes = s.exact.contract(group, apart), s.sizes.contract(group)
	if same {
		s.relaxed = s.exact
	} else {
		s.relaxed = s.relaxed.contract(group, apart)
	}
	return s
}
