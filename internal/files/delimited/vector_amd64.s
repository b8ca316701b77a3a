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

// func parseSimpleAVX2(values []float64, text *byte, ends *uint32, stride, tail int, one *power, point byte) int
TEXT ·parseSimpleAVX2(SB), 0, $1024-80
	MOVQ         values_base+0(FP), DI
	MOVQ         text+24(FP), SI
	MOVQ         ends+32(FP), BX
	MOVQ         stride+40(FP), R9
	MOVQ         one+56(FP), R12
	LEAQ         last<>(SB), R13
	LEAQ         scanned-1024(SP), R10   // 16 bytes for each of up to 64 cells
	MOVQ         values_len+8(FP), R15
	SHLQ         $4, R15
	ADDQ         R10, R15
	XORL         R11, R11                // the row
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

	// Join the digits in twos, fours and eights, and put those by.
	VPMADDUBSW   Y11, Y0, Y0
	VPMADDWD     Y12, Y0, Y0
	VPACKUSDW    Y0, Y0, Y0
	VPMADDWD     Y13, Y0, Y0
	VPERMQ       $0x08, Y0, Y0
	VMOVDQU      X0, (R10)
	MOVB         R8, 0(R10)              // the first eight digits are zeros, which leaves room
	MOVB         R14, 1(R10)
	ADDQ         $16, R10
	LEAQ         (BX)(R9*4), BX
	CMPQ         R10, R15
	JB           cell

	// The rest is decimal.float. It has a loop of its own, so that the processor can see several cells ahead.
convert:
	MOVQ R10, R15
	LEAQ scanned-1024(SP), BX

number:
	CMPQ    BX, R15
	JAE     done
	MOVL    4(BX), DX
	MOVL    8(BX), AX
	MOVL    12(BX), CX
	IMUL3Q  $100000000, DX, DX
	ADDQ    AX, DX
	IMUL3Q  $100000000, DX, DX
	ADDQ    CX, DX
	MOVBLZX 0(BX), R8
	MOVBLZX 1(BX), R14
	IMUL3Q  $-16, R8, R8
	LZCNTQ  DX, R10
	SHLXQ   R10, DX, DX
	MULXQ   (R12)(R8*1), CX, AX
	LZCNTQ  AX, CX
	SHLXQ   CX, AX, AX
	ADDQ    CX, R10
	LEAL    -1020(AX), CX
	ANDL    $2047, CX
	CMPL    CX, $4
	JBE     done
	MOVQ    8(R12)(R8*1), CX
	SUBQ    R10, CX
	ADDQ    $(64+63+1022), CX
	SHLQ    $52, CX
	SHRQ    $10, AX
	INCQ    AX
	SHRQ    $1, AX
	ADDQ    CX, AX
	TESTQ   DX, DX
	CMOVQEQ DX, AX
	SHLQ    $63, R14
	ORQ     R14, AX
	MOVQ    AX, (DI)(R11*8)
	ADDQ    $16, BX
	INCQ    R11
	JMP     number

done:
	MOVQ R11, ret+72(FP)
	VZEROUPPER
	RET
