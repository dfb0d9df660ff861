package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/qmax-solver/qmax/network"
)

const (
	shownCommunities = 20
	shownLabels      = 40 // of each community
	valueDigits      = 9
)

func labelled(name, text string) string { return fmt.Sprintf("%-12s %s", name, text) }

func counted(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return strconv.Itoa(count) + " " + many
}

func describeNetwork(n *network.Network) string {
	parts := []string{counted(n.Nodes(), "node", "nodes"), counted(n.JoinedPairs(), "edge", "edges")}
	if n.Loops() > 0 {
		parts = append(parts, counted(n.Loops(), "loop", "loops"))
	}
	if n.Directed() {
		parts = append(parts, "directed")
	}
	if total := n.TotalWeight(); total != float64(n.JoinedPairs()+n.Loops()) {
		parts = append(parts, "total weight "+formatValue(total))
	}
	return strings.Join(parts, ", ")
}

func describeObjective(o *network.Objective) string {
	name := map[network.Kind]string{
		network.Modularity:    "modularity",
		network.ErdosRenyi:    "Erdős–Rényi modularity",
		network.ConstantPotts: "constant Potts quality",
		network.Bipartite:     "bipartite modularity",
		network.Signed:        "signed modularity",
		network.Clique:        "clique partitioning value",
	}[o.Kind()]
	if o.Resolution() != 1 {
		name += " at resolution " + formatValue(o.Resolution())
	}
	return name
}

// describeCommunities lists the largest communities, and of each the first labels.
func describeCommunities(communities [][]string) []string {
	if len(communities) == 0 {
		return nil
	}
	lines := []string{"", counted(len(communities), "community:", "communities:")}
	cut := len(communities) > shownCommunities
	for c, labels := range communities[:min(len(communities), shownCommunities)] {
		var shown []string
		for _, label := range labels[:min(len(labels), shownLabels)] {
			shown = append(shown, formatLabel(label))
		}
		if len(labels) > shownLabels {
			shown, cut = append(shown, "…"), true
		}
		lines = append(lines, fmt.Sprintf("%4d (%s): %s", c+1, counted(len(labels), "node", "nodes"), strings.Join(shown, ", ")))
	}
	if cut {
		lines = append(lines, "This list is cut short; --output and --json give all of it.")
	}
	return lines
}

// formatLabel quotes a label that could pass for two, or could steer a terminal.
func formatLabel(label string) string {
	odd := func(r rune) bool { return r == ',' || r == '"' || r == unicode.ReplacementChar || !unicode.IsPrint(r) }
	if label == "" || label != strings.TrimSpace(label) || strings.ContainsFunc(label, odd) {
		return strconv.Quote(label)
	}
	return label
}

func formatValue(x float64) string { return strconv.FormatFloat(x, 'g', valueDigits, 64) }

// formatBound rounds up, so that what it shows is still a bound.
func formatBound(x float64) string { return formatUp(x, valueDigits) }

func formatPercent(x float64) string { return formatUp(100*x, 3) + "%" }

// formatUp rounds up to a number of significant digits.
func formatUp(x float64, digits int) string {
	text := strconv.FormatFloat(x, 'g', digits, 64)
	if shown, err := strconv.ParseFloat(text, 64); err == nil && shown < x {
		lastPlace := math.Pow(10, math.Floor(math.Log10(math.Abs(x)))-float64(digits-1))
		return strconv.FormatFloat(shown+lastPlace, 'g', digits, 64)
	}
	return text
}

func formatTime(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.3f s", d.Seconds())
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}
