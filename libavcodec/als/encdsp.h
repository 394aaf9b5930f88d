/*
 * MPEG-4 ALS encoder: kernels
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

#ifndef AVCODEC_ALS_ENCDSP_H
#define AVCODEC_ALS_ENCDSP_H

#include <stdint.h>

typedef struct ALSEncDSPContext {
    /** The sum of the magnitudes. */
    uint64_t (*sum_abs)(const int32_t *src, int len);
} ALSEncDSPContext;

void ff_als_encdsp_init(ALSEncDSPContext *dsp);

#endif /* AVCODEC_ALS_ENCDSP_H */
