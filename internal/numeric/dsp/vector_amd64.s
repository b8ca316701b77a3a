#include "textflag.h"

// No multiplication is fused with an addition, so the results are those of the plain versions.

// SECTION takes a sample from Y0 through one section, and leaves the result there.
#define SECTION(b0, b1, b2, a1, a2, z1, z2) \
	VMULPD b1, Y0, Y1; \
	VADDPD z2, Y1, Y1; \
	VMULPD b2, Y0, z2; \
	VMULPD b0, Y0, Y0; \
	VADDPD z1, Y0, Y0; \
	VMULPD a1, Y0, z1; \
	VSUBPD z1, Y1, z1; \
	VMULPD a2, Y0, Y1; \
	VSUBPD Y1, z2, z2

// func runPairAVX2(sections *[2]section, states *[2]state, x *quad, n, step int)
TEXT ·runPairAVX2(SB), NOSPLIT, $0-40
	MOVQ         sections+0(FP), AX
	VBROADCASTSD 0(AX), Y2
	VBROADCASTSD 8(AX), Y3
	VBROADCASTSD 16(AX), Y4
	VBROADCASTSD 24(AX), Y5
	VBROADCASTSD 32(AX), Y6
	VBROADCASTSD 40(AX), Y7
	VBROADCASTSD 48(AX), Y8
	VBROADCASTSD 56(AX), Y9
	VBROADCASTSD 64(AX), Y10
	VBROADCASTSD 72(AX), Y11
	MOVQ         states+8(FP), AX
	VMOVUPD      0(AX), Y12
	VMOVUPD      32(AX), Y13
	VMOVUPD      64(AX), Y14
	VMOVUPD      96(AX), Y15
	MOVQ         x+16(FP), SI
	MOVQ         n+24(FP), CX
	MOVQ         step+32(FP), DX
	SHLQ         $5, DX

sample:
	VMOVUPD (SI), Y0
	SECTION(Y2, Y3, Y4, Y5, Y6, Y12, Y13)
	SECTION(Y7, Y8, Y9, Y10, Y11, Y14, Y15)
	VMOVUPD Y0, (SI)
	ADDQ    DX, SI
	DECQ    CX
	JNZ     sample
	VZEROUPPER
	RET

// func dotAVX2(sum *quad, taps []float64, x *quad)
TEXT ·dotAVX2(SB), NOSPLIT, $0-40
	MOVQ   taps_base+8(FP), AX
	MOVQ   taps_len+16(FP), CX
	MOVQ   x+32(FP), SI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

pair:
	VBROADCASTSD 0(AX), Y2
	VBROADCASTSD 8(AX), Y3
	VMULPD       0(SI), Y2, Y2
	VMULPD       32(SI), Y3, Y3
	VADDPD       Y2, Y0, Y0
	VADDPD       Y3, Y1, Y1
	ADDQ         $16, AX
	ADDQ         $64, SI
	SUBQ         $2, CX
	JG           pair

	VADDPD  Y1, Y0, Y0
	MOVQ    sum+0(FP), DI
	VMOVUPD Y0, (DI)
	VZEROUPPER
	RET
