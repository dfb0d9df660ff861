package netfile

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A Format names a kind of network file. The zero value asks for detection.
type Format string

// The formats that [Read] knows.
const (
	EdgeList Format = "edgelist" // also SNAP, KONECT, NCOL, and CSV, TSV or xlsx tables of edges
	METIS    Format = "metis"
	CPLib    Format = "cplib" // a triangle of weights, meant for [network.Clique]
)

// Formats lists every format.
func Formats() []Format { return []Format{EdgeList, METIS, CPLib} }

func formatNamed(name Format) (Format, error) {
	if name == "" || slices.Contains(Formats(), name) {
		return name, nil
	}
	return "", fmt.Errorf("unknown format %q; choose from %v", name, Formats())
}

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

func (d *draft) parse(name string) error {
	d.format = d.opts.Format
	switch {
	case d.format == METIS || d.format == "" && (extension(name) == ".graph" || extension(name) == ".metis" || isMETIS(d.text)):
		d.format = METIS
		return d.readMETIS()
	case d.format == CPLib || d.format == "" && isCPLib(d.text):
		d.format = CPLib
		return d.readCPLib()
	}
	d.format = EdgeList
	return d.readTable()
}
