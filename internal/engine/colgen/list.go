package colgen

import (
	"math/bits"
	"slices"
)

// A columnList holds many columns in little memory.
type columnList struct {
	width   int    // bytes for each column
	bits    []byte // a bit for each node of each column, as in checkpoints
	weights []int64
}

func (m *instance) newList(columns ...column) columnList {
	l := columnList{width: (m.nodes + 7) / 8}
	for k := range columns {
		l.add(&columns[k])
	}
	return l
}

// unpack returns the list of those sets that are columns, and whether the bits are all sets of nodes.
func (m *instance) unpack(packed []byte) (l columnList, valid bool) {
	l = m.newList()
	if len(packed)%l.width != 0 {
		return l, false
	}
	l.bits, l.weights = make([]byte, 0, len(packed)), make([]int64, 0, len(packed)/l.width)
	last := runningColumn{instance: m, bits: make([]byte, l.width)}
	for next := range slices.Chunk(packed, l.width) {
		if next[l.width-1]>>(m.nodes-8*(l.width-1)) != 0 {
			return l, false
		}
		if last.become(next) {
			l.bits, l.weights = append(l.bits, next...), append(l.weights, last.weight)
		}
	}
	return l, true
}

// A runningColumn weighs each set of a list from the one before, which differs in few nodes.
type runningColumn struct {
	*instance
	bits      []byte
	members   []int
	weight    int64
	totalSize int
}

// become takes on the nodes of a packed set, and reports whether that may be a community.
func (c *runningColumn) become(next []byte) (allowed bool) {
	for b, eight := range next {
		for changed := eight ^ c.bits[b]; changed != 0; changed &= changed - 1 {
			bit := bits.TrailingZeros8(changed)
			i, links, at := 8*b+bit, int64(0), 0
			row := c.weights[i]
			for k, j := range c.members {
				if links += row[j]; j == i {
					at = k
				}
			}
			if last := len(c.members) - 1; eight>>bit&1 == 0 {
				c.members[at] = c.members[last]
				c.members, c.weight, c.totalSize = c.members[:last], c.weight-links+row[i], c.totalSize-c.size(i)
			} else {
				c.members, c.weight, c.totalSize = append(c.members, i), c.weight+links, c.totalSize+c.size(i)
			}
		}
	}
	c.bits = next
	if c.anyApart {
		_, allowed = c.column(setOf(next))
		return allowed
	}
	return c.totalSize > 0 && c.fits(c.totalSize)
}

func setOf(bits []byte) (s set) {
	for b, eight := range bits {
		s[b/8] |= uint64(eight) << (b % 8 * 8)
	}
	return s
}

func (l *columnList) len() int { return len(l.weights) }

func (l *columnList) add(c *column) {
	for b := range l.width {
		l.bits = append(l.bits, byte(c.set[b/8]>>(b%8*8)))
	}
	l.weights = append(l.weights, c.weight)
}

func (l *columnList) bytes(k int32) []byte { return l.bits[int(k)*l.width:][:l.width] }

func (l *columnList) at(k int32) column { return column{setOf(l.bytes(k)), l.weights[k]} }

func (l *columnList) has(k, node int32) bool {
	return l.bits[int(k)*l.width+int(node>>3)]>>(node&7)&1 == 1
}

// first returns the lowest node of column k.
func (l *columnList) first(k int32) (node int) {
	for _, eight := range l.bytes(k) {
		if node += bits.TrailingZeros8(eight); eight != 0 {
			break
		}
	}
	return node
}

// addAbove adds those columns of another list whose reduced cost is above least.
func (l *columnList) addAbove(from *columnList, costs *costTable, least int64) {
	for k := range int32(from.len()) {
		if costs.of(from, k) > least {
			l.bits, l.weights = append(l.bits, from.bytes(k)...), append(l.weights, from.weights[k])
		}
	}
}

// A costTable has the sum of the duals for each value of each byte of a listed column.
type costTable struct {
	sums        [][256]int64
	cardinality int64
}

func newCostTable(d duals) *costTable {
	t := &costTable{sums: make([][256]int64, (len(d.Nodes)+7)/8), cardinality: d.Cardinality}
	for i, y := range d.Nodes {
		sums, bit := &t.sums[i/8], 1<<(i%8)
		for lower := range bit {
			sums[bit+lower] = sums[lower] + y
		}
	}
	return t
}

// of returns the reduced cost of column k of a list.
func (t *costTable) of(l *columnList, k int32) int64 {
	cost, sums := l.weights[k]-t.cardinality, t.sums[:l.width]
	for b, eight := range l.bytes(k) {
		cost -= sums[b][eight]
	}
	return cost
}
