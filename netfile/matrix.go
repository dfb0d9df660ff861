package netfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/qmax-solver/qmax/netfile/internal/table"
	"github.com/qmax-solver/qmax/network"
)

// A grid is a matrix in a table.
type grid struct {
	title         int      // rows above the matrix
	columns, rows []string // their names; nil if the matrix is bare numbers
	width, height int
	corner        bool // the header has a cell above the names of rows
}

// findGrid reads the shape of a matrix from its first rows.
func findGrid(rows []table.Row, header string) grid {
	var g grid
	for g.title < len(rows)-1 && len(rows[g.title].Cells) == 1 {
		g.title++
	}
	head, body := rows[g.title], rows[g.title+1:]
	for _, row := range body {
		g.width = max(g.width, len(row.Cells))
	}
	g.corner = head.Cells[0] == "" || len(head.Cells) >= g.width
	numbers := func(r table.Row) bool {
		return all(r.Cells, func(c string) bool { return c == "" || table.IsNumber(c) })
	}
	indexed := head.Cells[0] == "" && !slices.Contains(head.Cells[1:], "") && isDistinct(head.Cells) ||
		!g.corner && len(head.Cells) == len(body[0].Cells)-1 && len(head.Cells) > 1 && isDistinct(head.Cells)
	if header == "no" || header == "" && all(rows[g.title:], numbers) && !indexed {
		g.width = max(g.width, len(head.Cells))
		return g
	}
	g.columns = head.Cells
	if g.corner {
		g.columns = head.Cells[1:]
	}
	g.width = len(g.columns)
	return g
}

func isDistinct(names []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names)
}

func countRows(s table.Scanner) int {
	count := 0
	for s.Cells = nil; s.Next(); {
		count++
	}
	return count
}

// detectTable tells an edge list from a matrix. Matrix stands for both kinds of
// matrix, which only the names of all the rows tell apart.
func (d *draft) detectTable(s table.Scanner) (Format, error) {
	rows := s.Sample(sampleRows)
	if len(rows) < 2 || d.opts.Columns != "" || d.opts.Weight != "" && !isOneOf(d.opts.Weight, "none weight") {
		return EdgeList, nil
	}
	g := findGrid(rows, d.opts.Header)
	_, ends, named := findNamedHeader(rows, s.Separator)
	rows = rows[g.title:]
	switch {
	case len(rows) < 2:
	case g.columns == nil && !named:
		return detectBareMatrix(rows, func() int { return countRows(s) - g.title })
	case g.columns != nil && g.fits(rows[0], rows[1:], named && (!ends.weak || g.width <= 3)):
		return Matrix, nil
	}
	return EdgeList, nil
}

func isZeroOrOne(cell string) bool {
	value, ok := table.Number(cell, '.')
	return ok && (value == 0 || value == 1)
}

// fits reports whether rows of names and numbers are a matrix.
func (g grid) fits(head table.Row, body []table.Row, namesEnds bool) bool {
	var names []string
	for _, row := range body {
		names = append(names, row.Cells[0])
	}
	cells := func(holds func(string) bool) bool {
		return all(body, func(r table.Row) bool { return all(r.Cells[1:], holds) })
	}
	words := !slices.ContainsFunc(g.columns, table.IsNumber)
	switch {
	case g.width < 2 || !cells(func(c string) bool { return isMissing(c) || table.IsNumber(markValue(c)) }) && (head.Cells[0] != "" || !words):
		return false
	case all(names, func(name string) bool { return slices.Contains(g.columns, name) }) && isDistinct(names):
		return g.width > 2 || len(names) == 2 && (words || head.Cells[0] == "")
	case namesEnds || slices.ContainsFunc(g.columns, func(c string) bool { return isOneOf(plainName(c), "weight time timestamp rating") }):
		return false
	case head.Cells[0] == "":
		return isNumeric(body, 1) && (words || !hasRowNumbers(body[1:]) || g.width > 3) || cells(isMark)
	case !isDistinct(names) || !g.corner && g.width < 3 || !words && g.width < 4:
		return false
	}
	return cells(isMark) && len(body) > 2 || g.width > 2 && !slices.ContainsFunc(names, table.IsNumber)
}

