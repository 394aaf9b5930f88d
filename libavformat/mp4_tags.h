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

#include "avformat.h"

/** If the stream is ALS, DST or DSD, make valid UTF-8 of its tags, the file's and the chapters'. */
int ff_mp4_tags_make_utf8(AVFormatContext *s, AVStream *st);

/** If the file has an ALS track, write into ilst the tags that the muxer has no box for. */
void ff_mp4_tags_write(AVFormatContext *s, AVIOContext *pb);

#endif /* AVFORMAT_MP4_TAGS_H */
