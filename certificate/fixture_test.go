package certificate_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/netfile"
)

// The files in testdata/v1 were written by version 1 of the format, for generated
// networks. Never write them again: users hold files like them.
func TestStoredCertificatesStillVerify(t *testing.T) {
	paths, err := filepath.Glob("testdata/v1/*.cert")
	if err != nil || len(paths) < 14 {
		t.Fatalf("found %v (%v)", paths, err)
	}
	for _, path := range paths {
		stored, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		c, err := certificate.Read(stored)
		if stored.Close(); err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		var reading netfile.Options
		if c.Reading["directed"] == "true" {
			reading.Direction = netfile.Directed
		}
		name, _, _ := strings.Cut(path, ".")
		file, err := netfile.ReadFile(name+".txt", reading)
		if err == nil {
			err = c.Verify(file.Network)
		}
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}
