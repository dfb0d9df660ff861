package network

import (
	"cmp"
	"iter"
	"runtime"
	"slices"
	"sync"

	"github.com/qmax-solver/qmax/internal/sys/large"
	"github.com/qmax-solver/qmax/internal/sys/parallel"
)

// An edgeList holds edges in the order of From and then To, in 4 bytes each, or 12 with weights.
type edgeList struct {
	first   []int32 // the edges from node i are first[i]:first[i+1]
	to      []int32
	weights []float64 // nil if all are 1

	written *writtenEdges
}

// writtenEdges is an edge list as a slice, once a caller has asked for that.
type writtenEdges struct {
	once  sync.Once
	edges []Edge
}

func (l edgeList) count() int { return len(l.to) }

// all yields each edge with its place in the list.
func (l edgeList) all() iter.Seq2[int, Edge] {
	return func(yield func(int, Edge) bool) {
		for from := range len(l.first) - 1 {
			for k, end := int(l.first[from]), int(l.first[from+1]); k < end; k++ {
				e := Edge{int32(from), l.to[k], 1}
				if l.weights != nil {
					e.Weight = l.weights[k]
				}
				if !yield(k, e) {
					return
				}
			}
		}
	}
}

func (l edgeList) has(from, to int32) bool {
	_, found := slices.BinarySearch(l.to[l.first[from]:l.first[from+1]], to)
	return found
}

// appendTo appends the edges to a slice, with a number added to each end.
func (l edgeList) appendTo(edges []Edge, shift int32) []Edge {
	edges = slices.Grow(edges, l.count())
	for _, e := range l.all() {
		edges = append(edges, Edge{e.From + shift, e.To + shift, e.Weight})
	}
	return edges
}

// withOwnWeights returns a copy whose weights are written out, and may be changed.
func (l edgeList) withOwnWeights() edgeList {
	if l.weights, l.written = slices.Clone(l.weights), new(writtenEdges); l.weights == nil {
		l.weights = slices.Repeat([]float64{1}, l.count())
	}
	return l
}

// dropUnitWeights forgets the weights if all are 1.
func (l *edgeList) dropUnitWeights() {
	if !slices.ContainsFunc(l.weights, func(weight float64) bool { return weight != 1 }) {
		l.weights = nil
	}
}

// newEdgeList sorts edges by their ends: a counting sort on From, then each node's own.
// Edges with the same ends stay apart.
func newEdgeList(nodes int, edges []Edge) edgeList {
	l := edgeList{first: make([]int32, nodes+1), to: large.Make[int32](len(edges), len(edges)), written: new(writtenEdges)}
	if slices.ContainsFunc(edges, func(e Edge) bool { return e.Weight != 1 }) {
		l.weights = large.Make[float64](len(edges), len(edges))
	}
	// Each core takes a part of the edges, and then of the nodes. The order does not depend on their number.
	parts := max(1, min(len(edges)/max(large.Short, nodes), runtime.GOMAXPROCS(0), 4))
	partOfEdges := func(part int) []Edge { return edges[part*len(edges)/parts : (part+1)*len(edges)/parts] }
	next := make([][]int32, parts) // where a part puts its next edge from each node
	parallel.Each(parts, parts, func(_, part int) {
		counts := make([]int32, nodes)
		for _, e := range partOfEdges(part) {
			counts[e.From]++
		}
		next[part] = counts
	})
	for node := range nodes {
		place := l.first[node]
		for _, counts := range next {
			counts[node], place = place, place+counts[node]
		}
		l.first[node+1] = place
	}
	parallel.Each(parts, parts, func(_, part int) {
		places := next[part]
		for _, e := range partOfEdges(part) {
			if l.to[places[e.From]] = e.To; l.weights != nil {
				l.weights[places[e.From]] = e.Weight
			}
			places[e.From]++
		}
	})
	parallel.Each(parts, parts, func(_, part int) { l.sortEachNode(part*nodes/parts, (part+1)*nodes/parts) })
	return l
}

// sortEachNode sorts the edges from each node of a range by their other ends.
func (l edgeList) sortEachNode(firstNode, endNode int) {
	var run []Edge
	for node := firstNode; node < endNode; node++ {
		first := int(l.first[node])
		to := l.to[first:l.first[node+1]]
		if l.weights == nil {
			slices.Sort(to)
		}
		if l.weights == nil || slices.IsSorted(to) {
			continue
		}
		run = run[:0]
		for k, j := range to {
			run = append(run, Edge{To: j, Weight: l.weights[first+k]})
		}
		sortRun(run)
		for k, e := range run {
			to[k], l.weights[first+k] = e.To, e.Weight
		}
	}
}

// sortRun sorts edges by To. Insertion beats the general sort on the short runs of a sparse network.
func sortRun(run []Edge) {
	if len(run) > 48 {
		slices.SortFunc(run, func(a, b Edge) int { return cmp.Compare(a.To, b.To) })
		return
	}
	for k, e := range run {
		for ; k > 0 && run[k-1].To > e.To; k-- {
			run[k] = run[k-1]
		}
		run[k] = e
	}
}
