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

#include "libavformat/avformat.h"

#include "pcm.h"

/** In a 32-bit field of the header: unknown, or stored elsewhere. */
#define ALS_UNSET UINT32_MAX

/**
 * The CRC of ALS covers only the audio, so pack ends the aux data with a seal:
 * a tag, then the big-endian CRC-32 of the original's header and trailer.
 */
#define SEAL_SIZE 8

/** The header or the trailer of the original file. */
typedef struct Part {
    const uint8_t *data; ///< not owned
    int            size;
    int            lost; ///< the header says that it is kept elsewhere, but it is not
} Part;

typedef struct Archive {
    AVIOContext     *pb;
    AVFormatContext *demuxer;
    AVStream        *stream;

    /* ALSSpecificConfig, ISO/IEC 14496-3 subpart 11 */
    PCMFormat pcm;
    uint32_t  samples, crc;
    int       file_type;
    int       frame_length, random_access, max_order, block_switching;
    int       adapt_order, ltp, bgmc, sb_part, joint_stereo, mcc, chan_sort, rlslms, has_crc;
    Part      header, trailer;

    const uint8_t *seal; ///< NULL if the file has none
} Archive;

void archive_make_seal(uint8_t seal[SEAL_SIZE], const Part *header, const Part *trailer);

/** Open a raw or MP4 file. archive_close() must follow, even on failure. */
int archive_open(Archive *a, const char *name);

void archive_close(Archive *a);

#endif /* TOOLS_ALSARCHIVE_ARCHIVE_H */
