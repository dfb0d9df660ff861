package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"
)

func init() { suites = append(suites, newThreadsSuite) }

func newThreadsSuite(b *bench) *cobra.Command {
	return b.suite("threads", "Prove two networks on one thread and on two", func(ctx context.Context, w io.Writer) error {
		header(w, "network", "1 thread s", "2 threads s", "speed-up", "of two separate runs at once")
		if len(b.only) == 0 {
			b.only = []string{"usair97", "s838"}
		}
		for _, name := range b.only {
			const repeats = 61
			var seconds [3][]float64                // on one thread, on two, and as one of two runs at once
			for k := range len(seconds) * repeats { // in turn, so that a drift in speed hits all alike
				kind := k % len(seconds)
				took, err := b.solveAtOnce(ctx, name, 1+kind%2, 1+kind/2)
				if err != nil {
					return err
				}
				seconds[kind] = append(seconds[kind], took)
			}
			median := func(kind int) float64 { return slices.Sorted(slices.Values(seconds[kind]))[repeats/2] }
			one, two := median(0), median(1)
			row(w, name, fmt.Sprintf("%.3f", one), fmt.Sprintf("%.3f", two), fmt.Sprintf("%.2f", one/two), fmt.Sprintf("%.2f", 2*one/median(2)))
		}
		return nil
	})
}

// solveAtOnce returns how long some copies of a run take side by side.
func (b *bench) solveAtOnce(ctx context.Context, name string, threads, copies int) (float64, error) {
	var group errgroup.Group
	seconds := make([]float64, copies)
	for k := range seconds {
		group.Go(func() error {
			o, err := b.run(ctx, "solve", b.network(name), "--threads", strconv.Itoa(threads))
			seconds[k] = o.seconds
			return err
		})
	}
	err := group.Wait()
	return slices.Max(seconds), err
}
