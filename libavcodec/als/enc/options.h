/*
 * MPEG-4 ALS encoder: options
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

#ifndef AVCODEC_ALS_ENC_OPTIONS_H
#define AVCODEC_ALS_ENC_OPTIONS_H

#include <stdint.h>

#include "libavutil/log.h"
#include "libavcodec/avcodec.h"

#include "libavcodec/als/format/conf.h"
#include "presets.h"

/** Values of ALSSettings.chan_sort. */
enum ALSChannelSort {
    ALS_SORT_OFF,
    ALS_SORT_LAYOUT,  ///< pair left and right speakers
    ALS_SORT_MEASURE, ///< pair the channels that the first audio shows to be alike
};

/** The encoder's AVOptions; they start its private context. */
typedef struct ALSOptions {
    const AVClass *class;

    ALSSettings tools;
    int rlslms;
    int rlslms_fallback;
    int float_compat;
    int crc;
    int verify;

    int      file_type;
    int      msb_first;
    uint8_t *header;
    int      header_size;
    uint8_t *trailer;
    int      trailer_size;
    uint8_t *aux;
    int      aux_size;
} ALSOptions;

extern const AVClass ff_als_encoder_class;

/**
 * Check the options against each other and against the input, let the level
 * fill in the rest, and set the format and the tools in a configuration.
 * Logs one line if FFmpeg's original decoder will not read the stream.
 *
 * @param[out] tools complete settings; the options are left as they were set
 */
int ff_als_options_apply(AVCodecContext *avctx, const ALSOptions *o, ALSSettings *tools, ALSConfig *c);

/**
 * The same again for checked options, with linear prediction in place of RLS-LMS.
 * The size of the configuration stays the same. ra_distance must not have been set.
 */
void ff_als_options_use_lpc(const ALSOptions *o, int level, ALSSettings *tools, ALSConfig *c);

#endif /* AVCODEC_ALS_ENC_OPTIONS_H */
