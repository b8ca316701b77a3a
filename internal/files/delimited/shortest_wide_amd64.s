#include "go_asm.h"
#include "textflag.h"

#define ONE(name, x) DATA name<>(SB)/8, $x; GLOBL name<>(SB), RODATA|NOPTR, $8

// The fields of a binade, for the powers of ten from 5 to 12.
DATA fives<>+0(SB)/8, $3125; DATA fives<>+8(SB)/8, $15625; DATA fives<>+16(SB)/8, $78125; DATA fives<>+24(SB)/8, $390625
DATA fives<>+32(SB)/8, $1953125; DATA fives<>+40(SB)/8, $9765625; DATA fives<>+48(SB)/8, $48828125; DATA fives<>+56(SB)/8, $244140625
GLOBL fives<>(SB), RODATA|NOPTR, $64
DATA pads<>+0(SB)/8, $10000000; DATA pads<>+8(SB)/8, $1000000; DATA pads<>+16(SB)/8, $100000; DATA pads<>+24(SB)/8, $10000
DATA pads<>+32(SB)/8, $1000; DATA pads<>+40(SB)/8, $100; DATA pads<>+48(SB)/8, $10; DATA pads<>+56(SB)/8, $1
GLOBL pads<>(SB), RODATA|NOPTR, $64

// These interleave the lanes of two vectors.
ONE(firstFour, 0x0B030A0209010800)
ONE(lastFour, 0x0F070E060D050C04)

ONE(size, 0x7FFFFFFF)
ONE(least, const_leastQuick)
ONE(span, (const_pastQuick-const_leastQuick))
ONE(fraction, 0x7FFFFF)
ONE(leading, 0x800000)
ONE(one, 1)
ONE(four, 4)
ONE(ten, 10)
ONE(bias, 150)
ONE(log2, 1233)                  // 4096 times the logarithm of 2
ONE(tenth, 0xCCCCCCCD)           // 2^35 / 10
ONE(e4, 10000)
ONE(e8, 100000000)
ONE(e8Float, 1e8)
ONE(overE4, 0xD1B71759)          // 2^45 / 10^4
ONE(over100, 0x147B147B147B147B) // 2^19 / 100, in each 16 bits
ONE(over10, 0x199A199A199A199A)  // 2^16 / 10
ONE(hundred, 0x0064006400640064)
ONE(split10, 0x09FF09FF09FF09FF) // 256 times 10, less 1
ONE(zeros, 0x3030303030303030)
ONE(bytes, 0x78)                 // rounds a number of bits down to whole bytes
ONE(whole, 0xFFFFFFFF)           // the digits before the point
ONE(units, 0x1000000)
ONE(decimals, 0xFF00000000)      // the first of them
ONE(lastByte, 0x0100000000000000)
ONE(minus, 0x2D)
ONE(point, 0x2E0000000000)
ONE(comma, 0x2C00000000000000)

// DIGITS turns each 64-bit lane, a number below 10^8, into its eight digits, the first in the lowest byte.
#define DIGITS(z) \
	VPMULUDQ.BCST overE4<>(SB), z, Z2; \
	VPSRLQ        $45, Z2, Z2; \
	VPMULUDQ.BCST e4<>(SB), Z2, Z3; \
	VPSUBQ        Z3, z, z; \
	VPSLLQ        $32, z, z; \
	VPORQ         Z2, z, z; \
	VPMULHUW      Z16, z, Z2; \
	VPSRLW        $3, Z2, Z2; \
	VPMULLW       Z17, Z2, Z3; \
	VPSUBW        Z3, z, z; \
	VPSLLD        $16, z, z; \
	VPORQ         Z2, z, z; \
	VPMULHUW      Z18, z, Z2; \
	VPMULLW       Z19, Z2, Z2; \
	VPSLLW        $8, z, z; \
	VPSUBW        Z2, z, z

// PUT writes four values, without their bytes of 0.
#define PUT(order) \
	VMOVDQA64     order, Z2; \
	VPERMI2Q      Z5, Z4, Z2; \
	VPTESTMB      Z2, Z2, K2; \
	VPCOMPRESSB.Z Z2, K2, Z2; \
	VMOVDQU64     Z2, (DI); \
	KMOVQ         K2, AX; \
	POPCNTQ       AX, AX; \
	ADDQ          AX, DI

