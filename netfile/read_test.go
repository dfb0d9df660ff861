package netfile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

type options = netfile.Options

// A reading is a file and what must come of it.
type reading struct {
	text string
	// want is the network as sketch draws it, or "error: " and a piece of the
	// message. Several pieces are joined by " … ".
	want string
	note string // pieces of the notes
	name string
	opts options
}

// sketch lists edges as a-b or a>b, with =weight unless it is 1, then isolated nodes.
func sketch(n *network.Network) string {
	var parts []string
	joined, mark := make([]bool, n.Nodes()), "-"
	if n.Directed() {
		mark = ">"
	}
	for _, e := range n.Edges() {
		part := n.Label(e.From) + mark + n.Label(e.To)
		if e.Weight != 1 {
			part += fmt.Sprint("=", e.Weight)
		}
		parts, joined[e.From], joined[e.To] = append(parts, part), true, true
	}
	for node := range int32(n.Nodes()) {
		if !joined[node] {
			parts = append(parts, n.Label(node))
		}
	}
	return strings.Join(parts, " | ")
}

func hasPieces(text, pieces string) bool {
	return !slices.ContainsFunc(strings.Split(pieces, " … "), func(piece string) bool { return !strings.Contains(text, piece) })
}

func checkReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, r := range readings {
		file, err := netfile.Read(strings.NewReader(r.text), r.name, r.opts)
		pieces, refused := strings.CutPrefix(r.want, "error: ")
		switch {
		case err != nil && (!refused || !hasPieces(err.Error(), pieces)):
			t.Errorf("%.300q\n got error %v\nwant %s", r.text, err, r.want)
		case err != nil:
		case sketch(file.Network) != r.want:
			t.Errorf("%.300q\n got %.300s %q\nwant %s", r.text, sketch(file.Network), file.Notes, r.want)
		case !hasPieces(strings.Join(file.Notes, "\n"), r.note):
			t.Errorf("%.300q\n got the notes %q\nwant %q", r.text, file.Notes, r.note)
		}
	}
}

func mustRead(t testing.TB, text string) *network.Network {
	t.Helper()
	file, err := netfile.Read(strings.NewReader(text), "", options{})
	if err != nil {
		t.Fatal(err)
	}
	return file.Network
}

func TestOptions(t *testing.T) {
	const text = "a b 2\nb a 3\nb b 4\nb c 0\n"
	checkReadings(t, []reading{
		{text: text, want: "a-b=5 | b-b=4 | c", note: "column 3 … added up 1 repeated edge … loops … weight of 0"},
		{text: text, opts: options{Direction: netfile.Directed}, want: "a>b=2 | b>a=3 | b>b=4 | c"},
		{text: text, opts: options{Unweighted: true, DropLoops: true}, want: "a-b | c"},
		{text: text, opts: options{Weight: "none"}, want: "a-b=2 | b-b | b-c"},
		{text: "# Directed graph\nb a\n", want: "b>a", note: "directed"},
		{text: "# Directed graph\nb a\n", opts: options{Direction: netfile.Undirected}, want: "a-b"},
		{text: "# directed: false\nb a\n", want: "a-b"},
		{text: "a b -1\n", want: "a-b=-1"},
		{text: "a b -1\n", opts: options{RejectNegative: true}, want: "error: line 1 … --objective signed"},
		{text: "a b\n", opts: options{Format: "doc"}, want: "error: unknown format"},
		{text: "a b\n", opts: options{Header: "maybe"}, want: "error: --header"},
		{text: "a b\n", opts: options{Separator: "::"}, want: "error: --separator"},
		{text: "a b\n", opts: options{Encoding: "morse"}, want: "error: unknown encoding"},
		{text: "a b\n", opts: options{Columns: "1"}, want: "error: --columns"},
		{text: "2 1\n2\n1\n", opts: options{Weight: "cost"}, want: "error: --weight cost … metis"},
		{text: "", name: "f.txt", want: "error: f.txt: the file holds no network"},
	})
}

func TestNodeOrder(t *testing.T) {
	for text, want := range map[string]string{
		"10 2\n2 -1\n":         "-1 2 10",
		"b 2\n2 a\n":           "b 2 a",
		",b,a\nb,0,1\na,1,0\n": "b a",
		`graph [ node [ id 7 label "z" ] node [ id 3 label "y" ] ]`: "z y",
	} {
		n := mustRead(t, text)
		var labels []string
		for _, node := range n.InputOrder() {
			labels = append(labels, n.Label(node))
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%q: the order is %s, want %s", text, got, want)
		}
	}
}
