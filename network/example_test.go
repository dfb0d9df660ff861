package network_test

import (
	"fmt"
	"log"

	"github.com/qmax-solver/qmax/network"
)

func Example() {
	// Two triangles and a bridge.
	var b network.Builder
	for _, e := range []string{"ab", "bc", "ca", "de", "ef", "fd", "cd"} {
		b.AddEdge(e[:1], e[1:], 1)
	}
	n, err := b.Build(network.Options{})
	if err != nil {
		log.Fatal(err)
	}
	modularity, err := network.NewObjective(n, network.Modularity, 1)
	if err != nil {
		log.Fatal(err)
	}
	// Nodes are numbered in the order of their labels.
	fmt.Println(modularity.ExactValue(network.Partition{0, 0, 0, 1, 1, 1}))
	// Output: 5/14 <nil>
}
