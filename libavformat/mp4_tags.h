/*
 * Tags of MP4 files that hold ALS, DST or DSD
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

#ifndef AVFORMAT_MP4_TAGS_H
#define AVFORMAT_MP4_TAGS_H

/**
 * @file
 * Hooks for mov.c and movenc.c, which know only some tags and only one value of
 * each. They change nothing in a file without such a track.
 */

#include <stdint.h>

#include "avformat.h"

struct MP4TagList;

/** Whether the file has an ALS, DST or DSD track. */
int ff_mp4_tags_apply(const AVFormatContext *s);

/**
 * Read the contents of an ilst box, and go back to their start for mov.c. The
 * tracks may be yet to come.
 */
int ff_mp4_tags_read(AVFormatContext *s, AVIOContext *pb, int64_t size);

/** Once the header has been read, put those tags in the place of what mov.c made of them. */
int ff_mp4_tags_export(AVFormatContext *s);

void ff_mp4_tags_free(struct MP4TagList **list);

/** Prepare the tags for writing, and warn of covers that the muxer's flags leave no place for. */
int ff_mp4_tags_init(AVFormatContext *s);

/** Write the contents of the ilst box, but for the covers. An error is left in s->pb. */
void ff_mp4_tags_write(AVFormatContext *s, AVIOContext *pb);

#endif /* AVFORMAT_MP4_TAGS_H */
