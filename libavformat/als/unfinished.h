/*
 * ALS: the mark of a file whose writing failed or was interrupted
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

#ifndef AVFORMAT_ALS_UNFINISHED_H
#define AVFORMAT_ALS_UNFINISHED_H

#include "libavformat/avformat.h"

/**
 * A program sets this tag before av_write_trailer(), with the cause as its
 * value. A fragmented MP4 file has had its tags by then; it gets neither its
 * final header nor its index instead.
 */
#define ALS_UNFINISHED_KEY "ALS_UNFINISHED"

/** @return the cause, or NULL if the file is not marked */
static inline const char *ff_als_unfinished(const AVFormatContext *s)
{
    const AVDictionaryEntry *tag = av_dict_get(s->metadata, ALS_UNFINISHED_KEY, NULL, 0);

    return tag ? tag->value : NULL;
}

#endif /* AVFORMAT_ALS_UNFINISHED_H */
