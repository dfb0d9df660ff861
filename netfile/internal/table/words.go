package table

// Words yields the cells of a scanner one by one, whatever line they are on.
type Words struct {
	Scanner
	used int
}

// NewWords starts at the cells of the current row.
func NewWords(s Scanner) *Words { return &Words{Scanner: s} }

// Word returns the next cell, or false at the end.
func (w *Words) Word() (string, bool) {
	for w.used >= len(w.Cells) {
		if w.used = 0; !w.Next() {
			w.Cells = nil
			return "", false
		}
	}
	w.used++
	return w.Cells[w.used-1], true
}

// Left returns how many words are left.
func (w *Words) Left() int {
	s, left := w.Scanner, len(w.Cells)-w.used
	for s.Cells = nil; s.Next(); {
		left += len(s.Cells)
	}
	return left
}
