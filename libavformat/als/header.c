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

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "header.h"

/** The part of the original file before its audio, and the sizes that it should state. */
typedef struct Original {
    uint8_t *header;
    int64_t  header_size;
    uint64_t samples, audio_size, file_size;
} Original;

static uint32_t saturate(uint64_t size)
{
    return FFMIN(size, UINT32_MAX);
}

/* WAVE, BWF and RF64. In RF64 the 32-bit sizes are all ones, and ds64 has the true ones. */
static void resize_wave(const Original *o, int rf64)
{
    if (!rf64)
        AV_WL32(o->header + 4, saturate(o->file_size - 8));

    for (int64_t pos = 12; pos + 8 <= o->header_size;) {
        uint8_t *chunk = o->header + pos;
        int64_t size = AV_RL32(chunk + 4), room = FFMIN(size, o->header_size - pos - 8);

        if (!memcmp(chunk, "data", 4)) {
            if (!rf64)
                AV_WL32(chunk + 4, saturate(o->audio_size));
            break;
        } else if (!memcmp(chunk, "fact", 4) && room >= 4) {
            AV_WL32(chunk + 8, saturate(o->samples));
        } else if (!memcmp(chunk, "ds64", 4) && room >= 24) {
            AV_WL64(chunk +  8, o->file_size - 8);
            AV_WL64(chunk + 16, o->audio_size);
            AV_WL64(chunk + 24, o->samples);
        }
        pos += 8 + size + (size & 1);
    }
}

/* The header ends with that of the data chunk: a GUID, and a size that counts both. */
static void resize_wave64(const Original *o)
{
    uint8_t *chunk = o->header + o->header_size - 24;

    AV_WL64(o->header + 16, o->file_size);
    if (!memcmp(chunk, "data", 4))
        AV_WL64(chunk + 16, o->audio_size + 24);
}

static void resize_aiff(const Original *o)
{
    AV_WB32(o->header + 4, saturate(o->file_size - 8));

    for (int64_t pos = 12; pos + 14 <= o->header_size;) {
        uint8_t *chunk = o->header + pos;
        int64_t size = AV_RB32(chunk + 4);

        if (!memcmp(chunk, "SSND", 4)) {
            AV_WB32(chunk + 4, saturate(o->header_size - pos - 8 + o->audio_size));
            break;
        } else if (!memcmp(chunk, "COMM", 4)) {
            AV_WB32(chunk + 10, saturate(o->samples));
        }
        pos += 8 + size + (size & 1);
    }
}

static void resize_original(const Original *o)
{
    if (o->header_size < 20)
        return;
    if (!memcmp(o->header, "RIFF", 4))
        resize_wave(o, 0);
    else if (!memcmp(o->header, "RF64", 4) || !memcmp(o->header, "BW64", 4))
        resize_wave(o, 1);
    else if (!memcmp(o->header, "riff", 4) && o->header_size >= 64)
        resize_wave64(o);
    else if (!memcmp(o->header, "FORM", 4))
        resize_aiff(o);
}

static uint32_t size_of(const ALSEmbedded *e)
{
    return e->size == ALS_UNKNOWN ? 0 : e->size;
}

int ff_als_header_for_length(const ALSConfig *old, int64_t samples, int64_t crc,
                             uint8_t **data, void *logctx)
{
    ALSConfig c = *old;
    size_t header_size = size_of(&c.header), trailer_size = size_of(&c.trailer);
    Original original = {
        .header      = av_mallocz(header_size + trailer_size + 4),
        .header_size = header_size,
        .samples     = samples,
        .audio_size  = (uint64_t)samples * c.channels * (c.bits / 8),
    };
    int ret;

    if (!original.header)
        return AVERROR(ENOMEM);
    if (header_size)
        memcpy(original.header, c.header.data, header_size);
    if (trailer_size)
        memcpy(original.header + header_size, c.trailer.data, trailer_size);
    c.header.data  = original.header;
    c.trailer.data = original.header + header_size;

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
    original.file_size = header_size + original.audio_size + size_of(&c.trailer);
    resize_original(&original);

    ret = ff_als_config_write(&c, data, logctx);
    av_free(original.header);
    return ret;
}
