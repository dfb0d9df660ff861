package network

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
)

// Fingerprint returns a SHA-256 hash, in hexadecimal, of the network's labels,
// direction and edges. It does not depend on the order or format of the input.
// [Objective.SidesFingerprint] covers the sides of a bipartite network.
// The two views of a multilayer network have one fingerprint, which covers the
// names and the edges of its layers, but not their order.
func (n *Network) Fingerprint() string {
	if n.layers != nil {
		return n.layers.fingerprint()
	}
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
	emit(int64(n.Nodes()), int64(n.EdgeCount()), directed)
	for _, label := range n.labels {
		emit(int64(len(label)))
		_, _ = w.WriteString(label)
	}
	for _, e := range n.edges.all() {
		digits, exponent := int64(1), 0
		if e.Weight != 1 {
			digits, exponent = shortestDecimal(e.Weight)
		}
		emit(int64(e.From), int64(e.To), digits, int64(exponent))
	}
	_ = w.Flush()
	return hex.EncodeToString(hash.Sum(nil))
}

func (l *layering) fingerprint() string {
	record := []byte("layers")
	for stored, name := range l.names {
		record = append(binary.AppendVarint(record, int64(len(name))), name...)
		record = append(record, l.networks[stored].Fingerprint()...)
	}
	hash := sha256.Sum256(record)
	return hex.EncodeToString(hash[:])
}

// SidesFingerprint returns a SHA-256 hash, in hexadecimal, of the two sides of the
// bipartite objective, and "" for any other. Two networks with the same edges can differ
// in their sides if they are not connected. Exchanging the two sides changes no value,
// and so does not change the hash.
func (o *Objective) SidesFingerprint() string {
	if o.kind != Bipartite || o.network == nil {
		return ""
	}
	left, _ := o.network.sides() // the objective was made from them
	// A node has 1 on the side of the lowest node with an edge, 2 on the other, and 0
	// if it has no edge.
	marks, first := make([]byte, o.Nodes()), int32(o.Nodes())
	for _, e := range o.network.edges.all() {
		first = min(first, e.From, e.To)
	}
	for _, e := range o.network.edges.all() {
		if marks[e.From], marks[e.To] = 1, 2; left[e.From] != left[first] {
			marks[e.From], marks[e.To] = 2, 1
		}
	}
	hash := sha256.Sum256(marks)
	return hex.EncodeToString(hash[:])
}
