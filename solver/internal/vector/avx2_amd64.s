//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "bodies_amd64.h"

#define STEP 32
#define ROTATE(by, x, spare) VPSLLQ $(by), x, spare; VPSRLQ $(64-(by)), x, x; VPOR spare, x, x
#define EXCEEDS(x, limit) VCMPPD $30, limit, x, x; VMOVMSKPD x, CX
#define MIX(a, b, c, t) VPXOR a, c, c; VPXOR c, b, b; VPXOR t, c, c
#define SIZE_UP(x, most, spare) VANDPD D(const_dMagnitude), x, spare; VMAXPD most, spare, most
#define ANY(x) XORL CX, CX; VPTEST x, x; SETNE CX

// ZEROS takes the leading zeros from the exponent of a word's upper 24 bits. It gives too many where those are all zero.
#define ZEROS(word, k) VPSRLD $8, word, k; VCVTDQ2PS k, k; VPSRLD $23, k, k; VMOVUPS S(const_sTopPower), V7; VPSUBD k, V7, k

#define SWAP_SINGLES(word, x, y, newX) VPSLLD $30, word, word; VBLENDVPS word, y, x, newX; VBLENDVPS word, x, y, y
#define SWAP_DOUBLES(signs, x, y, newX) VBLENDVPD signs, y, x, newX; VBLENDVPD signs, x, y, y
#define FLIP(signs, x) VANDPD D(const_dSign), signs, signs; VXORPD signs, x, x

#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V8 Y8
#define V9 Y9
#define V10 Y10
#define V11 Y11
#define V12 Y12
#define V13 Y13
#define V14 Y14
#define V15 Y15

TEXT ·mul256(SB), NOSPLIT, $0-24
	MOVQ to+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), BX
	PAIRWISE(VMULPD)
	VZEROUPPER
	RET

TEXT ·div256(SB), NOSPLIT, $0-24
	MOVQ to+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), BX
	PAIRWISE(VDIVPD)
	VZEROUPPER
	RET

TEXT ·sqrt256(SB), NOSPLIT, $0-16
	MOVQ to+0(FP), DI
	MOVQ x+8(FP), SI
	ROOT
	VZEROUPPER
	RET

TEXT ·combine256(SB), NOSPLIT, $0-40
	MOVQ to+0(FP), DI
	VBROADCASTSD constant+8(FP), V15
	MOVQ terms_base+16(FP), SI
	MOVQ terms_len+24(FP), BX
	IMULQ $Term__size, BX
	ADDQ SI, BX
	COMBINE
	VZEROUPPER
	RET

TEXT ·uniform256(SB), NOSPLIT, $0-16
	MOVQ to+0(FP), DI
	MOVQ state+8(FP), SI
	UNIFORM
	VZEROUPPER
	RET

TEXT ·normal256(SB), NOSPLIT, $0-28
	MOVQ two+0(FP), BX
	MOVQ state+8(FP), SI
	MOVQ work+16(FP), R8
	NORMAL
	MOVL CX, far+24(FP)
	VZEROUPPER
	RET

TEXT ·sinCos256(SB), NOSPLIT, $0-28
	MOVQ sin+0(FP), DI
	MOVQ cos+8(FP), DX
	MOVQ x+16(FP), SI
	SINCOS
	MOVL CX, beyond+24(FP)
	VZEROUPPER
	RET
