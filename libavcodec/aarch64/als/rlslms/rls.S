/*
 * MPEG-4 ALS: the RLS filter in NEON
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

#include "libavcodec/aarch64/als/offsets.h"

// The kernels run on into the zeros that follow the last entry, which stay zero.
// sshl takes the low byte of each lane as its count, and shifts right if that is negative.

// v31 |= the magnitudes of a-d, through t0-t3
.macro  or_magnitudes   a, b, c, d, t0, t1, t2, t3
        abs             \t0\().2d,  \a\().2d
        abs             \t1\().2d,  \b\().2d
        abs             \t2\().2d,  \c\().2d
        abs             \t3\().2d,  \d\().2d
        orr             \t0\().16b, \t0\().16b, \t1\().16b
        orr             \t2\().16b, \t2\().16b, \t3\().16b
        orr             v31.16b,    v31.16b,    \t0\().16b
        orr             v31.16b,    v31.16b,    \t2\().16b
.endm

// w9 = the leading zeros that the lanes of v31 share
.macro  count_headroom
        fmov            x9,  d31
        mov             x10, v31.d[1]
        orr             x9,  x9,  x10
        clz             x9,  x9
.endm

// w9 and v30 = the shift, 0 or negative, that cuts the magnitudes in v31 to so many bits
.macro  find_shift      bits
        count_headroom
        sub             w9,  w9,  #64 - \bits
        and             w9,  w9,  w9,  asr #31
        dup             v30.16b, w9
.endm

// Shift eight values at x by v30, and leave their low halves in v0 and v1.
.macro  normalize       x
        ld1             {v0.2d, v1.2d, v2.2d, v3.2d}, [\x]
.irp v, v0.2d, v1.2d, v2.2d, v3.2d
        sshl            \v, \v, v30.2d
.endr
        st1             {v0.2d, v1.2d, v2.2d, v3.2d}, [\x], #64
        uzp1            v0.4s,   v0.4s,   v1.4s
        uzp1            v1.4s,   v2.4s,   v3.4s
.endm

// v24, v25 += v0, v1 times the next eight entries of the history at x
.macro  dot_history     x
        ld1             {v4.4s, v5.4s}, [\x], #32
        smlal           v24.2d,  v0.2s,   v4.2s
        smlal2          v25.2d,  v0.4s,   v4.4s
        smlal           v24.2d,  v1.2s,   v5.2s
        smlal2          v25.2d,  v1.4s,   v5.4s
.endm

.macro  return_dot
        add             v24.2d,  v24.2d,  v25.2d
        addp            d0,  v24.2d
        fmov            x0,  d0
        ret
.endm

// int64_t ff_als_rls_project_neon(ALSRLSFilter *f, const int32_t *history)
function ff_als_rls_project_neon, export=1
        ldr             w2,  [x0, #RLS_ORDER]
        ldr             w3,  [x0, #RLS_MATRIX_BITS]
        mov             w4,  #31
        sub             w4,  w4,  w3                    // headroom - 32
        dup             v30.16b, w4
        movi            v31.16b, #0
        add             x4,  x0,  #RLS_V
        mov             x5,  x0
        mov             w6,  w2
        mov             x7,  #RLS_ROW
1:      // eight entries of v
.irp sum, v16, v17, v18, v19
        movi            \sum\().16b, #0
.endr
        mov             x9,  x5
        mov             x10, x1
        mov             w11, w2
2:      // two entries of the history
        ld1             {v0.2d, v1.2d, v2.2d, v3.2d}, [x9], x7
        ld1             {v4.2d, v5.2d, v6.2d, v7.2d}, [x9], x7
        ld1             {v20.2s}, [x10], #8
.irp v, v0, v1, v2, v3, v4, v5, v6, v7
        srshl           \v\().2d, \v\().2d, v30.2d
.endr
        uzp1            v0.4s,   v0.4s,   v1.4s
        uzp1            v2.4s,   v2.4s,   v3.4s
        uzp1            v4.4s,   v4.4s,   v5.4s
        uzp1            v6.4s,   v6.4s,   v7.4s
        subs            w11, w11, #2
        smlal           v16.2d,  v0.2s,   v20.s[0]
        smlal2          v17.2d,  v0.4s,   v20.s[0]
        smlal           v18.2d,  v2.2s,   v20.s[0]
        smlal2          v19.2d,  v2.4s,   v20.s[0]
        smlal           v16.2d,  v4.2s,   v20.s[1]
        smlal2          v17.2d,  v4.4s,   v20.s[1]
        smlal           v18.2d,  v6.2s,   v20.s[1]
        smlal2          v19.2d,  v6.4s,   v20.s[1]
        b.gt            2b
        add             x5,  x5,  #64
        subs            w6,  w6,  #8
        or_magnitudes   v16, v17, v18, v19, v0, v1, v2, v3
        st1             {v16.2d, v17.2d, v18.2d, v19.2d}, [x4], #64
        b.gt            1b

        find_shift      28
        sub             w3,  w3,  #63
        sub             w3,  w3,  w9
        str             w3,  [x0, #RLS_V_SCALE]
        add             x4,  x0,  #RLS_V
        movi            v24.16b, #0
        movi            v25.16b, #0
3:
        normalize       x4
        subs            w2,  w2,  #8
        dot_history     x1
        b.gt            3b
        return_dot
endfunc

// v0-v3 = (a, b times the first lane of factor) << v29
.macro  scaled_products a, b, factor
        smull2          v3.2d,   \b\().4s, \factor\().s[0]
        smull           v2.2d,   \b\().2s, \factor\().s[0]
        smull2          v1.2d,   \a\().4s, \factor\().s[0]
        smull           v0.2d,   \a\().2s, \factor\().s[0]
.irp v, v3.2d, v2.2d, v1.2d, v0.2d
        sshl            \v, \v, v29.2d
.endr
.endm

// int64_t ff_als_rls_gain_neon(ALSRLSFilter *f, int32_t factor, int32_t error, const int32_t *history)
function ff_als_rls_gain_neon, export=1
        fmov            s26, w1
        fmov            s27, w2
        ldr             w4,  [x0, #RLS_V_SCALE]
        ldr             w2,  [x0, #RLS_ORDER]
        mov             w5,  #11
        sub             w5,  w5,  w4
        and             w5,  w5,  #63                   // right
        subs            w4,  w4,  #12                   // left
        csneg           w4,  w4,  w5,  ge
        dup             v29.16b, w4
        movi            v31.16b, #0
        add             x4,  x0,  #RLS_V
        add             x5,  x4,  #RLS_GAIN   - RLS_V
        add             x6,  x4,  #RLS_WEIGHT - RLS_V
        mov             x7,  x5
        mov             w8,  w2
1:
        ld1             {v4.2d, v5.2d, v6.2d, v7.2d}, [x4], #64
        uzp1            v4.4s,   v4.4s,   v5.4s
        uzp1            v6.4s,   v6.4s,   v7.4s
        scaled_products v4, v6, v26
.irp v, v3, v2, v1, v0
        srshr           \v\().2d, \v\().2d, #1
.endr
        subs            w8,  w8,  #8
        or_magnitudes   v3, v2, v1, v0, v4, v5, v6, v7
        st1             {v0.2d, v1.2d, v2.2d, v3.2d}, [x7], #64
        b.gt            1b

        find_shift      30
        neg             w10, w9
        add             w9,  w9,  #30
        and             w9,  w9,  #63
        neg             w9,  w9
        str             w10, [x0, #RLS_GAIN_SCALE]
        dup             v29.16b, w9
        movi            v24.16b, #0
        movi            v25.16b, #0
2:
        normalize       x5
        ld1             {v6.4s, v7.4s}, [x6]
        scaled_products v0, v1, v27
        rshrn           v2.2s,   v2.2d,   #1
        rshrn           v0.2s,   v0.2d,   #1
        rshrn2          v2.4s,   v3.2d,   #1
        rshrn2          v0.4s,   v1.2d,   #1
        add             v1.4s,   v2.4s,   v7.4s
        add             v0.4s,   v0.4s,   v6.4s
        subs            w2,  w2,  #8
        st1             {v0.4s, v1.4s}, [x6], #32
        dot_history     x3
        b.gt            2b
        return_dot
endfunc

// The update takes the lower triangle in strips of four rows, two columns at a
// time. Row n has its entries in v<n>, their products in v<4 + n>, and v<16 + n>
// and v<20 + n> to spare. The macros take each step for all rows before the
// next, which keeps a processor that runs in order busy.

.macro  each_row        first, step
.if \first == 0
        \step           v0, v4, v16, v20
        \step           v1, v5, v17, v21
.endif
        \step           v2, v6, v18, v22
        \step           v3, v7, v19, v23
.endm

.macro  shift_product   p, t, hi, u
        sshl            \t\().2d,  \t\().2d,  v30.2d
.endm

.macro  take_product    p, t, hi, u
        sub             \p\().2d,  \p\().2d,  \t\().2d
.endm

// hi = p / 2^32, toward zero
.macro  find_sign       p, t, hi, u
        cmlt            \u\().2d,  \p\().2d,  #0
.endm

.macro  sign_to_bias    p, t, hi, u
        ushr            \u\().2d,  \u\().2d,  #32
.endm

.macro  find_high       p, t, hi, u
        addhn           \hi\().2s, \p\().2d,  \u\().2d
.endm

// t = p - hi * (2^32 - rest), and p += hi * fold
.macro  widen_high      p, t, hi, u
        shll            \u\().2d,  \hi\().2s, #32
.endm

.macro  take_high       p, t, hi, u
        sub             \t\().2d,  \p\().2d,  \u\().2d
.endm

.macro  fold_high       p, t, hi, u
        smlal           \t\().2d,  \hi\().2s, v28.s[2]
        smlal           \p\().2d,  \hi\().2s, v28.s[0]
.endm

.macro  rest_to_real    p, t, hi, u
        scvtf           \t\().2d,  \t\().2d
.endm

.macro  entry_to_real   p, t, hi, u
        scvtf           \t\().2d,  \p\().2d
.endm

.macro  divide          p, t, hi, u
        fmul            \t\().2d,  \t\().2d,  v29.2d
.endm

.macro  truncate        p, t, hi, u
        fcvtzs          \t\().2d,  \t\().2d
.endm

.macro  add_quotient    p, t, hi, u
        add             \p\().2d,  \p\().2d,  \t\().2d
.endm

// p -= product >> shift, then p += p / lambda, in the rows from first on
.macro  update_rows     wide, first
        each_row        \first, shift_product
        each_row        \first, take_product
.if \wide
    .irp step, find_sign, sign_to_bias, find_high, widen_high, take_high, fold_high, rest_to_real
        each_row        \first, \step
    .endr
.else
        each_row        \first, entry_to_real
.endif
        each_row        \first, divide
        each_row        \first, truncate
        each_row        \first, add_quotient
.endm

// Update two columns of the strip at x6, whose v is in v26. Their mirror image is left in v4-v7.
.macro  update_columns  wide, diagonal
        ldr             q0,  [x6]
        ldr             q1,  [x6, #RLS_ROW]
        ldr             q2,  [x6, #RLS_ROW * 2]
        ldr             q3,  [x6, #RLS_ROW * 3]
.if \diagonal
        smull           v4.2d,   v27.2s,  v26.s[0]      // above the diagonal, gain and v change places
.else
        smull           v4.2d,   v26.2s,  v27.s[0]
.endif
        smull           v5.2d,   v26.2s,  v27.s[1]
        smull           v6.2d,   v26.2s,  v27.s[2]
        smull           v7.2d,   v26.2s,  v27.s[3]
        update_rows     \wide, 0
        str             q0,  [x6]
        str             q1,  [x6, #RLS_ROW]
        str             q2,  [x6, #RLS_ROW * 2]
        str             q3,  [x6, #RLS_ROW * 3]
.if !\diagonal
        trn1            v4.2d,   v0.2d,   v1.2d
        trn2            v6.2d,   v0.2d,   v1.2d
.endif
        trn1            v5.2d,   v2.2d,   v3.2d
        trn2            v7.2d,   v2.2d,   v3.2d
        or_magnitudes   v0, v1, v2, v3, v16, v17, v18, v19
.endm

.macro  rls_update      wide
        ldr             w2,  [x0, #RLS_ORDER]
        ldr             w3,  [x0, #RLS_V_SCALE]
        ldr             w4,  [x0, #RLS_GAIN_SCALE]
.if \wide
        ldur            q28, [x1, #LAMBDA_FOLD]         // and rest
.endif
        add             x1,  x1,  #LAMBDA_ABOVE
        ld1r            {v29.2d}, [x1]
        mov             w5,  #14
        add             w3,  w3,  w4
        sub             w3,  w5,  w3
        and             w3,  w3,  #63
        neg             w3,  w3
        dup             v30.16b, w3
        movi            v31.16b, #0
        add             x1,  x0,  #RLS_V
        add             x3,  x1,  #RLS_GAIN - RLS_V
        mov             x4,  x0                         // the strip
        mov             x5,  x0                         // its mirror image
1:
        ld1             {v24.2d, v25.2d}, [x3], #32
        ldr             q26, [x1]
        mov             x6,  x4
        mov             x7,  x5
        mov             x8,  x1
        cmp             x4,  x5
        uzp1            v27.4s,  v24.4s,  v25.4s
        xtn             v26.2s,  v26.2d
        b.eq            3f
2:
        ldr             q24, [x8, #16]!
        update_columns  \wide, 0
        xtn             v26.2s,  v24.2d
        add             x6,  x6,  #16
        stp             q4,  q5,  [x7]
        stp             q6,  q7,  [x7, #RLS_ROW]
        add             x7,  x7,  #RLS_ROW * 2
        cmp             x6,  x7                         // they meet on the diagonal
        b.ne            2b
3:
        ldr             q24, [x8, #16]
        update_columns  \wide, 1
        str             q5,  [x6, #16]
        str             q7,  [x6, #16 + RLS_ROW]

        // The last two columns have only two rows.
        xtn             v26.2s,  v24.2d
        ldr             q2,  [x6, #16 + RLS_ROW * 2]
        ldr             q3,  [x6, #16 + RLS_ROW * 3]
        smull2          v6.2d,   v27.4s,  v26.s[0]
        smull           v7.2d,   v26.2s,  v27.s[3]
        update_rows     \wide, 2
        abs             v4.2d,   v2.2d
        abs             v5.2d,   v3.2d
        str             q2,  [x6, #16 + RLS_ROW * 2]
        str             q3,  [x6, #16 + RLS_ROW * 3]
        orr             v4.16b,  v4.16b,  v5.16b
        add             x4,  x4,  #RLS_ROW * 4
        add             x5,  x5,  #32
        subs            w2,  w2,  #4
        orr             v31.16b, v31.16b, v4.16b
        b.gt            1b

        count_headroom
        mov             w10, #64
        sub             w9,  w10, w9
        str             w9,  [x0, #RLS_MATRIX_BITS]
        ret
.endm

// void ff_als_rls_update_wide_neon(ALSRLSFilter *f, const ALSRLSLambda *lambda)
function ff_als_rls_update_wide_neon, export=1
        rls_update      1
endfunc

// void ff_als_rls_update_narrow_neon(ALSRLSFilter *f, const ALSRLSLambda *lambda)
function ff_als_rls_update_narrow_neon, export=1
        rls_update      0
endfunc
