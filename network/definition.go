package network

import (
	"fmt"
	"math/big"
	"slices"
)

// A definition states an objective exactly. The value of a partition is offset plus, for
// each community, its edge terms and its coupling, less its null terms.
type definition struct {
	offset   *big.Rat
	edges    []edgeTerm
	nulls    []nullTerm
	coupling *coupling // nil without one
	divisor  *big.Rat  // 2μ; nil unless the values are divided by it
	scale    float64   // the size of a typical value
}

// An edgeTerm counts the edges of a network between different nodes of a community: each
// with its integer weight times the factor for its sign.
type edgeTerm struct {
	network            *Network
	first              int32 // the objective's number for the network's node 0
	positive, negative *big.Rat
}

// A nullTerm is coefficient × (Σ out) × (Σ in) over a community. The two
// vectors are the same one where direction plays no part.
type nullTerm struct {
	coefficient *big.Rat
	out, in     *tally
	first       int32 // the node at which the vectors begin
}

// sum returns what the positive and the negative edges that counts accepts come to.
func (t edgeTerm) sum(counts func(Edge) bool) (positive, negative *big.Rat) {
	var above, below big.Int
	t.network.eachExactWeight(func(e Edge, weight *big.Int) {
		switch {
		case !counts(e):
		case weight.Sign() > 0:
			above.Add(&above, weight)
		default:
			below.Add(&below, weight)
		}
	})
	return product(t.positive, ratio(&above)), product(t.negative, ratio(&below))
}

// addEdges adds an edge term. Its loops are inside a community in every partition.
func (d *definition) addEdges(t edgeTerm, withLoops bool) {
	if d.edges = append(d.edges, t); withLoops && t.network.loops > 0 {
		d.offset.Add(d.offset, plus(t.sum(func(e Edge) bool { return e.From == e.To })))
	}
}

// define returns the definition on a network without layers.
func define(n *Network, s Settings) (*definition, error) {
	kind, resolution := s.Kind, s.Resolution
	if !kind.hasResolution() && resolution.Cmp(big.NewRat(1, 1)) != 0 {
		return nil, fmt.Errorf("the %s objective has no resolution; the cpm objective subtracts one from every pair", kind)
	}
	absolute := n.absoluteWeight()
	d, perWeight := &definition{offset: new(big.Rat), scale: 1}, inverse(ratio(absolute))
	if !kind.normalised() {
		perWeight = powerOfTen(n.exponent)
		if kind == Editing {
			perWeight = product(perWeight, big.NewRat(2, 1))
		}
		if absolute.Sign() != 0 {
			d.scale = toFloat(product(perWeight, ratio(absolute)))
		}
	}
	edges := edgeTerm{network: n, positive: perWeight, negative: perWeight}
	if kind == SignedAsymmetric {
		one := big.NewRat(1, 1)
		positive, _ := edgeTerm{n, 0, one, one}.sum(func(Edge) bool { return true })
		edges.positive = inverse(positive)
	}
	d.addEdges(edges, kind != Clique && kind != Editing)

	nodes := int64(n.Nodes())
	switch kind {
	case Modularity, Signed, SignedAsymmetric:
		if s.Null != nil {
			return d, d.addExpected(n, s.Null, product(resolution, perWeight))
		}
		d.addDegreeTerm(n, product(resolution, edges.positive), +1, nil)
		if kind != Modularity {
			d.addDegreeTerm(n, product(resolution, edges.negative), -1, nil)
		}
	case Bipartite:
		left, err := n.sides()
		if err != nil {
			return nil, err
		}
		d.addDegreeTerm(n, product(resolution, perWeight), +1, left)
	case ErdosRenyi:
		if absolute.Sign() != 0 {
			d.addSizeTerm(n, product(resolution, inverse(big.NewRat(nodes*(nodes-1), 1))))
		}
	case ConstantPotts:
		if n.directed {
			d.addSizeTerm(n, resolution)
		} else {
			d.addSizeTerm(n, product(resolution, big.NewRat(1, 2)))
		}
	case Clique:
	case Editing:
		if err := checkEditable(n); err != nil {
			return nil, err
		}
		d.addSizeTerm(n, big.NewRat(1, 2))
	default:
		return nil, fmt.Errorf("unknown objective %q; choose from %v", kind, Kinds())
	}
	d.nulls = slices.DeleteFunc(d.nulls, func(t nullTerm) bool { return t.coefficient.Sign() == 0 })
	return d, nil
}

// addDegreeTerm adds the configuration model of the edges with one sign, times a factor for
// each unit of their weight. With left given, every edge points away from that side.
func (d *definition) addDegreeTerm(n *Network, factor *big.Rat, sign int, left []bool) {
	out := newTally(n.Nodes())
	in, perEdge := out, big.NewRat(int64(sign), 4)
	if n.directed || left != nil {
		in, perEdge = newTally(n.Nodes()), big.NewRat(int64(sign), 1)
	}
	// The far ends lie at random in memory. In a loop of their own, their cache
	// misses overlap.
	var total big.Int
	heads := make([]addend, 0, 1024)
	n.eachExactWeight(func(e Edge, weight *big.Int) {
		if weight.Sign() != sign {
			return
		}
		if left != nil && !left[e.From] {
			e.From, e.To = e.To, e.From
		}
		total.Add(&total, weight.Abs(weight))
		out.add(e.From, weight)
		if !weight.IsInt64() {
			in.add(e.To, weight)
		} else if heads = append(heads, addend{e.To, weight.Uint64()}); len(heads) == cap(heads) {
			in.addAll(heads)
			heads = heads[:0]
		}
	})
	in.addAll(heads)
	d.nulls = append(d.nulls, nullTerm{product(factor, perEdge, inverse(ratio(&total))), out, in, 0})
}

// addSizeTerm subtracts coefficient × s(s−1) for a community of s nodes.
func (d *definition) addSizeTerm(n *Network, coefficient *big.Rat) {
	ones := newTally(n.Nodes())
	for i := range ones.small {
		ones.small[i] = 1
	}
	d.nulls = append(d.nulls, nullTerm{coefficient, ones, ones, 0})
	d.offset.Add(d.offset, product(coefficient, big.NewRat(int64(n.Nodes()), 1)))
}

// addExpected subtracts the expected weights of a null model, times a factor for each unit
// of the network's weight.
func (d *definition) addExpected(n, null *Network, factor *big.Rat) error {
	node := make([]int32, null.Nodes())
	for i, label := range null.labels {
		var found bool
		if node[i], found = n.Node(label); !found {
			return fmt.Errorf("the null model has the node %q, and the network does not", label)
		}
	}
	// Both networks number their nodes in the order of the labels, so the edges keep their places.
	edges := null.edges.appendTo(nil, 0)
	for k, e := range edges {
		edges[k].From, edges[k].To = node[e.From], node[e.To]
	}
	aligned := *null
	aligned.labels, aligned.edges = n.labels, newEdgeList(n.Nodes(), edges)
	// An edge stands for two ordered pairs, and an arc for one.
	pairs := map[bool]int64{false: 2, true: 1}
	factor = product(factor, powerOfTen(null.exponent-n.exponent), big.NewRat(-pairs[null.directed], pairs[n.directed]))
	d.addEdges(edgeTerm{&aligned, 0, factor, factor}, true)
	return nil
}
