/*
 * DST encoder: probability tables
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

#ifndef AVCODEC_DST_ENC_PTABLE_H
#define AVCODEC_DST_ENC_PTABLE_H

#include <stdint.h>

#include "libavcodec/dst/header.h"
#include "dsp.h"

/** How often each symbol occurs. */
typedef struct DSTHistogram {
    int count[DST_NB_INDICES][2]; ///< [index][wrong]
} DSTHistogram;

/** @param samples a multiple of 8 */
void ff_dst_count_symbols(DSTHistogram *h, const uint8_t *symbol, int samples);

/**
 * Decide which channels share a Ptable, and make the Ptables. Each entry is the
 * lowest that 7.2.2 allows.
 *
 * @param bytes the frame's length, per channel
 * @return the bits that the Ptables and an ideal arithmetic code would take
 */
int ff_dst_choose_ptables(const DSTHistogram *histograms, int channels, int bytes,
                          DSTTableSet *ptables);

#endif /* AVCODEC_DST_ENC_PTABLE_H */
