#include "go_asm.h"
#include "textflag.h"

#define EIGHT(name, a, b, c, d, e, f, g, h) \
	DATA name<>+0(SB)/4, $a; DATA name<>+4(SB)/4, $b; DATA name<>+8(SB)/4, $c; DATA name<>+12(SB)/4, $d; \
	DATA name<>+16(SB)/4, $e; DATA name<>+20(SB)/4, $f; DATA name<>+24(SB)/4, $g; DATA name<>+28(SB)/4, $h; \
	GLOBL name<>(SB), RODATA|NOPTR, $32

// ALL repeats a number in four 64-bit lanes, and EACH a pair of 16-bit ones in all 16.
#define ALL(name, x) EIGHT(name, x, 0, x, 0, x, 0, x, 0)
#define EACH(name, x) EIGHT(name, (x*65537), (x*65537), (x*65537), (x*65537), (x*65537), (x*65537), (x*65537), (x*65537))

// The fields of a binade, for the powers of ten from 5 to 12.
EIGHT(fives, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625)
EIGHT(pads, 10000000, 1000000, 100000, 10000, 1000, 100, 10, 1)

ALL(one, 1)
ALL(four, 4)
ALL(ten, 10)
ALL(bias, 150)
ALL(log2, 1233)        // 4096 times the logarithm of 2
ALL(fraction, 0x7FFFFF)
ALL(leading, 0x800000)
ALL(tenth, 0xCCCCCCCD) // 2^35 / 10
ALL(e4, 10000)
ALL(e8, 100000000)
ALL(overE4, 0xD1B71759) // 2^45 / 10^4
EACH(over100, 5243)     // 2^19 / 100
EACH(over10, 6554)      // 2^16 / 10
EACH(hundred, 100)
EACH(split10, 2559)     // 256 times 10, less 1
EACH(zeros, 0x3030)

// DIGITS turns each 64-bit lane, a number below 10^8, into its eight digits, the first in the lowest byte.
#define DIGITS(y) \
	VPMULUDQ overE4<>(SB), y, Y2; \
	VPSRLQ   $45, Y2, Y2; \
	VPMULUDQ e4<>(SB), Y2, Y3; \
	VPSUBQ   Y3, y, y; \
	VPSLLQ   $32, y, y; \
	VPOR     Y2, y, y; \
	VPMULHUW over100<>(SB), y, Y2; \
	VPSRLW   $3, Y2, Y2; \
	VPMULLW  hundred<>(SB), Y2, Y3; \
	VPSUBW   Y3, y, y; \
	VPSLLD   $16, y, y; \
	VPOR     Y2, y, y; \
	VPMULHUW over10<>(SB), y, Y2; \
	VPMULLW  split10<>(SB), Y2, Y2; \
	VPSLLW   $8, y, y; \
	VPSUBW   Y2, y, y

// func putQuickAVX2(dst *byte, values []float32) (n, size int)
TEXT ·putQuickAVX2(SB), 0, $1024-48
	MOVQ         values_base+8(FP), SI
	MOVQ         values_len+16(FP), R8
	LEAQ         digits-1024(SP), R9
	XORL         BX, BX
	VPXOR        Y15, Y15, Y15
	MOVQ         $0x4330000000000000, AX // 2^52, whose last bits are a whole number
	VMOVQ        AX, X14
	VPBROADCASTQ X14, Y14
	MOVQ         $0x4197D78400000000, AX // 10^8
	VMOVQ        AX, X13
	VPBROADCASTQ X13, Y13

