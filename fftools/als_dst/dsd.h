/*
 * Hooks of the ffmpeg command for DSD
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

#ifndef FFTOOLS_ALS_DST_DSD_H
#define FFTOOLS_ALS_DST_DSD_H

#include "libavcodec/avcodec.h"
#include "libavformat/avformat.h"

struct InputFile;
struct InputStream;
struct OptionsContext;
struct OutputFile;
struct OutputStream;

/* dsd.c */

/** @return the -threads of a file: 0 for auto, or -1 if it has none */
int als_dst_threads_asked_for(const struct OptionsContext *o);

/**
 * Where the output holds only DSD and no encoder is named, name "copy".
 *
 * @return an error if an option asks for a change that a copy would ignore
 */
int als_dst_choose_dsd_codec(const struct OptionsContext *o, AVFormatContext *oc,
                             struct OutputStream *ost, const char **codec);

/** Take the ID3 frames that are kept as bytes out of the tags of an output that has no use for them. */
int als_dst_drop_id3_frames(AVFormatContext *oc);

/* dsd_cut.c. Times are in AV_TIME_BASE. */

/** How much earlier than timestamp to seek, so that PCM from there on is as in the whole. */
int64_t als_dst_seek_preroll(const AVFormatContext *ic, const struct OptionsContext *o, int64_t timestamp);

/** Note the part of an input that is wanted: from timestamp, on its own clock, for so long. */
void als_dst_open_dsd_input(struct InputFile *f, const struct OptionsContext *o, int64_t timestamp,
                            int64_t recording_time);

/** Tell whether als_dst_cut_packet() is to cut a copy of ist: to ost, or to any output if NULL. */
int als_dst_cuts_exactly(const struct InputStream *ist, const struct OutputStream *ost);

/** @return 0, AVERROR(EAGAIN) if nothing is left of the packet, AVERROR_EOF, or an error */
int als_dst_cut_packet(const struct OutputFile *of, struct OutputStream *ost, AVPacket *pkt);

#endif /* FFTOOLS_ALS_DST_DSD_H */
