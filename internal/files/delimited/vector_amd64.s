#include "textflag.h"

// EMIT writes the position of the lowest bit of AX, and clears that bit.
#define EMIT(offset) \
	TZCNTQ AX, DX; \
	ADDL   BX, DX; \
	MOVL   DX, offset(R8); \
	BLSRQ  AX, AX

// func findEndsAVX2(dst *uint32, text []byte, from int, separator, newline byte) int
TEXT ·findEndsAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst+0(FP), DI
	MOVQ         text_base+8(FP), SI
	MOVQ         text_len+16(FP), R9
	MOVQ         from+32(FP), BX
	LEAQ         separator+40(FP), AX
	VPBROADCASTB (AX), Y4
	LEAQ         newline+41(FP), AX
	VPBROADCASTB (AX), Y5

block: // AX gets a bit for each of 64 bytes that ends a cell.
	VPCMPEQB  (SI)(BX*1), Y4, Y0
	VPCMPEQB  (SI)(BX*1), Y5, Y1
	VPCMPEQB  32(SI)(BX*1), Y4, Y2
	VPCMPEQB  32(SI)(BX*1), Y5, Y3
	VPOR      Y1, Y0, Y0
	VPOR      Y3, Y2, Y2
	VPMOVMSKB Y0, AX
	VPMOVMSKB Y2, DX
	SHLQ      $32, DX
	ORQ       DX, AX
	POPCNTQ   AX, CX
	MOVQ      DI, R8
	LEAQ      (DI)(CX*4), DI

eight: // Writing too many costs less than a branch; the next block overwrites them.
	EMIT(0); EMIT(4); EMIT(8); EMIT(12); EMIT(16); EMIT(20); EMIT(24); EMIT(28)
	LEAQ 32(R8), R8
	JNZ  eight
	ADDQ $64, BX
	CMPQ BX, R9
	JB   block

	SUBQ dst+0(FP), DI
	SHRQ $2, DI
	MOVQ DI, ret+48(FP)
	VZEROUPPER
	RET

// The 32 bytes at last<>+n keep the last n bytes of a vector.
DATA last<>+32(SB)/8, $-1
DATA last<>+40(SB)/8, $-1
DATA last<>+48(SB)/8, $-1
DATA last<>+56(SB)/8, $-1
GLOBL last<>(SB), RODATA|NOPTR, $64

#define SPLAT(value, x, y) \
	MOVL         $value, AX; \
	VMOVD        AX, x; \
	VPBROADCASTD x, y

DATA hundredMillion<>(SB)/8, $1e8
GLOBL hundredMillion<>(SB), RODATA|NOPTR, $8

DATA doubt<>(SB)/8, $0x3A50000000000000 // 2^-90
GLOBL doubt<>(SB), RODATA|NOPTR, $8

// func parseSimpleAVX2(values []float64, text *byte, ends *uint32, stride, tail int, divisors *[64]divisor, point byte) int
TEXT ·parseSimpleAVX2(SB), 0, $2048-80
	MOVQ         values_base+0(FP), DI
	MOVQ         text+24(FP), SI
	MOVQ         ends+32(FP), BX
	MOVQ         stride+40(FP), R9
	MOVQ         divisors+56(FP), R12
	LEAQ         last<>(SB), R13
	LEAQ         scanned-2048(SP), R10   // the digits of up to 64 cells, and then their divisors: 16 bytes each
	MOVQ         values_len+8(FP), R15
	SHLQ         $4, R15
	ADDQ         R10, R15
	LEAQ         point+64(FP), AX
	VPBROADCASTB (AX), Y8
	SPLAT(0x30303030, X9, Y9)            // '0'
	SPLAT(0x09090909, X10, Y10)
	VPAND        19(R13), Y10, Y10       // the largest digit in each place: only 19 fit 64 bits
	SPLAT(0x010A010A, X11, Y11)          // 10 and 1
	SPLAT(0x00010064, X12, Y12)          // 100 and 1
	SPLAT(0x00012710, X13, Y13)          // 10,000 and 1

