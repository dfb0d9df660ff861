package rowmath

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// results runs every function on numbers drawn from a seed.
func results(seed uint64) []float64 {
	rng := rand.New(rand.NewPCG(seed, 1))
	draw := func(count int) []float64 {
		numbers := make([]float64, count)
		for k := range numbers {
			numbers[k] = rng.NormFloat64()
		}
		return numbers
	}
	const rows, slots = 9, 20
	width := Block * (1 + rng.IntN(3))
	matrix, a, b, table := draw(rows*width), draw(width), draw(width), draw(slots)
	entries := make([]Entry, rng.IntN(slots))
	for k := range entries {
		entries[k] = Entry{rng.Int32N(rows), rng.Int32N(slots)}
	}
	combined, mixed := draw(width), slices.Clone(a)
	Combine(combined, matrix, entries, table)
	Project(a, matrix, entries, table)
	Mix(mixed, 0.3, mixed, -2, b)
	return slices.Concat(combined, table, mixed, []float64{Dot(a[:rng.IntN(width+1)], b), Farthest(a, 1, b), Farthest(a, -1, b)})
}

func TestVectorLoopsAgreeWithPlainOnes(t *testing.T) {
	if !vectorised {
		t.Skip("this machine has only the plain loops")
	}
	defer func() { vectorised = true }()
	for seed := range uint64(300) {
		vectorised = true
		got := results(seed)
		vectorised = false
		if want := results(seed); !floats.EqualApprox(got, want, 1e-12) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
