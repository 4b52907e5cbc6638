//go:build !purego

// The vector functions for NEON. They follow portable.go step by step.

#include "go_asm.h"
#include "textflag.h"
#include "instructions_arm64.h"

#define BYTES (const_Width*8)

// ROW loads a row of the table at R9.
#define ROW(row, to) FMOVQ ((row)*64)(R9), to

// REPEAT and AGAIN count the rounds of a loop in R8.
#define REPEAT(times, label) MOVD $(times), R8; label:
#define AGAIN(label) SUBS $1, R8; BNE label

// ANY sets R0 to 1 if any bit of a register is set, and otherwise to 0.
#define ANY(x) \
	VMOV x.D[0], R0; \
	VMOV x.D[1], R1; \
	ORR  R1, R0; \
	CMP  $0, R0; \
	CSET NE, R0

// PAIRWISE applies an operation to the columns at R1 and R2, and stores the results at R0.
#define PAIRWISE(op) \
	REPEAT(BYTES/64, each); \
	VLD1.P 64(R1), [V0.D2, V1.D2, V2.D2, V3.D2]; \
	VLD1.P 64(R2), [V4.D2, V5.D2, V6.D2, V7.D2]; \
	op(4, 0, 0); \
	op(5, 1, 1); \
	op(6, 2, 2); \
	op(7, 3, 3); \
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0); \
	AGAIN(each)

TEXT ·mulNEON(SB), NOSPLIT, $0-24
	MOVD to+0(FP), R0
	MOVD x+8(FP), R1
	MOVD y+16(FP), R2
	PAIRWISE(FMUL_2D)
	RET

TEXT ·divNEON(SB), NOSPLIT, $0-24
	MOVD to+0(FP), R0
	MOVD x+8(FP), R1
	MOVD y+16(FP), R2
	PAIRWISE(FDIV_2D)
	RET

TEXT ·sqrtNEON(SB), NOSPLIT, $0-16
	MOVD   to+0(FP), R0
	MOVD   x+8(FP), R1
	REPEAT(BYTES/64, each)
	VLD1.P 64(R1), [V0.D2, V1.D2, V2.D2, V3.D2]
	FSQRT_2D(0, 0)
	FSQRT_2D(1, 1)
	FSQRT_2D(2, 2)
	FSQRT_2D(3, 3)
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	AGAIN(each)
	RET

// SUMS does something to each four of the sixteen sums of combineNEON.
#define SUMS(do) do(V16, V17, V18, V19); do(V20, V21, V22, V23); do(V24, V25, V26, V27); do(V28, V29, V30, V31)
#define START(a, b, c, d) VMOV V5.B16, a.B16; VMOV V5.B16, b.B16; VMOV V5.B16, c.B16; VMOV V5.B16, d.B16
#define STORE(a, b, c, d) VST1.P [a.D2, b.D2, c.D2, d.D2], 64(R0)
#define WEIGH(a, b, c, d) VFMLA V4.D2, V0.D2, a.D2; VFMLA V4.D2, V1.D2, b.D2; VFMLA V4.D2, V2.D2, c.D2; VFMLA V4.D2, V3.D2, d.D2
#define ADD_TERM(a, b, c, d) VLD1.P 64(R5), [V0.D2, V1.D2, V2.D2, V3.D2]; WEIGH(a, b, c, d)
#define ADD_PRODUCT(a, b, c, d) \
	VLD1.P 64(R5), [V0.D2, V1.D2, V2.D2, V3.D2]; \
	VLD1.P 64(R6), [V6.D2, V7.D2, V8.D2, V9.D2]; \
	FMUL_2D(6, 0, 0); \
	FMUL_2D(7, 1, 1); \
	FMUL_2D(8, 2, 2); \
	FMUL_2D(9, 3, 3); \
	WEIGH(a, b, c, d)

// combineNEON keeps sixteen registers of sums while it goes through the terms. R3 is their offset in a column.
TEXT ·combineNEON(SB), NOSPLIT, $0-40
	MOVD  to+0(FP), R0
	FMOVD constant+8(FP), F5
	VDUP  V5.D[0], V5.D2
	MOVD  $0, R3
	REPEAT(BYTES/256, each)
	SUMS(START)
	MOVD  terms_base+16(FP), R1
	MOVD  terms_len+24(FP), R2
	CBZ   R2, done

