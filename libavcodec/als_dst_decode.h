/*
 * What the ALS and DST decoders share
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

#ifndef AVCODEC_ALS_DST_DECODE_H
#define AVCODEC_ALS_DST_DECODE_H

#include <limits.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/frame.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/opt.h"

#include "als_dst_queue.h"
#include "avcodec.h"

#define FF_LOOKAHEAD_FLAGS (AV_OPT_FLAG_AUDIO_PARAM | AV_OPT_FLAG_DECODING_PARAM)
#define FF_LOOKAHEAD_OPTION(offset)                                                               \
    { "lookahead", "packets that may be held back for speed; the decoder must then be drained",   \
      offset, AV_OPT_TYPE_INT, { .i64 = -1 }, -1, INT_MAX, FF_LOOKAHEAD_FLAGS, .unit = "ahead" }, \
        { "auto", "none, unless frame threads are in use",                                        \
          0, AV_OPT_TYPE_CONST, { .i64 = -1 },      0, 0, FF_LOOKAHEAD_FLAGS, .unit = "ahead" },  \
        { "max", "as many as are of use",                                                         \
          0, AV_OPT_TYPE_CONST, { .i64 = INT_MAX }, 0, 0, FF_LOOKAHEAD_FLAGS, .unit = "ahead" }

/**
 * Many programs take one frame from each packet and never drain, so a decoder
 * holds packets back only if it is asked to.
 *
 * @param lookahead the option
 * @param useful    the most packets that the decoder has a use for at once
 * @return how many it may have at once, at least 1
 */
static inline int ff_lookahead_capacity(const AVCodecContext *avctx, int lookahead, int useful)
{
    const int frame_threads = avctx->thread_type & FF_THREAD_FRAME && ff_queue_codec_threads(avctx) > 1 &&
                              !(avctx->flags & AV_CODEC_FLAG_LOW_DELAY) && !(avctx->flags2 & AV_CODEC_FLAG2_CHUNKS);

    return lookahead >= 0 ? FFMIN(lookahead, useful - 1) + 1 : frame_threads ? useful : 1;
}

/**
 * To be called on each frame that goes out. With AV_CODEC_FLAG2_SKIP_MANUAL,
 * libavcodec drops a frame of ours that has AV_FRAME_FLAG_DISCARD, and with it
 * its request to skip. Hand what is left of that on to the next frame.
 *
 * @param[in,out] pending samples; 0 after a flush
 */
static inline int ff_carry_skip(const AVCodecContext *avctx, AVFrame *frame, int64_t *pending)
{
    AVFrameSideData *side = av_frame_get_side_data(frame, AV_FRAME_DATA_SKIP_SAMPLES);

    if (!(avctx->flags2 & AV_CODEC_FLAG2_SKIP_MANUAL))
        return 0;
    if (side && side->size < 10)
        side = NULL;
    if (side && AV_RL32(side->data))
        *pending = AV_RL32(side->data);

    if (frame->flags & AV_FRAME_FLAG_DISCARD) {
        *pending = FFMAX(*pending - frame->nb_samples, 0);
    } else if (*pending) {
        if (!side) {
            if (!(side = av_frame_new_side_data(frame, AV_FRAME_DATA_SKIP_SAMPLES, 10)))
                return AVERROR(ENOMEM);
            memset(side->data, 0, side->size);
        }
        AV_WL32(side->data, *pending);
        *pending = 0;
    }
    return 0;
}

#endif /* AVCODEC_ALS_DST_DECODE_H */
