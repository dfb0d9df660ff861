package checker

import (
	"bytes"
	"encoding/binary"
	"math"
)

// The cuts of its pricing leaves are nearly all of a long proof, and take eight times as much
// memory as stars as they do in a file. So reading leaves them packed, and whoever needs those
// of a leaf unpacks them.

// Loaded is a certificate's file that is in memory already and will not change, so that reading
// need not copy it: packed cuts go on referring to its bytes.
type Loaded struct {
	*bytes.Reader
	Data []byte
}

// Load returns a reader of data that gives them away.
func Load(data []byte) Loaded { return Loaded{bytes.NewReader(data), data} }

// Unpacked returns the leaf with its Cuts, which one that was read from a file lacks.
func (t *Pricing) Unpacked() *Pricing {
	if t.packedCuts == nil {
		return t
	}
	leaf := *t
	c := codec{reading: true, data: t.packedCuts, reserved: -1}
	c.stars(&leaf.Cuts) // reading has seen that they match the grammar
	leaf.packedCuts = nil
	return &leaf
}

// cuts codes those of a pricing leaf.
func (c *codec) cuts(t *Pricing) {
	switch {
	case c.reading:
		if length := starsLength(c.data); length > 0 {
			t.packedCuts, c.data = c.data[:length:length], c.data[length:]
			return
		}
		c.stars(&t.Cuts) // which says what is wrong
	case t.packedCuts != nil:
		c.data = append(c.data, t.packedCuts...)
	default:
		c.stars(&t.Cuts)
	}
}

// starsLength returns how many bytes [codec.stars] would read, or 0 if it would fail.
func starsLength(data []byte) int {
	at, valid := 0, true
	next := func(limit uint64) uint64 {
		value, size := binary.Uvarint(data[at:])
		if valid = valid && size > 0 && value <= limit; !valid {
			return 0
		}
		at += size
		return value
	}
	shift := next(62)
	for stars := next(math.MaxInt64); stars > 0 && valid; stars-- {
		next(math.MaxInt64 >> shift)
		next(maxStarNodes)
		for nodes := next(math.MaxInt64); nodes > 0 && valid; nodes-- {
			if at < len(data) && data[at] < 0x80 {
				at++
			} else {
				next(math.MaxInt32)
			}
		}
	}
	if !valid {
		return 0
	}
	return at
}
