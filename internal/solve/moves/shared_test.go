package moves

import (
	"context"
	"slices"
	"testing"

	"github.com/qmax-solver/qmax/internal/test/testkit"
	"github.com/qmax-solver/qmax/network"
)

// sharedSamples calls check on graphs that are just large enough to be shared: a sparse one whose
// neighbours lie close together, and random ones of the other kinds.
func sharedSamples(t *testing.T, check func(sample)) {
	check(plantedSample(t, leastSharedWork/6))
	for _, kind := range []network.Kind{network.Signed, network.Clique} {
		var b network.Builder
		rng, labels := testkit.Rand(1), make([]string, 3000)
		for i := range labels {
			labels[i] = string(rune('A' + i))
		}
		for range leastSharedWork / 2 {
			b.AddEdge(labels[rng.IntN(len(labels))], labels[rng.IntN(len(labels))], float64(rng.IntN(8))-2.5)
		}
		o := testkit.Built(t, &b, kind)
		check(sample{T: t, o: o, g: NewGraph(o)})
	}
}

func TestSharedWorkIsExactAndIgnoresThreads(t *testing.T) {
	sharedSamples(t, func(s sample) {
		var results []network.Partition
		for _, helpers := range [][]*Worker{nil, {NewWorker(t.Context(), 7), NewWorker(t.Context(), 8)}} {
			w, p := NewWorker(t.Context(), 1), network.Singletons(s.o.Nodes())
			stop := w.Share(helpers)
			if !w.shares(s.g) {
				t.Fatal("the sample is too small")
			}
			for range 2 {
				before := s.o.Value(p)
				gain := w.Leiden(s.g, p)
				s.equal("a shared Leiden iteration", gain, s.o.Value(p)-before)
				w.Anneal(s.g, p, s.g.Unit/4)
			}
			stop()
			results = append(results, p)
		}
		if !slices.Equal(results[0], results[1]) {
			t.Errorf("%s: one thread and three differ", s.o.Kind())
		}
	})
}

func TestSharedContractionIsTheSerialOne(t *testing.T) {
	sharedSamples(t, func(s sample) {
		w, label := NewWorker(t.Context(), 1), testkit.RandomPartition(testkit.Rand(3), s.o.Nodes())
		count := w.Renumber(label)
		var serial, shared Graph
		w.Contract(&serial, s.g, label, count)
		defer w.Share([]*Worker{NewWorker(t.Context(), 2)})()
		if !w.TryContract(&shared, s.g, label, count) || shared.counted() != (s.g.weightMask == uniform) {
			t.Fatalf("%s: the contraction did not finish, or has the wrong kind of links", s.o.Kind())
		}
		s.sameLinks(w, &shared, &serial)
	})
}

func TestCountedLinksMayBeHeavy(t *testing.T) {
	s := plantedSample(t, leastSharedWork/6)
	w, counted, weighed := NewWorker(t.Context(), 1), s.g, s.g
	defer w.Share(nil)()
	for _, count := range []int{500, 30, 3} {
		label, next, want := make([]int32, counted.Nodes()), &Graph{}, &Graph{}
		for i := range label {
			label[i] = int32(i % count)
		}
		w.Contract(want, weighed, label, count)
		w.TryContract(next, counted, label, count)
		s.sameLinks(w, next, want)
		counted, weighed = next, want
	}
	if len(counted.to) <= len(weighed.to) {
		t.Errorf("no link of the last graph is listed twice: it has %d", len(counted.to))
	}
	p := network.Singletons(3)
	s.equal("moves over repeated links", w.Descend(counted, p), w.Value(weighed, p))
}

// sameLinks checks that every pair has the same weight in two graphs.
func (s sample) sameLinks(w *Worker, got, want *Graph) {
	s.Helper()
	for i := range int32(want.Nodes()) {
		difference := map[int32]float64{}
		for g, sign := range map[*Graph]float64{got: 1, want: -1} {
			to, weight := w.links(g, i)
			for k, j := range to {
				difference[j] += sign * weight[k]
			}
		}
		for _, d := range difference {
			s.equal("the difference of a link", d, 0)
		}
	}
}

func TestSharedWorkCanStopAtAnyTime(t *testing.T) {
	s := plantedSample(t, leastSharedWork/6)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for work := int64(0); work < 12*s.g.Size(); work += s.g.Size() / 3 {
		w, p := NewWorker(ctx, 1), network.Singletons(s.o.Nodes())
		w.Persist(work)
		stop := w.Share(nil)
		gain := w.Leiden(s.g, p)
		stop()
		s.equal("a stopped iteration", gain, s.o.Value(p)-s.o.Value(network.Singletons(len(p))))
	}
}
