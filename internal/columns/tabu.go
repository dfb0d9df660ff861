package columns

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/qmax-solver/qmax/internal/divide"
	"github.com/qmax-solver/qmax/internal/rowmath"
)

// A hunter looks for profitable columns by tabu search: it moves one node at a time
// into or out of a set, and does not move that node again for a while.
type hunter struct {
	*market
	rows [][]float64 // the weights, padded to whole blocks
}

func newHunter(m *market) *hunter {
	h := &hunter{market: m, rows: make([][]float64, m.nodes)}
	for i, row := range m.weights {
		h.rows[i] = make([]float64, (m.nodes+rowmath.Block-1)/rowmath.Block*rowmath.Block)
		for j, weight := range row {
			h.rows[i][j] = float64(weight)
		}
	}
	return h
}

// A trail is where a search begins. Its anchor stays in the set, so that different
// trails end in different places.
type trail struct {
	start  set
	anchor int
}

// hunt follows each trail for some moves, and returns the best column of each that
// makes a profit, with the work done.
func (h *hunter) hunt(ctx context.Context, threads int, t tariff, trails []trail, moves int, seed uint64) (found []column, work int64) {
	best := make([]set, len(trails))
	divide.Each(len(trails), threads, func(k int) {
		if ctx.Err() == nil {
			best[k] = h.follow(t, trails[k], moves, rand.New(rand.NewPCG(seed, uint64(k))))
		}
	})
	for _, s := range best {
		if c, allowed := h.column(s); allowed && t.profit(&c) > 0 {
			found = append(found, c)
		}
	}
	return found, int64(len(trails) * (moves + 20) * (h.nodes + 20))
}

// follow returns the most profitable set of an allowed size on one trail. The size
// may go beyond a limit for a move, so that two nodes can change places.
func (h *hunter) follow(t tariff, from trail, moves int, rng *rand.Rand) (best set) {
	margins := make([]float64, len(h.rows[0])) // what each node adds as a member
	signs, frozenUntil := make([]float64, h.nodes), make([]int, h.nodes)
	for i, price := range t.Prices {
		margins[i], signs[i] = -float64(price), 1
	}
	var current set
	profit, most, size := 0.0, math.Inf(-1), 0
	move := func(i int) {
		profit, size = profit+signs[i]*margins[i], size+int(signs[i])*h.size(i)
		rowmath.Mix(margins, 1, margins, signs[i], h.rows[i])
		signs[i] = -signs[i]
		current.flip(i)
	}
	for i := range from.start.members() {
		move(i)
	}
	if !current.has(from.anchor) {
		move(from.anchor)
	}
	frozenUntil[from.anchor] = math.MaxInt
	for step := range moves + h.MinSize {
		if profit > most && h.fits(size) {
			best, most = current, profit
		}
		barred, chosen, gain := 0.0, -1, math.Inf(-1)
		if size > h.MaxSize {
			barred = 1
		} else if size < h.MinSize {
			barred = -1
		}
		for i, sign := range signs {
			if g := sign * margins[i]; g > gain && frozenUntil[i] <= step && sign != barred {
				chosen, gain = i, g
			}
		}
		if chosen >= 0 {
			move(chosen)
			frozenUntil[chosen] = step + 2 + rng.IntN(min(8, h.nodes))
		}
	}
	return best
}
