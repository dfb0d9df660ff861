package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/spf13/cobra"
)

func init() { suites = append(suites, newBisectSuite, newSplitSuite, newSDPSuite) }

func newBisectSuite(b *bench) *cobra.Command {
	var maxNodes int
	var limit string
	cmd := b.suite("bisect", "Prove the best bisection of each small network", func(ctx context.Context, w io.Writer) error {
		references, err := b.table("reference.tsv")
		if err != nil {
			return err
		}
		header(w, "network", "nodes", "best bisection", "gap", "status", "seconds", "verify, s")
		for _, r := range references {
			if r.number("nodes") > float64(maxNodes) {
				continue
			}
			path, proof := b.network(r["network"]), filepath.Join(b.scratch, "bisection.cert")
			found, err := b.run(ctx, "bisect", path, "--time-limit", limit, "--certificate", proof)
			if err != nil {
				return err
			}
			verified, err := b.run(ctx, "verify", path, proof)
			if err != nil {
				return err
			}
			row(w, r["network"], r["nodes"], fmt.Sprintf("%.6f", found.Value), fmt.Sprintf("%.2g%%", 100*found.Gap), found.Status,
				fmt.Sprintf("%.2f", found.seconds), fmt.Sprintf("%.2f", verified.seconds))
		}
		return nil
	})
	cmd.Flags().IntVar(&maxNodes, "max-nodes", 550, "leave out larger networks")
	cmd.Flags().StringVar(&limit, "time-limit", "60s", "of each run")
	return cmd
}

func newSplitSuite(b *bench) *cobra.Command {
	return b.suite("split", "Compare vp, bisect, divisive, and split and merge with their papers", func(ctx context.Context, w io.Writer) error {
		papers, err := b.table("papers.tsv")
		if err != nil {
			return err
		}
		header(w, "method", "network", "paper", "qmax", "bisections proven", "status", "seconds")
		for _, paper := range papers {
			arguments, err := b.splitArguments(ctx, paper["method"], b.network(paper["network"]))
			if err != nil {
				return err
			}
			if arguments == nil {
				continue
			}
			found, err := b.run(ctx, arguments...)
			if err != nil {
				return err
			}
			var tally struct {
				Subproblems int `json:"subproblems"`
				Proven      int `json:"subproblems_proven"`
			}
			if err := json.Unmarshal(found.stdout, &tally); err != nil {
				return err
			}
			proven := ""
			if tally.Subproblems > 0 {
				proven = fmt.Sprintf("%d of %d", tally.Proven, tally.Subproblems)
			}
			row(w, paper["method"], paper["network"], paper["modularity"], fmt.Sprintf("%.5f", found.Value), proven, found.Status,
				fmt.Sprintf("%.2f", found.seconds))
		}
		return nil
	})
}

// splitArguments returns the call for a method of papers.tsv, or nil if that
// belongs to another suite.
func (b *bench) splitArguments(ctx context.Context, method, path string) ([]string, error) {
	switch method {
	case "vp", "divisive":
		return []string{"cluster", path, "--method", method}, nil
	case "bisect":
		return []string{"bisect", path}, nil
	case "cnm, then split and merge":
		start := filepath.Join(b.scratch, "cnm.csv")
		_, err := b.run(ctx, "cluster", path, "--method", "cnm", "--output", start)
		return []string{"improve", path, "--start", start, "--steps", "split,merge"}, err
	}
	return nil, nil
}

func newSDPSuite(b *bench) *cobra.Command {
	return b.suite("sdp", "Time the vector program of a bisection beside CSDP", func(ctx context.Context, w io.Writer) error {
		if _, err := exec.LookPath("csdp"); err != nil {
			return err
		}
		names := b.only
		if len(names) == 0 {
			names = []string{"dolphins", "jazz", "celegans_metabolic", "email"}
		}
		header(w, "network", "nodes", "qmax's bound", "CSDP's", "qmax, s", "CSDP, s", "ratio")
		for _, name := range names {
			ours, err := b.run(ctx, "bisect", b.network(name), "--method", "sdp")
			if err != nil {
				return err
			}
			bound, seconds, err := b.csdpBound(ctx, b.network(name))
			if err != nil {
				return err
			}
			row(w, name, strconv.Itoa(ours.Nodes), fmt.Sprintf("%.7f", ours.UpperBound), fmt.Sprintf("%.7f", bound),
				fmt.Sprintf("%.2f", ours.seconds), fmt.Sprintf("%.2f", seconds), fmt.Sprintf("%.0f", seconds/ours.seconds))
		}
		return nil
	})
}

// csdpBound exports the vector program, and times CSDP alone on it.
func (b *bench) csdpBound(ctx context.Context, path string) (bound, seconds float64, err error) {
	program := filepath.Join(b.scratch, "bisection.dat-s")
	exported, err := b.run(ctx, "export", path, "--model", "sdp", "--output", program)
	if err != nil {
		return 0, 0, err
	}
	var mapping struct{ Scale, Offset float64 }
	if err := json.Unmarshal(exported.stdout, &mapping); err != nil {
		return 0, 0, err
	}
	solved, err := timed(ctx, "csdp", program)
	if err != nil {
		return 0, 0, err
	}
	match := regexp.MustCompile(`Dual objective value: *(\S+)`).FindSubmatch(solved.stdout)
	if match == nil {
		return 0, 0, fmt.Errorf("csdp printed no objective value for %s", path)
	}
	objective, err := strconv.ParseFloat(string(match[1]), 64)
	return mapping.Scale*objective + mapping.Offset, solved.seconds, err
}
