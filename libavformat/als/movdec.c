/*
 * MPEG-4 ALS in MP4 and QuickTime files: reading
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
#include <stdio.h>

#include "libavutil/mathematics.h"
#include "libavutil/mem.h"
#include "libavcodec/als/format/packet.h"

#include "libavformat/avio_internal.h"
#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "libavformat/isom.h"
#include "header.h"
#include "mov.h"
#include "split.h"
#include "units.h"

/*
 * Without random access the reference encoder makes the whole stream one
 * sample. Splitting that means parsing it twice, so where whole units are asked
 * for it is done only to bound memory, above this size.
 */
#define MAX_WHOLE_SAMPLE (1 << 24)

typedef struct MOVALSInput {
    ALSConfig     config;       ///< without its embedded data
    int64_t       full;         ///< audio in a sample, as far as is known; never 0
    int64_t       last_samples; ///< audio in the last sample of the track's tables
    int64_t       fragment_end; ///< latest end time of a fragment so far
    int           truncated;    ///< and this has been reported
    int           seeking;      ///< a seek is being repeated
    ALSUnitFinder finder;
    ALSSplitter   splitter;
    ALSUnit       frame;        ///< the next of a sample that is being split
} MOVALSInput;

static MOVALSInput *input_of(const AVStream *st)
{
    return ((const MOVStreamContext *)st->priv_data)->als;
}

static int64_t to_samples(const AVStream *st, int64_t ticks)
{
    return av_rescale_q(ticks, st->time_base, (AVRational){ 1, input_of(st)->config.sample_rate });
}

static int64_t to_ticks(const AVStream *st, int64_t samples)
{
    return av_rescale_q(samples, (AVRational){ 1, input_of(st)->config.sample_rate }, st->time_base);
}

/* Without random access a sample may hold any number of frames: go by the latest that tells. */
static void note_duration(MOVALSInput *als, int64_t samples)
{
    if (!als->config.ra_distance && samples > 0 && samples <= INT_MAX && !(samples % als->config.frame_length))
        als->full = samples;
}

/* The header's count is exact, but may be that of a longer stream from which this was cut. */
static int64_t last_samples(const AVStream *st, const ALSConfig *c)
{
    const MOVStreamContext *sc = st->priv_data;
    int64_t full = sc->als->full, rest = c->samples - (sc->sample_count - 1LL) * full;
    int regular = c->ra_distance || sc->stts_count <= 2;

    if (c->samples != ALS_UNKNOWN && rest > 0 &&
        ((regular && rest <= full) || (!c->ra_distance && sc->sample_count == 1)))
        return rest;
    for (int i = sc->stts_data ? sc->stts_count : 0; i-- > 0;)
        if (sc->stts_data[i].count)
            return to_samples(st, sc->stts_data[i].duration);
    return 0;
}

/* Some writers make a sample of each frame. Then decoding can start only at some samples, whatever the file says. */
static int note_short_samples(const AVStream *st, const ALSConfig *c)
{
    MOVStreamContext *sc = st->priv_data;
    const int unit = ff_als_packet_samples(c);
    const int64_t samples = sc->stts_data && sc->stts_count ? to_samples(st, sc->stts_data[0].duration) : 0;
    unsigned step;

    if (samples <= 0 || samples >= unit || unit % samples || samples % c->frame_length ||
        sc->sample_count < 2 || sc->sample_count > ALS_MAX_UNIT_TABLE || sc->stts_data[0].count < sc->sample_count - 1 ||
        (c->samples != ALS_UNKNOWN && (c->samples - 1LL) / unit + 1 == sc->sample_count))
        return 0;
    sc->als->full = samples;
    step          = unit / samples;

    av_freep(&sc->keyframes);
    sc->keyframe_absent = sc->keyframe_count = 0;
    if (!(sc->keyframes = av_malloc_array(sc->sample_count / step + 1, sizeof(*sc->keyframes))))
        return AVERROR(ENOMEM);
    for (unsigned i = 0; i < sc->sample_count; i += step)
        sc->keyframes[sc->keyframe_count++] = i + 1;
    return 0;
}

