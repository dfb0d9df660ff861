package report

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/qmax-solver/qmax/internal/present/figure"
	"github.com/qmax-solver/qmax/network"
)

const (
	mostVectorCells = 12_000 // filled cells drawn as rectangles; more make an image
	smallestLabel   = 0.5    // of the font size; rows that are closer get no labels
)

// A matrix is the picture of the adjacency matrix, or of a two-mode network's incidence
// matrix, with the rows and columns of each community next to each other.
type matrix struct {
	*survey
	sheet
	figure        *figure.Figure
	rows, columns margin
	box           figure.Box // of the cells
	shading       shading
}

// A margin is the rows or the columns.
type margin struct {
	nodes  []int32
	place  []int32 // of each node of the network in nodes, or −1
	starts []int   // of each community in nodes, and then the end
	pitch  float64 // the size of a cell
	// Labels have this size, or 0 if there are none, and take this room.
	labelSize, labelRoom float64
}

func (s *survey) margin(belongs func(int32) bool) margin {
	m := margin{place: slices.Repeat([]int32{-1}, s.network.Nodes()), starts: []int{0}}
	communities := s.communities
	if s.partition == nil {
		communities = []community{{members: network.Singletons(s.network.Nodes())}}
		s.sortByStrength(communities[0].members)
	}
	for _, c := range communities {
		for _, i := range c.members {
			if belongs(i) {
				m.place[i], m.nodes = int32(len(m.nodes)), append(m.nodes, i)
			}
		}
		m.starts = append(m.starts, len(m.nodes))
	}
	return m
}

func drawMatrix(s *survey, sh sheet) plot {
	m := &matrix{survey: s, sheet: sh, shading: newShading(s)}
	m.rows = s.margin(func(i int32) bool { return !s.twoMode() || s.first[i] })
	m.columns = s.margin(func(i int32) bool { return !s.twoMode() || !s.first[i] })
	m.arrange()
	m.figure.Description = "The matrix of the network."
	switch {
	case s.twoMode():
		m.figure.Description = "The rows are one side of the network, and the columns the other."
	case s.network.Directed():
		m.figure.Description += " An edge goes from its row to its column."
	}
	if s.partition != nil {
		m.figure.Description += " Nodes are sorted by community, the best connected first."
	}
	m.addCells()
	m.figure.Add("blocks", figure.Line(figure.Grey, m.font/16, m.box.Outline()...))
	for k, c := range s.communities {
		m.addBlock(k, c)
	}
	m.addLabels(m.rows, false)
	m.addLabels(m.columns, true)
	return plot{m.figure, m.data()}
}

// strip returns the thickness of the coloured strips beside the rows and above the columns.
func (m *matrix) strip() float64 { return 1.15 * m.font }

// arrange sizes the cells, the labels and the figure, and adds the legend. A side that
// the user left open shrinks to the content.
func (m *matrix) arrange() {
	height, pad := m.height, 0.7*m.font
	if m.Height == 0 {
		height = 1.1 * m.width
	}
	legend := func(height float64) figure.Legend {
		return m.legend(m.sheet, height-2*pad, m.shading.entries(m.sheet))
	}
	beside, border := legend(height).Width()+m.font, pad+1.5*m.strip()
	// Labels take room from the cells, whose size limits the labels. So the two are
	// fitted to each other in turn.
	m.rows.labelSize, m.columns.labelSize = m.font, m.font
	for range 12 {
		m.rows.labelRoom, m.columns.labelRoom = min(m.labelRoom(m.rows), 0.35*m.width), min(m.labelRoom(m.columns), 0.35*height)
		across := max(m.width-border-m.rows.labelRoom-beside-pad, 0.1*m.width) / float64(len(m.columns.nodes))
		down := max(height-border-m.columns.labelRoom-pad, 0.1*height) / float64(len(m.rows.nodes))
		// Cells are square, unless that leaves the shorter side too narrow to be named.
		side := min(across, down, 3*m.font)
		m.columns.pitch, m.rows.pitch = side, side
		if m.twoMode() {
			m.columns.pitch, m.rows.pitch = min(across, max(side, m.font)), min(down, max(side, m.font))
		}
		m.fitLabels(&m.rows, 0.35*m.width)
		m.fitLabels(&m.columns, 0.35*height)
	}
	m.box = figure.Box{Left: border + m.rows.labelRoom, Top: border + m.columns.labelRoom,
		Width: m.columns.pitch * float64(len(m.columns.nodes)), Height: m.rows.pitch * float64(len(m.rows.nodes))}
	m.figure = &figure.Figure{Width: m.width, Height: m.height}
	if m.Width == 0 {
		m.figure.Width = m.box.Right() + beside + pad
	}
	if m.Height == 0 {
		m.figure.Height = max(m.box.Bottom(), pad+legend(height).Height()) + pad
	}
	l := legend(m.figure.Height + 1)
	l.AddTo(m.figure, figure.Point{X: m.box.Right() + m.font, Y: min(m.box.Top, m.figure.Height-pad-l.Height())})
}

