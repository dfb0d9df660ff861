package netfile

import (
	"slices"
	"strings"

	"github.com/qmax-solver/qmax/netfile/internal/table"
)

// A grid is a matrix in a table.
type grid struct {
	title         int      // rows above the matrix
	columns, rows []string // their names; nil if the matrix is bare numbers
	width, height int
	corner        bool  // the header has a cell above the names of rows
	extras        []int // columns that are no part of the matrix
	namedRows     bool  // the first column holds names
}

// findGrid reads the shape of a matrix from its first rows.
func findGrid(rows []table.Row, header string) grid {
	var g grid
	for g.title < len(rows)-1 && isMatrixTitle(rows[g.title], rows[g.title+1]) {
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
	if header != "no" && isHeaderAlone(head, body) {
		g.columns = head.Cells
		return g
	}
	if header == "no" || header == "" && all(rows[g.title:], numbers) && !indexed {
		g.width = max(g.width, len(head.Cells))
		return g
	}
	g.columns, g.namedRows = head.Cells, true
	if g.corner {
		g.columns = head.Cells[1:]
	}
	g.width = len(g.columns)
	g.findExtras(body)
	return g
}

// isMatrixTitle reports whether a row is one cell, or groups the columns that the next row names.
func isMatrixTitle(row, next table.Row) bool {
	return len(row.Cells) == 1 || len(next.Cells) > 3 && (len(row.Cells) < len(next.Cells)-1 || slices.Contains(row.Cells[1:], "")) &&
		!slices.ContainsFunc(next.Cells[1:], isMatrixCell)
}

func isMatrixCell(cell string) bool { return isMissing(cell) || table.IsNumber(markValue(cell)) }

func isTotal(name string) bool { return isOneOf(plainName(name), "total totals sum grandtotal") }

// findExtras finds a column of totals, and columns of words beside the matrix.
// Words in the first column suggest an edge list, so they do not count.
func (g *grid) findExtras(body []table.Row) {
	for column := 2; column < g.width; column++ {
		words := slices.ContainsFunc(body, func(r table.Row) bool { return !isMatrixCell(r.Cell(column + 1)) }) &&
			!slices.ContainsFunc(body, func(r table.Row) bool { return table.IsNumber(markValue(r.Cell(column + 1))) })
		if words || column == g.width-1 && isTotal(g.columns[column]) {
			g.extras = append(g.extras, column)
		}
	}
}

// withoutExtras returns the cells of a row, after its name, that belong to the matrix.
func (g grid) withoutExtras(cells []string) []string {
	if g.extras == nil {
		return cells
	}
	kept, extras := make([]string, 0, len(cells)), g.extras
	for column, cell := range cells {
		if len(extras) > 0 && extras[0] == column {
			extras = extras[1:]
		} else {
			kept = append(kept, cell)
		}
	}
	return kept
}

// isHeaderAlone reports whether names, or the numbers 0, 1, …, stand above a
// square of numbers whose rows have no names, as pandas writes without its index.
func isHeaderAlone(head table.Row, body []table.Row) bool {
	width := len(head.Cells)
	names := !slices.ContainsFunc(head.Cells, table.IsNumber) || head.Cells[0] == "0" && head.Cell(1) == "1" && isDistinct(head.Cells)
	if !names || head.Cells[0] == "" || width < 3 || len(body) > width || len(body) < width && width < sampleRows || !isNumberBlock(body, width) {
		return false
	}
	var first []string
	for _, row := range body {
		first = append(first, row.Cells[0])
	}
	return isHollow(body) || width > 4 && (!isDistinct(first) || isSymmetric(body))
}

func isNumberBlock(rows []table.Row, width int) bool {
	return len(rows) > 0 && all(rows, func(r table.Row) bool { return len(r.Cells) == width && all(r.Cells, table.IsNumber) })
}

// isHollow reports whether the first rows of a square have zeros on its diagonal.
func isHollow(rows []table.Row) bool {
	for i, row := range rows {
		if value, _ := table.Number(strings.Replace(row.Cells[i], ",", ".", 1), '.'); value != 0 {
			return false
		}
	}
	return true
}

func isSymmetric(rows []table.Row) bool {
	for i, row := range rows {
		for j := range i {
			if row.Cells[j] != rows[j].Cells[i] {
				return false
			}
		}
	}
	return true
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
	case !g.namedRows:
		if g.columns != nil && (!named || ends.weak) && countRows(s) == g.title+1+g.width {
			return Matrix, nil
		}
	case g.fits(rows[0], rows[1:], named && (!ends.weak || g.width <= 3 && (rows[0].Cells[0] != "" || table.IsNumber(rows[1].Cells[0])))):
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
		return all(body, func(r table.Row) bool { return all(g.withoutExtras(r.Cells[1:]), holds) })
	}
	g.columns = g.withoutExtras(g.columns)
	g.width = len(g.columns)
	words := !slices.ContainsFunc(g.columns, table.IsNumber)
	switch {
	case g.width < 2 || !cells(isMatrixCell) && (head.Cells[0] != "" || !words):
		return false
	case all(names, func(name string) bool { return slices.Contains(g.columns, name) }) && isDistinct(names):
		return g.width > 2 || len(names) == 2 && (words || head.Cells[0] == "")
	case namesEnds || slices.ContainsFunc(g.columns, func(c string) bool { return isOneOf(plainName(c), "weight time timestamp rating") }):
		return false
	case head.Cells[0] == "":
		return isNumeric(body, 1) && (!hasRowNumbers(body[1:]) || g.width > 3) || cells(isMark)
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
	if width < 3 || !isNumberBlock(rows, width) {
		return EdgeList, nil
	}
	binary := all(rows, func(r table.Row) bool { return all(r.Cells, isZeroOrOne) })
	if len(rows) <= width && height() == width && (binary || width > 4 || isHollow(rows) || width > 3 && isSymmetric(rows)) {
		return Matrix, nil
	}
	if width > 6 || binary && len(rows) > 2 && width > 3 {
		return "", errorAt(rows[0].Line, "rows of %d numbers, without names, are no square matrix; choose --format twomode or --format edgelist", width)
	}
	return EdgeList, nil
}

func all[T any](items []T, holds func(T) bool) bool {
	for _, item := range items {
		if !holds(item) {
			return false
		}
	}
	return true
}
