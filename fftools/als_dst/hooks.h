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

/* errors.c: whether an error ends the run, as with -xerror */

int als_dst_demuxer_errors_are_fatal(const AVFormatContext *s);
int als_dst_decoder_errors_are_fatal(const AVCodecContext *avctx);
int als_dst_filter_errors_are_fatal(const AVBSFContext *bsf);

#endif /* FFTOOLS_ALS_DST_HOOKS_H */
