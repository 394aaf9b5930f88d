/*
 * MPEG-4 ALS: the layout of the RLS-LMS filters, for the AArch64 assembly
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

#ifndef AVCODEC_AARCH64_ALS_RLSLMS_OFFSETS_H
#define AVCODEC_AARCH64_ALS_RLSLMS_OFFSETS_H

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

#endif /* AVCODEC_AARCH64_ALS_RLSLMS_OFFSETS_H */
