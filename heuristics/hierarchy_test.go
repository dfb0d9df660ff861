package heuristics_test

import (
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/qmax-solver/qmax/heuristics"
	"github.com/qmax-solver/qmax/network"
)

// members returns the nodes of a group, and calls visit on it and all below it.
func members(h *heuristics.Hierarchy, visit func(group *heuristics.Hierarchy, parts [][]int32)) []int32 {
	parts := [][]int32{h.Nodes}
	for _, child := range h.Children {
		parts = append(parts, members(child, visit))
	}
	visit(h, parts)
	return slices.Concat(parts...)
}

func TestHierarchiesMatchTheirPartitions(t *testing.T) {
	eachObjective(t, 10, 50, func(seed int, o *network.Objective) {
		for _, name := range []string{"louvain", "multilevel", "spectral", "cnm", "dda"} {
			p, root := methods[name](t.Context(), o, heuristics.Options{})
			marked := slices.Repeat(network.Partition{-1}, len(p))
			all := members(root, func(group *heuristics.Hierarchy, parts [][]int32) {
				nodes := slices.Concat(parts...)
				var apart network.Partition
				for c, part := range parts {
					apart = append(apart, slices.Repeat([]int32{int32(max(c-1, 0))}, len(part))...)
				}
				within := o.Restrict(nodes)
				change := math.Abs(within.Value(apart) - within.Value(make(network.Partition, len(nodes))))
				if (group != root || group.Gain != 0) && math.Abs(change-group.Gain) > 1e-10*o.Scale() {
					t.Errorf("%s, %s, seed %d: a gain of %v changes the value by %v", name, o.Kind(), seed, group.Gain, change)
				}
				for _, i := range nodes {
					if group.Community {
						marked[i] = nodes[0]
					}
				}
			})
			if len(all) != len(p) || marked.Check(len(p)) != nil {
				t.Fatalf("%s, %s, seed %d: the communities %v do not cover each node once", name, o.Kind(), seed, marked)
			}
			if marked.Renumber(); !slices.Equal(marked, p) {
				t.Errorf("%s, %s, seed %d: the hierarchy has %v, and the partition %v", name, o.Kind(), seed, marked, p)
			}
		}
	})
}

func TestHierarchyFormats(t *testing.T) {
	n, err := network.New([]string{"1", "a b", "it's", `x_("y");`}, nil, network.Options{})
	if err != nil {
		t.Fatal(err)
	}
	root := &heuristics.Hierarchy{Children: []*heuristics.Hierarchy{
		{Community: true, Gain: 0.25, Children: []*heuristics.Hierarchy{{Nodes: []int32{0}}, {Nodes: []int32{1, 2}}}},
		{Community: true, Nodes: []int32{3}},
	}}
	for path, write := range map[string]func(io.Writer, *network.Network) error{
		"testdata/hierarchy-v1.json": root.WriteJSON, "testdata/hierarchy.nwk": root.WriteNewick,
	} {
		want, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		if err := write(&got, n); err != nil || got.String() != string(want) {
			t.Errorf("%s: wrote %s, with the error %v", path, &got, err)
		}
	}
}
