/*
 * ffmpeg: what a failed or interrupted run leaves says so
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
 * After an error or a signal the command still drains its encoders and ends its
 * files, so that a part would look like the whole. It stays playable and keeps
 * its length and CRC, but gets a tag.
 */

#include "libavformat/als/unfinished.h"

#include "fftools/ffmpeg.h"
#include "hooks.h"

static int has_als(const AVFormatContext *oc)
{
    for (unsigned i = 0; i < oc->nb_streams; i++)
        if (oc->streams[i]->codecpar->codec_id == AV_CODEC_ID_MP4ALS)
            return 1;
    return 0;
}

int als_dst_mark_unfinished(OutputFile *of, AVFormatContext *oc)
{
    if (!of->unfinished || !has_als(oc))
        return 0;
    av_log(of, AV_LOG_WARNING, "%s is marked as unfinished. If it has all that you want, "
           "copy it with -c copy\n", oc->url);
    return av_dict_set(&oc->metadata, ALS_UNFINISHED_KEY, of->unfinished, 0);
}

void als_dst_forget_unfinished(AVFormatContext *oc)
{
    av_dict_set(&oc->metadata, ALS_UNFINISHED_KEY, NULL, 0);
}
