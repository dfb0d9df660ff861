package network

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"math/big"
)

var errDerived = errors.New("a contracted or restricted objective has no exact form")

// ExactValue returns the value of a partition without rounding.
func (o *Objective) ExactValue(p Partition) (*big.Rat, error) {
	if o.exact == nil {
		return nil, errDerived
	}
	if err := p.Check(o.Nodes()); err != nil {
		return nil, err
	}
	var inside big.Int
	o.network.eachExactWeight(func(e Edge, weight *big.Int) {
		if e.From != e.To && p[e.From] == p[e.To] {
			inside.Add(&inside, weight)
		}
	})
	value := product(o.exact.perWeight, ratio(&inside))
	value.Add(value, o.exact.offset)
	for _, t := range o.exact.nulls {
		value.Sub(value, product(t.coefficient, ratio(t.out.byCommunity(p).dot(t.in.byCommunity(p)))))
	}
	return value, nil
}

// singletons returns the value of the partition that leaves each node alone.
func (d *definition) singletons() *big.Rat {
	value := new(big.Rat).Set(d.offset)
	for _, t := range d.nulls {
		value.Sub(value, product(t.coefficient, ratio(t.out.dot(t.in))))
	}
	return value
}

// Step returns a positive number such that the values of any two partitions
// differ by a whole multiple of it: at least 1/(2m²) for the modularity of m
// unweighted edges. It is nil for a contracted or restricted objective.
func (o *Objective) Step() *big.Rat {
	if o.exact == nil {
		return nil
	}
	var divisor big.Int
	o.network.eachExactWeight(func(e Edge, weight *big.Int) {
		if e.From != e.To {
			includeDivisor(&divisor, weight)
		}
	})
	step := product(o.exact.perWeight, ratio(&divisor))
	for _, t := range o.exact.nulls {
		pair := product(t.coefficient, ratio(t.out.divisor()), ratio(t.in.divisor()))
		if t.out == t.in {
			pair.Add(pair, pair)
		}
		step = commonDivisor(step, pair)
	}
	if step.Sign() == 0 { // all partitions have the same value
		return step.SetFloat64(o.scale)
	}
	return step
}

// Fingerprint returns a SHA-256 hash, in hexadecimal, of the network's labels,
// direction and edges. It does not depend on the order or format of the input.
func (n *Network) Fingerprint() string {
	hash := sha256.New()
	w := bufio.NewWriter(hash) // a hash never fails to write
	var record []byte
	emit := func(numbers ...int64) {
		record = record[:0]
		for _, x := range numbers {
			record = binary.AppendVarint(record, x)
		}
		_, _ = w.Write(record)
	}
	directed := int64(0)
	if n.directed {
		directed = 1
	}
	emit(int64(n.Nodes()), int64(len(n.edges)), directed)
	for _, label := range n.labels {
		emit(int64(len(label)))
		_, _ = w.WriteString(label)
	}
	for _, e := range n.edges {
		digits, exponent := int64(1), 0
		if e.Weight != 1 {
			digits, exponent = shortestDecimal(e.Weight)
		}
		emit(int64(e.From), int64(e.To), digits, int64(exponent))
	}
	_ = w.Flush()
	return hex.EncodeToString(hash.Sum(nil))
}
