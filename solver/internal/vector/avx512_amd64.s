//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "bodies_amd64.h"

// The tables 0x96 and 0x78 of VPTERNLOGQ are x^y^z and x^(y&z). VRANGEPD $11 gives the greater magnitude.
#define STEP 64
#define ROTATE(by, x, spare) VPROLQ $(by), x, x
#define EXCEEDS(x, limit) VCMPPD $30, limit, x, K1; KMOVW K1, CX
#define MIX(a, b, c, t) VPTERNLOGQ $0x96, a, c, b; VPTERNLOGQ $0x96, a, t, c
#define SIZE_UP(x, most, spare) VRANGEPD $11, x, most, most
#define ANY(x) VPTESTMD x, x, K1; KMOVW K1, CX
#define ZEROS(word, k) VPLZCNTD word, k
#define SWAP_SINGLES(word, x, y, newX) VPTESTMD S(const_sSecondBit), word, K1; VBLENDMPS y, x, K1, newX; VBLENDMPS x, y, K1, y
#define SWAP_DOUBLES(signs, x, y, newX) VPMOVQ2M signs, K1; VBLENDMPD y, x, K1, newX; VBLENDMPD x, y, K1, y
#define FLIP(signs, x) VPTERNLOGQ $0x78, D(const_dSign), signs, x

#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7
#define V8 Z8
#define V9 Z9
#define V10 Z10
#define V11 Z11
#define V12 Z12
#define V13 Z13
#define V14 Z14
#define V15 Z15

TEXT ·mul512(SB), NOSPLIT, $0-24
	MOVQ to+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), BX
	PAIRWISE(VMULPD)
	VZEROUPPER
	RET

TEXT ·div512(SB), NOSPLIT, $0-24
	MOVQ to+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), BX
	PAIRWISE(VDIVPD)
	VZEROUPPER
	RET

TEXT ·sqrt512(SB), NOSPLIT, $0-16
	MOVQ to+0(FP), DI
	MOVQ x+8(FP), SI
	ROOT
	VZEROUPPER
	RET

TEXT ·combine512(SB), NOSPLIT, $0-40
	MOVQ to+0(FP), DI
	VBROADCASTSD constant+8(FP), V15
	MOVQ terms_base+16(FP), SI
	MOVQ terms_len+24(FP), BX
	IMULQ $Term__size, BX
	ADDQ SI, BX
	COMBINE
	VZEROUPPER
	RET

TEXT ·uniform512(SB), NOSPLIT, $0-16
	MOVQ to+0(FP), DI
	MOVQ state+8(FP), SI
	UNIFORM
	VZEROUPPER
	RET

TEXT ·normal512(SB), NOSPLIT, $0-28
	MOVQ two+0(FP), BX
	MOVQ state+8(FP), SI
	MOVQ work+16(FP), R8
	NORMAL
	MOVL CX, far+24(FP)
	VZEROUPPER
	RET

TEXT ·sinCos512(SB), NOSPLIT, $0-28
	MOVQ sin+0(FP), DI
	MOVQ cos+8(FP), DX
	MOVQ x+16(FP), SI
	SINCOS
	MOVL CX, beyond+24(FP)
	VZEROUPPER
	RET
