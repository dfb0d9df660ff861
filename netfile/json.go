package netfile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/qmax-solver/qmax/netfile/internal/table"
	"github.com/qmax-solver/qmax/netfile/internal/textfile"
)

func isJSONObject(text string) bool {
	rest, ok := strings.CutPrefix(strings.TrimSpace(text), "{")
	rest = strings.TrimSpace(rest)
	return ok && (strings.HasPrefix(rest, `"`) || rest == "}")
}

func isJSONList(text string) bool {
	rest, ok := strings.CutPrefix(text, "[")
	return ok && strings.IndexAny(strings.TrimSpace(rest), "{[") == 0
}

// A jsonScalar is a JSON string, or the spelling of any other value but null.
type jsonScalar string

func (s *jsonScalar) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"':
		return json.Unmarshal(data, (*string)(s))
	case 'n':
		return nil
	}
	var compact bytes.Buffer
	err := json.Compact(&compact, data)
	*s = jsonScalar(compact.String())
	return err
}

func describeJSON(text string, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return errorAt(textfile.LineAt(text, int(syntax.Offset)-1), "the JSON is not valid: %w", err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return errorAt(textfile.LineAt(text, int(mismatch.Offset)), "a JSON %s is out of place in %s", mismatch.Value, quote(mismatch.Field))
	}
	return err
}

// A jsonRecord is the fields of a node or an edge.
type jsonRecord map[string]jsonScalar

// take removes and returns the first of some fields that is there, in any letter case.
func (r jsonRecord) take(keys ...string) string {
	for _, key := range keys {
		for _, spelling := range [...]string{key, strings.ToUpper(key[:1]) + key[1:], strings.ToUpper(key)} {
			if value, found := r[spelling]; found {
				delete(r, spelling)
				return string(value)
			}
		}
	}
	return ""
}

// each visits the fields in a fixed order.
func (r jsonRecord) each(visit func(key, text string)) {
	for _, key := range slices.Sorted(maps.Keys(r)) {
		visit(key, string(r[key]))
	}
}

// parseRecord reads an object, and lifts the fields that Cytoscape, graphology
// and the JSON Graph Format keep one level down. It returns nil for other values.
func parseRecord(text []byte) jsonRecord {
	var r jsonRecord
	if json.Unmarshal(text, &r) != nil {
		return nil
	}
	for _, key := range []string{"data", "attributes", "metadata"} {
		var inner jsonRecord
		if strings.HasPrefix(string(r[key]), "{") && json.Unmarshal([]byte(r[key]), &inner) == nil {
			maps.Copy(inner, r)
			r = inner
		}
	}
	return r
}

// nodeLinkFile reads node-link JSON one node or edge at a time.
type nodeLinkFile struct {
	*attributed
	decoder   *json.Decoder
	kind      Direction
	hasEdges  bool
	hasIDs    bool
	line, end int // end is the offset up to which lines are counted
}

func (d *draft) readJSON() error {
	d.text = quoteNonNumbers(d.text)
	if err := json.Unmarshal([]byte(d.text), new(skippedValue)); err != nil {
		return describeJSON(d.text, err)
	}
	f := &nodeLinkFile{attributed: d.newAttributed(), decoder: json.NewDecoder(strings.NewReader(d.text)), line: 1}
	if err := f.readGraph(0); err != nil {
		return err
	}
	if !f.hasEdges {
		return errors.New(`the file holds no network: node-link JSON needs a list named "links" or "edges"`)
	}
	f.resolveEnds()
	f.preferWordIDs()
	return f.build(f.kind)
}

// quoteNonNumbers makes strings of NaN and Infinity, which Python writes although
// JSON has neither. They are harmless except as weights.
func quoteNonNumbers(text string) string {
	if !strings.Contains(text, "NaN") && !strings.Contains(text, "Infinity") {
		return text
	}
	return regexp.MustCompile(`"(?:[^"\\]|\\.)*"?|NaN|-?Infinity`).ReplaceAllStringFunc(text, func(token string) string {
		if token[0] == '"' {
			return token
		}
		return `"` + token + `"`
	})
}

type skippedValue struct{}

func (*skippedValue) UnmarshalJSON([]byte) error { return nil }

// peek returns the first byte of the next value, and moves f.line to it.
func (f *nodeLinkFile) peek() byte {
	rest := strings.TrimLeft(f.text[f.decoder.InputOffset():], " \t\n,:")
	start := len(f.text) - len(rest)
	f.line, f.end = f.line+strings.Count(f.text[f.end:start], "\n"), start
	return rest[0]
}

// members calls read for each value of the next object or list, with its key if it has one.
func (f *nodeLinkFile) members(read func(key string) error) error {
	opening := f.peek()
	if opening != '{' && opening != '[' {
		return f.decoder.Decode(new(skippedValue))
	}
	_, err := f.decoder.Token()
	for err == nil && f.decoder.More() {
		var key json.Token
		if opening == '{' {
			key, err = f.decoder.Token()
		}
		if name, _ := key.(string); err == nil {
			f.peek()
			err = read(name)
		}
	}
	if err == nil {
		_, err = f.decoder.Token()
	}
	return err
}

