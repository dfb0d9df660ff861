package netfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qmax-solver/qmax/netfile/internal/table"
	"github.com/qmax-solver/qmax/network"
)

// partitionVersion is the version of the JSON partition file.
const partitionVersion = 1

// ReadPartition reads a partition of n. The file is a table of labels and
// communities with or without a header, one community a line in the order of
// [network.Network.InputOrder], a Pajek .clu, or a JSON object whose field
// "communities" lists lists of labels. Every node must appear exactly once.
func ReadPartition(r io.Reader, name string, n *network.Network) (network.Partition, error) {
	p, err := readPartition(r, n)
	return p, inFile(name, err)
}

func readPartition(r io.Reader, n *network.Network) (network.Partition, error) {
	var d draft
	if err := d.load(r); err != nil {
		return nil, err
	}
	a := newAssignment(n)
	var err error
	switch rows := table.NewScanner(d.text, table.Blanks, "#%").Sample(sampleRows); {
	case isJSONObject(d.text):
		err = a.readJSON(d.text)
	case len(rows) > 0 && isPajekPartition(rows[0]):
		err = a.readColumn(d.text)
	case len(rows) > 0 && all(rows[1:], isBareCommunity) && (len(rows) > 2 || isBareCommunity(rows[0])):
		err = a.readColumn(d.text)
	default:
		err = a.readTable(d.text)
	}
	if err != nil {
		return nil, err
	}
	return a.partition, a.checkComplete()
}

func isPajekPartition(first table.Row) bool {
	return strings.EqualFold(first.Cells[0], "*vertices") || strings.EqualFold(first.Cells[0], "*partition")
}

func isBareCommunity(row table.Row) bool {
	_, ok := communityNumber(row.Cells[0])
	return ok && len(row.Cells) == 1
}

// communityNumber also reads numbers as numpy.savetxt writes them: 1.000e+00.
func communityNumber(text string) (string, bool) {
	if strings.Trim(strings.TrimPrefix(text, "-"), "0123456789") == "" {
		return text, text != "" && text != "-"
	}
	value, ok := table.Number(text, '.')
	if !ok || math.Abs(value) > 1e15 || value != math.Trunc(value) {
		return "", false
	}
	return strconv.FormatInt(int64(value), 10), true
}

// An assignment is a partition while it is read.
type assignment struct {
	nodes       *nodeFinder
	partition   network.Partition // −1 until a node is seen
	communities map[string]int32
}

func newAssignment(n *network.Network) *assignment {
	return &assignment{&nodeFinder{network: n}, slices.Repeat(network.Partition{-1}, n.Nodes()), map[string]int32{}}
}

func (a *assignment) assign(node int32, community string) error {
	if a.partition[node] >= 0 {
		return fmt.Errorf("node %s is repeated", quote(a.nodes.network.Label(node)))
	}
	number, known := a.communities[community]
	if !known {
		number = int32(len(a.communities))
		a.communities[community] = number
	}
	a.partition[node] = number
	return nil
}

func (a *assignment) checkComplete() error {
	var missing []string
	for node, community := range a.partition {
		if community < 0 {
			missing = append(missing, a.nodes.network.Label(int32(node)))
		}
	}
	if len(missing) > 0 {
		return fmt.Errorf("the partition is missing %s of the network: %s", counted(len(missing), "node"), quoteSome(missing))
	}
	return nil
}

func (a *assignment) readJSON(text string) error {
	var file struct {
		Format      string
		Version     json.RawMessage
		Communities [][]jsonScalar
	}
	if err := json.Unmarshal([]byte(text), &file); err != nil {
		return describeJSON(text, err)
	}
	if file.Format == partitionFormat && string(file.Version) != strconv.Itoa(partitionVersion) {
		return fmt.Errorf("the partition file has version %s, but this qmax reads version %d", quote(string(file.Version)), partitionVersion)
	}
	if file.Communities == nil {
		return errors.New(`the JSON object has no "communities"`)
	}
	for community, labels := range file.Communities {
		for _, label := range labels {
			node, found := a.nodes.network.Node(string(label))
			if !found {
				return unknownNode(string(label))
			}
			if err := a.assign(node, strconv.Itoa(community)); err != nil {
				return err
			}
		}
	}
	return nil
}

