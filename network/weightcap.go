package network

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
)

// A weightCap says how an objective's integer form differs from its definition.
type weightCap struct {
	limit   float64
	clamped *Objective // on the network with its weights clamped to ±limit
	excess  *big.Rat   // by how much the edges between different nodes exceed +limit
}

// WithWeightCap returns the same objective, with proofs that clamp each weight to the
// range from −limit to limit. That keeps a huge weight, which only forbids or forces a
// pair, from taking all the digits of the [IntegerForm]. It is for [Clique] and
// [ConstantPotts].
//
// ExactValue stays as it is. IntegerForm, Step, Scale and the floating-point numbers
// are those of the clamped network, except that the form's Offset also has all that
// was cut off positive weights. So the form still gives no partition too low a value,
// and it gives the true one if the partition joins every pair with a weight above
// limit and separates every pair with a weight below −limit.
func (o *Objective) WithWeightCap(limit float64) (*Objective, error) {
	switch {
	case o.exact == nil:
		return nil, errDerived
	case o.kind != Clique && o.kind != ConstantPotts:
		return nil, fmt.Errorf("the %s objective takes no cap on its weights", o.kind)
	case o.network.layers != nil:
		return nil, errors.New("a multilayer objective takes no cap on its weights")
	case !(limit > 0 && limit <= math.MaxFloat64):
		return nil, fmt.Errorf("a cap on the weights must be a positive number, not %v", limit)
	}
	n, excess := o.network.clamp(limit)
	clamped, err := NewExactObjective(n, o.kind, o.resolution)
	if err != nil {
		return nil, err
	}
	capped := *clamped
	capped.network, capped.exact, capped.weightCap = o.network, o.exact, &weightCap{limit, clamped, excess}
	return &capped, nil
}

// WeightCap returns the limit that [Objective.WithWeightCap] has set, or 0.
func (o *Objective) WeightCap() float64 {
	if o.weightCap == nil {
		return 0
	}
	return o.weightCap.limit
}

// clamp returns the network with its weights clamped to ±limit, and what that takes
// off the positive edges between different nodes.
func (n *Network) clamp(limit float64) (clamped *Network, excess *big.Rat) {
	copied, exactLimit := *n, decimalOf(limit)
	copied.edges, copied.longSums = n.edges.withOwnWeights(), maps.Clone(n.longSums)
	copied.exponent, excess = min(n.exponent, exactLimit.exponent), new(big.Rat)
	for k, e := range n.edges.all() {
		if math.Abs(e.Weight) < limit {
			continue
		}
		weight, long := n.longSums[k]
		if !long {
			weight = decimalOf(e.Weight)
		}
		over := weight.rat()
		if over.Sub(over.Abs(over), exactLimit.rat()).Sign() <= 0 {
			continue
		}
		copied.edges.weights[k] = math.Copysign(limit, e.Weight)
		delete(copied.longSums, k)
		if e.Weight > 0 && e.From != e.To {
			excess.Add(excess, over)
		}
	}
	copied.edges.dropUnitWeights()
	return &copied, excess
}

func (o *Objective) cappedForm() (*IntegerForm, error) {
	form, err := o.weightCap.clamped.IntegerForm()
	if err == nil {
		form.Offset.Add(o.exact.singletons(), o.weightCap.excess)
	}
	return form, err
}
