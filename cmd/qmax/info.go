package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qmax-solver/qmax/internal/present/phrase"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

type infoJSON struct {
	networkJSON
	Format           netfile.Format   `json:"format"`
	Records          int              `json:"records"`
	LoopRecords      int              `json:"loop_records"`
	Weighted         bool             `json:"weighted"`
	Components       int              `json:"components"`
	LargestComponent int              `json:"largest_component"`
	IsolatedNodes    int              `json:"isolated_nodes"`
	Notes            []string         `json:"notes"`
	FirstEdges       []netfile.Record `json:"first_edges"`
	LeftOut          []string         `json:"left_out"`
	Layers           []layerInfoJSON  `json:"layers,omitempty"`
}

func newInfoCommand() *cobra.Command {
	var input inputFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info NET",
		Short: "Say what was read from a network file, and how",
		Long: `Say what was read from a network file, and how.

The file is read exactly as the other commands read it with the same flags.
Whatever changes the answer, such as the column taken as the weight, is said on
standard error.`,
		Example: `  qmax info network.gml
  qmax info trade.xlsx --sheet 2020 --columns exporter,importer --weight tonnes
  zcat edges.txt.gz | qmax info - --json`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			file, _, err := input.readFor(cmd, args[0])
			if err != nil {
				return err
			}
			info := newInfo(file)
			if asJSON {
				return printJSON(cmd.OutOrStdout(), info)
			}
			return info.print(cmd.OutOrStdout(), file.Network)
		},
	}
	input.addTo(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	cmd.Flags().Bool("quiet", false, "show no progress")
	return cmd
}

func newInfo(file *netfile.File) infoJSON {
	n := file.Network
	info := infoJSON{
		networkJSON: newNetworkJSON(n), Format: file.Format, Records: file.Records, LoopRecords: file.LoopRecords,
		Weighted:   n.NodeLayers().Weighted(),
		Notes:      append([]string{}, file.Notes...),
		FirstEdges: append([]netfile.Record{}, file.FirstEdges...), LeftOut: append([]string{}, file.LeftOut...),
	}
	info.ReadAs, info.Layers = file.Reading, newLayerInfo(n)
	for _, size := range componentSizes(n) {
		info.Components++
		info.LargestComponent = max(info.LargestComponent, size)
		if size == 1 {
			info.IsolatedNodes++
		}
	}
	return info
}

// componentSizes counts the nodes of each connected component, whatever the
// directions of the edges.
func componentSizes(n *network.Network) []int {
	parent := network.Singletons(n.Nodes())
	root := func(i int32) int32 {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	for e := range n.AllEdges() {
		a, b := root(e.From), root(e.To)
		parent[max(a, b)] = min(a, b)
	}
	sizes := make([]int, n.Nodes())
	for i := range int32(n.Nodes()) {
		sizes[root(i)]++
	}
	return slices.DeleteFunc(sizes, func(size int) bool { return size == 0 })
}

func (info infoJSON) print(w io.Writer, n *network.Network) error {
	weights := "none"
	if info.Weighted {
		low, high := math.Inf(1), math.Inf(-1)
		for e := range n.NodeLayers().AllEdges() {
			low, high = min(low, e.Weight), max(high, e.Weight)
		}
		weights = fmt.Sprintf("from %s to %s", phrase.Value(low), phrase.Value(high))
	}
	components := fmt.Sprint(info.Components)
	if info.Components > 1 {
		components += fmt.Sprintf(", the largest of %s; %s", phrase.Count(info.LargestComponent, "node", "nodes"),
			phrase.Count(info.IsolatedNodes, "isolated node", "isolated nodes"))
	}
	const shown = 6
	var labels []string
	for _, node := range n.InputOrder()[:min(n.Nodes(), shown)] {
		labels = append(labels, formatLabel(n.Label(node)))
	}
	if n.Nodes() > shown {
		labels = append(labels, "…")
	}
	_, err := io.WriteString(w, strings.Join([]string{
		describeReading(info.ReadAs)[0],
		labelled("format", fmt.Sprintf("%s, with %s", info.Format, phrase.Count(info.Records, "record of an edge", "records of edges"))),
		labelled("network", phrase.Network(n)) + describeLayerInfo(info.Layers),
		labelled("weights", weights),
		labelled("components", components),
		labelled("labels", strings.Join(labels, ", ")),
		labelled("first edges", info.describeFirstEdges()),
		labelled("left out", cmp.Or(strings.Join(info.LeftOut, "; "), "nothing")),
	}, "\n")+"\n")
	return err
}

// describeFirstEdges gives an edge a line, below the first one's heading.
func (info infoJSON) describeFirstEdges() string {
	joint := " – "
	if info.Directed {
		joint = " → "
	}
	var lines []string
	for _, e := range info.FirstEdges {
		line := formatLabel(e.From) + joint + formatLabel(e.To)
		if info.Weighted {
			line += ", weight " + phrase.Value(e.Weight)
		}
		lines = append(lines, line)
	}
	return cmp.Or(strings.Join(lines, "\n"+labelled("", "")), "none")
}
