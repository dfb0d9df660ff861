package report

import (
	"fmt"
	"image/color"
	"math"
)

// A colour is 0xRRGGBB.
type colour uint32

const (
	white    colour = 0xffffff
	ink      colour = 0x1c2433
	grey     colour = 0x8a94a6
	negative colour = 0xd1263a // of an edge with a negative weight
)

// palette colours the largest communities. All its colours can carry white text.
var palette = [...]colour{
	0x2f6fd0, 0xe8791e, 0x1a9e77, 0xd6456b, 0x8a5cd0, 0xc29a10,
	0x17a2c6, 0x96603c, 0xd465c0, 0x6fa323, 0x3d4a8c, 0xa82a2a,
}

// colourOf returns the colour of a community. One with a single node is grey.
func (s *survey) colourOf(c int32) colour {
	switch {
	case len(s.communities[c].members) == 1:
		return grey
	case int(c) < len(palette):
		return palette[c]
	}
	// Steps of the golden angle keep any run of hues far apart, at an even brightness.
	sin, cos := math.Sincos(float64(c) * math.Pi * (3 - math.Sqrt(5)))
	r, g, b := color.YCbCrToRGB(uint8(105+18*(c%3)), uint8(128+52*cos), uint8(128+56*sin))
	return colour(r)<<16 | colour(g)<<8 | colour(b)
}

func (c colour) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

func (c colour) with(opacity float64) color.NRGBA {
	return color.NRGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: uint8(255 * opacity)}
}
