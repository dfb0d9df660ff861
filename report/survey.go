package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/qmax-solver/qmax/network"
)

// A survey has the counts that the drawing and the table both need.
type survey struct {
	network  *network.Network
	strength []float64 // of each node: the absolute weights of its edges, added up
	weighted bool
	// partition is nil if there is none. It indexes communities, the largest first.
	partition   network.Partition
	communities []community
}

type community struct {
	members         []int32 // the strongest first
	inside, outside float64 // the weight of the edges with two ends here, and with one
}

func newSurvey(n *network.Network, p network.Partition) *survey {
	s := &survey{network: n, strength: make([]float64, n.Nodes())}
	for _, e := range n.Edges() {
		s.strength[e.From] += math.Abs(e.Weight)
		s.strength[e.To] += math.Abs(e.Weight)
		s.weighted = s.weighted || e.Weight != 1
	}
	if p == nil {
		return s
	}
	s.partition = make(network.Partition, len(p))
	for c, members := range p.Communities() {
		for _, i := range members {
			s.partition[i] = int32(c)
		}
		s.sortByStrength(members)
		s.communities = append(s.communities, community{members: members})
	}
	for _, e := range n.Edges() {
		if a, b := s.partition[e.From], s.partition[e.To]; a == b {
			s.communities[a].inside += e.Weight
		} else {
			s.communities[a].outside += e.Weight
			s.communities[b].outside += e.Weight
		}
	}
	return s
}

func (s *survey) sortByStrength(nodes []int32) {
	slices.SortFunc(nodes, func(i, j int32) int { return cmp.Or(cmp.Compare(s.strength[j], s.strength[i]), cmp.Compare(i, j)) })
}

func (s *survey) labels(nodes []int32) []string {
	labels := make([]string, len(nodes))
	for k, i := range nodes {
		labels[k] = s.network.Label(i)
	}
	return labels
}
