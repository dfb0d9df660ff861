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
	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
)

func init() { suites = append(suites, newJobsSuite) }

func newJobsSuite(b *bench) *cobra.Command {
	var files []string
	var parts []int
	var format string
	reading := func() []string {
		if format == "" {
			return []string{"--objective", "clique"}
		}
		return []string{"--objective", "clique", "--format", format}
	}
	cmd := b.suite("jobs", "Prove clique partitioning problems in one run, and as jobs that run one after another", func(ctx context.Context, w io.Writer) error {
		header(w, "problem", "parts", "rounds", "single run, s", "split, s", "all jobs, s", "longest jobs, s", "dividing, s", "last merge, s",
			"total work", "speed-up on 8", "on 64")
		for _, path := range files {
			// The single run goes beside the jobs, so that both meet the same drift in the machine's speed.
			var single outcome
			times := make([]jobTimes, len(parts))
			both, ctx := errgroup.WithContext(ctx)
			both.Go(func() (err error) {
				single, err = b.run(ctx, slices.Concat([]string{"solve", path}, reading(), onOneCore)...)
				return err
			})
			both.Go(func() (err error) {
				for k := 0; k < len(parts) && err == nil; k++ {
					times[k], err = b.measureJobs(ctx, path, reading(), parts[k])
				}
				return err
			})
			if err := both.Wait(); err != nil {
				return err
			}
			for k, t := range times {
				if t.value != single.Value {
					return fmt.Errorf("%s: the jobs prove %v, and the single run %v", path, t.value, single.Value)
				}
				row(w, append([]string{filepath.Base(path), strconv.Itoa(parts[k]), strconv.Itoa(len(t.rounds))}, t.cells(single.cpuSeconds)...)...)
			}
		}
		return nil
	})
	cmd.Flags().StringSliceVar(&files, "files", []string{filepath.Join("cmd", "qmax-bench", "testdata", "random60.txt")}, "the `files` of the problems")
	cmd.Flags().StringVar(&format, "format", "", "the `format` of those files, such as cplib")
	cmd.Flags().IntSliceVar(&parts, "parts", []int{8, 64}, "the `numbers` of jobs")
	return cmd
}

var onOneCore = []string{"--threads", "1", "--time-limit", "0"}

// jobTimes are the CPU seconds of the steps of one proof.
type jobTimes struct {
	value           float64 // that they prove
	split, dividing float64
	merge           float64     // the last divide, which gives the checked result and writes the certificate
	rounds          [][]float64 // of each job
}

// measureJobs proves an optimum with the calls that the Slurm script makes.
func (b *bench) measureJobs(ctx context.Context, path string, reading []string, parts int) (t jobTimes, err error) {
	folder, proof := filepath.Join(b.scratch, "jobs"), filepath.Join(b.scratch, "jobs.cert")
	defer os.RemoveAll(folder)
	step, err := b.run(ctx, slices.Concat([]string{"jobs", "split", path, "--parts", strconv.Itoa(parts), folder}, reading, onOneCore)...)
	for t.split = step.cpuSeconds; err == nil; t.dividing += step.cpuSeconds {
		var round struct {
			Files []string `json:"files"`
		}
		if err := json.Unmarshal(step.stdout, &round); err != nil {
			return t, err
		}
		if round.Files == nil {
			break
		}
		seconds := make([]float64, len(round.Files))
		for k, file := range round.Files {
			job, err := b.run(ctx, append([]string{"jobs", "run", file, "--hand-back"}, onOneCore...)...)
			if err != nil {
				return t, err
			}
			seconds[k] = job.cpuSeconds
		}
		t.rounds = append(t.rounds, seconds)
		step, err = b.run(ctx, append([]string{"jobs", "divide", folder, "--certificate", proof}, onOneCore...)...)
		fmt.Fprintf(os.Stderr, "round %d: jobs %.1f s, the longest %.1f s; divide %.1f s\n", len(t.rounds), floats.Sum(seconds), slices.Max(seconds), step.cpuSeconds)
	}
	if err == nil && step.Status != "optimal" {
		err = fmt.Errorf("%s: the jobs end with the status %s", path, step.Status)
	}
	t.value, t.merge, t.dividing = step.Value, step.cpuSeconds, t.dividing-step.cpuSeconds
	fmt.Fprintf(os.Stderr, "%.1f s on one machine, %.1f s on 8, %.1f s on 64\n", t.on(1), t.on(8), t.on(64))
	return t, err
}

// on returns the time of the proof on some machines, each of which takes the next job of
// a round when it is free, as those of a Slurm array do.
func (t jobTimes) on(machines int) float64 {
	total := t.split + t.dividing + t.merge
	for _, round := range t.rounds {
		free := make([]float64, machines)
		for _, seconds := range round {
			free[slices.Index(free, slices.Min(free))] += seconds
		}
		total += slices.Max(free)
	}
	return total
}

func (t jobTimes) cells(single float64) (cells []string) {
	var all, longest float64
	for _, round := range t.rounds {
		all, longest = all+floats.Sum(round), longest+slices.Max(round)
	}
	for _, seconds := range []float64{single, t.split, all, longest, t.dividing, t.merge} {
		cells = append(cells, fmt.Sprintf("%.1f", seconds))
	}
	for _, ratio := range []float64{t.on(1) / single, single / t.on(8), single / t.on(64)} {
		cells = append(cells, fmt.Sprintf("%.2f×", ratio))
	}
	return cells
}