scale: // This is shortest. Y0 gets the scaled values, Y4 the fives, Y5 the shifts and Y6 the pads.
	VPMOVZXDQ (SI)(BX*4), Y0
	VPSLLD    $1, Y0, Y1
	VPSRLD    $24, Y1, Y1
	VMOVDQU   bias<>(SB), Y5
	VPSUBD    Y1, Y5, Y5
	VPMULLW   log2<>(SB), Y5, Y1
	VPSRLD    $12, Y1, Y1            // the power of ten, less 1
	VPSUBD    Y1, Y5, Y5
	VPSUBD    four<>(SB), Y1, Y1
	VPERMD    fives<>(SB), Y1, Y4
	VPERMD    pads<>(SB), Y1, Y6
	VPBLENDD  $0xAA, Y15, Y4, Y4
	VPAND     fraction<>(SB), Y0, Y0
	VPOR      leading<>(SB), Y0, Y0
	VPADDQ    Y0, Y0, Y0
	VPMULUDQ  Y4, Y0, Y0
	VPADDQ    Y4, Y0, Y1
	VPSRLVQ   Y5, Y1, Y1
	VPMULUDQ  tenth<>(SB), Y1, Y1
	VPSRLQ    $35, Y1, Y1
	VPMULUDQ  ten<>(SB), Y1, Y1      // the round number
	VPSUBQ    Y4, Y0, Y4
	VPSRLVQ   Y5, Y4, Y4
	VPCMPGTQ  Y4, Y1, Y4             // whether it is near enough
	VMOVDQU   one<>(SB), Y7
	VPSRLVQ   Y5, Y0, Y2
	VPAND     Y7, Y2, Y2
	VPSLLVQ   Y5, Y7, Y3
	VPSRLQ    $1, Y3, Y3
	VPSUBQ    Y7, Y3, Y3
	VPADDQ    Y2, Y0, Y0
	VPADDQ    Y3, Y0, Y0
	VPSRLVQ   Y5, Y0, Y0             // the nearest
	VPBLENDVB Y4, Y1, Y0, Y0
	VPMULUDQ  Y6, Y0, Y0

	// Divide by 10^8 in floating point, which is exact enough below 2^52, and put the 16 digits by.
	VPOR        Y14, Y0, Y1
	VSUBPD      Y14, Y1, Y1
	VDIVPD      Y13, Y1, Y1
	VCVTTPD2DQY Y1, X1
	VPMOVZXDQ   X1, Y1
	VPMULUDQ    e8<>(SB), Y1, Y2
	VPSUBQ      Y2, Y0, Y0
	DIGITS(Y1)
	DIGITS(Y0)
	VPUNPCKLQDQ Y0, Y1, Y2
	VPUNPCKHQDQ Y0, Y1, Y3
	VPERM2I128  $0x20, Y3, Y2, Y0
	VPERM2I128  $0x31, Y3, Y2, Y1
	VMOVDQU     Y0, (R9)
	VMOVDQU     Y1, 32(R9)
	ADDQ        $64, R9
	ADDQ        $4, BX
	CMPQ        BX, R8
	JB          scale

	MOVQ dst+0(FP), DI
	LEAQ digits-1024(SP), R9
	XORL BX, BX

put: // This is the loop of putQuickPlain, with putDecimals.
	MOVL      (SI)(BX*4), AX
	LEAL      (-2*const_leastQuick)(AX)(AX*1), CX
	CMPL      CX, $(2*(const_pastQuick-const_leastQuick))
	JAE       done
	TESTL     $0x7FFFFF, AX
	JZ        done
	MOVB      $'-', (DI)
	SHRL      $31, AX
	ADDQ      AX, DI
	VMOVDQU   (R9), X0
	VPCMPGTB  X15, X0, X1
	VPMOVMSKB X1, AX         // a bit for each digit other than 0
	ORL       $8, AX
	TZCNTL    AX, CX         // the zeros in front
	LZCNTL    AX, AX
	MOVL      (R9), DX
	ORL       $0x30303030, DX
	LEAL      (CX*8), R10
	SHRXL     R10, DX, DX
	MOVL      DX, (DI)
	SUBQ      CX, DI
	VPOR      zeros<>(SB), X0, X0
	VPSRLDQ   $4, X0, X0
	MOVB      $'.', 4(DI)
	VMOVDQU   X0, 5(DI)
	CMPL      AX, $28        // with no decimals, the comma takes the place of the point
	ADCQ      $33, DI
	SUBQ      AX, DI
	MOVB      $',', -1(DI)
	ADDQ      $16, R9
	INCQ      BX
	CMPQ      BX, R8
	JB        put

done:
	MOVQ BX, n+32(FP)
	SUBQ dst+0(FP), DI
	MOVQ DI, size+40(FP)
	VZEROUPPER
	RET
