package netfile

import (
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
)

// weightText always has a decimal point, without which GML takes 1e-05 for no
// number and 3000000000 for an integer that is too large.
func weightText(weight float64) string {
	digits, exponent, scientific := strings.Cut(strconv.FormatFloat(weight, 'g', -1, 64), "e")
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	if scientific {
		return digits + "e" + exponent
	}
	return digits
}

// escapedLabels returns every label as a format spells it, or an error for one
// that the format cannot hold.
func (o *output) escapedLabels(format string, escape func(string) (string, bool)) ([]string, error) {
	labels := make([]string, o.network.Nodes())
	for node := range int32(len(labels)) {
		ok := false
		if labels[node], ok = escape(o.network.Label(node)); !ok {
			return nil, fmt.Errorf("%s cannot hold the label %s; write .json or .gml instead", format, quote(o.network.Label(node)))
		}
	}
	return labels, nil
}

func escapeXML(label string) (string, bool) {
	var text strings.Builder
	err := xml.EscapeText(&text, []byte(label)) // it writes U+FFFD for what XML forbids
	return text.String(), err == nil && label != "" && strings.Count(text.String(), "\ufffd") == strings.Count(label, "\ufffd")
}

// writeGraphML gives each label as the id, which networkx takes as the node,
// and as "name", which igraph does.
func (o *output) writeGraphML() error {
	labels, err := o.escapedLabels("GraphML", escapeXML)
	if err != nil {
		return err
	}
	weighted := o.network.Weighted()
	o.printf("%s<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n", xml.Header)
	const key = "  <key id=\"%[1]s\" for=\"%s\" attr.name=\"%[1]s\" attr.type=\"%[3]s\"/>\n"
	o.printf(key, "name", "node", "string")
	o.printf(key, "community", "node", "int")
	fields := o.fields("name", nil)
	for k, f := range fields {
		o.printf("  <key id=\"a%d\" for=\"node\" attr.name=\"%s\" attr.type=\"%s\"/>\n", k, xmlText(f.Name), f.kind)
	}
	if weighted {
		o.printf(key, "weight", "edge", "double")
	}
	o.printf("  <graph edgedefault=\"%s\">\n", directionOf(o.network.Directed()))
	for _, node := range o.network.InputOrder() {
		o.printf("    <node id=\"%[1]s\"><data key=\"name\">%[1]s</data><data key=\"community\">%d</data>", labels[node], o.community[node])
		eachValue(fields, node, func(k int, value string) { o.printf("<data key=\"a%d\">%s</data>", k, xmlText(value)) })
		o.printf("</node>\n")
	}
	for e := range o.network.AllEdges() {
		o.printf("    <edge source=\"%s\" target=\"%s\">", labels[e.From], labels[e.To])
		if weighted {
			o.printf("<data key=\"weight\">%s</data>", weightText(e.Weight))
		}
		o.printf("</edge>\n")
	}
	o.printf("  </graph>\n</graphml>\n")
	return nil
}

// writeGEXF writes version 1.2, the latest that networkx reads.
func (o *output) writeGEXF() error {
	labels, err := o.escapedLabels("GEXF", escapeXML)
	if err != nil {
		return err
	}
	o.printf(`%s<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">
  <graph mode="static" defaultedgetype="%s">
    <attributes class="node" mode="static">
      <attribute id="community" title="community" type="integer"/>
`, xml.Header, directionOf(o.network.Directed()))
	fields := o.fields("label", nil)
	for k, f := range fields {
		o.printf("      <attribute id=\"a%d\" title=\"%s\" type=\"%s\"/>\n", k, xmlText(f.Name), f.kind)
	}
	o.printf("    </attributes>\n    <nodes>\n")
	for _, node := range o.network.InputOrder() {
		o.printf("      <node id=\"%[1]s\" label=\"%[1]s\"><attvalues><attvalue for=\"community\" value=\"%d\"/>", labels[node], o.community[node])
		eachValue(fields, node, func(k int, value string) { o.printf("<attvalue for=\"a%d\" value=\"%s\"/>", k, xmlText(value)) })
		o.printf("</attvalues></node>\n")
	}
	o.printf("    </nodes>\n    <edges>\n")
	weighted := o.network.Weighted()
	id := 0
	for e := range o.network.AllEdges() {
		o.printf("      <edge id=\"%d\" source=\"%s\" target=\"%s\"", id, labels[e.From], labels[e.To])
		id++
		if weighted {
			o.printf(" weight=\"%s\"", weightText(e.Weight))
		}
		o.printf("/>\n")
	}
	o.printf("    </edges>\n  </graph>\n</gexf>\n")
	return nil
}

// escapeGML writes ASCII, as the format demands.
func escapeGML(label string) string {
	var text strings.Builder
	for _, r := range label {
		switch {
		case r == '"':
			text.WriteString("&quot;")
		case r == '&':
			text.WriteString("&amp;")
		case r < ' ' || r > '~':
			text.WriteString("&#" + strconv.Itoa(int(r)) + ";")
		default:
			text.WriteRune(r)
		}
	}
	return text.String()
}

func (o *output) writeGML() error {
	o.printf("graph [\n")
	if o.network.Directed() {
		o.printf("  directed 1\n")
	}
	fields := o.fields("id label isgroup", gmlKey)
	for _, node := range o.network.InputOrder() {
		o.printf("  node [\n    id %d\n    label \"%s\"\n    community %d\n", node, escapeGML(o.network.Label(node)), o.community[node])
		eachValue(fields, node, func(k int, value string) { o.printf("    %s %s\n", fields[k].Name, gmlValue(fields[k].kind, value)) })
		o.printf("  ]\n")
	}
	weighted := o.network.Weighted()
	for e := range o.network.AllEdges() {
		o.printf("  edge [\n    source %d\n    target %d\n", e.From, e.To)
		if weighted {
			o.printf("    weight %s\n", weightText(e.Weight))
		}
		o.printf("  ]\n")
	}
	o.printf("]\n")
	return nil
}

// escapeDOT quotes a label. DOT has no escape for a backslash before a quote or
// a line end, so such a label goes in angle brackets where those can hold it.
func escapeDOT(label string) (string, bool) {
	quoted := `"` + strings.ReplaceAll(label, `"`, `\"`) + `"`
	for _, spelling := range []string{quoted, "<" + label + ">"} {
		if l := newDOTLexer(spelling); l.name && l.text == label && l.rest == "" {
			return spelling, !strings.ContainsAny(label, "\x00\r")
		}
	}
	return "", false
}

func (o *output) writeDOT() error {
	labels, err := o.escapedLabels("DOT", escapeDOT)
	if err != nil {
		return err
	}
	keyword, arrow := "graph", "--"
	if o.network.Directed() {
		keyword, arrow = "digraph", "->"
	}
	o.printf("%s {\n", keyword)
	fields := o.fields("", nil)
	for _, node := range o.network.InputOrder() {
		o.printf("  %s [community=%d", labels[node], o.community[node])
		eachValue(fields, node, func(k int, value string) { o.printf(", %s=%s", dotText(fields[k].Name), dotText(value)) })
		o.printf("];\n")
	}
	weighted := o.network.Weighted()
	for e := range o.network.AllEdges() {
		o.printf("  %s %s %s", labels[e.From], arrow, labels[e.To])
		if weighted {
			o.printf(" [weight=%s]", strconv.FormatFloat(e.Weight, 'f', -1, 64))
		}
		o.printf(";\n")
	}
	o.printf("}\n")
	return nil
}
