/*
 * MPEG-4 ALS encoder: planning of frames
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

#ifndef AVCODEC_ALS_SEARCH_PLAN_H
#define AVCODEC_ALS_SEARCH_PLAN_H

#include <stddef.h>
#include <stdint.h>

#include "libavcodec/als/format/conf.h"
#include "libavcodec/als/format/frame.h"
#include "settings.h"

/** How many samples beyond a frame the search has to know to exist, if they do. */
#define ALS_SEARCH_LOOKAHEAD 1024

/** The plan is legal, but none exists that FFmpeg's original decoder reads too. */
#define ALS_SEARCH_REFERENCE_ONLY 1

/** Scratch space only: a plan never depends on earlier calls. Each thread needs its own. */
typedef struct ALSSearch ALSSearch;

/**
 * @param c set up by ff_als_settings_configure(); must outlive the search
 * @return NULL if memory is short
 */
ALSSearch *ff_als_search_alloc(const ALSConfig *c, const ALSSettings *settings);

void ff_als_search_free(ALSSearch **search);

/**
 * Plan a frame for ff_als_frame_write(). Nothing is allocated.
 *
 * @param f         from ff_als_frame_alloc() with no history; length and ra are inputs
 * @param samples   the frame's first sample in each channel, in coded order,
 *                  right-justified. No padding or alignment is needed.
 * @param history   samples since the start of the RA unit (of the stream, without
 *                  random access). At most max_order of them are read, from before
 *                  samples[], and any larger number means the same.
 * @param following samples of the stream after this frame; any number from
 *                  ALS_SEARCH_LOOKAHEAD on means the same
 * @param last      the frame ends a packet
 * @return 0 or ALS_SEARCH_REFERENCE_ONLY
 */
int ff_als_search_frame(ALSSearch *s, ALSFrame *f, const int32_t *const *samples,
                        int history, int following, int last);

/** No planned frame takes more bytes than this, ALS_WRITE_MARGIN aside. */
static inline size_t ff_als_search_max_size(const ALSConfig *c, int length)
{
    size_t blocks = c->block_switching ? ALS_MAX_BLOCKS : 1;

    return 1 + c->channels * ((size_t)length * (ff_als_coded_bits(c) + 8) / 8 + 64 +
                              blocks * (32 + (c->adapt_order ? 0 : 8 * c->max_order)));
}

/**
 * Propose a channel order that puts similar channels into pairs.
 *
 * @param[out] chan_pos coded channel i is channel chan_pos[i] of samples
 * @param samples       some audio from the start of the stream, in its own order
 * @return 1 if that order is worth sending, 0 if not (chan_pos[i] is then i), or AVERROR(ENOMEM)
 */
int ff_als_propose_order(const ALSConfig *c, uint16_t *chan_pos,
                         const int32_t *const *samples, int nb_samples);

#endif /* AVCODEC_ALS_SEARCH_PLAN_H */
