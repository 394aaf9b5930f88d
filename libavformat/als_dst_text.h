/*
 * Making the text of tags valid UTF-8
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

#ifndef AVFORMAT_ALS_DST_TEXT_H
#define AVFORMAT_ALS_DST_TEXT_H

#include "libavutil/dict.h"
#include "avformat.h"

/** Tell whether a string is valid UTF-8. */
int ff_text_is_utf8(const char *text);

/** Convert ISO 8859-1 into a new UTF-8 string, NULL if memory is short. */
char *ff_text_from_latin1(const char *text);

/** The same for text that should be UTF-8: only bytes of no valid sequence are converted. */
char *ff_text_to_utf8(const char *text);

/** Make every key and value valid UTF-8 in that way. */
int ff_text_make_utf8(AVDictionary **metadata);

/** The same for an ID3v2 tag before the file, which libavformat has read on the demuxer's behalf. */
int ff_text_make_leading_tag_utf8(AVFormatContext *s);

#endif /* AVFORMAT_ALS_DST_TEXT_H */
