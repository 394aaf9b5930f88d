/*
 * alsarchive: opening an archive, and what pack adds to an ALS stream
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

#include "libavcodec/als/format/original.h"
#include "libavformat/avformat.h"
#include "libavutil/bprint.h"

#include "file.h"

/**
 * The CRC of ALS covers only the audio, so pack ends the aux data with a seal:
 * a CRC of the original's header and trailer.
 */
enum Seal {
    SEAL_NONE,
    SEAL_WHOLE,
    SEAL_BROKEN,
};

typedef struct Archive {
    File            *file;     ///< not owned
    AVFormatContext *demuxer;
    AVStream        *stream;
    int              is_mp4;

    ALSConfig        config;   ///< points into the stream's extradata
    ALSOriginal      original; ///< its header alone
    enum Seal        seal;
    const char      *name;     ///< of the original, or NULL; any text at all
    int              name_is_damaged;
} Archive;

/**
 * Append the aux data of an archive.
 *
 * @param name of the original, or NULL
 */
void archive_make_aux(AVBPrint *aux, const char *name, ALSEmbedded header, ALSEmbedded trailer);

/** Open a raw or MP4 file that stands at its start. archive_close() must follow, even on failure. */
int archive_open(Archive *a, File *file);

void archive_close(Archive *a);

#endif /* TOOLS_ALSARCHIVE_ARCHIVE_H */
