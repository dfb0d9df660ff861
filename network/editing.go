package network

import (
	"errors"
	"fmt"
)

// checkEditable returns an error unless every pair of n is an edge or none,
// which is all that cluster editing is defined for.
func checkEditable(n *Network) error {
	if n.directed {
		return errors.New("the editing objective needs an undirected network; --undirected --unweighted counts each joined pair once")
	}
	for _, e := range n.edges.all() {
		if e.Weight != 1 && e.From != e.To {
			return fmt.Errorf("the editing objective takes no weights, but the edge between %q and %q has the weight %v; --unweighted counts each joined pair once",
				n.labels[e.From], n.labels[e.To], e.Weight)
		}
	}
	return nil
}