cell: // Y0 gets the 32 bytes that end with the cell, R14 its sign, and CX its length without that.
	MOVL    (BX), AX
	MOVL    4(BX), CX
	SUBQ    tail+48(FP), CX
	VMOVDQU -32(SI)(CX*1), Y0
	VMOVDQU -33(SI)(CX*1), Y1
	XORL    R14, R14
	CMPB    1(SI)(AX*1), $'-'
	SETEQ   R14
	LEAQ    1(AX)(R14*1), AX
	SUBQ    AX, CX
	CMPQ    CX, $31
	JA      convert

	// Move what is left of the point onto it. R8 counts the digits after it, and CX all digits.
	VPCMPEQB  Y8, Y0, Y2
	VPMOVMSKB Y2, AX
	LZCNTL    AX, AX
	XORL      R8, R8
	CMPQ      AX, CX
	CMOVQCS   AX, R8
	CMOVQCC   CX, AX
	SBBQ      $0, CX
	JZ        convert
	VMOVDQU   (R13)(AX*1), Y2
	VPBLENDVB Y2, Y0, Y1, Y0
	VPSUBB    Y9, Y0, Y0
	VPAND     (R13)(CX*1), Y0, Y0
	VPSUBUSB  Y10, Y0, Y2
	VPTEST    Y2, Y2
	JNZ       convert

	// Join the digits in twos, fours and eights, and put those by with the divisor.
	VPMADDUBSW   Y11, Y0, Y0
	VPMADDWD     Y12, Y0, Y0
	VPACKUSDW    Y0, Y0, Y0
	VPMADDWD     Y13, Y0, Y0
	VPERMQ       $0x08, Y0, Y0
	VMOVDQU      X0, (R10)
	LEAQ         (R14)(R8*2), R8
	ADDQ         R8, R8
	VMOVDQU      (R12)(R8*8), X0
	VMOVDQU      X0, 1024(R10)
	ADDQ         $16, R10
	LEAQ         (BX)(R9*4), BX
	CMPQ         R10, R15
	JB           cell

	// Divide four numbers at once, in the order 0, 2, 1, 3. The quotient is found to about 100 bits, as the sum of two floats. If
	// that sum rounds alike with a little more and a little less, it is the nearest float.
convert:
	LEAQ         scanned-2048(SP), BX
	SUBQ         BX, R10
	SHRQ         $4, R10                  // the number of cells
	XORL         R11, R11                 // the row
	VBROADCASTSD hundredMillion<>(SB), Y14
	VBROADCASTSD doubt<>(SB), Y13

four:
	CMPQ         R11, R10
	JAE          all
	VMOVDQU      (BX), Y0
	VPUNPCKLDQ   32(BX), Y0, Y1
	VPUNPCKHDQ   32(BX), Y0, Y2
	VPERMQ       $0x0D, Y1, Y1
	VPERMQ       $0x0D, Y2, Y3
	VPERMQ       $0x08, Y2, Y2
	VCVTDQ2PD    X1, Y1                   // the first three digits
	VCVTDQ2PD    X2, Y2                   // the next eight
	VCVTDQ2PD    X3, Y3                   // the last eight
	VFMADD231PD  Y14, Y1, Y2
	VMULPD       Y14, Y2, Y4
	VFMSUB213PD  Y4, Y14, Y2              // what that product lost
	VADDPD       Y3, Y4, Y5               // all digits, rounded
	VSUBPD       Y4, Y5, Y4
	VSUBPD       Y4, Y3, Y3
	VADDPD       Y3, Y2, Y2               // what they lost
	VMOVUPD      1024(BX), Y0
	VUNPCKLPD    1056(BX), Y0, Y6         // the divisors
	VUNPCKHPD    1056(BX), Y0, Y7         // their inverses
	VMULPD       Y7, Y5, Y0               // the quotient
	VFNMADD231PD Y6, Y0, Y5
	VADDPD       Y2, Y5, Y5
	VMULPD       Y7, Y5, Y5               // what it lacks
	VMULPD       Y13, Y0, Y1
	VADDPD       Y1, Y5, Y2
	VSUBPD       Y1, Y5, Y3
	VADDPD       Y2, Y0, Y2
	VADDPD       Y3, Y0, Y3
	VCMPPD       $4, Y3, Y2, Y3           // not equal
	VPERMPD      $0xD8, Y2, Y2
	VMOVMSKPD    Y3, AX
	LEAQ         4(R11), CX
	CMPQ         CX, R10
	JA           fewer
	VMOVUPD      Y2, (DI)(R11*8)
	TESTL        AX, AX
	JNZ          unsure
	ADDQ         $64, BX
	MOVQ         CX, R11
	JMP          four

fewer: // Copy the last numbers one by one.
	VMOVUPD Y2, (BX)
	MOVQ    R11, CX

one:
	MOVQ (BX), DX
	MOVQ DX, (DI)(CX*8)
	ADDQ $8, BX
	INCQ CX
	CMPQ CX, R10
	JB   one

unsure:
	VPERMPD   $0xD8, Y3, Y3
	VMOVMSKPD Y3, AX
	TZCNTL    AX, AX
	ADDQ      AX, R11
	CMPQ      R11, R10
	CMOVQCS   R11, R10

all:
	MOVQ R10, ret+72(FP)
	VZEROUPPER
	RET
