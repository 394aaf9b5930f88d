/*
 * MPEG-4 ALS encoder: the samples that wait to be coded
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

#ifndef AVCODEC_ALS_ENC_INPUT_H
#define AVCODEC_ALS_ENC_INPUT_H

#include <stddef.h>
#include <stdint.h>

#include "libavutil/frame.h"

#include "libavcodec/als/format/conf.h"
#include "libavcodec/als/format/dsp.h"
#include "libavcodec/als/format/encdsp.h"

/**
 * A queue of input frames, all in the decoder's output format. Packed 16- and
 * 32-bit frames are in that format already, and are held without a copy.
 * Positions count samples per channel from the start of the stream.
 */
typedef struct ALSInput {
    const ALSConfig *config;
    ALSDSPContext    dsp;
    ALSEncDSPContext encdsp;

    AVFrame **frames;     ///< oldest first; only the last may be short
    int       nb_frames;
    unsigned  frames_size;
    int       frame_size; ///< samples in a full frame

    int64_t   start, end; ///< the positions that the queue spans
    uint32_t  crc;        ///< of everything before end

    int       exact_only; ///< a 64-bit sample that loses bits is an error; the caller sets this
    int       inexact;    ///< one has lost bits, and this has been reported
} ALSInput;

void ff_als_input_init(ALSInput *in, const ALSConfig *c, int frame_size);
void ff_als_input_uninit(ALSInput *in);

/**
 * Append a frame of any supported format, which is left blank. 64-bit samples
 * become 32-bit ones, with a warning at the first that this changes.
 *
 * @return 0, AVERROR(ENOMEM), or a logged error if bits below the stream's depth are set
 */
int ff_als_input_add(ALSInput *in, AVFrame *frame, void *logctx);

/** Release the frames that lie wholly before a position. */
void ff_als_input_drop(ALSInput *in, int64_t position);

/**
 * Make a view of the queue from a position on, which another thread may read
 * while the queue changes. It borrows the frames, so these must not be dropped.
 *
 * @param view zeroed, or an earlier view; its frames array is the caller's to free
 */
int ff_als_input_view(ALSInput *view, const ALSInput *in, int64_t position);

/**
 * Find the packed samples at a position.
 *
 * @param[in,out] nb_samples wanted; lowered to what lies in one piece
 */
const uint8_t *ff_als_input_peek(const ALSInput *in, int64_t position, int *nb_samples);

/**
 * Copy samples to a plane per channel, in coded order, as the values that ALS
 * codes: right-justified integers, or the bit patterns of floats.
 */
void ff_als_input_read(const ALSInput *in, int32_t *const *planes, int64_t position, int nb_samples);

/** Bytes that one sample of all channels takes in the queue. */
static inline size_t ff_als_input_stride(const ALSConfig *c)
{
    return (size_t)c->channels * (c->bits > 16 ? 4 : 2);
}

#endif /* AVCODEC_ALS_ENC_INPUT_H */
