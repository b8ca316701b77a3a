#include "textflag.h"

// A kernel does whole groups of eight elements, and returns how many elements that is. AX counts them up to CX, and
// D, X, Y and Z are the current group of each operand.
#define D (DI)(AX*4)
#define X (SI)(AX*4)
#define Y (DX)(AX*4)
#define Z (BX)(AX*4)

#define START \
	XORQ AX, AX; \
	MOVQ dst_base+0(FP), DI; \
	MOVQ dst_len+8(FP), CX; \
	CMPB ·hasAVX2(SB), $0; \
	JEQ  done; \
	ANDQ $-8, CX; \
	JEQ  done

#define START2 START; MOVQ x_base+24(FP), SI
#define START3 START2; MOVQ y_base+48(FP), DX
#define START4 START3; MOVQ z_base+72(FP), BX

#define NEXT \
	ADDQ $8, AX; \
	CMPQ AX, CX; \
	JLT  loop

#define STORE VMOVUPS Y0, D; NEXT; VZEROUPPER

// FOLD joins the lanes of Y0 into its lowest.
#define FOLD(op) \
	VEXTRACTF128 $1, Y0, X1; \
	op           X1, X0, X0; \
	VPERMILPS    $0x4E, X0, X1; \
	op           X1, X0, X0; \
	VPERMILPS    $0xB1, X0, X1; \
	op           X1, X0, X0; \
	VZEROUPPER

#define SPREAD(value, lanes, all) \
	MOVL         value, R8; \
	VMOVD        R8, lanes; \
	VPBROADCASTD lanes, all

TEXT ·mulKernel(SB), NOSPLIT, $0-80
	START3
loop:
	VMOVUPS X, Y0
	VMULPS  Y, Y0, Y0
	STORE
done:
	MOVQ AX, ret+72(FP)
	RET

TEXT ·addKernel(SB), NOSPLIT, $0-80
	START3
loop:
	VMOVUPS X, Y0
	VADDPS  Y, Y0, Y0
	STORE
done:
	MOVQ AX, ret+72(FP)
	RET

TEXT ·mulAddKernel(SB), NOSPLIT, $0-104
	START4
loop:
	VMOVUPS X, Y0
	VMULPS  Y, Y0, Y0
	VADDPS  Z, Y0, Y0
	STORE
done:
	MOVQ AX, ret+96(FP)
	RET

TEXT ·combineKernel(SB), NOSPLIT, $0-96
	START3
	VBROADCASTSS a+72(FP), Y2
	VBROADCASTSS b+76(FP), Y3
	VBROADCASTSS c+80(FP), Y4
loop:
	VMULPS X, Y2, Y0
	VADDPS Y4, Y0, Y0
	VMULPS Y, Y3, Y1
	VADDPS Y1, Y0, Y0
	STORE
done:
	MOVQ AX, ret+88(FP)
	RET

TEXT ·keepKernel(SB), NOSPLIT, $0-80
	START3
	VXORPS Y1, Y1, Y1
loop:
	VCMPPS $9, Y, Y1, Y0 // 0 is not at least y
	VANDPS X, Y0, Y0
	STORE
done:
	MOVQ AX, ret+72(FP)
	RET

TEXT ·maximumKernel(SB), NOSPLIT, $0-80
	START3
loop:
	VMOVUPS X, Y0
	VMAXPS  Y, Y0, Y0
	STORE
done:
	MOVQ AX, ret+72(FP)
	RET

TEXT ·moveKernel(SB), NOSPLIT, $0-104
	START4
loop:
	VMOVUPS X, Y1
	VCMPPS  $0, Y, Y1, Y1
	VANDPS  Z, Y1, Y0
	VANDNPS Z, Y1, Y1
	VMOVUPS Y1, Z
	STORE
done:
	MOVQ AX, ret+96(FP)
	RET

TEXT ·dropoutKernel(SB), NOSPLIT, $0-72
	START2
	MOVQ         $0x0706050403020100, R8
	VMOVQ        R8, X2
	VPMOVZXBD    X2, Y2
	VBROADCASTSS seed+48(FP), Y3
	VPADDD       Y3, Y2, Y2
	SPREAD($0x9E3779B1, X3, Y3)
	VPMULLD      Y3, Y2, Y2 // the first product of each lane
	VPSLLD       $3, Y3, Y3 // and its step
	SPREAD($0x85EBCA6B, X4, Y4)
	SPREAD($0xC2B2AE35, X5, Y5)
	VBROADCASTSS threshold+52(FP), Y6
	VBROADCASTSS scale+56(FP), Y7