func (f *nodeLinkFile) readGraph(depth int) error {
	if f.peek() == '[' {
		f.hasEdges = true
		return f.members(f.readElement)
	}
	return f.members(func(key string) error {
		var value jsonScalar
		// networkx keeps the graph's own attributes, which may have any name, under "graph".
		list := f.peek() == '[' || f.peek() == '{'
		switch key = strings.ToLower(key); {
		case list && (key == "nodes" || key == "vertices"):
			return f.members(f.readNode)
		case list && (key == "links" || key == "edges"):
			if f.hasEdges && len(f.links) > 0 {
				return errorAt(f.line, "the file has a second list of edges")
			}
			f.hasEdges = true
			return f.members(f.readLink)
		case depth == 0 && (key == "elements" || f.peek() == '{' && (key == "graph" || key == "options")):
			return f.readGraph(1)
		case key == "directed" || key == "type" && depth == 1:
			err := f.decoder.Decode(&value)
			if isOneOf(strings.ToLower(string(value)), "true 1 directed") && (depth == 0 || f.kind == "") {
				f.kind = Directed
			} else if depth == 0 {
				f.kind = Undirected
			}
			return err
		}
		return f.decoder.Decode(new(skippedValue))
	})
}

func (f *nodeLinkFile) nextValue() (json.RawMessage, error) {
	var raw json.RawMessage
	err := f.decoder.Decode(&raw)
	return raw, err
}

// readElement reads from a list that may mix nodes and edges.
func (f *nodeLinkFile) readElement(string) error {
	raw, err := f.nextValue()
	if r := parseRecord(raw); err == nil && r.take("source", "from", "target", "to") == "" && r.take("id") != "" {
		return f.addJSONNode("", raw)
	}
	return cmp.Or(err, f.addJSONLink(raw))
}

func (f *nodeLinkFile) readNode(key string) error {
	raw, err := f.nextValue()
	if err != nil {
		return err
	}
	return f.addJSONNode(key, raw)
}

func (f *nodeLinkFile) readLink(string) error {
	raw, err := f.nextValue()
	return cmp.Or(err, f.addJSONLink(raw))
}

func (f *nodeLinkFile) addJSONNode(key string, raw json.RawMessage) error {
	n := node{id: key, line: f.line}
	if r := parseRecord(raw); r != nil {
		n.id = cmp.Or(r.take("id", "key"), key)
		r.each(func(key, text string) { f.setName(&n, key, text) })
	} else if err := json.Unmarshal(raw, (*jsonScalar)(&n.id)); err != nil {
		return err
	}
	if len(f.nodes) == 0 {
		f.hasIDs = n.id != ""
	}
	if !f.hasIDs {
		n.id = strconv.Itoa(len(f.nodes))
	}
	return f.addNode(n)
}

func (f *nodeLinkFile) addJSONLink(raw json.RawMessage) error {
	l := link{line: f.line}
	r := parseRecord(raw)
	var triple []jsonScalar
	if r == nil && json.Unmarshal(raw, &triple) == nil && (len(triple) == 2 || len(triple) == 3) {
		if len(triple) == 3 {
			if r = parseRecord([]byte(triple[2])); r == nil {
				r = jsonRecord{"weight": triple[2]}
			}
		}
		l.from, l.to = string(triple[0]), string(triple[1])
	} else {
		l.from, l.to = endID(r.take("source", "from")), endID(r.take("target", "to"))
	}
	if directed := r.take("directed"); directed != "" {
		l.kind = directionOf(directed == "true")
	} else if r.take("undirected") == "true" {
		l.kind = Undirected
	}
	r.each(func(key, text string) { f.setWeight(&l.weight, key, text) })
	return f.addLink(l)
}

// endID allows for d3, which replaces the ends of an edge by the nodes themselves.
func endID(end string) string {
	if !strings.HasPrefix(end, "{") {
		return end
	}
	return cmp.Or(parseRecord([]byte(end)).take("id", "index", "name"), end)
}

// resolveEnds turns the ends of edges into ids, if they are all ids, or else all
// places in the list of nodes, or else all names.
func (f *nodeLinkFile) resolveEnds() {
	keys := []func(k int) string{
		func(k int) string { return f.nodes[k].id },
		strconv.Itoa,
		func(k int) string { return f.nodes[k].name.text },
	}
	for way, key := range keys {
		ids := make(map[string]string, len(f.nodes))
		for k, n := range f.nodes {
			ids[key(k)] = n.id
		}
		id := func(end string) string { return cmp.Or(ids[end], ids[strings.TrimSuffix(end, ".0")]) }
		if len(ids) < len(f.nodes) || !all(f.links, func(l link) bool { return id(l.from) != "" && id(l.to) != "" }) {
			continue
		}
		for k := range f.links {
			l := &f.links[k]
			l.from, l.to = id(l.from), id(l.to)
		}
		if way == 1 && table.IsNumber(f.nodes[0].id) {
			f.notef("the ends of edges are not the nodes' ids, and were read as places in the list of nodes, from 0")
		}
		return
	}
}
