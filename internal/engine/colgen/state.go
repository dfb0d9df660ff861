package colgen

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/qmax-solver/qmax/internal/core/checker"
	"github.com/qmax-solver/qmax/internal/core/problem"
	"github.com/qmax-solver/qmax/internal/engine/bnb"
)

// Notes are what an engine knows besides its rule and its unfinished pricing tree. Their keys
// are part of the formats of checkpoints and job files.
type Notes struct {
	Proven    int64 `json:"proven"` // by the rule; math.MaxInt64 if there is none
	CheckWork int64 `json:"check_work"`

	// These are the schedule. The keys "rungs" and "bold" of older files are ignored.
	AllWork    int64   `json:"all_work,omitempty"`
	SideWork   int64   `json:"side_work,omitempty"`
	Allowance  int64   `json:"allowance,omitempty"`
	SideShare  float64 `json:"side_share,omitempty"`
	Threshold  int64   `json:"margin"`
	Enumerated int64   `json:"listed"`
	TooWide    int64   `json:"too_wide"`

	// These are the master's columns, packed, and the stability centre: the duals of the nodes,
	// and then that of the cardinality row.
	Pool   []byte  `json:"pool,omitempty"`
	Centre []int64 `json:"centre,omitempty"`

	// These are about the unfinished tree, whose leaves go from left to right.
	Target int64      `json:"aim,omitempty"`
	Work   int64      `json:"work,omitempty"`
	Shared bool       `json:"shared,omitempty"`
	Leaves []LeafNote `json:"leaves,omitempty"`

	// Partitioning is nil until all columns are enumerated.
	Partitioning *PartitioningNotes `json:"partitioning,omitempty"`
	// Current says that the unfinished rule is also the one that proves the bound, and is stored once.
	Current bool `json:"current,omitempty"`
}

// A LeafNote spares a leaf of a pricing tree the work of enumerating it again.
type LeafNote struct {
	Foreign   bool    `json:"foreign,omitempty"`
	Bound     int64   `json:"bound,omitempty"`
	Steps     float64 `json:"steps,omitempty"`
	CheckWork int64   `json:"check_work,omitempty"`
	Columns   []byte  `json:"columns,omitempty"`
}

const stateVersion = 1

// A savedState is what [Engine.Save] writes, as JSON.
type savedState struct {
	Version int    `json:"version"`
	Rule    []byte `json:"rule"` // a checker.Body
	Notes   Notes  `json:"notes"`
}

var errMisfit = errors.New("it does not fit the problem")

// Save implements [engine.Engine]. It is [Engine.State] as bytes.
func (e *Engine) Save() ([]byte, error) {
	rule, notes := e.State()
	data, err := (&checker.Body{Proof: checker.Proof{Rule: rule}}).AppendBinary(nil)
	if err != nil {
		return nil, err
	}
	return json.Marshal(savedState{stateVersion, data, *notes})
}

func (e *Engine) load(data []byte) error {
	var saved savedState
	var body checker.Body
	if err := json.Unmarshal(data, &saved); err != nil {
		return err
	}
	if saved.Version != stateVersion {
		return fmt.Errorf("it has version %d, and this release reads version %d", saved.Version, stateVersion)
	}
	if err := body.Decode(context.Background(), saved.Rule, checker.Limits{}); err != nil {
		return err
	}
	if rule, ok := body.Proof.Rule.(*checker.Columns); !ok || !e.restore(rule, &saved.Notes) {
		return errMisfit
	}
	return nil
}

// State returns the engine's rule, which carries the trees of the main run as its unfinished
// part, and the rest of what it knows. Later work leaves both as they are.
func (e *Engine) State() (*checker.Columns, *Notes) {
	state, s := *e.bestRule(), e.schedule
	notes := &Notes{
		Proven: e.proven, CheckWork: e.checkWork,
		AllWork: s.work, SideWork: s.sideWork, Allowance: s.allowance, SideShare: s.sideShare,
		Threshold: s.threshold, Enumerated: s.enumerated, TooWide: s.tooWide,
	}
	if g := e.generator; g != nil {
		notes.Pool, notes.Centre = e.newList(g.columns...).bits, append(slices.Clip(g.centre.Nodes), g.centre.Cardinality)
	}
	if r := e.run; r != nil {
		if p := r.partitioning; p != nil {
			if notes.Partitioning = p.notes(r.shared); !r.shared && r.bound() == e.proven {
				state, notes.Current = checker.Columns{}, true
			}
		}
		state.Unfinished, notes.Target, notes.Work, notes.Shared = r.rule(), r.target, r.work, r.shared
		for n := range r.Root.Leaves() {
			leaf := &n.Data
			notes.Leaves = append(notes.Leaves, LeafNote{leaf.foreign, leaf.bound, leaf.steps, leaf.checkWork, leaf.columns.bits})
		}
	}
	return &state, notes
}

