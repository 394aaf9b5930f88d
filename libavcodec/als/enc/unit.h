/*
 * MPEG-4 ALS encoder: code the frames of one packet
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

#ifndef AVCODEC_ALS_ENC_UNIT_H
#define AVCODEC_ALS_ENC_UNIT_H

#include <stdint.h>

#include "input.h"
#include "options.h"

/* Legal things in a unit that another decoder cannot read. */
#define ALS_UNIT_NOT_FOR_STOCK     1 ///< a block length at which the dialects differ
#define ALS_UNIT_NOT_FOR_REFERENCE 2 ///< too much float data in a frame

/** A random-access unit or, in a stream without random access, a frame. */
typedef struct ALSUnit {
    int64_t  position; ///< of its first sample
    int      length;
    ALSInput input;    ///< a view that holds it and ALS_SEARCH_LOOKAHEAD more samples, or all there are

    uint8_t *data;     ///< kept from one unit to the next; to be freed with av_free()
    unsigned capacity;
    int      size;
    int      flags;    ///< ALS_UNIT_*
    int      empty_bits; ///< samples whose empty low bits RLS-LMS has had to code
} ALSUnit;

/**
 * The state and the scratch space of one thread. Nothing in it carries over a
 * seek point, so the bytes of a unit do not depend on which coder makes them.
 */
typedef struct ALSUnitCoder ALSUnitCoder;

/**
 * All arguments must outlive the coder.
 *
 * @param[out] coder to be freed even on failure
 */
int  ff_als_unit_coder_alloc(ALSUnitCoder **coder, const ALSConfig *c, const ALSOptions *o,
                             const ALSSettings *tools, void *logctx);
void ff_als_unit_coder_free(ALSUnitCoder **coder);

/**
 * Fill a unit whose position, length and input are set. Without random access,
 * one coder must be given all frames in order.
 */
int ff_als_unit_encode(ALSUnitCoder *coder, ALSUnit *unit);

#endif /* AVCODEC_ALS_ENC_UNIT_H */
