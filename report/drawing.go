package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qmax-solver/qmax/internal/present/figure"
	"github.com/qmax-solver/qmax/internal/present/layout"
	"github.com/qmax-solver/qmax/network"
)

const (
	mostNodes       = 12_000 // drawn one by one
	mostEdges       = 40_000
	mostCommunities = 250   // drawn in place of the nodes of a larger network
	mostHubs        = 1_000 // drawn of a larger network that has no partition
	mostRegionNodes = 400   // in a larger network the colours alone form regions
)

// A drawing is the picture of a network as discs and lines, while it is made.
type drawing struct {
	sheet
	figure *figure.Figure
	right  float64 // where the legend's column begins

	discs      []disc         // the largest first
	edges      []network.Edge // between discs
	contracted bool           // whether a disc is a community
	caption    string         // says what is shown, and what is left out
}

// A disc is the marker of a node or of a community.
type disc struct {
	figure.Marker
	node      int32 // in the network, or −1 for a community
	community int32 // or −1
}

// discOf returns a node's disc, without a size or a place.
func (s *survey) discOf(node int32) disc {
	d := disc{figure.Marker{Look: figure.Category(0), Title: s.network.Label(node)}, node, -1}
	if s.partition != nil {
		d.community, d.Look = s.partition[node], s.communities[s.partition[node]].look
	}
	return d
}

func drawNetwork(s *survey, sh sheet, contracted bool, seed uint64) plot {
	d := &drawing{sheet: sh, figure: &figure.Figure{Width: sh.width, Height: sh.height}, contracted: contracted}
	graph := layout.Graph{Loose: contracted}
	if contracted {
		d.addCommunities(s)
	} else {
		graph.Communities = d.addNodes(s)
	}
	graph.Edges = d.edges
	if contracted {
		d.keepHeaviest(3*len(d.discs), "joined pairs") // the others still attract
	}
	var more []figure.Entry
	if slices.ContainsFunc(d.edges, func(e network.Edge) bool { return e.Weight < 0 }) {
		more = append(more, figure.LineEntry(d.negativePen(d.font/10).lines(), "negative weight"))
	}
	if sh.marks.nodes != nil && !contracted {
		more = append(more, sh.marks.entry(sh.font))
	}
	legend := s.legend(sh, sh.height-2*sh.font, more)
	if legend.Width() > sh.width/2 {
		legend.Entries = nil
	}
	if d.right = sh.width; legend.Entries != nil {
		d.right -= legend.Width() + 1.2*sh.font
	}
	d.place(graph, seed)
	if graph.Communities != nil && len(d.discs) <= mostRegionNodes && sh.Coordinates == nil {
		d.addRegions(min(len(s.communities), mostListed))
	}
	d.addEdges(!contracted && s.network.Directed() && len(d.edges) <= mostArrows)
	data := pageData{Contracted: contracted, Edges: []int32{}}
	for _, c := range d.discs {
		marker := c.Look.Marker(c.At, c.Radius)
		marker.Title = c.Title
		d.figure.Add("discs", marker)
		data.add(s, c)
	}
	for _, e := range d.edges {
		data.Edges = append(data.Edges, e.From, e.To)
	}
	d.addRings()
	d.addLabels(s)
	legend.AddTo(d.figure, figure.Point{X: d.right + 0.5*sh.font, Y: sh.font})
	d.figure.Description = d.caption
	return plot{d.figure, data}
}

// place gives each disc its position: from the user's coordinates, or else from a layout.
func (d *drawing) place(graph layout.Graph, seed uint64) {
	border := min(2*d.font, d.right/8)
	corner := layout.Point{X: d.right - 2*border, Y: d.height - 2*border}
	var at []layout.Point
	for k := range d.discs {
		c := &d.discs[k]
		c.Radius *= d.scale() * math.Sqrt(d.right/d.width)
		if d.Coordinates != nil {
			c.Radius *= 0.7 // nothing moves these apart
			at = append(at, layout.Point{X: d.Coordinates[c.node][0], Y: -d.Coordinates[c.node][1]})
		}
		graph.Radii = append(graph.Radii, c.Radius)
	}
	if at == nil {
		at = layout.Arrange(graph, corner, seed)
	} else {
		layout.Scale(at, corner)
	}
	for k, p := range at {
		d.discs[k].At = layout.Point{X: p.X + border, Y: p.Y + border}
	}
}

