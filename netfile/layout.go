package netfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qmax-solver/qmax/netfile/internal/table"
)

const noColumn = -1

// A layout says where the parts of an edge stand in the rows of a table.
type layout struct {
	header []string // as written, or nil
	names  []string // of the columns, or nil
	sample []table.Row

	from, to     int
	weight, kind int // or noColumn
	// attributes says that rows end in a Python dictionary, as networkx writes them.
	attributes bool
	// Every row has between these numbers of cells.
	minWidth, maxWidth int
}

// findLayout passes over any title and header, and decides what each column is.
func (d *draft) findLayout(s *table.Scanner, comments, doubtful []string) (*layout, error) {
	l := &layout{to: 1, weight: noColumn, kind: noColumn}
	d.skipHeader(s, l)
	if len(doubtful) > 0 && l.header != nil && s.Separator != table.Blanks {
		s.Labels = s.Comments // CSV has no comments, but for those that are clearly remarks
	}
	d.noteDoubtful(*s, doubtful)
	l.sample = s.Sample(sampleRows)
	if len(l.sample) == 0 {
		return l, nil
	}
	width := len(l.sample[0].Cells)
	if l.header == nil && len(comments) > 0 && d.opts.Header != "no" {
		cells := table.Split(comments[len(comments)-1], s.Separator)
		if ends, named := endColumns(cells); named && len(cells) == width && (ends.from == 0 || s.Separator != table.Blanks || width > 2) {
			l.names = cells
		}
	}
	if l.header != nil && l.names != nil && all(l.sample, func(r table.Row) bool { return len(r.Cells) == len(l.names)+1 }) && hasRowNumbers(l.sample) {
		l.names = append([]string{""}, l.names...) // R leaves out the name of that column
	}
	if s.Separator == table.Blanks && len(l.names) != width && (len(l.names) != 3 || width != 2 || !isWeightName(l.names[2])) {
		l.names = nil
	}
	if err := d.chooseEnds(l, s.Separator); err != nil {
		return nil, err
	}
	l.chooseWidth(s.Separator)
	l.chooseKind()
	return l, d.chooseWeight(l, s.Separator)
}

func hasRowNumbers(rows []table.Row) bool {
	previous := 0
	return all(rows, func(r table.Row) bool {
		number, ok := table.Whole(r.Cells[0])
		ok, previous = ok && number > previous, number
		return ok
	})
}

func (d *draft) skipHeader(s *table.Scanner, l *layout) {
	rows := s.Sample(sampleRows)
	if d.opts.Header == "no" || len(rows) == 0 {
		return
	}
	at, _, named := findNamedHeader(rows, s.Separator)
	if from, to, given := strings.Cut(d.opts.Columns, ","); given && !table.IsNumber(from) {
		if k := slices.IndexFunc(rows, func(r table.Row) bool { return indexName(r.Cells, from) >= 0 && indexName(r.Cells, to) >= 0 }); k >= 0 {
			at, named = k, true
		}
	}
	if !named {
		at = countLeadingRows(rows) - 1
		if d.opts.Header == "yes" && (at < 0 || len(rows[at].Cells) < 2) {
			at++
		}
		if at < 0 && isCountLine(*s) {
			d.notef("line %d was taken as the counts of nodes and edges; --header no reads it as an edge", rows[0].Line)
			s.Skip(1)
		}
		if at < 0 {
			return
		}
	}
	s.Skip(at + 1)
	if at > 0 || len(rows[at].Cells) == 1 {
		d.notef("skipped the title %s on line %d", quote(strings.Join(rows[0].Cells, " ")), rows[0].Line)
	}
	if at+1 < len(rows) && all(rows[at+1].Cells, func(cell string) bool { return strings.Trim(cell, "-=:") == "" }) {
		d.notef("skipped the rule on line %d", rows[at+1].Line)
		s.Skip(1)
	}
	if len(rows[at].Cells) > 1 {
		l.header, l.names = rows[at].Cells, rows[at].Cells
		if ends, _ := endColumns(l.header); (!named || ends.weak) && d.opts.Header == "" {
			d.notef("line %d (%s) was taken as the header; --header no reads it as an edge", rows[at].Line, quoteSome(l.header))
		}
	}
}

// indexName finds a name as it is spelled, or else in any letter case.
func indexName(names []string, name string) int {
	if k := slices.Index(names, name); k >= 0 {
		return k
	}
	return slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(strings.TrimSpace(n), strings.TrimSpace(name)) })
}

