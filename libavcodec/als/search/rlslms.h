/*
 * MPEG-4 ALS encoder: planning of RLS-LMS frames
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

#ifndef AVCODEC_ALS_SEARCH_RLSLMS_H
#define AVCODEC_ALS_SEARCH_RLSLMS_H

#include <stdint.h>

#include "libavcodec/als/format/conf.h"
#include "libavcodec/als/format/frame.h"
#include "settings.h"

#define ALS_RLSLMS_MAX_MODE 3

/** The predictor's arithmetic wraps on longer words, and then predicts nothing. */
#define ALS_RLSLMS_MAX_BITS 24

/** The frame has empty low bits, which an RLS-LMS stream cannot leave out. */
#define ALS_RLSLMS_EMPTY_BITS 2

/**
 * Set the tools that are still -1 to suit RLS-LMS. It leaves nothing for
 * ff_als_settings_complete() to change. The caller refuses mcc, block_levels,
 * max_order, adapt_order and low_bits above 0, and simple_profile.
 *
 * @param mode 1 to ALS_RLSLMS_MAX_MODE
 */
void ff_als_rlslms_settings(ALSSettings *s, int mode, int sample_rate, int channels);

/** Follows one RA unit at a time, and owes nothing to earlier units. Each thread needs its own. */
typedef struct ALSRLSSearch ALSRLSSearch;

/**
 * @param c set up by ff_als_settings_configure(), with rlslms set and at most
 *          ALS_RLSLMS_MAX_BITS coded bits; must outlive the search
 * @return NULL if memory is short
 */
ALSRLSSearch *ff_als_rlslms_search_alloc(const ALSConfig *c, const ALSSettings *settings, int mode);

void ff_als_rlslms_search_free(ALSRLSSearch **search);

/**
 * Plan a frame for ff_als_frame_write(), within ff_als_search_max_size(). The
 * frames of a unit must come in order.
 *
 * @param f       from ff_als_frame_alloc() with no history; length and ra are inputs
 * @param samples the frame's first sample in each channel, in coded order, right-justified
 * @param first   the frame begins an RA unit or the stream
 * @return 0, ALS_RLSLMS_EMPTY_BITS or AVERROR(ENOMEM)
 */
int ff_als_rlslms_search_frame(ALSRLSSearch *s, ALSFrame *f, const int32_t *const *samples, int first);

#endif /* AVCODEC_ALS_SEARCH_RLSLMS_H */
