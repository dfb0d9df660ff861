package network

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// maxSize bounds nodes and edges, so that both ends of every edge can be
// counted in an int32.
const maxSize = 1<<30 - 1

// Options say how edges are understood. The zero value is an undirected
// network whose repeated edges add up and whose loops are kept.
type Options struct {
	Directed   bool
	Unweighted bool // give each joined pair (each ordered pair, if directed) the weight 1
	DropLoops  bool
}

// A Builder collects nodes and edges by label. The zero value is ready to use.
type Builder struct {
	labels []string
	index  map[string]int32
	edges  []Edge
}

// AddNode adds a node unless it is there already. Only isolated nodes need it.
func (b *Builder) AddNode(label string) { b.node(label) }

// AddEdge adds an edge, and its ends if they are new.
func (b *Builder) AddEdge(from, to string, weight float64) {
	b.edges = append(b.edges, Edge{From: b.node(from), To: b.node(to), Weight: weight})
}

// Build returns the network of everything added so far.
func (b *Builder) Build(options Options) (*Network, error) {
	return New(b.labels, slices.Clone(b.edges), options)
}

func (b *Builder) node(label string) int32 {
	node, known := b.index[label]
	if !known {
		if b.index == nil {
			b.index = map[string]int32{}
		}
		node = int32(len(b.labels))
		b.index[label] = node
		b.labels = append(b.labels, label)
	}
	return node
}

// New returns the network with the given distinct labels and with edges whose
// ends index those labels. It renumbers the nodes (see [Network]), and it takes
// over the edges slice, which the caller must not use again.
func New(labels []string, edges []Edge, options Options) (*Network, error) {
	if len(labels) == 0 {
		return nil, errors.New("the network has no nodes")
	}
	if len(labels) > maxSize || len(edges) > maxSize {
		return nil, fmt.Errorf("the network has more than %d nodes or edges", maxSize)
	}
	if err := checkEdges(labels, edges); err != nil {
		return nil, err
	}
	n := &Network{directed: options.Directed, longSums: map[int]decimal{}}
	if err := n.sortLabels(labels); err != nil {
		return nil, err
	}
	for k, e := range edges {
		edges[k].From, edges[k].To = n.inputOrder[e.From], n.inputOrder[e.To]
	}
	edges = slices.DeleteFunc(edges, func(e Edge) bool {
		return n.isWeightless(e) || options.DropLoops && e.From == e.To
	})
	n.sources = pureSources(len(labels), edges)
	for k, e := range edges {
		if !options.Directed {
			edges[k].From, edges[k].To = min(e.From, e.To), max(e.From, e.To)
		}
		if options.Unweighted {
			edges[k].Weight = 1
		}
	}
	n.edges = newEdgeList(len(labels), edges)
	n.mergeEdges(options.Unweighted)
	slices.SortFunc(n.weightless, compareEnds)
	n.weightless = slices.DeleteFunc(slices.Compact(n.weightless), func(e Edge) bool {
		return n.edges.has(e.From, e.To) || n.edges.has(e.To, e.From)
	})
	return n, nil
}

// isWeightless reports whether an edge weighs 0, and notes its pair if so.
func (n *Network) isWeightless(e Edge) bool {
	if e.Weight == 0 && e.From != e.To {
		n.weightless = append(n.weightless, Edge{From: min(e.From, e.To), To: max(e.From, e.To)})
	}
	return e.Weight == 0
}

func checkEdges(labels []string, edges []Edge) error {
	total := 0.0
	for k, e := range edges {
		if min(e.From, e.To) < 0 || int(max(e.From, e.To)) >= len(labels) {
			return fmt.Errorf("edge %d joins nodes %d and %d, but there are %d nodes", k, e.From, e.To, len(labels))
		}
		if math.IsNaN(e.Weight) || math.IsInf(e.Weight, 0) {
			return fmt.Errorf("the edge from %q to %q has weight %v, which is not a finite number",
				labels[e.From], labels[e.To], e.Weight)
		}
		total += math.Abs(e.Weight)
	}
	if total > math.MaxFloat64/4 {
		return errors.New("the weights add up to more than 4e307; divide them all by a common factor")
	}
	return nil
}

func (n *Network) sortLabels(labels []string) error {
	type ranked struct {
		rank  uint64
		input int32
	}
	order := make([]ranked, len(labels))
	for i, label := range labels {
		order[i] = ranked{labelRank(label), int32(i)}
		if order[i].rank > math.MaxInt64 { // text, most of which its first bytes put in order
			var start [8]byte
			copy(start[1:], label)
			order[i].rank |= binary.BigEndian.Uint64(start[:])
		}
	}
	slices.SortFunc(order, func(a, b ranked) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return strings.Compare(labels[a.input], labels[b.input])
	})
	n.labels, n.inputOrder = make([]string, len(labels)), make([]int32, len(labels))
	for node, r := range order {
		n.labels[node], n.inputOrder[r.input] = labels[r.input], int32(node)
		if node > 0 && n.labels[node] == n.labels[node-1] {
			return fmt.Errorf("two nodes have the label %q", n.labels[node])
		}
	}
	return nil
}

// pureSources marks the nodes at which edges start, or returns nil if an edge
// also ends at one of them.
func pureSources(nodes int, edges []Edge) []bool {
	source := make([]bool, nodes)
	for _, e := range edges {
		source[e.From] = true
	}
	if slices.ContainsFunc(edges, func(e Edge) bool { return source[e.To] }) {
		return nil
	}
	return source
}

// mergeEdges adds up each run of the sorted edges that has the same ends, exactly and in place.
func (n *Network) mergeEdges(unweighted bool) {
	l, kept := &n.edges, int32(0)
	for from := range int32(n.Nodes()) {
		at, end := l.first[from], l.first[from+1]
		for l.first[from] = kept; at < end; {
			e, run := Edge{from, l.to[at], 1}, int32(1)
			for at+run < end && l.to[at+run] == e.To {
				run++
			}
			if run > 1 && !unweighted && l.weights == nil {
				*l = l.withOwnWeights()
			}
			if l.weights != nil {
				e.Weight = n.addUp(l.weights[at:at+run], int(kept))
			}
			at, n.repeated = at+run, n.repeated+int(run)-1
			if n.isWeightless(e) {
				continue
			}
			if e.From == e.To {
				n.loops++
			}
			if l.to[kept] = e.To; l.weights != nil {
				l.weights[kept] = e.Weight
			}
			kept++
		}
	}
	if l.first[n.Nodes()], l.to = kept, l.to[:kept]; l.weights != nil {
		l.weights = l.weights[:kept]
	}
	l.dropUnitWeights()
	for _, weight := range l.weights {
		if !isSmallInteger(weight) {
			_, exponent := shortDecimal(weight, n.exponent)
			n.exponent = min(n.exponent, exponent)
		}
	}
}

// addUp returns the sum of some weights, which is to be that of the edge at a place in the list.
func (n *Network) addUp(run []float64, place int) float64 {
	if len(run) == 1 {
		return run[0]
	}
	quick, whole := 0.0, true
	for _, weight := range run {
		quick += weight
		whole = whole && isSmallInteger(weight) && isSmallInteger(quick)
	}
	if whole {
		return quick
	}
	sum := decimalOf(0)
	for _, weight := range run {
		sum = sum.plus(decimalOf(weight))
	}
	nearest := toFloat(sum.rat())
	if nearest != 0 && decimalOf(nearest).rat().Cmp(sum.rat()) != 0 {
		n.longSums[place] = sum
		n.exponent = min(n.exponent, sum.exponent)
	}
	return nearest
}