term:
	MOVD  Term_Column(R1), R5
	FMOVD Term_Weight(R1), F4
	VDUP  V4.D[0], V4.D2
	MOVD  Term_Factor(R1), R6
	ADD   $Term__size, R1
	ADD   R3, R5
	CBNZ  R6, product
	SUMS(ADD_TERM)
	SUBS  $1, R2
	BNE   term
	B     done

product:
	ADD  R3, R6
	SUMS(ADD_PRODUCT)
	SUBS $1, R2
	BNE  term

done:
	SUMS(STORE)
	ADD $256, R3
	AGAIN(each)
	RET

// The state of all eight lanes is at R1, and in V16 to V31.
#define LOAD_STATE \
	VLD1.P 64(R1), [V16.D2, V17.D2, V18.D2, V19.D2]; \
	VLD1.P 64(R1), [V20.D2, V21.D2, V22.D2, V23.D2]; \
	VLD1.P 64(R1), [V24.D2, V25.D2, V26.D2, V27.D2]; \
	VLD1.P 64(R1), [V28.D2, V29.D2, V30.D2, V31.D2]; \
	SUB    $256, R1

#define STORE_STATE \
	VST1.P [V16.D2, V17.D2, V18.D2, V19.D2], 64(R1); \
	VST1.P [V20.D2, V21.D2, V22.D2, V23.D2], 64(R1); \
	VST1.P [V24.D2, V25.D2, V26.D2, V27.D2], 64(R1); \
	VST1.P [V28.D2, V29.D2, V30.D2, V31.D2], 64(R1)

#define ROTATE(by, x, to) VSHL $(by), x.D2, to.D2; VSRI $(64-(by)), x.D2, to.D2

// DRAW_TWO takes one step of two lanes. It uses V4 and V5.
#define DRAW_TWO(a, b, c, d, word) \
	VADD a.D2, d.D2, V4.D2; \
	ROTATE(23, V4, word); \
	VADD a.D2, word.D2, word.D2; \
	VSHL $17, b.D2, V4.D2; \
	VEOR a.B16, c.B16, c.B16; \
	VEOR b.B16, d.B16, V5.B16; \
	VEOR c.B16, b.B16, b.B16; \
	VEOR V5.B16, a.B16, a.B16; \
	VEOR V4.B16, c.B16, c.B16; \
	ROTATE(45, V5, d)

// DRAW gives the next 64 bits of each lane, in V0 to V3.
#define DRAW \
	DRAW_TWO(V16, V20, V24, V28, V0); \
	DRAW_TWO(V17, V21, V25, V29, V1); \
	DRAW_TWO(V18, V22, V26, V30, V2); \
	DRAW_TWO(V19, V23, V27, V31, V3)

// MANTISSA gives the number from 1 to 2 of a word's high bits. V6 holds 1.
#define MANTISSA(word) VUSHR $12, word.D2, word.D2; VORR V6.B16, word.B16, word.B16

TEXT ·uniformNEON(SB), NOSPLIT, $0-16
	MOVD to+0(FP), R0
	MOVD state+8(FP), R1
	MOVD $·doubles(SB), R9
	ROW(const_dOne, F6)
	ROW(const_dNearOne, F7)
	LOAD_STATE
	REPEAT(BYTES/64, each)
	DRAW
	MANTISSA(V0)
	MANTISSA(V1)
	MANTISSA(V2)
	MANTISSA(V3)
	FSUB_2D(7, 0, 0)
	FSUB_2D(7, 1, 1)
	FSUB_2D(7, 2, 2)
	FSUB_2D(7, 3, 3)
	STORE(V0, V1, V2, V3)
	AGAIN(each)
	STORE_STATE
	RET

// The registers of the constants in normalNEON. A series has one for each coefficient, the highest power first.
#define PER_ZERO 15
#define MINUS_TWO 16
#define PER_STEP 17
#define LOG 18
#define SIN 23
#define COS 26
#define ONE 30
#define LOW_BIT V31

// SHORT_TERM takes one step of Horner's rule in single precision: sum = (sum + c)·q.
#define SHORT_TERM(c, q, sum) FADD_4S(c, sum, sum); FMUL_4S(q, sum, sum)

