package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

func init() { suites = append(suites, newNetworKitSuite) }

//go:embed networkit_methods.py
var networKitMethods string

// A timing is a method's mean modularity and its median seconds, reading excluded.
type timing struct{ Mean, Seconds float64 }

func newNetworKitSuite(b *bench) *cobra.Command {
	var python string
	var files []string
	var threads, runs int
	cmd := b.suite("networkit", "Time louvain and leiden beside NetworKit's PLM and ParallelLeiden", func(ctx context.Context, w io.Writer) (err error) {
		if python == "" {
			python = pythonWith(ctx, "networkit")
		}
		if python == "" || min(threads, runs) < 1 {
			return errors.New("this needs a Python with networkit, and at least one thread and one run")
		}
		if len(files) == 0 {
			if files, err = b.generateLFRs(ctx); err != nil {
				return err
			}
		}
		header(w, "network", "edges", "method", "qmax, s", "NetworKit, s", "times as fast", "qmax, modularity", "NetworKit, modularity")
		for _, path := range files {
			var theirs map[string]timing
			p, err := timed(ctx, python, "-c", networKitMethods, path, strconv.Itoa(threads), strconv.Itoa(runs))
			if err == nil {
				err = json.Unmarshal(p.stdout, &theirs)
			}
			if err == nil {
				err = timeBeside(ctx, w, path, threads, runs, theirs)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	flags := cmd.Flags()
	flags.StringVar(&python, "python", "", "a Python `program` that has networkit (default the one on PATH)")
	flags.StringSliceVar(&files, "files", nil, "METIS `files` to measure (default two LFR networks)")
	flags.IntVar(&threads, "threads", 2, "the `number` of threads")
	flags.IntVar(&runs, "runs", 3, "the `number` of runs of each method")
	return cmd
}

// generateLFRs writes a network of a million edges with faint communities, and one of four million with clear ones.
func (b *bench) generateLFRs(ctx context.Context) (paths []string, _ error) {
	for _, model := range [][2]string{{"100000", "0.5"}, {"400000", "0.3"}} {
		path := filepath.Join(b.scratch, "lfr, mixing "+model[1]+".graph")
		if _, err := b.run(ctx, "generate", "lfr", "--nodes="+model[0], "--mixing="+model[1], "--output="+path); err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	return paths, nil
}

// timeBeside writes the rows of one network.
func timeBeside(ctx context.Context, w io.Writer, path string, threads, runs int, theirs map[string]timing) error {
	file, err := netfile.ReadFile(path, netfile.Options{})
	if err != nil {
		return err
	}
	o, err := network.NewObjective(file.Network, network.Modularity, 1)
	if err != nil {
		return err
	}
	for _, method := range []string{"louvain", "leiden"} {
		var mean float64
		var seconds []float64
		for seed := range uint64(runs) {
			var p network.Partition
			opts, start := heuristics.Options{Seed: seed, Threads: threads}, time.Now()
			if method == "louvain" {
				p, _ = heuristics.Louvain(ctx, o, opts)
			} else {
				p = heuristics.Leiden(ctx, o, opts)
			}
			seconds = append(seconds, time.Since(start).Seconds())
			mean += o.Value(p) / float64(runs)
		}
		slices.Sort(seconds)
		median, peer := (seconds[(runs-1)/2]+seconds[runs/2])/2, theirs[method]
		row(w, strings.TrimSuffix(filepath.Base(path), ".graph"), strconv.Itoa(file.Network.EdgeCount()), method, fmt.Sprintf("%.2f", median),
			fmt.Sprintf("%.2f", peer.Seconds), fmt.Sprintf("%.1f", peer.Seconds/median), fmt.Sprintf("%.6f", mean), fmt.Sprintf("%.6f", peer.Mean))
	}
	return nil
}
