//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "bodies_amd64.h"

#define STEP 32
#define ROTATE(by, x, spare) VPSLLQ $(by), x, spare; VPSRLQ $(64-(by)), x, x; VPOR spare, x, x
#define EXCEEDS(x, limit) VCMPPD $30, limit, x, x; VMOVMSKPD x, CX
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

TEXT ·normal256(SB), NOSPLIT, $0-16
	MOVQ two+0(FP), BX
	MOVQ state+8(FP), SI
	NORMAL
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
