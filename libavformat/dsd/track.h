/*
 * One track of an album: the option -track of the sacd and dsdiff demuxers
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

#ifndef AVFORMAT_DSD_TRACK_H
#define AVFORMAT_DSD_TRACK_H

#include <limits.h>
#include <stdint.h>

#include "libavutil/opt.h"
#include "libavformat/avformat.h"

#define DSD_TRACK_OPTION(offset) \
    { "track", "read only this track, counting from 1; 0 reads the whole album", offset, \
      AV_OPT_TYPE_INT, { .i64 = 0 }, 0, INT_MAX, AV_OPT_FLAG_DECODING_PARAM }

/** The part of an album that is read, in its samples. */
typedef struct DSDTrack {
    int64_t start;
    int64_t end; ///< INT64_MAX for all that follows
} DSDTrack;

/**
 * Turn a demuxer's description of an album, with a chapter for each track,
 * into that of one track: its tags, its duration and no chapters.
 *
 * A track lasts until the next one starts, and the first begins with the
 * album, so the tracks joined are the album.
 *
 * @param st     the audio, with the album's duration if that is known
 * @param number from 1; 0 changes nothing, and gives the whole album
 */
int ff_dsd_select_track(AVFormatContext *s, AVStream *st, int number, DSDTrack *track);

/** Count a packet's time from the track's start, and leave out what belongs to other tracks. */
int ff_dsd_fit_to_track(const AVStream *st, const DSDTrack *track, AVPacket *pkt);

#endif /* AVFORMAT_DSD_TRACK_H */
