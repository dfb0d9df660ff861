package moves

import (
	"math"
	"slices"

	"github.com/qmax-solver/qmax/internal/sys/large"
	"github.com/qmax-solver/qmax/network"
)

// Tolerance returns the largest change of an objective's value that counts as none.
func Tolerance(o *network.Objective) float64 { return relativeTolerance * o.Scale() }

// A Graph is an objective laid out for the inner loops. Unlike a
// [network.Objective], it can be overwritten, so that a search which contracts
// thousands of times does not allocate.
type Graph struct {
	start []int32
	rows

	rank         int // at least 1
	mass, charge []float64

	// Tolerance is the largest change of value that counts as none.
	Tolerance float64
	// Unit is the mean positive link of the finest graph: the size of a typical gain.
	Unit float64
	// attracts says that nodes without a link may gain by being together.
	attracts bool

	matrix []float64 // w(i,j) for all pairs, after Tabulate

	limits limits
	sizes  []int32 // how much each node counts towards a limit; unused without one
}

// NewGraph returns the graph of an objective, sharing its memory.
func NewGraph(o *network.Objective) *Graph {
	n := o.Nodes()
	g := &Graph{
		start: make([]int32, n+1), rank: o.Rank(), mass: o.Masses(), charge: o.Charges(),
		Tolerance: Tolerance(o),
	}
	for i := range int32(n) {
		to, _ := o.Links(i)
		g.start[i+1] = g.start[i] + int32(len(to))
	}
	if n > 0 {
		// The links of all nodes lie one after another, behind those of the first. So do
		// their weights, unless all are the same and the nodes share them.
		to, weight := o.Links(0)
		g.to, g.weight = to[:g.start[n]], weight[:min(cap(weight), int(g.start[n]))]
	}
	if g.rank == 0 {
		g.rank, g.mass, g.charge = 1, make([]float64, n), make([]float64, n)
	}
	g.attracts = slices.ContainsFunc(g.charge, func(c float64) bool { return c < 0 })
	sum, count := 0.0, 0.0
	for _, w := range g.weight {
		if w > 0 {
			sum, count = sum+w, count+1
		}
		if w != g.weight[0] {
			g.weightMask = varied
		}
	}
	g.Unit = math.Max(sum/math.Max(count, 1), g.Tolerance)
	return g
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.start) - 1 }

// Size returns the cost of one pass over the graph, in link visits.
func (g *Graph) Size() int64 { return int64(len(g.to) + nodeCost*g.Nodes()) }

// MeanDegree returns the mean number of links of a node.
func (g *Graph) MeanDegree() float64 { return float64(len(g.to)) / float64(max(g.Nodes(), 1)) }

// Rank returns how many masses each node has.
func (g *Graph) Rank() int { return g.rank }

// Mass returns the masses of a node.
func (g *Graph) Mass(i int32) []float64 { return g.mass[int(i)*g.rank:][:g.rank] }

// Charge returns the charges of a node.
func (g *Graph) Charge(i int32) []float64 { return g.charge[int(i)*g.rank:][:g.rank] }

// Null returns the null model between nodes i and j.
func (g *Graph) Null(i, j int32) float64 { return g.null(i, g.mass, j) }

// null returns the null model between node i and row c of a table of masses.
func (g *Graph) null(i int32, masses []float64, c int32) float64 {
	if g.rank == 1 {
		return g.charge[i] * masses[c]
	}
	sum := 0.0
	for k := range g.rank {
		sum += g.charge[int(i)*g.rank+k] * masses[int(c)*g.rank+k]
	}
	return sum
}

// addMass adds sign × the mass of node i to row c of a table of masses.
func (g *Graph) addMass(masses []float64, c, i int32, sign float64) {
	for k := range g.rank {
		masses[int(c)*g.rank+k] += sign * g.mass[int(i)*g.rank+k]
	}
}

// reshape makes g a graph of the same objective as parent, with that many empty nodes.
// The caller resets its rows.
func (g *Graph) reshape(parent *Graph, nodes int) {
	g.rank, g.Tolerance, g.Unit, g.attracts = parent.rank, parent.Tolerance, parent.Unit, parent.attracts
	if g.limits = parent.limits; g.Limited() {
		g.sizes = zeroed(g.sizes, nodes)
	}
	g.start, g.matrix = zeroed(g.start, nodes+1), nil
	g.mass, g.charge = zeroed(g.mass, nodes*g.rank), zeroed(g.charge, nodes*g.rank)
}

// absorb adds each node of parent to the node of g that its label names.
func (g *Graph) absorb(parent *Graph, label []int32) {
	if g.Limited() {
		addByLabel(g.sizes, parent.sizes, label, 1)
	}
	addByLabel(g.mass, parent.mass, label, g.rank)
	addByLabel(g.charge, parent.charge, label, g.rank)
}

// addByLabel adds row i of one table to row label[i] of another.
func addByLabel[T int32 | float64](to, from []T, label []int32, width int) {
	for k := range width {
		for i, c := range label {
			to[int(c)*width+k] += from[i*width+k]
		}
	}
}

// adopt makes node c of g like node i of parent, but for its links.
func (g *Graph) adopt(c int32, parent *Graph, i int32) {
	if g.Limited() {
		g.sizes[c] = parent.sizes[i]
	}
	for k := range g.rank {
		g.mass[int(c)*g.rank+k], g.charge[int(c)*g.rank+k] = parent.mass[int(i)*g.rank+k], parent.charge[int(i)*g.rank+k]
	}
}

// resized returns a slice of length n, in the memory of s if that is enough.
// Its contents are arbitrary.
func resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return large.Make[T](n, n+min(n, cap(s))/8) // what has grown once will grow again
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}
