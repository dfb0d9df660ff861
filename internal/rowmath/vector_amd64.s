//go:build !purego

#include "textflag.h"

// Each loop takes a block of 16 numbers, or 128 bytes, in Y0 to Y3.

#define CLEAR \
	VXORPD Y0, Y0, Y0; VXORPD Y1, Y1, Y1; VXORPD Y2, Y2, Y2; VXORPD Y3, Y3, Y3

#define LOAD(p, at, a, b, c, d) \
	VMOVUPD (p)(at*1), a; VMOVUPD 32(p)(at*1), b; VMOVUPD 64(p)(at*1), c; VMOVUPD 96(p)(at*1), d

#define STORE(p, at) \
	VMOVUPD Y0, (p)(at*1); VMOVUPD Y1, 32(p)(at*1); VMOVUPD Y2, 64(p)(at*1); VMOVUPD Y3, 96(p)(at*1)

// ACCUMULATE adds the block at p+at, times a, b, c and d.
#define ACCUMULATE(p, at, a, b, c, d) \
	VFMADD231PD (p)(at*1), a, Y0; VFMADD231PD 32(p)(at*1), b, Y1; \
	VFMADD231PD 64(p)(at*1), c, Y2; VFMADD231PD 96(p)(at*1), d, Y3

// FOLD reduces Y0 to Y3 to the low number of X0.
#define FOLD(OP) \
	OP Y1, Y0, Y0; OP Y3, Y2, Y2; OP Y2, Y0, Y0; \
	VEXTRACTF128 $1, Y0, X1; OP X1, X0, X0; VUNPCKHPD X0, X0, X1; OP X1, X0, X0

// func combineVector(dst, matrix []float64, entries []Entry, table []float64)
TEXT ·combineVector(SB), NOSPLIT, $0-96
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), R8
	MOVQ matrix_base+24(FP), SI
	MOVQ entries_base+48(FP), R9
	MOVQ entries_len+56(FP), R10
	MOVQ table_base+72(FP), R11
	SHLQ $3, R8
	XORQ DX, DX
	JMP  moreBlocks

block:
	CLEAR
	XORQ CX, CX
	JMP  moreEntries

entry:
	MOVL         (R9)(CX*8), AX
	MOVL         4(R9)(CX*8), BX
	IMULQ        R8, AX
	VBROADCASTSD (R11)(BX*8), Y4
	ACCUMULATE(SI, AX, Y4, Y4, Y4, Y4)
	INCQ         CX

moreEntries:
	CMPQ CX, R10
	JLT  entry
	STORE(DI, DX)
	ADDQ $128, SI
	ADDQ $128, DX

moreBlocks:
	CMPQ DX, R8
	JLT  block
	VZEROUPPER
	RET

// func projectVector(a, matrix []float64, entries []Entry, table []float64)
TEXT ·projectVector(SB), NOSPLIT, $0-96
	MOVQ a_base+0(FP), DI
	MOVQ a_len+8(FP), R8
	MOVQ matrix_base+24(FP), SI
	MOVQ entries_base+48(FP), R9
	MOVQ entries_len+56(FP), R10
	MOVQ table_base+72(FP), R11
	SHLQ $3, R8
	XORQ CX, CX
	JMP  moreEntries

entry:
	MOVL  (R9)(CX*8), AX
	MOVL  4(R9)(CX*8), BX
	IMULQ R8, AX
	ADDQ  SI, AX
	CLEAR
	XORQ  DX, DX
	JMP   moreBlocks

block:
	LOAD(DI, DX, Y4, Y5, Y6, Y7)
	ACCUMULATE(AX, DX, Y4, Y5, Y6, Y7)
	ADDQ $128, DX

moreBlocks:
	CMPQ   DX, R8
	JLT    block
	FOLD(VADDPD)
	VMOVSD X0, (R11)(BX*8)
	INCQ   CX

moreEntries:
	CMPQ CX, R10
	JLT  entry
	VZEROUPPER
	RET

// func dotVector(a, b []float64) float64
TEXT ·dotVector(SB), NOSPLIT, $0-56
	MOVQ a_base+0(FP), DI
	MOVQ a_len+8(FP), R8
	MOVQ b_base+24(FP), SI
	SHLQ $3, R8
	MOVQ R8, R9
	ANDQ $-128, R9
	CLEAR
	XORQ DX, DX
	JMP  moreBlocks

block:
	LOAD(DI, DX, Y4, Y5, Y6, Y7)
	ACCUMULATE(SI, DX, Y4, Y5, Y6, Y7)
	ADDQ $128, DX

moreBlocks:
	CMPQ DX, R9
	JLT  block
	FOLD(VADDPD)
	JMP  moreSingles

single:
	VMOVSD      (DI)(DX*1), X1
	VFMADD231SD (SI)(DX*1), X1, X0
	ADDQ        $8, DX

moreSingles:
	CMPQ   DX, R8
	JLT    single
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET

// func mixVector(dst []float64, s float64, a []float64, t float64, b []float64)
TEXT ·mixVector(SB), NOSPLIT, $0-88
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), R8
	VBROADCASTSD s+24(FP), Y4
	MOVQ         a_base+32(FP), AX
	VBROADCASTSD t+56(FP), Y5
	MOVQ         b_base+64(FP), BX
	SHLQ         $3, R8
	XORQ         DX, DX
	JMP          moreBlocks

block:
	VMULPD (AX)(DX*1), Y4, Y0
	VMULPD 32(AX)(DX*1), Y4, Y1
	VMULPD 64(AX)(DX*1), Y4, Y2
	VMULPD 96(AX)(DX*1), Y4, Y3
	ACCUMULATE(BX, DX, Y5, Y5, Y5, Y5)
	STORE(DI, DX)
	ADDQ   $128, DX

moreBlocks:
	CMPQ DX, R8
	JLT  block
	VZEROUPPER
	RET

// func farthestVector(a []float64, sign float64, b []float64) float64
TEXT ·farthestVector(SB), NOSPLIT, $0-64
	MOVQ         a_base+0(FP), AX
	MOVQ         a_len+8(FP), R8
	VBROADCASTSD sign+24(FP), Y4
	MOVQ         b_base+32(FP), BX
	SHLQ         $3, R8
	VPCMPEQQ     Y5, Y5, Y5
	VPSRLQ       $1, Y5, Y5 // all bits but the sign
	VXORPD       Y6, Y6, Y6
	VXORPD       Y7, Y7, Y7
	XORQ         DX, DX
	JMP          moreBlocks

block:
	LOAD(AX, DX, Y0, Y1, Y2, Y3)
	ACCUMULATE(BX, DX, Y4, Y4, Y4, Y4)
	VANDPD Y5, Y0, Y0
	VANDPD Y5, Y1, Y1
	VANDPD Y5, Y2, Y2
	VANDPD Y5, Y3, Y3
	VMAXPD Y1, Y0, Y0
	VMAXPD Y3, Y2, Y2
	VMAXPD Y0, Y6, Y6
	VMAXPD Y2, Y7, Y7
	ADDQ   $128, DX

moreBlocks:
	CMPQ    DX, R8
	JLT     block
	VMOVAPD Y6, Y0
	VMOVAPD Y6, Y1
	VMOVAPD Y7, Y2
	VMOVAPD Y7, Y3
	FOLD(VMAXPD)
	VMOVSD  X0, ret+56(FP)
	VZEROUPPER
	RET
