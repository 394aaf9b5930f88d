/*
 * MPEG-4 ALS: hooks for libavformat's general code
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

#include "libavutil/avstring.h"

#include "hooks.h"

int ff_als_check_muxer(AVFormatContext *s, const AVCodecParameters *par)
{
    if (par->codec_id != AV_CODEC_ID_MP4ALS || s->oformat->flags & AVFMT_NOFILE ||
        av_match_name(s->oformat->name, "als,mp4,mov,ipod,ismv,psp,latm,data,ffmetadata,crc,hash,"
                                        "md5,framecrc,framehash,framemd5,streamhash"))
        return 0;
    av_log(s, AV_LOG_ERROR, "The %s format cannot hold ALS; use .als, .mp4, .m4a or .mov\n", s->oformat->name);
    return AVERROR(EINVAL);
}
