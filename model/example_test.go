package model_test

import (
	"context"
	"log"
	"os"

	"github.com/qmax-solver/qmax/model"
	"github.com/qmax-solver/qmax/network"
)

// Ann likes Bob and Bob likes Cy, but Ann and Cy do not get on.
func Example() {
	var b network.Builder
	b.AddEdge("Ann", "Bob", 2)
	b.AddEdge("Bob", "Cy", 3)
	b.AddEdge("Ann", "Cy", -4)
	n, err := b.Build(network.Options{})
	if err != nil {
		log.Fatal(err)
	}
	o, err := network.NewObjective(n, network.Clique, 1)
	if err != nil {
		log.Fatal(err)
	}
	m, err := model.New(o, model.LP, model.Options{Full: true})
	if err != nil {
		log.Fatal(err)
	}
	if err := m.Write(context.Background(), os.Stdout, model.CPLEX); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ qmax model lp: clique at resolution 1, on 3 nodes
	// \ value = scale * objective + offset
	// \ scale = 1
	// \ offset = 0
	// \ y<i>_<j> is 1 if the nodes i and j share a community.
	// \ node 1 "Ann"
	// \ node 2 "Bob"
	// \ node 3 "Cy"
	// Maximize
	//  obj: + 2 y1_2 - 4 y1_3 + 3 y2_3
	// Subject To
	//  r1: + y1_2 + y1_3 - y2_3 <= 1
	//  r2: + y1_2 + y2_3 - y1_3 <= 1
	//  r3: + y1_3 + y2_3 - y1_2 <= 1
	// Bounds
	//  0 <= y1_2 <= 1
	//  0 <= y1_3 <= 1
	//  0 <= y2_3 <= 1
	// End
}
