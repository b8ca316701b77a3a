#include "textflag.h"

// ALL repeats a number in each 64-bit lane.
#define ALL(value, z) \
	MOVQ         $value, AX; \
	VPBROADCASTQ AX, z

// The numbers from 0 to 63.
DATA places<>+0(SB)/8, $0x0706050403020100; DATA places<>+8(SB)/8, $0x0F0E0D0C0B0A0908; DATA places<>+16(SB)/8, $0x1716151413121110; DATA places<>+24(SB)/8, $0x1F1E1D1C1B1A1918
DATA places<>+32(SB)/8, $0x2726252423222120; DATA places<>+40(SB)/8, $0x2F2E2D2C2B2A2928; DATA places<>+48(SB)/8, $0x3736353433323130; DATA places<>+56(SB)/8, $0x3F3E3D3C3B3A3938
GLOBL places<>(SB), RODATA|NOPTR, $64

// func findEndsAVX512(dst *uint32, text []byte, from int, separator, newline byte) int
TEXT ·findEndsAVX512(SB), NOSPLIT, $0-56
	MOVQ         dst+0(FP), DI
	MOVQ         text_base+8(FP), SI
	MOVQ         text_len+16(FP), R9
	MOVQ         from+32(FP), BX
	LEAQ         separator+40(FP), AX
	VPBROADCASTB (AX), Z4
	LEAQ         newline+41(FP), AX
	VPBROADCASTB (AX), Z5
	VMOVDQU64    places<>(SB), Z6
	VPBROADCASTD BX, Z7
	ALL(0x0000004000000040, Z8)

block: // Z0 gets the places of the ends among 64 bytes, and CX their number.
	VMOVDQU64     (SI)(BX*1), Z0
	VPCMPEQB      Z0, Z4, K1
	VPCMPEQB      Z0, Z5, K2
	KORQ          K1, K2, K1
	VPCOMPRESSB.Z Z6, K1, Z0
	KMOVQ         K1, CX
	POPCNTQ       CX, CX
	MOVQ          DI, R8
	LEAQ          (DI)(CX*4), DI

sixteen: // The next block overwrites those that are too many.
	VPMOVZXBD X0, Z1
	VPADDD    Z7, Z1, Z1
	VMOVDQU64 Z1, (R8)
	VALIGNQ   $2, Z0, Z0, Z0
	ADDQ      $64, R8
	CMPQ      R8, DI
	JB        sixteen
	VPADDD    Z8, Z7, Z7
	ADDQ      $64, BX
	CMPQ      BX, R9
	JB        block

	SUBQ dst+0(FP), DI
	SHRQ $2, DI
	MOVQ DI, ret+48(FP)
	VZEROUPPER
	RET

DATA tens<>+0(SB)/8, $1e0; DATA tens<>+8(SB)/8, $1e1; DATA tens<>+16(SB)/8, $1e2; DATA tens<>+24(SB)/8, $1e3
DATA tens<>+32(SB)/8, $1e4; DATA tens<>+40(SB)/8, $1e5; DATA tens<>+48(SB)/8, $1e6; DATA tens<>+56(SB)/8, $1e7
DATA tens<>+64(SB)/8, $1e8; DATA tens<>+72(SB)/8, $1e9; DATA tens<>+80(SB)/8, $1e10; DATA tens<>+88(SB)/8, $1e11
DATA tens<>+96(SB)/8, $1e12; DATA tens<>+104(SB)/8, $1e13; DATA tens<>+112(SB)/8, $1e14; DATA tens<>+120(SB)/8, $1e15
GLOBL tens<>(SB), RODATA|NOPTR, $128

// LOAD puts the last 16 bytes of a cell into a quarter of z, and shifts its length, with the separator and tail, into DX.
#define LOAD(quarter, z) \
	MOVL         4(BX), CX; \
	VINSERTI32X4 $quarter, (SI)(CX*1), z, z; \
	SUBL         (BX), CX; \
	CMPL         CX, R12; \
	CMOVLHI      R12, CX; \
	SHLQ         $8, DX; \
	ORQ          CX, DX; \
	ADDQ         R9, BX

// func parseShortAVX512(values []float64, text *byte, ends *uint32, stride, tail int, point byte) (missed uint64)
TEXT ·parseShortAVX512(SB), NOSPLIT, $0-72
	MOVQ         values_base+0(FP), DI
	MOVQ         values_len+8(FP), R8
	MOVQ         text+24(FP), SI
	MOVQ         ends+32(FP), BX
	MOVQ         stride+40(FP), R9
	SHLQ         $2, R9
	MOVQ         tail+48(FP), AX
	SUBQ         AX, SI
	SUBQ         $16, SI
	LEAQ         136(AX*8), AX
	VPBROADCASTQ AX, Z16                 // less 8 times a length, the bits before the cell in its 16 bytes
	MOVBLZX      point+56(FP), AX
	XORL         $'0', AX
	VPBROADCASTB AX, Z17
	ALL(0x3030303030303030, Z18)
	ALL(0x0909090909090909, Z19)
	ALL(0x010A010A010A010A, Z20)         // 10 and 1
	ALL(0x0001006400010064, Z21)         // 100 and 1
	ALL(0x0001271000012710, Z22)         // 10,000 and 1
	ALL(100000000, Z23)
	ALL(-1, Z24)
	ALL(8, Z25)
	ALL(64, Z26)
	ALL(128, Z27)
	ALL(255, Z28)
	ALL('-', Z29)
	VPSLLQ       $63, Z24, Z30
	VMOVUPD      tens<>(SB), Z31
	MOVL         $255, R12
	XORL         R10, R10                // the row
	XORL         R11, R11                // the misses

