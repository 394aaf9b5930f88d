/*
 * MPEG-4 ALS: the encoder's integer kernels in NEON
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

// void ff_als_deinterleave16_neon(int32_t *left, int32_t *right, const void *src, int shift, int len)
function ff_als_deinterleave16_neon, export=1
        neg             w3,  w3
        dup             v16.8h,  w3
1:
        ld2             {v4.8h, v5.8h}, [x2], #32
        subs            w4,  w4,  #8
        sshl            v4.8h,   v4.8h,   v16.8h
        sshl            v5.8h,   v5.8h,   v16.8h
        sxtl            v0.4s,   v4.4h
        sxtl2           v1.4s,   v4.8h
        sxtl            v2.4s,   v5.4h
        sxtl2           v3.4s,   v5.8h
        st1             {v0.4s, v1.4s}, [x0], #32
        st1             {v2.4s, v3.4s}, [x1], #32
        b.gt            1b
        ret
endfunc

// void ff_als_deinterleave32_neon(int32_t *left, int32_t *right, const void *src, int shift, int len)
function ff_als_deinterleave32_neon, export=1
        neg             w3,  w3
        dup             v16.4s,  w3
1:
        ld2             {v0.4s, v1.4s}, [x2], #32
        ld2             {v2.4s, v3.4s}, [x2], #32
        subs            w4,  w4,  #8
.irp v, v0, v1, v2, v3
        sshl            \v\().4s, \v\().4s, v16.4s
.endr
        stp             q0,  q2,  [x0], #32
        stp             q1,  q3,  [x1], #32
        b.gt            1b
        ret
endfunc

// Add the products of one coefficient and 16 samples to v0-v7.
.macro  tap_from_low    x0, x1, x2, x3, coef
        from_low        smlal, v0, v1, v2, v3, \x0, \x1, \coef
        from_low        smlal, v4, v5, v6, v7, \x2, \x3, \coef
.endm

.macro  tap_from_high   x0, x1, x2, x3, x4, coef
        from_high       smlal, v0, v1, v2, v3, \x0, \x1, \x2, \coef
        from_high       smlal, v4, v5, v6, v7, \x2, \x3, \x4, \coef
.endm

// void ff_als_lpc_residual_neon(int32_t *dst, const int32_t *x, const int32_t *coef, int order, int len)
function ff_als_lpc_residual_neon, export=1
        mov             x9,  #-32 - 48
1:      // 16 outputs
        sub             x5,  x1,  #32
        sub             x6,  x1,  #28
        ld1             {v16.4s, v17.4s, v18.4s, v19.4s}, [x1], #64
        mov             x7,  x2
        mov             w8,  w3
        sshll           v0.2d,   v16.2s,  #20
        sshll2          v1.2d,   v16.4s,  #20
        sshll           v2.2d,   v17.2s,  #20
        sshll2          v3.2d,   v17.4s,  #20
        sshll           v4.2d,   v18.2s,  #20
        sshll2          v5.2d,   v18.4s,  #20
        sshll           v6.2d,   v19.2s,  #20
        sshll2          v7.2d,   v19.4s,  #20
2:      // eight coefficients; v16-v21 are the samples from the oldest on, v22-v27 from the next
        ld1             {v28.4s, v29.4s}, [x7], #32
        ld1             {v16.4s, v17.4s, v18.4s}, [x5], #48
        ld1             {v19.4s, v20.4s, v21.4s}, [x5], x9
        ld1             {v22.4s, v23.4s, v24.4s}, [x6], #48
        ld1             {v25.4s, v26.4s, v27.4s}, [x6], x9
        subs            w8,  w8,  #8
        tap_from_low    v16, v17, v18, v19,      v29.s[3]
        tap_from_high   v16, v17, v18, v19, v20, v29.s[1]
        tap_from_low    v17, v18, v19, v20,      v28.s[3]
        tap_from_high   v17, v18, v19, v20, v21, v28.s[1]
        tap_from_low    v22, v23, v24, v25,      v29.s[2]
        tap_from_high   v22, v23, v24, v25, v26, v29.s[0]
        tap_from_low    v23, v24, v25, v26,      v28.s[2]
        tap_from_high   v23, v24, v25, v26, v27, v28.s[0]
        b.gt            2b

        rshrn           v16.2s,  v0.2d,   #20
        rshrn           v17.2s,  v2.2d,   #20
        rshrn           v18.2s,  v4.2d,   #20
        rshrn           v19.2s,  v6.2d,   #20
        rshrn2          v16.4s,  v1.2d,   #20
        rshrn2          v17.4s,  v3.2d,   #20
        rshrn2          v18.4s,  v5.2d,   #20
        rshrn2          v19.4s,  v7.2d,   #20
        subs            w4,  w4,  #16
        st1             {v16.4s, v17.4s, v18.4s, v19.4s}, [x0], #64
        b.gt            1b
        ret
endfunc

// uint64_t ff_als_sum_folded_neon(const int32_t *src, int len, int shift)
function ff_als_sum_folded_neon, export=1
        neg             w2,  w2
        dup             v18.4s,  w2
        movi            v16.16b, #0
        movi            v17.16b, #0
1:
        ld1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x0], #64
        cmlt            v4.4s,   v0.4s,   #0
        cmlt            v5.4s,   v1.4s,   #0
        cmlt            v6.4s,   v2.4s,   #0
        cmlt            v7.4s,   v3.4s,   #0
.irp v, v0, v1, v2, v3
        add             \v\().4s, \v\().4s, \v\().4s
.endr
        eor             v0.16b,  v0.16b,  v4.16b
        eor             v1.16b,  v1.16b,  v5.16b
        eor             v2.16b,  v2.16b,  v6.16b
        eor             v3.16b,  v3.16b,  v7.16b
.irp v, v0, v1, v2, v3
        ushl            \v\().4s, \v\().4s, v18.4s
.endr
        subs            w1,  w1,  #16
        uadalp          v16.2d,  v0.4s
        uadalp          v17.2d,  v1.4s
        uadalp          v16.2d,  v2.4s
        uadalp          v17.2d,  v3.4s
        b.gt            1b

        add             v16.2d,  v16.2d,  v17.2d
        addp            d0,  v16.2d
        fmov            x0,  d0
        ret
endfunc

// void ff_als_subtract_neon(int32_t *dst, const int32_t *a, const int32_t *b, int len)
function ff_als_subtract_neon, export=1
1:
        ld1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x1], #64
        ld1             {v4.4s, v5.4s, v6.4s, v7.4s}, [x2], #64
        sub             v0.4s,   v0.4s,   v4.4s
        sub             v1.4s,   v1.4s,   v5.4s
        sub             v2.4s,   v2.4s,   v6.4s
        sub             v3.4s,   v3.4s,   v7.4s
        subs            w3,  w3,  #16
        st1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x0], #64
        b.gt            1b
        ret
endfunc