int ff_mov_als_open(AVFormatContext *s, AVStream *st)
{
    MOVStreamContext *sc = st->priv_data;
    AVCodecParameters *par = st->codecpar;
    MOVALSInput *als;
    ALSConfig c;
    int ret;

    /* A bad header is the decoder's to refuse; the file's other tracks may be good. */
    if (par->codec_id != AV_CODEC_ID_MP4ALS || par->codec_type != AVMEDIA_TYPE_AUDIO || sc->als ||
        ff_als_config_read(&c, par->extradata, par->extradata_size, s) < 0)
        return 0;
    if ((ret = ff_als_config_parameters(&c, par)) < 0)
        return ret;
    par->frame_size = c.frame_length;
    if (sc->stsd_count > 1)
        return 0;
    if ((ret = ff_mov_als_mend_tables(s, st, &c)) < 0)
        return ret;

    if (!(sc->als = als = av_mallocz(sizeof(*als))))
        return AVERROR(ENOMEM);
    als->config       = ff_als_config_bare(&c);
    als->full         = ff_als_packet_samples(&c);
    if (sc->stts_data && sc->stts_count)
        note_duration(als, to_samples(st, sc->stts_data[0].duration));
    ff_als_splitter_init(&als->splitter, &als->config);
    ff_als_window_init(&als->finder.window, NULL, &als->config, 0);
    ret = note_short_samples(st, &c);
    als->last_samples = last_samples(st, &c);
    return ret;
}

/* Nothing else shows that whole fragments are missing. Tables that end early were written so. */
static int check_length(AVFormatContext *s, const AVStream *st)
{
    const MOVContext *mov = s->priv_data;
    const MOVStreamContext *sc = st->priv_data;
    const ALSConfig *c = &sc->als->config;

    if (c->samples == ALS_UNKNOWN || sc->time_scale != c->sample_rate || sc->track_end >= c->samples ||
        (mov->trex_data && (mov->next_root_atom || mov->frag_index.complete ||
                            !(s->pb->seekable & AVIO_SEEKABLE_NORMAL))))
        return 0;
    av_log(s, mov->trex_data ? AV_LOG_ERROR : AV_LOG_WARNING, "The file is truncated or cut, short of its "
           "%"PRIu32" samples: it ends at %.3f s\n", c->samples, sc->track_end / (double)c->sample_rate);
    return mov->trex_data && s->error_recognition & AV_EF_EXPLODE ? AVERROR_INVALIDDATA : 0;
}

int ff_mov_als_header_read(AVFormatContext *s, AVStream *st)
{
    int ret;

    if ((ret = check_length(s, st)) < 0 || (ret = ff_mov_als_read_oafi(s, st)) < 0)
        return ret;
    return ff_als_header_export_tags(s, st->codecpar);
}

void ff_mov_als_close(MOVALSInput **als)
{
    if (*als) {
        ff_als_window_uninit(&(*als)->finder.window);
        ff_als_splitter_uninit(&(*als)->splitter);
    }
    av_freep(als);
}

int ff_mov_als_edits_from_start(const AVStream *st)
{
    return ff_als_units_may_depend(&input_of(st)->config);
}

static ALSWindow *window_for(const AVStream *st, const AVIndexEntry *sample)
{
    const MOVStreamContext *sc = st->priv_data;
    ALSWindow *w = &sc->als->finder.window;

    w->pb  = sc->pb;
    w->end = av_sat_add64(sample->pos, sample->size);
    ff_als_window_move(w, sample->pos);
    return w;
}

