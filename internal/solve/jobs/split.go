package jobs

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/internal/engine"
	"github.com/qmax-solver/qmax/internal/solve/search"
	"github.com/qmax-solver/qmax/internal/sys/atomicfile"
	"github.com/qmax-solver/qmax/network"
)

// The cost of a piece is hard to guess, but the errors of several cancel. On the other
// hand pieces are made on one machine, and each starts cold on another. So work is cut
// until each job has one and the largest seems to be at most largestShare times a job's
// share, or until there are mostPieces for each job.
const (
	largestShare = 2.0
	mostPieces   = 8
)

// divisible reports whether pieces with these estimates of work are enough for some jobs.
func divisible(works []float64, jobs int) bool {
	var total, largest float64
	for _, work := range works {
		total, largest = total+work, max(largest, work)
	}
	return len(works) >= mostPieces*jobs || len(works) >= jobs && largest <= largestShare*total/float64(jobs)
}

// A Plan says how to split a proof.
type Plan struct {
	Folder string
	Jobs   int
	// Checkpoint is a file to go on from, or "". It is only read.
	Checkpoint string
	// Program is the path of qmax, for the Slurm script.
	Program string
	// Reading is for the certificate that merging will make.
	Reading map[string]string
	// ReadAs says in words how the network's file was read, for the merged result.
	ReadAs string
	// Allowance is the work after which a job may hand back the rest, or 0 for the default.
	Allowance engine.Work
}

// A Division is what [Split] or [Divide] made. Only the first has a certificate and a script.
type Division struct {
	Certificate *certificate.Certificate // of the work so far; not checked yet
	Files       []string                 // of the jobs
	Busy        int                      // how many of them have work
	Script      string
	Round       int
}

// Split searches until there is enough open work to share out, or the context ends,
// and then fills the folder. It refuses one that has jobs already.
func Split(ctx context.Context, o *network.Objective, opts search.Options, plan Plan) (*Division, error) {
	if err := prepare(plan.Folder); err != nil {
		return nil, err
	}
	opts.Wide = plan.Jobs > 1
	opts.Pause = func(t *search.Tree) bool { return t.Feasible() && divisible(t.Pieces(), plan.Jobs) }
	tree, err := search.Open(plan.Checkpoint, o, opts)
	if err != nil {
		return nil, err
	}
	tree.Run(ctx)
	d := &Division{Script: filepath.Join(plan.Folder, scriptName), Round: 1}
	if d.Certificate, err = tree.Certificate(); err != nil {
		return nil, err
	}
	if err := writeScript(d.Script, plan); err != nil {
		return nil, err
	}
	return d, d.write(o, tree, plan, opts.Seed)
}

// prepare makes a folder that jobs can be written to.
func prepare(folder string) error {
	if IsFolder(folder) || LatestRound(folder) > 1 {
		return fmt.Errorf("%s holds the jobs of an earlier split; name a new folder", folder)
	}
	if err := checkLeftovers(folder); err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	return atomicfile.Check(filepath.Join(folder, wholeName))
}

// write fills the plan's folder with the open work of a tree.
func (d *Division) write(o *network.Objective, tree *search.Tree, plan Plan, seed uint64) error {
	state, err := tree.State()
	if err != nil {
		return err
	}
	state.Claim.Reading, state.Allowance = plan.Reading, cmp.Or(plan.Allowance, firstAllowance)
	shares, err := tree.Share(plan.Jobs)
	if err != nil {
		return err
	}
	h, digest := newHeader(o, plan.Jobs, seed), sha256.New()
	for _, share := range shares {
		if err := share.Write(digest); err != nil {
			return err
		}
	}
	h.Split, h.ReadAs = hex.EncodeToString(digest.Sum(nil)[:8]), plan.ReadAs
	writer, err := newJobWriter(h)
	if err != nil {
		return err
	}
	for k, share := range shares {
		if d.Files = append(d.Files, jobPath(plan.Folder, k+1)); !share.Idle() {
			d.Busy++
		}
		share.Job, share.Allowance = h.name(k+1), state.Allowance
		if err := writer.write(d.Files[k], k+1, share.Write); err != nil {
			return err
		}
	}
	// This file comes last, so a split that was cut short can be repeated.
	return writer.write(filepath.Join(plan.Folder, wholeName), 0, state.Write)
}

// checkLeftovers returns an error if a folder has a file that the jobs would overwrite,
// other than those of a split that was cut short.
func checkLeftovers(folder string) error {
	for _, path := range Files(folder) {
		kind, beginning := "a file of qmax", "qmax "
		switch {
		case strings.EqualFold(filepath.Base(path), scriptName):
			kind, beginning = "a script of qmax", scriptStart
		case strings.EqualFold(filepath.Ext(path), jobEnding):
			kind, beginning = "a qmax job", magic
		}
		if err := atomicfile.CheckKind(path, kind, beginning); err != nil {
			return err
		}
	}
	return nil
}
