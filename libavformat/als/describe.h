/*
 * ALS: the tags of the file that a stream was made from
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

#ifndef AVFORMAT_ALS_DESCRIBE_H
#define AVFORMAT_ALS_DESCRIBE_H

/**
 * @file
 * This uses the public API alone, and is compiled into alsarchive too.
 */

#include <stdint.h>

#include "libavcodec/als/format/conf.h"
#include "libavutil/channel_layout.h"
#include "libavutil/dict.h"

/**
 * Have FFmpeg's demuxer for the original read the stored header and trailer.
 * It is no error if there is none, or if it refuses them.
 *
 * @param samples   of the audio between the two
 * @param whitelist of the demuxers that may be used, or NULL
 * @param tags      gains those that it lacks
 * @param layout    NULL, or replaced if the original names that many speakers
 */
int ff_als_describe_original(const ALSConfig *c, int64_t samples, const char *whitelist,
                             AVDictionary **tags, AVChannelLayout *layout);

#endif /* AVFORMAT_ALS_DESCRIBE_H */
