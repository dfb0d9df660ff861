// Package team runs short loops on several cores.
//
// An LP iteration takes tens of microseconds, about as long as waking a thread.
// So a team's helpers poll for a moment before they sleep. The caller works too
// and takes every task that no helper has begun, so a busy machine makes a team
// little slower than one thread.
package team

import (
	"runtime"
	"sync/atomic"
)

// patience is how many times a helper polls before it sleeps: about a millisecond.
const patience = 1 << 20

// A Team is a caller and its helpers. One goroutine at a time may use it.
type Team struct {
	size    int
	started bool
	current atomic.Pointer[loop]
	aside   atomic.Pointer[func()] // nil once somebody has taken it
	wake    chan struct{}
}

type loop struct {
	do      func(worker, task int)
	claimed []atomic.Bool
	left    atomic.Int64
}

// New returns a team of that many workers, the caller included. Close it after use.
func New(size int) *Team {
	size = max(size, 1)
	return &Team{size: size, wake: make(chan struct{}, size-1)}
}

// Size returns the number of workers.
func (t *Team) Size() int { return t.size }

// Close ends the helpers.
func (t *Team) Close() { close(t.wake) }

// Run calls do once for each task from 0 to tasks−1, and returns when all are
// done. Calls with the same worker, a number below Size, never overlap. A worker
// tends to get the same tasks each time, which keeps their data in its cache.
func (t *Team) Run(tasks int, do func(worker, task int)) {
	if t.size == 1 || tasks <= 1 {
		for task := range tasks {
			do(0, task)
		}
		return
	}
	l := &loop{do: do, claimed: make([]atomic.Bool, tasks)}
	l.left.Store(int64(tasks))
	t.current.Store(l)
	t.rouse()
	l.work(0, t.size)
	for polls := 0; l.left.Load() > 0; polls++ {
		if polls > patience/16 {
			runtime.Gosched()
		}
	}
	t.current.Store(nil)
}

// Alongside calls main, which may use the team, and meanwhile has a helper call
// aside, which may not. It returns when both are done.
func (t *Team) Alongside(main, aside func()) {
	done := make(chan struct{})
	task := func() {
		aside()
		close(done)
	}
	if !t.aside.CompareAndSwap(nil, &task) { // an outer call's is still waiting
		task()
	}
	t.rouse()
	main()
	t.takeAside()
	<-done
}

func (t *Team) takeAside() {
	if t.aside.Load() == nil {
		return
	}
	if task := t.aside.Swap(nil); task != nil {
		(*task)()
	}
}

func (t *Team) rouse() {
	for worker := 1; worker < t.size; worker++ {
		if !t.started {
			go t.help(worker)
		}
		select {
		case t.wake <- struct{}{}:
		default:
		}
	}
	t.started = true
}

func (t *Team) help(worker int) {
	var last *loop
	for range t.wake {
		for polls := 0; polls < patience; polls++ {
			t.takeAside()
			if l := t.current.Load(); l != last && l != nil {
				l.work(worker, t.size)
				last, polls = l, 0
			}
		}
	}
}

// work does the worker's own share from the front, then the others' from the back.
func (l *loop) work(worker, workers int) {
	tasks, done := len(l.claimed), int64(0)
	try := func(task int) {
		if !l.claimed[task].Load() && !l.claimed[task].Swap(true) {
			l.do(worker, task)
			done++
		}
	}
	first, end := worker*tasks/workers, (worker+1)*tasks/workers
	for task := first; task < end; task++ {
		try(task)
	}
	for back := 1; back <= tasks-(end-first); back++ {
		try((first - back + tasks) % tasks)
	}
	l.left.Add(-done)
}
