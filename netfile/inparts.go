package netfile

import (
	"runtime"
	"slices"
	"strings"

	"github.com/qmax-solver/qmax/internal/sys/large"
	"github.com/qmax-solver/qmax/internal/sys/parallel"
	"github.com/qmax-solver/qmax/netfile/internal/table"
	"github.com/qmax-solver/qmax/network"
)

// A large edge list or METIS file is cut into parts, which the usual code reads on
// several cores. If any part fails, the file is read again in one piece, so that the
// error is the first one in the file.

const (
	leastPartBytes = 1 << 20
	mostParts      = 4 // each has its own index of the labels
)

// partsOf cuts the coming rows into a part for each core, or returns nil if that gains nothing.
func partsOf(s table.Scanner) []table.Scanner {
	if count := min(len(s.Rest())/leastPartBytes, runtime.GOMAXPROCS(0), mostParts); count > 1 {
		return s.Parts(count)
	}
	return nil
}

// addInParts adds all rows and reports true, or else changes nothing.
func (r *edgeRows) addInParts(s table.Scanner) bool {
	if r.ties || r.opts.Layer != "" {
		return false
	}
	scanners := partsOf(s)
	parts, failed := make([]*edgeRows, len(scanners)), make([]bool, len(scanners))
	rooms, room := make([][]network.Edge, len(scanners)), r.edges
	for k, scanner := range scanners {
		size := min(scanner.LinesLeft(), cap(room))
		rooms[k], room = room[:0:size], room[size:size]
	}
	parallel.Each(len(parts), 0, func(_, k int) {
		// What each row changes is allocated on the core that changes it, or two cores would share its cache line.
		d, l, shared, scanner := *r.draft, *r.layout, *r.survey, scanners[k]
		d.edges, l.survey = rooms[k], &shared
		part := &edgeRows{draft: &d, layout: &l, index: newLabelIndex(len(d.text)), continues: k > 0}
		// A word that says "not tied" changes how the later rows are read.
		parts[k], failed[k] = part, part.addRows(&scanner) != nil || !scanner.EndedWithPart() || part.ties || len(part.edges) == 0
	})
	if len(parts) == 0 || slices.Contains(failed, true) {
		return false
	}
	numbered := all(parts, func(part *edgeRows) bool { return part.pending == len(part.edges) })
	r.index = parts[0].index
	for k, part := range parts {
		if numbered {
			r.pending += part.pending
		} else if part.lookUpPending(); k > 0 {
			moveEnds(part.edges, r.index.absorb(part.index))
		}
		for _, edge := range part.twoWay {
			r.twoWay = append(r.twoWay, len(r.edges)+edge)
		}
		r.edges = appendInPlace(r.edges, part.edges)
		r.weighted, r.directed = r.weighted+part.weighted, r.directed || part.directed
	}
	return true
}

// appendInPlace is append, without the copy if more already lies behind edges.
func appendInPlace(edges, more []network.Edge) []network.Edge {
	if end := len(edges) + len(more); len(more) > 0 && end <= cap(edges) && &edges[:end][len(edges)] == &more[0] {
		return edges[:end]
	}
	return append(edges, more...)
}

// addMETISInParts adds the neighbours of all nodes, and returns the number of rows, or 0 if
// it has changed nothing.
func (d *draft) addMETISInParts(h metisHeader, s table.Scanner, mirror *mirrorTest) (rows int) {
	scanners := partsOf(s)
	if scanners == nil || strings.Contains(s.Rest(), "%") || strings.Contains(s.Rest(), "#") { // then lines do not count the nodes
		return 0
	}
	edges, tests := make([][]network.Edge, len(scanners)), make([]mirrorTest, len(scanners))
	ends, failed := make([]int, len(scanners)), make([]bool, len(scanners))
	parallel.Each(len(scanners), 0, func(_, k int) {
		part, test, scanner := *d, *mirror, scanners[k]
		if k > 0 {
			part.edges = large.Make[network.Edge](0, cap(d.edges)/len(scanners))
		}
		end, err := part.addMETISRows(h, scanner, scanner.Line-s.Line, &test)
		edges[k], tests[k], ends[k], failed[k] = part.edges, test, end, err != nil
	})
	if slices.Contains(failed, true) {
		return 0
	}
	for k, test := range tests {
		d.edges = appendInPlace(d.edges, edges[k])
		mirror.difference, mirror.lower = mirror.difference+test.difference, mirror.lower+test.lower
	}
	return ends[len(ends)-1]
}
