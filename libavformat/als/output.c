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

#include "header.h"
#include "measure.h"
#include "output.h"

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

static int take_extradata(ALSMux *m, const uint8_t *data, size_t size, int pkt_size)
{
    ALSConfig c;
    ALSEmbedded *embedded[] = { &c.header, &c.trailer, &c.aux };
    uint8_t *header;
    int joined, ret = size ? ff_als_config_read(&c, data, size, m->s) : AVERROR(EAGAIN);

    if (ret == AVERROR(EAGAIN)) {
        av_log(m->s, AV_LOG_ERROR, "The ALS stream has no complete header in its extradata\n");
        return AVERROR_INVALIDDATA;
    } else if (ret < 0) {
        return ret;
    }

    /* Whether units have size fields makes no difference to their frames. */
    m->input.ra_flag = c.ra_flag;
    if (m->header && !ff_als_config_same_coding(&c, &m->input)) {
        if (m->samples) {
            av_log(m->s, AV_LOG_ERROR, "ALS cannot change its coding parameters within a stream\n");
            return AVERROR(EINVAL);
        }
        m->coding_changed = 1;
        ff_als_window_uninit(&m->window);
    }
    joined   = m->samples && m->samples - m->input_start == m->input.samples;
    m->input = ff_als_config_bare(&c);
    if (joined && pkt_size)
        m->input_start = m->samples;
    if (m->input_start)
        return 0;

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
    ff_als_window_init(&m->window, NULL, &m->input, 0);
    if (!(m->unit = av_packet_alloc()) || !(m->latest = av_packet_alloc()))
        return AVERROR(ENOMEM);
    return take_extradata(m, st->codecpar->extradata, st->codecpar->extradata_size, 0);
}

void ff_als_mux_uninit(ALSMux *m)
{
    av_freep(&m->header);
    av_packet_free(&m->unit);
    av_packet_free(&m->latest);
    ff_als_window_uninit(&m->window);
}

static int64_t to_samples(const ALSMux *m, int64_t ticks)
{
    return av_rescale_q_rnd(ticks, m->st->time_base, (AVRational){ 1, m->input.sample_rate },
                            AV_ROUND_NEAR_INF | AV_ROUND_PASS_MINMAX);
}

static int64_t to_ticks(const ALSMux *m, int64_t samples)
{
    return av_rescale_q(samples, (AVRational){ 1, m->input.sample_rate }, m->st->time_base);
}

static ALSClues clues_for(const ALSMux *m, const AVPacket *pkt, int64_t time)
{
    const ALSConfig *c = &m->input;

    return (ALSClues){
        .first    = time % ff_als_packet_samples(c) / c->frame_length,
        .to_end   = c->samples == ALS_UNKNOWN ? 0 : m->input_start + c->samples - time,
        .pts      = to_samples(m, pkt->pts),
        .duration = av_clip64(to_samples(m, pkt->duration), 0, INT64_C(1) << 40),
        .rough    = m->rough,
    };
}

/* A damaged packet is copied as it is. The demuxers give those as whole units. */
static int64_t damaged_length(const ALSMux *m, const ALSClues *clues)
{
    const ALSConfig *c = &m->input;
    int64_t samples = clues->first ? c->frame_length : ff_als_packet_samples(c);

    if (clues->duration && !clues->rough && clues->duration != c->frame_length)
        samples = c->ra_distance ? FFMIN(clues->duration, samples) : clues->duration;
    return clues->to_end > 0 ? FFMIN(samples, clues->to_end) : samples;
}

/* Count a packet's samples. One that the end of its file has cut is shortened to its complete frames. */
static int64_t count_samples(ALSMux *m, AVPacket *pkt)
{
    const ALSConfig *c = &m->input;
    const ALSClues clues = clues_for(m, pkt, m->samples);
    const int cut = pkt->flags & AV_PKT_FLAG_CORRUPT;
    ALSMeasure found;
    int ret;

    m->latest_parsed = !m->samples || cut || clues.first || (clues.to_end > 0 && clues.to_end < clues.duration) ||
                       clues.duration != (c->ra_distance ? ff_als_packet_samples(c) : m->latest_samples);
    if (!m->latest_parsed)
        return clues.duration;

    if ((ret = ff_als_measure_packet(&m->window, pkt, &clues, &found)) < 0)
        return ret;
    if (!m->samples) {
        m->needs_history = c->ra_distance ? ff_als_units_may_depend(c) && (found.dependent || !found.samples)
                                          : !(pkt->flags & AV_PKT_FLAG_KEY);
        m->late_start    = pkt->pts > 0;
    }
    if (cut)
        pkt->size = found.size;
    if (found.size == pkt->size) {
        m->rough |= !cut && found.samples != clues.duration;
        return found.samples;
    }
    if (!m->samples && c->ra_distance > 1 && !(pkt->flags & AV_PKT_FLAG_KEY)) {
        av_log(m->s, AV_LOG_ERROR, "The first ALS packet does not begin a random-access unit\n");
        return AVERROR(EINVAL);
    }
    return damaged_length(m, &clues);
}

