/*
 * MPEG-4 ALS decoder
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
 * The AVCodec: packets in, frames out, with timestamps, the CRC and reports of
 * damage. Audio is held until its RA unit has proved sound.
 */

#include <inttypes.h>
#include <string.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/decode.h"

#include "libavcodec/als/format/crc.h"
#include "codec.h"

#define PIECE_BYTES (1 << 18) ///< large enough to hide a program's cost per frame
#define HELD_BYTES  (1 << 24) ///< beyond this, the audio of a unit goes out unproved

static AVRational sample_time(const ALSDecContext *s)
{
    return (AVRational){ 1, s->config.sample_rate };
}

static int has_time_base(const AVCodecContext *avctx)
{
    return avctx->pkt_timebase.num > 0 && avctx->pkt_timebase.den > 0;
}

static void free_decoders(ALSDecContext *s)
{
    ff_als_packet_decoder_free(&s->dec);
    for (int i = 0; i < ALS_MAX_JOBS && s->job[i]; i++)
        ff_als_packet_decoder_free(&s->job[i]->ahead);
}

static void restart(ALSDecContext *s)
{
    if (s->dec)
        ff_als_packet_decoder_reset(s->dec);
    s->crc      = 0;
    s->crc_void = 0;
}

static int configure(AVCodecContext *avctx, const uint8_t *data, size_t size)
{
    ALSDecContext *s = avctx->priv_data;
    ALSConfig c;
    int ret = ff_als_config_read(&c, data, size, avctx);

    if (ret == AVERROR(EAGAIN)) {
        av_log(avctx, AV_LOG_ERROR, "The ALS configuration is %s: %zu bytes, where it needs %zu or more\n",
               size ? "cut short" : "missing", size, c.end);
        return AVERROR_INVALIDDATA;
    }
    if (ret < 0)
        return ret;

    if (!ff_als_config_same_coding(&c, &s->config)) {
        AVChannelLayout layout = { 0 };

        if ((ret = ff_als_channel_layout(&c, &layout)) < 0)
            return ret;
        /* The container may know a layout that the stream does not. */
        if (layout.order != AV_CHANNEL_ORDER_UNSPEC || avctx->ch_layout.nb_channels != c.channels)
            FFSWAP(AVChannelLayout, avctx->ch_layout, layout);
        av_channel_layout_uninit(&layout);

        avctx->sample_rate         = c.sample_rate;
        avctx->sample_fmt          = ff_als_sample_format(&c);
        avctx->bits_per_raw_sample = c.bits;
        s->sample_size = c.channels * av_get_bytes_per_sample(avctx->sample_fmt);
        free_decoders(s);
        restart(s);
    } else if (c.crc_enabled && !s->config.crc_enabled) {
        s->crc_void = 1;
    }
    s->config = ff_als_config_bare(&c);
    return 0;
}

int64_t ff_als_job_expected(const ALSDecContext *s, const ALSJob *job)
{
    const ALSConfig *c = &s->config;

    if (job->pkt.duration)
        return job->pkt.duration;
    return c->ra_distance ? c->frame_length * c->ra_distance : UINT32_MAX;
}

int ff_als_job_reserve(AVCodecContext *avctx, ALSJob *job, int64_t end)
{
    for (; job->allocated < end; job->allocated += job->piece_length) {
        AVFrame **piece = &job->piece[job->allocated / job->piece_length % ALS_MAX_PIECES];
        int ret;

        if (!*piece && !(*piece = av_frame_alloc()))
            return AVERROR(ENOMEM);
        (*piece)->nb_samples = job->piece_length;
        if ((ret = ff_get_buffer(avctx, *piece, 0)) < 0)
            return ret;
    }
    return 0;
}

static void clear_job(ALSJob *job)
{
    for (int i = 0; i < ALS_MAX_PIECES && job->piece[i]; i++)
        av_frame_unref(job->piece[i]);
    av_packet_unref(job->avpkt);
    job->allocated = job->sent = 0;
    job->started   = job->decoded = 0;
}

/** The spare job that was used last is used next, so no more are allocated than needed. */
static void retire_job(ALSDecContext *s)
{
    clear_job(s->job[0]);
    for (int i = 1; i < s->nb_jobs; i++)
        FFSWAP(ALSJob *, s->job[i - 1], s->job[i]);
    s->nb_jobs--;
}

