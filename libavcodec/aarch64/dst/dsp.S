/*
 * DST decoder: NEON kernels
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
#include "libavcodec/aarch64/neon.S"

#include "offsets.h"

// [A >> 7]: K. A word's upper byte looks up the zero at the start.
const k_table, align=4
        .byte           0, 0, 0, 0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0
        .byte           8, 9, 9, 9, 10, 11, 11, 11, 12, 13, 13, 13, 14, 15, 15, 15
endconst

const lane_numbers, align=4
        .short          0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
endconst

.macro  add_large       to, from, value
        add             \to,  \from, #((\value) & 0xFFF)
        add             \to,  \to,   #((\value) >> 12), lsl #12
.endm

.macro  add_row         row
        ld1             {v4.8h, v5.8h, v6.8h, v7.8h}, [\row], #64
        add             v0.8h,   v0.8h,   v4.8h
        add             v1.8h,   v1.8h,   v5.8h
        add             v2.8h,   v2.8h,   v6.8h
        add             v3.8h,   v3.8h,   v7.8h
.endm

// ff_dst_model_push(), of one row or two. Moves the pointers on; uses v0 .. v7.
.macro  push_byte       score, row, second
.irp    part, 0, 1, 2, 3
        ldp             q0,  q1,  [\score, #16]
.if \part < 3
        ldp             q2,  q3,  [\score, #48]
.else
        ldr             q2,       [\score, #48]
        movi            v3.8h,   #0
.endif
        add_row         \row
.ifnb \second
        add_row         \second
.endif
        st1             {v0.8h, v1.8h, v2.8h, v3.8h}, [\score], #64
.endr
.endm

// At least 57 bits of a lane's code, at the top of a register
.macro  peek            bits, lane, next, tmp
        mov             \bits, #0
        tbz             \next, #63, 8f
        ldr             \bits, [\lane, #LANE_END]
        asr             \tmp,  \next, #3
        ldr             \bits, [\bits, \tmp]
        and             \tmp,  \next, #7
        rev             \bits, \bits
        lsl             \bits, \bits, \tmp
        cmn             \next, #64
        b.le            8f
        lsr             \bits, \bits, \next             // by 64 + next
        lsl             \bits, \bits, \next
8:
.endm

// ff_dst_arith_refill() of the code in x4, for the lane in x0
function refill_alone
        ldr             x14, [x0, #LANE_NEXT]
        peek            x15, x0,  x14, x16
        add             x14, x14, #32
        str             x14, [x0, #LANE_NEXT]
        neg             x16, x4
        and             x16, x16, x4                    // the one bit
        lsr             x15, x15, #31
        sub             x4,  x4,  x16
        orr             x15, x15, #1
        lsr             x16, x16, #32
        madd            x4,  x15, x16, x4
        ret
endfunc

// Between bytes a channel's node register holds its next score, which so need
// not wait for the vectors.
.macro  decode_sample   ch, node, model, n
        cbnz            w4,  7f
        bl              refill_alone
7:
.if \n
        ldrh            w14, [\model, #2 * \n]
        add             x15, \model, x\node, lsl #1
        ldrh            w15, [x15, #MODEL_NEAR]
        add             x14, x1,  x14, lsl #1
        add             x14, x14, \model
        ldrh            w14, [x14, x15, lsl #1]         // odds
.else
        add             x14, x1,  \model
        ldrh            w14, [x14, x\node, lsl #1]
        mov             w\node, #1
.endif
        ldrb            w15, [x3, x5]                   // shift
        ldrb            w16, [x2, x5]                   // k
        and             w17, w14, #255
        lsl             w5,  w5,  w15
        lsl             x4,  x4,  x15
        msub            w5,  w16, w17, w5               // right
        mul             w16, w16, w17                   // wrong
        subs            x15, x4,  x5,  lsl #48          // carries if the prediction was wrong
        csel            w5,  w16, w5,  cs
        csel            x4,  x15, x4,  cs
        adc             w\node, w\node, w\node
        eor             w\node, w\node, w14, lsr #8
.if \n == 7
        strb            w\node, [x6], #1
        ldrh            w14, [\model, #2 * 8]
        add             x15, \model, x\node, lsl #1
        ldrh            w15, [x15, #MODEL_NEAR]
        add_large       x16, \model, MODELS_LONG_FAR-MODELS_LANE-256*256
        add             x16, x16, x\node, lsl #8
        add             w\node, w14, w15
        mov             x17, \model
        push_byte       x17, x16
.endif
.endm

.macro  first_score     ch, node, model, n
        add_large       \model, x1, MODELS_LANE+\ch*MODELS_SIZE
        ldrh            w\node, [\model]
.endm

.macro  for_channel     op, channels, n, ch, node, model
.if \ch < \channels
        \op             \ch, \node, \model, \n
.endif
.endm

.macro  for_each        op, channels, n
        for_channel     \op, \channels, \n, 0,  8, x19
        for_channel     \op, \channels, \n, 1,  9, x20
        for_channel     \op, \channels, \n, 2, 10, x21
        for_channel     \op, \channels, \n, 3, 11, x22
        for_channel     \op, \channels, \n, 4, 12, x23
        for_channel     \op, \channels, \n, 5, 13, x24
.endm

// void ff_dst_decode_alone<channels>_neon(DSTLane *lane, DSTModels *models,
//                                         const DSTRangeTables *tables, int bytes)
.macro  decode_alone    channels
function ff_dst_decode_alone\channels\()_neon, export=1
        AARCH64_SIGN_LINK_REGISTER
        stp             x29, x30, [sp, #-64]!
        mov             x29, sp
        stp             x19, x20, [sp, #16]
        stp             x21, x22, [sp, #32]
        stp             x23, x24, [sp, #48]
        ldr             x4,  [x0, #LANE_CODE]
        ldr             w5,  [x0, #LANE_RANGE]
        ldr             x6,  [x0, #LANE_DSD]
        mov             w7,  #\channels
        umaddl          x7,  w7,  w3,  x6               // the end of the output
        add             x3,  x2,  #TABLES_SHIFT
        for_each        first_score, \channels, 0
        mov             x1,  #0
        add_large       x1,  x1,  MODELS_LONG_ODDS-MODELS_LANE
1:
.irp    n, 0, 1, 2, 3, 4, 5, 6, 7
        for_each        decode_sample, \channels, \n
.endr
        cmp             x6,  x7
        b.lo            1b

        str             x4,  [x0, #LANE_CODE]
        str             w5,  [x0, #LANE_RANGE]
        str             x6,  [x0, #LANE_DSD]
        ldp             x19, x20, [sp, #16]
        ldp             x21, x22, [sp, #32]
        ldp             x23, x24, [sp, #48]
        ldp             x29, x30, [sp], #64
        AARCH64_VALIDATE_LINK_REGISTER
        ret
endfunc
.endm

decode_alone 1
decode_alone 2
decode_alone 3
decode_alone 4
decode_alone 5
decode_alone 6

// In ff_dst_decode_lanes_neon(), a lane is a word of a pair of vectors. Unused
// lanes compute nonsense, which stays within their own models. In place of the
// score we take y, the score less the lowest that predicts a one; then
// Z = 2 * y + (R & 1).
//
// x0 lanes, x1 models, x2 nb_lanes, x3 the end of the models, w4 bytes,
// x5 the channel's models, x6 its state on the stack
// v16, v17 range; v18, v19 code
// v20, v21 and v22, v23: up to 31 bits of code, then a one bit, then zeros
// v24, v25 k_table; v27, v28 -1 in unused lanes; v29 16; v31 lane * MODEL_SIZE

#define STATE_Y           0   // [8], of the current byte, as far as known
#define STATE_PROBABILITY 256 // for the next sample
#define STATE_ZERO        288 // -1 where that is predicted to be a zero
#define STATE_BYTE        320 // the samples so far
#define STATE_SIZE        352

#define STACK_HIGH        0
#define STACK_LOW         32
#define STACK_STATES      64
#define STACK_SIZE        (STACK_STATES + 6 * STATE_SIZE)

// Move each lane's next on by the bits used, and load v20 .. v23 from there.
function refill_lanes
        st1             {v20.8h, v21.8h, v22.8h, v23.8h}, [sp]
        mov             x7,  x0
        mov             x8,  sp
        mov             w9,  w2
1:      ldrh            w10, [x8, #STACK_HIGH]
        ldrh            w11, [x8, #STACK_LOW]
        ldr             x12, [x7, #LANE_NEXT]
        orr             w10, w11, w10, lsl #16
        rbit            w10, w10
        clz             w10, w10
        add             x12, x12, x10
        str             x12, [x7, #LANE_NEXT]
        peek            x10, x7,  x12, x11
        lsr             x11, x10, #32
        lsr             x10, x10, #48
        orr             w11, w11, #1
        strh            w11, [x8, #STACK_LOW]
        strh            w10, [x8], #2
        add             x7,  x7,  #LANE_SIZE
        subs            w9,  w9,  #1
        b.gt            1b
        ld1             {v20.8h, v21.8h, v22.8h, v23.8h}, [sp]
        ret
endfunc

// From y in v0 and v1, prepare the channel's next sample. Keeps v6 and v7.
.macro  predict
        ldp             q2,  q3,  [x5, #MODELS_ODD]
        sub             v2.8h,   v2.8h,   v0.8h
        sub             v3.8h,   v3.8h,   v1.8h
        smax            v2.8h,   v2.8h,   v0.8h
        smax            v3.8h,   v3.8h,   v1.8h
        uqshl           v2.8h,   v2.8h,   #8
        uqshl           v3.8h,   v3.8h,   #8
        mov             v4.16b,  v31.16b
        mov             v5.16b,  v31.16b
        usra            v4.8h,   v2.8h,   #10           // FFMIN(|Z| >> 3, 63)
        usra            v5.8h,   v3.8h,   #10
        cmlt            v0.8h,   v0.8h,   #0
        cmlt            v1.8h,   v1.8h,   #0
        add_large       x7,  x5,  MODELS_LANE+MODEL_PROBABILITY
        add_large       x8,  x7,  8*MODEL_SIZE
        stp             q0,  q1,  [x6, #STATE_ZERO]
        movi            v2.8h,   #0
        movi            v3.8h,   #0
.irp    quarter, 0, 1
        mov             x9,  v4.d[\quarter]
        mov             x10, v5.d[\quarter]
.irp    i, 0, 1, 2, 3
        add             x11, x7,  w9,  uxth
        add             x12, x8,  w10, uxth
.if \i < 3
        lsr             x9,  x9,  #16
        lsr             x10, x10, #16
.endif
        ld1             {v2.b}[8 * \quarter + 2 * \i], [x11]
        ld1             {v3.b}[8 * \quarter + 2 * \i], [x12]
.endr
.endr
        stp             q2,  q3,  [x6, #STATE_PROBABILITY]
.endm

.macro  store_y         n, half
        ldr             q26, [x5, #32 * \n + \half]     // start
        add             v26.8h,  v26.8h,  v\n\().8h
        str             q26, [x6, #STATE_Y + 32 * \n + \half]
.endm

// Transpose the lanes' next eight scores.
.macro  start_byte      n
        add             x7,  x5,  #MODELS_LANE
.irp    half, 0, 16
.irp    r, 0, 1, 2, 3, 4, 5, 6, 7
        ldr             q\r, [x7]
        add             x7,  x7,  x13
.endr
        transpose_8x8H  v0,  v1,  v2,  v3,  v4,  v5,  v6,  v7,  v26, v30
.irp    r, 0, 1, 2, 3, 4, 5, 6, 7
        store_y         \r,  \half
.endr
.endr
        ldp             q0,  q1,  [x6, #STATE_Y]
        predict
.endm

// Leaves -1 in one where the sample is a one.
.macro  decide          range, code, probability, zero, one, tmp
        ushr            \tmp\().8h,   \range\().8h, #7
        tbl             \tmp\().16b,  {v24.16b, v25.16b}, \tmp\().16b
        mul             \probability\().8h, \probability\().8h, \tmp\().8h     // wrong
        sub             \range\().8h, \range\().8h, \probability\().8h         // right
        cmhi            \one\().8h,   \range\().8h, \code\().8h
        bic             \tmp\().16b,  \range\().16b, \one\().16b
        bif             \range\().16b, \probability\().16b, \one\().16b
        sub             \code\().8h,  \code\().8h,  \tmp\().8h
        eor             \one\().16b,  \one\().16b,  \zero\().16b
.endm

.macro  renormalize     range, code, high, low, left, right
        shl             \left\().8h,  \range\().8h, #4
        clz             \left\().8h,  \left\().8h
        sub             \right\().8h, \left\().8h,  v29.8h
        ushl            \range\().8h, \range\().8h, \left\().8h
        ushl            v26.8h,       \high\().8h,  \right\().8h
        ushl            \right\().8h, \low\().8h,   \right\().8h
        ushl            \code\().8h,  \code\().8h,  \left\().8h
        ushl            \high\().8h,  \high\().8h,  \left\().8h
        ushl            \low\().8h,   \low\().8h,   \left\().8h
        orr             \code\().16b, \code\().16b, v26.16b
        orr             \high\().16b, \high\().16b, \right\().16b
.endm

// v0, v1: y of sample m, with the part of sample n, which is in v6 and v7
.macro  add_sample      m, n
        ldp             q2,  q3,  [x5, #MODELS_TAP + 32 * (\m - \n - 1)]
        ldp             q0,  q1,  [x6, #STATE_Y + 32 * (\m)]
        mls             v0.8h,   v2.8h,   v6.8h
        mls             v1.8h,   v3.8h,   v7.8h
.endm

.macro  decode_vector   n
        ldp             q0,  q1,  [x6, #STATE_PROBABILITY]
        ldp             q2,  q3,  [x6, #STATE_ZERO]
        decide          v16, v18, v0,  v2,  v6,  v4
        decide          v17, v19, v1,  v3,  v7,  v5
        renormalize     v16, v18, v20, v22, v0,  v2
        renormalize     v17, v19, v21, v23, v1,  v3

        // With the one bit in the top byte, the next decision may lack code.
        orr             v0.16b,  v22.16b, v27.16b
        orr             v1.16b,  v23.16b, v28.16b
        shl             v2.8h,   v20.8h,  #8
        shl             v3.8h,   v21.8h,  #8
        orr             v0.16b,  v0.16b,  v2.16b
        orr             v1.16b,  v1.16b,  v3.16b
        umin            v0.8h,   v0.8h,   v1.8h
        uminv           h30,     v0.8h
.if \n < 7
        add_sample      \n+1, \n
        predict
.endif
.irp    m, 2, 3, 4, 5, 6, 7
.if \m > \n + 1
        add_sample      \m, \n
        stp             q0,  q1,  [x6, #STATE_Y + 32 * \m]
.endif
.endr
.if \n
        ldp             q0,  q1,  [x6, #STATE_BYTE]
        sli             v6.8h,   v0.8h,   #1
        sli             v7.8h,   v1.8h,   #1
.endif
        stp             q6,  q7,  [x6, #STATE_BYTE]
        fmov            w7,  s30
        cbnz            w7,  7f
        bl              refill_lanes
7:
.endm

.macro  finish_byte     n
        add             x7,  x5,  #MODELS_LANE
        mov             x8,  x0
        add             x9,  x6,  #STATE_BYTE
        mov             w10, w2
3:      ldrb            w11, [x9], #2
        ldr             x12, [x8, #LANE_DSD]
        strb            w11, [x12], #1
        str             x12, [x8, #LANE_DSD]
        add             x15, x7,  #MODEL_FAR
        lsr             w12, w11, #4
        and             w11, w11, #15
        madd            x12, x12, x14, x15
        madd            x11, x11, x14, x15
        add             x12, x12, #8
        mov             x15, x7
        push_byte       x15, x11, x12
        add             x7,  x7,  x13
        add             x8,  x8,  #LANE_SIZE
        subs            w10, w10, #1
        b.gt            3b
.endm

.macro  for_channels    op, n
        mov             x5,  x1
        add             x6,  sp,  #STACK_STATES
2:      \op             \n
        add_large       x5,  x5,  MODELS_SIZE
        add             x6,  x6,  #STATE_SIZE
        cmp             x5,  x3
        b.lo            2b
.endm

// void ff_dst_decode_lanes_neon(DSTLane *lanes, DSTModels *models, int nb_lanes,
//                               int channels, int bytes)
function ff_dst_decode_lanes_neon, export=1
        AARCH64_SIGN_LINK_REGISTER
        stp             x29, x30, [sp, #-16]!
        mov             x29, sp
        sub             sp,  sp,  #STACK_SIZE
        mov             x5,  #0
        add_large       x5,  x5,  MODELS_SIZE
        umaddl          x3,  w3,  w5,  x1
        mov             x13, #MODEL_SIZE
        mov             x14, #MODEL_FAR_ROW
        movrel          x5,  k_table
        ld1             {v24.16b, v25.16b}, [x5]
        movrel          x5,  lane_numbers
        ld1             {v0.8h, v1.8h}, [x5]
        dup             v2.8h,   w2
        dup             v3.8h,   w13
        cmhs            v27.8h,  v0.8h,   v2.8h
        cmhs            v28.8h,  v1.8h,   v2.8h
        mul             v31.8h,  v0.8h,   v3.8h
        movi            v29.8h,  #16

        mov             x7,  x0
        mov             x8,  sp
        mov             w9,  w2
1:      ldr             w10, [x7, #LANE_RANGE]
        ldrh            w11, [x7, #LANE_CODE + 6]
        strh            w11, [x8, #STACK_LOW]
        strh            w10, [x8], #2
        add             x7,  x7,  #LANE_SIZE
        subs            w9,  w9,  #1
        b.gt            1b
        ld1             {v16.8h, v17.8h, v18.8h, v19.8h}, [sp]
        movi            v20.8h,  #0
        movi            v21.8h,  #0
        movi            v22.8h,  #1                     // no bit has been used
        movi            v23.8h,  #1
        bl              refill_lanes

1:      for_channels    start_byte, 0
.irp    n, 0, 1, 2, 3, 4, 5, 6, 7
        for_channels    decode_vector, \n
.endr
        for_channels    finish_byte, 0
        subs            w4,  w4,  #1
        b.gt            1b

        bl              refill_lanes
        st1             {v16.8h, v17.8h, v18.8h, v19.8h}, [sp]
        mov             x8,  sp
1:      ldrh            w11, [x8, #STACK_LOW]
        ldrh            w10, [x8], #2
        str             w10, [x0, #LANE_RANGE]
        strh            w11, [x0, #LANE_CODE + 6]
        add             x0,  x0,  #LANE_SIZE
        subs            w2,  w2,  #1
        b.gt            1b

        mov             sp,  x29
        ldp             x29, x30, [sp], #16
        AARCH64_VALIDATE_LINK_REGISTER
        ret
endfunc