// markValue turns the marks that people put in a two-mode table into numbers.
func markValue(cell string) string {
	switch cell {
	case "x", "X", "TRUE", "True", "true":
		return "1"
	case "FALSE", "False", "false", "-", ".":
		return "0"
	}
	return cell
}

func isMark(cell string) bool { return cell == "" || isZeroOrOne(markValue(cell)) }

// detectBareMatrix decides on a table of numbers alone.
func detectBareMatrix(rows []table.Row, height func() int) (Format, error) {
	width := len(rows[0].Cells)
	if width < 3 || !all(rows, func(r table.Row) bool { return len(r.Cells) == width && all(r.Cells, table.IsNumber) }) {
		return EdgeList, nil
	}
	binary := all(rows, func(r table.Row) bool { return all(r.Cells, isZeroOrOne) })
	if len(rows) <= width && height() == width {
		hollow, symmetric := true, true
		for i, row := range rows {
			value, _ := table.Number(row.Cells[i], '.')
			hollow = hollow && value == 0
			for j := range i {
				symmetric = symmetric && row.Cells[j] == rows[j].Cells[i]
			}
		}
		if hollow || binary || symmetric && width > 3 || width > 4 {
			return Matrix, nil
		}
	}
	if width > 6 || binary && len(rows) > 2 && width > 3 {
		return "", errorAt(rows[0].Line, "rows of %d numbers, without names, are no square matrix; choose --format twomode or --format edgelist", width)
	}
	return EdgeList, nil
}

func (d *draft) readMatrix(s table.Scanner) error {
	sample := s.Sample(sampleRows)
	if len(sample) == 0 {
		return cmp.Or(s.Err, errNoNetwork)
	}
	g := findGrid(sample, d.opts.Header)
	first := 0 // the column of the first number
	if s.Skip(g.title); g.columns != nil {
		s.Skip(1)
		first = 1
	}
	if err := d.settleDecimalMark(s, func(r table.Row) []string { return r.Cells[first:] }); err != nil {
		return err
	}
	for ; s.Next(); g.height++ {
		if err := d.addMatrixRow(&g, s.Row, s.Separator); err != nil {
			return err
		}
	}
	if s.Err != nil {
		return s.Err
	}
	if g.columns == nil {
		return d.placeBareMatrix(g)
	}
	return d.placeNamedMatrix(g)
}

func (d *draft) addMatrixRow(g *grid, row table.Row, separator byte) error {
	cells := row.Cells
	if g.columns != nil {
		if cells[0] == "" {
			return errorAt(row.Line, "the row of the matrix has no name")
		}
		g.rows, cells = append(g.rows, strings.Clone(cells[0])), cells[1:]
	}
	triangle := len(cells) == g.height || len(cells) == g.height+1
	if len(cells) > g.width || len(cells) < g.width && separator == table.Blanks && !triangle {
		return errorAt(row.Line, "the row has %s, but the matrix has %s", counted(len(cells), "number"), counted(g.width, "column"))
	}
	for column, cell := range cells {
		diagonal := g.columns == nil && column == g.height || g.columns != nil && g.columns[column] == row.Cells[0]
		if diagonal && (isMissing(cell) || strings.EqualFold(cell, "x")) {
			continue
		}
		if err := d.addCell(g.height, column, markValue(cell), row.Line); err != nil {
			return err
		}
	}
	return nil
}

// forcesMatrix reports whether the user said that rows and columns are the same nodes.
func (d *draft) forcesMatrix() bool { return strings.EqualFold(string(d.opts.Format), string(Matrix)) }

func (d *draft) placeBareMatrix(g grid) error {
	if d.format == TwoMode {
		err := d.numberNodes(g.height+g.width, 1)
		d.placeTwoMode(g.height)
		return err
	}
	if g.height != g.width {
		return fmt.Errorf("the matrix has %s but %s; see --format twomode and --header", counted(g.height, "row"), counted(g.width, "column"))
	}
	if !d.forcesMatrix() {
		d.notef("read as a square matrix whose nodes are numbered from 1; --format edgelist reads each line as an edge")
	}
	err := d.numberNodes(g.height, 1)
	d.foldMatrix()
	return err
}

