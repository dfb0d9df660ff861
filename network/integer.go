package network

import (
	"math/big"
	"math/bits"
)

const (
	// integerBits bounds the sum of the absolute weights of an IntegerForm. The
	// rest of an int64 is room for the multipliers of a proof.
	integerBits = 56

	// maxAttracting is the most nodes whose attraction is listed pair by pair.
	maxAttracting = 2800

	// A coupling of all layers is listed pair by pair if it has at most maxCoupledPairs,
	// or fewer layers than leastLayersUnlisted.
	maxCoupledPairs     = 1 << 19
	leastLayersUnlisted = 32
)

// An IntegerForm states an objective in machine integers, for proofs. The value
// of a partition is at most Offset + Unit × (Constant + Σ W(i,j)), summed over
// the pairs that share a community, where
//
//	W(i,j) = Σ links between i and j − Σ (Out[i]·In[j] + Out[j]·In[i]) / 2⁶⁴
//
// and the second sum runs over the products. The absolute values of all these
// terms add up to less than 2⁵⁷.
//
// Where the objective's step fits that range, as it does for ordinary weights,
// the form is exact, and Constant and every W are multiples of Grid. Otherwise
// Grid is 1 and each number is rounded so that W can only rise.
//
// Under the signed objective, nodes with negative edges attract each other. Up
// to 2,800 such nodes, each pair of them gets a link. Beyond that, all their
// attraction goes into Constant, which is valid but loose. So is the
// coupling of 32 layers or more, if it has over 2¹⁹ pairs.
type IntegerForm struct {
	Unit, Offset   *big.Rat
	Constant, Grid int64
	Links          []IntegerLink // I < J; a pair may have several
	Products       []IntegerProduct
	// Sparse has the products in place of Products if the nodes are node-layers, and is else nil.
	Sparse *SparseProducts
}

// An IntegerLink is part of the weight of a pair in an [IntegerForm].
type IntegerLink struct {
	Pair
	Weight int64
}

// An IntegerProduct is one term of the null model in an [IntegerForm]. Each
// vector adds up to less than 2⁶².
type IntegerProduct struct{ Out, In []uint64 }

// Between returns (Out[i]·In[j] + Out[j]·In[i]) / 2⁶⁴ rounded down, and whether
// that dropped a remainder.
func (p IntegerProduct) Between(i, j int32) (amount int64, rounded bool) {
	high1, low1 := bits.Mul64(p.Out[i], p.In[j])
	high2, low2 := bits.Mul64(p.Out[j], p.In[i])
	low, carry := bits.Add64(low1, low2, 0)
	return int64(high1 + high2 + carry), low != 0
}

// IntegerForm returns the objective in machine integers. Stored certificates
// count in its units, so it is the same in every release.
func (o *Objective) IntegerForm() (*IntegerForm, error) {
	if o.exact == nil {
		return nil, errDerived
	}
	if o.weightCap != nil {
		return o.cappedForm()
	}
	step := o.Step()
	spare := integerBits - o.bitsOfSteps(step)
	form := &IntegerForm{Unit: product(step, power(2, -spare)), Offset: o.exact.singletons(), Grid: 1 << max(spare, 0)}
	perUnit := inverse(form.Unit)

	edges, attracting := 0, 0
	for _, t := range o.exact.edges {
		edges += t.network.EdgeCount()
	}
	form.Links = make([]IntegerLink, 0, edges)
	for _, t := range o.exact.edges {
		form.addEdges(t, perUnit)
	}
	if c := o.exact.coupling; c != nil {
		form.addCoupling(c, perUnit)
	}
	for _, t := range o.exact.nulls {
		if t.coefficient.Sign() < 0 {
			attracting++
		}
	}
	// Several attracting terms share the room of one, and have more in proportion to the edges.
	mostSquared := min(maxAttracting*maxAttracting, (maxAttracting*maxAttracting+16*edges)/max(attracting, 1))
	var firsts []int32
	for _, t := range o.exact.nulls {
		attracts := t.coefficient.Sign() < 0
		divisor := t.out.divisor()
		length := new(big.Int).Quo(t.out.total(), divisor).BitLen()
		outFactor := product(power(2, 60-length), inverse(ratio(divisor)))
		inFactor := product(new(big.Rat).Abs(t.coefficient), perUnit, power(2, 64), inverse(outFactor))
		term := IntegerProduct{Out: t.out.scaled(scaler(outFactor, attracts)), In: t.in.scaled(scaler(inFactor, attracts))}
		if attracts {
			form.addAttraction(term, t.first, mostSquared)
		} else {
			form.Products, firsts = append(form.Products, term), append(firsts, t.first)
		}
	}
	if o.network != o.network.Aggregate() {
		form.Products, form.Sparse = nil, newSparseProducts(o.Nodes(), form.Products, firsts)
	}
	return form, nil
}

