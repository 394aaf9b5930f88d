/*
 * alsarchive: samples as they are stored in an uncompressed file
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

#include "libavutil/intreadwrite.h"

#include "pcm.h"

/* Floats travel as integers, which keeps every NaN as it is. */
void pcm_from_bytes(const ALSConfig *c, void *samples, const uint8_t *bytes, size_t count)
{
    const int big = c->msb_first;
    uint16_t *s16 = samples;
    uint32_t *s32 = samples;

    switch (c->bits / 8) {
    case 1:
        for (size_t i = 0; i < count; i++)
            s16[i] = (bytes[i] ^ (big ? 0 : 0x80)) << 8;
        break;
    case 2:
        for (size_t i = 0; i < count; i++, bytes += 2)
            s16[i] = big ? AV_RB16(bytes) : AV_RL16(bytes);
        break;
    case 3:
        for (size_t i = 0; i < count; i++, bytes += 3)
            s32[i] = (uint32_t)(big ? AV_RB24(bytes) : AV_RL24(bytes)) << 8;
        break;
    default:
        for (size_t i = 0; i < count; i++, bytes += 4)
            s32[i] = big ? AV_RB32(bytes) : AV_RL32(bytes);
    }
}

void pcm_to_bytes(const ALSConfig *c, uint8_t *bytes, const void *samples, size_t count)
{
    const int big = c->msb_first;
    const uint16_t *s16 = samples;
    const uint32_t *s32 = samples;

    switch (c->bits / 8) {
    case 1:
        for (size_t i = 0; i < count; i++)
            bytes[i] = s16[i] >> 8 ^ (big ? 0 : 0x80);
        break;
    case 2:
        for (size_t i = 0; i < count; i++, bytes += 2)
            if (big)
                AV_WB16(bytes, s16[i]);
            else
                AV_WL16(bytes, s16[i]);
        break;
    case 3:
        for (size_t i = 0; i < count; i++, bytes += 3)
            if (big)
                AV_WB24(bytes, s32[i] >> 8);
            else
                AV_WL24(bytes, s32[i] >> 8);
        break;
    default:
        for (size_t i = 0; i < count; i++, bytes += 4)
            if (big)
                AV_WB32(bytes, s32[i]);
            else
                AV_WL32(bytes, s32[i]);
    }
}
