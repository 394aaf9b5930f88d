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

const lane_numbers, align=4
        .word           0, 1, 2, 3, 4, 5, 6, 7
endconst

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
