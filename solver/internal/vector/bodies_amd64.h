// The bodies of the vector functions, for any width of register. They follow portable.go step by step.
//
// The results are at DI and DX, and the arguments at SI and BX. The file that uses the bodies defines V0 to V15, and these:
//
//	STEP                             the bytes in a register
//	ROTATE(by, x, spare)             rotates each 64 bits to the left
//	MIX(a, b, c, t)                  sets b to a^b^c, and c to a^c^t
//	EXCEEDS(x, limit), ANY(x)        set CX to other than 0 if any double is above a limit; if any bit is set
//	ZEROS(word, k)                   counts the leading zeros of each 32 bits, and may use V7
//	SWAP_SINGLES(word, x, y, newX)   gives x and y in newX and y, exchanged where bit 1 of the word is set; spoils the word
//	SWAP_DOUBLES(signs, x, y, newX)  likewise, where the sign bit is set
//	SIZE_UP(x, most, spare)          raises most to |x|, but not to a NaN
//	FLIP(signs, x)                   negates x where the sign bit is set; spoils the signs

#define BYTES (const_Width*8)
#define D(row) ·doubles+((row)*64)(SB)
#define S(row) ·singles+((row)*64)(SB)

#define EACH(label) \
	XORQ AX, AX; \
label:

#define NEXT_BELOW(bytes, label) \
	ADDQ $STEP, AX; \
	CMPQ AX, $(bytes); \
	JLT label

#define NEXT(label) NEXT_BELOW(BYTES, label)

#define PAIRWISE(op) \
	EACH(each); \
	VMOVUPD (SI)(AX*1), V0; \
	op (BX)(AX*1), V0, V0; \
	VMOVUPD V0, (DI)(AX*1); \
	NEXT(each)

#define ROOT \
	EACH(each); \
	VSQRTPD (SI)(AX*1), V0; \
	VMOVUPD V0, (DI)(AX*1); \
	NEXT(each)

// SUMS does something to each of the eight registers of sums, given its offset.
#define SUMS(do) do(0*STEP, V0); do(1*STEP, V1); do(2*STEP, V2); do(3*STEP, V3); do(4*STEP, V4); do(5*STEP, V5); do(6*STEP, V6); do(7*STEP, V7)
#define START(offset, sum) VMOVAPD V15, sum
#define ADD_TERM(offset, sum) VFMADD231PD (offset)(DX)(AX*1), V8, sum
#define ADD_PRODUCT(offset, sum) VMOVUPD (offset)(DX)(AX*1), V9; VMULPD (offset)(R8)(AX*1), V9, V9; VFMADD231PD V9, V8, sum
#define STORE(offset, sum) VMOVUPD sum, (offset)(DI)(AX*1)

// COMBINE keeps its sums in registers while it goes through the terms, from SI to BX. The constant is in V15.
#define COMBINE \
	EACH(each); \
	SUMS(START); \
	MOVQ SI, CX; \
	JMP test; \
term: \
	MOVQ Term_Column(CX), DX; \
	MOVQ Term_Factor(CX), R8; \
	VBROADCASTSD Term_Weight(CX), V8; \
	ADDQ $Term__size, CX; \
	TESTQ R8, R8; \
	JNE product; \
	SUMS(ADD_TERM); \
	CMPQ CX, BX; \
	JNE term; \
	JMP done; \
product: \
	SUMS(ADD_PRODUCT); \
test: \
	CMPQ CX, BX; \
	JNE term; \
done: \
	SUMS(STORE); \
	ADDQ $(7*STEP), AX; \
	NEXT(each)

// EACH_LANE and NEXT_LANE take as many of the eight lanes at a time as a register holds. Their state is at SI, and in V8 to V11.
#define EACH_LANE \
	XORQ CX, CX; \
lanes: \
	VMOVUPD 0(SI)(CX*1), V8; \
	VMOVUPD 64(SI)(CX*1), V9; \
	VMOVUPD 128(SI)(CX*1), V10; \
	VMOVUPD 192(SI)(CX*1), V11; \
	MOVQ CX, AX; \
each:

#define NEXT_LANE(bytes) \
	ADDQ $64, AX; \
	CMPQ AX, $(bytes); \
	JLT each; \
	VMOVUPD V8, 0(SI)(CX*1); \
	VMOVUPD V9, 64(SI)(CX*1); \
	VMOVUPD V10, 128(SI)(CX*1); \
	VMOVUPD V11, 192(SI)(CX*1); \
	ADDQ $STEP, CX; \
	CMPQ CX, $64; \
	JLT lanes

