package heuristics

import (
	"slices"
	"testing"
)

func TestLeidenWaitsLongerAfterALongClimb(t *testing.T) {
	for climb, wait := range map[int]int{1: mostPatience, 10: mostPatience, 40: 19} {
		gains := slices.Repeat([]float64{0.01}, climb)
		for !converged(gains, mostPatience, 1) {
			gains = append(gains, 0)
		}
		if len(gains) != climb+wait {
			t.Errorf("after %d gainful iterations it waits for %d, want %d", climb, len(gains)-climb, wait)
		}
	}
}
