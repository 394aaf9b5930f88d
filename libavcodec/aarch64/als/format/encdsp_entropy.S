/*
 * MPEG-4 ALS: writers of Rice codes and low bits in NEON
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

// These join the codes of eight values in twos or fours, and hand those to the
// BulkWriter at x0: x6 is its ptr, x8 its bits and w9 its count. They stop before a
// group that is incomplete, has a long code or may not fit, and return their count.

#define BULK_BITS 56

.macro  open_writer
        ldp             x6,  x7,  [x0, #WRITER_PTR]     // and end
        ldr             x8,  [x0, #WRITER_BITS]
        ldr             w9,  [x0, #WRITER_COUNT]
        sub             x7,  x7,  #32                   // the last ptr with room for a group
        and             w2,  w2,  #~7
        mov             w10, #0
.endm

// Load the even values into v0 and the odd ones into v1, or go to done.
.macro  next_group      done
        cmp             w10, w2
        ccmp            x6,  x7,  #2,  lt
        b.hi            \done
        ld2             {v0.4s, v1.4s}, [x1], #32
.endm

// bulk_put() and bulk_flush()
.macro  put             code, length
        lsl             x8,  x8,  \length
        add             x9,  x9,  \length
        orr             x8,  x8,  \code
        neg             w15, w9
        lsl             x15, x8,  x15
        rev             x15, x15
        str             x15, [x6]
        add             x6,  x6,  x9,  lsr #3
        and             x9,  x9,  #7
.endm

.macro  close_writer
        str             x6,  [x0, #WRITER_PTR]
        str             x8,  [x0, #WRITER_BITS]
        str             w9,  [x0, #WRITER_COUNT]
        mov             w0,  w10
        ret
.endm

// int ff_als_rice_groups_neon(BulkWriter *w, const int32_t *src, int len, int s)
function ff_als_rice_groups_neon, export=1
        dup             v16.4s,  w3
        movi            v17.4s,  #1
        movi            v18.4s,  #BULK_BITS / 2
        ushl            v19.4s,  v17.4s,  v16.4s
        add             v20.4s,  v16.4s,  v17.4s        // s + 1
        neg             v16.4s,  v16.4s
        add             v21.4s,  v19.4s,  v19.4s        // 2 << s
        sub             v22.4s,  v19.4s,  v17.4s
        ushr            v19.4s,  v19.4s,  #1            // the subcode's sign bit
        ushr            v22.4s,  v22.4s,  #1            // and the bits below it
        open_writer
1:
        next_group      2f
        cmlt            v4.4s,   v0.4s,   #0
        cmlt            v5.4s,   v1.4s,   #0
        add             v2.4s,   v0.4s,   v0.4s
        add             v3.4s,   v1.4s,   v1.4s
        eor             v2.16b,  v2.16b,  v4.16b
        eor             v3.16b,  v3.16b,  v5.16b
        eor             v0.16b,  v0.16b,  v4.16b
        eor             v1.16b,  v1.16b,  v5.16b
        ushl            v2.4s,   v2.4s,   v16.4s        // rice_prefix()
        ushl            v3.4s,   v3.4s,   v16.4s
        bic             v4.16b,  v19.16b, v4.16b
        bic             v5.16b,  v19.16b, v5.16b
        uqadd           v2.4s,   v2.4s,   v20.4s        // lengths
        uqadd           v3.4s,   v3.4s,   v20.4s
        bit             v4.16b,  v0.16b,  v22.16b       // rice_subcode()
        bit             v5.16b,  v1.16b,  v22.16b
        umax            v6.4s,   v2.4s,   v3.4s
        ushl            v0.4s,   v17.4s,  v2.4s
        ushl            v1.4s,   v17.4s,  v3.4s
        cmhi            v6.4s,   v6.4s,   v18.4s
        sub             v4.4s,   v4.4s,   v21.4s
        sub             v5.4s,   v5.4s,   v21.4s
        xtn             v6.4h,   v6.4s
        add             v0.4s,   v0.4s,   v4.4s         // subcode + (1 << length) - (2 << s)
        add             v1.4s,   v1.4s,   v5.4s
        fmov            x3,  d6
        uxtl            v4.2d,   v0.2s
        uxtl2           v5.2d,   v0.4s
        uxtl            v6.2d,   v3.2s
        uxtl2           v7.2d,   v3.4s
        add             v2.4s,   v2.4s,   v3.4s
        ushl            v4.2d,   v4.2d,   v6.2d
        ushl            v5.2d,   v5.2d,   v7.2d
        cbnz            x3,  2f
        uaddw           v4.2d,   v4.2d,   v1.2s
        uaddw2          v5.2d,   v5.2d,   v1.4s
        add             w10, w10, #8
        mov             w11, v2.s[0]
        mov             w12, v2.s[1]
        mov             w13, v2.s[2]
        mov             w14, v2.s[3]
        fmov            x3,  d4
        mov             x4,  v4.d[1]
        fmov            x5,  d5
        mov             x16, v5.d[1]
        put             x3,  x11
        put             x4,  x12
        put             x5,  x13
        put             x16, x14
        b               1b
2:
        close_writer
endfunc

// int ff_als_low_groups_neon(BulkWriter *w, const int32_t *src, int len, int k, int max_msb)
// k is at most BULK_BITS / 4. Any tail counts as a long code.
function ff_als_low_groups_neon, export=1
        mov             w5,  #1
        lsl             w6,  w4,  w3
        lsl             w5,  w5,  w3
        sub             w7,  w6,  w5
        add             w6,  w6,  w7
        mul             w8,  w5,  w5
        sub             w9,  w5,  #1
        dup             v16.4s,  w7                     // (max_msb - 1) << k
        dup             v17.4s,  w6                     // the count of values that are no tails
        dup             v18.4s,  w9
        dup             v19.4s,  w5
        dup             v20.2s,  w8
        lsl             w11, w3,  #2
        open_writer
1:
        next_group      2f
        add             v2.4s,   v0.4s,   v16.4s
        add             v3.4s,   v1.4s,   v16.4s
        and             v0.16b,  v0.16b,  v18.16b
        and             v1.16b,  v1.16b,  v18.16b
        umax            v2.4s,   v2.4s,   v3.4s
        mla             v1.4s,   v0.4s,   v19.4s        // twos
        cmhs            v2.4s,   v2.4s,   v17.4s
        xtn             v0.2s,   v1.2d
        xtn             v2.4h,   v2.4s
        ushr            v1.2d,   v1.2d,   #32
        fmov            x3,  d2
        umlal           v1.2d,   v0.2s,   v20.2s        // fours
        cbnz            x3,  2f
        fmov            x3,  d1
        mov             x4,  v1.d[1]
        add             w10, w10, #8
        put             x3,  x11
        put             x4,  x11
        b               1b
2:
        close_writer
endfunc
