package rounding_test

import (
	"context"
	"fmt"

	"github.com/qmax-solver/qmax/network"
	"github.com/qmax-solver/qmax/rounding"
	"github.com/qmax-solver/qmax/sdp"
)

func ExampleHyperplanes() {
	var b network.Builder
	for _, edge := range []string{"ab", "bc", "ca", "cd", "de", "ef", "fd"} {
		b.AddEdge(edge[:1], edge[1:], 1)
	}
	n, _ := b.Build(network.Options{})
	o, _ := network.NewObjective(n, network.Modularity, 1)

	solution, _ := sdp.Bisect(context.Background(), o, sdp.Options{})
	sides, _ := rounding.Hyperplanes(context.Background(), o, solution.Vectors, rounding.Options{Trials: 100})
	fmt.Println(sides)
	// Output: [0 0 0 1 1 1]
}