func (m *matrix) label(node int32) string {
	return figure.Shorten(m.network.Label(node), m.LabelLength)
}

func (m *matrix) labelRoom(g margin) (room float64) {
	if g.labelSize == 0 {
		return 0
	}
	for _, node := range m.labelled(g) {
		room = max(room, g.labelSize*figure.TextWidth(m.label(node)))
	}
	return room
}

// labelled returns the nodes of a margin that may get a label, the best connected first.
func (m *matrix) labelled(g margin) []int32 {
	const most = 2000
	nodes := slices.Clone(g.nodes)
	m.sortByStrength(nodes)
	return nodes[:max(0, min(len(nodes), cmp.Or(m.Labels, most)))]
}

func (m *matrix) fitLabels(g *margin, room float64) {
	if g.labelSize == 0 {
		return
	}
	// A chosen number of labels keeps its size, and leaves out those that would overlap.
	if m.Labels == 0 || m.Labels >= len(g.nodes) {
		g.labelSize = min(m.font, 0.92*g.pitch)
	}
	if needed := m.labelRoom(*g); needed > room {
		g.labelSize *= room / needed
	}
	if m.Labels == 0 && g.labelSize < smallestLabel*m.font {
		g.labelSize = 0
	}
}

func (m *matrix) addLabels(g margin, vertical bool) {
	var taken []float64
	for _, node := range m.labelled(g) {
		along := (float64(g.place[node]) + 0.5) * g.pitch
		if g.labelSize == 0 || g.labelSize > g.pitch && slices.ContainsFunc(taken, func(x float64) bool { return math.Abs(x-along) < g.labelSize }) {
			continue
		}
		taken = append(taken, along)
		t := figure.Text{Text: m.label(node), Size: g.labelSize, Colour: figure.Ink, Anchor: figure.End}
		t.At = figure.Point{X: m.box.Left - 1.5*m.strip(), Y: m.box.Top + along}
		if vertical {
			t.At, t.Anchor, t.Vertical = figure.Point{X: m.box.Left + along, Y: m.box.Top - 1.5*m.strip()}, figure.Start, true
		}
		m.figure.Add("labels", t)
	}
}

// eachCell visits the cells that have an edge.
func (m *matrix) eachCell(visit func(row, column int, e network.Edge)) {
	for e := range m.network.AllEdges() {
		if row, column := m.rows.place[e.From], m.columns.place[e.To]; min(row, column) >= 0 {
			visit(int(row), int(column), e)
		}
		if row, column := m.rows.place[e.To], m.columns.place[e.From]; min(row, column) >= 0 && e.From != e.To && (m.twoMode() || !m.network.Directed()) {
			visit(int(row), int(column), e)
		}
	}
}

func (m *matrix) addCells() {
	if m.network.EdgeCount() > mostVectorCells/2 || min(m.rows.pitch, m.columns.pitch) < 1 {
		m.addImage()
		return
	}
	var areas [2*shades + 1]figure.Area
	gap := 0.0 // between cells that are large enough to be counted
	if side := min(m.rows.pitch, m.columns.pitch); side >= smallestLabel*m.font {
		gap = side / 14
	}
	m.eachCell(func(row, column int, e network.Edge) {
		cell := figure.Box{
			Left: m.box.Left + float64(column)*m.columns.pitch + gap/2, Width: m.columns.pitch - gap,
			Top: m.box.Top + float64(row)*m.rows.pitch + gap/2, Height: m.rows.pitch - gap,
		}
		a := &areas[m.shading.level(e.Weight)]
		a.Polygons = append(a.Polygons, cell.Corners())
	})
	for level, a := range areas {
		if a.Colour = shade(level); a.Polygons != nil {
			m.figure.Add("cells", a)
		}
	}
}

