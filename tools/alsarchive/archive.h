/*
 * alsarchive: an ALS file and the fields of its header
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

#ifndef TOOLS_ALSARCHIVE_ARCHIVE_H
#define TOOLS_ALSARCHIVE_ARCHIVE_H

#include "libavcodec/als/format/conf.h"
#include "libavformat/avformat.h"

/**
 * The CRC of ALS covers only the audio, so pack ends the aux data with a seal:
 * a tag, then the big-endian CRC-32 of the original's header and trailer.
 */
#define SEAL_SIZE 8

typedef struct Archive {
    AVIOContext     *pb;
    AVFormatContext *demuxer;
    AVStream        *stream;
    ALSConfig        config; ///< points into the stream's extradata
    const uint8_t   *seal;   ///< NULL if the file has none
} Archive;

void archive_make_seal(uint8_t seal[SEAL_SIZE], ALSEmbedded header, ALSEmbedded trailer);

/** Open a raw or MP4 file. archive_close() must follow, even on failure. */
int archive_open(Archive *a, const char *name);

void archive_close(Archive *a);

#endif /* TOOLS_ALSARCHIVE_ARCHIVE_H */
