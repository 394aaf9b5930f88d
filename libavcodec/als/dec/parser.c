/*
 * MPEG-4 ALS parser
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
 * Splits a stream of frames into random-access units or, if it has none, into
 * single frames. The configuration comes from the extradata. There are no sync
 * words, so the input must start where a unit does.
 */

#include <inttypes.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavcodec/als_dst_host.h"
#include "libavcodec/avcodec.h"

#include "libavcodec/als/format/conf.h"
#include "libavcodec/als/format/packet.h"
#include "scan.h"

#define MIN_STEP 256

typedef struct ALSParseContext {
    ALSConfig   config;
    ALSScanner *scanner;
    int         failed;    ///< there is no usable configuration
    int64_t     time;      ///< samples given out

    uint8_t    *buffer;
    unsigned    capacity;
    int         start;     ///< of the unit in the buffer
    int         size;      ///< bytes from there on
    int         wanted;    ///< size at which to look for the unit's end again
    int         frames;    ///< found so far in the unit
    int         parsed;    ///< their bytes
} ALSParseContext;

static int configure(ALSParseContext *p, AVCodecContext *avctx)
{
    int ret = avctx->extradata ? ff_als_config_read(&p->config, avctx->extradata, avctx->extradata_size, avctx)
                               : AVERROR(EAGAIN);

    if (ret == AVERROR(EAGAIN))
        av_log(avctx, AV_LOG_ERROR, "ALS cannot be parsed without its header as extradata\n");
    if (ret >= 0)
        ret = avpriv_als_scanner_alloc(&p->scanner, avctx->extradata, avctx->extradata_size, avctx);
    p->failed = ret < 0;
    return ret;
}

static int unit_samples(const ALSParseContext *p)
{
    int full = ff_als_packet_samples(&p->config);

    return p->config.samples == ALS_UNKNOWN ? full : av_clip64(p->config.samples - p->time, 0, full);
}

static int append(ALSParseContext *p, const uint8_t *data, int size)
{
    uint8_t *buffer;

    if (p->start)
        memmove(p->buffer, p->buffer + p->start, p->size);
    p->start = 0;
    buffer = av_fast_realloc(p->buffer, &p->capacity, p->size + size + AV_INPUT_BUFFER_PADDING_SIZE);
    if (!buffer)
        return AVERROR(ENOMEM);
    p->buffer = buffer;
    memcpy(buffer + p->size, data, size);
    p->size += size;
    memset(buffer + p->size, 0, AV_INPUT_BUFFER_PADDING_SIZE);
    return 0;
}

/* @return the unit's size; AVERROR(EAGAIN), with a new p->wanted; or AVERROR_INVALIDDATA */
static int find_end(ALSParseContext *p)
{
    const ALSConfig *c = &p->config;
    const uint8_t *unit = p->buffer + p->start;
    int most = ff_als_max_frame_size(c), left;

    if (ff_als_size_field(c)) {
        int64_t size = 4 + (p->size < 4 ? 0 : (int64_t)AV_RB32(unit));

        if (size > FFMIN((int64_t)most * c->ra_distance, ALS_MAX_PACKET_SIZE))
            return AVERROR_INVALIDDATA;
        p->wanted = size;
        return size <= p->size ? size : AVERROR(EAGAIN);
    }

    while ((left = unit_samples(p) - p->frames * c->frame_length) > 0) {
        const char *why;
        int pending = p->size - p->parsed, dependent;
        int ret = avpriv_als_scan_frame(p->scanner, unit + p->parsed, FFMIN(pending, most), ALS_MORE_MAY_FOLLOW,
                                        p->frames, FFMIN(left, c->frame_length), &dependent, &why);

        if (ret == AVERROR(EAGAIN) && (pending >= most || p->size >= ALS_MAX_PACKET_SIZE))
            return AVERROR_INVALIDDATA;
        if (ret < 0) {
            /* Doubling keeps the work linear, however the input is divided. */
            p->wanted = p->size + FFMAX(pending, MIN_STEP);
            return ret;
        }
        p->parsed += ret;
        p->frames++;
    }
    return p->parsed;
}

static void count_unit(AVCodecParserContext *s, int samples)
{
    ALSParseContext *p = s->priv_data;

    s->duration  = samples;
    s->key_frame = p->config.ra_distance || !p->time;
    p->time     += samples;
}

static int als_parse(AVCodecParserContext *s, AVCodecContext *avctx,
                     const uint8_t **out, int *out_size, const uint8_t *in, int in_size)
{
    ALSParseContext *p = s->priv_data;
    int used = 0, end = AVERROR(EAGAIN), surplus;

    *out      = in;
    *out_size = in_size;
    if (p->failed || (!p->scanner && configure(p, avctx) < 0))
        return in_size;
    if (s->flags & PARSER_FLAG_COMPLETE_FRAMES) {
        if (in_size)
            count_unit(s, unit_samples(p));
        return in_size;
    }

    *out_size = 0;
    if (!unit_samples(p)) // tags, after the last frame
        return in_size;
    for (;;) {
        int step;

        if (p->size && (p->size >= p->wanted || !in_size))
            end = find_end(p);
        if (end != AVERROR(EAGAIN) || used == in_size)
            break;
        step = FFMIN(in_size - used, FFMAX(p->wanted - p->size, 1));
        if (append(p, in + used, step) < 0) {
            av_log(avctx, AV_LOG_ERROR, "Out of memory; the rest of the stream is not split\n");
            p->failed = 1;
            return used;
        }
        used += step;
    }
    if (end == AVERROR(EAGAIN) && (in_size || !p->size))
        return used;
    if (end < 0) {
        av_log(avctx, AV_LOG_ERROR, "The unit at sample %"PRId64" is %s\n", p->time,
               end == AVERROR(EAGAIN) ? "cut short" : "damaged, and its end cannot be found");
        end = p->size;
    }

    /* Give back what was taken beyond the unit; what earlier calls took stays in the buffer. */
    surplus   = p->size - end;
    *out      = p->buffer + p->start;
    *out_size = end;
    p->start += end;
    p->size   = FFMAX(surplus - used, 0);
    p->wanted = p->frames = p->parsed = 0;
    count_unit(s, unit_samples(p));
    return used - surplus;
}

static av_cold void als_parser_close(AVCodecParserContext *s)
{
    ALSParseContext *p = s->priv_data;

    avpriv_als_scanner_free(&p->scanner);
    av_freep(&p->buffer);
}

const FFCodecParser ff_als_parser = {
    PARSER_CODEC_LIST(AV_CODEC_ID_MP4ALS),
    .priv_data_size = sizeof(ALSParseContext),
    PARSER_PARSE_CB(als_parse),
    PARSER_CLOSE_CB(als_parser_close),
};
