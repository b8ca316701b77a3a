#include "go_asm.h"
#include "textflag.h"

// START loads a tile: SI and DX point at rows 0 and 3 of a, BX at b and DI at c. R8 to R11 are their steps in bytes.
#define START \
	MOVQ tile_a(AX), SI; \
	MOVQ tile_b(AX), BX; \
	MOVQ tile_c(AX), DI; \
	MOVQ tile_aRow(AX), R8; SHLQ $2, R8; \
	MOVQ tile_aColumn(AX), R9; SHLQ $2, R9; \
	MOVQ tile_bRow(AX), R10; SHLQ $2, R10; \
	MOVQ tile_cRow(AX), R11; SHLQ $2, R11; \
	MOVQ tile_terms(AX), CX; \
	LEAQ (SI)(R8*2), DX; ADDQ R8, DX

#define NEXT ADDQ R9, SI; ADDQ R9, DX; ADDQ R10, BX; DECQ CX

// EACH applies a macro to each row's element of a, and to the registers of its sums.
#define EACH2(M, r0, r1, r2, r3, r4, r5, r6, r7, r8, r9, r10, r11) \
	M((SI), r0, r1); M((SI)(R8*1), r2, r3); M((SI)(R8*2), r4, r5); \
	M((DX), r6, r7); M((DX)(R8*1), r8, r9); M((DX)(R8*2), r10, r11)
#define EACH16(M) EACH2(M, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11)
#define EACH32(M) EACH2(M, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9, Z10, Z11)
#define EACH64(M) \
	M((SI), Z0, Z1, Z2, Z3); M((SI)(R8*1), Z4, Z5, Z6, Z7); M((SI)(R8*2), Z8, Z9, Z10, Z11); \
	M((DX), Z12, Z13, Z14, Z15); M((DX)(R8*1), Z16, Z17, Z18, Z19); M((DX)(R8*2), Z20, Z21, Z22, Z23)

#define ZERO16(a, p, q) VXORPS p, p, p; VXORPS q, q, q
#define TERM16(a, p, q) VBROADCASTSS a, Y14; VFMADD231PS Y12, Y14, p; VFMADD231PS Y13, Y14, q
#define ADD16(a, p, q) VADDPS (BX), p, p; VADDPS 32(BX), q, q; ADDQ R11, BX
#define PUT16(a, p, q) VMOVUPS p, (DI); VMOVUPS q, 32(DI); ADDQ R11, DI

// func tile16AVX2(t *tile)
TEXT ·tile16AVX2(SB), NOSPLIT, $0-8
	MOVQ t+0(FP), AX
	START
	EACH16(ZERO16)

term:
	VMOVUPS (BX), Y12
	VMOVUPS 32(BX), Y13
	EACH16(TERM16)
	NEXT
	JNZ     term
	CMPB    tile_add(AX), $0
	JEQ     put
	MOVQ    DI, BX
	EACH16(ADD16)

put:
	EACH16(PUT16)
	VZEROUPPER
	RET

#define ZERO32(a, p, q) VPXORD p, p, p; VPXORD q, q, q
#define TERM32(a, p, q) VBROADCASTSS a, Z28; VFMADD231PS Z24, Z28, p; VFMADD231PS Z25, Z28, q
#define ADD32(a, p, q) VADDPS (BX), p, p; VADDPS 64(BX), q, q; ADDQ R11, BX
#define PUT32(a, p, q) VMOVUPS p, (DI); VMOVUPS q, 64(DI); ADDQ R11, DI

// func tile32AVX512(t *tile)
TEXT ·tile32AVX512(SB), NOSPLIT, $0-8
	MOVQ t+0(FP), AX
	START
	EACH32(ZERO32)

term:
	VMOVUPS (BX), Z24
	VMOVUPS 64(BX), Z25
	EACH32(TERM32)
	NEXT
	JNZ     term
	CMPB    tile_add(AX), $0
	JEQ     put
	MOVQ    DI, BX
	EACH32(ADD32)

put:
	EACH32(PUT32)
	VZEROUPPER
	RET

#define ZERO64(a, p, q, r, s) ZERO32(a, p, q); ZERO32(a, r, s)
#define TERM64(a, p, q, r, s) TERM32(a, p, q); VFMADD231PS Z26, Z28, r; VFMADD231PS Z27, Z28, s
#define ADD64(a, p, q, r, s) VADDPS 128(BX), r, r; VADDPS 192(BX), s, s; ADD32(a, p, q)
#define PUT64(a, p, q, r, s) VMOVUPS r, 128(DI); VMOVUPS s, 192(DI); PUT32(a, p, q)

// func tile64AVX512(t *tile)
TEXT ·tile64AVX512(SB), NOSPLIT, $0-8
	MOVQ t+0(FP), AX
	START
	EACH64(ZERO64)

term:
	VMOVUPS (BX), Z24
	VMOVUPS 64(BX), Z25
	VMOVUPS 128(BX), Z26
	VMOVUPS 192(BX), Z27
	EACH64(TERM64)
	NEXT
	JNZ     term
	CMPB    tile_add(AX), $0
	JEQ     put
	MOVQ    DI, BX
	EACH64(ADD64)

put:
	EACH64(PUT64)
	VZEROUPPER
	RET
