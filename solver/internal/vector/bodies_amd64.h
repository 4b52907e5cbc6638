// The bodies of the vector functions, for any width of register. They follow portable.go step by step.
//
// The file that uses them defines V0 to V15, STEP (the bytes in one), ROTATE and EXCEEDS. The results are at DI and DX,
// and the arguments at SI and BX.

#define BYTES (const_Width*8)
#define C(row) ·table+((row)*64)(SB)

#define EACH(label) \
	XORQ AX, AX; \
label:

#define NEXT(label) \
	ADDQ $STEP, AX; \
	CMPQ AX, $BYTES; \
	JLT label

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

// COMBINE keeps eight registers of sums while it goes through the terms, from SI to BX. The constant is in V15.
#define COMBINE \
	EACH(each); \
	VMOVAPD V15, V0; \
	VMOVAPD V15, V1; \
	VMOVAPD V15, V2; \
	VMOVAPD V15, V3; \
	VMOVAPD V15, V4; \
	VMOVAPD V15, V5; \
	VMOVAPD V15, V6; \
	VMOVAPD V15, V7; \
	MOVQ SI, CX; \
	JMP test; \
term: \
	MOVQ Term_Column(CX), DX; \
	VBROADCASTSD Term_Weight(CX), V8; \
	VFMADD231PD (0*STEP)(DX)(AX*1), V8, V0; \
	VFMADD231PD (1*STEP)(DX)(AX*1), V8, V1; \
	VFMADD231PD (2*STEP)(DX)(AX*1), V8, V2; \
	VFMADD231PD (3*STEP)(DX)(AX*1), V8, V3; \
	VFMADD231PD (4*STEP)(DX)(AX*1), V8, V4; \
	VFMADD231PD (5*STEP)(DX)(AX*1), V8, V5; \
	VFMADD231PD (6*STEP)(DX)(AX*1), V8, V6; \
	VFMADD231PD (7*STEP)(DX)(AX*1), V8, V7; \
	ADDQ $Term__size, CX; \
test: \
	CMPQ CX, BX; \
	JNE term; \
	VMOVUPD V0, (0*STEP)(DI)(AX*1); \
	VMOVUPD V1, (1*STEP)(DI)(AX*1); \
	VMOVUPD V2, (2*STEP)(DI)(AX*1); \
	VMOVUPD V3, (3*STEP)(DI)(AX*1); \
	VMOVUPD V4, (4*STEP)(DI)(AX*1); \
	VMOVUPD V5, (5*STEP)(DI)(AX*1); \
	VMOVUPD V6, (6*STEP)(DI)(AX*1); \
	VMOVUPD V7, (7*STEP)(DI)(AX*1); \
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

#define NEXT_LANE \
	ADDQ $64, AX; \
	CMPQ AX, $BYTES; \
	JLT each; \
	VMOVUPD V8, 0(SI)(CX*1); \
	VMOVUPD V9, 64(SI)(CX*1); \
	VMOVUPD V10, 128(SI)(CX*1); \
	VMOVUPD V11, 192(SI)(CX*1); \
	ADDQ $STEP, CX; \
	CMPQ CX, $64; \
	JLT lanes

// DRAW gives the next word, and its mantissa. It uses V7.
#define DRAW(word, mantissa) \
	VPADDQ V8, V11, word; \
	ROTATE(23, word, V7); \
	VPADDQ V8, word, word; \
	VPSRLQ $12, word, mantissa; \
	VORPD C(const_cOne), mantissa, mantissa; \
	VPSLLQ $17, V9, V7; \
	VXORPD V8, V10, V10; \
	VXORPD V9, V11, V11; \
	VXORPD V10, V9, V9; \
	VXORPD V11, V8, V8; \
	VXORPD V7, V10, V10; \
	ROTATE(45, V11, V7)

#define UNIFORM \
	EACH_LANE \
	DRAW(V0, V0); \
	VSUBPD C(const_cNearOne), V0, V0; \
	VMOVUPD V0, (DI)(AX*1); \
	NEXT_LANE

// SERIES sets sum to the polynomial in x of seven rows, and TERM goes on by one.
#define TERM(row, x, sum) VFMADD213PD C(row), x, sum
#define SERIES(row, x, sum) \
	VMOVUPD C(row), sum; \
	TERM(row+1, x, sum); \
	TERM(row+2, x, sum); \
	TERM(row+3, x, sum); \
	TERM(row+4, x, sum); \
	TERM(row+5, x, sum); \
	TERM(row+6, x, sum)

