package columns

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qmax-solver/qmax/network"
)

const (
	// The master keeps this many columns for each node.
	columnsPerNode = 8
	// quickMoves is the length of a trail while columns are easy to find. Each hunt
	// that finds none doubles it, and lastHunt such hunts end the generation.
	quickMoves, lastHunt = 40, 4
	// The master is solved to this share of the error that its last tariff showed,
	// and at the end to finalShare of its distance from the target.
	errorShare, finalShare = 0.1, 0.01
)

// A generator solves the set-partitioning program by the primal-dual column
// generation of Gondzio, González-Brevis and Munari, with heuristic pricing.
type generator struct {
	*master
	hunter    *hunter
	rng       *rand.Rand
	tolerance float64
	failures  int // hunts in a row that found nothing
}

func newGenerator(m *market, seed uint64) *generator {
	g := &generator{master: newMaster(m), hunter: newHunter(m), rng: rand.New(rand.NewPCG(seed, 0xc01))}
	g.tolerance = 0.02 * m.unit * float64(m.nodes)
	g.add(m.columnsOf(network.Singletons(m.nodes))...)
	return g
}

// settled reports whether the hunters believe that the tariff leaves no profit.
func (g *generator) settled() bool { return g.failures >= lastHunt }

// supply adds columns from elsewhere, and reports whether any is new. The generation
// then goes on.
func (g *generator) supply(columns []column) bool {
	news := g.add(columns...) > 0
	if news {
		g.failures = 0
	}
	return news
}

// round solves the master and hunts once. It returns the work done.
func (g *generator) round(ctx context.Context, threads int, target int64) (work int64) {
	before := g.work
	if g.failures == 0 {
		g.solve(ctx, g.tolerance, math.MinInt64)
		g.purge(columnsPerNode*g.nodes + g.returns) // which rules out a cycle
	}
	found, work := g.hunter.hunt(ctx, threads, g.tariff, g.trails(), quickMoves<<g.failures, g.rng.Uint64())
	g.work += work
	sum := g.sum(g.tariff)
	final := max(finalShare*min(math.Abs(float64(sum-target)), firstMargin*g.unit), finest*g.unit*float64(g.nodes))
	switch {
	case ctx.Err() != nil:
	case g.add(found...) > 0:
		g.failures = 0
		g.tolerance = max(final/2, min(g.tolerance, errorShare*float64(g.ceiling(g.tariff, found)-sum)))
	case g.tolerance > final:
		g.failures, g.tolerance = 0, max(final/2, g.tolerance/4)
	default:
		g.failures++
	}
	return g.work - before
}

// trails returns two for each node: from the node alone, and from a column in use.
func (g *generator) trails() (trails []trail) {
	order := g.byShare()
	for i := range g.nodes {
		trails = append(trails, trail{anchor: i})
		if len(order) > 0 {
			start := g.columns[order[g.rng.IntN(min(len(order), g.nodes<<g.failures))]].set
			anchor := i
			if i%4 != 0 {
				members := slices.Collect(start.members())
				anchor = members[g.rng.IntN(len(members))]
			}
			trails = append(trails, trail{start, anchor})
		}
	}
	return trails
}