func (l *layout) widest() int {
	width := len(l.names)
	for _, row := range l.sample {
		width = max(width, len(row.Cells))
	}
	return width
}

// column finds the column that a flag gives by name or by number.
func (l *layout) column(flag, name string) (int, error) {
	if k := indexName(l.names, name); k >= 0 {
		return k, nil
	}
	if number, ok := table.Whole(strings.TrimSpace(name)); ok && number >= 1 && number <= l.widest() {
		return number - 1, nil
	}
	if l.names == nil {
		return 0, fmt.Errorf("%s: no column is named %s; the file has no header, so give a number from 1 to %d", flag, quote(name), l.widest())
	}
	return 0, fmt.Errorf("%s: no column is named %s; the columns are %s", flag, quote(name), quoteSome(l.names))
}

func (l *layout) describe(column int) string {
	if column < len(l.names) && l.names[column] != "" {
		return "column " + quote(l.names[column])
	}
	return "column " + strconv.Itoa(column+1)
}

// resemblesMatrix reports whether no name or label speaks for an edge list in a
// wide table of numbers.
func (l *layout) resemblesMatrix() bool {
	if ends, named := endColumns(l.names); named && (!ends.weak || ends.stem == "" || isNodeWord(ends.stem)) ||
		l.attributes || len(l.sample) == 0 || slices.ContainsFunc(l.names, isWeightName) {
		return false
	}
	numeric := 0
	for column := range min(l.widest(), 64) {
		if isNumeric(l.sample, column) {
			numeric++
		}
	}
	return isNumeric(l.sample, l.to) && (numeric > 6 || numeric > 3 && l.names != nil && !isNodeWord(l.names[l.from]))
}

func (d *draft) chooseEnds(l *layout, separator byte) (err error) {
	if from, to, given := strings.Cut(d.opts.Columns, ","); given {
		if l.from, err = l.column("--columns", from); err == nil {
			l.to, err = l.column("--columns", to)
		}
		if err == nil && l.from == l.to {
			err = fmt.Errorf("--columns names %s twice", l.describe(l.from))
		}
		return err
	}
	if ends, named := endColumns(l.names); named {
		l.from, l.to = ends.from, ends.to
		return nil
	}
	if len(l.names) > 1 && plainName(l.names[0]) == "id" && plainName(l.names[1]) == "label" && d.opts.Format == "" {
		return errors.New("the columns Id and Label make this a table of nodes; give the table of edges, or name the ends with --columns")
	}
	if len(l.names) > 2 {
		first, sentence := plainName(l.names[0]), separator == table.Blanks && !isNodeWord(l.names[1])
		index := isOneOf(first, indexNames) && !isWeightName(l.names[2]) && hasRowNumbers(l.sample[1:])
		if first == "" || !sentence && (index || isOneOf(first, timeNames)) {
			l.from, l.to = 1, 2
		}
		if isOneOf(plainName(l.names[l.to]), "interaction relation relationship predicate type") && l.to+1 < len(l.names) {
			l.to++
		}
		d.notef("the ends of edges are in %s and %s; --columns picks others", l.describe(l.from), l.describe(l.to))
	}
	return nil
}

// chooseWidth makes a row of another shape an error, since a label with a
// separator in it would shift the columns.
func (l *layout) chooseWidth(separator byte) {
	width := len(l.sample[0].Cells)
	l.attributes = strings.HasPrefix(l.sample[0].Cell(2), "{") && l.names == nil
	l.minWidth = max(l.from, l.to) + 1
	switch {
	case l.attributes:
		l.maxWidth = table.MaxLine
	case separator == table.Blanks && width > 3:
		l.minWidth, l.maxWidth = width, width
	case l.names != nil && (separator == ',' && isWeightName(l.names[len(l.names)-1]) ||
		!all(l.sample, func(r table.Row) bool { return len(r.Cells) > len(l.names) })):
		l.maxWidth = len(l.names)
	case separator == table.Blanks || width <= 3:
		l.maxWidth = max(3, l.minWidth)
	default:
		l.maxWidth = l.widest()
	}
}

