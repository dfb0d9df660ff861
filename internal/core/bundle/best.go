package bundle

import (
	"math/big"
	"slices"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/internal/numeric/unionfind"
	"github.com/qmax-solver/qmax/network"
)

// Best is the certificate of the partition whose margins are asked for.
type Best struct {
	*certificate.Certificate
	// Counts marks the nodes that have an edge, or a link to another layer.
	Counts []bool
	// HasMargin marks those of them that are not alone, nor held with most of their
	// community by the constraints.
	HasMargin []bool

	sizes []int // of each community, in nodes that count
}

// NewBest returns the Best of a certificate that has a partition.
func NewBest(o *network.Objective, c *certificate.Certificate) Best {
	b := Best{Certificate: c, Counts: make([]bool, o.Nodes()), HasMargin: make([]bool, o.Nodes())}
	for e := range o.Network().AllEdges() {
		b.Counts[e.From], b.Counts[e.To] = true, true
	}
	for i := range b.Counts {
		neighbours, _ := o.Links(int32(i))
		b.Counts[i] = b.Counts[i] || len(neighbours) > 0
	}
	b.sizes = b.sizesOf(c.Partition)
	held := b.groups(c.Constraints.Together)
	heldSizes := b.sizesOf(held)
	for i, community := range c.Partition {
		b.HasMargin[i] = b.Counts[i] && 2*heldSizes[held[i]] <= b.sizes[community]
	}
	return b
}

func (b Best) sizesOf(p network.Partition) []int {
	sizes := make([]int, len(p))
	for i, c := range p {
		if b.Counts[i] {
			sizes[c]++
		}
	}
	return sizes
}

// groups gives each node the least node that the pairs connect it to.
func (b Best) groups(pairs []network.Pair) network.Partition {
	sets, roots := unionfind.New(len(b.Counts)), make(network.Partition, len(b.Counts))
	for _, pair := range pairs {
		sets.Join(pair.I, pair.J)
	}
	for i := range roots {
		roots[i] = sets.Root(int32(i))
	}
	return roots
}

// Same reports whether two partitions agree on the nodes that count.
func (b Best) Same(p, q network.Partition) bool {
	firstInP, firstInQ := make([]int, len(p)), make([]int, len(q))
	for i, counts := range b.Counts {
		switch {
		case !counts:
		case firstInP[p[i]] != firstInQ[q[i]]:
			return false
		case firstInP[p[i]] == 0:
			firstInP[p[i]], firstInQ[q[i]] = i+1, i+1
		}
	}
	return true
}

// Part sorts rivals, the best first, and splits the communities by each in turn. It returns for
// each node with a margin the rival after which its group holds at most half of its
// community, or nil; and the groups that the rivals worth at least threshold leave.
func (b Best) Part(rivals []*certificate.Certificate, threshold *big.Rat) (byRival []*certificate.Certificate, cores network.Partition) {
	slices.SortStableFunc(rivals, func(x, y *certificate.Certificate) int { return y.Value.Cmp(x.Value) })
	byRival, cores = make([]*certificate.Certificate, len(b.Partition)), b.Partition
	groups := b.Partition
	for _, rival := range rivals {
		if groups = Meet(groups, rival.Partition); rival.Value.Cmp(threshold) >= 0 {
			cores = groups
		}
		sizes := b.sizesOf(groups)
		for i, community := range b.Partition {
			if b.HasMargin[i] && byRival[i] == nil && 2*sizes[groups[i]] <= b.sizes[community] {
				byRival[i] = rival
			}
		}
	}
	return byRival, cores
}

// Meet returns the partition that joins the pairs which both p and q join. It numbers each
// community by its first node.
func Meet(p, q network.Partition) network.Partition {
	meet, first, others := make(network.Partition, len(p)), slices.Repeat([]int32{-1}, len(p)), map[[2]int32]int32{}
	for i, c := range p {
		if first[c] < 0 {
			first[c] = int32(i)
		}
		// Most nodes stay with the first of their community, and need no look into the map.
		if meet[i] = first[c]; q[i] != q[first[c]] {
			key := [2]int32{c, q[i]}
			if _, seen := others[key]; !seen {
				others[key] = int32(i)
			}
			meet[i] = others[key]
		}
	}
	return meet
}