// addNodes adds a disc for each node, and returns the partition of the discs.
func (d *drawing) addNodes(s *survey) (p network.Partition) {
	n := s.network
	nodes := network.Singletons(n.Nodes())
	s.sortByStrength(nodes)
	d.caption = "Larger nodes are better connected."
	if len(nodes) > mostNodes {
		nodes = nodes[:mostNodes]
		if s.partition == nil {
			nodes = nodes[:mostHubs]
		}
		d.caption = fmt.Sprintf("The %d best-connected of the %d nodes.", len(nodes), n.Nodes())
	}
	usual := min(17, 84/math.Pow(float64(len(nodes)), 0.43))
	discOf := slices.Repeat([]int32{-1}, n.Nodes())
	for k, i := range nodes {
		c := s.discOf(i)
		c.Radius = usual
		if strongest := s.strength[nodes[0]]; strongest > 0 {
			// A node of median strength has the usual size, unless hubs would get too large.
			median := max(s.strength[nodes[len(nodes)/2]], strongest/math.Pow(max(1.5, 12/usual), 2))
			c.Radius *= 0.65 + 0.4*math.Sqrt(s.strength[i]/median)
		}
		if s.partition != nil {
			p = append(p, c.community)
		}
		d.discs, discOf[i] = append(d.discs, c), int32(k)
	}
	for e := range n.AllEdges() {
		if e.From, e.To = discOf[e.From], discOf[e.To]; e.From != e.To && min(e.From, e.To) >= 0 {
			d.edges = append(d.edges, e)
		}
	}
	if slices.ContainsFunc(d.edges, func(e network.Edge) bool { return e.Weight < 0 }) {
		d.caption += " Edges of negative weight are red."
	}
	d.keepHeaviest(mostEdges, "edges")
	return p
}

// addCommunities adds a disc for each of the largest communities.
func (d *drawing) addCommunities(s *survey) {
	shown := min(len(s.communities), mostCommunities)
	d.caption = "Each disc is a community, with an area that follows its number of nodes."
	if shown < len(s.communities) {
		d.caption += fmt.Sprintf(" These are the %d largest of %d.", shown, len(s.communities))
	}
	nodes := 0
	for _, c := range s.communities[:shown] {
		nodes += len(c.members)
	}
	const covered = 0.17 * usualWidth * usualHeight
	for k, c := range s.communities[:shown] {
		radius := max(2.5, math.Sqrt(covered/math.Pi*float64(len(c.members))/float64(nodes)))
		d.discs = append(d.discs, disc{figure.Marker{Look: c.look, Radius: radius, Title: c.name}, -1, int32(k)})
	}
	between := make([]float64, shown*shown)
	for e := range s.network.AllEdges() {
		if a, b := int(s.partition[e.From]), int(s.partition[e.To]); a != b && max(a, b) < shown {
			between[min(a, b)*shown+max(a, b)] += e.Weight
		}
	}
	for k, weight := range between {
		if weight != 0 {
			d.edges = append(d.edges, network.Edge{From: int32(k / shown), To: int32(k % shown), Weight: weight})
		}
	}
}

// keepHeaviest thins the edges out, and says so. Equal ones have an equal chance.
func (d *drawing) keepHeaviest(most int, noun string) {
	if len(d.edges) <= most {
		return
	}
	how := "The %d heaviest of the %d %s are drawn."
	weights := make([]float64, len(d.edges))
	for k, e := range d.edges {
		weights[k] = math.Abs(e.Weight)
	}
	slices.Sort(weights)
	least := weights[len(weights)-most]
	if least == weights[len(weights)-1] {
		how = "A sample of %d of the %d %s is drawn."
	}
	d.caption += " " + fmt.Sprintf(how, most, len(d.edges), noun)
	var kept, tied []network.Edge
	for _, e := range d.edges {
		if weight := math.Abs(e.Weight); weight > least {
			kept = append(kept, e)
		} else if weight == least {
			tied = append(tied, e)
		}
	}
	rand.New(rand.NewPCG(0, 0)).Shuffle(len(tied), func(i, j int) { tied[i], tied[j] = tied[j], tied[i] })
	d.edges = append(kept, tied[:most-len(kept)]...)
}

// addRegions tints the ground under each of the first communities.
func (d *drawing) addRegions(count int) {
	padding := 0.9*d.discs[len(d.discs)/2].Radius + 3*d.scale()
	for c := range int32(count) {
		var outline []layout.Point
		region := figure.Area{Transparency: 0.9}
		for _, member := range d.discs {
			if member.community == c && member.Look != alone {
				outline, region.Colour = append(outline, layout.Circle(member.At, member.Radius+padding)...), member.Colour
			}
		}
		if region.Polygons = [][]layout.Point{layout.Hull(outline)}; outline != nil {
			d.figure.Add("regions", region)
		}
	}
}
