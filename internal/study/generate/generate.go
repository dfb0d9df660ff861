// Package generate makes random networks with known communities.
package generate

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/qmax-solver/qmax/network"
)

// Limits that turn a mistyped size into an error, not an exhausted machine.
const (
	maxNodes = 100_000_000
	maxEdges = 500_000_000
)

// A Benchmark is a simple undirected network, with nodes labelled from 1, and
// the partition that was planted in it.
type Benchmark struct {
	Network *network.Network
	Truth   network.Partition
}

func newBenchmark(edges []network.Edge, truth network.Partition) (*Benchmark, error) {
	labels := make([]string, len(truth))
	for i := range labels {
		labels[i] = strconv.Itoa(i + 1)
	}
	n, err := network.New(labels, edges, network.Options{})
	if err != nil {
		return nil, err
	}
	return &Benchmark{n, truth}, nil
}

// checkShape checks the parameters that all models have.
func checkShape(nodes int, degree, mixing float64) error {
	switch {
	case nodes < 2 || nodes > maxNodes:
		return fmt.Errorf("the number of nodes must be from 2 to %d, not %d", maxNodes, nodes)
	case !(degree >= 0 && degree <= float64(nodes-1)):
		return fmt.Errorf("the mean degree must be from 0 to %d, not %v", nodes-1, degree)
	case degree*float64(nodes)/2 > maxEdges:
		return fmt.Errorf("that would be %.3g edges, and the most is %d", degree*float64(nodes)/2, maxEdges)
	case !(mixing >= 0 && mixing <= 1):
		return fmt.Errorf("the mixing must be from 0 to 1, not %v", mixing)
	}
	return nil
}

// Mixing returns the share of the edges that join different communities.
func (b *Benchmark) Mixing() float64 {
	between := 0
	for e := range b.Network.AllEdges() {
		if b.Truth[e.From] != b.Truth[e.To] {
			between++
		}
	}
	return float64(between) / float64(max(1, b.Network.EdgeCount()))
}

// offsets returns the running total of the degrees, from 0.
func (b *Benchmark) offsets() []int32 {
	start := make([]int32, len(b.Truth)+1)
	for e := range b.Network.AllEdges() {
		start[e.From+1]++
		start[e.To+1]++
	}
	for i := range b.Truth {
		start[i+1] += start[i]
	}
	return start
}

// WriteEdgeList writes an edge a line. If there are isolated nodes, it adds a
// column of weights and names each of them in a loop of weight 0.
func (b *Benchmark) WriteEdgeList(w io.Writer, separator byte) error {
	var isolated []int
	start, ending := b.offsets(), "\n"
	for i := range b.Truth {
		if start[i] == start[i+1] {
			isolated, ending = append(isolated, i+1), string(separator)+"1\n"
		}
	}
	out := bufio.NewWriter(w)
	for e := range b.Network.AllEdges() {
		line := append(appendNode(out.AvailableBuffer(), e.From), separator)
		if _, err := out.Write(append(appendNode(line, e.To), ending...)); err != nil {
			return err
		}
	}
	for _, label := range isolated {
		fmt.Fprintf(out, "%[1]d%[2]c%[1]d%[2]c0\n", label, separator)
	}
	return out.Flush()
}

// WriteMETIS writes the numbers of nodes and edges, then the neighbours of each node on a line.
func (b *Benchmark) WriteMETIS(w io.Writer) error {
	edges, next := b.Network.EdgeCount(), b.offsets()
	neighbours := make([]int32, 2*edges)
	for e := range b.Network.AllEdges() {
		neighbours[next[e.From]], neighbours[next[e.To]] = e.To, e.From
		next[e.From]++
		next[e.To]++
	}
	out, start := bufio.NewWriter(w), int32(0)
	fmt.Fprintln(out, len(b.Truth), edges)
	for _, end := range next[:len(b.Truth)] {
		line := out.AvailableBuffer()
		for k, j := range neighbours[start:end] {
			if k > 0 {
				line = append(line, ' ')
			}
			line = appendNode(line, j)
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
		start = end
	}
	return out.Flush()
}

func appendNode(line []byte, node int32) []byte { return strconv.AppendInt(line, int64(node)+1, 10) }
