package lp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qmax-solver/qmax/lp"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
	"github.com/qmax-solver/qmax/rounding"
)

func Example() {
	file, err := netfile.ReadFile("../testdata/karate.txt", netfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	o, err := network.NewObjective(file.Network, network.Modularity, 1)
	if err != nil {
		log.Fatal(err)
	}
	solution, err := lp.Solve(context.Background(), o, lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	p := rounding.Balls(context.Background(), o, solution, rounding.Options{})
	fmt.Printf("%.6f ≤ %s\n", o.Value(p), solution.UpperBound.FloatString(6))
	// Output: 0.419790 ≤ 0.419790
}
