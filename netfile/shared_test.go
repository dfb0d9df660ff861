package netfile_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/qmax-solver/qmax/internal/testkit"
	"github.com/qmax-solver/qmax/netfile"
)

func TestBenchmarkFilesAreDetectedByContent(t *testing.T) {
	for pattern, format := range map[string]netfile.Format{"networks/*.graph": netfile.METIS, "cplib/*.txt": netfile.CPLib} {
		paths, _ := filepath.Glob(filepath.Join(testkit.Shared(t, "data"), pattern))
		if len(paths) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			file, err := netfile.Read(strings.NewReader(string(text)), "-", netfile.Options{RejectNegative: true})
			if err != nil {
				t.Fatalf("%s: %v", path, err)
			}
			header := strings.Fields(string(text[:20]))
			if file.Format != format || strconv.Itoa(file.Network.Nodes()) != header[0] ||
				format == netfile.METIS && strconv.Itoa(file.Network.JoinedPairs()) != header[1] {
				t.Errorf("%s: read as %s with %d nodes and %d edges", path, file.Format, file.Network.Nodes(), file.Network.JoinedPairs())
			}
		}
	}
}
