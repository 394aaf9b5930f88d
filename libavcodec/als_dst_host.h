/*
 * Differences between the FFmpeg versions that host the ALS and DST module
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
 * The module is written against the interfaces of FFmpeg 9.0. This header
 * supplies those that older hosts lack or name otherwise, and is the only
 * place that tests the host's version. It defines macros and types alone, so
 * libavformat and the tests may include it too.
 */

#ifndef AVCODEC_ALS_DST_HOST_H
#define AVCODEC_ALS_DST_HOST_H

#include "libavutil/attributes.h"
#include "avcodec.h"
#include "version.h"

#define HOST_BEFORE_8_0 (LIBAVCODEC_VERSION_MAJOR < 62)
#define HOST_BEFORE_8_1 (LIBAVCODEC_VERSION_INT < AV_VERSION_INT(62, 28, 0))
#define HOST_BEFORE_9_0 (LIBAVCODEC_VERSION_MAJOR < 63)

#if HOST_BEFORE_8_0
/* Here RefStruct is private to libavcodec: libavformat cannot call it. */
#include "refstruct.h"
typedef FFRefStructOpaque AVRefStructOpaque;
#define av_refstruct_allocz    ff_refstruct_allocz
#define av_refstruct_alloc_ext ff_refstruct_alloc_ext
#define av_refstruct_ref       ff_refstruct_ref
#define av_refstruct_replace   ff_refstruct_replace
#define av_refstruct_unref     ff_refstruct_unref

#define CODEC_SAMPLEFMTS(...) \
    .p.sample_fmts = (const enum AVSampleFormat[]) { __VA_ARGS__, AV_SAMPLE_FMT_NONE }
#else
#include "libavutil/refstruct.h"
#endif

/* PARSER_*_CB are initialisers for the callbacks of an FFCodecParser. */
#if HOST_BEFORE_8_1
typedef AVCodecParser FFCodecParser;
#define PARSER_CODEC_LIST(...) .codec_ids    = { __VA_ARGS__ }
#define PARSER_INIT_CB(func)   .parser_init  = (func)
#define PARSER_PARSE_CB(func)  .parser_parse = (func)
#define PARSER_CLOSE_CB(func)  .parser_close = (func)

/* This host looks for a leading ID3v2 tag whatever the demuxer. */
#define FF_INFMT_FLAG_ID3V2_AUTO 0
#else
#include "parser_internal.h"
#define PARSER_INIT_CB(func)  .init  = (func)
#define PARSER_PARSE_CB(func) .parse = (func)
#define PARSER_CLOSE_CB(func) .close = (func)
#endif

/** The time at which the edit list of a MOVTrack ends. */
#if HOST_BEFORE_9_0
#define MOV_TRACK_EDIT_END(track) (track)->end_pts
#else
#define MOV_TRACK_EDIT_END(track) (track)->elst_end_pts
#endif

#ifndef av_fallthrough
#if defined(__GNUC__)
#define av_fallthrough __attribute__((fallthrough))
#else
#define av_fallthrough do { } while (0)
#endif
#endif

/** 32 random bits in a checkasm test; rnd() gives only 31 in FFmpeg 9.0. */
#define rnd32() ((uint32_t)rnd() << 16 ^ (uint32_t)rnd())

#endif /* AVCODEC_ALS_DST_HOST_H */