// RADIUS turns u into sqrt(-2 ln u). It uses V2 to V4.
#define RADIUS(u) \
	VPADDQ C(const_cExponent), u, u; \
	VPSRLQ $52, u, V4; \
	VORPD C(const_cWhole), V4, V4; \
	VSUBPD C(const_cWholeBias), V4, V4 /* k */; \
	VANDPD C(const_cMantissa), u, u; \
	VPADDQ C(const_cRootHalf), u, u /* m */; \
	VADDPD C(const_cOne), u, V2; \
	VSUBPD C(const_cOne), u, u; \
	VDIVPD V2, u, u /* s */; \
	VMULPD u, u, V2; \
	SERIES(const_cLog, V2, V3); \
	TERM(const_cLog+7, V2, V3); \
	TERM(const_cLog+8, V2, V3); \
	TERM(const_cLog+9, V2, V3); \
	VMULPD V3, u, u; \
	VFMADD231PD C(const_cLnFactor), V4, u; \
	VSQRTPD u, u

// NEAR_ZERO gives the sine of V0 in V3, and its cosine in V4. It uses V2.
#define NEAR_ZERO \
	VMULPD V0, V0, V2; \
	SERIES(const_cSin, V2, V3); \
	SERIES(const_cCos, V2, V4); \
	TERM(const_cCos+7, V2, V4); \
	TERM(const_cOne, V2, V4); \
	VMULPD V2, V3, V3; \
	VFMADD213PD V0, V0, V3

// SWAP sets V7 to what exchanges V3 and V4 where the lowest bit of V1 is set, and V5 to that bit as a sign. It uses V6.
#define SWAP \
	VPSLLQ $63, V1, V5; \
	VPSRLQ $63, V5, V7; \
	VXORPD V6, V6, V6; \
	VPSUBQ V7, V6, V6; \
	VXORPD V3, V4, V7; \
	VANDPD V6, V7, V7

// NORMAL fills the two orders at BX. The radii come first, and wait in the first column: their chain of steps is so long that
// the processor could not overlap enough of them with the angles.
#define NORMAL \
	MOVQ order_to(BX), DI; \
	MOVQ (order__size+order_to)(BX), DX; \
	VBROADCASTSD order_mean(BX), V12; \
	VBROADCASTSD order_sigma(BX), V13; \
	VBROADCASTSD (order__size+order_mean)(BX), V14; \
	VBROADCASTSD (order__size+order_sigma)(BX), V15; \
	EACH_LANE \
	DRAW(V0, V0); \
	VSUBPD C(const_cNearOne), V0, V0; \
	RADIUS(V0); \
	VMOVUPD V0, (DI)(AX*1); \
	DRAW(V1, V0); \
	VMOVUPD V1, (DX)(AX*1); \
	NEXT_LANE; \
	EACH(angle); \
	VMOVUPD (DX)(AX*1), V1; \
	VPSRLQ $12, V1, V0; \
	VORPD C(const_cOne), V0, V0; \
	VSUBPD C(const_cMiddle), V0, V0; \
	VMULPD C(const_cQuarter0), V0, V0; \
	NEAR_ZERO; \
	VPSLLQ $62, V1, V0; \
	VANDPD C(const_cSign), V0, V0; \
	VXORPD V0, V4, V4; \
	SWAP; \
	VXORPD V7, V3, V3; \
	VXORPD V7, V4, V4; \
	VMOVUPD (DI)(AX*1), V0; \
	VMULPD V0, V3, V3; \
	VMULPD V0, V4, V4; \
	VFMADD213PD V12, V13, V3; \
	VFMADD213PD V14, V15, V4; \
	VMOVUPD V3, (DI)(AX*1); \
	VMOVUPD V4, (DX)(AX*1); \
	NEXT(angle)

// SINCOS leaves in CX whether any angle is beyond its reach.
#define SINCOS \
	VMOVUPD C(const_cSign), V12; \
	VMOVUPD C(const_cRound), V13; \
	VXORPD V14, V14, V14; \
	EACH(each); \
	VMOVUPD (SI)(AX*1), V0; \
	VANDNPD V0, V12, V1; \
	VMAXPD V14, V1, V14 /* a NaN leaves V14 as it is */; \
	VMOVAPD V13, V1; \
	VFMADD231PD C(const_cPerQuarter), V0, V1 /* the quarters, in the low bits */; \
	VSUBPD V13, V1, V2 /* k */; \
	VFNMADD231PD C(const_cQuarter0), V2, V0; \
	VFNMADD231PD C(const_cQuarter1), V2, V0; \
	VFNMADD231PD C(const_cQuarter2), V2, V0 /* r */; \
	NEAR_ZERO; \
	SWAP; \
	VPSLLQ $62, V1, V1; \
	VANDPD V12, V1, V1 /* sign */; \
	VXORPD V1, V7, V7; \
	VXORPD V7, V3, V3; \
	VXORPD V5, V7, V7; \
	VXORPD V7, V4, V4; \
	VMOVUPD V3, (DI)(AX*1); \
	VMOVUPD V4, (DX)(AX*1); \
	NEXT(each); \
	EXCEEDS(V14, C(const_cReach))
