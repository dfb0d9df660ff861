package colgen

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/qmax-solver/qmax/internal/core/checker"
	"github.com/qmax-solver/qmax/internal/core/problem"
	"github.com/qmax-solver/qmax/network"
)

// A set has a bit for each node.
type set [MaxNodes / 64]uint64

func (s *set) has(i int) bool { return s[i>>6]>>(i&63)&1 == 1 }

func (s *set) flip(i int) { s[i>>6] ^= 1 << (i & 63) }

func (s *set) meets(t *set) bool {
	var common uint64
	for k := range s {
		common |= s[k] & t[k]
	}
	return common != 0
}

func (s *set) add(t *set) {
	for k := range s {
		s[k] |= t[k]
	}
}

func (s *set) count() (count int) {
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	return count
}

// members visits the nodes in increasing order.
func (s *set) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(k<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// A column is a possible community, with the sum of the weights of its pairs.
type column struct {
	set
	weight int64
}

// Limits narrow the partitions. A limit of 0 is none.
type Limits struct {
	MinCommunities, MaxCommunities, MinSize, MaxSize int
	// Sizes says how much each node counts towards a size; nil for 1 each.
	Sizes []int32
}

// Allow reports whether a partition keeps within the limits.
func (l Limits) Allow(p network.Partition) bool {
	communities := p.Communities()
	for _, members := range communities {
		size := 0
		for _, i := range members {
			size += l.size(int(i))
		}
		if !l.fits(size) {
			return false
		}
	}
	return l.allowsCount(len(communities))
}

func (l Limits) allowsCount(communities int) bool {
	return communities >= l.MinCommunities && (l.MaxCommunities == 0 || communities <= l.MaxCommunities)
}

// Any reports whether there is a limit.
func (l Limits) Any() bool { return l.MinCommunities+l.MaxCommunities+l.MinSize+l.MaxSize > 0 }

func (l Limits) size(i int) int {
	if l.Sizes == nil {
		return 1
	}
	return int(l.Sizes[i])
}

func (l Limits) fits(size int) bool {
	return size >= l.MinSize && (l.MaxSize == 0 || size <= l.MaxSize)
}

// An instance is a problem with a dense table of its weights, in units of [checker.ColumnUnit].
type instance struct {
	Limits
	problem *problem.Problem
	nodes   int
	// branchEarly is as in [Options].
	branchEarly bool
	total       int // of the sizes

	weights   [][]int64 // with −penalty for a pair that is apart
	apart     []set
	anyApart  bool
	penalty   int64
	forbidden []forbiddenPair

	// A row sum is that of the magnitudes, with its negative part capped. The absolute mean is
	// that of the row sums without the cap.
	rowSum             []float64
	mean, absoluteMean float64
}

func newInstance(p *problem.Problem, limits Limits) *instance {
	n := p.Nodes()
	m := &instance{Limits: limits, problem: p, nodes: n, weights: make([][]int64, n), apart: make([]set, n), rowSum: make([]float64, n), absoluteMean: 1}
	capped := make([]bool, n)
	for i := range n {
		m.weights[i] = make([]int64, n)
		var absolute, positive float64
		for j := range int32(n) {
			if l := p.Link(int32(i), j); l.Apart {
				m.apart[i].flip(int(j))
				m.anyApart = true
			} else if int(j) != i {
				weight := (p.Weight(int32(i), l) + checker.ColumnUnit - 1) >> unitBits
				m.weights[i][j], absolute, positive = weight, absolute+float64(max(weight, -weight)), positive+float64(max(weight, 0))
			}
		}
		if m.rowSum[i] = absolute; !limits.Any() { // under which negative weights may have to be taken
			m.rowSum[i] = min(absolute, (1+mostRepulsion)*positive)
		}
		capped[i] = m.rowSum[i] < absolute
		m.mean, m.absoluteMean, m.total = m.mean+m.rowSum[i]/float64(n), m.absoluteMean+absolute/float64(n), m.total+m.size(i)
	}
	m.findForbidden(capped)
	m.mean, m.penalty = max(m.mean+1, m.absoluteMean/1000), min(int64(m.absoluteMean/2), checker.MaxDual/int64(n*n))
	for i := range n {
		m.rowSum[i] = max(m.rowSum[i], m.mean/1000)
		for j := range m.apart[i].members() {
			m.weights[i][j] = -m.penalty
		}
	}
	if m.MaxSize == 0 || m.MaxSize > m.total {
		m.MaxSize = m.total
	}
	if m.MinSize > 1 { // the program would otherwise use a fraction of one more community
		m.MaxCommunities = min(cmp.Or(m.MaxCommunities, n), m.total/m.MinSize)
	}
	m.MaxCommunities = min(m.MaxCommunities, n)
	return m
}

// unitBits is the logarithm of [checker.ColumnUnit].
const unitBits = 6

// scaled returns a value of the problem, without its constant, in this package's units, rounded down.
func (m *instance) scaled(value int64) int64 { return (value - m.problem.Constant) >> unitBits }

// unscaled returns the bound on the problem that a bound in this package's units stands for.
func (m *instance) unscaled(bound int64) int64 {
	const reach = 1 << 54
	return m.problem.Floor(m.problem.Constant + min(max(bound, -reach), reach)<<unitBits)
}

// lowest returns less than the value of any partition.
func (m *instance) lowest() int64 { return -int64(m.absoluteMean*float64(m.nodes)*0.51) - 1 }

// column returns the column of a set, and whether it may be a community.
func (m *instance) column(s set) (column, bool) {
	c, size := column{set: s}, 0
	var buffer [64]int
	earlier := buffer[:0]
	for i := range s.members() {
		if m.anyApart && s.meets(&m.apart[i]) {
			return c, false
		}
		row := m.weights[i]
		for _, j := range earlier {
			c.weight += row[j]
		}
		earlier, size = append(earlier, i), size+m.size(i)
	}
	return c, size > 0 && m.fits(size)
}

// columnsOf returns those communities of a partition that are allowed.
func (m *instance) columnsOf(p network.Partition) (columns []column) {
	for _, members := range p.Communities() {
		var s set
		for _, i := range members {
			s.flip(int(i))
		}
		if c, allowed := m.column(s); allowed {
			columns = append(columns, c)
		}
	}
	return columns
}

// Duals are a dual solution of the set-partitioning program.
type duals checker.Duals

// reducedCost is positive for a column that improves.
func (d duals) reducedCost(c *column) int64 {
	cost := c.weight - d.Cardinality
	for i := range c.members() {
		cost -= d.Nodes[i]
	}
	return cost
}

// sort puts the columns with the highest reduced costs first.
func (d duals) sort(columns []column) {
	costs := make(map[set]int64, len(columns))
	for k := range columns {
		costs[columns[k].set] = d.reducedCost(&columns[k])
	}
	slices.SortStableFunc(columns, func(a, b column) int { return cmp.Compare(costs[b.set], costs[a.set]) })
}

// objective returns that of the dual.
func (m *instance) objective(d duals) int64 {
	sum := max(d.Cardinality, 0)*int64(m.MaxCommunities) + min(d.Cardinality, 0)*int64(m.MinCommunities)
	for _, y := range d.Nodes {
		sum += y
	}
	return sum
}

// lagrangianBound returns the dual objective plus the most that the reduced costs of
// disjoint columns of a list can add up to. Each column counts for its first node.
func (m *instance) lagrangianBound(d duals, columns []column) int64 {
	bound, most := m.objective(d), make([]int64, m.nodes)
	for k := range columns {
		if cost := d.reducedCost(&columns[k]); cost > 0 {
			for first := range columns[k].members() {
				bound, most[first] = bound+max(0, cost-most[first]), max(most[first], cost)
				break
			}
		}
	}
	return bound
}

// inflated returns duals whose objective is higher by some amount.
func (m *instance) inflated(d duals, amount int64) duals {
	d.Nodes = slices.Clone(d.Nodes)
	for i, rowSum := range m.rowSum {
		d.Nodes[i] += int64(float64(amount) * rowSum / (m.mean * float64(m.nodes)))
	}
	return d
}
