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

#ifndef TOOLS_ALSARCHIVE_PCM_H
#define TOOLS_ALSARCHIVE_PCM_H

#include <stddef.h>
#include <stdint.h>

#include "libavutil/samplefmt.h"

typedef struct PCMFormat {
    int channels;
    int rate;
    int width;     ///< bytes per sample, 1 to 4
    int floating;
    int msb_first; ///< big-endian; for one-byte samples, signed
} PCMFormat;

/** The packed sample format in which the ALS encoder and decoder hold such audio. */
enum AVSampleFormat pcm_sample_format(const PCMFormat *pcm);

/** Turn the bytes of count samples into left-justified samples. */
void pcm_from_bytes(const PCMFormat *pcm, void *samples, const uint8_t *bytes, size_t count);

/** The reverse of pcm_from_bytes(). */
void pcm_to_bytes(const PCMFormat *pcm, uint8_t *bytes, const void *samples, size_t count);

#endif /* TOOLS_ALSARCHIVE_PCM_H */
