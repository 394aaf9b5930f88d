/*
 * DSDIFF's checksum of a DST frame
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

#include "libavutil/attributes.h"
#include "libavutil/bswap.h"
#include "libavutil/crc.h"
#include "libavutil/thread.h"

#include "crc.h"

static AVCRC table[1024];

static av_cold void init_table(void)
{
    /* x^32 + x^31 + x^4 + 1 */
    av_crc_init(table, 0, 32, 0x80000011, sizeof(table));
}

uint32_t ff_dst_crc(const uint8_t *dsd, size_t size)
{
    static AVOnce once = AV_ONCE_INIT;

    ff_thread_once(&once, init_table);
    return av_bswap32(av_crc(table, 0, dsd, size));
}