int ff_mov_als_splits(const AVFormatContext *s, const AVStream *st, const AVIndexEntry *sample)
{
    const MOVContext *mov = s->priv_data;
    const MOVStreamContext *sc = st->priv_data;

    return (sample->size > MAX_WHOLE_SAMPLE || mov->als_units <= 0) && sample->pos >= 0 && sc->sample_count == 1 &&
           !sc->als->config.ra_distance && sc->als->last_samples > sc->als->config.frame_length && !mov->trex_data &&
           st->discard != AVDISCARD_ALL && !mov->aax_mode && !sc->cenc.default_encrypted_sample;
}

int ff_mov_als_read_frame(AVFormatContext *s, AVStream *st, const AVIndexEntry *sample, AVPacket *pkt)
{
    const MOVContext *mov = s->priv_data;
    MOVStreamContext *sc = st->priv_data;
    MOVALSInput *als = sc->als;
    ALSUnit *u = &als->frame;
    int ret;

    if (!u->time) {
        u->pos = window_for(st, sample)->keep;
        als->finder.samples = als->last_samples;
    }
    ff_als_window_move(&als->finder.window, u->pos);
    if ((ret = ff_als_find_unit(&als->finder, u)) < 0 || u->state != ALS_UNIT_FOUND) {
        ff_als_report_unit(&als->finder, u, s);
        sc->current_sample++;
        u->time = 0;
        return ret < 0 ? ret : AVERROR_INVALIDDATA;
    }
    do {
        if ((ret = ff_als_add_unit(&als->finder, u, pkt)) < 0)
            return ret;
        u->pos  += u->size;
        u->time += u->duration;
    } while (mov->als_units > 0 && ff_als_packet_has_room(&als->config, pkt) &&
             ff_als_find_unit(&als->finder, u) >= 0 && u->state == ALS_UNIT_FOUND);

    pkt->stream_index = st->index;
    pkt->pts          = pkt->dts = av_sat_add64(sample->timestamp, to_ticks(st, pkt->pts));
    pkt->duration     = to_ticks(st, pkt->duration);
    if (sample->flags & AVINDEX_DISCARD_FRAME)
        pkt->flags |= AV_PKT_FLAG_DISCARD;
    if (u->time == als->last_samples) {
        sc->current_sample++;
        u->time = 0;
    }
    return mov->als_units > 0 ? 0 : ff_als_split_packet(s, &als->splitter, pkt, 0, 1);
}

int ff_mov_als_read_sample(AVFormatContext *s, AVStream *st, const AVIndexEntry *sample, AVPacket *pkt)
{
    MOVStreamContext *sc = st->priv_data;
    int ret = av_get_packet(sc->pb, pkt, sample->size);

    if ((ret == AVERROR_EOF || (ret >= 0 && ret < sample->size)) && !sc->als->truncated) {
        av_log(s, AV_LOG_ERROR, "The file is truncated, short of its length: it ends in the unit "
               "at %.3f s\n", sample->timestamp * av_q2d(st->time_base));
        sc->als->truncated = 1;
        /* Give a unit that is cut short all the same, so that the decoder can fail the run. */
        if (ret < 0 && (ret = ff_als_stand_in(&sc->als->config, pkt)) >= 0)
            pkt->flags |= AV_PKT_FLAG_CORRUPT;
    }
    return ret;
}

/* Fragments may be parsed in any order, and the host keeps only the end of the latest. */
static void note_fragment_end(MOVStreamContext *sc)
{
    sc->als->fragment_end = FFMAX(sc->als->fragment_end, av_sat_sub64(sc->track_end, sc->time_offset));
}

