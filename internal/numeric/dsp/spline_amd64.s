#include "textflag.h"

// No multiplication is fused with an addition, so the results are those of the plain versions.

#define ONE $0x3FF0000000000000

// func eliminateAVX2(w *sweep, m, y *quad, knots, uppers *float64, n int)
TEXT ·eliminateAVX2(SB), NOSPLIT, $0-48
	MOVQ    w+0(FP), AX
	MOVQ    m+8(FP), DI
	MOVQ    y+16(FP), SI
	MOVQ    knots+24(FP), R8
	MOVQ    uppers+32(FP), R9
	MOVQ    n+40(FP), CX
	MOVQ    ONE, DX
	VMOVQ   DX, X14
	VMOVUPD 0(AX), Y0  // the right side
	VMOVUPD 32(AX), Y1 // the slope
	VMOVSD  64(AX), X2 // upper

knot:
	VMOVSD       (R8), X3
	VMOVSD       8(R8), X4
	VSUBSD       X3, X4, X4     // right
	VSUBSD       -8(R8), X3, X3 // left
	VADDSD       X4, X3, X5
	VADDSD       X5, X5, X5     // diagonal
	VMULSD       X2, X3, X6
	VSUBSD       X6, X5, X5
	VDIVSD       X5, X14, X5    // scale
	VMULSD       X5, X4, X2
	VMOVSD       X2, (R9)
	VDIVSD       X4, X14, X4
	VBROADCASTSD X3, Y3
	VBROADCASTSD X4, Y4
	VBROADCASTSD X5, Y5
	VMOVUPD      32(SI), Y6
	VSUBPD       (SI), Y6, Y6
	VMULPD       Y4, Y6, Y6     // the next slope
	VSUBPD       Y1, Y6, Y7
	VMULPD       Y3, Y0, Y0
	VSUBPD       Y0, Y7, Y0
	VMULPD       Y5, Y0, Y0
	VMOVUPD      Y0, (DI)
	VMOVAPD      Y6, Y1
	ADDQ         $32, SI
	ADDQ         $32, DI
	ADDQ         $8, R8
	ADDQ         $8, R9
	DECQ         CX
	JNZ          knot

	VMOVUPD Y0, 0(AX)
	VMOVUPD Y1, 32(AX)
	VMOVSD  X2, 64(AX)
	VZEROUPPER
	RET

// func substituteAVX2(m *quad, uppers *float64, n int)
TEXT ·substituteAVX2(SB), NOSPLIT, $0-24
	MOVQ    m+0(FP), DI
	MOVQ    uppers+8(FP), SI
	MOVQ    n+16(FP), CX
	VMOVUPD 32(DI), Y0

knot:
	VBROADCASTSD (SI), Y1
	VMOVUPD      (DI), Y2
	VMULPD       Y1, Y0, Y0
	VSUBPD       Y0, Y2, Y0
	VMOVUPD      Y0, (DI)
	SUBQ         $32, DI
	SUBQ         $8, SI
	DECQ         CX
	JNZ          knot
	VZEROUPPER
	RET

// func readAVX2(dst, y, m *quad, knots, times []float64)
TEXT ·readAVX2(SB), NOSPLIT, $0-72
	MOVQ         dst+0(FP), DI
	MOVQ         y+8(FP), SI
	MOVQ         m+16(FP), BX
	MOVQ         knots_base+24(FP), R8
	MOVQ         knots_len+32(FP), R9
	LEAQ         -16(R8)(R9*8), R9     // the first knot of the last piece
	MOVQ         times_base+48(FP), R10
	MOVQ         times_len+56(FP), CX
	MOVQ         ONE, DX
	VMOVQ        DX, X14
	VBROADCASTSD X14, Y14

time:
	VMOVSD (R10), X0

search:
	VMOVSD   8(R8), X1
	CMPQ     R8, R9
	JAE      found
	VUCOMISD X1, X0
	JCS      found
	ADDQ     $8, R8
	ADDQ     $32, SI
	ADDQ     $32, BX
	JMP      search

found:
	VSUBSD       (R8), X1, X1 // the width
	VSUBSD       (R8), X0, X0
	VDIVSD       X1, X0, X0
	VBROADCASTSD X0, Y0       // b
	VBROADCASTSD X1, Y1
	VSUBPD       Y0, Y14, Y2  // a
	VMULPD       (SI), Y2, Y3
	VMULPD       32(SI), Y0, Y4
	VADDPD       Y4, Y3, Y3   // the line
	VADDPD       Y2, Y14, Y4
	VADDPD       Y0, Y14, Y5
	VMULPD       (BX), Y4, Y4
	VMULPD       32(BX), Y5, Y5
	VADDPD       Y5, Y4, Y4   // the curve
	VMULPD       Y0, Y2, Y2
	VMULPD       Y1, Y2, Y2
	VMULPD       Y1, Y2, Y2
	VMULPD       Y2, Y4, Y4
	VSUBPD       Y4, Y3, Y3
	VMOVUPD      Y3, (DI)
	ADDQ         $32, DI
	ADDQ         $8, R10
	DECQ         CX
	JNZ          time
	VZEROUPPER
	RET
