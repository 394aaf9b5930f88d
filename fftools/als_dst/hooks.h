/*
 * What the ffmpeg command must know of ALS, DST and their containers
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

#ifndef FFTOOLS_ALS_DST_HOOKS_H
#define FFTOOLS_ALS_DST_HOOKS_H

/**
 * @file
 * FFmpeg's own files call these and test none of our names. In a run that
 * involves none of our components, every hook leaves the command as it was.
 */

#include "libavcodec/avcodec.h"
#include "libavcodec/bsf.h"
#include "libavformat/avformat.h"

struct InputStream;
struct Muxer;
struct OptionGroupList;
struct OptionsContext;
struct OutputFile;
struct OutputFilter;
struct OutputStream;
struct ViewSpecifier;

/* broadcast.c */

/** Warn of the broadcast metadata that an output leaves behind. To be called once it has its tags. */
int als_dst_check_broadcast_metadata(struct OutputFile *of, AVFormatContext *oc);

/* covers.c */

typedef int (*AlsDstAddStream)(struct Muxer *mux, const struct OptionsContext *o, enum AVMediaType type,
                               struct InputStream *ist, struct OutputFilter *ofilter,
                               const struct ViewSpecifier *vs, struct OutputStream **post);

/**
 * Where there is no -map, add every cover of the first input that has any.
 *
 * @param types_done a bit for each media type that needs no stream chosen
 */
int als_dst_map_covers(struct Muxer *mux, const struct OptionsContext *o, const AVFormatContext *oc,
                       int *types_done, AlsDstAddStream add);

/** Tell, with a warning, whether ist is a cover that the output cannot hold. It may be NULL. */
int als_dst_leaves_cover_out(struct Muxer *mux, const struct OptionsContext *o, const AVFormatContext *oc,
                             const struct InputStream *ist);

/** Keep what describes an MP4 file from becoming tags of the output. */
void als_dst_drop_brands(const struct OptionsContext *o, AVFormatContext *oc);

/** If ost is a cover, set its is_cover, and name its encoder: "copy", unless the user asks for a change. */
void als_dst_choose_cover_codec(const struct OptionsContext *o, const AVFormatContext *oc,
                                struct OutputStream *ost, const char **codec);

/* delay.c: to be called once the user's options are set */

void als_dst_take_whole_units(AVFormatContext *s);
void als_dst_allow_lookahead(AVCodecContext *avctx);

/* encoding.c */

/** Set up the ALS encoders and their inputs for the outputs that they have, once all of those are open. */
void als_dst_prepare_encoding(const struct OptionGroupList *outputs);

/* errors.c: whether an error ends the run, as with -xerror */

int als_dst_demuxer_errors_are_fatal(const AVFormatContext *s, int error);
int als_dst_decoder_errors_are_fatal(const AVCodecContext *avctx);
int als_dst_filter_errors_are_fatal(const AVBSFContext *bsf);

/* unfinished.c */

/** Mark an output that has ALS, if the run has not finished it. To be called before the trailer is written. */
int als_dst_mark_unfinished(struct OutputFile *of, AVFormatContext *oc);

/** Remove the mark from tags that have been copied. */
void als_dst_forget_unfinished(AVFormatContext *oc);

#endif /* FFTOOLS_ALS_DST_HOOKS_H */
