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
	// Each hunt that finds nothing under the master's own tariff doubles the effort of
	// the next, and lastHunt of them end the generation.
	lastHunt = 5
	// Trails start at up to these temperatures, before and after such a hunt.
	usualHeat, thoroughHeat = 0.4, 0.9
	// The master is solved to errorShare of its distance from the safe tariff. The
	// generation ends within precision, as a share of a node's mean strength.
	errorShare, precision = 0.15, 0.001
)

// A generator solves the set-partitioning program by column generation with heuristic
// pricing. The program is very degenerate, so its duals are steadied in two ways. They
// come from an interior point, as Gondzio, González-Brevis and Munari propose. And the
// hunt is under a tariff halfway to one that is believed to leave no profit, which is
// the in-out separation of Ben-Ameur and Neto.
type generator struct {
	*master
	hunter *hunter
	rng    *rand.Rand

	safe      tariff
	tolerance float64
	stale     bool // whether the master must be solved again
	failures  int
}

func newGenerator(m *market, seed uint64) *generator {
	rng := rand.New(rand.NewPCG(seed, 0xc01))
	g := &generator{
		master: newMaster(m), hunter: newHunter(m, rng), rng: rng,
		safe: tariff{Prices: make([]int64, m.nodes)}, tolerance: 0.02 * m.unit * float64(m.nodes), stale: true,
	}
	for i, row := range m.weights {
		for _, weight := range row {
			g.safe.Prices[i] += max(0, weight+1) / 2
		}
	}
	g.add(m.columnsOf(network.Singletons(m.nodes))...)
	return g
}

// settled reports whether the hunters believe that the master's tariff leaves no profit.
func (g *generator) settled() bool { return g.failures >= lastHunt }

// supply adds columns, and reports whether any is new. The generation then goes on.
func (g *generator) supply(columns []column) bool {
	news := g.add(columns...) > 0
	if news {
		g.failures, g.stale = 0, true
	}
	return news
}

// round hunts once, after solving the master if need be. It returns the work done.
func (g *generator) round(ctx context.Context, threads int) (work int64) {
	if g.stale {
		work = g.solve(ctx, g.tolerance, math.MinInt64)
		g.purge(columnsPerNode*g.nodes + g.returns) // which rules out a cycle
	}
	distance := func() float64 { return float64(g.sum(g.safe) - g.sum(g.tariff)) }
	query, near := g.tariff, distance() <= 2*precision*g.unit+float64(2*g.nodes)
	if !near {
		query = halfway(g.tariff, g.safe)
	}
	found, hunted := g.hunter.hunt(ctx, threads, query, g.trails(), 1<<g.failures, g.rng.Uint64())
	if work += hunted; ctx.Err() != nil {
		return work
	}
	if g.stale = g.supply(found); !g.stale {
		g.safe = query
	} else if raised := g.raised(query, found); float64(g.sum(raised)-g.sum(query)) < distance()/4 {
		g.safe = raised
	}
	if wanted := max(precision*g.unit/2, errorShare*distance()); wanted < g.tolerance/2 {
		g.tolerance, g.stale, g.failures = wanted, true, 0
	} else if near && !g.stale {
		g.failures++
	}
	return work
}

func halfway(a, b tariff) tariff {
	t := tariff{Prices: make([]int64, len(a.Prices)), Fee: (a.Fee + b.Fee) / 2}
	for i := range t.Prices {
		t.Prices[i] = (a.Prices[i] + b.Prices[i]) / 2
	}
	return t
}

// raised returns a tariff under which none of some columns makes a profit.
func (m *market) raised(t tariff, columns []column) tariff {
	t.Prices = slices.Clone(t.Prices)
	for k := range columns {
		if profit := t.profit(&columns[k]); profit > 0 {
			total := 0.0
			for i := range columns[k].members() {
				total += m.strength[i]
			}
			for i := range columns[k].members() {
				t.Prices[i] += int64(math.Ceil(float64(profit) * m.strength[i] / total))
			}
		}
	}
	return t
}

// trails returns two for each node: from the node alone, and from a column in use.
func (g *generator) trails() (trails []trail) {
	order := g.byShare()
	most := usualHeat
	if g.failures > 0 {
		most = thoroughHeat
	}
	heat := func() float64 { return most * max(0, 1.25*g.rng.Float64()-0.25) } // a fifth are not annealed
	for i := range g.nodes {
		trails = append(trails, trail{anchor: i, heat: heat()})
		if len(order) > 0 {
			start := g.columns[order[g.rng.IntN(min(len(order), g.nodes<<g.failures))]].set
			anchor := i
			if i%4 != 0 {
				members := slices.Collect(start.members())
				anchor = members[g.rng.IntN(len(members))]
			}
			trails = append(trails, trail{start, anchor, heat()})
		}
	}
	return trails
}
