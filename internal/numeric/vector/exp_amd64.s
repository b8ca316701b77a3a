#include "textflag.h"

// func expAVX2(x []float32, scale, shift float32)
TEXT ·expAVX2(SB), NOSPLIT, $0-32
	MOVQ         x_base+0(FP), SI
	MOVQ         x_len+8(FP), CX
	VBROADCASTSS scale+24(FP), Y3
	VBROADCASTSS shift+28(FP), Y4
	VBROADCASTSS exp<>+0(SB), Y5
	VBROADCASTSS exp<>+4(SB), Y6
	VBROADCASTSS exp<>+8(SB), Y7
	VBROADCASTSS exp<>+12(SB), Y8
	VBROADCASTSS exp<>+16(SB), Y9
	VBROADCASTSS exp<>+20(SB), Y10
	VBROADCASTSS exp<>+24(SB), Y11
	VBROADCASTSS exp<>+28(SB), Y12
	VBROADCASTSS exp<>+32(SB), Y13
	VBROADCASTSS exp<>+36(SB), Y14
	VBROADCASTSS exp<>+40(SB), Y15
	JMP          next

eight: // With x = n ln 2 + r, the result is Taylor's series of e^r, with n added to its exponent. NaN stays NaN.
	VMOVUPS      (SI), Y0
	VFMADD213PS  Y4, Y3, Y0
	VMAXPS       Y0, Y5, Y0
	VMINPS       Y0, Y6, Y0
	VMULPS       Y7, Y0, Y1
	VCVTPS2DQ    Y1, Y1
	VCVTDQ2PS    Y1, Y2
	VFNMADD231PS Y8, Y2, Y0
	VFNMADD231PS Y9, Y2, Y0
	VMOVAPS      Y10, Y2
	VFMADD213PS  Y11, Y0, Y2
	VFMADD213PS  Y12, Y0, Y2
	VFMADD213PS  Y13, Y0, Y2
	VFMADD213PS  Y14, Y0, Y2
	VFMADD213PS  Y15, Y0, Y2
	VFMADD213PS  Y15, Y0, Y2
	VPSLLD       $23, Y1, Y1
	VPADDD       Y1, Y2, Y2
	VMOVUPS      Y2, (SI)
	ADDQ         $32, SI

next:
	SUBQ $8, CX
	JGE  eight
	VZEROUPPER
	RET

DATA exp<>+0(SB)/4, $-87.0
DATA exp<>+4(SB)/4, $88.0
DATA exp<>+8(SB)/4, $1.44269504     // 1 / ln 2
DATA exp<>+12(SB)/4, $0.693359375   // ln 2, in two parts
DATA exp<>+16(SB)/4, $-0.000212194440
DATA exp<>+20(SB)/4, $0.00138888889 // 1/6!, and so on down
DATA exp<>+24(SB)/4, $0.00833333333
DATA exp<>+28(SB)/4, $0.0416666667
DATA exp<>+32(SB)/4, $0.166666667
DATA exp<>+36(SB)/4, $0.5
DATA exp<>+40(SB)/4, $1.0
GLOBL exp<>(SB), RODATA|NOPTR, $44
