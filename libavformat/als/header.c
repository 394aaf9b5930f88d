/*
 * MPEG-4 ALS: correcting the length in a header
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

#include "libavutil/mem.h"
#include "libavcodec/als/format/original.h"

#include "libavformat/als_dst_text.h"
#include "libavformat/internal.h"
#include "describe.h"
#include "header.h"

int ff_als_header_for_length(const ALSConfig *old, int64_t samples, int64_t crc,
                             uint8_t **data, void *logctx)
{
    ALSConfig c = *old;
    size_t header_size = ff_als_stored_size(&c.header), trailer_size = ff_als_stored_size(&c.trailer);
    uint8_t *parts = av_mallocz(header_size + trailer_size + 4);
    int ret;

    if (!parts)
        return AVERROR(ENOMEM);
    if (header_size)
        memcpy(parts, c.header.data, header_size);
    if (trailer_size)
        memcpy(parts + header_size, c.trailer.data, trailer_size);
    c.header.data  = parts;
    c.trailer.data = parts + header_size;

    c.samples = FFMIN(samples, ALS_UNKNOWN);
    c.crc     = crc;
    if (c.crc_enabled && crc < 0) {
        /* Its four bytes become an empty aux field or, if there is one, the trailer's end. */
        c.crc_enabled = 0;
        if (c.aux_enabled) {
            c.trailer.size = trailer_size + 4;
        } else {
            c.aux_enabled = 1;
            c.aux.size    = 0;
        }
    }
    ff_als_original_resize(&c, parts, samples);

    ret = ff_als_config_write(&c, data, logctx);
    av_free(parts);
    return ret;
}

int ff_als_header_export_tags(AVFormatContext *s, const AVCodecParameters *par)
{
    /* libavformat discards a leading ID3v2 tag if the demuxer sets any tag. */
    AVDictionary **leading = &ffformatcontext(s)->id3v2_meta, *tags = NULL;
    ALSConfig c;
    int ret;

    if (ff_als_config_read(&c, par->extradata, par->extradata_size, s) < 0)
        return 0;
    ret = ff_als_describe_original(&c, c.samples == ALS_UNKNOWN ? 0 : c.samples, s->format_whitelist, &tags, NULL);
    if (ret >= 0 && (ret = ff_text_make_utf8(&tags)) >= 0)
        ret = av_dict_copy(*leading && !s->metadata ? leading : &s->metadata, tags, AV_DICT_DONT_OVERWRITE);
    av_dict_free(&tags);
    return ret;
}
