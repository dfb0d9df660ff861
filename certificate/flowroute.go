package certificate

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"
)

// A router carries out the passes of a flow.
type router struct {
	*flowGraph
	heights []int32 // of the links (see lengthAt)
	plan    *flowPlan
	senders []*sender

	// These are the outcome of the last pass.
	loads  []int64
	profit int64 // the total flow, less the multipliers of the stars
}

func newRouter(g *flowGraph, threads int) *router {
	return &router{flowGraph: g, heights: make([]int32, len(g.capacities)), loads: make([]int64, len(g.capacities)),
		senders: make([]*sender, max(1, threads))}
}

func (r *router) setLevels(levels []int32) error {
	if len(levels) != len(r.heights) {
		return errors.New("a flow does not have one level for each positive link")
	}
	for e, level := range levels {
		if level < 0 || level > topLevel {
			return errors.New("a level of a flow is out of range")
		}
		r.heights[e] = level * heightPerLevel
	}
	return nil
}

// route carries out a pass. Its outcome does not depend on the number of threads.
func (r *router) route(ctx context.Context, pass FlowPass, observe func(*FlowShipment)) (err error) {
	if pass.Step < 0 || pass.Step > maxFlowStep || pass.Caution < 0 || pass.Caution > maxFlowCaution ||
		pass.Batch < 1 || pass.Batch > maxFlowBatch || pass.Reach < 1 {
		return errors.New("the step, caution, batch or reach of a flow's pass is out of range")
	}
	if len(pass.Sources) > 0 {
		if r.plan, err = newFlowPlan(r.flowGraph, pass.Sources); err != nil {
			return err
		}
	}
	if r.plan == nil {
		return errors.New("a flow has no sources")
	}
	demands, err := newFlowDemands(r.plan, pass.Stars)
	if err != nil {
		return err
	}
	clear(r.loads)
	r.profit = -demands.cost

	// Instead of lowering every link after every batch, the floor rises.
	fall, floor := pass.Step*heightPerLevel, int32(0)
	rates := riseRates(r.capacities, fall)
	shipments, sources := make([]FlowShipment, pass.Batch), r.plan.turns
	for first := 0; first < len(sources); first += pass.Batch {
		batch := shipments[:min(pass.Batch, len(sources)-first)]
		r.inParallel(ctx, len(batch), func(s *sender, k int) {
			out := &batch[k]
			out.Source = sources[first+k]
			out.Tree = s.grow(r.flowGraph, r.heights, floor, out.Source.Nodes[0], pass.Reach, out.Tree[:0])
			s.send(r.flowGraph, r.plan, demands, out)
		})
		if err := ctx.Err(); err != nil {
			return err
		}
		after := int32(fall * int64(first+len(batch)) / int64(len(sources)))
		for k := range batch {
			r.book(&batch[k], rates, pass.Caution, floor)
			if observe != nil {
				observe(&batch[k])
			}
		}
		floor = after
	}
	// Whole levels let a rule begin with any pass.
	for e, height := range r.heights {
		r.heights[e] = (max(0, height-floor) + heightPerLevel/2) / heightPerLevel * heightPerLevel
	}
	return nil
}

// riseRates returns for each link 2⁶⁴ times its rise for one unit of load.
func riseRates(capacities []int64, step int64) []uint64 {
	rates := make([]uint64, len(capacities))
	for e, capacity := range capacities {
		if rates[e] = math.MaxUint64; step < capacity {
			rates[e], _ = bits.Div64(uint64(step), 0, uint64(capacity))
		}
	}
	return rates
}

// book adds a shipment to the pass, and lengthens its links.
func (r *router) book(s *FlowShipment, rates []uint64, caution int64, floor int32) {
	r.profit += s.flow
	for k := 1; k < len(s.Tree); k++ {
		e, load := s.Tree[k].Link, s.Loads[k]
		r.loads[e] += load
		height, rise := int64(max(0, r.heights[e]-floor)), min(high(uint64(load), rates[e]), topHeight)
		rise += rise * caution * max(0, cautiousHeight-height) / (1024 * cautiousHeight)
		r.heights[e] = floor + int32(min(height+rise, topHeight))
	}
}

