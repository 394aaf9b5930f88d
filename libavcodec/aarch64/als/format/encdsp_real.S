/*
 * MPEG-4 ALS: the encoder's floating-point kernels in NEON
 *
 * This file is part of FFmpeg.
 *
 * FFmpeg is free software; you can redistribute it and/or
 * modify it under the terms of the GNU Lesser General Public
 * License as published by the Free Software Foundation; either
 * version 2.1 of the License, or (at your option) any later version.
 *
 * FFmpeg is distributed in the hope that it will be useful,
 * but WITHOUT ANY WARRANTY; without even the implied warranty of
 * MERCHANTABILITY or FITNESS FOR A PARTICULAR PURPOSE.  See the GNU
 * Lesser General Public License for more details.
 *
 * You should have received a copy of the GNU Lesser General Public
 * License along with FFmpeg; if not, write to the Free Software
 * Foundation, Inc., 51 Franklin Street, Fifth Floor, Boston, MA 02110-1301 USA
 */

#include "libavutil/aarch64/asm.S"

// Every result is rounded as in C: only correlate, whose products are exact, fuses them with sums.

// A to F are groups of four vectors, or eight doubles.
.macro  op4             op, d0, d1, d2, d3, a0, a1, a2, a3, b0, b1, b2, b3
        \op             \d0\().2d, \a0\().2d, \b0\().2d
        \op             \d1\().2d, \a1\().2d, \b1\().2d
        \op             \d2\().2d, \a2\().2d, \b2\().2d
        \op             \d3\().2d, \a3\().2d, \b3\().2d
.endm

#define A v0,  v1,  v2,  v3
#define B v4,  v5,  v6,  v7
#define C v16, v17, v18, v19
#define D v20, v21, v22, v23
#define E v24, v25, v26, v27
#define F v28, v29, v30, v31
#define ALL(v) v, v, v, v

.macro  load4           a, b, c, d, address:vararg
        ld1             {\a\().2d, \b\().2d, \c\().2d, \d\().2d}, \address
.endm

// Store, and move the pointer on.
.macro  store4          a, b, c, d, pointer
        st1             {\a\().2d, \b\().2d, \c\().2d, \d\().2d}, [\pointer], #64
.endm

// A = the floats in v4 and v5
.macro  widen
        fcvtl           v0.2d,   v4.2s
        fcvtl2          v1.2d,   v4.4s
        fcvtl           v2.2d,   v5.2s
        fcvtl2          v3.2d,   v5.4s
.endm

// void ff_als_to_real_neon(double *dst, const int32_t *src, int len)
function ff_als_to_real_neon, export=1
1:
        ld1             {v4.4s, v5.4s}, [x1], #32
        subs            w2,  w2,  #8
        scvtf           v4.4s,   v4.4s
        scvtf           v5.4s,   v5.4s
        widen
        store4          A, x0
        b.gt            1b
        ret
endfunc

// void ff_als_taper_neon(double *y, const double *weight, int len)
function ff_als_taper_neon, export=1
1:
        load4           A, [x0]
        load4           B, [x1], #64
        subs            w2,  w2,  #8
        op4             fmul, A, A, B
        fcvtn           v4.2s,   v0.2d
        fcvtn           v5.2s,   v2.2d
        fcvtn2          v4.4s,   v1.2d
        fcvtn2          v5.4s,   v3.2d
        widen
        store4          A, x0
        b.gt            1b
        ret
endfunc

.macro  fmla4           s0, s1, s2, s3, b0, b1, b2, b3, a
        fmla            \s0\().2d, \b0\().2d, \a
        fmla            \s1\().2d, \b1\().2d, \a
        fmla            \s2\().2d, \b2\().2d, \a
        fmla            \s3\().2d, \b3\().2d, \a
.endm

// Add the products of the two values of a and 17 of b. The even one has lags
// 0 to 15 in C and D. The odd one has lags -1 to 14 in E and F, and 15 in d12.
// The values of b in b0-b3 give way to those that follow b7.
.macro  correlate_pair  a, last, b0, b1, b2, b3, b4, b5, b6, b7
        fmla4           C, \b0, \b1, \b2, \b3, \a\().d[0]
        fmla4           E, \b0, \b1, \b2, \b3, \a\().d[1]
.if \last
        ld1             {\b0\().d}[0], [x7], x9
.else
        load4           \b0, \b1, \b2, \b3, [x7], #64
.endif
        fmla4           D, \b4, \b5, \b6, \b7, \a\().d[0]
        fmla4           F, \b4, \b5, \b6, \b7, \a\().d[1]
        fmla            v12.2d,  \b0\().2d, \a\().d[1]
.endm

