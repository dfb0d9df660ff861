package network

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/qmax-solver/qmax/internal/sys/large"
)

// An Objective is an immutable function to maximise over partitions: a constant
// plus the sum, over pairs of different nodes that share a community, of
//
//	w(i,j) = link(i,j) − Charges[i]·Masses[j]
//
// The links are sparse and symmetric. The second term, the null model, is a dot
// product of Rank numbers for each node, and symmetric too. It is linear, so the
// null model between a node and a community needs only the community's total
// mass.
//
// These floating-point numbers serve the search. The exact methods serve the
// proof, and exist only on an Objective that came from [NewObjective].
type Objective struct {
	start      []int32 // node i has the links start[i]:start[i+1]
	neighbours []int32
	weights    []float64
	// uniform says that all links weigh the same. Then weights is only as long as the most links
	// of a node, and all nodes share it, which saves two thirds of the memory.
	uniform bool

	rank            int
	masses, charges []float64
	constant, scale float64
	// sparse takes the place of the masses, the charges and some links if the nodes are node-layers.
	sparse *sparseNull

	kind       Kind
	resolution *big.Rat
	settings   Settings
	network    *Network    // nil after Contract or Restrict
	exact      *definition // likewise
	weightCap  *weightCap  // nil unless WithWeightCap made the objective
}

// NewObjective returns an objective on a network. The usual resolution is 1;
// a higher one gives smaller communities.
func NewObjective(n *Network, kind Kind, resolution float64) (*Objective, error) {
	exact, err := exactResolution(resolution)
	if err != nil {
		return nil, err
	}
	return NewExactObjective(n, kind, exact)
}

// NewExactObjective is [NewObjective] for a resolution that need not be a decimal,
// such as 39/62.
func NewExactObjective(n *Network, kind Kind, resolution *big.Rat) (*Objective, error) {
	if err := checkResolution(resolution); err != nil {
		return nil, err
	}
	return NewObjectiveWith(n, Settings{Kind: kind, Resolution: resolution})
}

// NewObjectiveWith is [NewObjective] with settings for layers and for a null model of the caller's own.
func NewObjectiveWith(n *Network, settings Settings) (*Objective, error) {
	s, err := settings.completed(n)
	if err != nil {
		return nil, err
	}
	var exact *definition
	if n = n.NodeLayers(); n.layers == nil {
		exact, err = define(n, s)
	} else {
		exact, err = defineLayers(n.layers, s)
	}
	if err != nil {
		return nil, err
	}
	total := 0.0
	for _, e := range n.edges.all() {
		if e.Weight < 0 && !s.Kind.AllowsNegative() {
			return nil, fmt.Errorf("the edge between %q and %q has the negative weight %v, which needs the signed objective",
				n.labels[e.From], n.labels[e.To], e.Weight)
		}
		total += math.Abs(e.Weight)
	}
	if s.OnePartition {
		n = n.Aggregate()
	}
	var o *Objective
	switch {
	case n.layers != nil || s.Null != nil || s.Kind == SignedAsymmetric:
		if o, err = exact.links(n.labels); err != nil {
			return nil, err
		}
	case s.Kind == Editing:
		o = symmetric(n, 0.5) // a link of 2 makes up for the 1 that every pair costs
	case s.Kind.normalised():
		o = symmetric(n, total)
	default:
		o = symmetric(n, 1)
	}
	o.kind, o.resolution, o.settings, o.network, o.exact, o.scale = s.Kind, s.Resolution, s, n, exact, exact.scale
	o.constant = toFloat(exact.singletons())
	if columns := exact.columns(); n == n.Aggregate() {
		o.setNullModel(columns)
	} else {
		o.sparse = newSparseNull(n, columns, exact.coupling)
	}
	return o, nil
}

// links returns the links of all edge terms and of an ordered coupling, added up.
func (d *definition) links(labels []string) (*Objective, error) {
	var arcs []Edge // so that those of a pair are added up
	total := d.scale
	for _, t := range d.edges {
		unit := powerOfTen(t.network.exponent)
		positive, negative := toFloat(product(unit, inverse(t.positive))), toFloat(product(unit, inverse(t.negative)))
		for _, e := range t.network.edges.all() {
			divisor := positive
			if e.Weight < 0 {
				divisor = negative
			}
			if divisor != 0 {
				arcs = append(arcs, Edge{t.first + e.From, t.first + e.To, e.Weight / divisor})
				total += math.Abs(e.Weight / divisor)
			}
		}
	}
	if c := d.coupling; c != nil && c.ordered {
		weight := toFloat(c.perPair)
		c.eachPair(func(pair Pair) { arcs = append(arcs, Edge{pair.I, pair.J, weight}) })
	}
	if total > math.MaxFloat64/4 || len(arcs) > maxSize {
		return nil, errors.New("the weights are too large or too many for this objective")
	}
	return symmetric(&Network{labels: labels, directed: true, edges: newEdgeList(len(labels), arcs)}, 1), nil
}

