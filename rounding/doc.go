// Package rounding turns the solution of a relaxation into a partition: that of
// the pair LP by growing balls, and that of the vector program by hyperplanes or
// by Charikar and Wirth's method.
package rounding
