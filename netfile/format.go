package netfile

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qmax-solver/qmax/netfile/internal/table"
)

// A Format names a kind of network file. The zero value asks for detection.
type Format string

// The formats that [Read] knows. The first three are tables, whether split by
// blanks, saved as CSV or TSV, or kept in an xlsx workbook.
const (
	EdgeList      Format = "edgelist" // also SNAP, KONECT and NCOL
	Matrix        Format = "matrix"   // rows and columns are the same nodes
	TwoMode       Format = "twomode"  // rows and columns are different nodes
	AdjacencyList Format = "adjlist"  // a node, then its neighbours
	METIS         Format = "metis"
	CPLib         Format = "cplib" // a triangle of weights, meant for the clique objective
	MatrixMarket  Format = "mtx"
	Pajek         Format = "pajek"
	DL            Format = "dl" // UCINET
	GML           Format = "gml"
	GraphML       Format = "graphml"
	GEXF          Format = "gexf"
	DOT           Format = "dot"
	JSON          Format = "json" // node-link
)

// A reader is the code for one format, and the ways to ask for it.
type reader struct {
	format Format // "" for a table of any layout
	read   func(*draft) error
	// aliases are further names for Options.Format. extensions pick the reader
	// for a file whose content says nothing, which is then likely to be damaged.
	aliases, extensions string
	namedWeights        bool // Options.Weight can pick among several
}

func readers() []reader {
	return []reader{
		{"", (*draft).readTable, "csv tsv xlsx", "", true},
		{EdgeList, (*draft).readTable, "snap konect ncol edges", ".ncol .edgelist .konect", true},
		{Matrix, (*draft).readTable, "", "", false},
		{TwoMode, (*draft).readTable, "", "", false},
		{AdjacencyList, (*draft).readAdjacencyList, "", ".adjlist", false},
		{METIS, (*draft).readMETIS, "graph", ".graph .metis", false},
		{CPLib, (*draft).readCPLib, "", ".cplib", false},
		{MatrixMarket, (*draft).readMatrixMarket, "matrixmarket", ".mtx", false},
		{Pajek, (*draft).readPajek, "net paj", ".paj", false},
		{DL, (*draft).readDL, "ucinet", ".dl", true},
		{GML, (*draft).readGML, "", ".gml", true},
		{GraphML, (*draft).readGraphML, "", ".graphml", true},
		{GEXF, (*draft).readGEXF, "", ".gexf", true},
		{DOT, (*draft).readDOT, "gv", ".dot .gv", true},
		{JSON, (*draft).readJSON, "", ".json", true},
	}
}

// Formats lists every format.
func Formats() []Format {
	var formats []Format
	for _, r := range readers()[1:] {
		formats = append(formats, r.format)
	}
	return formats
}

func readerNamed(name Format) (reader, bool) {
	lower := strings.ToLower(string(name))
	for _, r := range readers() {
		if string(r.format) == lower || isOneOf(lower, r.aliases) {
			return r, true
		}
	}
	return reader{}, false
}

// isOneOf reports whether word is in a list of words with spaces between them.
func isOneOf(word, list string) bool {
	for listed := range strings.SplitSeq(list, " ") {
		if listed == word && word != "" {
			return true
		}
	}
	return false
}

func (d *draft) parse(name string) error {
	format := d.opts.Format
	if format == "" && d.separator == 0 && d.opts.Columns == "" && d.opts.Header == "" {
		format = d.detect(name)
	}
	r, _ := readerNamed(format)
	d.format = r.format
	if strings.TrimSpace(d.text) == "" {
		return errNoNetwork
	}
	if err := r.read(d); err != nil {
		return err
	}
	if r, _ = readerNamed(d.format); !r.namedWeights && !isOneOf(d.opts.Weight, "none weight") && d.opts.Weight != "" {
		return fmt.Errorf("--weight %s: the %s format has no columns or attributes to choose from", d.opts.Weight, d.format)
	}
	return nil
}

// detect trusts a format's own opening first, then the extension, and then
// counts that fit a format of bare numbers. Anything else is a table.
func (d *draft) detect(name string) Format {
	if format := formatOfOpening(d.text); format != "" {
		return format
	}
	name = strings.ToLower(name)
	if isOneOf(filepath.Ext(name), ".gz .bz2 .zst .zstd") {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	extension := filepath.Ext(name)
	for _, r := range readers() {
		if isOneOf(extension, r.extensions) {
			return r.format
		}
	}
	switch {
	case isOneOf(extension, ".csv .tsv"):
	case isMETIS(d.text):
		d.noteIfAlsoEdgeList(METIS)
		return METIS
	case isCPLib(d.text):
		d.notef("read as a CP-Lib triangle of weights, since the count of numbers fits; --format overrides this")
		return CPLib
	}
	return ""
}

func (d *draft) noteIfAlsoEdgeList(format Format) {
	rows := table.NewScanner(d.text, table.Blanks, "#%").Sample(sampleRows)
	if all(rows, func(r table.Row) bool { return len(r.Cells) == 2 || len(r.Cells) == 3 }) {
		d.notef("read as %s, since every count fits; --format edgelist reads each line as an edge", format)
	}
}

func formatOfOpening(text string) Format {
	text = strings.TrimLeft(text, " \t\n")
	opening := strings.ToLower(text[:min(len(text), 20)])
	switch {
	case strings.HasPrefix(opening, "%") && strings.HasPrefix(strings.TrimLeft(opening, "% "), "matrixmarket"):
		return MatrixMarket
	case strings.HasPrefix(text, "<"):
		return formatOfXML(text)
	case isJSONObject(text) || isJSONList(text):
		return JSON
	case isDOT(text):
		return DOT
	case isGML(text):
		return GML
	}
	rows := table.NewScanner(text, table.Blanks, "#%").Sample(3)
	switch {
	case slices.ContainsFunc(rows, isPajekOpening):
		return Pajek
	case isDL(rows):
		return DL
	}
	return ""
}
