package network

import (
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

func TestSortingOnSeveralCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	const nodes = 100_000
	rng, edges := rand.New(rand.NewPCG(1, 2)), make([]Edge, 800_001)
	for k := range edges {
		edges[k] = Edge{rng.Int32N(nodes), rng.Int32N(nodes), float64(k)}
	}
	sorted, seen := newEdgeList(nodes, edges).appendTo(nil, 0), make([]bool, len(edges))
	for k, e := range sorted {
		if e != edges[int(e.Weight)] || seen[int(e.Weight)] || k > 0 && compareEnds(sorted[k-1], e) > 0 {
			t.Fatalf("edge %d, %v, is out of place", k, e)
		}
		seen[int(e.Weight)] = true
	}
}

func TestShortDecimalsHaveTheValueOfTheShortest(t *testing.T) {
	values := []float64{0.1, -0.25, 0.1 + 1e-16, 0.30000000000000004, 1.005, 123456.789, 1e-22, 3e-23, 1e300, 0.123456789012345}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		values = append(values, float64(rng.Int64()>>rng.IntN(60))/math.Pow10(rng.IntN(22)))
	}
	for _, x := range values {
		for likely := -25; likely <= 0; likely++ {
			if digits, exponent := shortDecimal(x, likely); (decimal{big.NewInt(digits), exponent}).rat().Cmp(decimalOf(x).rat()) != 0 {
				t.Errorf("%v is not %de%d", x, digits, exponent)
			}
		}
	}
	if digits, exponent := shortDecimal(1.005, -4); digits != 10050 || exponent != -4 {
		t.Errorf("1.005 gave %de%d", digits, exponent)
	}
}

func TestLabelsAreSortedAsTheyAreCompared(t *testing.T) {
	labels := []string{"abcdefgh2", "10", "abcdefgh10", "a\x00", "a", "9", "é", "09", "1x", "abcdefg", "9999999999999999999", "B"}
	n, err := New(labels, nil, Options{})
	if err != nil || !slices.Equal(n.labels, slices.SortedFunc(slices.Values(labels), compareLabels)) {
		t.Errorf("got %+v and the error %v", n, err)
	}
}
