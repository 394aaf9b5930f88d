/*
 * MPEG-4 ALS encoder: search for long-term prediction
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

#ifndef AVCODEC_ALS_SEARCH_LTP_H
#define AVCODEC_ALS_SEARCH_LTP_H

#include <stdint.h>

#include "libavcodec/als/format/block.h"
#include "libavcodec/als/format/conf.h"

/** Scratch space. Each thread needs its own. */
typedef struct ALSLTPSearch ALSLTPSearch;

/**
 * @param c must outlive the search
 * @return NULL if memory is short
 */
ALSLTPSearch *ff_als_ltp_search_alloc(const ALSConfig *c);

void ff_als_ltp_search_free(ALSLTPSearch **search);

/**
 * Set b->ltp, and if long-term prediction saves bits, take it from the
 * residuals. The block's length, ra and order are inputs; its code parameters
 * have to be chosen afterwards.
 *
 * @param residual followed by ALS_DATA_PADDING readable values
 * @return the estimated saving in bits, 0 if LTP is left off
 */
int ff_als_ltp_search(ALSLTPSearch *s, ALSBlock *b, int32_t *residual);

#endif /* AVCODEC_ALS_SEARCH_LTP_H */
