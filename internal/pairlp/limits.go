package pairlp

import (
	"context"
	"time"

	"github.com/qmax-solver/qmax/internal/budget"
)

const (
	// bytesPerEntry is what an LP needs for each of its entries, with its rows, its
	// columns, its proof, the checker's copy, and slices caught while they grow.
	bytesPerEntry = 160
	// mostEntries keeps an LP small enough to wind up and check within a second.
	mostEntries = 12 << 20
)

// A Memory tells how far LPs may grow.
type Memory struct {
	heap int64 // the most that may be live; the rest is for garbage
}

// NewMemory plans for a limit in bytes, or for the default one if that is 0.
func NewMemory(limit int64) Memory {
	const runtimeNeeds = 12 << 20
	if limit == 0 {
		limit = budget.Default()
	}
	return Memory{heap: (limit - runtimeNeeds) / 4 * 3}
}

// Admits reports whether there is room for an LP with that many more entries.
func (m Memory) Admits(entries int) bool { return budget.Allows(m.heap, bytesPerEntry*int64(entries)) }

// AdmitsBytes reports whether there is room for that many more bytes.
func (m Memory) AdmitsBytes(bytes int64) bool { return budget.Allows(m.heap, bytes) }

// EntriesFor returns how large an LP of some size may be after its next round.
func (m Memory) EntriesFor(size int) int {
	for growth := min(mostEntries-size, max(size, 2<<20)); growth > size/16+1000; growth /= 2 {
		// Half of the need of the present entries is still to come.
		if m.Admits(growth + size/2) {
			return size + growth
		}
	}
	return size
}

// Starved reports whether it is for lack of memory that the limits allow no new rows.
func (r *Relaxation) Starved(limits Limits) bool {
	return limits.Entries <= r.Entries() && r.Entries() < mostEntries/8*7
}

// BeforeDeadline returns a context that ends in time to wind up a round and then
// check a proof, each of which takes about checkTime.
func BeforeDeadline(ctx context.Context, checkTime time.Duration) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return ctx, func() {}
	}
	return context.WithDeadline(ctx, deadline.Add(-2*checkTime))
}
