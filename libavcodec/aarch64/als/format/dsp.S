/*
 * MPEG-4 ALS: the shared kernels in NEON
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

#include "products.S"

const reverse_words, align=4
        .byte           12, 13, 14, 15, 8, 9, 10, 11, 4, 5, 6, 7, 0, 1, 2, 3
endconst

// LPC synthesis, eight outputs at a time. Each is bits 20 and up of
// (residual << 20) + 2^19 - 1 - the products. Vectors take the products of
// earlier samples. Those among the eight are a chain from each sample to the
// next, which is shorter in general registers.

// Apply the eight samples in x0 and x1, oldest first. e0-e3 are 16 coefficients,
// and o0-o3 the same from the second on; the upper halves are left from the last step.
.macro  eight_samples   x0, x1, e0, e1, e2, e3, o0, o1, o2, o3
        ld1             {\o0\().4s, \o1\().4s}, [x13], x15
        ld1             {\e0\().4s, \e1\().4s}, [x12], x15
        from_high       smlsl, v4, v5, v6, v7, \o1, \o2, \o3, \x0\().s[0]
        from_high       smlsl, v0, v1, v2, v3, \e1, \e2, \e3, \x0\().s[1]
        from_low        smlsl, v4, v5, v6, v7, \o1, \o2,      \x0\().s[2]
        from_low        smlsl, v0, v1, v2, v3, \e1, \e2,      \x0\().s[3]
        from_high       smlsl, v4, v5, v6, v7, \o0, \o1, \o2, \x1\().s[0]
        from_high       smlsl, v0, v1, v2, v3, \e0, \e1, \e2, \x1\().s[1]
        from_low        smlsl, v4, v5, v6, v7, \o0, \o1,      \x1\().s[2]
        from_low        smlsl, v0, v1, v2, v3, \e0, \e1,      \x1\().s[3]
.endm

// Finish the output in register n, and take its products off the later ones. w4-w10 are coef[0-6].
.macro  finish_output   bits, lane, n, s1, s2, s3, s4, s5, s6, s7
        sbfx            x\n, x\n, #20, #\bits
        take_product    \n, w4,  \s1
        take_product    \n, w5,  \s2
        take_product    \n, w6,  \s3
        take_product    \n, w7,  \s4
        take_product    \n, w8,  \s5
        take_product    \n, w9,  \s6
        take_product    \n, w10, \s7
        mov             \lane, w\n
.endm

.macro  take_product    n, coef, sum
.ifnb \sum
        smsubl          \sum, w\n, \coef, \sum
.endif
.endm

.macro  lpc_restore     bits
        str             x19, [sp, #-16]!
        ldp             w4,  w5,  [x1]
        ldp             w6,  w7,  [x1, #8]
        ldp             w8,  w9,  [x1, #16]
        ldr             w10, [x1, #24]
        ldp             q26, q27, [x0, #-32]            // the newest eight samples stay here
        sub             w2,  w2,  #1
        lsr             w2,  w2,  #3                    // groups of eight before those
        mov             x11, #(1 << 19) - 1
        add             x1,  x1,  x2,  lsl #5
        dup             v28.2d,  x11
1:
        ld1             {v24.4s, v25.4s}, [x0]
        sub             x11, x0,  x2,  lsl #5
        mov             x12, x1
        add             x13, x1,  #4
        mov             x15, #-32
        sub             x11, x11, #32
.irp sum, v4.16b, v5.16b, v6.16b, v7.16b
        mov             \sum, v28.16b
.endr
        sshll           v0.2d,   v24.2s,  #20
        sshll2          v1.2d,   v24.4s,  #20
        sshll           v2.2d,   v25.2s,  #20
        sshll2          v3.2d,   v25.4s,  #20
        mov             w14, w2
        tbz             w2,  #0,  2f
.irp padding, v16.16b, v17.16b, v18.16b, v19.16b
        movi            \padding, #0
.endr
        b               4f
2:
.irp padding, v20.16b, v21.16b, v22.16b, v23.16b
        movi            \padding, #0
.endr
        cbz             w2,  5f
3:
        ld1             {v24.4s, v25.4s}, [x11], #32
        eight_samples   v24, v25, v16, v17, v20, v21, v18, v19, v22, v23
4:
        ld1             {v24.4s, v25.4s}, [x11], #32
        subs            w14, w14, #2
        eight_samples   v24, v25, v20, v21, v16, v17, v22, v23, v18, v19
        b.gt            3b
5:
        eight_samples   v26, v27, v16, v17, v20, v21, v18, v19, v22, v23
        add             v0.2d,   v0.2d,   v4.2d
        add             v1.2d,   v1.2d,   v5.2d
        add             v2.2d,   v2.2d,   v6.2d
        add             v3.2d,   v3.2d,   v7.2d
        fmov            x11, d0
        mov             x12, v0.d[1]
        fmov            x13, d1
        mov             x14, v1.d[1]
        fmov            x15, d2
        mov             x16, v2.d[1]
        fmov            x17, d3
        mov             x19, v3.d[1]
        finish_output   \bits, v26.s[0], 11, x12, x13, x14, x15, x16, x17, x19
        finish_output   \bits, v26.s[1], 12, x13, x14, x15, x16, x17, x19
        finish_output   \bits, v26.s[2], 13, x14, x15, x16, x17, x19
        finish_output   \bits, v26.s[3], 14, x15, x16, x17, x19
        finish_output   \bits, v27.s[0], 15, x16, x17, x19
        finish_output   \bits, v27.s[1], 16, x17, x19
        finish_output   \bits, v27.s[2], 17, x19
        finish_output   \bits, v27.s[3], 19
        subs            w3,  w3,  #8
        st1             {v26.4s, v27.4s}, [x0], #32
.if \bits < 32
        addhn           v31.4h,  v26.4s,  v29.4s        // (x + 0x8000) >> 16
        addhn2          v31.8h,  v27.4s,  v29.4s
        orr             v30.16b, v30.16b, v31.16b
.endif
        b.gt            1b
        ldr             x19, [sp], #16
.endm

// void ff_als_lpc_restore_neon(int32_t *x, const int32_t *coef, int order, int len)
function ff_als_lpc_restore_neon, export=1
        lpc_restore     32
        ret
endfunc

// int ff_als_lpc_restore16_neon(int32_t *x, const int32_t *coef, int order, int len,
//                               const ALSSplitCoefs *split, int16_t *x16)
// Two products of 16 bits cost as much as one of 32, so the split is of no use.
function ff_als_lpc_restore16_neon, export=1
        movi            v29.4s,  #0x80, lsl #8
        movi            v30.16b, #0
        lpc_restore     20
        umaxv           h0,  v30.8h
        fmov            w0,  s0
        cmp             w0,  #0
        cset            w0,  eq
        ret
endfunc

// uint32_t ff_als_parcor_step_neon(int32_t *dst, const int32_t *src, int par, int m)
function ff_als_parcor_step_neon, export=1
        movrel          x4,  reverse_words
        ld1             {v30.16b}, [x4]
        lsl             w2,  w2,  #11                   // sqrdmulh drops 31 bits
        add             x4,  x1,  w3,  uxtw #2
        mov             x5,  #-64
        dup             v31.4s,  w2
        movi            v28.16b, #0
        sub             x4,  x4,  #64
1:
        ld1             {v4.4s, v5.4s, v6.4s, v7.4s}, [x4], x5
        ld1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x1], #64
.irp v, v4, v5, v6, v7
        sqrdmulh        \v\().4s,  \v\().4s, v31.4s
.endr
.irp v, v4, v5, v6, v7
        tbl             \v\().16b, {\v\().16b}, v30.16b
.endr
        add             v3.4s,   v3.4s,   v4.4s
        add             v2.4s,   v2.4s,   v5.4s
        add             v1.4s,   v1.4s,   v6.4s
        add             v0.4s,   v0.4s,   v7.4s
        abs             v4.4s,   v3.4s
        abs             v5.4s,   v2.4s
        abs             v6.4s,   v1.4s
        abs             v7.4s,   v0.4s
        orr             v4.16b,  v4.16b,  v5.16b
        orr             v6.16b,  v6.16b,  v7.16b
        subs            w3,  w3,  #16
        orr             v28.16b, v28.16b, v4.16b
        st1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x0], #64
        orr             v28.16b, v28.16b, v6.16b
        b.ge            1b

        fmov            x0,  d28
        mov             x1,  v28.d[1]
        orr             x0,  x0,  x1
        lsr             x1,  x0,  #32
        orr             w0,  w0,  w1
        ret
endfunc

// 16 samples from src, times gain, into v16-v23
.macro  one_tap         op, src, gain, a, b, c, d
        ld1             {\a\().4s, \b\().4s, \c\().4s, \d\().4s}, [\src], #64
        \op             v16.2d,  \a\().2s, \gain
        \op\()2         v17.2d,  \a\().4s, \gain
        \op             v18.2d,  \b\().2s, \gain
        \op\()2         v19.2d,  \b\().4s, \gain
        \op             v20.2d,  \c\().2s, \gain
        \op\()2         v21.2d,  \c\().4s, \gain
        \op             v22.2d,  \d\().2s, \gain
        \op\()2         v23.2d,  \d\().4s, \gain
.endm

// void ff_als_add_taps_neon(int32_t *dst, const int32_t *src, const int *gain, const int *tap, int len)
function ff_als_add_taps_neon, export=1
        ldr             q30, [x2]
        ldr             d31, [x2, #16]
        ldpsw           x5,  x6,  [x3]
        ldpsw           x7,  x8,  [x3, #8]
        ldpsw           x9,  x10, [x3, #16]
.irp tap, x5, x6, x7, x8, x9, x10
        add             \tap, x1, \tap, lsl #2
.endr
1:
        one_tap         smull, x5,  v30.s[0], v0, v1, v2, v3
        one_tap         smlal, x6,  v30.s[1], v4, v5, v6, v7
        one_tap         smlal, x7,  v30.s[2], v0, v1, v2, v3
        one_tap         smlal, x8,  v30.s[3], v4, v5, v6, v7
        one_tap         smlal, x9,  v31.s[0], v0, v1, v2, v3
        one_tap         smlal, x10, v31.s[1], v4, v5, v6, v7
        ld1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x0]
        rshrn           v4.2s,   v16.2d,  #7
        rshrn           v5.2s,   v18.2d,  #7
        rshrn           v6.2s,   v20.2d,  #7
        rshrn           v7.2s,   v22.2d,  #7
        rshrn2          v4.4s,   v17.2d,  #7
        rshrn2          v5.4s,   v19.2d,  #7
        rshrn2          v6.4s,   v21.2d,  #7
        rshrn2          v7.4s,   v23.2d,  #7
        add             v0.4s,   v0.4s,   v4.4s
        add             v1.4s,   v1.4s,   v5.4s
        add             v2.4s,   v2.4s,   v6.4s
        add             v3.4s,   v3.4s,   v7.4s
        subs            w4,  w4,  #16
        st1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x0], #64
        b.gt            1b
        ret
endfunc

// void ff_als_undo_difference_neon(int32_t *x, const int32_t *other, int negate, int len)
function ff_als_undo_difference_neon, export=1
        mov             w4,  #1
        sub             w2,  w4,  w2,  lsl #1
        dup             v16.4s,  w2
1:
        ld1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x0]
        ld1             {v4.4s, v5.4s, v6.4s, v7.4s}, [x1], #64
        mla             v4.4s,   v0.4s,   v16.4s
        mla             v5.4s,   v1.4s,   v16.4s
        mla             v6.4s,   v2.4s,   v16.4s
        mla             v7.4s,   v3.4s,   v16.4s
        subs            w3,  w3,  #16
        st1             {v4.4s, v5.4s, v6.4s, v7.4s}, [x0], #64
        b.gt            1b
        ret
endfunc

// void ff_als_interleave2_16_neon(void *dst, const int32_t *left, const int32_t *right, int shift, int len)
function ff_als_interleave2_16_neon, export=1
        dup             v16.8h,  w3
1:
        ld1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x1], #64
        ld1             {v4.4s, v5.4s, v6.4s, v7.4s}, [x2], #64
        trn1            v0.8h,   v0.8h,   v4.8h
        trn1            v1.8h,   v1.8h,   v5.8h
        trn1            v2.8h,   v2.8h,   v6.8h
        trn1            v3.8h,   v3.8h,   v7.8h
.irp v, v0, v1, v2, v3
        ushl            \v\().8h, \v\().8h, v16.8h
.endr
        subs            w4,  w4,  #16
        st1             {v0.8h, v1.8h, v2.8h, v3.8h}, [x0], #64
        b.gt            1b
        ret
endfunc

// void ff_als_interleave2_32_neon(void *dst, const int32_t *left, const int32_t *right, int shift, int len)
function ff_als_interleave2_32_neon, export=1
        dup             v16.4s,  w3
1:
        ldp             q0,  q2,  [x1], #32
        ldp             q1,  q3,  [x2], #32
.irp v, v0, v1, v2, v3
        ushl            \v\().4s, \v\().4s, v16.4s
.endr
        subs            w4,  w4,  #8
        st2             {v0.4s, v1.4s}, [x0], #32
        st2             {v2.4s, v3.4s}, [x0], #32
        b.gt            1b
        ret
endfunc