func (d *draft) placeNamedMatrix(g grid) error {
	if slices.Contains(g.columns, "") {
		return errors.New("a column of the matrix has no name")
	}
	for k, name := range g.columns {
		g.columns[k] = strings.Clone(name)
	}
	if d.format == Matrix && slices.EqualFunc(g.rows, g.columns, isSameName) {
		d.labelByPlace(g.rows, func(k int) string { return strconv.Itoa(k + 1) })
		d.foldMatrix()
		return nil
	}
	index := newLabelIndex(0)
	for _, name := range g.rows {
		index.node(name)
	}
	rows := len(index.labels)
	var alone []string
	for _, name := range g.columns {
		if int(index.node(name)) >= rows {
			alone = append(alone, name)
		}
	}
	switch same := len(alone) == 0 && g.width == g.height; {
	case d.format == TwoMode || len(alone) == g.width && !d.forcesMatrix():
		d.labelByPlace(slices.Concat(g.rows, g.columns), func(k int) string {
			if k < g.height {
				return fmt.Sprintf("row %d", k+1)
			}
			return fmt.Sprintf("column %d", k-g.height+1)
		})
		d.placeTwoMode(g.height)
		return nil
	case !same && !d.forcesMatrix():
		return fmt.Errorf("the matrix has %s and %s, and only %d of their names agree; --format matrix takes equal names as one node, and --format twomode keeps them apart",
			counted(g.height, "row"), counted(g.width, "column"), g.width-len(alone))
	case rows < g.height || !isDistinct(g.columns):
		return errors.New("the matrix repeats a name, and its rows and columns are not in the same order")
	}
	for k := range d.edges {
		d.edges[k].To = index.node(g.columns[d.edges[k].To])
	}
	d.labels = index.labels
	d.foldMatrix()
	return nil
}

// isSameName allows for R, which saves the column "1 a" as "X1.a", and for letter case.
func isSameName(row, column string) bool {
	mangled := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return r
		}
		return '.'
	}, row)
	return row == column || len(row) > 1 && strings.EqualFold(row, column) || mangled == column ||
		"X"+mangled == column && !unicode.IsLetter([]rune(row)[0])
}

// labelByPlace labels nodes by names that may repeat.
func (d *draft) labelByPlace(names []string, place func(int) string) {
	d.labels = make([]string, len(names))
	for k := range names {
		d.labels[k] = place(k)
	}
	d.nameNodes(names)
}

// placeTwoMode moves the columns' nodes behind those of the rows.
func (d *draft) placeTwoMode(rows int) {
	for k := range d.edges {
		d.edges[k].To += int32(rows)
	}
	if d.format == Matrix {
		d.format = TwoMode
	}
	d.noteTwoMode(rows)
}

func (d *draft) noteTwoMode(rows int) {
	d.notef("read as a two-mode network of %d and %d nodes; --objective bipartite is the modularity for those", rows, len(d.labels)-rows)
}

// foldMatrix keeps one half of a symmetric matrix, whose two cells for a pair
// are the same edge. The cells must be in the order of their rows.
func (d *draft) foldMatrix() {
	upper, symmetric := d.upperHalf()
	switch {
	case symmetric:
		d.edges, d.symmetric = upper, true
	case d.opts.Direction == "" && slices.ContainsFunc(upper, func(e network.Edge) bool { return e.From != e.To }) && len(upper) < len(d.edges):
		d.notef("the matrix is not symmetric, but was read as undirected; --directed reads arcs from rows to columns")
	}
}

func (d *draft) upperHalf() (upper []network.Edge, symmetric bool) {
	var lower []network.Edge
	for _, e := range d.edges {
		if e.From <= e.To {
			upper = append(upper, e)
		} else {
			lower = append(lower, network.Edge{From: e.To, To: e.From, Weight: e.Weight})
		}
	}
	_, differs := firstUnmirrored(len(d.labels), upper, lower)
	return upper, !differs
}
