package search_test

import (
	"bytes"
	"context"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/internal/core/problem"
	"github.com/qmax-solver/qmax/internal/solve/search"
	"github.com/qmax-solver/qmax/internal/test/testkit"
	"github.com/qmax-solver/qmax/network"
)

// A trial is a problem whose optimum is known, and options that give it a tree.
type trial struct {
	*testing.T
	rng     *rand.Rand
	o       *network.Objective
	opts    search.Options
	optimum *big.Rat
}

// eachTrial makes trials under every objective. Most are small enough to enumerate. The
// others have the deeper trees, and their optimum comes from a search in one go.
func eachTrial(t *testing.T, seeds int, test func(trial)) {
	variants := []search.Options{
		{WithoutHeuristics: true, WithoutReductions: true, BranchEarly: true},
		{WithoutHeuristics: true, BranchEarly: true},
		{BranchEarly: true, FlowFirst: true},
		{WithoutHeuristics: true, BranchEarly: true, ColumnsFirst: true},
		{BranchEarly: true, ColumnsFirst: true},
	}
	for k, kind := range network.Kinds() {
		for seed := k * seeds; seed < (k+1)*seeds; seed++ {
			t.Run(string(kind)+"/"+strconv.Itoa(seed), func(t *testing.T) {
				rng, nodes := testkit.Rand(seed), []int{2 + seed%7, 9, 10, 17}[seed%4]
				tr := trial{T: t, rng: rng, o: testkit.RandomObjective(t, rng, kind, nodes), opts: variants[seed%len(variants)]}
				tr.opts.Threads = 1
				c := &tr.opts.Constraints
				switch draw := rng.IntN(4); {
				case draw == 0:
					*c = randomConstraints(rng, nodes)
				case draw == 1 && nodes <= 10:
					c.MinSize, c.MaxSize = 1+rng.IntN(2), 3+rng.IntN(nodes)
				}
				if nodes > 10 {
					tr.optimum = run(t.Context(), t, tr.o, search.Options{Constraints: *c, Threads: 1}).Value
				} else {
					_, tr.optimum = testkit.Optimum(t, tr.o, allowedBy(*c))
				}
				test(tr)
			})
		}
	}
}

func allowedBy(c certificate.Constraints) func(network.Partition) bool {
	pairs := meets(c)
	return func(p network.Partition) bool {
		var sizes [16]int
		for _, community := range p {
			sizes[community]++
		}
		for _, size := range sizes {
			if size > 0 && c.MaxSize > 0 && (size < c.MinSize || size > c.MaxSize) {
				return false
			}
		}
		return pairs(p)
	}
}

// open returns the tree of a state that has been through a file, or a new one for nil.
func (tr trial) open(state *search.State, pause func(*search.Tree) bool) *search.Tree {
	tr.Helper()
	opts := tr.opts
	opts.Pause = pause
	if state != nil {
		var file bytes.Buffer
		err := state.Write(&file)
		if err == nil {
			opts.Resume, err = search.ReadState(&file)
		}
		if err != nil {
			tr.Fatal(err)
		}
	}
	tree, err := search.NewTree(tr.o, opts)
	if err != nil {
		tr.Fatal(err)
	}
	return tree
}

// grow goes on from a state for some turns, or to the end for 0.
func (tr trial) grow(state *search.State, turns int) *search.Tree {
	tree := tr.open(state, func(*search.Tree) bool { turns--; return turns == 0 })
	tree.Run(tr.Context())
	return tree
}

func (tr trial) state(tree *search.Tree) *search.State {
	tr.Helper()
	state, err := tree.State()
	if err != nil {
		tr.Fatal(err)
	}
	return state
}

// check requires a certificate that verifies, and that proves the optimum if it is final.
func (tr trial) check(tree *search.Tree, final bool) {
	tr.Helper()
	if !final && !tree.Feasible() {
		return
	}
	c, err := tree.Certificate()
	if err == nil {
		err = c.Verify(tr.o.Network())
	}
	if err != nil {
		tr.Fatal(err)
	}
	gap, _ := new(big.Rat).Sub(c.UpperBound, c.Value).Float64()
	if c.UpperBound.Cmp(tr.optimum) < 0 || final && gap > tolerance(tr.o, c) {
		tr.Fatalf("value %s, bound %s, optimum %s", c.Value.FloatString(15), c.UpperBound.FloatString(15), tr.optimum.FloatString(15))
	}
}

