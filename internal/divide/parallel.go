package divide

import (
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Each calls work for 0 to count−1, on up to that many threads, or on all cores if
// that is 0.
func Each(count, threads int, work func(k int)) {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	var group errgroup.Group
	group.SetLimit(threads)
	for k := range count {
		group.Go(func() error {
			work(k)
			return nil
		})
	}
	_ = group.Wait() // the work has no errors
}
