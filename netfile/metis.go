package netfile

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"math"
	"slices"
	"strings"

	"github.com/qmax-solver/qmax/internal/sys/large"
	"github.com/qmax-solver/qmax/netfile/internal/table"
	"github.com/qmax-solver/qmax/network"
)

// A metisHeader is the line "nodes edges [format [constraints]]".
type metisHeader struct {
	nodes, edges int
	skip         int // numbers before a node's neighbours: its size and weights
	weighted     bool
	line         int
}

func readMETISHeader(s *table.Scanner) (metisHeader, error) {
	if !s.Next() {
		return metisHeader{}, cmp.Or(s.Err, errNoNetwork)
	}
	numbers := []int{0, 0, 0, 1}
	ok := len(s.Cells) >= 2 && len(s.Cells) <= 4
	for k := 0; ok && k < len(s.Cells); k++ {
		numbers[k], ok = table.Whole(s.Cells[k])
	}
	code := numbers[2]
	if !ok || code > 111 || code/10%10 > 1 || code%10 > 1 {
		return metisHeader{}, errorAt(s.Line, "%s is not a METIS header: nodes, edges and an optional format such as 1 or 011; see --format",
			quote(strings.Join(s.Cells, " ")))
	}
	return metisHeader{numbers[0], numbers[1], code/100 + code/10%10*max(numbers[3], 1), code%10 == 1, s.Line}, nil
}

// readMETIS reads the neighbours of node i from the i-th line after the header.
func (d *draft) readMETIS() error {
	if d.labels != nil {
		return nil // tryMETIS has read it
	}
	s := table.NewScanner(d.text, table.Blanks, "%#")
	h, err := readMETISHeader(&s)
	if err != nil {
		return err
	}
	// An editor may have removed the line end of a last, isolated node.
	if h.nodes > strings.Count(s.Rest(), "\n")+1 {
		found := 0
		for s.KeepEmpty = true; s.Next(); {
			found++
		}
		return h.tooFew(found)
	}
	if err := d.numberNodes(h.nodes, h.line); err != nil {
		return err
	}
	d.symmetric = true
	d.edges = large.Make[network.Edge](0, min(h.edges, len(d.text)/4))
	s.KeepEmpty = true
	mirror := mirrorTest{seed: maphash.MakeSeed()}
	node := d.addMETISInParts(h, s, &mirror)
	if node == 0 {
		if node, err = d.addMETISRows(h, s, 0, &mirror); err != nil {
			return err
		}
	}
	if err := d.checkMETISEdges(h, s, mirror); err != nil {
		if node < h.nodes {
			return h.tooFew(node)
		}
		return err
	}
	d.noteValues("the numbers after the neighbours")
	return nil
}

// A mirrorTest finds out whether every edge is listed at both of its ends, without the
// memory for the second listing. Unequal lists pass with the probability 2⁻⁶⁴.
type mirrorTest struct {
	seed       maphash.Seed
	difference uint64 // the hashes of the entries for higher nodes, less those for lower ones
	lower      int    // how many entries are for lower nodes

	keeps bool // those entries are wanted, to name one that is wrong
	kept  []network.Edge
}

func (m *mirrorTest) add(node, other int32, weight float64) {
	hash := maphash.Comparable(m.seed, [2]uint64{uint64(min(node, other))<<32 | uint64(max(node, other)), math.Float64bits(weight + 0)})
	switch {
	case other > node:
		m.difference += hash
	case other < node:
		if m.difference, m.lower = m.difference-hash, m.lower+1; m.keeps {
			m.kept = append(m.kept, network.Edge{From: other, To: node, Weight: weight})
		}
	}
}

// addMETISRows reads the rows from that of some node on, and returns the node after the last.
func (d *draft) addMETISRows(h metisHeader, s table.Scanner, node int, mirror *mirrorTest) (end int, err error) {
	for ; s.Next(); node++ {
		if node >= h.nodes && len(s.Cells) > 0 {
			return 0, errorAt(s.Line, "the header announces %s, but there are more lines", counted(h.nodes, "node"))
		}
		if err := d.addNeighbours(h, int32(node), s.Row, mirror); err != nil {
			return 0, err
		}
	}
	sortCells(d.edges)
	return node, s.Err
}

