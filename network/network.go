package network

import (
	"cmp"
	"iter"
	"math/big"
	"slices"
	"strings"
)

// An Edge joins two nodes, given by their numbers. From equals To in a loop.
type Edge struct {
	From, To int32
	Weight   float64
}

// A Network is an immutable set of labelled nodes and weighted edges.
//
// Nodes are numbered from 0 in the order of their labels: whole numbers by
// value, then other text bytewise. So neither the numbering nor any result
// depends on the order in which the nodes and edges were given. A multilayer
// network comes from [NewLayered].
type Network struct {
	labels     []string
	inputOrder []int32
	directed   bool
	edges      edgeList
	weightless []Edge // the pairs that only edges of weight 0 joined
	loops      int
	repeated   int

	// sources marks the nodes at which edges started, if none also ended there.
	sources []bool

	// Every weight is a whole multiple of 10^exponent. longSums has, by edge,
	// the sums of repeated edges that have too many digits for a float64.
	exponent int
	longSums map[int]decimal

	layers *layering // nil without layers
}

// Nodes returns the number of nodes.
func (n *Network) Nodes() int { return len(n.labels) }

// Label returns the label of a node.
func (n *Network) Label(node int32) string { return n.labels[node] }

// Node returns the number of the node with a label, and whether there is one.
func (n *Network) Node(label string) (int32, bool) {
	if n != n.Aggregate() {
		return n.layers.find(label)
	}
	node, found := slices.BinarySearchFunc(n.labels, label, compareLabels)
	return int32(node), found
}

// InputOrder returns the nodes in the order in which they were given. The
// caller must not change the slice.
func (n *Network) InputOrder() []int32 { return n.inputOrder }

// Directed reports whether edges have a direction.
func (n *Network) Directed() bool { return n.directed }

// AllEdges yields the edges and loops, sorted by From and then To, with repeated
// ones added up and none of weight 0. From ≤ To in an undirected network.
func (n *Network) AllEdges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for _, e := range n.edges.all() {
			if !yield(e) {
				return
			}
		}
	}
}

// EdgeCount returns how many edges and loops [Network.AllEdges] yields.
func (n *Network) EdgeCount() int { return n.edges.count() }

// Edges returns those of [Network.AllEdges] as a slice, which the caller must not change. The
// network makes it at the first call and keeps it, at 16 bytes an edge.
func (n *Network) Edges() []Edge {
	if n.EdgeCount() == 0 {
		return nil
	}
	written := n.edges.written
	written.once.Do(func() { written.edges = n.edges.appendTo(nil, 0) })
	return written.edges
}

// Weighted reports whether some edge or loop has another weight than 1.
func (n *Network) Weighted() bool { return n.edges.weights != nil }

// Loops returns the number of nodes that have a loop.
func (n *Network) Loops() int { return n.loops }

// Repeated returns how many of the given edges repeated an earlier one.
func (n *Network) Repeated() int { return n.repeated }

// JoinedPairs returns the number of pairs of different nodes that a given
// edge joins, whatever its direction, and even if its weight is 0.
func (n *Network) JoinedPairs() int {
	count := n.EdgeCount() - n.loops + len(n.weightless)
	if !n.directed {
		return count
	}
	for _, e := range n.edges.all() {
		if e.From < e.To && n.edges.has(e.To, e.From) {
			count--
		}
	}
	return count
}

// TotalWeight returns the sum of the weights of all edges and loops.
func (n *Network) TotalWeight() float64 {
	var total big.Int
	n.eachExactWeight(func(_ Edge, weight *big.Int) { total.Add(&total, weight) })
	return toFloat(product(ratio(&total), powerOfTen(n.exponent)))
}

// absoluteWeight returns the sum of the absolute weights in units of 10^n.exponent.
func (n *Network) absoluteWeight() *big.Int {
	total := new(big.Int)
	n.eachExactWeight(func(_ Edge, weight *big.Int) { total.Add(total, weight.Abs(weight)) })
	return total
}

func compareEnds(a, b Edge) int {
	if a.From != b.From {
		return cmp.Compare(a.From, b.From)
	}
	return cmp.Compare(a.To, b.To)
}

func compareLabels(a, b string) int {
	if c := cmp.Compare(labelRank(a), labelRank(b)); c != 0 {
		return c
	}
	return strings.Compare(a, b)
}

// labelRank is the value of a label of up to 18 digits. Other labels share a
// rank above those.
func labelRank(label string) uint64 {
	const text = 1 << 63
	if label == "" || len(label) > 18 {
		return text
	}
	var value uint64
	for i := range len(label) {
		digit := label[i] - '0'
		if digit > 9 {
			return text
		}
		value = 10*value + uint64(digit)
	}
	return value
}
