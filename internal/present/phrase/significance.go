package phrase

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/network"
)

// PValue gives a p-value, or its interval.
func PValue(r *qmax.SignificanceResult) string {
	text := func(p float64) string { return strconv.FormatFloat(p, 'g', 4, 64) }
	if r.PLower == r.PUpper {
		return text(r.PUpper)
	}
	return text(r.PLower) + " to " + text(r.PUpper)
}

// NullModel says what the random networks of an objective keep.
func NullModel(o *network.Objective) string {
	n := o.Network().NodeLayers()
	text, signed, least, most := "the same degrees", false, math.Inf(1), 0.0
	for e := range n.AllEdges() {
		signed, least, most = signed || e.Weight < 0, min(least, math.Abs(e.Weight)), max(most, math.Abs(e.Weight))
	}
	if o.Kind() == network.Bipartite {
		text = "the same sides and degrees"
	} else if n.Directed() {
		text = "the same in- and out-degrees"
	}
	if signed {
		text += " of each sign"
	}
	if n.Layers() != nil {
		text += " in each layer"
	}
	if least < most {
		text += ", the same weights and similar strengths"
	}
	return text
}

// SignificanceMethods is the sentence that the comparison adds to those of the best partition.
func SignificanceMethods(o *network.Objective, r *qmax.SignificanceResult) string {
	p := PValue(r)
	if r.PLower != r.PUpper {
		p = "between " + strings.Replace(p, " to ", " and ", 1)
	}
	return fmt.Sprintf("Against %s with %s, the p-value is %s.", Count(r.Samples, "random network", "random networks"), NullModel(o), p)
}

// NullValues sums up the values that were found in the random networks.
func NullValues(r *qmax.SignificanceResult) string {
	if len(r.Null) == 0 {
		return "not known"
	}
	low, high, mean := math.Inf(1), math.Inf(-1), 0.0
	for _, s := range r.Null {
		low, high, mean = min(low, s.Value), max(high, s.Value), mean+s.Value/float64(len(r.Null))
	}
	text := fmt.Sprintf("from %.4g to %.4g, with the mean %.4g", low, high, mean)
	if len(r.Null) < r.Samples {
		text += fmt.Sprintf(", in the %d drawn in the time", len(r.Null))
	}
	return text
}

// SignificanceVerdict says what a comparison with random networks proves.
func SignificanceVerdict(r *qmax.SignificanceResult) string {
	const checked = " This was checked in exact arithmetic."
	networks, open := Count(r.Samples, "random network", "random networks"), r.Samples-r.Reach-r.FallShort
	switch {
	case r.FallShort == r.Samples:
		return fmt.Sprintf("No partition of any of the %s scores as well as this one, so p = %s, the least that so many can show.", networks, PValue(r)) + checked
	case open == r.Samples && len(r.Null) == 0:
		return fmt.Sprintf("The run ended before any random network was searched, so p is from %s.", PValue(r))
	case open == 0:
		return fmt.Sprintf("Of the %s, %d can score as well as this one and %d cannot, so p = %s.", networks, r.Reach, r.FallShort, PValue(r)) + checked
	}
	var text strings.Builder
	fmt.Fprintf(&text, "Of the %s, %d surely can score as well as this one and %d surely cannot, so p is from %s.%s", networks, r.Reach, r.FallShort, PValue(r), checked)
	found := -r.Reach
	for _, s := range r.Null {
		if s.Value >= r.Best.Value {
			found++
		}
	}
	if found > 0 {
		fmt.Fprintf(&text, " Of the other %d, %d did reach the value that was found for this network, which may not be its best.", open, found)
	} else if len(r.Null) > r.Reach+r.FallShort {
		text.WriteString(" No partition that was found in the others scores as well, but that is no proof.")
	}
	return text.String()
}
