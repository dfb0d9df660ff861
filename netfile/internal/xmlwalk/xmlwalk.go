// Package xmlwalk reads XML element by element, to a bounded depth. Entities
// that a document declares are never expanded, and nothing outside it is opened.
package xmlwalk

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

const maxDepth = 100

// An Element is an open element. Its content is skipped unless one of its
// methods Children and Text is called, once.
type Element struct {
	Name string // without its namespace
	Line int

	attributes []xml.Attr
	decoder    *xml.Decoder
	depth      int
	closed     bool
}

// Root returns the outermost element of a document that is already UTF-8,
// whatever it declares.
func Root(text string) (*Element, error) {
	// The decoder refuses declarations of XML 1.1 and of other encodings.
	if start := strings.TrimLeft(text, " \t\n"); strings.HasPrefix(start, "<?xml ") {
		if end := strings.Index(text, "?>"); end >= 0 {
			lines := strings.Repeat("\n", strings.Count(text[:end], "\n"))
			return root(io.MultiReader(strings.NewReader(lines), strings.NewReader(text[end+2:])))
		}
	}
	return root(strings.NewReader(text))
}

func root(r io.Reader) (*Element, error) {
	document := &Element{decoder: xml.NewDecoder(r)}
	for {
		token, err := document.decoder.Token()
		if err != nil {
			return nil, document.describe(err)
		}
		if start, ok := token.(xml.StartElement); ok {
			return document.child(start), nil
		}
	}
}

func (e *Element) child(start xml.StartElement) *Element {
	line, _ := e.decoder.InputPos()
	return &Element{Name: start.Name.Local, Line: line, attributes: start.Attr, decoder: e.decoder, depth: e.depth + 1}
}

// Attr returns the value of an attribute, or "".
func (e *Element) Attr(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// Children calls visit with each element directly inside e.
func (e *Element) Children(visit func(*Element) error) error {
	return e.content(visit, nil)
}

// Text returns the text directly inside e. It calls visit, unless that is nil,
// with the elements there.
func (e *Element) Text(visit func(*Element) error) (string, error) {
	var text strings.Builder
	err := e.content(visit, &text)
	return text.String(), err
}

func (e *Element) content(visit func(*Element) error, text *strings.Builder) error {
	if e.depth > maxDepth {
		return fmt.Errorf("line %d: elements are nested deeper than the limit of %d", e.Line, maxDepth)
	}
	for !e.closed {
		token, err := e.decoder.Token()
		if err != nil {
			return e.describe(err)
		}
		switch token := token.(type) {
		case xml.EndElement:
			e.closed = true
		case xml.CharData:
			if text != nil {
				text.Write(token)
			}
		case xml.StartElement:
			child := e.child(token)
			if visit != nil {
				err = visit(child)
			}
			if err == nil {
				err = child.content(nil, nil)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *Element) describe(err error) error {
	line, _ := e.decoder.InputPos()
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg[:min(len(syntax.Msg), 200)]
	}
	if strings.Contains(cause, "entity") {
		cause += " (only the five entities of XML itself are expanded; write & as &amp;)"
	}
	return fmt.Errorf("line %d: the XML is not valid: %s", line, strings.Replace(cause, "EOF", "end of file", 1))
}
