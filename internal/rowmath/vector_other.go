//go:build !amd64 || purego

package rowmath

// There are no vector loops for this machine, so none of them is ever called.
var (
	vectorised = false

	combineVector, projectVector func([]float64, []float64, []Entry, []float64)
	dotVector                    func(a, b []float64) float64
	mixVector                    func([]float64, float64, []float64, float64, []float64)
	farthestVector               func([]float64, float64, []float64) float64
)
