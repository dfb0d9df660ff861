package jobs

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/qmax-solver/qmax/internal/engine"
	"github.com/qmax-solver/qmax/internal/solve/search"
	"github.com/qmax-solver/qmax/network"
)

// A Merger is all the work of a folder, joined.
type Merger struct {
	Objective *network.Objective
	Tree      *search.Tree
	Reading   map[string]string
	ReadAs    string
	Jobs      int
	// Round is the latest one, and Folder has its files.
	Round  int
	Folder string

	// The numbers of the jobs that have left nothing usable, and of those that have
	// begun. Both are empty once the proof is complete, however it got there.
	Missing, Unfinished []int
	// Warnings are about files that had to be passed over.
	Warnings []error

	options  search.Options
	improved bool  // whether a job has found a better partition
	bytes    int64 // of the files that were joined
	// These are the round's allowance, and what its jobs have done.
	allowance, unfinishedWork engine.Work
	finishedWork              []engine.Work
}

// mergeSearchTime is how long a merger goes on with work that could be shared out again.
const mergeSearchTime = time.Minute

// Merge joins whatever the jobs of a folder have done so far. If all are finished, it
// goes on with the work that had to wait for them, such as the choice among the columns
// that they have listed. It changes no file. If the context ends, the jobs that it has
// not read count as missing.
func Merge(ctx context.Context, folder string, opts search.Options) (*Merger, error) {
	if err := checkFolder(folder); err != nil {
		return nil, err
	}
	began := time.Now()
	opts.Pause = func(t *search.Tree) bool { return time.Since(began) > mergeSearchTime && len(t.Pieces()) > 1 }
	m, err := join(ctx, folder, opts)
	if err != nil {
		return nil, err
	}
	if len(m.Missing)+len(m.Unfinished) == 0 {
		m.Tree.Run(ctx)
	}
	if m.Tree.Closed() {
		m.Missing, m.Unfinished = nil, nil
	}
	return m, nil
}

// join reads the latest round, and does no work of its own.
func join(ctx context.Context, folder string, opts search.Options) (*Merger, error) {
	round := LatestRound(folder)
	folder = roundFolder(folder, round)
	whole, err := readJob(filepath.Join(folder, wholeName))
	if err != nil {
		return nil, err
	}
	opts = whole.options(opts)
	m := &Merger{
		Objective: whole.objective, Reading: whole.state.Claim.Reading, ReadAs: whole.ReadAs, Jobs: whole.Jobs, Round: round, Folder: folder,
		options: opts, allowance: whole.allowance(),
	}
	if m.Tree, err = search.NewTree(m.Objective, opts); err != nil {
		return nil, fmt.Errorf("cannot use %s: %w", filepath.Join(folder, wholeName), err)
	}
	if info, err := os.Stat(filepath.Join(folder, wholeName)); err == nil {
		m.bytes = info.Size()
	}
	version := m.Tree.Version()
	for number := 1; number <= m.Jobs; number++ {
		path := jobPath(folder, number)
		opts.Resume = &search.State{Job: whole.name(number)}
		if ctx.Err() != nil {
			m.Missing = append(m.Missing, number)
		} else if work, ok := m.adopt(beside(path, resultEnding), opts); ok {
			if work > 0 || !idle(path, whole.name(number)) {
				m.finishedWork = append(m.finishedWork, work)
			}
		} else if work, ok := m.adopt(beside(path, progressEnding), opts); ok {
			m.Unfinished, m.unfinishedWork = append(m.Unfinished, number), m.unfinishedWork+work
		} else if !idle(path, whole.name(number)) {
			m.Missing = append(m.Missing, number)
		}
	}
	m.improved = m.Tree.Version() != version
	return m, nil
}

// adopt takes over the work in a checkpoint, and reports how much that is and whether it could.
func (m *Merger) adopt(path string, opts search.Options) (work engine.Work, ok bool) {
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return 0, false
	} else if err == nil {
		m.bytes += info.Size()
	}
	tree, err := search.Open(path, m.Objective, opts)
	if err == nil {
		if err = m.Tree.Adopt(tree); err == nil {
			return tree.AllWork(), true
		}
		err = fmt.Errorf("cannot use %s: %w", path, err)
	}
	m.Warnings = append(m.Warnings, err)
	return 0, false
}

// idle reports whether the job of some name was given no work. It skips the network in
// the file, which would take most of the time.
func idle(path, name string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	r := bufio.NewReader(file)
	for range 2 { // the version and the header
		if _, err := r.ReadBytes('\n'); err != nil {
			return false
		}
	}
	state, err := search.ReadState(r)
	return err == nil && state.Job == name && state.Idle()
}
