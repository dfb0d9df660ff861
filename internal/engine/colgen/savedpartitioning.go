package colgen

import (
	"math"
	"slices"
	"sync"

	"github.com/qmax-solver/qmax/internal/core/checker"
	"github.com/qmax-solver/qmax/internal/engine/bnb"
	"github.com/qmax-solver/qmax/network"
)

// PartitioningNotes are what a set-partitioning tree knows besides its proof. The columns that
// are left at a node are not among that: they follow from the duals and the pairs above it.
type PartitioningNotes struct {
	Least     []float64 `json:"least"`
	Work      int64     `json:"work"`
	CheckWork int64     `json:"check_work"`
	// Columns are the list of a share, packed. Otherwise the pricing tree has the list.
	Columns []byte     `json:"columns,omitempty"`
	Nodes   []NodeNote `json:"nodes"` // each before its children
}

// A NodeNote is about one node of a set-partitioning tree.
type NodeNote struct {
	Bound      int64 `json:"bound,omitempty"`
	Lagrangian int64 `json:"lagrangian,omitempty"`
	Foreign    bool  `json:"foreign,omitempty"`
	Unsolved   bool  `json:"unsolved,omitempty"`
	// Pair is that on which an open leaf is to branch.
	Pair *[2]int32 `json:"pair,omitempty"`
}

type partitioningTree = bnb.Node[partitioningNode]

func (p *partitioning) notes(shared bool) *PartitioningNotes {
	notes := &PartitioningNotes{Least: p.least, Work: p.work, CheckWork: p.checkWork}
	if shared {
		notes.Columns = p.columns.bits
	}
	var visit func(n *partitioningTree)
	visit = func(n *partitioningTree) {
		d := &n.Data
		note := NodeNote{Bound: d.bound, Foreign: d.foreign, Unsolved: !d.solved}
		if d.allowed != nil || n.Children != nil {
			note.Lagrangian = d.lagrangian
		}
		if d.solved && d.allowed != nil {
			note.Pair = &[2]int32{d.pair.I, d.pair.J}
		}
		notes.Nodes = append(notes.Nodes, note)
		for _, child := range n.Children {
			visit(child)
		}
	}
	visit(p.Root)
	return notes
}

// restorePartitioning gives a run the tree of a rule, and reports whether that makes sense.
func (r *targetRun) restorePartitioning(rule *checker.Columns, notes *PartitioningNotes) bool {
	own, valid := r.unpack(notes.Columns)
	p := &partitioning{instance: r.instance, columns: &own, duals: r.duals, least: notes.Least, cutoff: rule.Cutoff, work: notes.Work, checkWork: notes.CheckWork}
	p.Root = new(partitioningTree)
	nodes := notes.Nodes
	if !valid || len(r.Open) > 0 || len(p.least) != r.nodes || !p.restore(p.Root, rule.SetPartitioning, &nodes) || len(nodes) > 0 {
		return false
	}
	if !r.shared {
		p.columns = r.columns()
	}
	all := func() []int32 { return network.Singletons(p.columns.len()) }
	p.reopen(p.Root, all)
	if r.shared { // the root is not its own to solve
		p.retried = math.MaxInt64 / 4
	} else if root := &p.Root.Data; len(p.Open) > 0 && root.solved {
		p.retried, p.rootColumns = p.work/2, p.kept(root, all())
	}
	r.partitioning = p
	return true
}

