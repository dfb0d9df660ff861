package heuristics

import (
	"cmp"
	"slices"
	"sync"

	"github.com/qmax-solver/qmax/network"
)

// A Shortlist keeps the best distinct partitions that it is shown. It is safe
// for concurrent use, and its contents do not depend on the order in which they
// came. A nil Shortlist keeps nothing.
type Shortlist struct {
	o    *network.Objective
	size int

	mutex   sync.Mutex
	entries []scored // best first
}

// A scored is a partition with its value.
type scored struct {
	p     network.Partition
	value float64
}

// NewShortlist returns an empty list with room for size partitions of an objective.
func NewShortlist(o *network.Objective, size int) *Shortlist {
	return &Shortlist{o: o, size: max(size, 0)}
}

// Add shows the list a partition, which it copies if it keeps it.
func (l *Shortlist) Add(p network.Partition) {
	if l == nil {
		return
	}
	p = numbered(slices.Clone(p))
	entry := scored{p, l.o.Value(p)}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	at, known := slices.BinarySearchFunc(l.entries, entry, func(a, b scored) int {
		return cmp.Or(cmp.Compare(b.value, a.value), slices.Compare(a.p, b.p))
	})
	if !known {
		l.entries = slices.Insert(l.entries, at, entry)
		l.entries = l.entries[:min(len(l.entries), l.size)]
	}
}

// Partitions returns copies of the partitions kept, best first.
func (l *Shortlist) Partitions() []network.Partition {
	if l == nil {
		return nil
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	partitions := make([]network.Partition, len(l.entries))
	for k, entry := range l.entries {
		partitions[k] = slices.Clone(entry.p)
	}
	return partitions
}