/* Parse the latest packet again, now that more is known, and correct the count. */
static int recount_latest(ALSMux *m, int is_last)
{
    ALSClues clues = clues_for(m, m->latest, m->samples - m->latest_samples);
    ALSMeasure found;
    int ret;

    clues.last = is_last;
    if ((ret = ff_als_measure_packet(&m->window, m->latest, &clues, &found)) < 0)
        return ret;
    if (is_last && m->rough && m->input.samples == ALS_UNKNOWN && (found.size < m->latest->size || found.ambiguous)) {
        av_log(m->s, AV_LOG_ERROR, "The length of the last ALS frame cannot be told: the header has no "
               "sample count, and the packets' durations are not exact\n");
        return AVERROR(EINVAL);
    }
    if (found.size == m->latest->size) {
        m->samples       += found.samples - m->latest_samples;
        m->latest_samples = found.samples;
    }
    return 0;
}

/* Check that a packet can follow those before it. */
static int check_place(ALSMux *m, const AVPacket *pkt)
{
    const ALSConfig *c = &m->input;
    const int key = pkt->flags & AV_PKT_FLAG_KEY;
    int within, ret;

    if (!m->samples)
        return 0;
    if (!m->latest_parsed && av_sat_sub64(pkt->pts, m->latest->pts) != m->latest->duration &&
        (ret = recount_latest(m, 0)) < 0)
        return ret;

    within = m->samples % ff_als_packet_samples(c) != 0;
    m->has_keys |= (within && !key) || m->latest_samples > c->frame_length;
    if (within && (!m->unit->size || (key && m->has_keys))) {
        av_log(m->s, AV_LOG_ERROR, "A packet follows one that ended within a %s, at sample %"PRId64
               ". ALS allows that only at the end: streams cannot be joined without encoding them "
               "again\n", c->ra_distance ? "random-access unit" : "frame", m->samples);
        return AVERROR(EINVAL);
    }
    if (!c->ra_distance && key && (m->samples == m->config.samples || m->input_start)) {
        av_log(m->s, AV_LOG_ERROR, "ALS streams without random access cannot be joined without "
               "encoding them again\n");
        return AVERROR(EINVAL);
    }
    return 0;
}

/* Time runs on by the count of samples. Only a jump of more than a frame and any rounding is a gap. */
static int begin_unit(ALSMux *m, AVPacket *pkt)
{
    const ALSConfig *c = &m->input;
    const int field = ff_als_size_field(c);
    const int64_t origin = av_sat_sub64(pkt->pts == AV_NOPTS_VALUE ? 0 : pkt->pts, to_ticks(m, m->samples));

    if (pkt->size <= field) {
        av_log(m->s, AV_LOG_ERROR, "An ALS packet of %d bytes holds no frame\n", pkt->size);
        return AVERROR_INVALIDDATA;
    }
    if (!m->samples || av_sat_sub64(origin, m->origin) >= to_ticks(m, FFMAX(c->frame_length, c->sample_rate / 250)))
        m->origin = origin;
    pkt->pts   = pkt->dts = av_sat_add64(m->origin, to_ticks(m, m->samples));
    pkt->data += field;
    pkt->size -= field;
    /* Whatever the caller has marked, these are the places where decoding can start. */
    pkt->flags &= ~AV_PKT_FLAG_KEY;
    if (c->ra_distance || !m->samples)
        pkt->flags |= AV_PKT_FLAG_KEY;
    return av_packet_ref(m->unit, pkt);
}

static void end_unit(ALSMux *m)
{
    m->unit->duration = av_sat_sub64(av_sat_add64(m->origin, to_ticks(m, m->samples)), m->unit->pts);
}

int ff_als_mux_packet(ALSMux *m, AVPacket *pkt)
{
    size_t size;
    const uint8_t *extradata = av_packet_get_side_data(pkt, AV_PKT_DATA_NEW_EXTRADATA, &size);
    int64_t samples;
    int ret = pkt->size ? check_place(m, pkt) : 0;

    if (ret < 0 || (extradata && (ret = take_extradata(m, extradata, size, pkt->size)) < 0))
        return ret;
    av_packet_side_data_remove(pkt->side_data, &pkt->side_data_elems, AV_PKT_DATA_NEW_EXTRADATA);
    if (!pkt->size)
        return 0;
    if ((samples = count_samples(m, pkt)) < 0 || !pkt->size)
        return samples;

    av_packet_unref(m->latest);
    if ((ret = av_packet_ref(m->latest, pkt)) < 0 ||
        (ret = m->unit->size ? ff_als_extend_packet(m->unit, pkt) : begin_unit(m, pkt)) < 0)
        return ret;
    m->samples       += samples;
    m->latest_samples = samples;

    if (m->samples % ff_als_packet_samples(&m->input) && !(samples % m->input.frame_length) &&
        m->samples - m->input_start != m->input.samples) {
        pkt->size = 0;
        return 0;
    }
    end_unit(m);
    av_packet_unref(pkt);
    av_packet_move_ref(pkt, m->unit);
    return 0;
}

int ff_als_mux_finish(ALSMux *m, int64_t *surplus)
{
    const int64_t counted = m->samples;
    uint8_t *header;
    int ret;

    *surplus = 0;
    if (m->samples && m->samples - m->input_start != m->input.samples && (ret = recount_latest(m, 1)) < 0)
        return ret;
    if (m->unit->size)
        end_unit(m);
    else
        *surplus = to_ticks(m, counted) - to_ticks(m, m->samples);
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
