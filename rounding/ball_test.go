package rounding

import (
	"slices"
	"testing"

	"github.com/qmax-solver/qmax/network"
)

// A hub is a solution in which only node 0 is near any other.
type hub []float32

func (h hub) Together(i int32) ([]int32, []float32) {
	if i != 0 {
		return nil, nil
	}
	return network.Singletons(len(h) + 1)[1:], h
}

func TestABallNeedsAMeanDistanceBelowAQuarter(t *testing.T) {
	for _, c := range []struct {
		y    hub
		want network.Partition
	}{
		{hub{1, 0.6, 0.4}, network.Partition{0, 0, 0, 3}},
		{hub{0.8, 0.6, 0.4}, network.Partition{0, 1, 2, 3}},
		{hub{1, 1, 0.5}, network.Partition{0, 0, 0, 0}},
	} {
		got := make(network.Partition, 4)
		if growBalls(c.y, network.Singletons(4), got); !slices.Equal(got, c.want) {
			t.Errorf("y = %v gives %v, want %v", c.y, got, c.want)
		}
	}
}
