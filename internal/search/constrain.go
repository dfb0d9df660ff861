package search

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qmax-solver/qmax/internal/problem"
	"github.com/qmax-solver/qmax/network"
)

// An instance is one subproblem in both of its forms: in integers for bounds, and
// in floating point for heuristics. Only the user's apart pairs are in the second.
type instance struct {
	problem   *problem.Problem
	objective *network.Objective
}

// constrain makes the user's decisions, and returns the group of each node.
func constrain(whole instance, together, apart []network.Pair) (instance, network.Partition, error) {
	n := whole.objective.Network()
	if err := CheckPairs(n, together, apart); err != nil {
		return instance{}, nil, err
	}
	group := problem.Groups(n.Nodes(), together)
	if len(together)+len(apart) == 0 {
		return whole, group, nil
	}
	return instance{whole.problem.Contract(group, apart), whole.objective.Separate(apart).Contract(group)}, group, nil
}

// CheckPairs returns an error unless some partition keeps the first pairs together
// and the second apart. It names the labels of a contradiction.
func CheckPairs(n *network.Network, together, apart []network.Pair) error {
	for _, pair := range slices.Concat(together, apart) {
		if min(pair.I, pair.J) < 0 || int(max(pair.I, pair.J)) >= n.Nodes() {
			return fmt.Errorf("the pair of nodes %d and %d is not in a network of %d nodes", pair.I, pair.J, n.Nodes())
		}
	}
	group := problem.Groups(n.Nodes(), together)
	for _, pair := range apart {
		if pair.I == pair.J {
			return fmt.Errorf("%q cannot be apart from itself", n.Label(int(pair.I)))
		}
		if group[pair.I] == group[pair.J] {
			return fmt.Errorf("%q and %q must be apart, but the pairs that must be together join them: %s",
				n.Label(int(pair.I)), n.Label(int(pair.J)), chain(n, together, pair.I, pair.J))
		}
	}
	return nil
}

// chain names a shortest path of pairs between two nodes that they connect.
func chain(n *network.Network, pairs []network.Pair, from, to int32) string {
	partners := map[int32][]int32{}
	for _, pair := range pairs {
		partners[pair.I], partners[pair.J] = append(partners[pair.I], pair.J), append(partners[pair.J], pair.I)
	}
	onward := map[int32]int32{to: to}
	for queue := []int32{to}; len(queue) > 0; queue = queue[1:] {
		for _, j := range partners[queue[0]] {
			if _, seen := onward[j]; !seen {
				onward[j], queue = queue[0], append(queue, j)
			}
		}
	}
	labels := []string{strconv.Quote(n.Label(int(from)))}
	for i := from; i != to; i = onward[i] {
		labels = append(labels, strconv.Quote(n.Label(int(onward[i]))))
	}
	return strings.Join(labels, " – ")
}