func TestResumingAgainAndAgainEndsAtTheOptimum(t *testing.T) {
	stages := map[string]int{}
	eachTrial(t, 20, func(tr trial) {
		var state *search.State
		for turns := 1; ; turns += 1 + tr.rng.IntN(3) {
			tree := tr.grow(state, turns)
			closed := tree.Closed()
			if tr.check(tree, closed); closed {
				tr.check(tr.grow(tr.state(tree), 0), true)
				return
			}
			state = tr.state(tree)
			resumed := tr.open(state, nil)
			if tr.check(resumed, false); tr.state(resumed).Claim.UpperBound.Cmp(state.Claim.UpperBound) != 0 {
				tr.Fatal("resuming changed the bound")
			}
			countStages(state, stages)
		}
	})
	for _, stage := range []string{"closed", "leaf", "relaxed", "fork", "split", "pricing tree"} {
		if stages[stage] == 0 {
			t.Errorf("no state had a %s node: %v", stage, stages)
		}
	}
}

func countStages(state *search.State, counts map[string]int) {
	for _, r := range state.Records {
		counts[string(r.Stage)]++
		if r.Pricing != nil && len(r.Pricing.Leaves) > 1 {
			counts["pricing tree"]++
		}
		if r.Pricing != nil && r.Pricing.Partitioning != nil && len(r.Pricing.Partitioning.Nodes) > 1 {
			counts["set-partitioning tree"]++
		}
		if len(r.Best) > 1 {
			counts["split"]++
		}
	}
}

// A step that a signal cuts short must leave a state that is as good as any other.
func TestStateAfterAnInterruptedStep(t *testing.T) {
	eachTrial(t, 10, func(tr trial) {
		ctx, cancel := context.WithCancel(tr.Context())
		defer cancel()
		turns := 1 + tr.rng.IntN(20)
		tree := tr.open(nil, func(*search.Tree) bool {
			if turns--; turns == 0 {
				cancel()
			}
			return false
		})
		tree.Run(ctx)
		tr.check(tr.grow(tr.state(tree), 0), true)
	})
}

// round shares out the work of a state, lets each job do all, some or none of its
// part, and returns the merged tree.
func (tr trial) round(state *search.State, reliable bool, stages map[string]int) *search.Tree {
	jobs := 2 + tr.rng.IntN(3)
	enough := 2 + tr.rng.IntN(5)
	tr.opts.Wide = true
	tree := tr.open(state, func(t *search.Tree) bool { return len(t.Pieces()) >= enough })
	tr.opts.Wide = false
	tree.Run(tr.Context())
	shares, err := tree.Share(jobs)
	if err != nil {
		tr.Fatal(err)
	}
	whole := tr.open(tr.state(tree), nil)
	for _, share := range shares {
		share.Job = "a job"
		countStages(share, stages)
		if !reliable && tr.rng.IntN(3) == 0 {
			continue
		}
		job := tr.grow(share, 1+tr.rng.IntN(6))
		if reliable || tr.rng.IntN(2) == 0 {
			job = tr.grow(tr.state(job), 0)
		}
		if err := whole.Adopt(tr.open(tr.state(job), nil)); err != nil {
			tr.Fatal(err)
		}
		tr.check(whole, false)
	}
	return whole
}

func TestSharedWorkEndsAtTheOptimum(t *testing.T) {
	stages := map[string]int{}
	eachTrial(t, 40, func(tr trial) {
		var state *search.State
		for range tr.rng.IntN(3) {
			state = tr.state(tr.round(state, false, stages))
		}
		whole := tr.round(state, true, stages)
		// Only columns leave work for the merger.
		if !tr.opts.ColumnsFirst && tr.opts.Constraints.MaxSize == 0 && problem.Tolerance(tr.o, tr.o.Scale()) == 0 && len(whole.Pieces()) > 0 {
			tr.Errorf("%d pieces are left after all jobs", len(whole.Pieces()))
		}
		whole.Run(tr.Context())
		tr.check(whole, true)
	})
	for _, stage := range []string{"shared", "foreign", "split", "pricing tree"} {
		if stages[stage] < 5 {
			t.Errorf("too few jobs had a %s node: %v", stage, stages)
		}
	}
}