// Resume returns an engine that goes on from what [Engine.State] returned, or nil if that
// does not fit the problem. known is as for [Engine.Know]. It checks no proof.
func Resume(p *problem.Problem, known int64, state *checker.Columns, notes *Notes, opts Options) *Engine {
	opts.Known = known
	e, err := New(p, nil, opts)
	if err != nil || !e.restore(state, notes) {
		return nil
	}
	return e
}

func (e *Engine) restore(state *checker.Columns, notes *Notes) bool {
	if notes.Proven != math.MaxInt64 {
		rule := *state
		if notes.Current && state.Unfinished != nil {
			rule = *state.Unfinished
		}
		rule.Unfinished = nil
		e.rule, e.proven, e.checkWork = &rule, notes.Proven, notes.CheckWork
	}
	s := &e.schedule
	s.threshold, s.enumerated, s.tooWide = notes.Threshold, notes.Enumerated, notes.TooWide
	if notes.SideShare > 0 && notes.SideShare <= mostSideShare {
		s.work, s.sideWork, s.allowance, s.sideShare = notes.AllWork, notes.SideWork, notes.Allowance, notes.SideShare
	}
	pool, valid := e.unpack(notes.Pool)
	if !valid {
		return false
	}
	for k := range int32(pool.len()) {
		e.generator.add(pool.at(k))
	}
	outOfRange := func(y int64) bool { return math.Abs(float64(y)) > checker.MaxDual/float64(e.nodes) }
	if centre := notes.Centre; len(centre) == e.nodes+1 && !slices.ContainsFunc(centre, outOfRange) {
		e.generator.centre = duals{Nodes: centre[:e.nodes], Cardinality: centre[e.nodes]}
	}
	u := state.Unfinished
	if u == nil {
		return true
	}
	if len(u.Duals.Nodes) != e.nodes || u.Penalty != e.penalty || u.Threshold < 0 {
		return false
	}
	p, leaves := newPricing(e.instance, duals(u.Duals), u.Threshold, e.options.Seed), notes.Leaves
	if p.Open, p.work = nil, notes.Work; !p.restore(p.Root, &u.Pricing, &leaves) || len(leaves) > 0 {
		return false
	}
	p.takeLeaves(p.Root)
	e.run = &targetRun{pricing: p, target: notes.Target, shared: notes.Shared}
	return notes.Partitioning == nil || e.run.restorePartitioning(u, notes.Partitioning)
}

// restore grows a subtree as in a proof, and reports whether that makes sense. It uses up a
// note for each leaf.
func (p *pricing) restore(n *bnb.Node[pricingNode], t *checker.Pricing, notes *[]LeafNote) bool {
	leaf := &n.Data
	nodes := p.nodes + 1 - len(leaf.Decisions)
	if t.Same != nil && t.Opposite != nil && 0 <= t.Pair.I && t.Pair.I < t.Pair.J && int(t.Pair.J) < nodes {
		for _, child := range leaf.Children(t.Pair) {
			n.Children = append(n.Children, &bnb.Node[pricingNode]{Data: pricingNode{Subproblem: child}})
		}
		return p.restore(n.Children[0], t.Same, notes) && p.restore(n.Children[1], t.Opposite, notes)
	}
	if len(*notes) == 0 {
		return false
	}
	note := (*notes)[0]
	columns, valid := p.unpack(note.Columns)
	*notes, leaf.foreign = (*notes)[1:], note.Foreign
	if wellFormed(t, nodes) && (t.SizeMultipliers == nil || len(t.SizeMultipliers) == p.nodes) { // or else it was never solved
		leaf.proof, leaf.bound, leaf.steps, leaf.checkWork, leaf.columns = t, note.Bound, note.Steps, note.CheckWork, columns
	}
	return valid
}

// takeLeaves takes in those of a subtree that comes from a state or from another engine.
func (p *pricing) takeLeaves(root *bnb.Node[pricingNode]) {
	for n := range root.Leaves() {
		leaf := &n.Data
		if leaf.enumerated = leaf.proof != nil && !leaf.proof.Open; !leaf.foreign && p.Commit(leaf) {
			p.Open = append(p.Open, n)
		}
	}
}

// wellFormed reports whether a leaf is like those that an engine makes. Its cuts are looked at when they are needed.
func wellFormed(leaf *checker.Pricing, nodes int) bool {
	if leaf.Same != nil || leaf.Opposite != nil || len(leaf.Positions) != nodes || len(leaf.Diagonal) != nodes {
		return false
	}
	taken := make([]bool, nodes)
	for _, at := range leaf.Positions {
		if at < 0 || int(at) >= nodes || taken[at] {
			return false
		}
		taken[at] = true
	}
	return int(leaf.Positions[0]) == nodes-1
}
