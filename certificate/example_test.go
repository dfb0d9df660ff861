package certificate_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

// One party solves and writes the proof. Another reads and checks it.
func Example() {
	file, err := netfile.ReadFile("../testdata/karate.txt", netfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	o, err := network.NewObjective(file.Network, network.Modularity, 1)
	if err != nil {
		log.Fatal(err)
	}
	result, err := qmax.Solve(context.Background(), o, qmax.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var stored bytes.Buffer
	if err := result.Certificate.Write(&stored); err != nil {
		log.Fatal(err)
	}

	c, err := certificate.Read(&stored)
	if err != nil {
		log.Fatal(err)
	}
	if err := c.Verify(file.Network); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %s, and no partition exceeds %s\n", c.Objective, c.Value, c.UpperBound)
	// Output: modularity 1277/3042, and no partition exceeds 1277/3042
}