static void describe_job(const AVCodecContext *avctx, ALSJob *job)
{
    const ALSDecContext *s = avctx->priv_data;
    const AVPacket *avpkt = job->avpkt;
    const int length = s->config.frame_length;
    int64_t frames, pieces;

    job->pkt = (ALSPacket){
        .data = avpkt->data,
        .size = avpkt->size,
        .cut  = !!(avpkt->flags & AV_PKT_FLAG_CORRUPT),
        .time = AV_NOPTS_VALUE,
    };
    if (has_time_base(avctx)) {
        if (avpkt->pts != AV_NOPTS_VALUE)
            job->pkt.time = av_rescale_q(avpkt->pts, avctx->pkt_timebase, sample_time(s));
        /* A coarser clock cannot count samples. */
        if (av_cmp_q(avctx->pkt_timebase, sample_time(s)) <= 0)
            job->pkt.duration = av_clip64(av_rescale_q(avpkt->duration, avctx->pkt_timebase, sample_time(s)),
                                          0, (int64_t)1 << 40);
    }

    /* Pieces of equal length, so that one pool of buffers serves. */
    frames = (ff_als_job_expected(s, job) + length - 1) / length;
    pieces = (frames - 1) / FFMAX(PIECE_BYTES / (length * s->sample_size), 1) + 1;
    job->piece_length = (frames + pieces - 1) / pieces * length;
}

static int gather_jobs(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;

    while (ff_als_ahead_wants_more(s)) {
        ALSJob **job = &s->job[s->nb_jobs];
        int ret;

        if (!*job && !(*job = av_mallocz(sizeof(**job))))
            return AVERROR(ENOMEM);
        if (!(*job)->avpkt && !((*job)->avpkt = av_packet_alloc()))
            return AVERROR(ENOMEM);
        if ((ret = ff_decode_get_packet(avctx, (*job)->avpkt)) < 0)
            return ret == AVERROR_EOF && s->nb_jobs ? 0 : ret;
        /* So probing decodes nothing: the parameters are known from the start. */
        if (avctx->skip_frame >= AVDISCARD_ALL) {
            av_packet_unref((*job)->avpkt);
            continue;
        }
        describe_job(avctx, *job);
        s->nb_jobs++;
        /* A job that does not start is decoded in its turn. */
        if ((ret = ff_als_ahead_start(avctx)) < 0)
            return ret;
    }
    return 0;
}

/** Packets after the last frame, as the concat demuxer sends them, begin another stream of the same coding. */
static void start_next_stream(AVCodecContext *avctx, int described)
{
    ALSDecContext *s = avctx->priv_data;

    restart(s);
    if (described || s->config.samples == ALS_UNKNOWN)
        return;
    av_log(avctx, AV_LOG_WARNING, "More audio follows the stream's end; no CRC covers it\n");
    ff_als_ahead_cancel(s);
    s->config.samples = ALS_UNKNOWN;
}

static int start_job(AVCodecContext *avctx, ALSJob *job)
{
    ALSDecContext *s = avctx->priv_data;
    size_t size;
    const uint8_t *extradata = av_packet_get_side_data(job->avpkt, AV_PKT_DATA_NEW_EXTRADATA, &size);
    int ret;

    ff_workers_wait(s->workers, &job->work);
    if (extradata) {
        if ((ret = configure(avctx, extradata, size)) < 0)
            return ret;
        describe_job(avctx, job);
    }
    if (!s->dec && !(s->dec = ff_als_packet_decoder_alloc(&s->config, &s->dsp)))
        return AVERROR(ENOMEM);
    if (s->dec->ended && job->pkt.size)
        start_next_stream(avctx, !!extradata);

    s->silent_from = s->silent_to = 0;
    if (!ff_als_ahead_adopt(s, job))
        ff_als_packet_start(s->dec, &job->pkt);
    return 0;
}

static void fail_if_strict(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;

    s->crc_void = 1;
    if (avctx->err_recognition & AV_EF_EXPLODE)
        s->error = AVERROR_INVALIDDATA;
}

/** Time in seconds of a sample of the current job. */
static double seconds(const ALSDecContext *s, int64_t sample)
{
    const ALSPacketDecoder *d = s->dec;
    double start = d->pkt.time != AV_NOPTS_VALUE ? d->pkt.time : d->position - d->done;

    return (start + sample) / s->config.sample_rate;
}