// FILL stores mean + sigma·score for the four scores in the register of a number. It uses V0 to V3.
#define FILL(scores, mean, sigma, to) \
	FCVTL_2D(scores, 2); \
	FCVTL2_2D(scores, 3); \
	VMOV   mean.B16, V0.B16; \
	VMOV   mean.B16, V1.B16; \
	VFMLA  sigma.D2, V2.D2, V0.D2; \
	VFMLA  sigma.D2, V3.D2, V1.D2; \
	VST1.P [V0.D2, V1.D2], 32(to)

#define BROADCAST(offset, to) MOVD (offset)(R0), R1; VDUP R1, to.D2

TEXT ·normalNEON(SB), NOSPLIT, $0-28
	MOVD   state+8(FP), R1
	MOVD   work+16(FP), R7
	ADD    $pairs_lengths, R7, R2
	ADD    $pairs_angles, R7, R3
	LOAD_STATE
	REPEAT(BYTES/128, words)
	DRAW
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R2)
	DRAW
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R3)
	AGAIN(words)
	STORE_STATE

	MOVD two+0(FP), R0
	MOVD order_to(R0), R4
	MOVD (order__size+order_to)(R0), R5
	BROADCAST(order_mean, V10)
	BROADCAST(order_sigma, V11)
	BROADCAST(order__size+order_mean, V12)
	BROADCAST(order__size+order_sigma, V13)
	VEOR V14.B16, V14.B16, V14.B16 // the most leading zeros so far

	MOVD $·singles(SB), R9
	ROW(const_sPerZero, F15)
	ROW(const_sMinusTwo, F16)
	ROW(const_sPerStep, F17)
	ROW(const_sLog, F18)
	ROW(const_sLog+1, F19)
	ROW(const_sLog+2, F20)
	ROW(const_sLog+3, F21)
	ROW(const_sLog+4, F22)
	ROW(const_sSin, F23)
	ROW(const_sSin+1, F24)
	ROW(const_sSin+2, F25)
	ROW(const_sCos, F26)
	ROW(const_sCos+1, F27)
	ROW(const_sCos+2, F28)
	ROW(const_sCos+3, F29)
	ROW(const_sOne, F30)
	ROW(const_sLowBit, F31)

	ADD $pairs_lengths, R7, R2
	ADD $pairs_angles, R7, R3
	REPEAT(BYTES/32, scores)

	// Split the lengths: V0 is s, and V1 the base.
	VLD1.P 16(R2), [V0.S4]
	CLZ_4S(0, 1)
	VUMAX  V1.S4, V14.S4, V14.S4
	USHL_4S(1, 0, 0)
	SCVTF_4S(0, 0)
	FSUB_4S(0, MINUS_TWO, 2)
	FDIV_4S(2, 0, 0)
	SCVTF_4S(1, 1)
	FMUL_4S(PER_ZERO, 1, 1)

	// V4 is the radius.
	FMUL_4S(0, 0, 2)
	FMUL_4S(LOG, 2, 4)
	SHORT_TERM(LOG+1, 2, 4)
	SHORT_TERM(LOG+2, 2, 4)
	SHORT_TERM(LOG+3, 2, 4)
	SHORT_TERM(LOG+4, 0, 4)
	FADD_4S(1, 4, 4)
	FSQRT_4S(4, 4)

	// V0 is the angle, V6 its sine, and V7 its cosine.
	VLD1.P 16(R3), [V5.S4]
	VORR   LOW_BIT.B16, V5.B16, V0.B16
	SCVTF_4S(0, 0)
	FMUL_4S(PER_STEP, 0, 0)
	FMUL_4S(0, 0, 2)
	FMUL_4S(SIN, 2, 6)
	SHORT_TERM(SIN+1, 2, 6)
	SHORT_TERM(SIN+2, 2, 6)
	SHORT_TERM(ONE, 0, 6)
	FMUL_4S(COS, 2, 7)
	SHORT_TERM(COS+1, 2, 7)
	SHORT_TERM(COS+2, 2, 7)
	SHORT_TERM(COS+3, 2, 7)
	FADD_4S(ONE, 7, 7)

	// Turn to the quarter: V8 and V7 are the scores.
	VSHL   $31, V5.S4, V0.S4
	VEOR   V0.B16, V4.B16, V4.B16
	VUSHR  $1, V5.S4, V5.S4
	VCMTST LOW_BIT.S4, V5.S4, V5.S4
	VMOV   V6.B16, V8.B16
	VBIT   V5.B16, V7.B16, V8.B16
	VBIT   V5.B16, V6.B16, V7.B16
	FMUL_4S(4, 8, 8)
	FMUL_4S(4, 7, 7)

	FILL(8, V10, V11, R4)
	FILL(7, V12, V13, R5)
	AGAIN(scores)

	VUSHR $4, V14.S4, V14.S4 // farZeros is 2^4
	ANY(V14)
	MOVW  R0, far+24(FP)
	RET

