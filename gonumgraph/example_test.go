package gonumgraph_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/gonumgraph"
)

func ExampleSolve() {
	// Two triangles and a bridge.
	g := simple.NewUndirectedGraph()
	for _, e := range [][2]simple.Node{{1, 2}, {2, 3}, {3, 1}, {3, 4}, {4, 5}, {5, 6}, {6, 4}} {
		g.SetEdge(simple.Edge{F: e[0], T: e[1]})
	}

	communities, result, err := gonumgraph.Solve(context.Background(), g, 1, qmax.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(communities, result.Status)
	fmt.Printf("gonum's Q: %.4f, upper bound: %.4f\n", community.Q(g, communities, 1), result.UpperBound)
	// Output:
	// [[1 2 3] [4 5 6]] optimal
	// gonum's Q: 0.3571, upper bound: 0.3571
}
