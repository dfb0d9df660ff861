package netfile_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

func Example() {
	const export = "Source;Target;Weight\nAnn;Bob;2,5\nBob;Cy;1\n"
	file, err := netfile.Read(strings.NewReader(export), "ties.csv", netfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Join(file.Notes, "\n"))
	if err := netfile.WritePartition(os.Stdout, "groups.csv", file.Network, network.Partition{0, 0, 1}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// numbers such as "2,5" were read with a decimal comma
	// column "Weight" was taken as the weight; --unweighted ignores it
	// node,community
	// Ann,1
	// Bob,1
	// Cy,2
}
