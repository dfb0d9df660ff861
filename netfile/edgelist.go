package netfile

import (
	"fmt"

	"github.com/qmax-solver/qmax/netfile/internal/table"
)

const sampleRows = 200

func separatorNamed(name string) (byte, error) {
	switch name {
	case "":
		return 0, nil
	case "tab", `\t`:
		return '\t', nil
	case "space":
		return table.Blanks, nil
	case "comma":
		return ',', nil
	case "semicolon":
		return ';', nil
	}
	if len(name) != 1 || name == `"` || name == "\n" {
		return 0, fmt.Errorf("--separator is one character, or tab, space, comma or semicolon, not %q", name)
	}
	return name[0], nil
}

func (d *draft) readTable() error {
	s := table.NewScanner(d.text, table.Blanks, "#%")
	index := newLabelIndex(len(d.text))
	for s.Next() {
		if len(s.Cells) < 2 || len(s.Cells) > 3 {
			return errorAt(s.Line, "an edge is two labels and an optional weight")
		}
		weight := 1.0
		if len(s.Cells) == 3 {
			var err error
			if weight, err = d.weight(s.Cells[2], s.Line); err != nil {
				return err
			}
		}
		d.add(index.node(s.Cells[0]), index.node(s.Cells[1]), weight)
	}
	d.takeLabels(index)
	return s.Err
}
