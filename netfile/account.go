package netfile

import (
	"strings"

	"github.com/qmax-solver/qmax/network"
)

// A Record is an edge as the file lists it, before repeats are added up.
type Record struct {
	From   string  `json:"from"`
	To     string  `json:"to"`
	Weight float64 `json:"weight"`
}

func (d *draft) firstEdges() []Record {
	const most = 5
	var records []Record
	for _, e := range d.edges {
		if len(records) == most {
			break
		}
		if d.opts.Unweighted && e.Weight != 0 {
			e.Weight = 1
		}
		if (e.From != e.To || !d.opts.DropLoops) && int(max(e.From, e.To)) < len(d.labels) {
			records = append(records, Record{d.labels[e.From], d.labels[e.To], e.Weight})
		}
	}
	return records
}

// summary says in one line how the file was read.
func (d *draft) summary(n *network.Network) string {
	r, _ := readerNamed(d.format)
	line := r.title
	if len(d.details) > 0 {
		line += " with " + strings.Join(d.details, ", ")
	}
	direction, weights := "undirected", "unweighted"
	if n.Directed() {
		direction = "directed"
	}
	if n.NodeLayers().Weighted() {
		weights = "weighted"
	}
	if line += "; " + direction + ", " + weights; len(d.leftOut) > 0 {
		line += "; without " + strings.Join(d.leftOut, ", or ")
	}
	return line
}
