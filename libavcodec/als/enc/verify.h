/*
 * MPEG-4 ALS encoder: decode what was written, and compare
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

#ifndef AVCODEC_ALS_ENC_VERIFY_H
#define AVCODEC_ALS_ENC_VERIFY_H

#include <stdint.h>

#include "libavcodec/avcodec.h"

#include "input.h"

/** A complete decoder, which shares no state with the encoder. Each thread needs its own. */
typedef struct ALSVerifier {
    AVCodecContext *decoder;
    AVPacket       *packet;
    AVFrame        *frame;
} ALSVerifier;

/** ff_als_verifier_uninit() must follow, even on failure. */
int  ff_als_verifier_init(ALSVerifier *v, const ALSConfig *c, void *logctx);
void ff_als_verifier_uninit(ALSVerifier *v);

/**
 * Check that a packet decodes to the input at a position. With random access,
 * it is decoded as after a seek, so that it is also shown to be independent.
 *
 * @return 0, AVERROR(ENOMEM), or AVERROR_BUG after logging the mismatch
 */
int ff_als_verify(ALSVerifier *v, const ALSInput *in, int64_t position, int nb_samples,
                  const uint8_t *data, int size, void *logctx);

#endif /* AVCODEC_ALS_ENC_VERIFY_H */
