package heuristics_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/network"
)

// twoTriangles returns the modularity of two triangles joined by an edge.
func twoTriangles() *network.Objective {
	var b network.Builder
	for _, edge := range []string{"ab", "bc", "ca", "cd", "de", "ef", "fd"} {
		b.AddEdge(edge[:1], edge[1:], 1)
	}
	n, err := b.Build(network.Options{})
	if err != nil {
		log.Fatal(err)
	}
	o, err := network.NewObjective(n, network.Modularity, 1)
	if err != nil {
		log.Fatal(err)
	}
	return o
}

func ExampleMemetic() {
	o := twoTriangles()
	p := heuristics.Memetic(context.Background(), o, heuristics.Options{})
	fmt.Printf("%v %.4f\n", p, o.Value(p))
	// Output: [0 0 0 1 1 1] 0.3571
}

func ExampleHierarchy_WriteNewick() {
	o := twoTriangles()
	_, hierarchy := heuristics.Spectral(context.Background(), o, heuristics.Options{})
	if err := hierarchy.WriteNewick(os.Stdout, o.Network()); err != nil {
		log.Fatal(err)
	}
	// Output: ((a,b,c)community,(d,e,f)community);
}
