/*
 * MPEG-4 ALS: finding the ends of frames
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

#include "libavutil/mem.h"

#include "libavcodec/als/format/frame.h"
#include "scan.h"

struct ALSScanner {
    ALSConfig config;
    ALSDSPContext dsp;
    ALSReader reader;
    ALSFrame frame;
};

int avpriv_als_scanner_alloc(ALSScanner **scanner, const uint8_t *config, size_t size, void *logctx)
{
    ALSScanner *s = *scanner = av_mallocz(sizeof(*s));
    int ret;

    if (!s)
        return AVERROR(ENOMEM);
    s->reader.dsp = &s->dsp;
    ff_als_dsp_init(&s->dsp);
    if ((ret = ff_als_config_read(&s->config, config, size, logctx)) < 0 ||
        (ret = ff_als_frame_alloc(&s->frame, &s->config, 0)) < 0)
        av_freep(scanner);
    return ret;
}

void avpriv_als_scanner_free(ALSScanner **s)
{
    if (*s)
        ff_als_frame_free(&(*s)->frame);
    av_freep(s);
}

int avpriv_als_scan_frame(ALSScanner *s, const uint8_t *buf, size_t size, enum ALSDataEnd end,
                          int index, int length, int *dependent, const char **why)
{
    const ALSConfig *c = &s->config;
    int ret;

    if (length < 1 || length > c->frame_length)
        return ff_als_damaged(why, "frame length out of range");
    s->frame.length   = length;
    s->frame.ra       = c->ra_distance && !index;
    s->reader.partial = end == ALS_MORE_MAY_FOLLOW;

    ret = ff_als_frame_read(&s->reader, c, &s->frame, buf, size, end == ALS_ENDS_FRAME);
    if (ret < 0) {
        *why = s->reader.why;
        return s->reader.truncated ? AVERROR(EAGAIN) : ret;
    }
    *dependent = !c->ra_distance || ff_als_frame_is_dependent(c, &s->frame, index * c->frame_length);
    return ret;
}
