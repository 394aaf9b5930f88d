/*
 * The ffmpeg command: speed that costs delay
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
 * The libraries' defaults suit programs that take one frame from a packet and
 * never drain. The command does neither, so it asks for more, unless its user
 * has said otherwise.
 */

#include "libavutil/avstring.h"
#include "libavutil/opt.h"

#include "hooks.h"

void als_dst_take_whole_units(AVFormatContext *s)
{
    int64_t units;

    if (s->iformat->priv_class && av_opt_get_int(s->priv_data, "als_units", 0, &units) >= 0 && units < 0)
        av_opt_set_int(s->priv_data, "als_units", 1, 0);
}

void als_dst_allow_lookahead(AVCodecContext *avctx)
{
    int64_t packets;

    if (av_match_name(avctx->codec->name, "als,dst") && avctx->thread_type & FF_THREAD_FRAME &&
        !(avctx->flags & AV_CODEC_FLAG_LOW_DELAY) &&
        av_opt_get_int(avctx->priv_data, "lookahead", 0, &packets) >= 0 && packets < 0)
        av_opt_set(avctx->priv_data, "lookahead", "max", 0);
}