// DRAW gives the next 64 bits. It uses V7.
#define DRAW(word) \
	VPADDQ V8, V11, word; \
	ROTATE(23, word, V7); \
	VPADDQ V8, word, word; \
	VPSLLQ $17, V9, V7; \
	VXORPD V9, V11, V11; \
	MIX(V8, V9, V10, V7); \
	VXORPD V11, V8, V8; \
	ROTATE(45, V11, V7)

#define UNIFORM \
	VMOVUPD D(const_dOne), V12; \
	VMOVUPD D(const_dNearOne), V13; \
	EACH_LANE \
	DRAW(V0); \
	VPSRLQ $12, V0, V0; \
	VORPD V12, V0, V0; \
	VSUBPD V13, V0, V0; \
	VMOVUPD V0, (DI)(AX*1); \
	NEXT_LANE(BYTES)

// SHORT_TERM takes one step of Horner's rule in single precision: sum = (sum + c)·q.
#define SHORT_TERM(c, q, sum) VADDPS c, sum, sum; VMULPS q, sum, sum

// SPLIT draws the words into the pairs at R8, and splits the lengths. It leaves in CX whether any is far.
#define SPLIT \
	VMOVUPS S(const_sMinusTwo), V12; \
	VMOVUPS S(const_sPerZero), V13; \
	VXORPS V14, V14, V14; \
	EACH_LANE \
	DRAW(V0); \
	VMOVUPS V0, pairs_lengths(R8)(AX*1); \
	ZEROS(V0, V2); \
	VPSLLVD V2, V0, V0; \
	VCVTDQ2PS V0, V0 /* -w */; \
	DRAW(V1); \
	VMOVUPS V1, pairs_angles(R8)(AX*1); \
	VSUBPS V0, V12, V3; \
	VDIVPS V3, V0, V0 /* s */; \
	VPMAXUD V2, V14, V14; \
	VCVTDQ2PS V2, V2; \
	VMULPS V13, V2, V2; \
	VMOVUPS V2, pairs_first(R8)(AX*1); \
	VMOVUPS V0, pairs_second(R8)(AX*1); \
	NEXT_LANE(BYTES/2); \
	VPSRLD $4, V14, V14 /* farZeros is 2^4 */; \
	ANY(V14)

// SCORES turns the split lengths and the angles into scores. The series of the radius is in V1, that of the sine in V4, and that
// of the cosine in V5. Their steps alternate, so that the processor always has one that is ready.
#define SCORES \
	VMOVUPS S(const_sOne), V15; \
	VMOVUPS S(const_sLowBit), V14; \
	VMOVUPS S(const_sPerStep), V13; \
	EACH(scores); \
	VMOVUPS pairs_second(R8)(AX*1), V8 /* s */; \
	VMOVUPS pairs_angles(R8)(AX*1), V6; \
	VMULPS V8, V8, V0; \
	VORPS V14, V6, V2; \
	VCVTDQ2PS V2, V2; \
	VMULPS S(const_sLog), V0, V1; \
	VMULPS V13, V2, V2 /* the angle */; \
	SHORT_TERM(S(const_sLog+1), V0, V1); \
	VMULPS V2, V2, V3; \
	VMULPS S(const_sSin), V3, V4; \
	VMULPS S(const_sCos), V3, V5; \
	SHORT_TERM(S(const_sLog+2), V0, V1); \
	SHORT_TERM(S(const_sCos+1), V3, V5); \
	SHORT_TERM(S(const_sSin+1), V3, V4); \
	SHORT_TERM(S(const_sLog+3), V0, V1); \
	SHORT_TERM(S(const_sCos+2), V3, V5); \
	SHORT_TERM(S(const_sSin+2), V3, V4); \
	SHORT_TERM(S(const_sLog+4), V8, V1); \
	VADDPS pairs_first(R8)(AX*1), V1, V1; \
	VSQRTPS V1, V1 /* the radius */; \
	SHORT_TERM(S(const_sCos+3), V3, V5); \
	SHORT_TERM(V15, V2, V4); \
	VADDPS V15, V5, V5; \
	VPSLLD $31, V6, V7; \
	SWAP_SINGLES(V6, V4, V5, V3); \
	VXORPS V7, V1, V1; \
	VMULPS V1, V3, V3; \
	VMULPS V1, V5, V5; \
	VMOVUPS V3, pairs_first(R8)(AX*1); \
	VMOVUPS V5, pairs_second(R8)(AX*1); \
	NEXT_BELOW(BYTES/2, scores)

