package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/internal/study/agreement"
	"github.com/qmax-solver/qmax/internal/study/generate"
	"github.com/qmax-solver/qmax/network"
)

func init() {
	suites = append(suites, newClusterPapersSuite, newClusterMethodsSuite, newGirvanNewmanSuite)
}

// cluster runs qmax cluster on one thread, with no time limit unless the flags give one.
func (b *bench) cluster(ctx context.Context, path string, flags ...string) (outcome, error) {
	return b.run(ctx, append([]string{"cluster", path, "--threads=1", "--time-limit=0", "--quiet"}, flags...)...)
}

func metOrMissed(met bool) string {
	if met {
		return "met"
	}
	return "**missed**"
}

func newClusterPapersSuite(b *bench) *cobra.Command {
	methods := map[string]struct {
		flags  []string
		margin float64 // wider where the result depends on ties
	}{
		"multilevel":                   {[]string{"--method=multilevel"}, 0.005},
		"spectral":                     {[]string{"--method=spectral"}, 0.01},
		"spectral without fine-tuning": {[]string{"--method=spectral", "--fine-tune=0"}, 0.01},
		"cnm":                          {[]string{"--method=cnm"}, 0.01},
		"dda":                          {[]string{"--method=dda"}, 0.01},
	}
	return b.suite("cluster-papers", "Compare the classical methods with the values in their papers", func(ctx context.Context, w io.Writer) error {
		records, err := b.table("papers.tsv")
		if err != nil {
			return err
		}
		header(w, "method", "network", "paper", "qmax", "difference", "s", "within the margin")
		for _, r := range records {
			method, ours := methods[r["method"]]
			if !ours {
				continue
			}
			o, err := b.cluster(ctx, b.network(r["network"]), method.flags...)
			if err != nil {
				return err
			}
			difference := o.Value - r.number("modularity")
			row(w, r["method"], r["network"], r["modularity"], fmt.Sprintf("%.6f", o.Value),
				fmt.Sprintf("%+.4f", difference), fmt.Sprintf("%.2f", o.seconds), metOrMissed(difference >= -method.margin))
		}
		return nil
	})
}

func newClusterMethodsSuite(b *bench) *cobra.Command {
	methods := []string{"leiden", "louvain", "pmgc", "multilevel", "spectral", "cnm", "dda", "msg"}
	return b.suite("cluster-methods", "Run the fast methods side by side", func(ctx context.Context, w io.Writer) error {
		names := b.only
		if len(names) == 0 {
			names = []string{"karate", "jazz", "celegans_metabolic", "email", "power", "PGPgiantcompo", "astro-ph"}
		}
		header(w, append(append([]string{"modularity (seconds)"}, methods...), "pmgc ≥ louvain")...)
		for _, name := range names {
			cells, values := []string{name}, map[string]float64{}
			for _, method := range methods {
				o, err := b.cluster(ctx, b.network(name), "--method="+method)
				if err != nil {
					return err
				}
				cells, values[method] = append(cells, fmt.Sprintf("%.4f (%.2f)", o.Value, o.seconds)), o.Value
			}
			row(w, append(cells, metOrMissed(values["pmgc"] >= values["louvain"]))...)
		}
		return nil
	})
}

func newGirvanNewmanSuite(b *bench) *cobra.Command {
	var networks int
	paper := []string{"1.00", "1.00", "1.00", "1.00", "1.00", "0.99", "0.95", "0.79"} // Djidjev and Onus, table 2
	cmd := b.suite("girvan-newman", "Recover the communities of the Girvan–Newman test by multilevel", func(ctx context.Context, w io.Writer) error {
		header(w, "edges leaving the community, of 16", "paper", "nodes placed correctly", "edges classified correctly")
		rng := rand.New(rand.NewPCG(1, 2))
		for k, published := range paper {
			var nodes, edges float64
			for range networks {
				planted, err := generate.GirvanNewman(float64(k+1)).Generate(ctx, rng)
				if err != nil {
					return err
				}
				o, err := network.NewObjective(planted.Network, network.Modularity, 1)
				if err != nil {
					return err
				}
				p, _ := heuristics.Multilevel(ctx, o, heuristics.Options{})
				nodes += agreement.NewTable(p, planted.Truth).Matched() / float64(networks)
				edges += edgesClassified(planted, p) / float64(networks)
			}
			row(w, strconv.Itoa(k+1), published, fmt.Sprintf("%.3f", nodes), fmt.Sprintf("%.3f", edges))
		}
		return nil
	})
	cmd.Flags().IntVar(&networks, "networks", 100, "the `number` of networks for each row")
	return cmd
}

// edgesClassified returns the share of the edges that p cuts if and only if the planted partition does.
func edgesClassified(planted *generate.Benchmark, p network.Partition) float64 {
	correct := 0
	for e := range planted.Network.AllEdges() {
		if (p[e.From] == p[e.To]) == (planted.Truth[e.From] == planted.Truth[e.To]) {
			correct++
		}
	}
	return float64(correct) / float64(planted.Network.EdgeCount())
}
