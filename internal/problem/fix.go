package problem

import (
	"math"

	"github.com/qmax-solver/qmax/network"
)

// The two methods below are reduced-cost fixing (see [checker.Fix]). They are
// called on a relaxed problem, whose weights are reduced costs, and they return
// decisions that a partition cannot go against without falling at least gap below
// the trivial bound.

// MustJoin returns enough pairs to span those that must be together, and their groups.
func (p *Problem) MustJoin(gap int64) ([]network.Pair, network.Partition) {
	gainful, f := p.gainful(), newForest(p.Nodes())
	gainOf := make([]int64, p.Nodes())
	var together []network.Pair
	for i := range int32(p.Nodes()) {
		var total int64
		for _, l := range gainful[i] {
			gainOf[l.To], total = l.Weight, total+l.Weight
		}
		for _, l := range gainful[i] {
			if total < gap || l.To < i || f.root(i) == f.root(l.To) {
				continue
			}
			// A common neighbour stays with at most one of the two.
			penalty := l.Weight
			for _, far := range gainful[l.To] {
				if penalty += min(far.Weight, gainOf[far.To]); penalty >= gap {
					f.join(i, l.To)
					together = append(together, network.Pair{I: i, J: l.To})
					break
				}
			}
		}
		for _, l := range gainful[i] {
			gainOf[l.To] = 0
		}
	}
	return together, f.groups()
}

// MustSeparate returns the linked pairs that must be apart and are not yet.
func (p *Problem) MustSeparate(gap int64) []network.Pair {
	gainful := p.gainful()
	price, markedBy := make([]int64, p.Nodes()), make([]int32, p.Nodes())

	// A node k that j gains from is with both i and j, or with neither. The links
	// from i to j and from j to i each collect half of that argument.
	half := make([]int64, len(p.links))
	next := append([]int32(nil), p.start...)
	var apart []network.Pair
	for i := range int32(p.Nodes()) {
		for _, l := range p.Links(i) {
			if price[l.To], markedBy[l.To] = max(0, -p.Weight(i, l)), i+1; l.Apart {
				price[l.To] = math.MaxInt64
			}
		}
		price[i], markedBy[i] = 0, i+1
		for k, l := range p.Links(i) {
			mirror := next[l.To]
			next[l.To]++
			if l.Apart {
				continue
			}
			penalty := price[l.To] + half[mirror]
			for _, far := range gainful[l.To] {
				if penalty >= gap {
					break
				}
				if markedBy[far.To] == i+1 {
					penalty += min(far.Weight, price[far.To])
				} else {
					penalty += min(far.Weight, p.Null(i, far.To))
				}
			}
			if l.To > i {
				half[int(p.start[i])+k] = penalty - price[l.To]
			} else if penalty >= gap {
				apart = append(apart, network.Pair{I: l.To, J: i})
			}
		}
	}
	return apart
}

// gainful lists for each node the links that gain, with their gains as weights.
func (p *Problem) gainful() [][]Link {
	lists, all := make([][]Link, p.Nodes()), make([]Link, 0, p.Size())
	for i := range int32(p.Nodes()) {
		from := len(all)
		for _, l := range p.Links(i) {
			if gain := p.Gain(i, l); gain > 0 {
				all = append(all, Link{To: l.To, Weight: gain})
			}
		}
		lists[i] = all[from:]
	}
	return lists
}
