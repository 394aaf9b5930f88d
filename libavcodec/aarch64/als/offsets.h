/*
 * MPEG-4 ALS: the layout of structures, for the AArch64 assembly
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

#ifndef AVCODEC_AARCH64_ALS_OFFSETS_H
#define AVCODEC_AARCH64_ALS_OFFSETS_H

/** For the init files, which check the offsets of their kernels. */
#define CHECK_OFFSET(type, member, offset) static_assert(offsetof(type, member) == (offset), #offset)

/* ALSBGMCSymbol */
#define SYMBOL_LOW      0
#define SYMBOL_HIGH     2
#define SYMBOL_STRETCH  4

/* ALSBGMCTable, whose symbols follow its slots */
#define SLOT_BITS       11
#define SLOTS           (1 << SLOT_BITS)

/* ALSBGMCDecoder */
#define BGMC_DST        0
#define BGMC_TABLE      16
#define BGMC_LOW        24
#define BGMC_OFFSET     32

/* BulkWriter */
#define WRITER_PTR      0
#define WRITER_BITS     16
#define WRITER_COUNT    24

/* ALSNLMSFilter */
#define NLMS_FEED       0
#define NLMS_WEIGHT     32
#define NLMS_HISTORY    40
#define NLMS_ROWS       48

/* ALSRLSFilter, which begins with its matrix */
#define RLS_ROW         256
#define RLS_V           8192
#define RLS_GAIN        8448
#define RLS_WEIGHT      8704
#define RLS_ORDER       8832
#define RLS_MATRIX_BITS 8836
#define RLS_V_SCALE     8840
#define RLS_GAIN_SCALE  8844

/* ALSRLSLambda */
#define LAMBDA_FOLD     8
#define LAMBDA_REST     16
#define LAMBDA_ABOVE    32

#endif /* AVCODEC_AARCH64_ALS_OFFSETS_H */
