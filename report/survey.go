package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/qmax-solver/qmax/internal/present/figure"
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
	named       bool // whether the names of communities are the user's own
	// first marks the nodes on one side of a two-mode network, and is nil for any other.
	first []bool
}

// alone is the look of a community with one node.
var alone = figure.Look{Colour: figure.Grey}

type community struct {
	name            string
	look            figure.Look
	members         []int32 // the strongest first
	inside, outside float64 // the weight of the edges with two ends here, and with one
}

func newSurvey(o *network.Objective, p network.Partition, names []string) *survey {
	n := o.Network()
	s := &survey{network: n, first: firstSide(o), strength: make([]float64, n.Nodes())}
	for e := range n.AllEdges() {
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
		next := community{name: strconv.Itoa(c + 1), look: figure.Category(c), members: members}
		if names != nil && names[p[members[0]]] != next.name {
			next.name, s.named = names[p[members[0]]], true
		}
		s.communities = append(s.communities, next)
	}
	for c := range s.communities {
		if len(s.communities[c].members) == 1 && !s.named {
			s.communities[c].look = alone
		}
	}
	for e := range n.AllEdges() {
		if a, b := s.partition[e.From], s.partition[e.To]; a == b {
			s.communities[a].inside += e.Weight
		} else {
			s.communities[a].outside += e.Weight
			s.communities[b].outside += e.Weight
		}
	}
	return s
}

// firstSide marks one side of a two-mode network. Unless the objective says that it is
// one, its edges must all be listed from one side to the other, and be too many for a tree.
func firstSide(o *network.Objective) []bool {
	n := o.Network()
	if o.Kind() != network.Bipartite && n.EdgeCount() < n.Nodes() || n.EdgeCount() == 0 {
		return nil
	}
	first, records := make([]bool, n.Nodes()), n.Records()
	for _, e := range records {
		first[e.From] = true
	}
	if !slices.ContainsFunc(records, func(e network.Edge) bool { return first[e.To] }) {
		return first
	}
	if o.Kind() != network.Bipartite {
		return nil
	}
	// The null model expects edges only between the sides.
	plain, err := network.NewObjective(n, network.Bipartite, 1)
	if err != nil {
		return nil
	}
	for i := range first {
		first[i] = plain.Null(int32(i), records[0].To) != 0
	}
	if !slices.Contains(first, true) { // the products of tiny weights can round to 0
		return nil
	}
	return first
}

func (s *survey) twoMode() bool { return s.first != nil }

// dense reports whether lines for the edges would cover each other: the mean degree is
// high, in itself or for the number of nodes.
func (s *survey) dense() bool {
	nodes := float64(s.network.Nodes())
	degree := 2 * float64(s.network.JoinedPairs()) / nodes
	return degree >= 50 || degree >= 8 && degree*degree >= 2*nodes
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
