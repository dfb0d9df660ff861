package netfile

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qmax-solver/qmax/internal/sys/large"
	"github.com/qmax-solver/qmax/internal/sys/parallel"
	"github.com/qmax-solver/qmax/netfile/internal/table"
	"github.com/qmax-solver/qmax/network"
)

// A labelIndex numbers labels in the order of their first appearance.
//
// Most large files label nodes by small whole numbers, and an array finds those
// several times faster than a map. Only numbers below a limit in proportion to
// the file's size go there, so that no label can size the array.
type labelIndex struct {
	labels   []string
	byText   map[string]int32
	byShort  shortLabels
	byNumber []int32 // node + 1
	limit    int

	ascending bool // takeNumbers has put the labels in order
}

func newLabelIndex(fileSize int) *labelIndex {
	return &labelIndex{byText: map[string]int32{}, byShort: newShortLabels(), limit: min(1024+fileSize/4, math.MaxInt32)}
}

// place returns where a label belongs in the array, if it does.
func (x *labelIndex) place(label string) (int, bool) {
	number, ok := table.Whole(label)
	return number, ok && number < x.limit && (label[0] != '0' || len(label) == 1)
}

func (x *labelIndex) numbered(number int) int32 {
	if number >= len(x.byNumber) {
		size := min(max(2*len(x.byNumber), number+1), x.limit)
		x.byNumber = append(large.Make[int32](0, size), x.byNumber...)[:size]
	}
	if x.byNumber[number] == 0 {
		x.byNumber[number] = x.add(strconv.Itoa(number)) + 1
	}
	return x.byNumber[number] - 1
}

func (x *labelIndex) node(label string) int32 {
	if number, ok := x.place(label); ok {
		return x.numbered(number)
	}
	node, known := x.findText(label)
	if known {
		return node
	}
	node = x.add(strings.Clone(label)) // which would otherwise keep the whole file in memory
	if isShort(label) {
		x.byShort.add(label, node)
	} else {
		x.byText[x.labels[node]] = node
	}
	return node
}

func (x *labelIndex) findText(label string) (node int32, known bool) {
	if isShort(label) {
		return x.byShort.find(label)
	}
	node, known = x.byText[label]
	return node, known
}

// takeNumbers fills an empty index with the numbers at the ends of edges, in
// ascending order, and puts their nodes in their place.
func (x *labelIndex) takeNumbers(edges []network.Edge) {
	var seen []bool
	for _, e := range edges {
		if highest := int(max(e.From, e.To)); highest >= len(seen) {
			seen = append(seen, make([]bool, highest+1-len(seen))...)
		}
		seen[e.From], seen[e.To] = true, true
	}
	count := 0
	for _, isLabel := range seen {
		if isLabel {
			count++
		}
	}
	place := make([]int32, len(seen))
	x.labels, x.byNumber = slices.Grow(x.labels, count), make([]int32, len(seen))
	for number, isLabel := range seen {
		if isLabel {
			place[number] = x.numbered(number)
		}
	}
	x.ascending = true
	moveEnds(edges, place)
}

// absorb adds the labels of another index, and returns the number that each has here.
func (x *labelIndex) absorb(other *labelIndex) []int32 {
	place := make([]int32, len(other.labels))
	for node, label := range other.labels {
		if node%wordBatch == 0 && other.byShort.used > 0 {
			x.byShort.fetch(other.labels[node:min(node+wordBatch, len(place))])
		}
		place[node] = x.node(label)
	}
	return place
}

func (x *labelIndex) add(label string) int32 {
	x.labels = append(x.labels, label)
	return int32(len(x.labels) - 1)
}

// noteOddLabels points out labels that a data frame makes of missing ends.
func (d *draft) noteOddLabels(x *labelIndex) {
	for _, label := range []string{"NA", "NaN", "nan", "#N/A", "N/A", "n/a", "<NA>", "NULL", "null", "None", "#REF!", "#VALUE!", "#DIV/0!"} {
		if _, found := x.findText(label); found {
			d.notef("labels are text: %s was read as a node, not as a missing value", quote(label))
		}
	}
}

// takeLabels gives the draft the nodes of a file that declares none: in
// ascending order if all are whole numbers, else in order of appearance.
func (d *draft) takeLabels(x *labelIndex) {
	d.labels, d.undeclared = x.labels, true
	if x.ascending {
		return
	}
	if len(x.byText)+x.byShort.used > 0 {
		d.sortNumberedNodes()
		return
	}
	labels, place := make([]string, 0, len(x.labels)), make([]int32, len(x.labels))
	for _, node := range x.byNumber { // which is in order already
		if node > 0 {
			place[node-1], labels = int32(len(labels)), append(labels, x.labels[node-1])
		}
	}
	d.renumber(labels, place)
}

func (d *draft) sortNumberedNodes() {
	type numbered struct {
		value int64
		node  int32
	}
	order := make([]numbered, len(d.labels))
	for node, label := range d.labels {
		value, err := strconv.ParseInt(label, 10, 64)
		if err != nil {
			return
		}
		order[node] = numbered{value, int32(node)}
	}
	slices.SortFunc(order, func(a, b numbered) int {
		return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.node, b.node))
	})
	labels := make([]string, len(order))
	place := make([]int32, len(order))
	for k, o := range order {
		labels[k], place[o.node] = d.labels[o.node], int32(k)
	}
	d.renumber(labels, place)
}

// renumber moves each node to its place among new labels. Nodes that share a
// place keep the first value of each attribute.
func (d *draft) renumber(labels []string, place []int32) {
	move := func(values []string) []string {
		moved := make([]string, len(labels))
		for node, value := range values {
			moved[place[node]] = cmp.Or(moved[place[node]], value)
		}
		return moved
	}
	if d.ids != nil {
		d.ids = move(d.ids)
	}
	for k, c := range d.nodeColumns {
		d.nodeColumns[k].Values = move(c.Values)
	}
	d.labels = labels
	moveEnds(d.edges, place)
}

func moveEnds(edges []network.Edge, place []int32) {
	parallel.Each((len(edges)+large.Short-1)/large.Short, 0, func(_, part int) {
		for k := part * large.Short; k < min(len(edges), (part+1)*large.Short); k++ {
			e := &edges[k]
			e.From, e.To = place[e.From], place[e.To]
		}
	})
}

// nameNodes labels nodes by their display names. On entry the labels are their
// distinct ids. A node without a name keeps its id, and nodes that share a name
// become "name (id)".
func (d *draft) nameNodes(names []string) {
	if d.opts.Label == "id" {
		return
	}
	uses := make(map[string]int, len(names))
	for i, name := range names {
		uses[cmp.Or(name, d.labels[i])]++
	}
	var shared []string
	for i, name := range names {
		label := cmp.Or(name, d.labels[i])
		if uses[label] > 1 && name != "" {
			for uses[label] > 0 {
				label += " (" + d.labels[i] + ")"
			}
			uses[label] = 1
			shared = append(shared, label)
		}
		d.labels[i] = strings.Clone(label)
	}
	if len(shared) > 0 {
		d.notef("nodes that share a name stay distinct: added the id to %s, as in %s", counted(len(shared), "label"), quote(shared[0]))
	}
}
