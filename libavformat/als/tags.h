/*
 * MPEG-4 ALS: tags after the audio of a raw file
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

#ifndef AVFORMAT_ALS_TAGS_H
#define AVFORMAT_ALS_TAGS_H

#include <stdint.h>

#include "libavformat/avformat.h"
#include "window.h"

/**
 * What a header that could not be rewritten fails to say. The APEv2 tag after the
 * audio has it as the items ALS_SAMPLES and, if it is known, ALS_CRC.
 */
typedef struct ALSLengthTag {
    int64_t samples; ///< negative if there is no such tag
    int64_t crc;     ///< negative if not known
} ALSLengthTag;

/* tags.c */

/**
 * Move the window's end, which must be known, to before any APE and ID3v1 tags.
 * The window stays where it is; of a pipe, only what it still holds is seen.
 *
 * @param s gets the APE tag's text, and a stream for each of its pictures; may be NULL
 */
int ff_als_strip_tags(ALSWindow *w, ALSLengthTag *tag, AVFormatContext *s);

/**
 * If the window, whose end is unknown, holds the start of an APE tag after pos,
 * read through that tag. The end is then known if nothing much follows.
 */
int ff_als_read_through_tag(ALSWindow *w, int64_t pos);

/** @return 1 if an APE tag starts at pos, 0 if not, or an error */
int ff_als_tag_starts_at(ALSWindow *w, int64_t pos);

/* tagsenc.c */

/** FFOutputFormat.query_codec for the raw muxer */
int ff_als_query_codec(enum AVCodecID id, int std_compliance);

/**
 * Check that the streams are one of ALS and any covers.
 *
 * @return the index of the former, or an error
 */
int ff_als_check_streams(AVFormatContext *s);

/** Keep a cover's packet, in its stream's attached_pic, for ff_als_write_tag(). */
int ff_als_keep_cover(AVFormatContext *s, const AVPacket *pkt);

/**
 * Write the text and covers of s as an APEv2 tag, unless there is nothing to say.
 *
 * @param length NULL if the header has it
 */
int ff_als_write_tag(AVFormatContext *s, const ALSLengthTag *length);

#endif /* AVFORMAT_ALS_TAGS_H */
