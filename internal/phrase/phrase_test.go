package phrase

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestUpNeverRoundsDown(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 20_000 {
		x, digits := random.NormFloat64()*math.Pow(10, float64(random.IntN(40)-20)), 2+random.IntN(8)
		shown, err := strconv.ParseFloat(Up(x, digits), 64)
		if err != nil || shown < x || shown-x > 1.001*math.Abs(x)*math.Pow(10, float64(1-digits)) {
			t.Fatalf("%v to %d digits is %s", x, digits, Up(x, digits))
		}
	}
}