// chooseKind finds Gephi's column of Directed and Undirected.
func (l *layout) chooseKind() {
	for column := range min(l.widest(), 64) {
		declares := func(r table.Row) bool { return isOneOf(strings.ToLower(r.Cell(column)), "directed undirected mutual") }
		named := column < len(l.names) && plainName(l.names[column]) == "type"
		if column != l.from && column != l.to && slices.ContainsFunc(l.sample, declares) &&
			(named || all(l.sample, func(r table.Row) bool { return declares(r) || r.Cell(column) == "" })) {
			l.kind = column
			return
		}
	}
}

func (d *draft) chooseWeight(l *layout, separator byte) (err error) {
	switch {
	case d.ignoresWeights() || l.attributes:
	case d.opts.Weight != "" && (l.names != nil || d.opts.Weight != "weight"):
		if l.weight, err = l.column("--weight", d.opts.Weight); err == nil && (l.weight == l.from || l.weight == l.to) {
			err = fmt.Errorf("--weight: %s holds an end of the edges", l.describe(l.weight))
		}
	case l.names != nil && (l.maxWidth == len(l.names) || len(l.names) > 2):
		d.chooseNamedWeight(l)
	case d.opts.Columns != "" && max(l.from, l.to) > 1:
		d.noteOtherNumbers(l)
	default:
		err = d.chooseThirdColumn(l, separator)
	}
	return err
}

func (d *draft) chooseNamedWeight(l *layout) {
	for name := range strings.SplitSeq(weightNames, " ") {
		for column, given := range l.names {
			unit, _, _ := strings.Cut(given, "(")
			if plainName(unit) == name && column != l.from && column != l.to && (name == "weight" || isNumeric(l.sample, column)) {
				l.weight = column
				return
			}
		}
	}
	for column, given := range l.names {
		if strings.Contains(plainName(given), "weight") && column != l.from && column != l.to && isNumeric(l.sample, column) {
			l.weight = column
			return
		}
	}
	// Under a header in words that we do not know, the third of three is the weight.
	if _, named := endColumns(l.names); !named && len(l.names) == 3 && max(l.from, l.to) == 1 && isNumeric(l.sample, 2) &&
		!isOneOf(plainName(l.names[2]), timeNames+" "+indexNames) && !holdsTimes(l.sample, 2) {
		l.weight = 2
		return
	}
	d.noteOtherNumbers(l)
}

func (d *draft) noteOtherNumbers(l *layout) {
	for column := range min(l.widest(), 64) {
		index := column < len(l.names) && (l.names[column] == "" || isOneOf(plainName(l.names[column]), indexNames))
		if column != l.from && column != l.to && !index && isNumeric(l.sample, column) && !d.opts.Unweighted {
			d.notef("no column was taken as the weight, though %s holds numbers; --weight picks one", l.describe(column))
			return
		}
	}
}

// chooseThirdColumn decides whether a third column without a name is the weight.
func (d *draft) chooseThirdColumn(l *layout, separator byte) error {
	first := l.sample[0]
	words := all(l.sample, func(r table.Row) bool { return !table.IsNumber(r.Cell(2)) && !isMissing(r.Cell(2)) })
	switch {
	case l.kind == 2:
		d.noteOtherNumbers(l)
	case !words && !holdsTimes(l.sample, 2):
		l.weight = 2
	case d.opts.Unweighted:
	case !words:
		return errorAt(first.Line, "column 3 (%s) looks like a time, not a weight; --weight none ignores it, and --weight 3 takes it as the weight",
			quote(first.Cell(2)))
	case separator == table.Blanks:
		return errorAt(first.Line, "the weight %s is not a number; quote labels that have spaces, or ignore the column with --weight none",
			quote(first.Cell(2)))
	default:
		d.notef("column 3 holds text and was ignored; --columns and --weight pick other columns")
	}
	return nil
}

// holdsTimes reports whether a column looks like Unix times since 1980, in
// seconds or milliseconds, or like dates such as 20240131.
func holdsTimes(rows []table.Row, column int) bool {
	round := true
	return all(rows, func(r table.Row) bool {
		whole, _, _ := strings.Cut(r.Cell(column), ".")
		t, _ := table.Whole(whole)
		if t > 1e11 {
			t /= 1000
		}
		round = round && t%100000 == 0
		date := t > 19000000 && t < 21000000 && t/100%100 >= 1 && t/100%100 <= 12 && t%100 >= 1 && t%100 <= 31
		return date || t > 315e6 && t < 22e8
	}) && !round
}
