/*
 * MPEG-4 ALS encoder: choice of sub-blocks and code parameters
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

#ifndef AVCODEC_ALS_ENC_ENTROPY_H
#define AVCODEC_ALS_ENC_ENTROPY_H

#include <stdint.h>

#include "block.h"
#include "conf.h"
#include "encdsp.h"

/**
 * Set log2_parts and param[] of a block, whose length, ra and order are inputs.
 * Any residuals are coded in little more than their word length.
 *
 * @param residual followed by ALS_DATA_PADDING readable values
 * @param exact    0: go by the mean magnitudes; 1: count bits for several candidates
 * @return bits of the code parameters and residuals, estimated unless exact
 */
int ff_als_choose_codes(const ALSEncDSPContext *dsp, const ALSConfig *c, ALSBlock *b,
                        const int32_t *residual, int exact);

#endif /* AVCODEC_ALS_ENC_ENTROPY_H */
