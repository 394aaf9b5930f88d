/*
 * MPEG-4 ALS: following a stream as it is muxed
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

#include <inttypes.h>
#include <string.h>

#include "libavutil/mathematics.h"
#include "libavutil/mem.h"
#include "libavcodec/als/format/packet.h"

#include "libavformat/avio_internal.h"
#include "header.h"
#include "output.h"
#include "window.h"

/* Take ownership of extradata for the output. */
static int set_header(ALSMux *m, uint8_t *header, int size)
{
    if (m->header && size != m->header_size) {
        av_log(m->s, AV_LOG_ERROR, "The ALS header cannot change its size within a stream\n");
        av_free(header);
        return AVERROR(EINVAL);
    }
    m->header_changed |= !m->header || memcmp(m->header, header, size);
    av_free(m->header);
    m->header      = header;
    m->header_size = size;
    return ff_als_config_read(&m->config, header, size, m->s);
}

static int take_extradata(ALSMux *m, const uint8_t *data, size_t size)
{
    ALSConfig c;
    ALSEmbedded *embedded[] = { &c.header, &c.trailer, &c.aux };
    uint8_t *header;
    int ret = size ? ff_als_config_read(&c, data, size, m->s) : AVERROR(EAGAIN);

    if (ret == AVERROR(EAGAIN)) {
        av_log(m->s, AV_LOG_ERROR, "The ALS stream has no complete header in its extradata\n");
        return AVERROR_INVALIDDATA;
    } else if (ret < 0) {
        return ret;
    }

    if (m->header && !ff_als_config_same_coding(&c, &m->input)) {
        if (m->samples) {
            av_log(m->s, AV_LOG_ERROR, "ALS cannot change its coding parameters within a stream\n");
            return AVERROR(EINVAL);
        }
        m->coding_changed = 1;
    }
    m->input = ff_als_config_bare(&c);

    /* What was kept outside the configuration does not come along. */
    for (int i = 0; i < FF_ARRAY_ELEMS(embedded); i++)
        if (embedded[i]->size == ALS_UNKNOWN)
            embedded[i]->size = 0;
    c.ra_flag    = c.ra_distance ? m->ra_flag : ALS_SIZES_NONE;
    c.unit_sizes = (ALSEmbedded) { 0 };
    ret = ff_als_config_write(&c, &header, m->s);
    return ret < 0 ? ret : set_header(m, header, ret);
}

int ff_als_mux_init(ALSMux *m, AVFormatContext *s, AVStream *st, int ra_flag)
{
    m->s       = s;
    m->st      = st;
    m->ra_flag = ra_flag;
    return take_extradata(m, st->codecpar->extradata, st->codecpar->extradata_size);
}

void ff_als_mux_uninit(ALSMux *m)
{
    av_freep(&m->header);
}

/* Shorten a packet that the end of its file has cut to its complete frames, and count those. */
static int trim_packet(ALSMux *m, ALSWindow *w, AVPacket *pkt, int64_t *samples)
{
    ALSSpan span = {
        .pos     = ff_als_size_field(&m->input),
        .limit   = pkt->size,
        .samples = FFMIN(*samples, INT_MAX),
    };
    int ret = ff_als_window_scan(w, &span);

    if (ret != AVERROR_EOF)
        return ret == AVERROR_INVALIDDATA ? 0 : ret;
    pkt->size     = span.size ? span.pos + span.size : 0;
    pkt->duration = av_rescale_q(span.complete, (AVRational){ 1, m->input.sample_rate }, m->st->time_base);
    *samples      = span.complete;
    return 0;
}

/* The only packets that are parsed: the first, and one that is marked as cut short. */
static int parse_packet(ALSMux *m, AVPacket *pkt, int64_t *samples)
{
    FFIOContext memory;
    ALSWindow w;
    int ret = 0;

    ffio_init_read_context(&memory, pkt->data, pkt->size);
    ff_als_window_init(&w, &memory.pub, &m->input, 0);
    w.end = pkt->size;

    if (!m->samples) {
        ret = m->input.ra_distance ? ff_als_window_depends(&w, 0, pkt->size, FFMIN(*samples, INT_MAX))
                                   : !(pkt->flags & AV_PKT_FLAG_KEY);
        m->needs_history = ret > 0;
        m->late_start    = pkt->pts > 0;
    }
    if (ret >= 0 && pkt->flags & AV_PKT_FLAG_CORRUPT)
        ret = trim_packet(m, &w, pkt, samples);
    ff_als_window_uninit(&w);
    return FFMIN(ret, 0);
}

