package main

import (
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/network"
)

// An answer is what a command adds to the usual printing of a result. The zero
// value adds nothing.
type answer struct {
	// among names what the bound speaks of, if not every "partition".
	among string
	// lines go into the text, before the communities.
	lines []string
	// json prints a struct that embeds the usual fields.
	json func(w io.Writer, usual resultJSON) error
}

func (a answer) print(w io.Writer, asJSON bool, o *network.Objective, r *qmax.Result) error {
	switch {
	case asJSON && a.json != nil:
		return a.json(w, newResultJSON(o, r))
	case asJSON:
		return printJSON(w, newResultJSON(o, r))
	}
	lines := []string{labelled("network", describeNetwork(o.Network()))}
	if r.Partition != nil {
		lines = append(lines, labelled("value", formatValue(r.Value)+"  ("+describeObjective(o)+")"))
	}
	if bound := formatBound(r.UpperBound); r.Gap == 0 {
		lines = append(lines, labelled("upper bound", formatValue(r.Value)))
	} else if !math.IsInf(r.UpperBound, 0) {
		lines = append(lines, labelled("upper bound", bound))
	}
	lines = append(lines, labelled("status", fmt.Sprintf("%s, after %s", r.Status, formatTime(time.Since(started)))))
	lines = append(lines, "", a.verdict(o, r))
	lines = append(lines, a.lines...)
	lines = append(lines, describeCommunities(r.Communities)...)
	_, err := io.WriteString(w, strings.Join(lines, "\n")+"\n")
	return err
}

// verdict says in a sentence what the value and the bound mean.
func (a answer) verdict(o *network.Objective, r *qmax.Result) string {
	among, basis := a.among, "This was checked in exact arithmetic."
	if among == "" {
		among = "partition"
	}
	if !r.Checked {
		basis = "This is the outside solver's word, and was not checked."
	}
	switch {
	case math.IsInf(r.UpperBound, 0):
		return "This partition comes with no proof; 'qmax solve' bounds how much better one can be."
	case r.Partition == nil:
		return fmt.Sprintf("No %s has a higher %s than %s. %s", among, describeObjective(o), formatBound(r.UpperBound), basis)
	case r.Status == qmax.Optimal && r.Tolerance == 0:
		return fmt.Sprintf("No %s is better than this one. %s", among, basis)
	case r.Status == qmax.Optimal:
		return fmt.Sprintf("No %s is better than this one by more than %s. %s", among, formatUp(r.Tolerance, 2), basis)
	}
	return fmt.Sprintf("No %s is better than this one by more than %s, a gap of %s. %s",
		among, formatUp(r.UpperBound-r.Value, 3), formatPercent(r.Gap), basis)
}
