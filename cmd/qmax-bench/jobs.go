package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
)

func init() { suites = append(suites, newJobsSuite) }

func newJobsSuite(b *bench) *cobra.Command {
	var files []string
	var parts []int
	cmd := b.suite("jobs", "Prove clique partitioning problems in one run, and as jobs that run one after another", func(ctx context.Context, w io.Writer) error {
		header(w, "problem", "parts", "with work", "single run, s", "split, s", "all jobs, s", "longest job, s", "merge, s", "of it the check, s",
			"total work", "speed-up on 8", "on 64")
		for _, path := range files {
			single, err := b.run(ctx, append([]string{"solve", path, "--objective", "clique"}, onOneCore...)...)
			if err != nil {
				return err
			}
			for _, count := range parts {
				t, err := b.measureJobs(ctx, path, count, single)
				if err != nil {
					return err
				}
				row(w, append([]string{filepath.Base(path), strconv.Itoa(count), strconv.Itoa(t.busy)}, t.cells(single.cpuSeconds)...)...)
			}
		}
		return nil
	})
	cmd.Flags().StringSliceVar(&files, "files", []string{filepath.Join("cmd", "qmax-bench", "testdata", "random60.txt")}, "the `files` of the problems")
	cmd.Flags().IntSliceVar(&parts, "parts", []int{8, 64}, "the `numbers` of jobs")
	return cmd
}

var onOneCore = []string{"--threads", "1", "--time-limit", "0"}

// jobTimes are the CPU seconds of the steps of one proof.
type jobTimes struct {
	split, merge, check float64
	jobs                []float64
	busy                int // how many jobs had work
}

// measureJobs proves again, in parts, what a single run has proven.
func (b *bench) measureJobs(ctx context.Context, path string, parts int, single outcome) (t jobTimes, err error) {
	folder, proof := filepath.Join(b.scratch, "jobs"), filepath.Join(b.scratch, "jobs.cert")
	defer os.RemoveAll(folder)
	split, err := b.run(ctx, append([]string{"jobs", "split", path, "--objective", "clique", "--parts", strconv.Itoa(parts), folder}, onOneCore...)...)
	if err != nil {
		return t, err
	}
	var division struct {
		Files []string `json:"files"`
		Busy  int      `json:"jobs_with_work"`
	}
	if err := json.Unmarshal(split.stdout, &division); err != nil {
		return t, err
	}
	for _, file := range division.Files {
		job, err := b.run(ctx, append([]string{"jobs", "run", file}, onOneCore...)...)
		if err != nil {
			return t, err
		}
		t.jobs = append(t.jobs, job.cpuSeconds)
	}
	merged, err := b.run(ctx, append([]string{"jobs", "merge", folder, "--certificate", proof}, onOneCore...)...)
	if err != nil {
		return t, err
	}
	verified, err := b.run(ctx, "verify", path, proof)
	if err == nil && (verified.Status != "optimal" || verified.Value != single.Value) {
		err = fmt.Errorf("%s: the jobs end %s at %v, and the single run at %v", path, verified.Status, verified.Value, single.Value)
	}
	t.split, t.merge, t.check, t.busy = split.cpuSeconds, merged.cpuSeconds, verified.cpuSeconds, division.Busy
	return t, err
}

// on returns the time of the proof on some machines, each of which takes the next job
// when it is free, as those of a Slurm array do.
func (t jobTimes) on(machines int) float64 {
	free := make([]float64, machines)
	for _, seconds := range t.jobs {
		free[slices.Index(free, slices.Min(free))] += seconds
	}
	return t.split + slices.Max(free) + t.merge
}

func (t jobTimes) cells(single float64) (cells []string) {
	for _, seconds := range []float64{single, t.split, t.on(1) - t.split - t.merge, slices.Max(t.jobs), t.merge, t.check} {
		cells = append(cells, fmt.Sprintf("%.1f", seconds))
	}
	for _, ratio := range []float64{t.on(1) / single, single / t.on(8), single / t.on(64)} {
		cells = append(cells, fmt.Sprintf("%.2f×", ratio))
	}
	return cells
}
