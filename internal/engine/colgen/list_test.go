package colgen

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/qmax-solver/qmax/network"
)

func TestUnpackingKeepsAndWeighsTheSetsThatAreColumns(t *testing.T) {
	const nodes = 19
	for seed, limits := range []Limits{{}, {MinSize: 8, MaxSize: 10}, {MaxSize: 10}} {
		m := randomInstance(t, seed, nodes, []network.Pair{{I: 1, J: 17}, {I: 4, J: 9}}[:seed], limits)
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		all, want := m.newList(column{}), m.newList()
		var s set
		for range 500 {
			for range rng.IntN(6) {
				s.flip(rng.IntN(nodes))
			}
			c, allowed := m.column(s)
			if all.add(&c); allowed {
				want.add(&c)
			}
		}
		if got, valid := m.unpack(all.bits); !valid || want.len() == 0 || !reflect.DeepEqual(got, want) {
			t.Errorf("with %+v: valid %v, and %d columns that differ from the %d wanted", limits, valid, got.len(), want.len())
		}
		for _, damaged := range [][]byte{all.bits[1:], {0, 0, 1 << (nodes % 8)}} {
			if _, valid := m.unpack(damaged); valid {
				t.Errorf("%d damaged bytes pass", len(damaged))
			}
		}
	}
}
