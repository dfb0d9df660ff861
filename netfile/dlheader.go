package netfile

import (
	"cmp"
	"errors"
	"strings"

	"github.com/qmax-solver/qmax/netfile/internal/table"
)

// A dlHeader is everything before "data:" in a UCINET DL file.
type dlHeader struct {
	rows, columns, matrices int
	twoMode                 bool
	format                  string // fullmatrix, upperhalf, lowerhalf, edgelist or nodelist
	noDiagonal              bool
	// embedded says that the labels of rows, and of columns, stand in the data.
	embedded [2]bool
	labels   map[string][]table.Row // by "" for nodes, "row", "column" or "matrix"
	line     int
}

func dlWords(text string) []string {
	return strings.Fields(strings.NewReplacer("=", " ", ",", " ", ":", " : ").Replace(strings.ToLower(text[:min(len(text), 1000)])))
}

const dlKeywords = "n nr nc nm format diagonal labels row col column matrix level data"

func isDL(rows []table.Row) bool {
	if len(rows) == 0 || !strings.HasPrefix(strings.ToLower(rows[0].Cells[0]), "dl") {
		return false
	}
	var words []string
	for _, row := range rows {
		words = append(words, dlWords(strings.Join(row.Cells, " "))...)
	}
	return len(words) > 3 && words[0] == "dl" && isOneOf(words[1], dlKeywords) && (len(rows[0].Cells) != 2 || strings.Contains(rows[0].Cells[1], "="))
}

// withoutCommas replaces the commas outside quotes, which DL treats as blanks.
func withoutCommas(text string) string {
	quoted := false
	return strings.Map(func(r rune) rune {
		quoted = quoted != (r == '"') && r != '\n'
		if r == ',' && !quoted {
			return ' '
		}
		return r
	}, text)
}

// startsDLKeyword reports whether a line ends a list of labels.
func startsDLKeyword(line string) bool {
	words := dlWords(line)
	return len(words) > 1 && isOneOf(words[0], dlKeywords) && !strings.HasPrefix(line, `"`) &&
		(strings.ContainsAny(line, ":=") || words[len(words)-1] == "embedded")
}

// readDLHeader leaves in s.Cells whatever follows "data:" on its line.
func readDLHeader(s *table.Scanner) (*dlHeader, error) {
	h := &dlHeader{matrices: 1, format: "fullmatrix", labels: map[string][]table.Row{}}
	var words []string
	list, listing := "", false
	for s.Next() {
		line := strings.Join(s.Cells, " ")
		if listing && !startsDLKeyword(line) {
			h.labels[list] = append(h.labels[list], table.Row{Cells: append([]string(nil), s.Cells...), Line: s.Line})
			continue
		}
		h.line = cmp.Or(h.line, s.Line)
		keywords, rest, colon := cutAtColon(s.Cells)
		words = append(words, dlWords(keywords)...)
		if listing = false; !colon && (len(words) == 0 || words[len(words)-1] != "data") {
			continue
		}
		var err error
		if list, err = h.apply(words); err != nil {
			return nil, errorAt(s.Line, "%w", err)
		}
		if list == "data" {
			s.Cells = rest
			return h, h.check()
		}
		if words, listing = nil, list != "none"; listing && len(rest) > 0 {
			h.labels[list] = append(h.labels[list], table.Row{Cells: rest, Line: s.Line})
		}
	}
	return nil, cmp.Or(s.Err, errors.New(`the DL header does not end in "data:"`))
}

func cutAtColon(cells []string) (before string, after []string, found bool) {
	for k, cell := range cells {
		if head, tail, colon := strings.Cut(cell, ":"); colon {
			if tail != "" {
				after = []string{tail}
			}
			return strings.Join(cells[:k], " ") + " " + head, append(after, cells[k+1:]...), true
		}
	}
	return strings.Join(cells, " "), nil, false
}

// apply takes in the words before a colon. It returns what follows the colon:
// "data", a key of h.labels, or "none".
func (h *dlHeader) apply(words []string) (string, error) {
	list, side := "none", ""
	for k := 0; k < len(words); k++ {
		next := table.Row{Cells: words}.Cell(k + 1)
		switch word := words[k]; word {
		case "dl", "diagonal", "present", "format":
		case "absent":
			h.noDiagonal = true
		case "n", "nr", "nc", "nm":
			if err := h.setCount(word, next); err != nil {
				return "", err
			}
			k++
		case "row":
			side = word
		case "col", "column":
			side = "column"
		case "matrix", "level":
			side = "matrix"
		case "labels", "label":
			list, side = side, ""
		case "embedded":
			h.embedded[0] = h.embedded[0] || list == "" || list == "row" || list == "none"
			h.embedded[1] = h.embedded[1] || list == "" || list == "column" || list == "none"
			list = "none"
		case "data":
			list = word
		default:
			if !h.setFormat(word) {
				return "", errors.New(quote(word) + " is not a DL keyword or a format that is read")
			}
		}
	}
	return list, nil
}

func (h *dlHeader) setCount(keyword, value string) error {
	count, ok := table.Whole(value)
	switch {
	case !ok || count == 0:
		return errors.New(strings.ToUpper(keyword) + " needs a positive number, not " + quote(value))
	case keyword == "n":
		h.rows, h.columns = count, count
	case keyword == "nr":
		h.rows, h.twoMode = count, true
	case keyword == "nc":
		h.columns, h.twoMode = count, true
	default:
		h.matrices = count
	}
	return nil
}

func (h *dlHeader) setFormat(word string) bool {
	for _, names := range []string{
		"fullmatrix fm full", "upperhalf uh", "lowerhalf lh",
		"edgelist edgelist1 el1 edgelist2 el2", "nodelist nodelist1 nl1 nodelist2 nl2",
	} {
		if isOneOf(word, names) {
			h.format, _, _ = strings.Cut(names, " ")
			h.twoMode = h.twoMode || strings.HasSuffix(word, "2")
			return true
		}
	}
	return false
}

func (h *dlHeader) check() error {
	switch {
	case h.rows == 0 || h.columns == 0:
		return errorAt(h.line, "the DL header needs N, or NR and NC")
	case h.twoMode && strings.HasSuffix(h.format, "half"):
		return errorAt(h.line, "half a matrix needs N, not NR and NC")
	}
	return nil
}

// names returns a list of labels: one a word, or else one a line.
func (h *dlHeader) names(list string, count int) ([]string, error) {
	var words, lines []string
	for _, row := range h.labels[list] {
		words, lines = append(words, row.Cells...), append(lines, strings.Join(row.Cells, " "))
	}
	switch {
	case len(words) == count || len(words) == 0:
		return words, nil
	case len(lines) == count:
		return lines, nil
	}
	return nil, errorAt(h.labels[list][0].Line, "the header announces %s, but %d were found", counted(count, "label"), len(words))
}
