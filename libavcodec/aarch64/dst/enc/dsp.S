/*
 * DST encoder: NEON kernels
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

#define CERTAIN    1023
#define MISS       126
#define LOSS_SCALE 10

// A byte has to do with 17 blocks of eight samples: its own, and those after it.
// The scratch memory has a row of that many words for each value of a byte.
#define ROW_USES   272 // a count, for ff_dst_correlate_neon()
#define ROW_SIZE   288

// a .. d = the row's next four blocks + b .. e
.macro  add_blocks      row, a, b, c, d, e
        ld1             {v0.8h, v1.8h, v2.8h, v3.8h}, [\row], #64
        add             \a\().8h, v0.8h,  \b\().8h
        add             \b\().8h, v1.8h,  \c\().8h
        add             \c\().8h, v2.8h,  \d\().8h
        add             \d\().8h, v3.8h,  \e\().8h
.endm

// v16 .. v31 hold what is known of the next 16 blocks. Take a byte; its own block goes to v4.
.macro  push_byte
        ldrb            w7,  [x1], #1
        madd            x7,  x7,  x6,  x4
        add_blocks      x7,  v4,  v16, v17, v18, v19
        add_blocks      x7,  v19, v20, v21, v22, v23
        add_blocks      x7,  v23, v24, v25, v26, v27
        add_blocks      x7,  v27, v28, v29, v30, v31
        ldr             q31, [x7]
.endm

// Add four blocks to the row at x7, giving those of the row at x8.
.macro  extend_row      a, b, c, d
        ld1             {v0.8h, v1.8h, v2.8h, v3.8h}, [x7], #64
        add             v0.8h,   v0.8h,   \a\().8h
        add             v1.8h,   v1.8h,   \b\().8h
        add             v2.8h,   v2.8h,   \c\().8h
        add             v3.8h,   v3.8h,   \d\().8h
        st1             {v0.8h, v1.8h, v2.8h, v3.8h}, [x8], #64
.endm

// void ff_dst_predict_neon(int16_t *z, const uint8_t *dsd, const int16_t *taps, int bias,
//                          DSTKernelScratch *scratch, ptrdiff_t count)
function ff_dst_predict_neon, export=1
        mov             x6,  #ROW_SIZE
        dup             v0.8h,   w3
        movi            v1.8h,   #0
        mov             x7,  x4
        str             q0,  [x7], #16
.rept 8
        stp             q1,  q1,  [x7], #32
.endr

        // Each bit of the byte in turn doubles the rows that are known.
        add             x8,  x4,  x6                    // the next row to make
        sub             x2,  x2,  #16
        mov             w9,  #8
1:      mov             x7,  x2
        ld1             {v16.8h, v17.8h, v18.8h, v19.8h}, [x7], #64
        ld1             {v20.8h, v21.8h, v22.8h, v23.8h}, [x7], #64
        ld1             {v24.8h, v25.8h, v26.8h, v27.8h}, [x7], #64
        ld1             {v28.8h, v29.8h, v30.8h, v31.8h}, [x7], #64
        ld1             {v4.8h}, [x7]
        mov             x7,  x4
        mov             x10, x8
2:      extend_row      v16, v17, v18, v19
        extend_row      v20, v21, v22, v23
        extend_row      v24, v25, v26, v27
        extend_row      v28, v29, v30, v31
        ldr             q0,  [x7], #ROW_SIZE - 256
        add             v0.8h,   v0.8h,   v4.8h
        str             q0,  [x8], #ROW_SIZE - 256
        cmp             x7,  x10
        b.lo            2b
        add             x2,  x2,  #2
        subs            w9,  w9,  #1
        b.gt            1b

        // Sixteen bytes push out whatever the registers held.
        mov             x8,  x1
        sub             x1,  x1,  #16
3:      push_byte
        cmp             x1,  x8
        b.lo            3b
4:      push_byte
        subs            x5,  x5,  #8
        str             q4,  [x0], #16
        b.gt            4b
        ret
endfunc

// The residual of eight samples. zero is -1 where the sample is a zero. Uses v4 .. v7.
.macro  residual        z, zero
        abs             v4.8h,   \z\().8h
        cmlt            v5.8h,   \z\().8h, #0
        umin            v4.8h,   v4.8h,   v16.8h        // size
        eor             v5.16b,  v5.16b,  \zero\().16b  // wrong
        sub             v6.8h,   v16.8h,  v4.8h         // doubt
        shl             \z\().8h, v6.8h,  #5
        sqrdmulh        \z\().8h, \z\().8h, \z\().8h
        sqrdmulh        \z\().8h, \z\().8h, \z\().8h    // fourth
        and             v4.16b,  v4.16b,  v5.16b
        sqrdmulh        v7.8h,   \z\().8h, v6.8h
        sqrdmulh        \z\().8h, \z\().8h, v17.8h
        mla             v7.8h,   v4.8h,   v19.8h
        and             v5.16b,  v5.16b,  v18.16b
        uadalp          v20.4s,  v7.8h                  // loss
        uabd            \z\().8h, \z\().8h, v5.8h       // wrong ? MISS - r : r
        umin            \z\().8h, \z\().8h, v6.8h
.endm

// void ff_dst_loss_neon(int8_t *residual, const int16_t *z, const uint8_t *bits,
//                       int32_t sums[2], ptrdiff_t count)
function ff_dst_loss_neon, export=1
        mov             w5,  #CERTAIN
        dup             v16.8h,  w5
        movi            v17.8h,  #MISS / 2
        movi            v18.8h,  #MISS
        movi            v19.8h,  #LOSS_SCALE
        movi            v20.4s,  #0
        movi            v21.4s,  #0
1:      ld1             {v22.16b}, [x2], #16
        ld1             {v0.8h, v1.8h}, [x1], #32
        cmeq            v22.16b, v22.16b, #0
        zip1            v2.16b,  v22.16b, v22.16b
        zip2            v3.16b,  v22.16b, v22.16b
        residual        v0,  v2
        residual        v1,  v3
        uzp1            v0.16b,  v0.16b,  v1.16b
        eor             v0.16b,  v0.16b,  v22.16b
        sub             v0.16b,  v0.16b,  v22.16b
        saddlp          v1.8h,   v0.16b
        st1             {v0.16b}, [x0], #16
        sadalp          v21.4s,  v1.8h
        subs            x4,  x4,  #16
        b.gt            1b
        addp            v0.4s,   v20.4s,  v21.4s
        addp            v0.4s,   v0.4s,   v0.4s
        st1             {v0.2s}, [x3]
        ret
endfunc

// Clear the row at x7.
.macro  clear_row
.irp    at, 0, 32, 64, 96, 128, 160, 192, 224, 256
        stp             q31, q31, [x7, #\at]
.endr
.endm

// Add the row at x7 to the sums at x0, for each bit of its byte w8, and clear it.
// Bit b of a byte is 1 + i samples before value 8 - b + i.
function empty_row
        cbz             w8,  2f
1:      rbit            w9,  w8
        clz             w9,  w9
        sub             x9,  x7,  x9,  lsl #1
        add             x9,  x9,  #16
        mov             x10, x0
.rept 8
        ld1             {v4.8h, v5.8h}, [x9], #32
        ld1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x10]
        saddw           v0.4s,   v0.4s,   v4.4h
        saddw2          v1.4s,   v1.4s,   v4.8h
        saddw           v2.4s,   v2.4s,   v5.4h
        saddw2          v3.4s,   v3.4s,   v5.8h
        st1             {v0.4s, v1.4s, v2.4s, v3.4s}, [x10], #64
.endr
        sub             w9,  w8,  #1
        ands            w8,  w8,  w9
        b.ne            1b
2:      clear_row
        ret
endfunc

.macro  add_values      first, second
        ld1             {v0.8h, v1.8h, v2.8h, v3.8h}, [x9]
        saddw           v0.8h,   v0.8h,   \first\().8b
        saddw2          v1.8h,   v1.8h,   \first\().16b
        saddw           v2.8h,   v2.8h,   \second\().8b
        saddw2          v3.8h,   v3.8h,   \second\().16b
        st1             {v0.8h, v1.8h, v2.8h, v3.8h}, [x9], #64
.endm

// void ff_dst_correlate_neon(int32_t *sums, const int8_t *values, const uint8_t *dsd,
//                            DSTKernelScratch *scratch, ptrdiff_t count)
// The values from each byte on are added to its row, which has room for 256 uses.
function ff_dst_correlate_neon, export=1
        AARCH64_SIGN_LINK_REGISTER
        stp             x29, x30, [sp, #-16]!
        mov             x29, sp
        movi            v31.16b, #0
        mov             x6,  #ROW_SIZE
        add             x5,  x3,  x6,  lsl #8
        mov             x7,  x0
.rept 16
        stp             q31, q31, [x7], #32
.endr
        mov             x7,  x3
1:      clear_row
        add             x7,  x7,  x6
        cmp             x7,  x5
        b.lo            1b

        add             x4,  x2,  x4,  lsr #3
        sub             x1,  x1,  #128
        sub             x2,  x2,  #16
2:      ldrb            w8,  [x2], #1
        add             x10, x1,  #64
        ldr             d24, [x1, #128]
        ld1             {v16.16b, v17.16b, v18.16b, v19.16b}, [x1]
        ld1             {v20.16b, v21.16b, v22.16b, v23.16b}, [x10]
        madd            x7,  x8,  x6,  x3
        add             x1,  x1,  #8
        mov             x9,  x7
        add_values      v16, v17
        add_values      v18, v19
        add_values      v20, v21
        add_values      v22, v23
        ldr             q0,  [x9]
        ldr             w10, [x7, #ROW_USES]
        saddw           v0.8h,   v0.8h,   v24.8b
        add             w10, w10, #1
        str             q0,  [x9]
        str             w10, [x7, #ROW_USES]
        tbz             w10, #8,  3f
        bl              empty_row
3:      cmp             x2,  x4
        b.lo            2b

        mov             w11, #255
4:      madd            x7,  x11, x6,  x3
        ldr             w10, [x7, #ROW_USES]
        cbz             w10, 5f
        mov             w8,  w11
        bl              empty_row
5:      subs            w11, w11, #1
        b.gt            4b

        ldp             x29, x30, [sp], #16
        AARCH64_VALIDATE_LINK_REGISTER
        ret
endfunc

// void ff_dst_sweep_neon(float *out, const float *in, const float *matrix)
function ff_dst_sweep_neon, export=1
        add             x3,  x0,  #4 * 128
        mov             x4,  #0                         // 4 * i
1:      ldr             s4,  [x1, x4]
        bic             x5,  x4,  #31
        add             x2,  x2,  x5
        add             x5,  x0,  x5
2:      ldp             q2,  q3,  [x2], #32
        ldp             q0,  q1,  [x5]
        fmul            v2.4s,   v2.4s,   v4.s[0]
        fmul            v3.4s,   v3.4s,   v4.s[0]
        fsub            v0.4s,   v0.4s,   v2.4s
        fsub            v1.4s,   v1.4s,   v3.4s
        stp             q0,  q1,  [x5], #32
        cmp             x5,  x3
        b.lo            2b
        add             x4,  x4,  #4
        tbz             x4,  #9,  1b
        ret
endfunc

// void ff_dst_classify_neon(uint8_t *symbol, const int16_t *z, const uint8_t *bits,
//                           ptrdiff_t count)
function ff_dst_classify_neon, export=1
        movi            v5.16b,  #63
1:      ld1             {v0.8h, v1.8h}, [x1], #32
        ld1             {v4.16b}, [x2], #16
        uzp2            v2.16b,  v0.16b,  v1.16b
        abs             v0.8h,   v0.8h
        abs             v1.8h,   v1.8h
        cmge            v2.16b,  v2.16b,  #0
        uqshrn          v0.8b,   v0.8h,   #3
        uqshrn2         v0.16b,  v1.8h,   #3
        eor             v2.16b,  v2.16b,  v4.16b
        umin            v0.16b,  v0.16b,  v5.16b
        sli             v2.16b,  v0.16b,  #1
        st1             {v2.16b}, [x0], #16
        subs            x3,  x3,  #16
        b.gt            1b
        ret
endfunc