func (f *IntegerForm) addEdges(t edgeTerm, perUnit *big.Rat) {
	positive, negative := scaler(product(t.positive, perUnit), true), scaler(product(t.negative, perUnit), true)
	t.network.eachExactWeight(func(e Edge, weight *big.Int) {
		scale := positive
		if weight.Sign() < 0 {
			scale = negative
		}
		if e.From != e.To {
			f.Links = append(f.Links, IntegerLink{Pair{t.first + min(e.From, e.To), t.first + max(e.From, e.To)}, scale(weight)})
		}
	})
}

// listed reports whether the integer form has a link for each coupled pair.
func (c *coupling) listed() bool {
	return c.ordered || len(c.names) < leastLayersUnlisted || c.pairs() <= maxCoupledPairs
}

// perLink returns the value of a link of the coupling in the integer form.
func (c *coupling) perLink() *big.Rat {
	if c.listed() {
		return c.perPair
	}
	return product(c.perPair, big.NewRat(int64(len(c.names)), 16))
}

// addCoupling links the coupled pairs. If they are too many, it links each of a node's L
// copies to 8 others, with L/16 times the weight, and puts the rest into Constant. With k
// copies outside the community that has most, at least kL/2 pairs are separated and at
// most 8k links. So no value falls, and it is exact while the copies stay together.
func (f *IntegerForm) addCoupling(c *coupling, perUnit *big.Rat) {
	weight := scaler(product(c.perLink(), perUnit), true)(big.NewInt(1))
	link := func(pair Pair) { f.Links = append(f.Links, IntegerLink{pair, weight}) }
	if c.listed() {
		c.eachPair(link)
		return
	}
	layers := len(c.names)
	for s := range layers {
		for _, distance := range [...]int{1, 3, 9, 27} {
			c.eachCopy(s, (s+distance)%layers, link)
		}
	}
	f.Constant += 4 * int64(c.sum.Nodes()) * int64(layers-2) * weight
}

func (f *IntegerForm) addAttraction(term IntegerProduct, first int32, mostSquared int) {
	var nodes []int32
	var out, in uint64
	for i := range term.Out {
		if term.Out[i]|term.In[i] != 0 {
			nodes, out, in = append(nodes, int32(i)), out+term.Out[i], in+term.In[i]
		}
	}
	if len(nodes)*len(nodes) > mostSquared {
		all, _ := bits.Mul64(out, in)
		f.Constant += (int64(all)/f.Grid + 1) * f.Grid
		return
	}
	for a, j := range nodes {
		for _, i := range nodes[:a] {
			amount, rounded := term.Between(i, j)
			if rounded {
				amount++
			}
			if amount != 0 {
				f.Links = append(f.Links, IntegerLink{Pair{first + i, first + j}, amount})
			}
		}
	}
}

// bitsOfSteps returns b such that all terms of the objective together come to
// between 2^(b−2) and 2^b steps.
func (o *Objective) bitsOfSteps(step *big.Rat) int {
	total := new(big.Rat)
	for _, t := range o.exact.edges {
		positive, negative := t.sum(func(Edge) bool { return true })
		total.Add(total, plus(positive.Abs(positive), negative.Abs(negative)))
	}
	if c := o.exact.coupling; c != nil {
		total.Add(total, product(c.perPair, big.NewRat(c.pairs(), 1)))
	}
	for _, t := range o.exact.nulls {
		total.Add(total, product(new(big.Rat).Abs(t.coefficient), ratio(t.out.total()), ratio(t.in.total())))
	}
	steps := total.Quo(total.Add(total, step), step)
	return steps.Num().BitLen() - steps.Denom().BitLen() + 1
}

// scaler returns a function that multiplies by a factor and rounds up or down.
func scaler(factor *big.Rat, up bool) func(*big.Int) int64 {
	var scaled, quotient, remainder big.Int
	return func(x *big.Int) int64 {
		scaled.Mul(x, factor.Num())
		if factor.IsInt() {
			return scaled.Int64()
		}
		quotient.DivMod(&scaled, factor.Denom(), &remainder)
		if up && remainder.Sign() != 0 {
			return quotient.Int64() + 1
		}
		return quotient.Int64()
	}
}

func (t *tally) scaled(scale func(*big.Int) int64) []uint64 {
	result := make([]uint64, len(t.small))
	t.each(func(i int32, x *big.Int) { result[i] = uint64(scale(x)) })
	return result
}
