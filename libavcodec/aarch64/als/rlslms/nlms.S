/*
 * MPEG-4 ALS: the NLMS filter in NEON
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

// sqrdmulh gives (a * b + 2^30) >> 31, which is a weight's change if the
// history and the step are together shifted left by 15 bits.
// - The wide kernel shifts the step's low 16 bits (v30), and adds the product
//   of its other bits (v31), which needs no rounding.
// - The narrow kernel shifts the step as far as it goes (v30), and the history
//   by the rest (v31). The bound on the change leaves room for that.

// Begin to adapt the weights w0 and w1 to the history h0 and h1. t0 and t1 remain to be added.
.macro  change          wide, t0, t1, w0, w1, h0, h1
.if \wide
        sqrdmulh        \t0\().4s, \h0\().4s, v30.4s
        sqrdmulh        \t1\().4s, \h1\().4s, v30.4s
        mla             \w0\().4s, \h0\().4s, v31.4s
        mla             \w1\().4s, \h1\().4s, v31.4s
.else
        sshl            \t0\().4s, \h0\().4s, v31.4s
        sshl            \t1\().4s, \h1\().4s, v31.4s
        sqrdmulh        \t0\().4s, \t0\().4s, v30.4s
        sqrdmulh        \t1\().4s, \t1\().4s, v30.4s
.endif
.endm

.macro  dot_row         w0, w1, h0, h1
        smlal           v24.2d,  \w0\().2s, \h0\().2s
        smlal2          v25.2d,  \w0\().4s, \h0\().4s
        smlal           v26.2d,  \w1\().2s, \h1\().2s
        smlal2          v27.2d,  \w1\().4s, \h1\().4s
.endm

.macro  nlms            wide
        ldp             x3,  x4,  [x0, #NLMS_WEIGHT]    // and the history
        ldr             w5,  [x0, #NLMS_ROWS]
        ldp             q18, q19, [x0, #NLMS_FEED]
        mov             w6,  #0x0100
        movk            w6,  #0x0302, lsl #16
        ld1             {v2.4s, v3.4s}, [x4], #32       // the row before those in the loop
        movi            v20.16b, #4
        dup             v16.4s,  w6
        dup             v17.4s,  w6
        mla             v16.4s,  v18.4s,  v20.4s        // from lanes to bytes
        mla             v17.4s,  v19.4s,  v20.4s
        str             x4,  [x0, #NLMS_HISTORY]
        add             x6,  x4,  x5,  lsl #5
.irp sum, v24.16b, v25.16b, v26.16b, v27.16b
        movi            \sum, #0
.endr
        tbl             v16.16b, {v2.16b}, v16.16b
        tbl             v17.16b, {v2.16b, v3.16b}, v17.16b
        mov             v16.s[0], w2
        stp             q16, q17, [x6, #-32]
.if \wide
        tbz             w5,  #0,  1f
        ld1             {v4.4s, v5.4s}, [x3]
        change          1, v16, v17, v4, v5, v2, v3
        ld1             {v2.4s, v3.4s}, [x4], #32
        add             v4.4s,   v4.4s,   v16.4s
        add             v5.4s,   v5.4s,   v17.4s
        subs            w5,  w5,  #1
        st1             {v4.4s, v5.4s}, [x3], #32
        dot_row         v4, v5, v2, v3
        b.eq            2f
.endif
1:
        ld1             {v4.4s, v5.4s, v6.4s, v7.4s}, [x3]
        change          \wide, v16, v17, v4, v5, v2, v3
        ld1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x4], #64
        subs            w5,  w5,  #2
        change          \wide, v18, v19, v6, v7, v0, v1
        add             v4.4s,   v4.4s,   v16.4s
        add             v5.4s,   v5.4s,   v17.4s
        add             v6.4s,   v6.4s,   v18.4s
        add             v7.4s,   v7.4s,   v19.4s
        dot_row         v4, v5, v0, v1
        st1             {v4.4s, v5.4s, v6.4s, v7.4s}, [x3], #64
        dot_row         v6, v7, v2, v3
        b.gt            1b
2:
        add             v24.2d,  v24.2d,  v25.2d
        add             v26.2d,  v26.2d,  v27.2d
        add             v24.2d,  v24.2d,  v26.2d
        addp            d0,  v24.2d
        fmov            x0,  d0
        ret
.endm

// int64_t ff_als_nlms_wide_neon(ALSNLMSFilter *f, int32_t step, int32_t newest)
function ff_als_nlms_wide_neon, export=1
        ubfiz           w3,  w1,  #15, #16
        asr             w4,  w1,  #16
        dup             v30.4s,  w3
        dup             v31.4s,  w4
        nlms            1
endfunc

// int64_t ff_als_nlms_narrow_neon(ALSNLMSFilter *f, int32_t step, int32_t newest)
function ff_als_nlms_narrow_neon, export=1
        cls             w3,  w1
        mov             w4,  #15
        subs            w5,  w4,  w3
        csel            w3,  w3,  w4,  gt
        csel            w5,  w5,  wzr, gt
        lsl             w3,  w1,  w3
        dup             v31.4s,  w5
        dup             v30.4s,  w3
        nlms            0
endfunc
