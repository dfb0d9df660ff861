package phrase

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/network"
)

// paperDigits is the precision of a value in a paper.
const paperDigits = 6

// Methods words a run for the methods section of a paper. It claims only what was proven.
type Methods struct {
	Version   string
	Objective *network.Objective
	// Verb is what the run did with the objective, if not "maximise". Method names a heuristic.
	Verb, Method string
}

func (m Methods) resolution() string {
	if kind := m.Objective.Kind(); kind == network.Clique || kind == network.Editing {
		return ""
	}
	return " at resolution " + network.FormatResolution(m.Objective.ExactResolution())
}

// Result describes a partition, a bound or both. Its last argument is [Among]'s.
func (m Methods) Result(r *qmax.Result, among string) string {
	among = Among(r, among)
	if r.Partition == nil {
		m.Verb = "bound"
	}
	opening := m.opening(m.resolution(), "a coupling of "+Coupling(m.Objective))
	found := fmt.Sprintf("The partition has %s and the value %s",
		Count(len(r.Communities), "community", "communities"), strconv.FormatFloat(r.Value, 'g', paperDigits, 64))
	basis := "it was proven in exact arithmetic"
	if !r.Checked {
		basis = "the solver reported, without a check,"
	}
	above := fmt.Sprintf("%s that no %s has a value above %s", basis, among, Up(r.UpperBound, paperDigits))
	switch {
	case r.Partition == nil && math.IsInf(r.UpperBound, 0):
		return opening + " No bound was proven."
	case r.Partition == nil:
		return fmt.Sprintf("%s %s%s.", opening, strings.ToUpper(above[:1]), above[1:])
	case math.IsInf(r.UpperBound, 0):
		return fmt.Sprintf("%s %s, and is not proven to be the best %s.", opening, found, among)
	case r.Gap == 0:
		return fmt.Sprintf("%s %s, and %s that no %s has a higher value.", opening, found, basis, among)
	case r.Status == qmax.Optimal && r.Tolerance > 0:
		return fmt.Sprintf("%s %s, and %s that no %s has a value higher by more than %s.", opening, found, basis, among, Up(r.Tolerance, 2))
	}
	return fmt.Sprintf("%s %s, and %s (a gap of %s).", opening, found, above, Percent(r.Gap))
}

// Profile describes the best partitions over a range of resolutions.
func (m Methods) Profile(r *qmax.ProfileResult) string {
	proven, excess := 0, 0.0
	for _, piece := range r.Pieces {
		if excess = max(excess, piece.Excess); piece.Status == qmax.Optimal {
			proven++
		}
	}
	claim := "has a higher value"
	if excess > 0 {
		claim = "has a value higher by more than " + Up(excess, 2)
	}
	if proven < len(r.Pieces) {
		claim += fmt.Sprintf("; the partition is proven optimal in %d of the intervals", proven)
	}
	widest := r.Pieces[r.Plateaus()[0]]
	opening := m.opening(fmt.Sprintf(" at every resolution from %s to %s", Resolution(r.Pieces[0].From), Resolution(r.Pieces[len(r.Pieces)-1].To)),
		"a coupling of "+Coupling(m.Objective))
	if r.OverCoupling {
		opening = m.opening(m.resolution(), "every coupling "+Couplings(m.Objective, r))
	}
	return fmt.Sprintf("%s The range falls into %s with one partition each; the widest, from %s to %s, has %s. "+
		"It was proven in exact arithmetic that within each interval no %s %s.",
		opening,
		Count(len(r.Pieces), "interval", "intervals"), Resolution(widest.From), Resolution(widest.To),
		Count(len(widest.Communities), "community", "communities"), Constraints(r.Bundle.Subject().Constraints), claim)
}

// MarginsMethods is the sentence that margins add to those of their best partition.
func MarginsMethods(r *qmax.MarginsResult) string {
	text := fmt.Sprintf("The nodes fall into %s, each of which is proven to stay together in every partition within %s of the best value.",
		Count(len(r.Cores), "core", "cores"), strings.TrimPrefix(Up(-r.Within, 3), "-"))
	switch {
	case r.Unique == nil:
		return text
	case *r.Unique:
		return "No other partition has this value. " + text
	}
	return "Another partition has the same value. " + text
}

func (m Methods) opening(resolution, coupling string) string {
	o, settings := m.Objective, m.Objective.Settings()
	goal := map[network.Kind]string{
		network.Modularity:       "modularity",
		network.ErdosRenyi:       "modularity with an Erdős–Rényi null model",
		network.ConstantPotts:    "the constant Potts quality",
		network.Bipartite:        "Barber's bipartite modularity",
		network.Signed:           "the signed modularity of Gómez, Jensen and Arenas",
		network.SignedAsymmetric: "the asymmetric signed modularity of Rubinov and Sporns",
		network.Clique:           "the total weight within communities",
		network.Editing:          "the cluster editing value",
	}[o.Kind()]
	if settings.Null != nil {
		goal += " against a given null model"
	}
	goal += resolution
	if m.Method != "" {
		goal += " by the " + m.Method + " method"
	}
	text := fmt.Sprintf("We used qmax %s to %s %s on %s", m.Version, cmp.Or(m.Verb, "maximise"), goal, networkInProse(o.Network()))
	if settings.OnePartition {
		text += ", with one partition for all layers"
	} else if settings.Coupling != nil {
		text += ", with " + coupling
	}
	return text + "."
}

func networkInProse(n *network.Network) string {
	n = n.NodeLayers()
	pairs, text := n.JoinedPairs(), "a "
	edges := Count(pairs, "edge", "edges")
	if n.Weighted() {
		text += "weighted "
	}
	if n.Directed() {
		text, edges = text+"directed ", Count(pairs, "joined pair", "joined pairs")
	}
	text += fmt.Sprintf("network of %s and %s", Count(n.Aggregate().Nodes(), "node", "nodes"), edges)
	if layers := len(n.Layers()); layers > 0 {
		text += " in " + Count(layers, "layer", "layers")
	}
	return text
}
