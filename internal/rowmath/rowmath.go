// Package rowmath has the inner loops of the semidefinite solver, which works on
// the rows of tall, thin matrices. They run in AVX2 where there is one, and on
// gonum elsewhere.
package rowmath

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Block divides the width of every matrix.
const Block = 16

// An Entry names a row of a matrix, and a place in a table of numbers. Neither is
// checked against its bounds.
type Entry struct{ Row, Slot int32 }

// Combine sets dst to Σ table[e.Slot] × row e.Row of a matrix as wide as dst.
func Combine(dst, matrix []float64, entries []Entry, table []float64) {
	if vectorised {
		combineVector(dst, matrix, entries, table)
		return
	}
	clear(dst)
	for _, e := range entries {
		floats.AddScaled(dst, table[e.Slot], matrix[int(e.Row)*len(dst):][:len(dst)])
	}
}

// Project sets table[e.Slot] to the dot product of a with row e.Row of a matrix
// as wide as a.
func Project(a, matrix []float64, entries []Entry, table []float64) {
	if vectorised {
		projectVector(a, matrix, entries, table)
		return
	}
	for _, e := range entries {
		table[e.Slot] = floats.Dot(a, matrix[int(e.Row)*len(a):][:len(a)])
	}
}

// Dot returns Σ a[k]·b[k] over the entries of a.
func Dot(a, b []float64) float64 {
	if vectorised {
		return dotVector(a, b[:len(a)])
	}
	return floats.Dot(a, b[:len(a)])
}

// Mix sets dst to s·a + t·b. Block divides its length, and it may be a or b.
func Mix(dst []float64, s float64, a []float64, t float64, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	if vectorised {
		mixVector(dst, s, a, t, b)
		return
	}
	for k := range dst {
		dst[k] = s*a[k] + t*b[k]
	}
}

// Farthest returns the largest |a[k] + sign·b[k]|. Block divides the length of a.
func Farthest(a []float64, sign float64, b []float64) float64 {
	b = b[:len(a)]
	if vectorised {
		return farthestVector(a, sign, b)
	}
	most := 0.0
	for k := range a {
		most = max(most, math.Abs(a[k]+sign*b[k]))
	}
	return most
}