// void ff_als_correlate_neon(double *r, const double *a, const double *b, int len, int lags)
function ff_als_correlate_neon, export=1
        stp             d8,  d9,  [sp, #-48]!
        stp             d10, d11, [sp, #16]
        str             d12, [sp, #32]
        mov             x9,  #(2 - 40) * 8
1:      // 16 lags
        add             x6,  x0,  #64
        load4           C, [x0]
        load4           D, [x6]
.irp sum, E, F, v12
        movi            \sum\().16b, #0
.endr
        mov             x6,  x1
        mov             x7,  x2
        mov             w5,  w3
2:      // a run of 32
        mov             w8,  #4
3:      // its values i, i + 8, i + 16 and i + 24, each with the next
        ldr             q9,  [x6, #64]
        ldr             q10, [x6, #128]
        ldr             q11, [x6, #192]
        ldr             q8,  [x6], #16
        load4           A, [x7], #64
        load4           B, [x7], #64
        subs            w8,  w8,  #1
        correlate_pair  v8,  0, A, B
        correlate_pair  v9,  0, B, A
        correlate_pair  v10, 0, A, B
        correlate_pair  v11, 1, B, A
        b.gt            3b
        subs            w5,  w5,  #32
        add             x6,  x6,  #24 * 8
        add             x7,  x7,  #24 * 8
        b.gt            2b

        ext             v24.16b, v24.16b, v25.16b, #8
        ext             v25.16b, v25.16b, v26.16b, #8
        ext             v26.16b, v26.16b, v27.16b, #8
        ext             v27.16b, v27.16b, v28.16b, #8
        ext             v28.16b, v28.16b, v29.16b, #8
        ext             v29.16b, v29.16b, v30.16b, #8
        ext             v30.16b, v30.16b, v31.16b, #8
        ext             v31.16b, v31.16b, v12.16b, #8
        op4             fadd, C, C, E
        op4             fadd, D, D, F
        add             x2,  x2,  #16 * 8
        subs            w4,  w4,  #16
        store4          C, x0
        store4          D, x0
        b.gt            1b

        ldr             d12, [sp, #32]
        ldp             d10, d11, [sp, #16]
        ldp             d8,  d9,  [sp], #48
        ret
endfunc

// void ff_als_dot_neon(double *sum, const double *a, const double *b, int len)
function ff_als_dot_neon, export=1
.irp sum, E, F
        movi            \sum\().16b, #0
.endr
1:
        load4           A, [x1], #64
        load4           B, [x2], #64
        load4           C, [x1], #64
        load4           D, [x2], #64
        subs            w3,  w3,  #16
        op4             fmul, A, A, B
        op4             fmul, C, C, D
        op4             fadd, E, E, A
        op4             fadd, F, F, C
        b.gt            1b

        op4             fadd, A, E, F
        fadd            v0.2d,   v0.2d,   v2.2d
        fadd            v1.2d,   v1.2d,   v3.2d
        fadd            v0.2d,   v0.2d,   v1.2d
        faddp           d0,  v0.2d
        str             d0,  [x0]
        ret
endfunc

// Eight values at f and at b: f = f op k * b and b = b op k * f, with k in F.
.macro  cross           op, f, b
        load4           A, [\f]
        load4           B, [\b]
        op4             fmul, D, A, F
        op4             fmul, C, B, F
        op4             \op,  B, B, D
        op4             \op,  A, A, C
        store4          B, \b
        store4          A, \f
.endm

// void ff_als_schur_neon(double (*f)[8], double (*b)[8], int order)
function ff_als_schur_neon, export=1
1:
        load4           A, [x0]
        load4           B, [x1]
        op4             fdiv, F, A, B
        fneg            v16.2d,  v28.2d
        fneg            v17.2d,  v29.2d
        fneg            v18.2d,  v30.2d
        fneg            v19.2d,  v31.2d
        op4             fmul, A, A, F
        store4          C, x0
        op4             fsub, B, B, A
        mov             x3,  x0
        mov             x4,  x1
        subs            w2,  w2,  #1
        mov             w5,  w2
        store4          B, x4
        b.eq            3f
2:
        subs            w5,  w5,  #1
        cross           fsub, x3, x4
        b.gt            2b
        b               1b
3:
        ret
endfunc

// void ff_als_lattice_neon(double *f, double *b, const double *k, int len)
function ff_als_lattice_neon, export=1
.irp k, F
        ld1r            {\k\().2d}, [x2]
.endr
1:
        subs            w3,  w3,  #8
        cross           fadd, x0, x1
        b.gt            1b
        ret
endfunc

// void ff_als_add_scaled_neon(double *dst, const double *src, const double *gain, int len)
function ff_als_add_scaled_neon, export=1
        ld1r            {v31.2d}, [x2]
1:
        load4           B, [x1], #64
        load4           A, [x0]
        subs            w3,  w3,  #8
        op4             fmul, B, B, ALL(v31)
        op4             fadd, A, A, B
        store4          A, x0
        b.gt            1b
        ret
endfunc

// void ff_als_lattice_corr_neon(double *p, double *u, double *v, const double *k, int len)
function ff_als_lattice_corr_neon, export=1
        ld1r            {v29.2d}, [x3]
        fadd            v30.2d,  v29.2d,  v29.2d
        fmul            v31.2d,  v29.2d,  v29.2d
1:
        load4           A, [x0]
        load4           B, [x1]
        load4           C, [x2]
        subs            w4,  w4,  #8
        op4             fmul, D, A, ALL(v31)
        op4             fadd, E, B, C
        op4             fadd, D, D, A
        op4             fmul, E, E, ALL(v29)
        op4             fmul, A, A, ALL(v30)            // 2k * p
        op4             fadd, D, D, E
        op4             fadd, E, B, A
        store4          D, x0
        op4             fmul, D, C, ALL(v31)
        op4             fmul, B, B, ALL(v31)
        op4             fadd, C, C, A
        op4             fadd, E, E, D
        op4             fadd, C, C, B
        store4          E, x1
        store4          C, x2
        b.gt            1b
        ret
endfunc
