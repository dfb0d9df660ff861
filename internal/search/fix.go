package search

import (
	"time"

	"github.com/qmax-solver/qmax/internal/checker"
	"github.com/qmax-solver/qmax/internal/problem"
	"github.com/qmax-solver/qmax/network"
)

const (
	// fixReach is the gap, over the highest reduced cost, below which fixing may work.
	fixReach = 2
	// leastShrink is the share of the nodes that must go, to pay for a new LP.
	leastShrink = 0.15
	// closingRate is the share of the last gap below which the LP needs no help: a few
	// more rounds cost less than a new LP and a longer proof.
	closingRate = 0.6
	// fixAgainAt is the share of the gap at which a failed try is repeated.
	fixAgainAt = 0.6
)

// fix decides the pairs that the reduced costs allow, and reports whether that
// shrank the leaf enough to be worth a new one. The node's stars must be the LP's
// current ones. A partition that goes against a decision is worth at most limit.
func (n *node) fix(s *searcher, limit int64, stalled bool) bool {
	l, gap := n.leaf, n.starBound-limit
	closing := float64(gap) < closingRate*float64(l.lastGap)
	if l.lastGap = gap; closing && !stalled {
		return false
	}
	if float64(gap) > fixReach*float64(l.lp.Slack()) || !stalled && l.fixBelow > 0 && gap > l.fixBelow {
		return false
	}
	l.fixBelow = int64(fixAgainAt * float64(gap))

	// Contracting adds up reduced costs, which lowers the bound and decides more pairs.
	var stages []checker.Fix
	relaxed, possible := l.lp.Fixer(), true
	cost := problem.CheckTime(relaxed.Size(), 0)
	for possible {
		if gap = relaxed.Bound() - limit; gap <= 0 {
			break
		}
		together, group := relaxed.MustJoin(gap)
		var apart []network.Pair
		if len(together) == 0 {
			if !stalled { // pairs that are apart help a tree, but hardly speed up the LP
				break
			}
			if apart = relaxed.MustSeparate(gap); len(apart) == 0 {
				break
			}
		}
		stages = append(stages, checker.Fix{Together: together, Apart: apart})
		possible = relaxed.Decide(group, apart)
	}
	closed, need := !possible || gap <= 0, leastShrink
	if stalled {
		need = 0.01
	}
	if !closed && float64(relaxed.Nodes()) >= (1-need)*float64(l.problem.Nodes()) {
		return false
	}

	s.checkTime += cost * time.Duration(len(stages))
	l.from = &origin{l.lp.Snapshot(), network.Singletons(l.problem.Nodes())}
	n.expandFixes(s, stages, l.problem.Floor(limit), closed)
	return true
}

// expandFixes makes a chain of forks, which rule out nothing above floor. If closed
// is set, the same stars bound what is left by floor too.
func (n *node) expandFixes(s *searcher, stages []checker.Fix, floor int64, closed bool) {
	if len(stages) == 0 {
		if closed {
			*n = node{bound: min(n.bound, floor), closed: true}
		}
		return
	}
	n.expand(s, &stages[0])
	fix := n.fork.(*choice)
	fix.floor = floor
	fix.options[0].expandFixes(s, stages[1:], floor, closed)
	n.refresh()
}
