package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

func init() { suites = append(suites, newMemeticSmallSuite, newMemeticSuite, newLeidenSuite) }

//go:embed igraph_leiden.py
var igraphLeiden string

// referenceRows returns the rows of reference.tsv whose networks have from least to most nodes.
func (b *bench) referenceRows(least, most float64) ([]record, error) {
	records, err := b.table("reference.tsv")
	return slices.DeleteFunc(records, func(r record) bool { return r.number("nodes") < least || r.number("nodes") > most }), err
}

func newMemeticSmallSuite(b *bench) *cobra.Command {
	return b.suite("memetic-small", "Run memetic for up to 10 s on the networks of up to 600 nodes", func(ctx context.Context, w io.Writer) error {
		records, err := b.referenceRows(0, 600)
		if err != nil {
			return err
		}
		header(w, "network", "reference", "memetic", "s until it stopped", "result")
		for _, r := range records {
			o, err := b.cluster(ctx, b.network(r["network"]), "--time-limit=10")
			if err != nil {
				return err
			}
			result := metOrMissed(o.Value > r.number("best")-1e-9)
			if o.Value > r.number("best")+1e-6 {
				result = "better"
			}
			row(w, r["network"], r["best"], fmt.Sprintf("%.10f", o.Value), fmt.Sprintf("%.2f", o.seconds), result)
		}
		return nil
	})
}

func newMemeticSuite(b *bench) *cobra.Command {
	var seconds float64
	var peers bool
	cmd := b.suite("memetic", "Run memetic on one thread on the large networks, beside VieClus and igraph", func(ctx context.Context, w io.Writer) error {
		records, err := b.referenceRows(4001, 1e18)
		if err != nil {
			return err
		}
		limit := strconv.FormatFloat(seconds, 'g', -1, 64)
		columns := []string{"network", "memetic, " + limit + " s", "VieClus, 60 s (reference)", "difference", "igraph's Leiden restarts, 30 s (reference)"}
		if peers {
			columns = append(columns, "VieClus here, "+limit+" s", "igraph's restarts here, "+limit+" s")
		}
		header(w, columns...)
		for _, r := range records {
			path := b.network(r["network"])
			o, err := b.cluster(ctx, path, "--time-limit="+limit)
			if err != nil {
				return err
			}
			cells := []string{r["network"], fmt.Sprintf("%.7f", o.Value), r["vieclus"], fmt.Sprintf("%+.7f", o.Value-r.number("vieclus")), r["leiden"]}
			if peers {
				vieclus, errVieClus := b.vieClus(ctx, path, limit)
				igraph, errIgraph := runIgraphLeiden(ctx, path, "0", "1", limit)
				if err := errors.Join(errVieClus, errIgraph); err != nil {
					return err
				}
				cells = append(cells, vieclus, fmt.Sprintf("%.7f", igraph.Best))
			}
			row(w, cells...)
		}
		return nil
	})
	cmd.Flags().Float64Var(&seconds, "seconds", 6, "the time `limit` of each run")
	cmd.Flags().BoolVar(&peers, "peers", false, "also run igraph, and VieClus if it is on PATH as vieclus")
	return cmd
}

// vieClus returns the modularity of VieClus's partition as qmax scores it, or "-" without VieClus.
func (b *bench) vieClus(ctx context.Context, path, seconds string) (string, error) {
	if program, _ := exec.LookPath("vieclus"); program == "" {
		return "-", nil
	}
	output := filepath.Join(b.scratch, "vieclus.txt")
	if _, err := timed(ctx, "vieclus", path, "--time_limit="+seconds, "--output_filename="+output); err != nil {
		return "", err
	}
	o, err := b.run(ctx, "score", path, output)
	return fmt.Sprintf("%.7f", o.Value), err
}

// leidenRuns sums up several runs of a Leiden method. Seconds is the mean, without reading,
// and Squares is the mean square of the values.
type leidenRuns struct{ Mean, Squares, Best, Seconds float64 }

func (r leidenRuns) variance() float64 { return max(0, r.Squares-r.Mean*r.Mean) }

func runIgraphLeiden(ctx context.Context, path, iterations, runs, seconds string) (r leidenRuns, err error) {
	python := pythonWith(ctx, "igraph")
	if python == "" {
		return r, errors.New("this needs a Python with igraph")
	}
	p, err := timed(ctx, python, "-c", igraphLeiden, path, iterations, runs, seconds)
	if err == nil {
		err = json.Unmarshal(p.stdout, &r)
	}
	return r, err
}

func runLeiden(ctx context.Context, path string, iterations, runs int) (r leidenRuns, err error) {
	file, err := netfile.ReadFile(path, netfile.Options{})
	if err != nil {
		return r, err
	}
	o, err := network.NewObjective(file.Network, network.Modularity, 1)
	if err != nil {
		return r, err
	}
	for seed := range uint64(runs) {
		start := time.Now()
		p := heuristics.Leiden(ctx, o, heuristics.Options{Seed: seed, Iterations: iterations})
		r.Seconds += time.Since(start).Seconds() / float64(runs)
		value := o.Value(p)
		r.Mean, r.Squares = r.Mean+value/float64(runs), r.Squares+value*value/float64(runs)
	}
	return r, nil
}

func newLeidenSuite(b *bench) *cobra.Command {
	var runs, iterations int
	cmd := b.suite("leiden", "Time leiden beside igraph's", func(ctx context.Context, w io.Writer) error {
		records, err := b.referenceRows(4001, 1e18)
		if err != nil {
			return err
		}
		header(w, "network", "runs", "qmax, s", "igraph, s", "times as fast", "qmax, mean modularity", "igraph, mean modularity", "difference × 10⁵")
		var sum, variance float64
		for _, r := range records {
			path, count := b.network(r["network"]), max(2, min(runs, runs*40_000/int(r.number("edges"))))
			ours, errOurs := runLeiden(ctx, path, iterations, count)
			theirs, errTheirs := runIgraphLeiden(ctx, path, strconv.Itoa(iterations), strconv.Itoa(count), "0")
			if err := errors.Join(errOurs, errTheirs); err != nil {
				return err
			}
			doubt := (ours.variance() + theirs.variance()) / float64(count-1)
			sum, variance = sum+ours.Mean-theirs.Mean, variance+doubt
			row(w, r["network"], strconv.Itoa(count), fmt.Sprintf("%.3f", ours.Seconds), fmt.Sprintf("%.3f", theirs.Seconds),
				fmt.Sprintf("%.1f", theirs.Seconds/ours.Seconds), fmt.Sprintf("%.5f", ours.Mean), fmt.Sprintf("%.5f", theirs.Mean),
				fmt.Sprintf("%+.0f ± %.0f", 1e5*(ours.Mean-theirs.Mean), 1e5*math.Sqrt(doubt)))
		}
		scale := 1e5 / float64(len(records))
		fmt.Fprintf(w, "\nThe mean difference is (%+.0f ± %.0f) × 10⁻⁵.\n", scale*sum, scale*math.Sqrt(variance))
		return nil
	})
	cmd.Flags().IntVar(&runs, "runs", 100, "the `number` of runs for each mean; fewer beyond 40,000 edges")
	cmd.Flags().IntVar(&iterations, "iterations", 0, "the `number` of iterations of a run; 0 for convergence")
	return cmd
}
