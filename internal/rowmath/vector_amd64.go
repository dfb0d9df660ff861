//go:build !purego

package rowmath

import "golang.org/x/sys/cpu"

//go:generate go run -C ../asm ./rowmath -out ../rowmath/vector_amd64.s

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func combineVector(a, matrix []float64, entries []Entry, table []float64)

//go:noescape
func projectVector(a, matrix []float64, entries []Entry, table []float64)

//go:noescape
func dotVector(a, b []float64) float64

//go:noescape
func mixVector(dst []float64, s float64, a []float64, t float64, b []float64)

//go:noescape
func farthestVector(a []float64, sign float64, b []float64) float64
