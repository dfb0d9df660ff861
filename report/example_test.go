package report_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
	"github.com/qmax-solver/qmax/report"
)

func Example() {
	file, err := netfile.ReadFile("../testdata/karate.txt", netfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	o, err := network.NewObjective(file.Network, network.Modularity, 1)
	if err != nil {
		log.Fatal(err)
	}
	result, err := qmax.Solve(context.Background(), o, qmax.Options{})
	if err != nil {
		log.Fatal(err)
	}

	r, err := report.New(o, result, report.Options{Title: "Zachary's karate club"})
	if err != nil {
		log.Fatal(err)
	}
	var page strings.Builder // or a file
	if err := r.WriteHTML(&page); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(page.String(), "Proven optimal"))
	// Output: true
}
