package network

import "math/big"

// integerBits bounds the sum of the absolute weights of an IntegerForm. The rest
// of an int64 is room for the multipliers of a proof.
const integerBits = 56

// An IntegerForm states an objective in machine integers, for proofs. The value
// of a partition is at most Offset + Unit × Σ W(i,j), over the pairs that share
// a community, where
//
//	W(i,j) = Σ links between i and j − Σ ±(Out[i]·In[j] + Out[j]·In[i]) / 2⁶⁴
//
// The second sum runs over the products, with − for those that attract. The
// absolute values of all these terms add up to little more than 2⁵⁶ at most.
// Where the objective's grid fits that range, as it does for ordinary weights,
// the form is exact and every W is an integer. Otherwise each number is rounded
// so that W can only rise.
type IntegerForm struct {
	Unit, Offset *big.Rat
	Links        []IntegerLink // I < J; a pair may have two
	Products     []IntegerProduct
}

// An IntegerLink is part of the weight of a pair in an [IntegerForm].
type IntegerLink struct {
	Pair
	Weight int64
}

// An IntegerProduct is one term of the null model in an [IntegerForm]. Each
// vector adds up to less than 2⁶².
type IntegerProduct struct {
	Out, In  []uint64
	Attracts bool
}

// IntegerForm returns the objective in machine integers.
func (o *Objective) IntegerForm() (*IntegerForm, error) {
	if o.exact == nil {
		return nil, errDerived
	}
	form := &IntegerForm{Unit: o.integerUnit(), Offset: o.exact.singletons()}
	perUnit := inverse(form.Unit)

	form.Links = make([]IntegerLink, 0, len(o.network.edges))
	scaleLink := scaler(product(o.exact.perWeight, perUnit), true)
	o.network.eachExactWeight(func(e Edge, weight *big.Int) {
		if e.From != e.To {
			form.Links = append(form.Links, IntegerLink{Pair{min(e.From, e.To), max(e.From, e.To)}, scaleLink(weight)})
		}
	})
	for _, t := range o.exact.nulls {
		attracts := t.coefficient.Sign() < 0
		divisor := t.out.divisor()
		bits := new(big.Int).Quo(t.out.total(), divisor).BitLen()
		outFactor := product(power(2, 60-bits), inverse(ratio(divisor)))
		inFactor := product(new(big.Rat).Abs(t.coefficient), perUnit, power(2, 64), inverse(outFactor))
		form.Products = append(form.Products, IntegerProduct{
			Out:      t.out.scaled(scaler(outFactor, attracts)),
			In:       t.in.scaled(scaler(inFactor, attracts)),
			Attracts: attracts,
		})
	}
	return form, nil
}

// integerUnit returns the step times a power of two, such that all terms of the
// objective together come to between 2⁵⁴ and 2⁵⁶ units.
func (o *Objective) integerUnit() *big.Rat {
	var absolute big.Int
	o.network.eachExactWeight(func(_ Edge, weight *big.Int) { absolute.Add(&absolute, weight.Abs(weight)) })
	total := product(o.exact.perWeight, ratio(&absolute))
	for _, t := range o.exact.nulls {
		total.Add(total, product(new(big.Rat).Abs(t.coefficient), ratio(t.out.total()), ratio(t.in.total())))
	}
	step := o.Step()
	steps := total.Quo(total.Add(total, step), step)
	bits := steps.Num().BitLen() - steps.Denom().BitLen() + 1
	return product(step, power(2, bits-integerBits))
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
