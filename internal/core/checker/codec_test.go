package checker

import (
	"bytes"
	"errors"
	"testing"
)

// pieces records what is written, and fails from some piece on.
type pieces struct {
	written [][]byte
	room    int
}

var errNoRoom = errors.New("no room")

func (p *pieces) Write(data []byte) (int, error) {
	if p.written = append(p.written, bytes.Clone(data)); len(p.written) > p.room {
		return 0, errNoRoom
	}
	return len(data), nil
}

func TestLongBodyIsWrittenInPieces(t *testing.T) {
	var grow func(depth int) *Pricing
	grow = func(depth int) *Pricing {
		if depth == 0 {
			return &Pricing{Diagonal: make([]int64, flushBytes/8)}
		}
		return &Pricing{Same: grow(depth - 1), Opposite: grow(depth - 1)}
	}
	body := Body{Proof: Proof{Rule: &Columns{Pricing: *grow(5)}}}
	whole, err := body.AppendBinary(nil)
	if err != nil {
		t.Fatal(err)
	}
	out := pieces{room: 100}
	if err := body.Write(&out); err != nil || len(out.written) < 4 || !bytes.Equal(bytes.Join(out.written, nil), whole) {
		t.Errorf("%d pieces, which should be at least 4 and make up the body; error %v", len(out.written), err)
	}
	out = pieces{room: 1}
	if err := body.Write(&out); !errors.Is(err, errNoRoom) || len(out.written) != 2 {
		t.Errorf("after a failure in the second piece: %d pieces, and the error %v", len(out.written), err)
	}
}