// restore grows a subtree as in a proof, and uses up a note for each node. Open leaves get
// an empty list of columns.
func (p *partitioning) restore(n *partitioningTree, t *checker.SetPartitioning, notes *[]NodeNote) bool {
	if t == nil || len(*notes) == 0 {
		return false
	}
	note, d := (*notes)[0], &n.Data
	*notes = (*notes)[1:]
	*d = partitioningNode{
		bound: note.Bound, lagrangian: note.Lagrangian, foreign: note.Foreign, solved: !note.Unsolved,
		duals: duals(t.Duals), pair: t.Pair, exhaustive: t.Exhaustive,
	}
	canBranch := func() bool {
		return d.solved && len(d.duals.Nodes) == p.nodes && min(d.pair.I, d.pair.J) >= 0 && int(max(d.pair.I, d.pair.J)) < p.nodes
	}
	switch {
	case t.Together != nil || t.Apart != nil:
		n.Children = []*partitioningTree{{}, {}}
		return canBranch() && p.restore(n.Children[0], t.Together, notes) && p.restore(n.Children[1], t.Apart, notes)
	case note.Pair != nil:
		d.allowed, d.pair = []int32{}, network.Pair{I: note.Pair[0], J: note.Pair[1]}
		return canBranch()
	case note.Unsolved:
		d.allowed = []int32{}
	}
	return true
}

// reopen makes the open leaves of a subtree the tree's own, and works out their columns. given
// returns those that reach the subtree, and is called only if it has such a leaf.
func (p *partitioning) reopen(n *partitioningTree, given func() []int32) {
	d := &n.Data
	if n.Children == nil {
		if d.allowed != nil {
			d.allowed, d.start, d.agrees = p.kept(d, given()), nil, nil
			p.Open = append(p.Open, n)
		}
		return
	}
	kept := sync.OnceValue(func() []int32 { return p.kept(d, given()) })
	p.reopen(n.Children[1], func() []int32 { return p.agreeing(kept(), d.pair, func(i, j bool) bool { return !i || !j }) })
	p.reopen(n.Children[0], func() []int32 { return p.agreeing(kept(), d.pair, func(i, j bool) bool { return i == j }) })
}

// kept returns the columns that a node's duals do not rule out. It is never nil.
func (p *partitioning) kept(n *partitioningNode, columns []int32) []int32 {
	kept := append([]int32{}, columns...)
	if !n.solved {
		return kept
	}
	costs := newCostTable(n.duals)
	return slices.DeleteFunc(kept, func(k int32) bool { return n.lagrangian+min(0, costs.of(p.columns, k)) <= p.cutoff })
}

func (p *partitioning) agreeing(columns []int32, pair network.Pair, agrees func(hasI, hasJ bool) bool) []int32 {
	return slices.DeleteFunc(slices.Clone(columns), func(k int32) bool { return !agrees(p.columns.has(k, pair.I), p.columns.has(k, pair.J)) })
}

// share returns a tree that serves only to be saved, with some of the open leaves and their columns.
func (p *partitioning) share(tree paths[partitioningNode], pieces []int) *partitioning {
	needed := make([]bool, p.columns.len())
	for _, k := range pieces {
		for _, column := range p.Open[k].Data.allowed {
			needed[column] = true
		}
	}
	part := &partitioning{instance: p.instance, columns: new(p.newList()), least: p.least, cutoff: p.cutoff}
	for k := range int32(len(needed)) {
		if needed[k] {
			part.columns.bits = append(part.columns.bits, p.columns.bytes(k)...)
		}
	}
	part.Root = tree.pruned(pieces, func(*partitioningNode) partitioningNode { return partitioningNode{solved: true, foreign: true} })
	return part
}

// adopt takes over the work of a share below a node, and reports whether the two trees fit.
func (p *partitioning) adopt(n, other *partitioningTree) bool {
	if other.Data.foreign {
		return true
	}
	if n.Children != nil {
		return other.Children != nil && n.Data.pair == other.Data.pair && p.adopt(n.Children[0], other.Children[0]) && p.adopt(n.Children[1], other.Children[1])
	}
	at, given := slices.Index(p.Open, n), n.Data.allowed
	if at < 0 {
		return false
	}
	if n.Data.agrees != nil {
		given = p.agreeing(given, n.Data.pair, n.Data.agrees)
	}
	*n, p.Open = *other, slices.Delete(p.Open, at, at+1)
	p.reopen(n, func() []int32 { return given })
	return true
}
