package moves

import (
	"math"

	"github.com/qmax-solver/qmax/internal/sys/large"
)

// The values of weightMask.
const uniform, varied = 0, -1

// rows are the links of some nodes, one node after another.
type rows struct {
	to     []int32
	weight []float64
	// weightMask masks the place of a node's weights. If every link weighs the same, all nodes take their
	// weights from the beginning, which stays in the cache and spares two thirds of the reading.
	weightMask int32

	// A contraction of such links may count them, and then has no weights: 5 bytes for a link
	// instead of 12. Link k weighs count[k] × single, and one beyond 255 is listed several times.
	count  []uint8
	single float64 // 0 unless the links are counted
}

func (r *rows) counted() bool { return r.single != 0 }

// singleWeight returns the weight that every link is a multiple of, if that is known, or else 0.
func (r *rows) singleWeight() float64 {
	if r.weightMask == uniform && len(r.weight) > 0 {
		return r.weight[0]
	}
	return r.single
}

// reset empties r, with room for about that many links, which have their own weights, or else are multiples of single.
func (r *rows) reset(links int, single float64) {
	if r.weightMask == uniform || single != 0 { // the weights are another graph's, or not needed
		r.weight = nil
	}
	if r.to, r.count, r.weightMask, r.single = emptied(r.to, links), r.count[:0], varied, single; r.counted() {
		r.count = emptied(r.count, links)
	} else {
		r.weight = emptied(r.weight, links)
	}
}

// emptied returns an empty slice for an estimated length: s if that has the room, or else one with some to spare.
func emptied[T any](s []T, estimate int) []T {
	if cap(s) < estimate {
		return large.Make[T](0, estimate+estimate/8)
	}
	return s[:0]
}

// resetLike empties r, with room for links that are some of those of parent, which must not be counted.
func (r *rows) resetLike(parent *rows, links int) {
	if parent.weightMask == varied {
		r.reset(links, 0)
		return
	}
	*r = rows{to: resized(r.to, links)[:0], weight: parent.weight}
}

// take appends a link to each of the targets for which link has a weight, and clears that.
func (r *rows) take(targets []int32, link []float64) {
	to, weight, count := r.to, r.weight, r.count
	for _, d := range targets {
		switch {
		case link[d] == 0:
		case r.counted():
			for left := int(link[d]/r.single + 0.5); left > 0; left -= math.MaxUint8 {
				to, count = append(to, d), append(count, uint8(min(left, math.MaxUint8)))
			}
		default:
			to, weight = append(to, d), append(weight, link[d])
		}
		link[d] = 0
	}
	r.to, r.weight, r.count = to, weight, count
}

// extend lengthens r, for put to fill.
func (r *rows) extend(length int) {
	more := length - len(r.to)
	if r.to = large.Grow(r.to, more)[:length]; r.counted() {
		r.count = large.Grow(r.count, more)[:length]
	} else {
		r.weight = large.Grow(r.weight, more)[:length]
	}
}

// put copies rows of the same kind into r, from a place on.
func (r *rows) put(place int32, part *rows) {
	if copy(r.to[place:], part.to); r.counted() {
		copy(r.count[place:], part.count)
	} else {
		copy(r.weight[place:], part.weight)
	}
}

// Links returns the neighbours of a node and the weights of its links. It is not for
// the result of [Worker.TryContract], whose links may be counted.
func (g *Graph) Links(i int32) ([]int32, []float64) {
	from, to := g.start[i], g.start[i+1]
	return g.to[from:to], g.weight[from&g.weightMask:][:to-from]
}

// links is Links for any graph. A neighbour may then be listed more than once, and the
// weights are valid until the next call.
func (w *Worker) links(g *Graph, i int32) ([]int32, []float64) {
	if !g.counted() {
		return g.Links(i)
	}
	from, to := g.start[i], g.start[i+1]
	w.products = resized(w.products, int(to-from))
	products, single := w.products, g.single
	for k, count := range g.count[from:to][:len(products)] {
		products[k] = float64(count) * single
	}
	return g.to[from:to], products
}