// func putQuickAVX512(dst *byte, values []float32) (n, size int)
TEXT ·putQuickAVX512(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         values_base+8(FP), SI
	MOVQ         values_len+16(FP), R8
	XORL         BX, BX
	MOVL         $255, R9
	VPBROADCASTQ over100<>(SB), Z16
	VPBROADCASTQ hundred<>(SB), Z17
	VPBROADCASTQ over10<>(SB), Z18
	VPBROADCASTQ split10<>(SB), Z19
	VPBROADCASTQ one<>(SB), Z20
	VPBROADCASTQ bias<>(SB), Z21
	VPBROADCASTQ zeros<>(SB), Z22
	VPBROADCASTQ leading<>(SB), Z23
	VPMOVZXBQ    firstFour<>(SB), Z24
	VPMOVZXBQ    lastFour<>(SB), Z25
	VPXORQ       Z26, Z26, Z26

eight: // K1 gets the values before the first that is outside the quick range, and K7 the signs.
	MOVL          $8, CX
	CMPQ          R8, CX
	CMOVQCS       R8, CX
	BZHIL         CX, R9, AX
	KMOVB         AX, K1
	VPMOVZXDQ.Z   (SI)(BX*4), K1, Z1
	VPANDQ.BCST   size<>(SB), Z1, Z0
	VPCMPUQ       $4, Z0, Z1, K7
	VPSUBQ.BCST   least<>(SB), Z0, Z1
	VPCMPUQ.BCST  $1, span<>(SB), Z1, K1
	VPTESTMQ.BCST fraction<>(SB), Z0, K1, K1
	KMOVB         K1, DX
	LEAL          1(DX), AX
	ANDNL         DX, AX, AX
	KMOVB         AX, K1

	// This is shortest. Z0 gets the scaled values, Z4 the fives, Z5 the shifts and Z6 the pads.
	VPSRLQ          $23, Z0, Z1
	VPSUBQ          Z1, Z21, Z5
	VPMULUDQ.BCST   log2<>(SB), Z5, Z1
	VPSRLQ          $12, Z1, Z1                   // the power of ten, less 1
	VPSUBQ          Z1, Z5, Z5
	VPSUBQ.BCST     four<>(SB), Z1, Z1
	VPERMQ          fives<>(SB), Z1, Z4
	VPERMQ          pads<>(SB), Z1, Z6
	VPTERNLOGQ.BCST $0xEC, fraction<>(SB), Z23, Z0 // Z0 & fraction | Z23
	VPADDQ          Z0, Z0, Z0
	VPMULUDQ        Z4, Z0, Z0
	VPADDQ          Z4, Z0, Z1
	VPSRLVQ         Z5, Z1, Z1
	VPMULUDQ.BCST   tenth<>(SB), Z1, Z1
	VPSRLQ          $35, Z1, Z1
	VPMULUDQ.BCST   ten<>(SB), Z1, Z1             // the round number
	VPSUBQ          Z4, Z0, Z4
	VPSRLVQ         Z5, Z4, Z4
	VPCMPGTQ        Z4, Z1, K2                    // whether it is near enough
	VPSRLVQ         Z5, Z0, Z2
	VPANDQ          Z20, Z2, Z2
	VPSLLVQ         Z5, Z20, Z3
	VPSRLQ          $1, Z3, Z3
	VPSUBQ          Z20, Z3, Z3
	VPADDQ          Z2, Z0, Z0
	VPADDQ          Z3, Z0, Z0
	VPSRLVQ         Z5, Z0, Z0                    // the nearest
	VMOVDQA64       Z1, K2, Z0
	VPMULUDQ        Z6, Z0, Z0

	// Z1 gets four digits before the point and four after it, and Z0 the last eight. The division is exact enough below 2^52.
	VCVTQQ2PD     Z0, Z1
	VDIVPD.BCST   e8Float<>(SB), Z1, Z1
	VCVTTPD2QQ    Z1, Z1
	VPMULUDQ.BCST e8<>(SB), Z1, Z2
	VPSUBQ        Z2, Z0, Z0
	DIGITS(Z1)
	DIGITS(Z0)

	// Turn the digits into characters, but for the zeros at either end.
	VPTESTNMQ.BCST whole<>(SB), Z1, K3 // below 1
	VPTESTMQ       Z0, Z0, K2
	VPORQ.BCST     units<>(SB), Z1, Z4
	VPORQ.BCST     lastByte<>(SB), Z4, K2, Z4
	VPLZCNTQ       Z0, Z2
	VPLZCNTQ       Z4, Z3
	VPANDQ.BCST    bytes<>(SB), Z2, Z2
	VPANDQ.BCST    bytes<>(SB), Z3, Z3
	VPSRLVQ        Z2, Z22, Z2
	VPSRLVQ        Z3, Z22, Z3
	VPSUBQ         Z4, Z26, Z5
	VPTERNLOGQ     $0xE0, Z4, Z5, Z3   // Z3 & (Z5 | Z4), which has all bits from the first digit on
	VPORQ          Z2, Z0, Z0
	VPORQ          Z3, Z1, Z1

	// Z4 and Z5 get 16 bytes: the sign, four digits, the point, nine decimals and the comma. Below 1, one digit and twelve decimals.
	VPTESTMQ.BCST decimals<>(SB), Z1, K2
	VPANDQ.BCST   whole<>(SB), Z1, Z4
	VPSLLQ        $8, Z4, Z4
	VPSRLQ        $32, Z1, Z2
	VPSLLQ        $48, Z2, Z2
	VPORQ         Z2, Z4, Z4
	VPORQ.BCST    point<>(SB), Z4, K2, Z4
	VPSHRDQ       $48, Z0, Z1, Z5
	VPSHRDQ       $24, Z5, Z4, K3, Z4
	VPSRLQ        $8, Z0, K3, Z5
	VPORQ.BCST    minus<>(SB), Z4, K7, Z4
	VMOVDQA64.Z   Z4, K1, Z4
	VPORQ.BCST.Z  comma<>(SB), Z5, K1, Z5
	PUT(Z24)
	PUT(Z25)

	CMPL DX, R9
	JNE  done
	ADDQ $8, BX
	SUBQ $8, R8
	JMP  eight

done:
	NOTL   DX
	TZCNTL DX, DX
	ADDQ   DX, BX
	MOVQ   BX, n+32(FP)
	SUBQ   dst+0(FP), DI
	MOVQ   DI, size+40(FP)
	VZEROUPPER
	RET
