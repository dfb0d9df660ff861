// Package gonumgraph connects qmax to gonum: a [graph.Graph] goes in, and its
// communities come back as the [][]graph.Node that gonum's community.Q takes.
//
// [Solve] does it all for modularity. For another objective or another call of
// package qmax, use [Network] before it and [Communities] after it.
package gonumgraph

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/network"
)

// Solve maximises the modularity of g at a resolution, usually 1. It returns g's
// own nodes, the largest community first, and the result with its bound and its
// proof. Nodes in the options are numbered as in [Network].
func Solve(ctx context.Context, g graph.Graph, resolution float64, opts qmax.Options) ([][]graph.Node, *qmax.Result, error) {
	n, err := Network(g)
	if err != nil {
		return nil, nil, err
	}
	o, err := network.NewObjective(n, network.Modularity, resolution)
	if err != nil {
		return nil, nil, err
	}
	result, err := qmax.Solve(ctx, o, opts)
	if err != nil {
		return nil, nil, err
	}
	communities, err := Communities(g, result)
	return communities, result, err
}

// Network copies a graph. The label of a node is its ID in decimal, so
// [network.Network.Node] finds its number.
//
// The network is directed if g is a [graph.Directed], and has the weights of a
// [graph.Weighted]. In an unweighted [graph.Multigraph] each line counts once. A
// loop adds twice its weight to an undirected degree, as in igraph and networkx;
// gonum's community.Q adds it once.
func Network(g graph.Graph) (*network.Network, error) {
	if g == nil {
		return nil, errors.New("the graph is nil")
	}
	var ids []int64
	for nodes := g.Nodes(); nodes.Next(); {
		ids = append(ids, nodes.Node().ID())
	}
	slices.Sort(ids)
	_, directed := g.(graph.Directed)
	labels := make([]string, len(ids))
	var edges []network.Edge
	for from, id := range ids {
		labels[from] = strconv.FormatInt(id, 10)
		for neighbours := g.From(id); neighbours.Next(); {
			other := neighbours.Node().ID()
			to, found := slices.BinarySearch(ids, other)
			if !found {
				return nil, fmt.Errorf("node %d has an edge to %d, which is not in the graph", id, other)
			}
			if directed || from <= to {
				edges = append(edges, network.Edge{From: int32(from), To: int32(to), Weight: weight(g, id, other)})
			}
		}
	}
	return network.New(labels, edges, network.Options{Directed: directed})
}

func weight(g graph.Graph, from, to int64) float64 {
	switch g := g.(type) {
	case graph.Weighted:
		return g.WeightedEdge(from, to).Weight()
	case graph.Multigraph:
		return float64(len(graph.LinesOf(g.Lines(from, to))))
	}
	return 1
}

// Communities returns the communities of a result on [Network](g) as g's own
// nodes, the largest community first.
func Communities(g graph.Graph, result *qmax.Result) ([][]graph.Node, error) {
	if g == nil || result == nil {
		return nil, errors.New("the graph or the result is nil")
	}
	communities := make([][]graph.Node, len(result.Communities))
	for c, labels := range result.Communities {
		for _, label := range labels {
			id, err := strconv.ParseInt(label, 10, 64)
			if err != nil || g.Node(id) == nil {
				return nil, fmt.Errorf("the result is not of this graph, which has no node %q", label)
			}
			communities[c] = append(communities[c], g.Node(id))
		}
	}
	return communities, nil
}
