package sdp_test

import (
	"context"
	"fmt"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/network"
	"github.com/qmax-solver/qmax/sdp"
)

func ExampleBisect() {
	var b network.Builder
	for _, edge := range []string{"ab", "bc", "ca", "cd", "de", "ef", "fd"} {
		b.AddEdge(edge[:1], edge[1:], 1)
	}
	n, _ := b.Build(network.Options{})
	o, _ := network.NewObjective(n, network.Modularity, 1)

	solution, _ := sdp.Bisect(context.Background(), o, sdp.Options{})
	c, _ := certificate.New(o, certificate.Constraints{MaxCommunities: 2}, nil, solution.Proof)
	fmt.Println("no split in two has a modularity above", c.UpperBound)
	// Output: no split in two has a modularity above 5/14
}
