package network_test

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/qmax-solver/qmax/network"
)

type edge struct {
	from, to string
	weight   float64
}

func build(t *testing.T, options network.Options, edges ...edge) *network.Network {
	t.Helper()
	var b network.Builder
	for _, e := range edges {
		b.AddEdge(e.from, e.to, e.weight)
	}
	n, err := b.Build(options)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestNodesAreInLabelOrder(t *testing.T) {
	n := build(t, network.Options{}, edge{"b", "10", 1}, edge{"7", "007", 1}, edge{"7.0", "9", 1})
	for want, label := range []string{"007", "7", "9", "10", "7.0", "b"} {
		if got, ok := n.Node(label); !ok || int(got) != want || n.Label(got) != label {
			t.Errorf("%q is node %d (%t), want %d", label, got, ok, want)
		}
	}
	if want := []int32{5, 3, 1, 0, 4, 2}; !slices.Equal(n.InputOrder(), want) {
		t.Errorf("input order %v, want %v", n.InputOrder(), want)
	}
}

func TestCounts(t *testing.T) {
	edges := []edge{{"a", "b", 0.1}, {"b", "a", 0.2}, {"a", "a", 2}, {"a", "a", 1}, {"b", "c", 0}, {"c", "b", 0}, {"a", "b", 0}}
	for _, c := range []struct {
		options                network.Options
		edges, loops, repeated int
		total                  float64
	}{
		{network.Options{}, 2, 1, 2, 3.3},
		{network.Options{Directed: true}, 3, 1, 1, 3.3},
		{network.Options{Unweighted: true}, 2, 1, 2, 2},
		{network.Options{DropLoops: true}, 1, 0, 1, 0.3},
	} {
		n := build(t, c.options, edges...)
		if n.Nodes() != 3 || n.JoinedPairs() != 2 || len(n.Edges()) != c.edges || n.Loops() != c.loops ||
			n.Repeated() != c.repeated || n.TotalWeight() != c.total {
			t.Errorf("%+v: edges %v, %d repeated, total %v", c.options, n.Edges(), n.Repeated(), n.TotalWeight())
		}
	}
}

func TestRepeatedEdgesAddUpExactly(t *testing.T) {
	n := build(t, network.Options{}, edge{"a", "b", 1e20}, edge{"a", "b", 1e-20})
	o, err := network.NewObjective(n, network.Clique, 1)
	if err != nil {
		t.Fatal(err)
	}
	want, _ := new(big.Rat).SetString("100000000000000000000.00000000000000000001")
	if got := exactValue(t, o, network.Partition{0, 0}); got.Cmp(want) != 0 {
		t.Errorf("value %v, want %v", got, want)
	}
}

func TestFingerprint(t *testing.T) {
	plain := build(t, network.Options{}, edge{"a", "b", 0.3}, edge{"b", "c", 1}).Fingerprint()
	if build(t, network.Options{}, edge{"c", "b", 1}, edge{"b", "a", 0.1}, edge{"a", "b", 0.2}).Fingerprint() != plain {
		t.Error("the same network has another fingerprint")
	}
	for name, other := range map[string]*network.Network{
		"weight":    build(t, network.Options{}, edge{"a", "b", 3}, edge{"b", "c", 1}),
		"label":     build(t, network.Options{}, edge{"a", "b", 0.3}, edge{"b", "d", 1}),
		"direction": build(t, network.Options{Directed: true}, edge{"a", "b", 0.3}, edge{"b", "c", 1}),
	} {
		if other.Fingerprint() == plain {
			t.Errorf("another %s has the same fingerprint", name)
		}
	}
}

func TestBarberModularity(t *testing.T) {
	for name, n := range map[string]*network.Network{
		"by ends":      build(t, network.Options{}, edge{"a", "x", 1}, edge{"b", "x", 1}, edge{"b", "y", 2}),
		"by colouring": build(t, network.Options{}, edge{"a", "x", 1}, edge{"x", "b", 1}, edge{"b", "y", 2}),
	} {
		o, err := network.NewObjective(n, network.Bipartite, 1)
		if err != nil {
			t.Fatal(err)
		}
		// {a, x} and {b, y}: 3/4 − (1·2 + 3·2)/16.
		if got := exactValue(t, o, network.Partition{0, 1, 0, 1}); got.Cmp(big.NewRat(1, 4)) != 0 {
			t.Errorf("%s: value %v, want 1/4", name, got)
		}
	}
}

func TestBadInput(t *testing.T) {
	triangle := build(t, network.Options{}, edge{"a", "b", 1}, edge{"b", "c", 1}, edge{"c", "a", 1})
	objective := func(n *network.Network, kind network.Kind, resolution float64) error {
		_, err := network.NewObjective(n, kind, resolution)
		return err
	}
	create := func(labels []string, edges ...network.Edge) error {
		_, err := network.New(labels, edges, network.Options{})
		return err
	}
	for want, err := range map[string]error{
		"not bipartite":     objective(triangle, network.Bipartite, 1),
		"unknown objective": objective(triangle, "best", 1),
		"must be a number":  objective(triangle, network.Modularity, math.NaN()),
		"has no resolution": objective(triangle, network.Clique, 2),
		"signed objective":  objective(build(t, network.Options{}, edge{"a", "b", -1}), network.Modularity, 1),
		"no nodes":          create(nil),
		"two nodes have":    create([]string{"a", "a"}),
		"there are 1 nodes": create([]string{"a"}, network.Edge{To: 1, Weight: 1}),
		"finite":            create([]string{"a"}, network.Edge{Weight: math.Inf(1)}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