/** Report a failed frame, and step over it. */
static void handle_damage(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;
    ALSPacketDecoder *d = s->dec;
    const char *why = d->core.reader.why;

    if (d->pkt.cut && d->core.reader.truncated && d->unit_end == d->pkt.size) {
        av_log(avctx, AV_LOG_ERROR, "The stream is truncated: its complete frames end at %.3f s\n",
               seconds(s, d->done));
        ff_als_packet_abandon(d);
    } else if (!s->config.ra_distance) {
        av_log(avctx, AV_LOG_ERROR, "Damaged frame at %.3f s: %s. Without random access nothing after it "
               "can be decoded; %"PRId64" samples were recovered\n", seconds(s, d->done), why, d->position);
        ff_als_packet_abandon(d);
    } else {
        s->silent_from = d->good;
        ff_als_packet_skip(d);
        s->silent_to = d->good;
        av_log(avctx, AV_LOG_ERROR, "Damaged unit at %.3f s: %s. %"PRId64" samples are replaced by silence\n",
               seconds(s, s->silent_from), why, s->silent_to - s->silent_from);
    }
    fail_if_strict(avctx);
}

/** Take one step towards the job's next piece: some silence, or a frame. */
static int fill_job(AVCodecContext *avctx, ALSJob *job)
{
    ALSDecContext *s = avctx->priv_data;
    ALSPacketDecoder *d = s->dec;
    int ret;

    if (s->silent_from < s->silent_to) {
        int64_t start = s->silent_from;
        int count = FFMIN(s->silent_to - start, job->piece_length - start % job->piece_length);

        if ((ret = ff_als_job_reserve(avctx, job, start + count)) < 0)
            return ret;
        memset(ff_als_job_output(s, job, start), 0, (size_t)count * s->sample_size);
        ff_als_job_piece(job, start)->decode_error_flags |= FF_DECODE_ERROR_CONCEALMENT_ACTIVE;
        s->silent_from += count;
        return 0;
    }

    if (ff_als_packet_is_lost(d)) {
        if (s->config.ra_distance) {
            s->silent_from = d->good;
            ff_als_packet_skip(d);
            s->silent_to = d->good;
        } else {
            ff_als_packet_abandon(d);
        }
        return 0;
    }

    if ((ret = ff_als_job_reserve(avctx, job, d->done + 1)) < 0)
        return ret;
    ret = ff_als_packet_decode_frame(d, ff_als_job_output(s, job, d->done));
    if (ret == AVERROR_INVALIDDATA)
        handle_damage(avctx);
    else if (ret < 0)
        return ret;

    if (d->done - job->sent >= FFMIN(HELD_BYTES / s->sample_size, (int64_t)job->piece_length * ALS_MAX_PIECES))
        d->good = d->done;
    return 0;
}

/** A packet's request to skip counts from its first sample, and its padding from its last. */
static void split_skip(AVFrame *frame, int first, int64_t samples_after)
{
    AVFrameSideData *side = av_frame_get_side_data(frame, AV_FRAME_DATA_SKIP_SAMPLES);
    int64_t padding;

    if (!side || side->size < 10)
        return;
    padding = av_clip64(AV_RL32(side->data + 4) - samples_after, 0, frame->nb_samples);
    AV_WL32(side->data + 4, padding);
    if (!first && padding)
        AV_WL32(side->data, 0);
    else if (!first)
        av_frame_remove_side_data(frame, AV_FRAME_DATA_SKIP_SAMPLES);
}

static int send_piece(AVCodecContext *avctx, ALSJob *job, AVFrame *frame, int count)
{
    ALSDecContext *s = avctx->priv_data;
    int64_t start = job->sent;
    int ret;

    av_frame_move_ref(frame, ff_als_job_piece(job, start));
    frame->nb_samples = count;
    frame->flags     |= AV_FRAME_FLAG_KEY;
    job->sent        += count;
    if (s->config.crc_enabled && !s->crc_void)
        s->crc = ff_als_crc(&s->dsp, &s->config, s->crc, frame->data[0], (size_t)count * s->config.channels);

    if ((ret = ff_decode_frame_props_from_pkt(avctx, frame, job->avpkt)) < 0) {
        av_frame_unref(frame);
        return ret;
    }
    split_skip(frame, !start, FFMAX(s->dec->done, job->pkt.duration) - job->sent);

    if (has_time_base(avctx)) {
        int64_t offset = av_rescale_q(start, sample_time(s), avctx->pkt_timebase);

        if (frame->pts != AV_NOPTS_VALUE)
            frame->pts = av_sat_add64(frame->pts, offset);
        frame->duration = av_rescale_q(job->sent, sample_time(s), avctx->pkt_timebase) - offset;
    } else if (start) {
        frame->pts      = AV_NOPTS_VALUE;
        frame->duration = 0;
    }
    frame->pkt_dts = start ? frame->pts : job->avpkt->dts;
    return 0;
}

