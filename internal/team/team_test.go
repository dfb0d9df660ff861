package team_test

import (
	"testing"

	"github.com/qmax-solver/qmax/internal/team"
)

func TestEachTaskRunsOnce(t *testing.T) {
	for size := range 5 {
		crew := team.New(size)
		for tasks := range 60 {
			runs, byWorker := make([]int, tasks), make([]int, crew.Size())
			crew.Run(tasks, func(worker, task int) {
				runs[task]++
				byWorker[worker]++ // the race detector objects if a worker's calls overlap
			})
			for task, count := range runs {
				if count != 1 {
					t.Fatalf("%d workers: task %d of %d ran %d times", size, task, tasks, count)
				}
			}
		}
		crew.Close()
	}
}

func TestEachTaskRunsAlongsideAnother(t *testing.T) {
	for size := range 4 {
		crew, runs := team.New(size), make([]int, 6)
		for range 50 {
			crew.Alongside(func() { crew.Run(5, func(_, task int) { runs[task]++ }) }, func() { runs[5]++ })
		}
		crew.Close()
		for task, count := range runs {
			if count != 50 {
				t.Errorf("%d workers: task %d ran %d times of 50", size, task, count)
			}
		}
	}
}
