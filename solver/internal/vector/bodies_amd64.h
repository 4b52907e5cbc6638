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

// UNIFORM takes as many of the eight lanes at a time as a register holds. The state is at SI.
#define UNIFORM \
	XORQ CX, CX; \
lanes: \
	VMOVUPD 0(SI)(CX*1), V0; \
	VMOVUPD 64(SI)(CX*1), V1; \
	VMOVUPD 128(SI)(CX*1), V2; \
	VMOVUPD 192(SI)(CX*1), V3; \
	MOVQ CX, AX; \
each: \
	VPADDQ V0, V3, V4; \
	ROTATE(23, V4, V5); \
	VPADDQ V0, V4, V4; \
	VPSRLQ $12, V4, V4; \
	VORPD C(const_cOne), V4, V4; \
	VSUBPD C(const_cNearOne), V4, V4; \
	VMOVUPD V4, (DI)(AX*1); \
	VPSLLQ $17, V1, V4; \
	VXORPD V0, V2, V2; \
	VXORPD V1, V3, V3; \
	VXORPD V2, V1, V1; \
	VXORPD V3, V0, V0; \
	VXORPD V4, V2, V2; \
	ROTATE(45, V3, V5); \
	ADDQ $64, AX; \
	CMPQ AX, $BYTES; \
	JLT each; \
	VMOVUPD V0, 0(SI)(CX*1); \
	VMOVUPD V1, 64(SI)(CX*1); \
	VMOVUPD V2, 128(SI)(CX*1); \
	VMOVUPD V3, 192(SI)(CX*1); \
	ADDQ $STEP, CX; \
	CMPQ CX, $64; \
	JLT lanes

// SERIES8 sets sum to the polynomial in x of eight rows.
#define SERIES8(row, x, sum) \
	VMOVUPD C(row), sum; \
	VFMADD213PD C(row+1), x, sum; \
	VFMADD213PD C(row+2), x, sum; \
	VFMADD213PD C(row+3), x, sum; \
	VFMADD213PD C(row+4), x, sum; \
	VFMADD213PD C(row+5), x, sum; \
	VFMADD213PD C(row+6), x, sum; \
	VFMADD213PD C(row+7), x, sum

#define RADIUS \
	VMOVUPD C(const_cOne), V15; \
	EACH(each); \
	VMOVUPD (SI)(AX*1), V0; \
	VPADDQ C(const_cExponent), V0, V0; \
	VPSRLQ $52, V0, V1; \
	VORPD C(const_cWhole), V1, V1; \
	VSUBPD C(const_cWholeBias), V1, V1 /* k */; \
	VANDPD C(const_cMantissa), V0, V0; \
	VPADDQ C(const_cRootHalf), V0, V0 /* m */; \
	VADDPD V15, V0, V2; \
	VSUBPD V15, V0, V0; \
	VDIVPD V2, V0, V0 /* s */; \
	VMULPD V0, V0, V2; \
	SERIES8(const_cLog, V2, V3); \
	VFMADD213PD C(const_cLog+8), V2, V3; \
	VFMADD213PD C(const_cLog+9), V2, V3; \
	VFMADD213PD C(const_cLog+10), V2, V3; \
	VMULPD V3, V0, V0; \
	VFMADD231PD C(const_cLnFactor), V1, V0; \
	VSQRTPD V0, V0; \
	VMOVUPD V0, (DI)(AX*1); \
	NEXT(each)

// SINCOS leaves in CX whether any angle is beyond its reach.
#define SINCOS \
	VMOVUPD C(const_cSign), V12; \
	VMOVUPD C(const_cRound), V13; \
	VXORPD V14, V14, V14; \
	VXORPD V15, V15, V15; \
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
	VMULPD V0, V0, V2; \
	SERIES8(const_cSin, V2, V3); \
	SERIES8(const_cCos, V2, V4); \
	VMULPD V2, V3, V3; \
	VFMADD213PD V0, V0, V3 /* sin r */; \
	VFMADD213PD C(const_cOne), V2, V4 /* cos r */; \
	VPSLLQ $63, V1, V5; \
	VPSRLQ $63, V5, V6; \
	VPSUBQ V6, V15, V6; \
	VXORPD V3, V4, V7; \
	VANDPD V6, V7, V7 /* swap */; \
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