// FILL fills the two orders at BX from the scores. AX counts the bytes of singles.
#define FILL \
	MOVQ order_to(BX), DI; \
	MOVQ (order__size+order_to)(BX), DX; \
	VBROADCASTSD order_mean(BX), V12; \
	VBROADCASTSD order_sigma(BX), V13; \
	VBROADCASTSD (order__size+order_mean)(BX), V14; \
	VBROADCASTSD (order__size+order_sigma)(BX), V15; \
	EACH(fill); \
	VCVTPS2PD pairs_first(R8)(AX*1), V0; \
	VCVTPS2PD (pairs_first+STEP/2)(R8)(AX*1), V1; \
	VCVTPS2PD pairs_second(R8)(AX*1), V2; \
	VCVTPS2PD (pairs_second+STEP/2)(R8)(AX*1), V3; \
	VFMADD213PD V12, V13, V0; \
	VFMADD213PD V12, V13, V1; \
	VFMADD213PD V14, V15, V2; \
	VFMADD213PD V14, V15, V3; \
	VMOVUPD V0, (DI)(AX*2); \
	VMOVUPD V1, STEP(DI)(AX*2); \
	VMOVUPD V2, (DX)(AX*2); \
	VMOVUPD V3, STEP(DX)(AX*2); \
	NEXT_BELOW(BYTES/2, fill)

#define NORMAL SPLIT; SCORES; FILL

// REDUCE leaves each reduced angle in the place of its sine, and its quarters in that of its cosine. It leaves in CX whether any
// angle is beyond its reach.
#define REDUCE \
	VMOVUPD D(const_dPerQuarter), V8; \
	VMOVUPD D(const_dQuarter0), V9; \
	VMOVUPD D(const_dQuarter1), V10; \
	VMOVUPD D(const_dQuarter2), V11; \
	VMOVUPD D(const_dRound), V13; \
	VXORPD V14, V14, V14; \
	EACH(reduce); \
	VMOVUPD (SI)(AX*1), V0; \
	SIZE_UP(V0, V14, V1); \
	VMOVAPD V13, V1; \
	VFMADD231PD V8, V0, V1 /* the quarters, in the low bits */; \
	VSUBPD V13, V1, V2 /* k */; \
	VFNMADD231PD V9, V2, V0; \
	VFNMADD231PD V10, V2, V0; \
	VFNMADD231PD V11, V2, V0; \
	VMOVUPD V1, (DX)(AX*1); \
	VMOVUPD V0, (DI)(AX*1); \
	NEXT(reduce); \
	EXCEEDS(V14, D(const_dReach))

// TERMS takes one step of Horner's rule for two registers of angles, whose squares are in V2 and V3. It uses V8.
#define TERMS(row, sum, other) VMOVUPD D(row), V8; VFMADD213PD V8, V2, sum; VFMADD213PD V8, V3, other

// PLACE stores a sine and a cosine, swapped and signed for their quarters. It uses V8 to V10.
#define PLACE(offset, sin, cos) \
	VMOVUPD offset(DX)(AX*1), V8; \
	VPSLLQ $63, V8, V9; \
	VPSLLQ $62, V8, V8; \
	SWAP_DOUBLES(V9, sin, cos, V10); \
	VXORPD V8, V9, V9; \
	FLIP(V8, V10); \
	FLIP(V9, cos); \
	VMOVUPD V10, offset(DI)(AX*1); \
	VMOVUPD cos, offset(DX)(AX*1)

// SINCOS takes two registers of angles at a time, with their sines in V4 and V5, and their cosines in V6 and V7.
#define SINCOS \
	REDUCE; \
	EACH(series); \
	VMOVUPD (DI)(AX*1), V0; \
	VMOVUPD STEP(DI)(AX*1), V1; \
	VMULPD V0, V0, V2; \
	VMULPD V1, V1, V3; \
	VMOVUPD D(const_dSin), V4; \
	VMOVUPD D(const_dCos), V6; \
	VMOVAPD V4, V5; \
	VMOVAPD V6, V7; \
	TERMS(const_dSin+1, V4, V5); \
	TERMS(const_dCos+1, V6, V7); \
	TERMS(const_dSin+2, V4, V5); \
	TERMS(const_dCos+2, V6, V7); \
	TERMS(const_dSin+3, V4, V5); \
	TERMS(const_dCos+3, V6, V7); \
	TERMS(const_dSin+4, V4, V5); \
	TERMS(const_dCos+4, V6, V7); \
	TERMS(const_dSin+5, V4, V5); \
	TERMS(const_dCos+5, V6, V7); \
	VMULPD V2, V4, V4; \
	VMULPD V3, V5, V5; \
	TERMS(const_dCos+6, V6, V7); \
	VFMADD213PD V0, V0, V4; \
	VFMADD213PD V1, V1, V5; \
	TERMS(const_dOne, V6, V7); \
	PLACE(0, V4, V6); \
	PLACE(STEP, V5, V7); \
	ADDQ $STEP, AX; \
	NEXT(series)
