/*
 * MPEG-4 ALS decoder: from a parsed frame to samples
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

#ifndef AVCODEC_ALS_DEC_FRAME_H
#define AVCODEC_ALS_DEC_FRAME_H

#include "libavcodec/als/format/conf.h"
#include "libavcodec/als/format/dsp.h"
#include "libavcodec/als/format/float.h"
#include "libavcodec/als/format/frame.h"
#include "libavcodec/als/format/parcor.h"
#include "libavcodec/als/rlslms/predictor.h"

/** All that one frame hands on to the next. */
typedef struct ALSFrameDecoder {
    const ALSConfig *config;
    const ALSDSPContext *dsp;
    ALSReader reader;
    ALSFrame frame;      ///< max_order samples of history precede each channel's data
    ALSPredictor predictor;
    ALSSplitCoefs split;
    int32_t *residual;   ///< a block's, kept in case its samples do not fit 16 bits
    int16_t *x16;        ///< a block and its history
    ALSRLSLMS *rlslms;
    ALSFloatReader *floats;
    int32_t *float_buf;
    int32_t *output[ALS_MAX_CHANNELS]; ///< finished samples, by coded channel
} ALSFrameDecoder;

/** d is zeroed beforehand, and needs ff_als_frame_decoder_close() even after a failure. */
int  ff_als_frame_decoder_open(ALSFrameDecoder *d, const ALSConfig *c, const ALSDSPContext *dsp);
void ff_als_frame_decoder_close(ALSFrameDecoder *d);

/** Go back to the state of a stream's start. The dialect is kept. */
void ff_als_frame_decoder_reset(ALSFrameDecoder *d);

/**
 * Turn the frame that d->reader has read into samples.
 *
 * @param dst gets them interleaved, in the format of ff_als_sample_format()
 * @return 0, AVERROR(ENOMEM), or AVERROR_INVALIDDATA with d->reader.why
 */
int ff_als_frame_restore(ALSFrameDecoder *d, void *dst);

#endif /* AVCODEC_ALS_DEC_FRAME_H */
