package network

import (
	"bytes"
	"math"
	"math/big"
	"strconv"
)

// A decimal is digits × 10^exponent.
type decimal struct {
	digits   *big.Int
	exponent int
}

func decimalOf(x float64) decimal {
	digits, exponent := shortestDecimal(x)
	return decimal{big.NewInt(digits), exponent}
}

func (d decimal) plus(e decimal) decimal {
	if d.exponent < e.exponent {
		d, e = e, d
	}
	sum := new(big.Int).Mul(d.digits, powerOfTen(d.exponent-e.exponent).Num())
	return decimal{sum.Add(sum, e.digits), e.exponent}
}

func (d decimal) rat() *big.Rat { return product(ratio(d.digits), powerOfTen(d.exponent)) }

func isSmallInteger(x float64) bool { return math.Abs(x) < 1e15 && x == math.Trunc(x) }

// shortDecimal returns the value of shortestDecimal, with the likely exponent if that is
// quick to see: no two decimals of up to 15 digits read back alike.
func shortDecimal(x float64, likely int) (digits int64, exponent int) {
	if -22 <= likely && likely <= 0 { // beyond, the power is not exact
		scale := math.Pow10(-likely)
		if whole := math.RoundToEven(x * scale); math.Abs(whole) < 1e15 && whole/scale == x {
			return int64(whole), likely
		}
	}
	return shortestDecimal(x)
}

// shortestDecimal returns the decimal with the fewest digits that reads back as x.
func shortestDecimal(x float64) (digits int64, exponent int) {
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], math.Abs(x), 'e', -1, 64)
	mark := bytes.IndexByte(text, 'e')
	for _, c := range text[mark+2:] {
		exponent = 10*exponent + int(c-'0')
	}
	if text[mark+1] == '-' {
		exponent = -exponent
	}
	exponent++
	for _, c := range text[:mark] {
		if c != '.' {
			digits = 10*digits + int64(c-'0')
			exponent--
		}
	}
	if x < 0 {
		digits = -digits
	}
	return digits, exponent
}

// eachExactWeight calls visit with each edge and its weight in units of
// 10^n.exponent. The integer is reused between calls.
func (n *Network) eachExactWeight(visit func(e Edge, weight *big.Int)) {
	var digits, weight big.Int
	powers := map[int]*big.Int{}
	for k, e := range n.edges.all() {
		exact, long := n.longSums[k]
		switch {
		case long:
		case isSmallInteger(e.Weight):
			exact = decimal{digits.SetInt64(int64(e.Weight)), 0}
		default:
			short, exponent := shortDecimal(e.Weight, n.exponent)
			exact = decimal{digits.SetInt64(short), exponent}
		}
		shift := exact.exponent - n.exponent
		if shift == 0 {
			visit(e, weight.Set(exact.digits))
			continue
		}
		if powers[shift] == nil {
			powers[shift] = powerOfTen(shift).Num()
		}
		visit(e, weight.Mul(exact.digits, powers[shift]))
	}
}
