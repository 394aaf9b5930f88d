/*
 * MPEG-4 ALS: the BGMC decoder for AArch64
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

const lane_numbers, align=4
        .word           0, 1, 2, 3, 4, 5, 6, 7
endconst

// The BGMC decoder is that of the C, with low and offset in the top 18 bits of
// their registers. The count of doublings is the same whatever lies below those,
// and if both top bits are inverted. Fresh bits enter offset after every second
// symbol. Each code word has ten registers, whose numbers its macros are given.
// w2 counts the symbols, and x3-x7 are spare.

#define WORD dst, buf, table, symbols, low, range, offset, pos, target, entry

.macro  each_word       words, step, args:vararg
        \step           8,  9,  10, 11, 12, 13, 14, 15, 16, 17, 0, \args
.if \words == 2
        \step           19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 1, \args
.endif
.endm

.macro  refill          WORD, word, unused
        lsr             x3,  x\pos, #3
        and             x4,  x\pos, #7
        ldr             x3,  [x\buf, x3]
        rev             x3,  x3
        lsl             x3,  x3,  x4
        orr             x\offset, x\offset, x3, lsr #18
.endm

.macro  open_word       WORD, word, unused
        ldp             x\dst,   x\buf,    [x\word, #BGMC_DST]
        ldr             x\table,           [x\word, #BGMC_TABLE]
        ldp             w\low,   w\range,  [x\word, #BGMC_LOW]
        ldp             w\offset, w\pos,   [x\word, #BGMC_OFFSET]
        add             x\symbols, x\table, #SLOTS
        lsl             w\low,    w\low,    #14
        lsl             x\offset, x\offset, #46
        lsr             x3,  x\offset, #14
        udiv            x\target, x3,  x\range
        lsr             x3,  x\target, #32 - SLOT_BITS
        ldrb            w3,  [x\table, x3]
        add             x\entry,  x\symbols, x3, lsl #3
.endm

.macro  close_word      WORD, word, unused
        ubfx            w\low,    w\low,    #14, #17
        lsr             x\offset, x\offset, #46
        stp             w\low,    w\range, [x\word, #BGMC_LOW]
        stp             w\offset, w\pos,   [x\word, #BGMC_OFFSET]
.endm

// turn is 0 or 1, and tells the labels of a word's two symbols apart.
.macro  symbol          WORD, word, turn
1\word\turn:
        ldrh            w3,  [x\entry, #SYMBOL_LOW]
        ldrh            w5,  [x\entry, #SYMBOL_HIGH]
        ldr             w7,  [x\entry, #SYMBOL_STRETCH]
        mul             w4,  w3,  w\range
        mul             w5,  w5,  w\range
        sub             x3,  x\target, x3, lsl #18
        and             w4,  w4,  #-1 << 14             // below
        and             w5,  w5,  #-1 << 14
        add             x3,  x3,  #1 << 14
        sub             w5,  w5,  w4                    // width
        sub             x6,  x\offset, x4, lsl #32
        mul             x3,  x3,  x7
        and             w7,  w7,  #255
        cmp             x5,  x6,  lsr #32
        b.ls            2\word\turn\()f
        udiv            x\target, x6,  x5
        add             w\low, w\low, w4
        sub             w4,  w5,  #1
        str             w7,  [x\dst], #4
        add             w4,  w4,  w\low                 // high
        asr             x3,  x3,  #50 - SLOT_BITS       // the guess of the next slot
        bic             w7,  w\low, w4
        eor             w4,  w\low, w4
        lsr             w5,  w5,  #14
        bic             w4,  w4,  w7,  lsl #1
        cmp             x3,  #SLOTS
        clz             w4,  w4                         // doublings
        b.hs            3\word\turn\()f
4\word\turn:
        ldrb            w3,  [x\table, x3]
        lsl             w\range,  w5,    w4
        lsl             w\low,    w\low, w4
        lsl             x\offset, x6,    x4
        add             w\pos,    w\pos, w4
        add             x\entry,  x\symbols, x3, lsl #3
.endm

.macro  detours         WORD, word, turn
2\word\turn:                                            // try the symbol before or after
        cmp             x4,  x\offset, lsr #32
        add             x3,  x\entry, #8
        sub             x4,  x\entry, #8
        csel            x\entry, x3,  x4,  hi
        b               1\word\turn\()b
3\word\turn:                                            // the guess is outside the table
        mov             x7,  #SLOTS - 1
        bic             x3,  x7,  x3,  asr #63
        b               4\word\turn\()b
.endm

.macro  bgmc_symbols    words
        each_word       \words, open_word
1:
        each_word       \words, refill
        each_word       \words, symbol, 0
        subs            w2,  w2,  #2
        b.lt            2f
        each_word       \words, symbol, 1
        cbnz            w2,  1b
2:
        each_word       \words, close_word
.endm

// void ff_als_bgmc_symbols_neon(ALSBGMCDecoder *d, int len)
function ff_als_bgmc_symbols_neon, export=1
        mov             w2,  w1
        bgmc_symbols    1
        ret
        each_word       1, detours, 0
        each_word       1, detours, 1
endfunc

// void ff_als_bgmc_symbols2_neon(ALSBGMCDecoder *d, ALSBGMCDecoder *other, int len)
function ff_als_bgmc_symbols2_neon, export=1
        stp             x19, x20, [sp, #-80]!
        stp             x21, x22, [sp, #16]
        stp             x23, x24, [sp, #32]
        stp             x25, x26, [sp, #48]
        stp             x27, x28, [sp, #64]
        bgmc_symbols    2
        ldp             x27, x28, [sp, #64]
        ldp             x25, x26, [sp, #48]
        ldp             x23, x24, [sp, #32]
        ldp             x21, x22, [sp, #16]
        ldp             x19, x20, [sp], #80
        ret
        each_word       2, detours, 0
        each_word       2, detours, 1
endfunc

// From the bit positions of four fields: the bytes that hold each, and the bits before it.
.macro  locate_fields   bytes, skip
        and             \skip\().16b,  \bytes\().16b, v5.16b
        ushr            \bytes\().4s,  \bytes\().4s,  #3
        mul             \bytes\().4s,  \bytes\().4s,  v6.4s
        add             \bytes\().4s,  \bytes\().4s,  v7.4s
.endm

// int ff_als_bgmc_low_bits_neon(int32_t *x, const uint8_t *buf, unsigned pos,
//                               int k, int tail_code, int len)
// Eight fields are k bytes, so every group has them at the same places.
function ff_als_bgmc_low_bits_neon, export=1
        movrel          x6,  lane_numbers
        ld1             {v0.4s, v1.4s}, [x6]
        and             w6,  w2,  #7
        lsr             w2,  w2,  #3
        sub             w7,  w3,  #32
        mov             w8,  #0x0203
        movk            w8,  #0x0001, lsl #16           // big-endian
        mov             w3,  w3
        add             x1,  x1,  x2
        dup             v16.4s,  w6
        dup             v17.4s,  w6
        dup             v20.4s,  w3
        dup             v21.4s,  w7
        dup             v22.4s,  w4
        movi            v23.4s,  #1
        movi            v5.4s,   #7
        movi            v6.16b,  #1
        dup             v7.4s,   w8
        mla             v16.4s,  v0.4s,   v20.4s
        mla             v17.4s,  v1.4s,   v20.4s
        locate_fields   v16, v18
        locate_fields   v17, v19
        and             w5,  w5,  #~7
        mov             w6,  #0
        cbz             w5,  2f
1:
        ld1             {v0.4s, v1.4s}, [x0]
        ld1             {v2.16b, v3.16b}, [x1], x3
        cmeq            v4.4s,   v0.4s,   v22.4s
        cmeq            v5.4s,   v1.4s,   v22.4s
        cmgt            v6.4s,   v0.4s,   v22.4s
        cmgt            v7.4s,   v1.4s,   v22.4s
        addhn           v4.4h,   v4.4s,   v5.4s
        add             v0.4s,   v0.4s,   v6.4s         // folded = symbol - (symbol > tail_code)
        add             v1.4s,   v1.4s,   v7.4s
        fmov            x7,  d4
        tbl             v4.16b,  {v2.16b, v3.16b}, v16.16b
        tbl             v5.16b,  {v2.16b, v3.16b}, v17.16b
        cmtst           v6.4s,   v0.4s,   v23.4s
        cmtst           v7.4s,   v1.4s,   v23.4s
        ushr            v0.4s,   v0.4s,   #1
        ushr            v1.4s,   v1.4s,   #1
        cbnz            x7,  2f
        ushl            v4.4s,   v4.4s,   v18.4s
        ushl            v5.4s,   v5.4s,   v19.4s
        eor             v0.16b,  v0.16b,  v6.16b
        eor             v1.16b,  v1.16b,  v7.16b
        ushl            v4.4s,   v4.4s,   v21.4s
        ushl            v5.4s,   v5.4s,   v21.4s
        ushl            v0.4s,   v0.4s,   v20.4s
        ushl            v1.4s,   v1.4s,   v20.4s
        add             w6,  w6,  #8
        orr             v0.16b,  v0.16b,  v4.16b
        orr             v1.16b,  v1.16b,  v5.16b
        cmp             w6,  w5
        st1             {v0.4s, v1.4s}, [x0], #32
        b.lt            1b
2:
        mov             w0,  w6
        ret
endfunc