// addImage paints the cells as pixels. Where cells are too small to see, a pixel stands
// for several and shows the heaviest.
func (m *matrix) addImage() {
	fineness := 1.0 // pixels to a unit; the lone cells of a sparse matrix must stay visible
	if 20*m.network.EdgeCount() > len(m.rows.nodes)*len(m.columns.nodes) {
		fineness = 4
	}
	across, down := min(len(m.columns.nodes), int(fineness*m.box.Width)+1), min(len(m.rows.nodes), int(fineness*m.box.Height)+1)
	var colours color.Palette
	for level := range 2*shades + 1 {
		colours = append(colours, shade(level))
	}
	pixels := image.NewPaletted(image.Rect(0, 0, across, down), colours)
	for k := range pixels.Pix {
		pixels.Pix[k] = shades
	}
	depth := func(level int) int { return max(level-shades, shades-level) }
	m.eachCell(func(row, column int, e network.Edge) {
		pixel := &pixels.Pix[pixels.PixOffset(column*across/len(m.columns.nodes), row*down/len(m.rows.nodes))]
		if level := m.shading.level(e.Weight); depth(level) > depth(int(*pixel)) {
			*pixel = uint8(level)
		}
	})
	m.figure.Add("cells", figure.Image{Box: m.box, Pixels: pixels})
}

// addBlock outlines the cells inside the k-th community, and colours its part of the strips.
func (m *matrix) addBlock(k int, c community) {
	block := figure.Box{
		Left: m.box.Left + float64(m.columns.starts[k])*m.columns.pitch, Width: float64(m.columns.starts[k+1]-m.columns.starts[k]) * m.columns.pitch,
		Top: m.box.Top + float64(m.rows.starts[k])*m.rows.pitch, Height: float64(m.rows.starts[k+1]-m.rows.starts[k]) * m.rows.pitch,
	}
	if max(block.Width, block.Height) < 0.25 {
		return
	}
	if side := min(block.Width, block.Height); side > 0 {
		width := min(m.font/7, side/4) // the line lies outside the block, so that it hides none of its cells
		outer := figure.Box{Left: block.Left - width/2, Top: block.Top - width/2, Width: block.Width + width, Height: block.Height + width}
		m.figure.Add("blocks", figure.Line(c.look.Colour, width, outer.Outline()...))
	}
	beside := figure.Box{Left: m.box.Left - 1.25*m.strip(), Top: block.Top, Width: m.strip(), Height: block.Height}
	above := figure.Box{Left: block.Left, Top: m.box.Top - 1.25*m.strip(), Width: block.Width, Height: m.strip()}
	m.figure.Add("blocks", figure.Area{Polygons: [][]figure.Point{beside.Corners(), above.Corners()}, Colour: c.look.Colour})
	name, size := figure.Shorten(c.name, m.LabelLength), 0.85*m.font
	for side, b := range []figure.Box{beside, above} {
		length, middle := [2]float64{b.Height, b.Width}[side], figure.Point{X: b.Left + b.Width/2, Y: b.Top + b.Height/2}
		t := figure.Text{Text: name, At: middle, Size: size, Colour: c.look.Colour.Contrast(), Anchor: figure.Middle}
		wide := size * figure.TextWidth(name)
		if t.Vertical = side == 0 && wide > b.Width; length > max(wide+0.2*size, 0.8*size) {
			m.figure.Add("communities", t)
		} else if length > 0.8*size { // no room for the name, so the legend's symbol
			symbol := c.look.Marker(middle, 0.28*size)
			symbol.Colour = figure.White
			m.figure.Add("communities", symbol)
		}
	}
}

func (m *matrix) data() pageData {
	data := pageData{Edges: []int32{}, Matrix: &matrixData{Box: m.box}}
	if m.network.Nodes() > mostSearched {
		return data
	}
	data.Matrix.Rows, data.Matrix.Columns = m.rows.nodes, m.columns.nodes
	for node := range int32(m.network.Nodes()) {
		d := m.discOf(node)
		d.At = figure.Point{X: m.box.Left, Y: m.box.Top}
		if column := m.columns.place[node]; column >= 0 {
			d.At.X += (float64(column) + 0.5) * m.columns.pitch
		}
		if row := m.rows.place[node]; row >= 0 {
			d.At.Y += (float64(row) + 0.5) * m.rows.pitch
		}
		data.add(m.survey, d)
	}
	return data
}