/** The count reaches the total only if decoding began at the first sample, so a seek raises no alarm. */
static void check_end(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;
    const ALSConfig *c = &s->config;

    if (s->crc_void || c->samples == ALS_UNKNOWN || !s->dec->position || s->dec->position < c->samples)
        return;

    if (s->dec->position > c->samples) {
        av_log(avctx, AV_LOG_ERROR, "The stream goes on beyond its sample count of %"PRIu32"\n", c->samples);
        fail_if_strict(avctx);
    } else if (c->crc_enabled && s->crc != c->crc) {
        av_log(avctx, AV_LOG_ERROR, "CRC mismatch: the decoded audio gives %08"PRIx32", the stream "
               "says %08"PRIx32"\n", s->crc, c->crc);
        fail_if_strict(avctx);
    }
    s->crc_void = 1;
}

/** @return 0 with a frame, AVERROR_EOF when the job has no more, or an error */
static int next_piece(AVCodecContext *avctx, ALSJob *job, AVFrame *frame)
{
    ALSDecContext *s = avctx->priv_data;
    int ret;

    if (!job->started) {
        job->started = 1;
        if ((ret = start_job(avctx, job)) < 0)
            return ret;
    }
    for (;;) {
        int silent = s->silent_from < s->silent_to;
        int64_t ready = (silent ? s->silent_from : s->dec->good) - job->sent;
        int finished = !silent && ff_als_packet_finished(s->dec);

        if (ready >= job->piece_length || (ready && finished))
            return send_piece(avctx, job, frame, FFMIN(ready, job->piece_length));
        if (finished)
            break;
        if ((ret = fill_job(avctx, job)) < 0)
            return ret;
    }
    check_end(avctx);
    return AVERROR_EOF;
}

static int als_receive_frame(AVCodecContext *avctx, AVFrame *frame)
{
    ALSDecContext *s = avctx->priv_data;

    for (;;) {
        int ret;

        if (!(s->nb_jobs && s->job[0]->started) && (ret = gather_jobs(avctx)) < 0)
            return ret;

        ret = next_piece(avctx, s->job[0], frame);
        if (ret >= 0)
            return ret;
        if (ret != AVERROR_EOF && s->dec) {
            /* What follows must not build on a packet that was dropped. */
            ff_als_packet_abandon(s->dec);
            s->crc_void = 1;
        }

        retire_job(s);
        if (ret == AVERROR_EOF)
            ret = s->error;
        s->error = 0;
        if (ret < 0)
            return ret;
    }
}

static av_cold int als_decode_init(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;
    int ret;

    ff_als_dsp_init(&s->dsp);
    if ((ret = configure(avctx, avctx->extradata, avctx->extradata ? avctx->extradata_size : 0)) < 0)
        return ret;
    return ff_als_ahead_init(avctx);
}

static void als_decode_flush(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;

    ff_als_ahead_cancel(s);
    for (int i = 0; i < s->nb_jobs; i++)
        clear_job(s->job[i]);
    s->nb_jobs = 0;
    s->error   = 0;
    restart(s);
}

static av_cold int als_decode_close(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;

    ff_workers_free(&s->workers);
    free_decoders(s);
    for (int i = 0; i < ALS_MAX_JOBS && s->job[i]; i++) {
        for (int j = 0; j < ALS_MAX_PIECES; j++)
            av_frame_free(&s->job[i]->piece[j]);
        av_packet_free(&s->job[i]->avpkt);
        av_freep(&s->job[i]);
    }
    return 0;
}

const FFCodec ff_als_decoder = {
    .p.name         = "als",
    CODEC_LONG_NAME("MPEG-4 Audio Lossless Coding (ALS)"),
    .p.type         = AVMEDIA_TYPE_AUDIO,
    .p.id           = AV_CODEC_ID_MP4ALS,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_DELAY | AV_CODEC_CAP_OTHER_THREADS |
                      AV_CODEC_CAP_CHANNEL_CONF,
    .priv_data_size = sizeof(ALSDecContext),
    .init           = als_decode_init,
    FF_CODEC_RECEIVE_FRAME_CB(als_receive_frame),
    .flush          = als_decode_flush,
    .close          = als_decode_close,
    .caps_internal  = FF_CODEC_CAP_INIT_CLEANUP | FF_CODEC_CAP_SETS_FRAME_PROPS |
                      FF_CODEC_CAP_SKIP_FRAME_FILL_PARAM | FF_CODEC_CAP_AUTO_THREADS,
};
