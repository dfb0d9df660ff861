// This program generates the AVX2 loops of package rowmath. Each takes a block of
// 16 numbers at a time, in four registers. Run it with
// "go generate ./internal/rowmath".
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	blockNumbers = 16
	// gatherSignature is that of the loops over entries, each a row and a slot.
	gatherSignature = "func(a, matrix []float64, entries []struct{ Row, Slot int32 }, table []float64)"
)

type block [4]reg.VecVirtual

func main() {
	build.ConstraintExpr("!purego")
	combine()
	project()
	dot()
	mix()
	farthest()
	build.Generate()
}

func combine() {
	build.TEXT("combineVector", build.NOSPLIT, gatherSignature)
	dst, width, matrix, entries, count, table := base("a"), length("a"), base("matrix"), base("entries"), length("entries"), base("table")
	loop("block", zero(), width, blockNumbers, func(at reg.Register) {
		sum := zeros()
		loop("entry", zero(), count, 1, func(k reg.Register) {
			row, slot := entry(entries, k, matrix, width)
			weight := broadcast(number(table, slot))
			for r := range sum {
				build.VFMADD231PD(number(row, at).Offset(32*r), weight, sum[r])
			}
		})
		for r := range sum {
			build.VMOVUPD(sum[r], number(dst, at).Offset(32*r))
		}
	})
	finish()
}

func project() {
	build.TEXT("projectVector", build.NOSPLIT, gatherSignature)
	a, width, matrix, entries, count, table := base("a"), length("a"), base("matrix"), base("entries"), length("entries"), base("table")
	loop("entry", zero(), count, 1, func(k reg.Register) {
		row, slot := entry(entries, k, matrix, width)
		build.VMOVSD(dotBlocks(a, row, zero(), width), number(table, slot))
	})
	finish()
}

func dot() {
	build.TEXT("dotVector", build.NOSPLIT, "func(a, b []float64) float64")
	a, b, count, inBlocks, at := base("a"), base("b"), length("a"), length("a"), zero()
	build.ANDQ(operand.I8(-blockNumbers), inBlocks)
	sum := dotBlocks(a, b, at, inBlocks)
	loop("single", at, count, 1, func(at reg.Register) {
		x := build.XMM()
		build.VMOVSD(number(a, at), x)
		build.VFMADD231SD(number(b, at), x, sum)
	})
	finish(sum)
}

func mix() {
	build.TEXT("mixVector", build.NOSPLIT, "func(dst []float64, s float64, a []float64, t float64, b []float64)")
	dst, a, b, s, t := base("dst"), base("a"), base("b"), scalar("s"), scalar("t")
	loop("block", zero(), length("dst"), blockNumbers, func(at reg.Register) {
		for r := range len(block{}) {
			x := build.YMM()
			build.VMULPD(number(a, at).Offset(32*r), s, x)
			build.VFMADD231PD(number(b, at).Offset(32*r), t, x)
			build.VMOVUPD(x, number(dst, at).Offset(32*r))
		}
	})
	finish()
}

func farthest() {
	build.TEXT("farthestVector", build.NOSPLIT, "func(a []float64, sign float64, b []float64) float64")
	a, b, sign, most, allButSign := base("a"), base("b"), scalar("sign"), zeros(), build.YMM()
	build.VPCMPEQQ(allButSign, allButSign, allButSign)
	build.VPSRLQ(operand.U8(1), allButSign, allButSign)
	loop("block", zero(), length("a"), blockNumbers, func(at reg.Register) {
		for r := range most {
			x := build.YMM()
			build.VMOVUPD(number(a, at).Offset(32*r), x)
			build.VFMADD231PD(number(b, at).Offset(32*r), sign, x)
			build.VANDPD(allButSign, x, x)
			build.VMAXPD(x, most[r], most[r])
		}
	})
	finish(fold(most, build.VMAXPD))
}

// dotBlocks returns the dot product of the whole blocks from at to end.
func dotBlocks(a, b, at, end reg.Register) reg.Register {
	sum := zeros()
	loop("block", at, end, blockNumbers, func(at reg.Register) {
		for r := range sum {
			x := build.YMM()
			build.VMOVUPD(number(a, at).Offset(32*r), x)
			build.VFMADD231PD(number(b, at).Offset(32*r), x, sum[r])
		}
	})
	return fold(sum, build.VADDPD)
}

// fold reduces a block to the low number of a register.
func fold(b block, op func(...operand.Op)) reg.Register {
	op(b[1], b[0], b[0])
	op(b[3], b[2], b[2])
	op(b[2], b[0], b[0])
	low, high := b[0].AsX(), build.XMM()
	build.VEXTRACTF128(operand.U8(1), b[0], high)
	op(high, low, low)
	build.VUNPCKHPD(low, low, high)
	op(high, low, low)
	return low
}

// entry returns the address of the row of entry k, and its slot.
func entry(entries, k, matrix, width reg.Register) (row, slot reg.Register) {
	r, s := build.GP64(), build.GP64()
	build.MOVLQZX(number(entries, k), r)
	build.MOVLQZX(number(entries, k).Offset(4), s)
	build.IMULQ(width, r)
	build.LEAQ(number(matrix, r), r)
	return r, s
}

// loop runs a body while the index, which rises by a step, is below an end.
func loop(name string, index, end reg.Register, step uint8, body func(index reg.Register)) {
	build.JMP(operand.LabelRef(name + "Test"))
	build.Label(name)
	body(index)
	build.ADDQ(operand.U8(step), index)
	build.Label(name + "Test")
	build.CMPQ(index, end)
	build.JLT(operand.LabelRef(name))
}

func finish(results ...reg.Register) {
	build.VZEROUPPER() // this keeps the low halves
	for k, result := range results {
		build.Store(result, build.ReturnIndex(k))
	}
	build.RET()
}

func base(name string) reg.Register   { return build.Load(build.Param(name).Base(), build.GP64()) }
func length(name string) reg.Register { return build.Load(build.Param(name).Len(), build.GP64()) }

func number(slice, index reg.Register) operand.Mem {
	return operand.Mem{Base: slice, Index: index, Scale: 8}
}

func scalar(name string) reg.VecVirtual {
	parameter, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return broadcast(parameter.Addr)
}

func broadcast(from operand.Mem) reg.VecVirtual {
	v := build.YMM()
	build.VBROADCASTSD(from, v)
	return v
}

func zero() reg.Register {
	r := build.GP64()
	build.XORQ(r, r)
	return r
}

func zeros() (b block) {
	for r := range b {
		b[r] = build.YMM()
		build.VXORPD(b[r], b[r], b[r])
	}
	return b
}
