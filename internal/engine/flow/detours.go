package flow

import (
	"context"
	"slices"

	"github.com/qmax-solver/qmax/internal/core/checker"
	"github.com/qmax-solver/qmax/internal/engine"
)

// A diverter moves overloads onto paths that have spare capacity, greedily and the short
// paths first.
type diverter struct {
	*graph
	excess  []int64 // of each link's load over its capacity
	detours []checker.Detour
	work    engine.Work

	// A search marks the nodes that it reaches from each end, and how it got there.
	mark   []int32
	marks  int32
	back   []arc
	queues [2][]int32
}

// findDetours returns detours, and changes the excess as they do. It stops after about that
// much work, or when the context ends.
func findDetours(ctx context.Context, g *graph, excess []int64, most engine.Work) ([]checker.Detour, engine.Work) {
	d := &diverter{graph: g, excess: excess, mark: make([]int32, g.nodes()), back: make([]arc, g.nodes())}
	grain := int64(g.grain())
	for reach := firstReach; reach <= lastReach; reach *= reachGrowth {
		for e := range excess {
			if d.work > most || e%(1<<12) == 0 && ctx.Err() != nil {
				return d.detours, d.work
			}
			for excess[e] > 0 {
				path, links := d.search(e, max(grain, excess[e]/detoursPerLink), reach)
				if path == nil {
					break
				}
				amount := excess[e] + grain - 1
				for _, link := range links {
					amount = min(amount, -excess[link])
				}
				amount -= amount % grain
				for _, link := range links {
					excess[link] += amount
				}
				excess[e] -= amount
				d.detours = append(d.detours, checker.Detour{Amount: amount, Path: path})
			}
		}
	}
	return d.detours, d.work
}

// search looks from both ends of a link for a path whose links all have some spare
// capacity. It gives up after scanning about reach arcs.
func (d *diverter) search(link int, spare int64, reach int) (path, links []int32) {
	ends := [2]int32{d.pairs[link].I, d.pairs[link].J}
	d.marks += 2
	for side, end := range ends {
		d.mark[end], d.queues[side] = d.marks+int32(side), append(d.queues[side][:0], end)
	}
	var next, scanned [2]int
	for next[0] < len(d.queues[0]) && next[1] < len(d.queues[1]) {
		side := 0
		if scanned[1]+len(d.around(d.queues[1][next[1]])) < scanned[0]+len(d.around(d.queues[0][next[0]])) {
			side = 1
		}
		v, own := d.queues[side][next[side]], d.marks+int32(side)
		if next[side], scanned[side] = next[side]+1, scanned[side]+len(d.around(v)); scanned[0]+scanned[1] > reach {
			break
		}
		d.work += searchWork * int64(4+len(d.around(v)))
		for _, a := range d.around(v) {
			switch mark := d.mark[a.to]; {
			case -d.excess[a.edge] < spare || mark == own:
			case mark < d.marks:
				d.mark[a.to], d.back[a.to], d.queues[side] = own, arc{v, a.edge}, append(d.queues[side], a.to)
			default:
				path, links = d.trace(v, ends[side], nil, []int32{a.edge})
				slices.Reverse(path)
				return d.trace(a.to, ends[1-side], path, links)
			}
		}
	}
	return nil, nil
}

// trace appends the way back from a node to an end.
func (d *diverter) trace(v, end int32, path, links []int32) (_, _ []int32) {
	for ; v != end; v = d.back[v].to {
		path, links = append(path, v), append(links, d.back[v].edge)
	}
	return append(path, end), links
}

// overload adds up the positive excess, as far as a limit that keeps a bound with it from overflowing.
func overload(excess []int64) (sum int64) {
	const limit = 1 << 60
	for _, x := range excess {
		sum = min(limit, sum+max(0, x))
	}
	return sum
}
