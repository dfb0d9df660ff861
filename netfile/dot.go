package netfile

import (
	"slices"
	"strings"
)

// dotFile parses the DOT language of Graphviz. gonum's parser refuses joined
// strings, lists of nodes and a comment on the last line, and keeps no line numbers.
type dotFile struct {
	*attributed
	*dotLexer
	index    map[string]int32
	directed bool
	strict   map[[2]int32]int // the edge between two nodes, in a strict graph
	// mentions lists the nodes that the open statements name; a subgraph as the
	// end of an edge stands for a run of it.
	mentions []int32
	work     int // what groups of nodes may still expand to
}

// opening reads up to the graph's brace.
func (l *dotLexer) opening() (strict, directed, ok bool) {
	strict = l.accept("strict")
	if directed = l.accept("digraph"); !directed && !l.accept("graph") {
		return false, false, false
	}
	if l.name {
		l.advance()
	}
	return strict, directed, l.is("{")
}

func isDOT(text string) bool {
	l := newDOTLexer(text)
	_, _, ok := l.opening()
	l.advance()
	return ok && !l.is("'") // "graph theory {'weight': 1}" is an edge of networkx
}

func (d *draft) readDOT() error {
	f := &dotFile{attributed: d.newAttributed(), dotLexer: newDOTLexer(d.text), index: map[string]int32{}, work: maxImplied + 4*len(d.text)}
	strict, directed, ok := f.opening()
	if !ok {
		f.unexpected(`"graph {" or "digraph {"`)
	}
	if f.directed = directed; strict {
		f.strict = map[[2]int32]int{}
	}
	f.block(attribute{}, 0)
	if f.is("graph") || f.is("digraph") || f.is("strict") {
		d.noteGraphs(2)
	} else if !f.is("") {
		f.unexpected("the end of the file")
	}
	if f.err != nil {
		return f.err
	}
	f.preferWordIDs()
	return f.build(directionOf(directed))
}

// block reads statements in braces. An "edge [weight=…]" holds to its end.
func (f *dotFile) block(weight attribute, depth int) {
	if depth > maxDepth {
		f.fail("subgraphs are nested deeper than the limit of %d", maxDepth)
	}
	if !f.accept("{") {
		f.unexpected(`"{"`)
	}
	for f.err == nil && !f.accept("}") {
		switch {
		case f.accept(";"):
		case f.accept("edge"):
			f.attributes(func(key, text string) { f.setEdgeAttribute(&weight, key, text) })
		case f.accept("node") || f.accept("graph"):
			f.attributes(func(string, string) {})
		default:
			f.statement(weight, depth)
		}
		if depth == 0 {
			f.mentions = f.mentions[:0]
		}
	}
}

func (f *dotFile) setEdgeAttribute(weight *attribute, key, text string) {
	drawing := isOneOf(key, "penwidth fontsize arrowsize minlen len labelfontsize labeldistance labelangle pos lp color")
	if !drawing || key == f.opts.Weight {
		f.setWeight(weight, key, text)
	}
}

// statement reads nodes, a chain of edges, a subgraph or "name = value".
func (f *dotFile) statement(weight attribute, depth int) {
	line, grouped := f.line, !f.name
	bounds := []int{len(f.mentions)}
	for {
		f.end(weight, depth)
		bounds = append(bounds, len(f.mentions))
		if !f.is("--") && !f.is("->") {
			break
		}
		if f.is("->") != f.directed {
			f.fail(`edges are written "--" in a graph and "->" in a digraph`)
		}
		f.advance()
	}
	ends := func(k int) []int32 { return f.mentions[bounds[k]:bounds[k+1]] }
	var own attribute
	f.attributes(func(key, text string) {
		if len(bounds) > 2 {
			f.setEdgeAttribute(&own, key, text)
		} else if !grouped && text != `\N` && f.spend(len(ends(0))) {
			for _, node := range ends(0) {
				f.setName(&f.nodes[node], key, text)
			}
		}
	})
	for k := range len(bounds) - 2 {
		f.join(ends(k), ends(k+1), link{weight: weight, line: line}, own)
	}
}

// end reads one end of an edge: a subgraph, or nodes with commas between them.
func (f *dotFile) end(weight attribute, depth int) {
	if subgraph := f.accept("subgraph"); subgraph || f.is("{") {
		if subgraph && f.name {
			f.advance()
		}
		f.block(weight, depth+1)
		return
	}
	for more := true; more; more = f.accept(",") {
		n := node{line: f.line}
		if n.id = f.word(); f.accept("=") {
			f.word() // an attribute of the graph
			return
		}
		for f.accept(":") {
			f.word() // a port
		}
		if n.id == "" {
			f.fail("the name of a node is empty")
		}
		number, known := f.index[n.id]
		if !known {
			number = int32(len(f.nodes))
			f.index[n.id], f.nodes = number, append(f.nodes, n)
		}
		f.mentions = append(f.mentions, number)
	}
}

func (f *dotFile) word() string {
	text := f.dotLexer.text
	if !f.name {
		f.unexpected("a name")
	}
	f.advance()
	return text
}

func (f *dotFile) attributes(set func(key, text string)) {
	for f.accept("[") {
		for f.err == nil && !f.accept("]") {
			if key := f.word(); f.accept("=") {
				set(key, strings.Clone(f.word()))
			}
			_ = f.accept(",") || f.accept(";")
		}
	}
}

func (f *dotFile) spend(work int) bool {
	if f.work -= work; f.work < 0 {
		f.fail("groups of nodes expand to far more edges than a file of %d bytes holds", len(f.draft.text))
	}
	return f.err == nil
}

func distinctNodes(nodes []int32) []int32 {
	if len(nodes) < 2 {
		return nodes
	}
	return slices.Compact(slices.Sorted(slices.Values(nodes)))
}

// join adds an edge from each of some nodes to each of others. In a strict
// graph, naming an edge again only sets its attributes.
func (f *dotFile) join(sources, targets []int32, l link, own attribute) {
	if !f.spend(len(sources) + len(targets)) {
		return
	}
	if sources, targets = distinctNodes(sources), distinctNodes(targets); !f.spend(len(sources) * len(targets)) {
		return
	}
	if own.rank > 0 && betterRank(own.rank, l.weight.rank) == own.rank {
		l.weight = own
	}
	for _, from := range sources {
		for _, to := range targets {
			pair := [2]int32{from, to}
			if !f.directed {
				pair = [2]int32{min(from, to), max(from, to)}
			}
			if k, repeated := f.strict[pair]; repeated {
				if own.rank > 0 {
					f.links[k].weight = own
				}
				continue
			}
			if f.strict != nil {
				f.strict[pair] = len(f.links)
			}
			l.from, l.to = f.nodes[from].id, f.nodes[to].id
			f.links = append(f.links, l)
		}
	}
}
