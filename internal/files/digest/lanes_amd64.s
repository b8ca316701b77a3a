#include "textflag.h"

// Z0 to Z7 hold the state of all lanes, and Z16 to Z31 their last sixteen words.

DATA bigEndian<>+0(SB)/8, $0x0405060700010203
DATA bigEndian<>+8(SB)/8, $0x0C0D0E0F08090A0B
GLOBL bigEndian<>(SB), RODATA|NOPTR, $16

// LOAD puts the next block of a lane into a register.
#define LOAD(lane, z) \
	MOVQ      (8*lane)(SI), R8; \
	VMOVDQU32 (R8)(BX*1), z;    \
	VPSHUFB   Z15, z, z

// Four rounds of such exchanges, of 4, 8, 16 and 16 bytes, leave a word of all lanes in each register.
#define WORDS(a, b) VPUNPCKLDQ b, a, Z8; VPUNPCKHDQ b, a, b; VMOVDQA32 Z8, a
#define PAIRS(a, b) VPUNPCKLQDQ b, a, Z8; VPUNPCKHQDQ b, a, b; VMOVDQA32 Z8, a
#define FOURS(a, b) VSHUFI32X4 $0x88, b, a, Z8; VSHUFI32X4 $0xDD, b, a, b; VMOVDQA32 Z8, a

// SIGMA adds three rotations or shifts of x, joined by exclusive or, to a sum.
#define SIGMA(x, i, j, LAST, k, sum) \
	VPRORD     $i, x, Z8;          \
	VPRORD     $j, x, Z9;          \
	LAST       $k, x, Z10;         \
	VPTERNLOGD $0x96, Z10, Z9, Z8; \
	VPADDD     Z8, sum, sum

// ROUND uses the word w0, and then replaces it with the one that comes sixteen later.
#define ROUND(n, a, b, c, d, e, f, g, h, w0, w1, w9, w14) \
	VPADDD.BCST (4*n)(R9), w0, Z11; \
	VPADDD      Z11, h, h;          \
	VMOVDQA32   e, Z11;             \
	VPTERNLOGD  $0xCA, g, f, Z11;   \
	VPADDD      Z11, h, h;          \
	SIGMA(e, 6, 11, VPRORD, 25, h); \
	VPADDD      h, d, d;            \
	VMOVDQA32   a, Z11;             \
	VPTERNLOGD  $0xE8, c, b, Z11;   \
	VPADDD      Z11, h, h;          \
	SIGMA(a, 2, 13, VPRORD, 22, h); \
	VPADDD      w9, w0, w0;         \
	SIGMA(w1, 7, 18, VPSRLD, 3, w0); \
	SIGMA(w14, 17, 19, VPSRLD, 10, w0)

#define KEEP(n, z) VPADDD (64*n)(DI), z, z; VMOVDQU32 z, (64*n)(DI)

// func hashLanesAVX512(state *[8][lanes]uint32, starts *[lanes]*byte, n int, constants *[64]uint32)
TEXT ·hashLanesAVX512(SB), NOSPLIT, $0-32
	MOVQ            state+0(FP), DI
	MOVQ            starts+8(FP), SI
	XORL            BX, BX
	VBROADCASTI32X4 bigEndian<>(SB), Z15
	VMOVDQU32       0(DI), Z0
	VMOVDQU32       64(DI), Z1
	VMOVDQU32       128(DI), Z2
	VMOVDQU32       192(DI), Z3
	VMOVDQU32       256(DI), Z4
	VMOVDQU32       320(DI), Z5
	VMOVDQU32       384(DI), Z6
	VMOVDQU32       448(DI), Z7

block:
	LOAD(0, Z16); LOAD(1, Z17); LOAD(2, Z18); LOAD(3, Z19)
	LOAD(4, Z20); LOAD(5, Z21); LOAD(6, Z22); LOAD(7, Z23)
	LOAD(8, Z24); LOAD(9, Z25); LOAD(10, Z26); LOAD(11, Z27)
	LOAD(12, Z28); LOAD(13, Z29); LOAD(14, Z30); LOAD(15, Z31)
	WORDS(Z16, Z17); WORDS(Z18, Z19); WORDS(Z20, Z21); WORDS(Z22, Z23)
	WORDS(Z24, Z25); WORDS(Z26, Z27); WORDS(Z28, Z29); WORDS(Z30, Z31)
	PAIRS(Z16, Z18); PAIRS(Z17, Z19); PAIRS(Z20, Z22); PAIRS(Z21, Z23)
	PAIRS(Z24, Z26); PAIRS(Z25, Z27); PAIRS(Z28, Z30); PAIRS(Z29, Z31)
	FOURS(Z16, Z20); FOURS(Z17, Z21); FOURS(Z18, Z22); FOURS(Z19, Z23)
	FOURS(Z24, Z28); FOURS(Z25, Z29); FOURS(Z26, Z30); FOURS(Z27, Z31)
	FOURS(Z16, Z24); FOURS(Z17, Z25); FOURS(Z18, Z26); FOURS(Z19, Z27)
	FOURS(Z20, Z28); FOURS(Z21, Z29); FOURS(Z22, Z30); FOURS(Z23, Z31)
	MOVQ constants+24(FP), R9
	MOVL $4, CX

sixteen:
	ROUND(0, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z16, Z18, Z26, Z29)
	ROUND(1, Z7, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z18, Z17, Z25, Z31)
	ROUND(2, Z6, Z7, Z0, Z1, Z2, Z3, Z4, Z5, Z17, Z19, Z27, Z16)
	ROUND(3, Z5, Z6, Z7, Z0, Z1, Z2, Z3, Z4, Z19, Z20, Z28, Z18)
	ROUND(4, Z4, Z5, Z6, Z7, Z0, Z1, Z2, Z3, Z20, Z22, Z30, Z17)
	ROUND(5, Z3, Z4, Z5, Z6, Z7, Z0, Z1, Z2, Z22, Z21, Z29, Z19)
	ROUND(6, Z2, Z3, Z4, Z5, Z6, Z7, Z0, Z1, Z21, Z23, Z31, Z20)
	ROUND(7, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z0, Z23, Z24, Z16, Z22)
	ROUND(8, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z24, Z26, Z18, Z21)
	ROUND(9, Z7, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z26, Z25, Z17, Z23)
	ROUND(10, Z6, Z7, Z0, Z1, Z2, Z3, Z4, Z5, Z25, Z27, Z19, Z24)
	ROUND(11, Z5, Z6, Z7, Z0, Z1, Z2, Z3, Z4, Z27, Z28, Z20, Z26)
	ROUND(12, Z4, Z5, Z6, Z7, Z0, Z1, Z2, Z3, Z28, Z30, Z22, Z25)
	ROUND(13, Z3, Z4, Z5, Z6, Z7, Z0, Z1, Z2, Z30, Z29, Z21, Z27)
	ROUND(14, Z2, Z3, Z4, Z5, Z6, Z7, Z0, Z1, Z29, Z31, Z23, Z28)
	ROUND(15, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z0, Z31, Z16, Z24, Z30)
	ADDQ $64, R9
	DECL CX
	JNZ  sixteen

	KEEP(0, Z0); KEEP(1, Z1); KEEP(2, Z2); KEEP(3, Z3)
	KEEP(4, Z4); KEEP(5, Z5); KEEP(6, Z6); KEEP(7, Z7)
	ADDQ $64, BX
	CMPQ BX, n+16(FP)
	JLT  block
	VZEROUPPER
	RET
