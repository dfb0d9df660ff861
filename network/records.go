package network

import (
	"math/big"
	"strconv"
)

// Records returns edges from which [New] builds this very network again, given its
// labels in node order and its direction. Unlike [Network.Edges] they keep the
// sides of a bipartite network, and all digits of the sums of repeated edges.
func (n *Network) Records() []Edge {
	records := make([]Edge, 0, n.EdgeCount())
	for k, e := range n.edges.all() {
		if n.sources != nil && !n.sources[e.From] {
			e.From, e.To = e.To, e.From
		}
		sum, long := n.longSums[k]
		if !long {
			records = append(records, e)
			continue
		}
		// A float64 holds any 15 digits.
		rest, digits := new(big.Int).Set(sum.digits), new(big.Int)
		for exponent := sum.exponent; rest.Sign() != 0; exponent += 15 {
			rest.QuoRem(rest, big.NewInt(1e15), digits)
			e.Weight, _ = strconv.ParseFloat(digits.String()+"e"+strconv.Itoa(exponent), 64) // within the sum's range
			records = append(records, e)
		}
	}
	return append(records, n.weightless...)
}
