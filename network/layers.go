package network

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A Layer is one relation, or one step in time, of a multilayer network.
type Layer struct {
	Name  string
	Edges []Edge
}

// A layering is what the two views of a multilayer network share. The layers are stored in
// the order of their names, so that no number depends on the order in which they were given.
type layering struct {
	names    []string
	networks []*Network
	sequence []int // the stored layers in the order given

	sum, nodeLayers *Network
}

// NewLayered is [New] for a multilayer network, in which every node is in every layer. The
// options apply to each layer, and the order of the layers is the one that ordered coupling
// follows.
//
// The result has the nodes, with the layers added up as its edges. An objective on it counts
// each layer by itself; see [Settings].
func NewLayered(labels []string, layers []Layer, options Options) (*Network, error) {
	if len(layers) == 0 {
		return nil, errors.New("the network has no layers")
	}
	if len(labels) > maxSize/len(layers) {
		return nil, fmt.Errorf("%d nodes in %d layers are more than %d node-layers", len(labels), len(layers), maxSize)
	}
	l := &layering{}
	for _, layer := range layers {
		l.names = append(l.names, layer.Name)
	}
	slices.SortFunc(l.names, compareLabels)
	l.networks = make([]*Network, len(layers))
	for _, layer := range layers {
		stored, _ := slices.BinarySearchFunc(l.names, layer.Name, compareLabels)
		if l.networks[stored] != nil {
			return nil, fmt.Errorf("two layers have the name %q", layer.Name)
		}
		n, err := New(labels, layer.Edges, options)
		if err != nil {
			return nil, err
		}
		if len(l.sequence) > 0 {
			first := l.networks[l.sequence[0]]
			n.labels, n.inputOrder = first.labels, first.inputOrder
		}
		l.networks[stored], l.sequence = n, append(l.sequence, stored)
	}
	if err := l.addUp(); err != nil {
		return nil, err
	}
	l.stack()
	return l.sum, nil
}

// addUp makes the view in which the layers are added up.
func (l *layering) addUp() (err error) {
	var records []Edge
	repeated, first := 0, l.networks[0]
	for _, n := range l.networks {
		records, repeated = append(records, n.Records()...), repeated+n.repeated
	}
	if l.sum, err = New(first.labels, records, Options{Directed: first.directed}); err == nil {
		l.sum.layers, l.sum.inputOrder, l.sum.repeated = l, first.inputOrder, repeated
	}
	return err
}

// stack makes the view in which each node has a copy in each layer.
func (l *layering) stack() {
	nodes := int32(l.sum.Nodes())
	all := &Network{directed: l.sum.directed, repeated: l.sum.repeated, longSums: map[int]decimal{}, layers: l}
	var edges []Edge
	for stored, n := range l.networks {
		for k, sum := range n.longSums {
			all.longSums[len(edges)+k] = sum
		}
		shift := int32(stored) * nodes
		edges = n.edges.appendTo(edges, shift)
		for _, e := range n.weightless {
			all.weightless = append(all.weightless, Edge{From: e.From + shift, To: e.To + shift})
		}
		all.loops, all.exponent = all.loops+n.loops, min(all.exponent, n.exponent)
		suffix := "@" + layerEscaper.Replace(l.names[stored])
		for k, label := range n.labels {
			all.labels = append(all.labels, label+suffix)
			all.inputOrder = append(all.inputOrder, int32(l.sequence[stored])*nodes+n.inputOrder[k])
		}
	}
	all.edges, l.nodeLayers = newEdgeList(all.Nodes(), edges), all
}

// In the label of a node-layer, the last @ comes before the layer.
var (
	layerEscaper   = strings.NewReplacer("%", "%25", "@", "%40")
	layerUnescaper = strings.NewReplacer("%25", "%", "%40", "@")
)

// find returns the node-layer with a label, and whether there is one.
func (l *layering) find(label string) (int32, bool) {
	at := strings.LastIndexByte(label, '@')
	if at < 0 {
		return 0, false
	}
	node, hasNode := l.sum.Node(label[:at])
	stored, hasLayer := slices.BinarySearchFunc(l.names, layerUnescaper.Replace(label[at+1:]), compareLabels)
	if !hasNode || !hasLayer {
		return 0, false
	}
	return int32(stored*l.sum.Nodes()) + node, true
}

// Layers returns the names of the layers in their order, or nil if the network has none.
func (n *Network) Layers() []string {
	if n.layers == nil {
		return nil
	}
	names := make([]string, len(n.layers.names))
	for s, stored := range n.layers.sequence {
		names[s] = n.layers.names[stored]
	}
	return names
}

// Layer returns a layer, by its place in [Network.Layers], as a network of its own on all the nodes.
func (n *Network) Layer(layer int) *Network { return n.layers.networks[n.layers.sequence[layer]] }

// NodeLayers returns the view of a multilayer network that has a copy of each node in each
// layer, with the label node@layer. A network without layers is its own view.
func (n *Network) NodeLayers() *Network {
	if n.layers == nil {
		return n
	}
	return n.layers.nodeLayers
}

// Aggregate returns the view of a multilayer network that has each node once, and the layers
// added up as its edges. A network without layers is its own view.
func (n *Network) Aggregate() *Network {
	if n.layers == nil {
		return n
	}
	return n.layers.sum
}

// NodeLayer returns the number in [Network.NodeLayers] of a node of [Network.Aggregate] in a
// layer, which is given by its place in [Network.Layers].
func (n *Network) NodeLayer(node int32, layer int) int32 {
	return int32(n.layers.sequence[layer]*n.layers.sum.Nodes()) + node
}
