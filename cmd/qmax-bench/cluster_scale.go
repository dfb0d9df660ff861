package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"
)

func init() { suites = append(suites, newClusterScaleSuite) }

func newClusterScaleSuite(b *bench) *cobra.Command {
	var nodes int
	var methods []string
	var dense bool
	cmd := b.suite("cluster-scale", "Read and cluster LFR networks of two sizes, without weights and with them, and a dense planted one", func(ctx context.Context, w io.Writer) error {
		header(w, "network", "nodes", "edges", "method", "s, reading included", "times the smaller", "MB", "bytes an edge", "modularity", "planted modularity")
		for _, weighted := range []bool{false, true} {
			earlier := map[string]float64{}
			for _, size := range []int{nodes / 10, nodes} {
				if err := b.measureGenerated(ctx, w, methods, earlier, weighted, "lfr", "--nodes="+strconv.Itoa(size)); err != nil {
					return err
				}
			}
		}
		if !dense {
			return nil
		}
		// Experiment 13 of Djidjev and Onus.
		return b.measureGenerated(ctx, w, []string{"multilevel"}, map[string]float64{}, false,
			"planted", "--nodes=20000", "--communities=2", "--degree=2500", "--mixing=0.2")
	})
	cmd.Flags().IntVar(&nodes, "nodes", 1_000_000, "the `number` of nodes of the larger LFR network")
	cmd.Flags().StringSliceVar(&methods, "methods", []string{"leiden", "louvain"}, "the `methods` to run on the LFR networks; memetic gets a minute")
	cmd.Flags().BoolVar(&dense, "dense", true, "include the planted network of 25 million edges")
	return cmd
}

// measureGenerated generates a network and runs the methods on it. earlier has
// each method's time on the network before, and gets those on this one.
func (b *bench) measureGenerated(ctx context.Context, w io.Writer, methods []string, earlier map[string]float64, weighted bool, model ...string) error {
	path, truth := filepath.Join(b.scratch, "network.txt"), filepath.Join(b.scratch, "truth.csv")
	if _, err := b.run(ctx, append([]string{"generate", "--output=" + path, "--truth=" + truth}, model...)...); err != nil {
		return err
	}
	name := model[0]
	if weighted {
		if err := addWeights(path); err != nil {
			return err
		}
		name += ", weighted"
	}
	planted, err := b.run(ctx, "score", path, truth)
	if err != nil {
		return err
	}
	for _, method := range methods {
		flags := []string{"--method=" + method, "--threads=0"}
		if method == "memetic" {
			flags = append(flags, "--time-limit=60")
		}
		o, err := b.cluster(ctx, path, flags...)
		if err != nil {
			return err
		}
		ratio := "-"
		if earlier[method] > 0 {
			ratio = fmt.Sprintf("%.1f", o.seconds/earlier[method])
		}
		earlier[method] = o.seconds
		row(w, name, strconv.Itoa(o.Nodes), strconv.Itoa(o.Edges), method, fmt.Sprintf("%.1f", o.seconds), ratio,
			fmt.Sprintf("%.0f", o.megabytes), fmt.Sprintf("%.0f", (1<<20)*o.megabytes/float64(o.Edges)),
			fmt.Sprintf("%.6f", o.Value), fmt.Sprintf("%.6f", planted.Value))
	}
	return nil
}

// addWeights gives each edge of a generated edge list a random weight from 1 to 9.
func addWeights(path string) error {
	plain, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	rng, weighted := rand.New(rand.NewPCG(1, 1)), make([]byte, 0, len(plain)*5/4)
	for line := range bytes.Lines(plain) {
		weighted = append(append(weighted, bytes.TrimSpace(line)...), ' ', byte('1'+rng.IntN(9)), '\n')
	}
	return os.WriteFile(path, weighted, 0o644)
}
