/*
 * The ffmpeg command: errors that must fail a run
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
 * The command takes a demuxer's error for the end of the input, and goes on
 * after one from a decoder or a bitstream filter. Our components conceal what
 * they can. They return an error only if -err_detect explode asks them to, or
 * if audio is lost for another reason, such as a lack of memory.
 */

#include "libavutil/avstring.h"

#include "hooks.h"

int als_dst_demuxer_errors_are_fatal(const AVFormatContext *s, int error)
{
    /* The concat demuxer gives this error only for a file of PCM, ALS or DSD that does not fit the others. */
    if (error == AVERROR_INPUT_CHANGED && av_match_name(s->iformat->name, "concat"))
        return 1;
    return s->error_recognition & AV_EF_EXPLODE && av_match_name(s->iformat->name, "als,dsdiff,dsf,sacd");
}

int als_dst_decoder_errors_are_fatal(const AVCodecContext *avctx)
{
    return av_match_name(avctx->codec->name, "als,dst");
}

int als_dst_filter_errors_are_fatal(const AVBSFContext *bsf)
{
    return bsf->par_in->codec_id  == AV_CODEC_ID_DST ||
           bsf->par_out->codec_id == AV_CODEC_ID_DST || bsf->par_out->codec_id == AV_CODEC_ID_DSD_MSBF;
}
