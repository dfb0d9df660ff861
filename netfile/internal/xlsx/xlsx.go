// Package xlsx reads the cells of an Excel workbook as tab-separated text, so
// that a sheet is understood exactly as its CSV export would be.
package xlsx

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/qmax-solver/qmax/netfile/internal/textfile"
	"github.com/qmax-solver/qmax/netfile/internal/xmlwalk"
)

const oldExcel = "\xd0\xcf\x11\xe0"

// A Workbook is an open xlsx file.
type Workbook struct {
	Sheets []Sheet

	archive   *zip.Reader
	allowance int64 // what may still be decompressed or produced
	shared    []string
}

// A Sheet is a worksheet of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// Detect reports whether data is a zip archive or an Office document.
func Detect(data string) bool {
	return strings.HasPrefix(data, "PK\x03\x04") || strings.HasPrefix(data, oldExcel)
}

// Open reads the list of sheets and the strings that they share.
func Open(data string) (*Workbook, error) {
	if strings.HasPrefix(data, oldExcel) {
		return nil, errors.New("the file is an old .xls workbook or has a password; save it as .xlsx or CSV")
	}
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	w := &Workbook{archive: archive, allowance: textfile.Allowance(int64(len(data)))}
	if w.file("xl/workbook.xml") == nil {
		return nil, errors.New("the file is a zip archive but no xlsx workbook; unpack it, or save it as .xlsx or CSV")
	}
	parts, sharedPart := map[string]string{}, ""
	err = w.walk("xl/_rels/workbook.xml.rels", func(e *xmlwalk.Element) error {
		part, absolute := strings.CutPrefix(e.Attr("Target"), "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		switch path.Base(e.Attr("Type")) {
		case "worksheet":
			parts[e.Attr("Id")] = part
		case "sharedStrings":
			sharedPart = part
		}
		return nil
	})
	if err == nil {
		err = w.walk("xl/workbook.xml", func(list *xmlwalk.Element) error {
			return list.Children(func(e *xmlwalk.Element) error {
				if part := parts[e.Attr("id")]; e.Name == "sheet" && part != "" {
					w.Sheets = append(w.Sheets, Sheet{e.Attr("name"), strings.HasSuffix(e.Attr("state"), "idden"), part})
				}
				return nil
			})
		})
	}
	if err == nil && sharedPart != "" {
		err = w.walk(sharedPart, func(e *xmlwalk.Element) error {
			text, err := richText(e)
			w.shared = append(w.shared, text)
			return err
		})
	}
	return w, err
}

func (w *Workbook) file(name string) *zip.File {
	for _, f := range w.archive.File {
		if strings.EqualFold(strings.ReplaceAll(f.Name, `\`, "/"), name) {
			return f
		}
	}
	return nil
}

func (w *Workbook) spend(bytes uint64) error {
	if bytes > uint64(w.allowance) {
		return fmt.Errorf("%w; if you trust the workbook, save the sheet as CSV", textfile.ErrExpands)
	}
	w.allowance -= int64(bytes)
	return nil
}

// walk visits the children of a part's root. The zip reader fails on a part
// that is longer than it declares, so the declared size is a true bound.
func (w *Workbook) walk(part string, visit func(*xmlwalk.Element) error) error {
	f := w.file(part)
	if f == nil {
		return fmt.Errorf("the workbook is damaged: it has no %q", part)
	}
	if err := w.spend(f.UncompressedSize64); err != nil {
		return err
	}
	root, err := openPart(f)
	if err == nil {
		err = root.Children(visit)
	}
	if err != nil && !errors.Is(err, textfile.ErrExpands) {
		return fmt.Errorf("the workbook is damaged in %q: %w", part, err)
	}
	return err
}

func openPart(f *zip.File) (*xmlwalk.Element, error) {
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	var raw strings.Builder
	if _, err := io.Copy(&raw, r); err != nil {
		return nil, err
	}
	text, _, err := textfile.Decode(raw.String(), "")
	if err != nil {
		return nil, err
	}
	return xmlwalk.Root(text)
}