// readColumn reads one community a line, below any header.
func (a *assignment) readColumn(text string) error {
	order := a.nodes.network.InputOrder()
	s := table.NewScanner(text, table.Blanks, "#%")
	count := 0
	for first := true; s.Next(); first = false {
		if strings.EqualFold(s.Cells[0], "*vertices") && s.Cell(1) != strconv.Itoa(len(order)) {
			return errorAt(s.Line, "the partition announces %s nodes, but the network has %d", quote(s.Cell(1)), len(order))
		}
		if count == 0 && (isPajekPartition(s.Row) || first && !isBareCommunity(s.Row)) {
			continue
		}
		community, ok := communityNumber(s.Cells[0])
		if !ok || len(s.Cells) > 1 {
			return errorAt(s.Line, "%s is not one community number", quote(strings.Join(s.Cells, " ")))
		}
		if count++; count <= len(order) {
			if err := a.assign(order[count-1], community); err != nil {
				return err
			}
		}
	}
	if s.Err == nil && count != len(order) {
		return errors.Join(fmt.Errorf("the file has %s, one a line, but the network has %s",
			counted(count, "community number"), counted(len(order), "node")), a.checkComplete())
	}
	return s.Err
}

func (a *assignment) readTable(text string) error {
	s := a.nodes.scanner(text)
	rows := s.Sample(sampleRows)
	node, community, width := 0, 1, 2
	if at, found := a.findHeader(rows); found {
		s.Skip(at + 1)
		node, community = a.columns(rows[at], rows[at+1:])
		width = max(len(rows[at].Cells), node+1, community+1)
	} else if len(rows) > 0 && s.Separator != table.Blanks {
		width = max(width, len(rows[0].Cells))
	}
	numbered := isNumeric(rows, community)
	for s.Next() {
		if s.Cell(community) == "" || len(s.Cells) > width {
			return errorAt(s.Line, "expected a label and its community, but found %s", quoteSome(s.Cells))
		}
		i, err := a.nodes.find(s.Cell(node))
		if err == nil && isNoCommunity(s.Cell(community), numbered) {
			err = fmt.Errorf("node %s has no community", quote(s.Cell(node)))
		}
		if number, ok := communityNumber(s.Cell(community)); err == nil && ok {
			err = a.assign(i, number)
		} else if err == nil {
			err = a.assign(i, s.Cell(community))
		}
		if err != nil {
			return errorAt(s.Line, "%w", err)
		}
	}
	return s.Err
}

// isNoCommunity recognises a missing value. Among names, NA may be North America.
func isNoCommunity(cell string, amongNumbers bool) bool {
	return isOneOf(cell, "NaN nan #N/A") || amongNumbers && (isMissing(cell) || cell[0] == '#')
}

func isCommunityName(name string) bool {
	return slices.Contains([]string{
		"community", "communityid", "cluster", "clusterid", "modularityclass", "membership", "partition",
		"module", "group", "class", "block", "club", "comm",
	}, plainName(name))
}

// findHeader returns the row that names a community column, or else a first
// row of words above rows whose communities are numbers.
func (a *assignment) findHeader(rows []table.Row) (int, bool) {
	for k, row := range rows {
		known := a.nodes.has(row.Cells[0])
		named := len(row.Cells) > 1 && slices.ContainsFunc(row.Cells, isCommunityName)
		if named && (!known || plainName(row.Cells[0]) == "node") {
			return k, true
		}
		if known {
			return k - 1, k > 0 && !table.IsNumber(rows[k-1].Cell(1)) && table.IsNumber(row.Cell(1))
		}
	}
	return 0, false
}

// columns picks the column that best names the nodes, and that of communities.
func (a *assignment) columns(header table.Row, rows []table.Row) (node, community int) {
	community = slices.IndexFunc(header.Cells, func(name string) bool { return plainName(name) == "community" })
	if community < 0 {
		community = slices.IndexFunc(header.Cells, isCommunityName)
	}
	if community < 0 {
		return 0, 1
	}
	names := header.Cells
	if len(rows) > 0 && all(rows, func(r table.Row) bool { return len(r.Cells) == len(names)+1 && len(names) > 1 }) &&
		!a.nodes.has(rows[0].Cells[0]) {
		names, community = append([]string{""}, names...), community+1 // R leaves out the name of its row numbers
	}
	best := -1
	for column, name := range names {
		score := slices.Index([]string{"id", "name", "label", "vertex", "node"}, plainName(name)) + 1
		for _, row := range rows {
			if a.nodes.has(row.Cell(column)) {
				score += 10
			}
		}
		if column != community && score > best {
			node, best = column, score
		}
	}
	return node, community
}
