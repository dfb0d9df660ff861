package colgen

import "math/bits"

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
func (m *instance) unpack(bits []byte) (l columnList, valid bool) {
	l = m.newList()
	l.bits, l.weights = make([]byte, 0, len(bits)), make([]int64, 0, len(bits)/l.width)
	for ; len(bits) >= l.width; bits = bits[l.width:] {
		if bits[l.width-1]>>(m.nodes-8*(l.width-1)) != 0 {
			return l, false
		}
		if c, allowed := m.column(setOf(bits[:l.width])); allowed {
			l.add(&c)
		}
	}
	return l, len(bits) == 0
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
