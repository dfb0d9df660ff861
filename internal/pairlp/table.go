package pairlp

// A table maps 64-bit keys to numbers, by open addressing. It is several times
// quicker than a built-in map here, and it is looked up for every entry of a new
// row. The zero value is empty.
type table struct {
	slots []slot
	used  int
}

type slot struct {
	key   uint64 // 0 in an empty slot
	value int32
}

// find returns the slot of a key that is not 0, and whether it was there already.
// The pointer is good until the next call.
func (t *table) find(key uint64) (value *int32, found bool) {
	if 2*t.used >= len(t.slots) {
		old := t.slots
		t.slots, t.used = make([]slot, max(64, 4*len(old))), 0
		for _, s := range old {
			if s.key != 0 {
				moved, _ := t.find(s.key)
				*moved = s.value
			}
		}
	}
	for at, mask := mix(key), uint64(len(t.slots)-1); ; at++ {
		switch s := &t.slots[at&mask]; s.key {
		case key:
			return &s.value, true
		case 0:
			s.key = key
			t.used++
			return &s.value, false
		}
	}
}

func (t *table) reset() {
	clear(t.slots)
	t.used = 0
}

// mix spreads every bit of a number over all the others.
func mix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	x ^= x >> 32
	x *= 0xd6e8feb86659fd93
	return x ^ x>>32
}
