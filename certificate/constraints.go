package certificate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/qmax-solver/qmax/network"
)

// Constraints narrow the partitions that a certificate speaks of.
type Constraints struct {
	Together, Apart []network.Pair
	MaxCommunities  int // 0 for any number
	// MinSize and MaxSize limit the number of nodes in each community; 0 for no limit.
	MinSize, MaxSize int
}

// check returns an error if the constraints make no sense for that many nodes.
func (c Constraints) check(nodes int) error {
	if min(c.MaxCommunities, c.MinSize, c.MaxSize) < 0 {
		return errors.New("a limit on the number or the size of the communities is negative")
	}
	return checkPairs(nodes, c.Together, c.Apart)
}

// allow returns an error if a partition breaks a constraint.
func (c Constraints) allow(n *network.Network, p network.Partition) error {
	for _, pair := range c.Together {
		if p[pair.I] != p[pair.J] {
			return fmt.Errorf("the partition separates %q and %q, which must be together", n.Label(int(pair.I)), n.Label(int(pair.J)))
		}
	}
	for _, pair := range c.Apart {
		if p[pair.I] == p[pair.J] {
			return fmt.Errorf("the partition joins %q and %q, which must be apart", n.Label(int(pair.I)), n.Label(int(pair.J)))
		}
	}
	if count := slices.Clone(p).Renumber(); c.MaxCommunities != 0 && count > c.MaxCommunities {
		return fmt.Errorf("the partition has %d communities, but may have at most %d", count, c.MaxCommunities)
	}
	if c.MinSize == 0 && c.MaxSize == 0 {
		return nil
	}
	for _, members := range p.Communities() {
		if size := len(members); size < c.MinSize || c.MaxSize != 0 && size > c.MaxSize {
			return fmt.Errorf("the community of %q has the size %d, which the constraints do not allow", n.Label(int(members[0])), size)
		}
	}
	return nil
}

// sizeLimits say how many of the network's nodes a community may have. The zero
// value allows any. A rule whose argument breaks up or changes communities goes on
// with the zero value, which can only raise the bound.
type sizeLimits struct {
	least, most int64
	ofNode      []int64 // how many of the network's nodes each node stands for
}

func (c Constraints) sizeLimits(nodes int) sizeLimits {
	if c.MinSize == 0 && c.MaxSize == 0 {
		return sizeLimits{}
	}
	limits := sizeLimits{int64(min(c.MinSize, nodes)), int64(nodes), slices.Repeat([]int64{1}, nodes)}
	if c.MaxSize != 0 {
		limits.most = int64(min(c.MaxSize, nodes))
	}
	return limits
}

// contract returns the limits once each group is one node.
func (l sizeLimits) contract(group network.Partition) sizeLimits {
	if l.ofNode == nil {
		return l
	}
	ofGroup := make([]int64, slices.Max(group)+1)
	for i, g := range group {
		ofGroup[g] += l.ofNode[i]
	}
	return sizeLimits{l.least, l.most, ofGroup}
}
