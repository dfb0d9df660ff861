package jobs

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/qmax-solver/qmax/internal/engine"
	"github.com/qmax-solver/qmax/internal/solve/search"
	"github.com/qmax-solver/qmax/internal/sys/atomicfile"
)

// Work goes out in rounds. A job that has used up its round's allowance of work hands back the
// rest, in many pieces, and those of all jobs are dealt out again. Nobody knows beforehand how
// long a proof is. So the allowance starts at firstAllowance, a few seconds, and grows by
// allowanceGrowth as long as most jobs use it up.
const (
	firstAllowance  engine.Work = 2e9
	allowanceGrowth engine.Work = 4
	// divisionWork is what one machine may spend on making more pieces, while the others wait. It may
	// also spend as much as a further round would on writing its files and reading them again.
	divisionWork     engine.Work = 1e9
	roundWorkPerByte engine.Work = 12
)

// The first round is in the folder itself, and each later one in a folder within it.
const (
	roundPrefix = "round-"
	mostRounds  = 999
)

func roundFolder(folder string, round int) string {
	if round == 1 {
		return folder
	}
	return filepath.Join(folder, fmt.Sprintf("%s%03d", roundPrefix, round))
}

// LatestRound returns the number of the last round that was written whole. It has the work of all earlier ones.
func LatestRound(folder string) int {
	latest := 1
	entries, _ := os.ReadDir(folder) // reading the round reports what is wrong
	for _, entry := range entries {
		var round int
		if _, err := fmt.Sscanf(entry.Name(), roundPrefix+"%3d", &round); err == nil && IsFolder(roundFolder(folder, round)) {
			latest = max(latest, round)
		}
	}
	return latest
}

// Divide joins what the jobs of the latest round have done, and deals out the rest as a new
// round. The division is nil if nothing is left that jobs could do, or if the context ends first.
func Divide(ctx context.Context, folder string, opts search.Options) (*Merger, *Division, error) {
	if err := checkFolder(folder); err != nil {
		return nil, nil, err
	}
	release, err := atomicfile.Lock(filepath.Join(folder, wholeName))
	if err != nil {
		return nil, nil, err
	}
	defer release()
	var m *Merger
	began, turns, paused := time.Now(), 0, false
	opts.Wide = true
	opts.Pause = func(t *search.Tree) bool {
		// The first turn is the heuristics'. In the second an engine sees what a better partition spares it.
		turns++
		pieces := t.Pieces()
		allowed := max(divisionWork, roundWorkPerByte*m.bytes)
		enough := divisible(pieces, m.Jobs) || len(pieces) > 1 && t.Work() > allowed || time.Since(began) > mergeSearchTime
		paused = enough && (turns > 1 || !m.improved)
		return paused
	}
	if m, err = join(ctx, folder, opts); err != nil {
		return nil, nil, err
	}
	if ctx.Err() == nil && !m.Tree.Closed() && !m.advanced() {
		return m, nil, fmt.Errorf("the jobs in %s have done next to nothing, so dividing them again would not help; see why they stopped", m.Folder)
	}
	m.Tree.Run(ctx)
	if !paused {
		m.Missing, m.Unfinished = nil, nil
		return m, nil, nil
	}
	if m.Round == mostRounds {
		return m, nil, fmt.Errorf("%s has had %d rounds; merge with --checkpoint FILE, and give that file to 'qmax jobs split'", folder, mostRounds)
	}
	plan := Plan{Folder: roundFolder(folder, m.Round+1), Jobs: m.Jobs, Reading: m.Reading, ReadAs: m.ReadAs, Allowance: m.nextAllowance()}
	if err := prepare(plan.Folder); err != nil {
		return m, nil, err
	}
	d := &Division{Round: m.Round + 1}
	if err := d.write(m.Objective, m.Tree, plan, m.options.Seed+uint64(m.Jobs)); err != nil {
		return m, nil, err
	}
	if m.Round > 1 {
		keepOnlyReceipts(m.Folder)
	}
	return m, d, nil
}

// advanced reports whether the round has got anywhere. Rounds of jobs that all fail would never end.
func (m *Merger) advanced() bool {
	return len(m.finishedWork) > 0 || len(m.Missing)+len(m.Unfinished) == 0 || m.unfinishedWork >= min(m.allowance, divisionWork)
}

func (m *Merger) nextAllowance() engine.Work {
	if len(m.Unfinished) > len(m.finishedWork) {
		return allowanceGrowth * min(m.allowance, 1<<60)
	}
	if len(m.finishedWork) == 0 {
		return m.allowance
	}
	// A job outlasts the others once it has done what half of them needed in the last round.
	return max(slices.Sorted(slices.Values(m.finishedWork))[len(m.finishedWork)/2], firstAllowance)
}

// keepOnlyReceipts clears a round whose work a later one has. A file that stays costs only room.
func keepOnlyReceipts(folder string) {
	for _, path := range Files(folder) {
		if !strings.HasSuffix(path, receiptsEnding) {
			_ = os.Remove(path)
		}
	}
}
