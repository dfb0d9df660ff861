package netfile

import (
	"cmp"
	"strings"

	"github.com/qmax-solver/qmax/netfile/internal/table"
)

// readCPLib reads n and then the upper triangle of weights, row by row. Line
// ends mean nothing.
func (d *draft) readCPLib() error {
	w := table.NewWords(table.NewScanner(d.text, table.Blanks, "#%"))
	first, ok := w.Word()
	if !ok {
		return cmp.Or(w.Err, errNoNetwork)
	}
	nodes, ok := table.Whole(first)
	if !ok {
		return errorAt(w.Line, "a CP-Lib file starts with its number of nodes, not with %s", quote(first))
	}
	if found := w.Left(); !isTriangle(nodes, found) {
		return errorAt(w.Line, "%d nodes are announced, which need %.0f weights, but %d were found",
			nodes, float64(nodes)*float64(nodes-1)/2, found)
	}
	if err := d.numberNodes(nodes, w.Line); err != nil {
		return err
	}
	d.symmetric = true
	d.opts.RejectNegative = false // the format implies the clique objective
	for i := range nodes {
		for j := i + 1; j < nodes; j++ {
			weight, _ := w.Word()
			if err := d.addCell(i, j, weight, w.Line); err != nil {
				return err
			}
		}
	}
	return w.Err
}

func isTriangle(nodes, weights int) bool { return nodes <= weights+1 && nodes*(nodes-1)/2 == weights }

// isCPLib reports whether text is a number alone on a line, which no edge list
// starts with, and then the right count of numbers.
func isCPLib(text string) bool {
	s := table.NewScanner(text, table.Blanks, "#%")
	if !s.Next() || len(s.Cells) != 1 {
		return false
	}
	nodes, ok := table.Whole(s.Cells[0])
	if !ok || nodes < 2 || !isTriangle(nodes, table.NewWords(s).Left()-1) {
		return false
	}
	// A count above an edge list can fit by chance; such rows are of one width.
	rows := s.Sample(sampleRows)
	return strings.Contains(s.Rest(), "-") || len(rows) < 2 || len(rows[0].Cells) > 3 ||
		!all(rows, func(r table.Row) bool { return len(r.Cells) == len(rows[0].Cells) && len(r.Cells) > 1 })
}