eight: // Each cell has a 64-bit lane: Z2 gets the first half of its 16 bytes, Z3 the second, and Z4 the bits before it.
	VPXOR       X0, X0, X0
	VPXOR       X1, X1, X1
	LOAD(0, Z0); LOAD(0, Z1); LOAD(1, Z0); LOAD(1, Z1); LOAD(2, Z0); LOAD(2, Z1); LOAD(3, Z0); LOAD(3, Z1)
	VPUNPCKLQDQ Z1, Z0, Z2
	VPUNPCKHQDQ Z1, Z0, Z3
	BSWAPQ      DX
	VMOVQ       DX, X4
	VPMOVZXBQ   X4, Z4
	VPSLLQ      $3, Z4, Z4
	VPSUBQ      Z4, Z16, Z4
	VPCMPUQ     $1, Z27, Z4, K1          // the cells that are read: of 1 to 16 bytes, so far

	// K2 gets the signs. A shift by 64 or more, or by less than 0, gives 0.
	VPSUBQ     Z26, Z4, Z5
	VPSRLVQ    Z4, Z2, Z0
	VPSRLVQ    Z5, Z3, Z1
	VPTERNLOGQ $0xA8, Z28, Z1, Z0        // (Z0 | Z1) & Z28
	VPCMPEQQ   Z29, Z0, K2
	VPADDQ     Z25, Z4, K2, Z4

	// Turn the characters into digits, and clear what comes before them.
	VPSUBUSW   Z26, Z4, Z5
	VPSLLVQ    Z4, Z24, Z0
	VPSLLVQ    Z5, Z24, Z1
	VPTERNLOGQ $0x28, Z0, Z18, Z2        // (Z2 ^ Z18) & Z0
	VPTERNLOGQ $0x28, Z1, Z18, Z3

	// Z6 gets the bits after the last point, or 128 without one. There must be a digit beside it.
	VPCMPEQB Z17, Z2, K3
	VPCMPEQB Z17, Z3, K4
	VPMOVM2B K3, Z0
	VPMOVM2B K4, Z1
	VPLZCNTQ Z0, Z0
	VPLZCNTQ Z1, Z6
	VPTESTMQ Z26, Z6, K3
	VPADDQ   Z0, Z6, K3, Z6
	VPCMPUQ  $1, Z27, Z6, K3
	VPADDQ   Z25, Z4, K3, Z4
	VPCMPUQ  $1, Z27, Z4, K1, K1

	// Move what is left of the point onto it. Only digits may remain.
	VPSUBUSW   Z26, Z6, Z5
	VPSRLVQ    Z5, Z24, Z0
	VPSRLVQ    Z6, Z24, Z1
	VPSHLDQ    $8, Z2, Z3, Z5
	VPSLLQ     $8, Z2, Z4
	VPTERNLOGQ $0xD8, Z0, Z4, Z2         // Z0 ? Z4 : Z2
	VPTERNLOGQ $0xD8, Z1, Z5, Z3
	VPMAXUB    Z2, Z3, Z0
	VPSUBUSB   Z19, Z0, Z0
	VPTESTNMQ  Z0, Z0, K1, K1

	// Join the digits in twos, fours and eights. With a point there are at most 15, so the division alone rounds.
	VPMADDUBSW Z20, Z2, Z2
	VPMADDUBSW Z20, Z3, Z3
	VPMADDWD   Z21, Z2, Z2
	VPMADDWD   Z21, Z3, Z3
	VPACKUSDW  Z3, Z2, Z2
	VPMADDWD   Z22, Z2, Z2
	VPSHUFD    $0xD8, Z2, Z2
	VPSRLQ     $32, Z2, Z3
	VPMULUDQ   Z23, Z2, Z2
	VPADDQ     Z3, Z2, Z2
	VCVTQQ2PD  Z2, Z2
	VPSRLQ     $3, Z6, Z6
	VPERMI2PD  tens<>+64(SB), Z31, Z6    // 16 wraps to 0
	VDIVPD     Z6, Z2, Z2
	VXORPD     Z30, Z2, K2, Z2
	VMOVUPD    Z2, (DI)(R10*8)

	KMOVB K1, AX
	XORL  R12, AX
	SHLXQ R10, AX, AX
	ORQ   AX, R11
	ADDQ  $8, R10
	CMPQ  R10, R8
	JB    eight

	MOVQ R11, missed+64(FP)
	VZEROUPPER
	RET
