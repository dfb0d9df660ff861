package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/internal/atomicfile"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

// resultFiles are the paths to which a result goes. An empty one is not asked for.
type resultFiles struct {
	partition, certificate string
	// reserved are the paths of the files that a command writes by itself.
	reserved []*string
}

// reserve has check cover a file that the command writes by itself. The path is
// read when the command runs, so it can be a flag's variable.
func (f *resultFiles) reserve(path *string) { f.reserved = append(f.reserved, path) }

func (f *resultFiles) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.partition, "output", "", "write the partition to this `file`; the extension picks the format")
}

// check reports, before any long work, a path that cannot be written, or that
// would overwrite the network or another result.
func (f *resultFiles) check(input string) error {
	if f.partition != "" {
		if err := netfile.CheckOutputName(f.partition); err != nil {
			return usageError{err}
		}
	}
	paths := []string{f.partition, f.certificate}
	for _, path := range f.reserved {
		paths = append(paths, *path)
	}
	taken := []string{input}
	for _, path := range paths {
		if path == "" {
			continue
		}
		for _, other := range taken {
			if sameFile(path, other) {
				return usagef("%s is named twice, and one use would overwrite the other", path)
			}
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
		taken = append(taken, path)
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	if errA != nil || errB != nil {
		return filepath.Clean(a) == filepath.Clean(b)
	}
	return first.Mode().IsRegular() && os.SameFile(first, second)
}

func (f *resultFiles) write(o *network.Objective, result *qmax.Result) error {
	var problems []error
	save := func(path string, possible bool, write func(io.Writer) error) {
		switch {
		case path == "":
		case possible:
			problems = append(problems, atomicfile.Write(path, write))
		default:
			problems = append(problems, errors.New("this result has nothing to write to "+path))
		}
	}
	save(f.partition, result.Partition != nil, func(w io.Writer) error {
		return netfile.WritePartition(w, f.partition, o.Network(), result.Partition)
	})
	save(f.certificate, result.Certificate != nil, func(w io.Writer) error { return result.Certificate.Write(w) })
	return errors.Join(problems...)
}
