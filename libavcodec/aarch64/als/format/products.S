/*
 * MPEG-4 ALS: NEON macros for the LPC filters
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

// Multiply eight words by the lane x, and with op (smlal or smlsl) add them to
// the 64-bit sums s0-s3. The words begin in the low or in the high half of w0.

.macro  from_low        op, s0, s1, s2, s3, w0, w1, x
        \op             \s0\().2d, \w0\().2s, \x
        \op\()2         \s1\().2d, \w0\().4s, \x
        \op             \s2\().2d, \w1\().2s, \x
        \op\()2         \s3\().2d, \w1\().4s, \x
.endm

.macro  from_high       op, s0, s1, s2, s3, w0, w1, w2, x
        \op\()2         \s0\().2d, \w0\().4s, \x
        \op             \s1\().2d, \w1\().2s, \x
        \op\()2         \s2\().2d, \w1\().4s, \x
        \op             \s3\().2d, \w2\().2s, \x
.endm
