package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/internal/present/phrase"
)

// A clusterJob is a job with the flags of the cluster command.
type clusterJob struct {
	job
	limitFlags limitFlags
	settings   qmax.ClusterOptions
	fineTune   float64
	hierarchy  string
}

func newClusterCommand() *cobra.Command {
	var j clusterJob
	cmd := &cobra.Command{
		Use:   "cluster NET",
		Short: "Find a partition by one method, with no proof",
		Long: `Find a partition by one method, with no proof.

The default, memetic, finds the best partitions, and stops by itself once it has
stalled. leiden finds a good one at once. The others are the methods of the
literature; docs/heuristics.md compares them.`,
		Example: `  qmax cluster network.txt --output communities.csv
  qmax cluster network.txt --method cnm --hierarchy tree.nwk
  qmax cluster network.txt --keep 5 --json`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return j.run(cmd, args[0]) },
	}
	j.addTo(cmd)
	j.addStart(cmd)
	j.limitFlags.addTo(cmd)
	addMethod(cmd, (*string)(&j.settings.Method), qmax.ClusterMethods())
	flags := cmd.Flags()
	flags.Float64Var(&j.fineTune, "fine-tune", 1, "the `share` of the nodes that spectral moves in a fine-tuning pass; 0 for none")
	flags.IntVar(&j.settings.Iterations, "iterations", 0, "stop leiden after `N` iterations (default once they gain too little)")
	flags.IntVar(&j.settings.Runs, "runs", 0, "run the method `N` times, with one seed after another, and take the best")
	flags.IntVar(&j.settings.Keep, "keep", 0, "also list the `N` best distinct partitions that were met")
	flags.Float64Var(&j.settings.MinGain, "min-gain", 0, "make only the splits that gain more than this `value`, in a divisive method")
	flags.BoolVar(&j.settings.NoVertexMover, "no-vertex-mover", false, "end msg after its merges")
	addAsPublished(cmd, &j.settings.AsPublished)
	outputFlag(flags, &j.hierarchy, "hierarchy", "write the tree of splits or merges to this `file`: .json, or .nwk for Newick")
	return cmd
}

func addAsPublished(cmd *cobra.Command, asPublished *bool) {
	cmd.Flags().BoolVar(asPublished, "as-published", false, "follow the method's paper, even where the default does better")
}

func (j *clusterJob) run(cmd *cobra.Command, path string) error {
	if cmd.Flags().Changed("fine-tune") {
		j.settings.FineTune = &j.fineTune
	}
	j.settings.Hierarchy = j.hierarchy != ""
	j.setOptions(qmax.Options{})
	if err := j.settings.Check(); err != nil {
		return usageError{err}
	}
	if j.hierarchy != "" && !slices.Contains([]string{"", ".json", ".nwk", ".newick", ".tre", ".tree"}, j.hierarchyExtension()) {
		return usagef("%s: name the hierarchy .json for JSON, or .nwk, .newick, .tre or .tree for Newick", j.hierarchy)
	}
	collectOftenIfLarge(path)
	defer j.end()
	ctx, err := j.begin(cmd, path)
	if err != nil {
		return err
	}
	j.setOptions(j.options)
	clustering, err := qmax.Cluster(ctx, j.objective, j.settings)
	if err != nil {
		return err
	}
	a := clusterAnswer(clustering)
	a.among = phrase.Constraints(j.limitFlags.limits())
	return errors.Join(j.writeHierarchy(clustering), j.finish(cmd, &clustering.Result, a))
}

// collectOftenIfLarge has the collector let the heap grow by a few percent, and not double, if the file
// is large. That heap is a few arrays without pointers, so a collection costs next to nothing.
func collectOftenIfLarge(path string) {
	const largeFile, growthPercent = 8 << 20, 4
	if info, err := os.Stat(path); err == nil && info.Size() > largeFile && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(growthPercent)
	}
}

// setOptions puts the shared options and the limits into the settings.
func (j *clusterJob) setOptions(options qmax.Options) {
	setConstraints(&options, j.limitFlags.limits())
	j.settings.Options = options
}

func (j *clusterJob) hierarchyExtension() string { return strings.ToLower(filepath.Ext(j.hierarchy)) }

func (j *clusterJob) writeHierarchy(c *qmax.Clustering) error {
	if c.Hierarchy == nil {
		return nil
	}
	write := c.Hierarchy.WriteNewick
	if j.hierarchyExtension() == ".json" {
		write = c.Hierarchy.WriteJSON
	}
	return writeOutput(j.hierarchy, func(w io.Writer) error { return write(w, j.objective.Network()) })
}

func clusterAnswer(c *qmax.Clustering) answer {
	type keptJSON struct {
		Value       float64    `json:"value"`
		Communities [][]string `json:"communities"`
	}
	var kept []keptJSON
	lines := []string{"The partition was found by the " + string(c.Method) + " method."}
	lines = append(lines, tallyLines(c.Tally)...)
	if len(c.Kept) > 0 {
		lines = append(lines, "", "The best distinct partitions that it met (--json lists their communities):")
	}
	for rank, r := range c.Kept {
		kept = append(kept, keptJSON{r.Value, r.Communities})
		lines = append(lines, fmt.Sprintf("%4d  %-12s %s", rank+1, phrase.Value(r.Value), phrase.Count(len(r.Communities), "community", "communities")))
	}
	var tally *tallyJSON
	if c.Method == qmax.ClusterDivisive {
		tally = (*tallyJSON)(&c.Tally)
	}
	return answer{method: string(c.Method), lines: lines, json: func(w io.Writer, usual resultJSON) error {
		return printJSON(w, struct {
			Method qmax.ClusterMethod `json:"method"`
			*tallyJSON
			resultJSON
			Kept []keptJSON `json:"kept,omitempty"`
		}{c.Method, tally, usual, kept})
	}}
}
