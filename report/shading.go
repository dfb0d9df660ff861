package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qmax-solver/qmax/internal/present/figure"
)

// shades is the number of colours for the weights of each sign. Levels run from 0 for
// the most negative weight, through shades for no edge, to twice that.
const shades = 32

const positive, negative figure.Colour = 0x0b2a55, 0xb2182b

// A shading maps the weights of a matrix to levels.
type shading struct {
	lightest, heaviest float64 // absolute weights
	mostNegative       float64 // the same
	signed             bool
	logarithmic        bool // for positive weights of which a few dwarf the rest
}

func newShading(s *survey) (h shading) {
	var weights []float64
	for e := range s.network.AllEdges() {
		weights, h.signed = append(weights, math.Abs(e.Weight)), h.signed || e.Weight < 0
		h.mostNegative = max(h.mostNegative, -e.Weight)
	}
	if slices.Sort(weights); len(weights) > 0 {
		h.lightest, h.heaviest = weights[0], weights[len(weights)-1]
		h.logarithmic = !h.signed && h.lightest > 0 && h.heaviest > 10*weights[len(weights)/2]
	}
	return h
}

func (h shading) level(weight float64) int {
	share := weight / h.heaviest
	if h.logarithmic { // the lightest edge stays visible
		share = 0.3 + 0.7*(math.Log(weight)-math.Log(h.lightest))/(math.Log(h.heaviest)-math.Log(h.lightest))
	}
	return shades + int(math.Copysign(min(shades, math.Ceil(shades*math.Abs(share))), share))
}

func shade(level int) figure.Colour {
	share := float64(level-shades) / shades
	const middle figure.Colour = 0x5b93c7
	switch {
	case share < 0:
		return figure.White.Mix(negative, -share)
	case share < 0.5:
		return figure.White.Mix(middle, 2*share)
	}
	return middle.Mix(positive, 2*share-1)
}

// entries returns the colour scale for a legend, or nothing if all weights are equal.
func (h shading) entries(sh sheet) []figure.Entry {
	if h.lightest == h.heaviest && !h.signed {
		return nil
	}
	entries := sh.heading("Weight", "")
	if h.logarithmic {
		entries = sh.heading("Weight", "(log scale)")
	}
	for _, weight := range slices.Backward(h.ticks()) {
		entries = append(entries, figure.AreaEntry(shade(h.level(weight)), strings.Replace(strconv.FormatFloat(weight, 'g', 7, 64), "-", "−", 1)))
	}
	return entries
}

// ticks returns round weights that span the scale, in order.
func (h shading) ticks() []float64 {
	switch {
	case h.lightest == h.heaviest:
		return []float64{-h.heaviest, 0, h.heaviest}
	case h.logarithmic:
		return figure.Axis{Low: h.lightest, High: h.heaviest, Logarithmic: true}.Ticks()
	}
	ticks := figure.Axis{High: h.heaviest}.Ticks()
	if !h.signed {
		return ticks[1:] // white is no edge
	}
	for _, weight := range slices.Clone(ticks[1:]) {
		if ticks = slices.Insert(ticks, 0, -weight); weight >= h.mostNegative {
			break
		}
	}
	return ticks
}