loop:
	VPSRLD   $15, Y2, Y0
	VPXOR    Y2, Y0, Y0
	VPADDD   Y3, Y2, Y2
	VPMULLD  Y4, Y0, Y0
	VPSRLD   $13, Y0, Y1
	VPXOR    Y1, Y0, Y0
	VPMULLD  Y5, Y0, Y0
	VPSRLD   $1, Y0, Y0
	VPCMPGTD Y6, Y0, Y0
	VMULPS   X, Y7, Y1
	VANDPS   Y1, Y0, Y0
	STORE
done:
	MOVQ AX, ret+64(FP)
	RET

TEXT ·dotKernel(SB), NOSPLIT, $0-60
	XORPS X0, X0
	START2
	VXORPS Y0, Y0, Y0
loop:
	VMOVUPS     D, Y1
	VFMADD231PS X, Y1, Y0
	NEXT
	FOLD(VADDPS)
done:
	MOVQ  AX, done+48(FP)
	MOVSS X0, sum+56(FP)
	RET

TEXT ·sumKernel(SB), NOSPLIT, $0-36
	XORPS X0, X0
	START
	VXORPS Y0, Y0, Y0
loop:
	VADDPS D, Y0, Y0
	NEXT
	FOLD(VADDPS)
done:
	MOVQ  AX, done+24(FP)
	MOVSS X0, sum+32(FP)
	RET

TEXT ·maxKernel(SB), NOSPLIT, $0-44
	MOVSS first+24(FP), X0
	START
	VBROADCASTSS X0, Y0
loop:
	VMAXPS D, Y0, Y0
	NEXT
	FOLD(VMAXPS)
done:
	MOVQ  AX, done+32(FP)
	MOVSS X0, largest+40(FP)
	RET

#define HORNER(coefficient) VADDPS coefficient, Y0, Y0; VMULPS Y1, Y0, Y0

TEXT ·geluKernel(SB), NOSPLIT, $0-88
	START3
	MOVQ         k+72(FP), BX
	VBROADCASTSS 0(BX), Y4
	VBROADCASTSS 4(BX), Y5
	VBROADCASTSS 8(BX), Y6
	VBROADCASTSS 12(BX), Y7
	VBROADCASTSS 16(BX), Y8
	VBROADCASTSS 20(BX), Y9
	VBROADCASTSS 24(BX), Y10
	SPREAD($0x7FFFFFFF, X11, Y11)
loop:
	VMOVUPS   X, Y2
	VANDPS    Y11, Y2, Y1
	VMULPS    Y4, Y1, Y1
	VADDPS    Y5, Y1, Y1
	VDIVPS    Y1, Y5, Y1
	VMULPS    Y6, Y1, Y0
	HORNER(Y7)
	HORNER(Y8)
	HORNER(Y9)
	HORNER(Y10)
	VMULPS    Y, Y0, Y0
	VSUBPS    Y0, Y5, Y1
	VBLENDVPS Y2, Y0, Y1, Y0
	VMULPS    Y, Y2, Y1
	VADDPS    Y0, Y1, Y1
	VMOVUPS   Y1, Y
	VMULPS    Y2, Y0, Y0
	STORE
done:
	MOVQ AX, ret+80(FP)
	RET

TEXT ·adamKernel(SB), NOSPLIT, $0-112
	START4
	MOVQ         k+96(FP), R8
	VBROADCASTSS 0(R8), Y4
	VBROADCASTSS 4(R8), Y5
	VBROADCASTSS 8(R8), Y6
	VBROADCASTSS 12(R8), Y7
	VBROADCASTSS 16(R8), Y8
	VBROADCASTSS 20(R8), Y9
	VBROADCASTSS 24(R8), Y10
loop:
	VMULPS  Y, Y4, Y1
	VADDPS  Y8, Y1, Y1
	VMULPS  X, Y5, Y0
	VADDPS  Y0, Y1, Y1
	VMOVUPS Y1, Y
	VMULPS  Z, Y6, Y2
	VADDPS  Y8, Y2, Y2
	VMULPS  X, Y7, Y0
	VMULPS  X, Y0, Y0
	VADDPS  Y0, Y2, Y2
	VMOVUPS Y2, Z
	VSQRTPS Y2, Y2
	VADDPS  Y9, Y2, Y2
	VMULPS  Y10, Y1, Y1
	VDIVPS  Y2, Y1, Y1
	VMOVUPS D, Y0
	VSUBPS  Y1, Y0, Y0
	STORE
done:
	MOVQ AX, ret+104(FP)
	RET
