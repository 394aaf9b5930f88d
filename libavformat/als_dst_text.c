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

#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/common.h"
#include "libavutil/mem.h"
#include "als_dst_text.h"
#include "internal.h"

/** @return the length of the valid UTF-8 sequence at text, or 0 */
static int sequence_length(const uint8_t *text, const uint8_t *end)
{
    const uint8_t *next = text;
    int32_t code;

    if (av_utf8_decode(&code, &next, end, AV_UTF8_FLAG_ACCEPT_NON_CHARACTERS) < 0)
        return 0;
    return next - text;
}

int ff_text_is_utf8(const char *text)
{
    const char *end = text + strlen(text);
    int length = 1;

    while (text < end && length)
        text += length = sequence_length(text, end);
    return text == end;
}

static char *to_utf8(const uint8_t *text, int keep_sequences)
{
    const uint8_t *end = text + strlen(text);
    uint8_t *utf8 = av_malloc_array(end - text + 1, 2), *out = utf8, byte;

    if (!utf8)
        return NULL;
    while (text < end) {
        int length = keep_sequences ? sequence_length(text, end) : 0;

        if (length) {
            memcpy(out, text, length);
            out  += length;
            text += length;
        } else {
            PUT_UTF8(*text++, byte, *out++ = byte;)
        }
    }
    *out = 0;
    return utf8;
}

char *ff_text_from_latin1(const char *text)
{
    return to_utf8(text, 0);
}

char *ff_text_to_utf8(const char *text)
{
    return to_utf8(text, 1);
}

int ff_text_make_utf8(AVDictionary **metadata)
{
    const AVDictionaryEntry *entry = NULL;
    AVDictionary *mended = NULL;
    int ret = 0;

    while (ret >= 0 && (entry = av_dict_iterate(*metadata, entry))) {
        char *key   = to_utf8(entry->key,   1);
        char *value = to_utf8(entry->value, 1);

        ret = key && value ? av_dict_set(&mended, key, value, AV_DICT_MULTIKEY) : AVERROR(ENOMEM);
        av_free(key);
        av_free(value);
    }
    av_dict_free(metadata);
    *metadata = mended;
    return ret;
}

int ff_text_make_leading_tag_utf8(AVFormatContext *s)
{
    return ff_text_make_utf8(&ffformatcontext(s)->id3v2_meta);
}
