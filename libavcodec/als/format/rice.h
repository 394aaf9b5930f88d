/*
 * MPEG-4 ALS: Rice codes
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

#ifndef AVCODEC_ALS_FORMAT_RICE_H
#define AVCODEC_ALS_FORMAT_RICE_H

#include <stdint.h>

#include "libavcodec/get_bits.h"
#include "libavcodec/put_bits.h"

#include "dsp.h"
#include "encdsp.h"

/*
 * The signed Rice code of 6.6.1, with a parameter s of 0 to 31. Readers stop at
 * the end of the data, which leaves get_bits_left() negative.
 */

/** Length in bits of the code for v. */
static inline uint64_t ff_als_rice_bits(int32_t v, int s)
{
    return (uint64_t)(ff_als_fold(v) >> s) + 1 + s;
}

int32_t ff_als_rice_read(GetBitContext *gb, int s);

/** The caller makes sure that there is room. */
void ff_als_rice_write(PutBitContext *pb, int32_t v, int s);

void ff_als_rice_read_array(const ALSDSPContext *dsp, GetBitContext *gb, int32_t *dst, int len, int s);

/** The C version of ALSDSPContext.rice_read. It takes s = 0 too. */
unsigned ff_als_rice_read_c(int32_t *dst, const uint8_t *buf, unsigned pos, unsigned end, int len, int s);

/** @return 0, or AVERROR(ENOSPC) */
int ff_als_rice_write_array(const ALSEncDSPContext *dsp, PutBitContext *pb, const int32_t *src, int len, int s);

/** The C version of ALSEncDSPContext.rice_write. */
void ff_als_rice_write_c(struct BulkWriter *w, const int32_t *src, int len, int s);

#endif /* AVCODEC_ALS_FORMAT_RICE_H */