// inParallel does tasks 0 to count−1, or fewer if the context ends.
func (r *router) inParallel(ctx context.Context, count int, task func(s *sender, k int)) {
	var next atomic.Int32
	work := func(thread int) {
		if r.senders[thread] == nil {
			r.senders[thread] = &sender{treeGrower: newTreeGrower(r.nodes())}
		}
		for k := int(next.Add(1)) - 1; k < count && ctx.Err() == nil; k = int(next.Add(1)) - 1 {
			task(r.senders[thread], k)
		}
	}
	var others sync.WaitGroup
	for thread := 1; thread < min(count, len(r.senders)); thread++ {
		others.Go(func() { work(thread) })
	}
	work(0)
	others.Wait()
}

// A FlowShipment is what a source sends along one tree.
type FlowShipment struct {
	Source *FlowSource
	Tree   []FlowBranch // the root first
	Detour int32        // the mean distance from the source's nodes to the root
	Loads  []int64      // on the link above each node of the tree

	flow int64
}

// A sender is the working memory of one thread. Its slices are for the nodes of
// the last tree, and each comes to hold the sums over subtrees.
type sender struct {
	*treeGrower
	shares   []uint64 // of the source's Out
	received []int64  // from all the source's nodes, in proportion to their shares
}

// send serves the demands of a source's nodes, as far as the tree reaches.
func (s *sender) send(g *flowGraph, plan *flowPlan, demands *flowDemands, out *FlowShipment) {
	source, tree := out.Source, out.Tree
	s.shares, s.received, out.Loads = zeroed(s.shares, len(tree)), zeroed(s.received, len(tree)), zeroed(out.Loads, len(tree))
	out.flow, out.Detour = 0, 0
	var whole uint64
	for _, i := range source.Nodes {
		if at := s.position(i); at >= 0 {
			share := g.out[i] / uint64(source.Trees)
			s.shares[at], whole = s.shares[at]+share, whole+share
			s.sendNegative(g.negative[i], at, int64(source.Trees), out)
			out.flow -= high(share, g.in[i]) + 1 // a node has no demand with itself
		}
	}
	total := int64(0)
	if whole > 0 {
		for _, i := range source.Nodes {
			if at := s.position(i); at >= 0 {
				out.Detour += int32(portion(int64(tree[at].Distance), g.out[i]/uint64(source.Trees), whole))
			}
		}
		total = s.sendProducts(g, plan, demands, source.Group, whole, out)
	}
	out.flow += total

	for k := len(tree) - 1; k > 0; k-- {
		parent, share, received := tree[k].Parent, s.shares[k], s.received[k]
		s.shares[parent] += share
		s.received[parent] += received
		out.Loads[parent] += out.Loads[k]
		if share == 0 {
			out.Loads[k] += received
		} else { // what enters the subtree, and what leaves it
			out.Loads[k] += portion(received, whole-share, whole) + portion(total-received, share, whole) + 2
		}
	}
}

// sendProducts decides what each node receives of the demands that are in
// proportion to Out, and returns the total.
func (s *sender) sendProducts(g *flowGraph, plan *flowPlan, demands *flowDemands, group int32, whole uint64, out *FlowShipment) (total int64) {
	horizon, keep := FlowHorizon-out.Detour, demands.keep[group]
	for k, branch := range out.Tree {
		if branch.Distance < horizon {
			s.received[k] = high(2*uint64(high(whole, g.in[branch.Node])), keep[plan.group[branch.Node]])
			total += s.received[k]
		}
	}
	for _, c := range demands.centres[group] {
		if at := s.position(c.centre); at >= 0 && out.Tree[at].Distance < horizon {
			amount := portion(c.amount, whole, plan.out[group])
			s.received[at], total = s.received[at]+amount, total+amount
		}
	}
	return total
}

// sendNegative serves the negative links of the node at a position. It notes each
// path in the loads so that their sums over subtrees are right.
func (s *sender) sendNegative(links []link, from int32, trees int64, out *FlowShipment) {
	tree := out.Tree
	for _, l := range links {
		to := s.position(l.other(tree[from].Node))
		if to < 0 {
			continue
		}
		fork, other := from, to
		for fork != other {
			fork, other = min(fork, other), tree[max(fork, other)].Parent
		}
		if tree[from].Distance+tree[to].Distance-2*tree[fork].Distance < FlowHorizon {
			amount := -l.weight / (2 * trees)
			out.Loads[from] += amount
			out.Loads[to] += amount
			out.Loads[fork] -= 2 * amount
			out.flow += amount
		}
	}
}

func zeroed[T int64 | uint64](reused []T, length int) []T {
	reused = slices.Grow(reused[:0], length)[:length]
	clear(reused)
	return reused
}