static int check_length(const ALSMux *m, int64_t samples)
{
    int full = ff_als_packet_samples(&m->input);

    if (m->samples % full) {
        av_log(m->s, AV_LOG_ERROR, "A packet follows one that ended within a %s, at sample %"PRId64
               ". ALS allows that only at the end: streams cannot be joined without encoding them "
               "again\n", m->input.ra_distance ? "random-access unit" : "frame", m->samples);
        return AVERROR(EINVAL);
    }
    if (samples <= 0 || (m->input.ra_distance && samples > full)) {
        av_log(m->s, AV_LOG_ERROR, "An ALS packet has a duration of %"PRId64" samples; a full one "
               "has %d\n", samples, full);
        return AVERROR(EINVAL);
    }
    return 0;
}

int ff_als_mux_packet(ALSMux *m, AVPacket *pkt)
{
    size_t size;
    const uint8_t *extradata = av_packet_get_side_data(pkt, AV_PKT_DATA_NEW_EXTRADATA, &size);
    int64_t samples;
    int field, ret;

    if (extradata) {
        if ((ret = take_extradata(m, extradata, size)) < 0)
            return ret;
        av_packet_side_data_remove(pkt->side_data, &pkt->side_data_elems, AV_PKT_DATA_NEW_EXTRADATA);
    }
    if (!pkt->size)
        return 0;

    samples = av_rescale_q(pkt->duration, m->st->time_base, (AVRational){ 1, m->input.sample_rate });
    if ((ret = check_length(m, samples)) < 0)
        return ret;
    if (m->samples && !m->input.ra_distance && pkt->flags & AV_PKT_FLAG_KEY &&
        m->samples == m->config.samples) {
        av_log(m->s, AV_LOG_ERROR, "ALS streams without random access cannot be joined without "
               "encoding them again\n");
        return AVERROR(EINVAL);
    }
    if ((!m->samples || pkt->flags & AV_PKT_FLAG_CORRUPT) && (ret = parse_packet(m, pkt, &samples)) < 0)
        return ret;
    if (!pkt->size)
        return 0;

    field = ff_als_size_field(&m->input);
    if (pkt->size <= field) {
        av_log(m->s, AV_LOG_ERROR, "An ALS packet of %d bytes holds no frame\n", pkt->size);
        return AVERROR_INVALIDDATA;
    }
    pkt->data += field;
    pkt->size -= field;
    /* Whatever the caller has marked, these are the places where decoding can start. */
    pkt->flags &= ~AV_PKT_FLAG_KEY;
    if (m->input.ra_distance || !m->samples)
        pkt->flags |= AV_PKT_FLAG_KEY;
    m->samples += samples;
    return 0;
}

int ff_als_mux_finish(ALSMux *m)
{
    uint8_t *header;
    int ret;

    if (m->config.samples == FFMIN(m->samples, ALS_UNKNOWN))
        return 0;

    if (m->config.crc_enabled)
        av_log(m->s, AV_LOG_WARNING, "The ALS stream is cut or unfinished, so it gets no CRC\n");
    ret = ff_als_header_for_length(&m->config, m->samples, -1, &header, m->s);
    if (ret < 0 || (ret = set_header(m, header, ret)) < 0)
        return ret;

    /* The first unit of a whole stream may look back too, but finds the zeros that it expects. */
    if (!m->needs_history)
        return 0;
    av_log(m->s, m->late_start ? AV_LOG_ERROR : AV_LOG_WARNING, "The copy starts with a unit that "
           "needs the audio before it%s will not decode exactly. Seek the input instead (-ss before -i)\n",
           m->late_start ? ", and" : ". Unless that is the stream's first unit, it");
    return m->late_start ? AVERROR_INVALIDDATA : 0;
}
