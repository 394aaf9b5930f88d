/*
 * MPEG-4 ALS in MP4 and QuickTime files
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

/**
 * @file
 * Hooks for mov.c and movenc.c. Apart from those that set a track up, those that
 * take a track are called only if its als member is set.
 */

#ifndef AVFORMAT_ALS_MOV_H
#define AVFORMAT_ALS_MOV_H

#include <stdint.h>

#include "libavformat/avformat.h"
#include "split.h"

struct ALSConfig;
struct MOVALSInput;
struct MOVALSOutput;
struct MOVTrack;

/** Set up an ALS track whose tables have been read, before its index is built. */
int ff_mov_als_open(AVFormatContext *s, AVStream *st);
void ff_mov_als_close(struct MOVALSInput **als);

/** Replace, with an error message, entries of the sample tables that cannot be right. */
int ff_mov_als_mend_tables(AVFormatContext *s, AVStream *st, const struct ALSConfig *c);

/** Finish setting up a track, once the file's header has been read. */
int ff_mov_als_header_read(AVFormatContext *s, AVStream *st);

/** Put into the extradata what the file keeps of the original in an oafi box. */
int ff_mov_als_read_oafi(AVFormatContext *s, AVStream *st);

/** Whether an edit must be decoded from the track's first sample. */
int ff_mov_als_edits_from_start(const AVStream *st);

/** Whether the sample is a whole stream, which ff_mov_als_read_frame() must read bit by bit. */
int ff_mov_als_splits(const AVFormatContext *s, const AVStream *st, const AVIndexEntry *sample);

/** This goes on to the track's next sample once it has used one up. */
int ff_mov_als_read_frame(AVFormatContext *s, AVStream *st, const AVIndexEntry *sample, AVPacket *pkt);

/** Read a whole sample, and report a file that ends before it does. */
int ff_mov_als_read_sample(AVFormatContext *s, AVStream *st, const AVIndexEntry *sample, AVPacket *pkt);

/**
 * Give a packet its exact duration, which edit lists, gaps and fragments blur.
 * Unless whole units are wanted, split it as ff_als_split_packet() does.
 *
 * @param index of the sample in the track's tables
 */
int ff_mov_als_finish_packet(AVFormatContext *s, AVStream *st, int64_t index, AVPacket *pkt);

/**
 * Check the entry of the index that a seek has found.
 *
 * @return 0 if decoding can start there; 1 if the seek must be repeated with the new timestamp and flags
 */
int ff_mov_als_check_seek(AVStream *st, int entry, int64_t *timestamp, int *flags);

/** Set up a track for writing, if it holds ALS. */
int ff_mov_als_init(AVFormatContext *s, struct MOVTrack *track);
void ff_mov_als_free(struct MOVALSOutput **als);

/** Check a packet and make it a sample. @return its size, which is 0 while a unit is being gathered, or an error */
int ff_mov_als_prepare_packet(struct MOVTrack *track, AVPacket *pkt);

/** Replace the muxer's copy of the extradata with the header as it now stands. */
int ff_mov_als_update_header(struct MOVTrack *track, uint8_t **data, int *size);

/** Note where the header goes, so that it can be corrected in a fragmented file. */
void ff_mov_als_mark_header(struct MOVTrack *track, AVIOContext *pb, int64_t pos);

/** Write the last unit of every ALS track and make its header final, before the trailer is written. */
int ff_mov_als_finish(AVFormatContext *s);

#endif /* AVFORMAT_ALS_MOV_H */
