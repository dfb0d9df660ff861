// Package report presents a result: as one self-contained HTML page, or as a
// drawing of the network in SVG or PNG.
//
// A network of up to 12,000 nodes is drawn whole, and a larger one as the network
// of its communities. So a report takes seconds at most, whatever the network.
package report

import (
	"errors"
	"fmt"

	"github.com/qmax-solver/qmax"
	"github.com/qmax-solver/qmax/network"
)

// Options add what a result does not know about itself. The zero value is valid.
type Options struct {
	// Title names the network.
	Title string
	// Among names, in the singular, what the bound speaks of, such as "split in
	// two". If it is empty, the constraints in the result's certificate say that.
	Among string
	// Commands reproduce and verify the result. Each is a program and its
	// arguments, which the page quotes for a shell.
	Commands [][]string
	// Seed picks one of the many ways to draw the network.
	Seed uint64
}

// A Report is a result with its network laid out, ready to be written in any
// number of forms.
type Report struct {
	objective *network.Objective
	result    *qmax.Result
	options   Options
	survey    *survey
	drawing   *drawing
}

// New lays out the result of a run on an objective. The result may lack a
// partition or a bound.
func New(o *network.Objective, result *qmax.Result, options Options) (*Report, error) {
	if o == nil || o.Network() == nil || result == nil {
		return nil, errors.New("a report needs an objective from network.NewObjective, and a result")
	}
	if result.Partition != nil {
		if err := result.Partition.Check(o.Nodes()); err != nil {
			return nil, fmt.Errorf("the result is not of this network: %w", err)
		}
	}
	s := newSurvey(o.Network(), result.Partition)
	return &Report{o, result, options, s, draw(s, options.Seed)}, nil
}
