/*
 * alsarchive: find the audio in a WAVE, RF64, Wave64 or AIFF file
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

#ifndef TOOLS_ALSARCHIVE_SOURCE_H
#define TOOLS_ALSARCHIVE_SOURCE_H

#include "file.h"

/** A stretch of a file. */
typedef struct Extent {
    int64_t offset, size;
} Extent;

/** An uncompressed file. All before its audio is the header, all after it the trailer. */
typedef struct Source {
    ALSOriginal file;
    ALSConfig   pcm;          ///< only file_type, sample_rate, channels, bits, floating and msb_first
    uint32_t    channel_mask; ///< 0 if the file has none
    Extent      audio;        ///< the same whole number of samples for every channel
    int64_t     samples;      ///< that number
} Source;

/**
 * Parse the header. Sizes in it that are unset or wrong are not an error: they
 * can only move the point at which the trailer is taken to start. A file that
 * ALS cannot hold is refused.
 */
int source_parse(Source *src, File *file);

/**
 * Compare the header that a stream stores with the stream.
 *
 * @param sealed the header is known to be the original's, however odd
 * @return NULL if they agree or there is no header, else on what they disagree
 */
const char *source_disagreement(const ALSConfig *c, int64_t samples, int sealed);

#endif /* TOOLS_ALSARCHIVE_SOURCE_H */
