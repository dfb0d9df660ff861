package bounds_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qmax-solver/qmax/bounds"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

func ExampleFlow() {
	file, err := netfile.ReadFile("../testdata/karate.txt", netfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	o, err := network.NewObjective(file.Network, network.Modularity, 1)
	if err != nil {
		log.Fatal(err)
	}
	proven, err := bounds.Flow(context.Background(), o, bounds.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("no modularity is above", proven.UpperBound.FloatString(2))
	// Output: no modularity is above 0.42
}
