package main

import (
	"math"
	"strconv"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/network"
)

// editsJSON restates a result of cluster editing as edges to add or remove.
type editsJSON struct {
	Edits           *int64 `json:"edits,omitempty"`
	EditsLowerBound *int64 `json:"edits_lower_bound,omitempty"`
}

// newEditsJSON is empty for the other objectives.
func newEditsJSON(o *network.Objective, r *qmax.Result) editsJSON {
	var j editsJSON
	if o.Kind() != network.Editing {
		return j
	}
	edges := float64(o.Network().EdgeCount() - o.Network().Loops())
	if !math.IsInf(r.Value, 0) {
		j.Edits = new(int64(edges - r.Value))
	}
	if !math.IsInf(r.UpperBound, 0) {
		j.EditsLowerBound = new(int64(max(0, edges-math.Floor(r.UpperBound))))
	}
	return j
}

// lines returns the same for the text.
func (j editsJSON) lines() []string {
	var lines []string
	if j.Edits != nil {
		lines = append(lines, labelled("edits", strconv.FormatInt(*j.Edits, 10)+"  (edges to add or remove)"))
	}
	if j.EditsLowerBound != nil {
		lines = append(lines, labelled("fewest edits", "at least "+strconv.FormatInt(*j.EditsLowerBound, 10)))
	}
	return lines
}
