package qmax_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

func ExampleSolve() {
	file, err := netfile.ReadFile("testdata/karate.txt", netfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	objective, err := network.NewObjective(file.Network, network.Modularity, 1)
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := qmax.Solve(ctx, objective, qmax.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %d communities, modularity %.6f\n", result.Status, len(result.Communities), result.Value)

	// Anyone with the network can check the certificate.
	verified, err := qmax.Verify(file.Network, result.Certificate)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("no partition exceeds", verified.Certificate.UpperBound)
	// Output:
	// optimal: 4 communities, modularity 0.419790
	// no partition exceeds 1277/3042
}

// On a network too large for a proof, find a partition and then bound its gap.
func ExampleBound() {
	file, err := netfile.ReadFile("testdata/karate.txt", netfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	objective, err := network.NewObjective(file.Network, network.Modularity, 1)
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	found, err := qmax.Cluster(ctx, objective, qmax.ClusterOptions{Method: qmax.ClusterCNM})
	if err != nil {
		log.Fatal(err)
	}
	bound, err := qmax.Bound(ctx, objective, qmax.BoundOptions{Options: qmax.Options{Start: found.Partition}, Method: qmax.BoundTriangle})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f, and no partition exceeds %.4f\n", bound.Value, bound.UpperBound)
	// Output: 0.3807, and no partition exceeds 0.4198
}
