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