// symmetric returns the links of a network, divided by a number, with loops
// left out and the two directions of a pair added up.
func symmetric(n *Network, divisor float64) *Objective {
	o := &Objective{start: make([]int32, n.Nodes()+1)}
	for _, e := range n.edges.all() {
		if e.From != e.To {
			o.start[e.From+1]++
			o.start[e.To+1]++
		}
	}
	most := slices.Max(o.start)
	for i := range n.Nodes() {
		o.start[i+1] += o.start[i]
	}
	links := int(o.start[n.Nodes()])
	o.neighbours = large.Make[int32](links, links)
	usual := 1.0
	if n.Weighted() {
		usual = n.edges.weights[0]
	}
	if o.uniform = links > 0 && !slices.ContainsFunc(n.edges.weights, func(weight float64) bool { return weight != usual }); o.uniform {
		o.weights = slices.Clip(slices.Repeat([]float64{usual / divisor}, int(most)))
	} else {
		o.weights = large.Make[float64](links, links)
	}
	next := slices.Clone(o.start)
	for _, e := range n.edges.all() {
		if e.From != e.To {
			a, b := next[e.From], next[e.To]
			if o.neighbours[a], o.neighbours[b] = e.To, e.From; !o.uniform {
				o.weights[a], o.weights[b] = e.Weight/divisor, e.Weight/divisor
			}
			next[e.From]++
			next[e.To]++
		}
	}
	if n.directed {
		return o.Contract(Singletons(n.Nodes()))
	}
	return o
}

// A column is one of the masses, with its charge, of the nodes from first on.
type column struct {
	mass, charge []float64
	factor       float64 // of the charges
	first        int32
}

func (d *definition) columns() (columns []column) {
	for _, t := range d.nulls {
		factor := toFloat(product(t.coefficient, ratio(t.out.total()), ratio(t.in.total())))
		out := t.out.shares()
		if t.out == t.in {
			columns = append(columns, column{out, out, 2 * factor, t.first})
		} else {
			in := t.in.shares()
			columns = append(columns, column{out, in, factor, t.first}, column{in, out, factor, t.first})
		}
	}
	return columns
}

func (o *Objective) setNullModel(columns []column) {
	o.rank = len(columns)
	o.masses, o.charges = make([]float64, o.Nodes()*o.rank), make([]float64, o.Nodes()*o.rank)
	for k, c := range columns {
		for i := range o.Nodes() {
			o.masses[i*o.rank+k], o.charges[i*o.rank+k] = c.mass[i], c.factor*c.charge[i]
		}
	}
}

// Network returns the network, or nil for a contracted or restricted objective. Of a
// multilayer network it is the view that has the objective's nodes.
func (o *Objective) Network() *Network { return o.network }

// Kind returns which objective this is.
func (o *Objective) Kind() Kind { return o.kind }

// Nodes returns the number of nodes.
func (o *Objective) Nodes() int { return len(o.start) - 1 }

// Scale returns the size against which differences of value count as small: 1
// for the modularities, and the sum of the absolute weights otherwise.
func (o *Objective) Scale() float64 { return o.scale }

// Links returns the other nodes that i is linked to, each once, and the weights
// of those links. The caller must not change the slices.
func (o *Objective) Links(i int32) (neighbours []int32, weights []float64) {
	return o.expanded().storedLinks(i)
}

func (o *Objective) storedLinks(i int32) (neighbours []int32, weights []float64) {
	from, to := o.start[i], o.start[i+1]
	if o.uniform {
		return o.neighbours[from:to], o.weights[:to-from]
	}
	return o.neighbours[from:to], o.weights[from:to]
}

// Rank returns how many masses and charges each node has: 0 without a null
// model, 1 for undirected modularity, and at most 4 for each layer.
func (o *Objective) Rank() int { return o.expanded().rank }

// Masses returns Rank numbers for each node in turn, none negative. The caller
// must not change the slice.
func (o *Objective) Masses() []float64 { return o.expanded().masses }

// Charges returns Rank numbers for each node in turn. A negative one lets nodes
// without a link attract each other. The caller must not change the slice.
func (o *Objective) Charges() []float64 { return o.expanded().charges }

// Null returns the null model's part of a pair: w(i,j) = link(i,j) − Null(i,j).
func (o *Objective) Null(i, j int32) float64 {
	o = o.expanded()
	sum := 0.0
	for k := range o.rank {
		sum += o.charges[int(i)*o.rank+k] * o.masses[int(j)*o.rank+k]
	}
	return sum
}

// Value returns the value of a partition of the objective's nodes, in floating
// point.
func (o *Objective) Value(p Partition) float64 {
	twice := 0.0
	for i, c := range p {
		neighbours, weights := o.storedLinks(int32(i))
		inside := 0.0
		for k, j := range neighbours {
			if p[j] == c {
				inside += weights[k]
			}
		}
		twice += inside
	}
	if o.sparse != nil {
		_, inside := o.sparse.contract(p.members(len(p)))
		return o.constant + twice/2 - inside
	}
	return o.constant + twice/2 - o.nullInside(p, make([]float64, len(o.masses)))
}

// nullInside returns the null model's total over the pairs that share a
// community, and leaves the mass of each community in masses.
func (o *Objective) nullInside(p Partition, masses []float64) float64 {
	sum := 0.0
	for i, c := range p {
		for k := range o.rank {
			sum += o.charges[i*o.rank+k] * masses[int(c)*o.rank+k]
			masses[int(c)*o.rank+k] += o.masses[i*o.rank+k]
		}
	}
	return sum
}
