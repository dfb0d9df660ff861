package miqp_test

import (
	"context"
	"fmt"

	"github.com/qmax-solver/qmax/miqp"
	"github.com/qmax-solver/qmax/network"
)

func ExampleImprove() {
	var b network.Builder
	for _, edge := range []string{"ab", "bc", "ca", "cd", "de", "ef", "fd"} {
		b.AddEdge(edge[:1], edge[1:], 1)
	}
	n, _ := b.Build(network.Options{})
	o, _ := network.NewObjective(n, network.Modularity, 1)

	start := network.Partition{0, 0, 1, 1, 1, 1}
	m, _ := miqp.Improve(context.Background(), o, nil, miqp.Options{Start: start})
	fmt.Println(m.Partition, m.Proven == m.Subproblems)
	// Output: [0 0 0 1 1 1] true
}