int ff_mov_als_finish_packet(AVFormatContext *s, AVStream *st, int64_t index, AVPacket *pkt)
{
    const MOVContext *mov = s->priv_data;
    MOVStreamContext *sc = st->priv_data;
    const ALSConfig *c = &sc->als->config;
    int last_entry = sc->current_sample >= ffstream(st)->nb_index_entries;
    int64_t samples = 0;

    if (mov->trex_data && last_entry) {
        note_fragment_end(sc);
        samples = to_samples(st, av_sat_sub64(sc->als->fragment_end, pkt->dts));
    } else if (!mov->trex_data && index + 1 == sc->sample_count) {
        samples = sc->als->last_samples;
    } else if (!last_entry) {
        int64_t next = ffstream(st)->index_entries[sc->current_sample].timestamp;

        note_duration(sc->als, to_samples(st, av_sat_sub64(next, pkt->dts)));
    }
    if (samples <= 0 || (c->ra_distance && samples > sc->als->full))
        samples = sc->als->full;
    pkt->duration = to_ticks(st, samples);

    if (!c->ra_distance && index)
        pkt->flags &= ~AV_PKT_FLAG_KEY;
    if (mov->als_units > 0)
        return 0;
    return ff_als_split_packet(s, &sc->als->splitter, pkt,
                               index * sc->als->full % ff_als_packet_samples(c) / c->frame_length, samples);
}

static int sample_depends(AVStream *st, int entry)
{
    const FFStream *sti = ffstream(st);
    const AVIndexEntry *sample = &sti->index_entries[entry];
    const MOVALSInput *als = input_of(st);
    ALSWindow *w = window_for(st, sample);
    int64_t samples = FFMIN(ff_als_packet_samples(&als->config), als->full), ret;

    /* If this guess is wrong, the sample counts as damaged, and the one before it is tried. */
    if (entry + 1 == sti->nb_index_entries && als->last_samples > 0)
        samples = FFMIN(samples, als->last_samples);
    if (!(w->pb->seekable & AVIO_SEEKABLE_NORMAL) &&
        ((ret = avio_seek(w->pb, sample->pos, SEEK_SET)) < 0 ||
         (ret = ffio_ensure_seekback(w->pb, sample->size)) < 0))
        return ret;
    return ff_als_window_depends(w, sample->pos, w->end, samples);
}

/* @return whether decoding cannot start at the entry; the timestamp is then moved back */
static int step_back(AVStream *st, int entry, int64_t *timestamp)
{
    const FFStream *sti = ffstream(st);
    MOVStreamContext *sc = st->priv_data;
    const ALSConfig *c = &sc->als->config;
    int64_t first = sti->index_entries[0].timestamp;
    int reach = c->rlslms ? 1 : c->max_order, ret = 0;

    note_fragment_end(sc);
    sc->als->frame.time = 0;
    sc->als->truncated  = 0;
    if (*timestamp <= first || !sc->pb || !ff_als_units_may_depend(c))
        return 0;
    if (!c->ra_distance) {
        *timestamp = first;
        return 1;
    }

    /* Units shorter than the reach of prediction need their successors too. */
    for (int i = entry; entry && !ret && reach > 0 && i < sti->nb_index_entries; i++) {
        ret    = sti->index_entries[i].pos < 0 ? 1 : sample_depends(st, i);
        reach -= ff_als_packet_samples(c);
    }
    /* A sample that cannot be read is no place to start either. */
    if (ret)
        *timestamp = av_sat_sub64(FFMIN(*timestamp, sti->index_entries[entry].timestamp), 1);
    return !!ret;
}

int ff_mov_als_check_seek(AVStream *st, int entry, int64_t *timestamp, int *flags)
{
    MOVALSInput *als = input_of(st);
    const int within_unit = *flags & AVSEEK_FLAG_ANY && !(ffstream(st)->index_entries[entry].flags & AVINDEX_KEYFRAME);

    if (!als->seeking)
        ff_als_splitter_seek(&als->splitter, *timestamp, *flags);
    als->seeking = step_back(st, entry, timestamp) || within_unit;
    if (als->seeking)
        *flags = (*flags & ~AVSEEK_FLAG_ANY) | AVSEEK_FLAG_BACKWARD;
    return als->seeking;
}
