/*
 * MPEG-4 ALS encoder: coding tools and compression levels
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

#ifndef AVCODEC_ALS_ENC_PRESETS_H
#define AVCODEC_ALS_ENC_PRESETS_H

#include "libavcodec/als/format/conf.h"
#include "libavcodec/als/search/settings.h"

#define ALS_MAX_LEVEL     8
#define ALS_DEFAULT_LEVEL 5

/* Limits of ALS Simple Profile level 1 on the tools. It also bars BGMC and RLS-LMS. */
#define ALS_SIMPLE_FRAME_LENGTH 4096
#define ALS_SIMPLE_MAX_ORDER      15
#define ALS_SIMPLE_BLOCK_LEVELS    3

/**
 * Set every tool that is still -1, in a way that agrees with those that are not.
 *
 * @param level 0 to ALS_MAX_LEVEL
 * @param c     has the format of the audio
 */
void ff_als_settings_complete(ALSSettings *s, int level, const ALSConfig *c);

/**
 * Set the fields of a configuration that follow from complete settings:
 * frame_length, ra_distance, and adapt_order to mcc. c->channels is an input.
 */
void ff_als_settings_configure(const ALSSettings *s, ALSConfig *c);

#endif /* AVCODEC_ALS_ENC_PRESETS_H */
