// Package rounding turns the solution of a relaxation into a partition: that of
// package lp by [Balls], and that of package sdp by [Hyperplanes] or [CharikarWirth].
// [VectorProgram] solves and rounds again and again, for any number of communities.
package rounding

import "github.com/qmax-solver/qmax/heuristics"

// Options steer a rounding. The zero value is valid.
type Options struct {
	// Trials is how many random roundings to take the best of, or 0 for the method's
	// usual number. At least one is made, and no more once the context is done.
	Trials int
	// Seed fixes the random choices.
	Seed uint64
	// Keep, if not nil, is shown every partition that is met.
	Keep *heuristics.Shortlist
}
