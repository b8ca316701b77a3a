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

// func runFourAVX2(factors *[4][5]quad, states *[4]state, x *quad, n, step int)
TEXT ·runFourAVX2(SB), NOSPLIT, $0-40
	MOVQ    states+8(FP), AX
	VMOVUPD 0(AX), Y8
	VMOVUPD 32(AX), Y9
	VMOVUPD 64(AX), Y10
	VMOVUPD 96(AX), Y11
	VMOVUPD 128(AX), Y12
	VMOVUPD 160(AX), Y13
	VMOVUPD 192(AX), Y14
	VMOVUPD 224(AX), Y15
	MOVQ    factors+0(FP), AX
	VMOVUPD 96(AX), Y2
	VMOVUPD 256(AX), Y3
	VMOVUPD 416(AX), Y4
	VMOVUPD 576(AX), Y5
	MOVQ    x+16(FP), SI
	MOVQ    n+24(FP), CX
	MOVQ    step+32(FP), DX
	SHLQ    $5, DX

sample:
	VMOVUPD (SI), Y0
	SECTION(0(AX), 32(AX), 64(AX), Y2, 128(AX), Y8, Y9)
	SECTION(160(AX), 192(AX), 224(AX), Y3, 288(AX), Y10, Y11)
	SECTION(320(AX), 352(AX), 384(AX), Y4, 448(AX), Y12, Y13)
	SECTION(480(AX), 512(AX), 544(AX), Y5, 608(AX), Y14, Y15)
	VMOVUPD Y0, (SI)
	ADDQ    DX, SI
	DECQ    CX
	JNZ     sample
	VZEROUPPER
	RET

// TRANSPOSE exchanges the rows and the columns of Y0 to Y3.
#define TRANSPOSE \
	VUNPCKLPD  Y1, Y0, Y4;        \
	VUNPCKHPD  Y1, Y0, Y5;        \
	VUNPCKLPD  Y3, Y2, Y6;        \
	VUNPCKHPD  Y3, Y2, Y7;        \
	VPERM2F128 $0x20, Y6, Y4, Y0; \
	VPERM2F128 $0x20, Y7, Y5, Y1; \
	VPERM2F128 $0x31, Y6, Y4, Y2; \
	VPERM2F128 $0x31, Y7, Y5, Y3

// func packAVX2(dst *quad, a, b, c, d *float64, n int)
TEXT ·packAVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), R8
	MOVQ b+16(FP), R9
	MOVQ c+24(FP), R10
	MOVQ d+32(FP), R11
	XORQ AX, AX

four:
	VMOVUPD (R8)(AX*8), Y0
	VMOVUPD (R9)(AX*8), Y1
	VMOVUPD (R10)(AX*8), Y2
	VMOVUPD (R11)(AX*8), Y3
	TRANSPOSE
	VMOVUPD Y0, 0(DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	ADDQ    $128, DI
	ADDQ    $4, AX
	CMPQ    AX, n+40(FP)
	JLT     four
	VZEROUPPER
	RET

// func unpackAVX2(x *quad, a, b, c, d *float64, n int)
TEXT ·unpackAVX2(SB), NOSPLIT, $0-48
	MOVQ x+0(FP), SI
	MOVQ a+8(FP), R8
	MOVQ b+16(FP), R9
	MOVQ c+24(FP), R10
	MOVQ d+32(FP), R11
	XORQ AX, AX

four:
	VMOVUPD 0(SI), Y0
	VMOVUPD 32(SI), Y1
	VMOVUPD 64(SI), Y2
	VMOVUPD 96(SI), Y3
	TRANSPOSE
	VMOVUPD Y0, (R8)(AX*8)
	VMOVUPD Y1, (R9)(AX*8)
	VMOVUPD Y2, (R10)(AX*8)
	VMOVUPD Y3, (R11)(AX*8)
	ADDQ    $128, SI
	ADDQ    $4, AX
	CMPQ    AX, n+40(FP)
	JLT     four
	VZEROUPPER
	RET

// func narrowAVX2(dst *float32, x *float64, n int) (small bool)
TEXT ·narrowAVX2(SB), NOSPLIT, $0-25
	MOVQ         dst+0(FP), DI
	MOVQ         x+8(FP), SI
	MOVQ         $0x4FC0000000000000, AX // 2^253, which is below the square of the largest 32-bit float
	VMOVQ        AX, X2
	VBROADCASTSD X2, Y2
	VXORPD       Y3, Y3, Y3
	XORQ         AX, AX

four:
	VMOVUPD    (SI)(AX*8), Y0
	VCVTPD2PSY Y0, X1
	VMOVUPS    X1, (DI)(AX*4)
	VMULPD     Y0, Y0, Y0
	VCMPPD     $5, Y2, Y0, Y0 // not less
	VORPD      Y0, Y3, Y3
	ADDQ       $4, AX
	CMPQ       AX, n+16(FP)
	JLT        four
	VTESTPD    Y3, Y3
	SETEQ      small+24(FP)
	VZEROUPPER
	RET
