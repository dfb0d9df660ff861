package checker

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"reflect"

	"github.com/qmax-solver/qmax/network"
)

// A Body is the binary part of a certificate's file: a sequence of varints.
type Body struct {
	Constraints Constraints
	Partition   network.Partition
	Proof       Proof
}

// AppendBinary appends the body to data.
func (b *Body) AppendBinary(data []byte) ([]byte, error) {
	c := codec{data: data}
	b.code(&c)
	return c.data, c.err
}

// Write writes the body, and keeps little of a long pricing tree in memory meanwhile.
func (b *Body) Write(w io.Writer) error {
	c := codec{sink: w}
	b.code(&c)
	c.flush(0)
	return c.err
}

// Decode fills an empty body from data, which must hold nothing else, and is kept. If the context
// ends or the memory runs out first, the error wraps [ErrUnfinished].
func (b *Body) Decode(ctx context.Context, data []byte, limits Limits) error {
	m, end := newMonitor(ctx, limits)
	defer end()
	c := codec{reading: true, data: data, monitor: m, reserved: len(data)}
	if b.code(&c); len(c.data) > 0 {
		c.fail(errors.New("it goes on after the end of its proof"))
	}
	return c.err
}

func (b *Body) code(c *codec) {
	list(c, &b.Constraints.Together, c.pair)
	list(c, &b.Constraints.Apart, c.pair)
	natural(c, &b.Constraints.MaxCommunities, math.MaxInt32)
	natural(c, &b.Constraints.MinSize, math.MaxInt32)
	natural(c, &b.Constraints.MaxSize, math.MaxInt32)
	c.nodes((*[]int32)(&b.Partition))
	c.proof(&b.Proof)
}

// A codec reads or writes a body. Each method serves both directions, so the two
// cannot drift apart. Writing changes nothing that it is given.
type codec struct {
	reading bool
	data    []byte // what is left to read, or what was written
	err     error  // the first; after it, all numbers read as 0
	depth   int

	// Reading has announced its memory until that many bytes of data are left.
	// Without a monitor, reserved is negative.
	monitor  *monitor
	reserved int

	digests *digests  // if set, writing collects them; see [codec.fold]
	sink    io.Writer // if set, it gets what was written; see [codec.flush]
}

// flushBytes is about how much of a pricing tree goes to a sink at once.
const flushBytes = 1 << 18

// flush passes the data on to the sink, if there is one and they are at least that long.
func (c *codec) flush(least int) {
	if c.sink == nil || len(c.data) < least {
		return
	}
	if c.err == nil {
		_, c.err = c.sink.Write(c.data)
	}
	c.data = c.data[:0]
}

// Reading announces its memory for each stretch of data, as if every byte became
// bytesPerByte: the smallest parts of a proof come near that.
const stretch, bytesPerByte = 1 << 14, 32

// fail records an error, which may be nil, unless there is one already.
func (c *codec) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

// natural codes a number from 0 to limit.
func natural[T int | int32 | int64 | uint64](c *codec, x *T, limit T) {
	if !c.reading {
		if *x < 0 || *x > limit {
			c.fail(fmt.Errorf("the number %d is out of range", *x))
		}
		c.data = binary.AppendUvarint(c.data, uint64(*x))
		return
	}
	if len(c.data) <= c.reserved {
		c.reserved -= stretch
		c.fail(c.monitor.reserve(stretch * bytesPerByte))
	}
	value, size := binary.Uvarint(c.data)
	if c.err != nil || size <= 0 || value > uint64(limit) {
		c.fail(errors.New("a number is missing or out of range"))
		*x = 0
		return
	}
	*x, c.data = T(value), c.data[size:]
}

// signed codes any int64, with small magnitudes short: 0, −1, 1, … as 0, 1, 2, ….
func (c *codec) signed(x *int64) {
	folded := uint64(*x<<1 ^ *x>>63)
	natural(c, &folded, math.MaxUint64)
	if c.reading {
		*x = int64(folded>>1) ^ -int64(folded&1)
	}
}

// list codes a length, then each item. An item takes at least a byte, so a
// length beyond the end of the file is refused before anything is allocated.
func list[T any](c *codec, items *[]T, code func(*T)) {
	length := len(*items)
	if c.reading {
		natural(c, &length, len(c.data))
		if length > 0 {
			*items = make([]T, 0, min(length, 1024))
		}
	} else {
		natural(c, &length, math.MaxInt)
	}
	for k := 0; k < length && c.err == nil; k++ {
		if c.reading {
			if k == cap(*items) && c.monitor != nil { // a long list moves to a larger array
				if c.fail(c.monitor.reserve(int64(k) * int64(reflect.TypeFor[T]().Size()) * 5 / 4)); c.err != nil {
					return
				}
			}
			var zero T
			*items = append(*items, zero)
		}
		code(&(*items)[k])
	}
}

func (c *codec) node(i *int32) { natural(c, i, math.MaxInt32) }

func (c *codec) nodes(nodes *[]int32) { list(c, nodes, c.node) }

func (c *codec) pair(p *network.Pair) {
	c.node(&p.I)
	c.node(&p.J)
}

func (c *codec) stars(stars *[]Star) {
	// The low bits that are 0 in every multiplier are left out.
	var all int64
	for _, s := range *stars {
		all |= s.Multiplier
	}
	shift := bits.TrailingZeros64(uint64(all)) % 64
	natural(c, &shift, 62)
	list(c, stars, func(s *Star) {
		high := s.Multiplier >> shift
		natural(c, &high, math.MaxInt64>>shift)
		if c.reading {
			s.Multiplier = high << shift
		}
		natural(c, &s.Centres, maxStarNodes)
		c.nodes(&s.Nodes)
	})
}

func (c *codec) proof(p *Proof) {
	if c.depth++; c.depth > maxDepth {
		c.fail(errTooDeep)
		return
	}
	c.stars(&p.Stars)
	tag := uint64(tagNone)
	if p.Rule != nil {
		tag = p.Rule.tag()
	}
	natural(c, &tag, math.MaxUint64)
	if c.reading && tag != tagNone {
		if p.Rule = newRule(tag); p.Rule == nil {
			c.fail(fmt.Errorf("it uses the unknown rule %d", tag))
		}
	}
	if p.Rule != nil {
		c.rule(p.Rule)
	}
	c.depth--
}
