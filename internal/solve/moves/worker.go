package moves

import (
	"context"
	"math"
	"math/rand/v2"
)

// goldenRatio is 2⁶⁴/φ, whose multiples make seeds that are far apart.
const goldenRatio = 0x9e3779b97f4a7c15

// A Worker is one thread's random source, scratch memory and count of work. Its
// results depend on its seed and its arguments, never on earlier calls.
type Worker struct {
	// Work counts link visits.
	Work int64
	// Rand is the random source.
	Rand *rand.Rand
	// Runs is the most runs of consecutive nodes that a random order is made of. Fewer
	// are kinder to the cache, and more give slightly better local optima.
	Runs int
	// Exhaustive makes a Kernighan–Lin pass compare all nodes before each move, and go to its end.
	Exhaustive bool

	team     *team // nil unless it shares its loops
	source   rand.PCG
	done     <-chan struct{}
	random   noise // the stream of a shared task
	nextPoll int64
	stopped  bool
	fetched  uint64 // keeps the compiler from dropping the loads of fetch

	link      []float64 // by community; all zero between visits
	position  []int32   // by node; all zero between restrictions
	touched   []int32
	order     []int32
	marked    []bool
	number    []int32
	first     []int32
	members   []int32
	masses    []float64
	byNode    []float64
	weights   []float64
	products  []float64 // the weights of counted links
	standings []standing
	state     state
	bisection bisection
	table     table
	levels    []level
	depth     int // how many of the levels the last cycle used
	coarse    [2]Graph
}

// NewWorker returns a worker whose loops end early once ctx is done.
func NewWorker(ctx context.Context, seed uint64) *Worker {
	w := &Worker{Runs: usualRuns}
	w.Rand = rand.New(&w.source)
	w.Restart(ctx, seed)
	return w
}

// Restart makes the worker as good as new, but keeps its memory.
func (w *Worker) Restart(ctx context.Context, seed uint64) {
	w.source.Seed(seed, goldenRatio)
	w.done, w.Work, w.nextPoll, w.stopped = ctx.Done(), 0, pollInterval, false
}

// Persist makes the worker do more work before it next looks at its context.
func (w *Worker) Persist(work int64) { w.nextPoll += work }

// Stopped reports whether the context is done. It looks only after some work,
// so it is cheap enough for inner loops, and tiny jobs always finish.
func (w *Worker) Stopped() bool {
	if w.Work >= w.nextPoll {
		w.poll()
	}
	return w.stopped
}

func (w *Worker) poll() {
	w.nextPoll = w.Work + pollInterval
	select {
	case <-w.done:
		w.stopped = true
	default:
	}
}

// reserve makes the scratch memory large enough for a graph of n nodes.
func (w *Worker) reserve(n int) {
	if len(w.link) <= n {
		w.link = zeroed(w.link, n+1)
	}
}

// gather adds up, in w.link, the links of node i by the label of their other
// end, and lists those labels. One whose sum passes through zero may be listed
// twice. The caller hands the list to release.
func (w *Worker) gather(g *Graph, i int32, label []int32) []int32 {
	to, weight := w.links(g, i)
	w.Work += int64(len(to) + nodeCost)
	labels := w.labels(len(to))
	for k, j := range to {
		labels[k] = label[j]
	}
	return w.accumulate(labels, weight)
}

// labels returns scratch memory for a label at each link of a node, with room for the attractors behind.
func (w *Worker) labels(links int) []int32 {
	if cap(w.touched) < links+maxAttractors {
		w.touched = make([]int32, 2*links+maxAttractors)
	}
	return w.touched[:links]
}

// accumulate adds weights to w.link, and shortens the list of their labels to
// those that are new. Fetching the labels in a loop of its own, beforehand, lets
// the cache misses of a large graph overlap.
func (w *Worker) accumulate(labels []int32, weight []float64) []int32 {
	link, count := w.link, 0
	weight = weight[:len(labels)]
	for k, c := range labels {
		sum := link[c]
		labels[count] = c
		count += isZero(sum)
		link[c] = sum + weight[k]
	}
	return labels[:count]
}

// oneIf compiles without a branch. In the loops over links a branch would be
// mispredicted half of the time, and would keep loads from overlapping.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func isZero(x float64) int { return oneIf(math.Float64bits(x) == 0) }

func (w *Worker) release(touched []int32) {
	for _, c := range touched {
		w.link[c] = 0
	}
}

// Order returns the nodes below n in a random order, valid until the next call.
// In a large graph it shuffles runs of nodes, whose links share cache lines.
func (w *Worker) Order(n int) []int32 {
	run := 1 + n/w.Runs
	runs := (n + run - 1) / run
	w.order = resized(w.order, n+runs)
	order, shuffled := w.order[:0], w.order[n:]
	random := noise(w.source.Uint64())
	for k := range shuffled {
		other := random.below(k + 1)
		shuffled[k] = shuffled[other]
		shuffled[other] = int32(k)
	}
	if run == 1 {
		return shuffled
	}
	for _, r := range shuffled {
		for i := int(r) * run; i < min(n, int(r+1)*run); i++ {
			order = append(order, int32(i))
		}
	}
	return order
}

// These are quantiles of two distributions. To add θ times a Gumbel draw to each gain
// and take the largest is to choose in proportion to exp(gain/θ).
var exponential, gumbel = func() (exponential, gumbel [1024]float64) {
	for k := range exponential {
		exponential[k] = -math.Log((float64(k) + 0.5) / float64(len(exponential)))
		gumbel[k] = -math.Log(exponential[k])
	}
	return exponential, gumbel
}()

// noise is a random stream that is quick enough for inner loops.
type noise uint64

func (r *noise) bits() uint64 {
	*r = *r*6364136223846793005 + 1442695040888963407
	return uint64(*r >> 32)
}

// below returns a number below n, with a bias of at most n/2³².
func (r *noise) below(n int) int { return int(r.bits() * uint64(n) >> 32) }

// next returns a Gumbel draw.
func (r *noise) next() float64 { return gumbel[r.bits()>>22] }

// exponential returns a draw with the mean 1.
func (r *noise) exponential() float64 { return exponential[r.bits()>>22] }

// Renumber numbers the labels 0, 1, … in order of appearance, and returns how
// many there are. All must be below len(label).
func (w *Worker) Renumber(label []int32) int {
	w.number = zeroed(w.number, len(label))
	numberPlusOne, count := w.number, int32(0)
	for i, c := range label {
		if numberPlusOne[c] == 0 {
			count++
			numberPlusOne[c] = count
		}
		label[i] = numberPlusOne[c] - 1
	}
	return int(count)
}

// group sorts the nodes by label: those with label c are
// members[first[c]:first[c+1]]. Both slices are valid until the next call.
func (w *Worker) group(label []int32, count int) (first, members []int32) {
	w.first, w.members = zeroed(w.first, count+2), resized(w.members, len(label))
	first, members = w.first, w.members
	for _, c := range label {
		first[c+2]++
	}
	for c := range count {
		first[c+2] += first[c+1]
	}
	for i, c := range label {
		members[first[c+1]] = int32(i)
		first[c+1]++
	}
	return first[:count+1], members
}

// Identity fills p with the partition into single nodes, and returns it.
func Identity(p []int32) []int32 {
	for i := range p {
		p[i] = int32(i)
	}
	return p
}
