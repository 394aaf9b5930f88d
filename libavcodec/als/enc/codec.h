/*
 * MPEG-4 ALS encoder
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

#ifndef AVCODEC_ALS_ENC_CODEC_H
#define AVCODEC_ALS_ENC_CODEC_H

#include <stdint.h>

#include "libavutil/frame.h"
#include "libavcodec/als_dst_queue.h"

#include "libavcodec/als/format/conf.h"
#include "header.h"
#include "input.h"
#include "options.h"
#include "unit.h"

typedef struct ALSEncJob {
    ALSUnit unit;
    int     result;
} ALSEncJob;

/** The encoder's private context. */
typedef struct ALSEncContext {
    ALSOptions  options;
    ALSSettings tools;
    ALSConfig   config;
    ALSHeader   header;

    ALSInput    input;
    AVFrame    *frame;
    int64_t     first_pts;
    int         input_ended;

    FFQueue    *queue;
    ALSUnitCoder *coders[FF_QUEUE_MAX_THREADS]; ///< [thread], allocated at its first unit
    int64_t     position;    ///< where the next job starts

    int         on_trial;    ///< the first unit has yet to show that RLS-LMS is worth it
    int         new_config;  ///< the first packet has to bring the configuration
    int         reported;    ///< the ALS_UNIT_* flags that have been logged
    int64_t     empty_bits;  ///< the sum of that field of the units
    int         status;      ///< AVERROR_EOF or an error, which all further calls return
} ALSEncContext;

#endif /* AVCODEC_ALS_ENC_CODEC_H */
