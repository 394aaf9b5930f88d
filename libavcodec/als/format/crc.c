/*
 * MPEG-4 ALS: the checksum of the original audio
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

#include "libavutil/bswap.h"
#include "libavutil/common.h"
#include "libavutil/crc.h"
#include "libavutil/intreadwrite.h"

#include "crc.h"

#define CHUNK 2048

static uint32_t add_bytes(const ALSDSPContext *dsp, uint32_t crc, const uint8_t *buf, size_t size)
{
    size_t bulk = size & ~(size_t)63;

    if (bulk)
        crc = dsp->crc32(crc, buf, bulk);
    return av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), crc, buf + bulk, size - bulk);
}

/** Store samples as the original file does. Writes up to one byte more. */
static void pack(const ALSConfig *c, uint8_t *dst, const void *pcm, int count)
{
    const uint16_t *s16 = pcm;
    const uint32_t *s32 = pcm;
    /* With 8 bits, msb_first means signed. */
    int bias = c->msb_first ? 0 : 0x80;

#define EACH(store) for (int i = 0; i < count; i++) { store; } break
    switch (c->bits + c->msb_first) {
    case  8:
    case  9: EACH(dst[i] = s16[i] >> 8 ^ bias);
    case 16: EACH(AV_WL16(dst + 2 * i, s16[i]));
    case 17: EACH(AV_WB16(dst + 2 * i, s16[i]));
    case 24: EACH(AV_WL32(dst + 3 * i, s32[i] >> 8));
    case 25: EACH(AV_WB32(dst + 3 * i, s32[i]));
    case 32: EACH(AV_WL32(dst + 4 * i, s32[i]));
    default: EACH(AV_WB32(dst + 4 * i, s32[i]));
    }
#undef EACH
}

uint32_t ff_als_crc(const ALSDSPContext *dsp, const ALSConfig *c, uint32_t crc,
                    const void *pcm, size_t count)
{
    size_t stored = c->bits / 8, given = c->bits > 16 ? 4 : 2;
    uint8_t packed[4 * CHUNK];

    if (stored == given && c->msb_first == AV_HAVE_BIGENDIAN)
        return ~add_bytes(dsp, ~crc, pcm, count * stored);

    for (size_t i = 0; i < count; i += CHUNK) {
        int n = FFMIN(count - i, CHUNK);

        pack(c, packed, (const uint8_t *)pcm + i * given, n);
        crc = ~add_bytes(dsp, ~crc, packed, n * stored);
    }
    return crc;
}
