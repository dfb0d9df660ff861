package heuristics_test

import (
	"testing"

	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/internal/testkit"
	"github.com/qmax-solver/qmax/network"
)

// eachObjective runs a check on seeded random networks of every kind.
func eachObjective(t *testing.T, count, maxNodes int, check func(seed int, o *network.Objective)) {
	t.Helper()
	for _, kind := range network.Kinds() {
		for seed := range count {
			rng := testkit.Rand(seed)
			check(seed, testkit.RandomObjective(t, rng, kind, 1+rng.IntN(maxNodes)))
		}
	}
}

func TestKernighanLinIsNeverWorse(t *testing.T) {
	eachObjective(t, 30, 120, func(seed int, o *network.Objective) {
		start := testkit.RandomPartition(testkit.Rand(seed), o.Nodes())
		if p := heuristics.KernighanLin(t.Context(), o, start); o.Value(p) < o.Value(start)-1e-12*o.Scale() {
			t.Errorf("%s, seed %d: %v fell to %v", o.Kind(), seed, o.Value(start), o.Value(p))
		}
	})
}

func TestSearchFindsTheOptimum(t *testing.T) {
	eachObjective(t, 30, 6, func(seed int, o *network.Objective) {
		best, _ := testkit.Optimum(t, o, nil)
		s := heuristics.NewSearch(o, heuristics.Options{Seed: uint64(seed)})
		for !s.Stalled() {
			s.Advance(t.Context(), 1000)
		}
		if _, value := s.Best(); value < o.Value(best)-1e-11*o.Scale() {
			t.Errorf("%s, seed %d: found %v, but the optimum is %v", o.Kind(), seed, value, o.Value(best))
		}
	})
}
