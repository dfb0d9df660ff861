// Package jobs spreads the open work of a proof over files that separate machines
// can run, and joins their results. It schedules nothing and opens no connection:
// jobs meet only in their folder. Each checks its own part of the proof (receipts.go), and what
// some leave undone is dealt out again (rounds.go).
//
// docs/long-proofs.md describes the folder and its formats.
package jobs

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/qmax-solver/qmax/internal/engine"
	"github.com/qmax-solver/qmax/internal/solve/search"
	"github.com/qmax-solver/qmax/internal/sys/atomicfile"
	"github.com/qmax-solver/qmax/network"
)

// A job file is a line with magic and the version, a line with a header as JSON,
// and a checkpoint. The checkpoint's fingerprint guards the network in the header.
// Version 2 is written only for layers or a null model.
const (
	magic          = "qmax job "
	version        = "1"
	layeredVersion = "2"
)

type header struct {
	// Number counts from 1 to Jobs. It is 0 in the file that holds the whole tree.
	Number int    `json:"number"`
	Jobs   int    `json:"jobs"`
	Seed   uint64 `json:"seed"`
	// Split tells this folder's results from those of any other split.
	Split string `json:"split"`
	// ReadAs says how the network's file was read. Earlier files lack it.
	ReadAs string `json:"read_as,omitempty"`

	storedNetwork
	Null *storedNetwork `json:"null,omitempty"`
}

func newHeader(o *network.Objective, jobs int, seed uint64) header {
	h := header{Jobs: jobs, Seed: seed, storedNetwork: store(o.Network())}
	if null := o.Settings().Null; null != nil {
		h.Null = new(store(null))
	}
	return h
}

// name returns what the checkpoints of a job call it, and "" for the whole tree.
func (h header) name(number int) string {
	if number == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d/%s", number, h.Jobs, h.Split)
}

// A job is the content of a job file.
type job struct {
	header
	objective *network.Objective
	state     *search.State
}

// A jobWriter writes the files of one split. Their headers differ only in the number,
// so the network is encoded once.
type jobWriter struct {
	version     string
	afterNumber []byte
}

func newJobWriter(h header) (jobWriter, error) {
	line, err := json.Marshal(h)
	_, rest, _ := bytes.Cut(line, []byte(",")) // the number is the first field
	if h.Layers != nil || h.Null != nil {
		return jobWriter{layeredVersion, rest}, err
	}
	return jobWriter{version, rest}, err
}

func (j jobWriter) write(path string, number int, checkpoint func(io.Writer) error) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		if _, err := fmt.Fprintf(w, "%s%s\n{\"number\":%d,", magic, j.version, number); err != nil {
			return err
		}
		if _, err := w.Write(j.afterNumber); err != nil {
			return err
		}
		if _, err := io.WriteString(w, "\n"); err != nil {
			return err
		}
		return checkpoint(w)
	})
}

func readJob(path string) (*job, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	j, err := decodeJob(file)
	if err != nil {
		return nil, fmt.Errorf("cannot use %s: %w", path, err)
	}
	return j, nil
}

func decodeJob(file *os.File) (*job, error) {
	r := bufio.NewReader(file)
	first, _ := r.ReadSlice('\n') // a line that is too long or unfinished fails below
	if found, isJob := strings.CutPrefix(strings.TrimSpace(string(first)), magic); !isJob {
		return nil, errors.New("it is not a qmax job")
	} else if found != version && found != layeredVersion {
		return nil, fmt.Errorf("it has format version %.20q, and this qmax reads up to version %s", found, layeredVersion)
	}
	var j job
	var n, null *network.Network
	line, err := r.ReadBytes('\n')
	if err == nil {
		err = json.Unmarshal(line, &j.header)
	}
	if err == nil {
		n, err = j.network()
	}
	if err == nil && j.Null != nil {
		null, err = j.Null.network()
	}
	if err == nil && (j.Jobs < 1 || j.Jobs > MostJobs || j.Number < 0 || j.Number > j.Jobs) {
		err = fmt.Errorf("it claims to be job %d of %d", j.Number, j.Jobs)
	}
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	if _, err := file.Seek(-int64(r.Buffered()), io.SeekCurrent); err != nil {
		return nil, err
	}
	if j.state, err = search.ReadState(file); err != nil {
		return nil, err
	}
	if j.state.Job != j.name(j.Number) || j.state.Claim.Network != n.Fingerprint() {
		return nil, errors.New("it is damaged: its header does not match its checkpoint")
	}
	j.state.Claim.NullModel = null
	j.objective, err = j.state.Claim.NewObjective(n)
	return &j, err
}

// allowance returns that of the job's round. A file of version 1 names none.
func (j *job) allowance() engine.Work {
	if j.state.Allowance <= 0 {
		return firstAllowance
	}
	return j.state.Allowance
}

// options returns those of a search that goes on from the job's state.
func (j *job) options(opts search.Options) search.Options {
	opts.Seed = j.Seed + uint64(j.Number)
	opts.Constraints, opts.Resume = j.state.Claim.Constraints, j.state
	return opts
}