func (h metisHeader) tooFew(found int) error {
	return errorAt(h.line, "the header announces %d nodes, but %d were found", h.nodes, found)
}

// addNeighbours adds a node's loop and its edges to higher nodes, and shows all to the test.
func (d *draft) addNeighbours(h metisHeader, node int32, row table.Row, mirror *mirrorTest) error {
	cells, step := row.Cells[min(h.skip, len(row.Cells)):], 1
	if h.weighted {
		step = 2
	}
	if len(cells)%step != 0 {
		return errorAt(row.Line, "the last neighbour has no weight")
	}
	for ; len(cells) > 0; cells = cells[step:] {
		other, err := nodeNumber(cells[0], h.nodes, row.Line)
		weight := 1.0
		if err == nil && h.weighted {
			weight, err = d.weight(cells[1], row.Line)
		}
		if err != nil {
			return err
		}
		if mirror.add(node, other, weight); other >= node {
			d.add(node, other, weight)
		}
	}
	return nil
}

// checkMETISEdges checks the edges that were read from the rows of s.
func (d *draft) checkMETISEdges(h metisHeader, s table.Scanner, mirror mirrorTest) error {
	if mirror.difference != 0 {
		d.edges, mirror.keeps = d.edges[:0], true
		if _, err := d.addMETISRows(h, s, 0, &mirror); err != nil {
			return err
		}
		e, _ := firstUnmirrored(h.nodes, d.edges, mirror.kept)
		return fmt.Errorf("nodes %d and %d do not list each other alike, as METIS requires", e.From+1, e.To+1)
	}
	// Writers count a loop as an edge, as half of one, or not at all.
	if h.edges < mirror.lower || h.edges > len(d.edges) {
		return errorAt(h.line, "the header announces %d edges, but %d were found", h.edges, len(d.edges))
	}
	return nil
}

// firstUnmirrored compares the entries of a matrix above its diagonal with the
// transposed ones below it, and returns one that differs. Upper must be sorted,
// and lower in order of To.
func firstUnmirrored(nodes int, upper, lower []network.Edge) (network.Edge, bool) {
	next := make([]int, nodes) // each node's first entry without a match
	for k, e := range slices.Backward(upper) {
		if e.From != e.To {
			next[e.From] = k
		}
	}
	matched := make([]bool, len(upper))
	for _, e := range lower {
		k := next[e.From]
		if k >= len(upper) || upper[k].From != e.From || upper[k].To > e.To {
			return e, true
		}
		if upper[k] != e {
			return upper[k], true
		}
		matched[k], next[e.From] = true, k+1
	}
	for k, e := range upper {
		if !matched[k] && e.From != e.To {
			return e, true
		}
	}
	return network.Edge{}, false
}

// tryMETIS reports whether the text is METIS in every count and every edge. If
// so, the draft may already hold the network.
func (d *draft) tryMETIS() bool {
	text := d.text
	s := table.NewScanner(text, table.Blanks, "%#")
	h, err := readMETISHeader(&s)
	if err != nil || h.nodes == 0 || h.edges == 0 || h.edges > len(text)/4 {
		return false
	}
	rest := strings.TrimSpace(s.Rest())
	if strings.Count(rest, "\n") >= h.nodes+strings.Count(rest, "%")+strings.Count(rest, "#") {
		return false
	}
	read := *d
	if read.readMETIS() == nil {
		*d = read
		return true
	}
	trial := draft{text: text} // the options may be what is wrong
	return trial.readMETIS() == nil
}

// sortCells sorts the cells of a matrix by row, and then by column.
func sortCells(cells []network.Edge) {
	byRow := func(a, b network.Edge) int { return cmp.Compare(a.From, b.From) }
	if !slices.IsSortedFunc(cells, byRow) {
		slices.SortFunc(cells, byRow)
	}
	for len(cells) > 0 {
		end := 1
		for end < len(cells) && cells[end].From == cells[0].From {
			end++
		}
		slices.SortFunc(cells[:end], func(a, b network.Edge) int { return cmp.Compare(a.To, b.To) })
		cells = cells[end:]
	}
}