// TERM takes one step of Horner's rule in the square V2: to = c + sum·V2.
#define TERM(c, sum, to) VMOV c.B16, to.B16; VFMLA V2.D2, sum.D2, to.D2

TEXT ·sinCosNEON(SB), NOSPLIT, $0-28
	MOVD sin+0(FP), R0
	MOVD cos+8(FP), R1
	MOVD x+16(FP), R2
	VEOR V10.B16, V10.B16, V10.B16 // whether any angle so far is beyond reach

	MOVD $·doubles(SB), R9
	ROW(const_dRound, F11)
	ROW(const_dPerQuarter, F12)
	ROW(const_dQuarter0, F13)
	ROW(const_dQuarter1, F14)
	ROW(const_dQuarter2, F15)
	ROW(const_dSign, F16)
	ROW(const_dReach, F17)
	ROW(const_dSin, F18)
	ROW(const_dSin+1, F19)
	ROW(const_dSin+2, F20)
	ROW(const_dSin+3, F21)
	ROW(const_dSin+4, F22)
	ROW(const_dSin+5, F23)
	ROW(const_dCos, F24)
	ROW(const_dCos+1, F25)
	ROW(const_dCos+2, F26)
	ROW(const_dCos+3, F27)
	ROW(const_dCos+4, F28)
	ROW(const_dCos+5, F29)
	ROW(const_dCos+6, F30)
	ROW(const_dOne, F31)
	REPEAT(BYTES/16, each)

	// V0 is the reduced angle, and V1 has its quarters in the low bits.
	VLD1.P 16(R2), [V0.D2]
	FACGT_2D(17, 0, 1)
	VORR   V1.B16, V10.B16, V10.B16
	VMOV   V11.B16, V1.B16
	VFMLA  V12.D2, V0.D2, V1.D2
	FSUB_2D(11, 1, 2)
	VFMLS  V13.D2, V2.D2, V0.D2
	VFMLS  V14.D2, V2.D2, V0.D2
	VFMLS  V15.D2, V2.D2, V0.D2
	FMUL_2D(0, 0, 2)

	// V0 becomes its sine.
	TERM(V19, V18, V3)
	TERM(V20, V3, V4)
	TERM(V21, V4, V3)
	TERM(V22, V3, V4)
	TERM(V23, V4, V3)
	FMUL_2D(2, 3, 3)
	VFMLA V3.D2, V0.D2, V0.D2

	// V5 is its cosine.
	TERM(V25, V24, V5)
	TERM(V26, V5, V6)
	TERM(V27, V6, V5)
	TERM(V28, V5, V6)
	TERM(V29, V6, V5)
	TERM(V30, V5, V6)
	TERM(V31, V6, V5)

	// Bit 0 of the quarters swaps the two. Bit 1 gives the sign of the sine, and both bits give that of the cosine.
	VSHL   $63, V1.D2, V6.D2
	VCMTST V6.D2, V6.D2, V7.D2
	VMOV   V0.B16, V3.B16
	VBIT   V7.B16, V5.B16, V3.B16
	VBIT   V7.B16, V0.B16, V5.B16
	VSHL   $62, V1.D2, V1.D2
	VAND   V16.B16, V1.B16, V1.B16
	VEOR   V1.B16, V3.B16, V3.B16
	VEOR   V1.B16, V6.B16, V6.B16
	VEOR   V6.B16, V5.B16, V5.B16
	VST1.P [V3.D2], 16(R0)
	VST1.P [V5.D2], 16(R1)
	AGAIN(each)

	ANY(V10)
	MOVW R0, beyond+24(FP)
	RET
