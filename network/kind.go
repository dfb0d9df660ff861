package network

import (
	"fmt"
)

// A Kind names an objective. In the formulas the sum runs over communities, e
// is the weight inside one, s its number of nodes, m the total weight, n the
// number of nodes, and γ the resolution.
type Kind string

const (
	// Modularity is Σ e/m − γ·(degree/2m)², where a loop adds twice its weight
	// to a degree. On a directed network it is Leicht and Newman's
	// Σ e/m − γ·out·in/m².
	Modularity Kind = "modularity"
	// ErdosRenyi is modularity against a uniform random graph:
	// Σ e/m − γ·s(s−1)/n(n−1).
	ErdosRenyi Kind = "er"
	// ConstantPotts is Σ e − γ·s(s−1)/2, or Σ e − γ·s(s−1) on a directed
	// network. Weights may be negative.
	ConstantPotts Kind = "cpm"
	// Bipartite is Barber's Σ e/m − γ·left·right/m², where left and right add
	// up the degrees on each side. The sides are the first and the second ends
	// of the edges as given. If a node is both, they come from two-colouring
	// each component, with its lowest node on the left.
	Bipartite Kind = "bipartite"
	// Signed is Gómez, Jensen and Arenas's (m⁺Q⁺ − m⁻Q⁻)/(m⁺ + m⁻), where Q⁺ and
	// Q⁻ are the modularities of the positive and the negative edges.
	Signed Kind = "signed"
	// Clique is the sum of the weights between different nodes that share a
	// community. Weights may be negative. It has no resolution.
	Clique Kind = "clique"
	// Editing is cluster editing: Clique with +1 for each edge and −1 for every
	// other pair, which is Σ 2e − s(s−1)/2. The edges less the value are the edges
	// to add or remove so that every community is a clique on its own. It takes
	// no weights, directions or resolution, and loops count for nothing.
	Editing Kind = "editing"
	// SignedAsymmetric is Rubinov and Sporns's Q* = Q⁺ − Q⁻·m⁻/(m⁺ + m⁻), in which
	// negative edges count for less than under Signed.
	SignedAsymmetric Kind = "signed-asymmetric"
)

// Kinds lists every objective.
func Kinds() []Kind {
	return []Kind{Modularity, ErdosRenyi, ConstantPotts, Bipartite, Signed, Clique, Editing, SignedAsymmetric}
}

// AllowsNegative reports whether the objective is defined for negative weights.
func (k Kind) AllowsNegative() bool {
	return k == ConstantPotts || k == Signed || k == SignedAsymmetric || k == Clique
}

// normalised reports whether the objective is divided by the total weight.
func (k Kind) normalised() bool { return k != ConstantPotts && k != Clique && k != Editing }

// hasResolution reports whether the objective is defined for a resolution other than 1.
func (k Kind) hasResolution() bool { return k != Clique && k != Editing }

// sides marks the left side of a bipartite network.
func (n *Network) sides() ([]bool, error) {
	if n.sources != nil {
		return n.sources, nil
	}
	graph := symmetric(n, 1)
	left, seen := make([]bool, n.Nodes()), make([]bool, n.Nodes())
	var stack []int32
	for root := range int32(n.Nodes()) {
		if !seen[root] {
			seen[root], left[root], stack = true, true, append(stack, root)
		}
		for len(stack) > 0 {
			i := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			neighbours, _ := graph.Links(i)
			for _, j := range neighbours {
				if !seen[j] {
					seen[j], left[j], stack = true, !left[i], append(stack, j)
				}
			}
		}
	}
	for _, e := range n.edges.all() {
		if left[e.From] == left[e.To] {
			return nil, fmt.Errorf("the network is not bipartite: the edge between %q and %q closes a cycle of odd length",
				n.labels[e.From], n.labels[e.To])
		}
	}
	return left, nil
}
