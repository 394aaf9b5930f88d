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
 * damage. Damage can show many frames after its place, so the audio of a packet
 * is kept back until the end of its RA unit has been read without a fault.
 */

#include <inttypes.h>
#include <string.h>

#include "libavutil/avassert.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavcodec/als/format/crc.h"
#include "libavcodec/als/format/packet.h"
#include "libavcodec/als_dst_decode.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/decode.h"

#include "job.h"

/* With the option lookahead, an output frame is large enough to hide a program's cost for each. */
#define MAX_OUTPUT_BYTES   192000
#define MAX_OUTPUT_PACKETS 16

#define GROUP_SAMPLES    (1 << 17) ///< of all channels, that are worth waking a thread for
#define MAX_HELD_BYTES   (1 << 24) ///< beyond this, the audio of a unit goes out before its end is read
#define BYTES_PER_THREAD (1 << 24) ///< of output and state, at which no more packets are taken

typedef struct ALSDecContext {
    const AVClass *class;
    int lookahead;

    ALSConfig config;
    unsigned  coding;        ///< how often it has changed
    ALSDSPContext dsp;
    int sample_size;         ///< bytes of output, all channels together
    ALSPacketDecoder *dec;   ///< the stream's true state

    FFQueue *queue;
    int threads;
    int group;               ///< jobs that run ahead together
    int counts_samples;      ///< there is no time base, but the packets' durations are in samples
    int seen_key, has_keys;  ///< packets flagged as they should be: a unit's first, and then a later one

    /* Of the current job */
    int under_way;                  ///< some of its audio is still to be sent
    int64_t silent_from, silent_to; ///< lost samples that are yet to be filled in
    int64_t concealed_to;           ///< the end of those that have been

    int64_t skip;            ///< for ff_carry_skip()
    int error;               ///< to return when the current job has been sent
    uint32_t crc;
    int crc_void;            ///< some audio was lost, or the CRC has been checked
} ALSDecContext;

static AVRational sample_time(const ALSDecContext *s)
{
    return (AVRational){ 1, s->config.sample_rate };
}

static int has_time_base(const AVCodecContext *avctx)
{
    return avctx->pkt_timebase.num > 0 && avctx->pkt_timebase.den > 0;
}

/** Samples in the packets' time base, which is taken to count samples if it is not known. */
static int64_t ticks(const AVCodecContext *avctx, int64_t samples)
{
    return has_time_base(avctx) ? av_rescale_q(samples, sample_time(avctx->priv_data), avctx->pkt_timebase) : samples;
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
        avctx->frame_size = c.frame_length;
        if (s->lookahead > 0)
            avctx->frame_size *= FFMAX(FFMIN(MAX_OUTPUT_BYTES / s->sample_size, c.sample_rate) / c.frame_length, 1);
        ff_als_packet_decoder_free(&s->dec);
        s->coding++;
        s->seen_key = s->has_keys = 0;
        restart(s);
    } else if (c.crc_enabled && !s->config.crc_enabled) {
        s->crc_void = 1;
    }
    s->config = ff_als_config_bare(&c);
    return 0;
}

static int open_decoder(ALSDecContext *s)
{
    if (!s->dec && !(s->dec = ff_als_packet_decoder_alloc(&s->config, &s->dsp)))
        return AVERROR(ENOMEM);
    s->dec->coding = s->coding;
    return 0;
}

static int unit_length(const ALSConfig *c)
{
    return c->frame_length * c->ra_distance;
}

static void describe_job(AVCodecContext *avctx, ALSJob *job)
{
    ALSDecContext *s = avctx->priv_data;
    const ALSConfig *c = &s->config;
    const AVPacket *avpkt = job->avpkt;
    const AVRational tick = has_time_base(avctx) ? avctx->pkt_timebase : sample_time(s);
    ALSPacket *pkt = &job->pkt;

    *pkt = (ALSPacket){
        .data = avpkt->data,
        .size = avpkt->size,
        .cut  = !!(avpkt->flags & AV_PKT_FLAG_CORRUPT),
        .time = av_rescale_q_rnd(avpkt->pts, tick, sample_time(s), AV_ROUND_NEAR_INF | AV_ROUND_PASS_MINMAX),
    };
    /* A coarser clock cannot count samples. */
    if (av_cmp_q(tick, sample_time(s)) <= 0)
        pkt->duration = av_clip64(av_rescale_q(avpkt->duration, tick, sample_time(s)), 0, (int64_t)1 << 40);
    /* An unknown clock is believed once it has fitted the stream. */
    if (!has_time_base(avctx)) {
        s->counts_samples |= pkt->duration && (pkt->duration == c->frame_length || pkt->duration == unit_length(c));
        if (!s->counts_samples && pkt->time != c->samples - pkt->duration)
            FFSWAP(int64_t, pkt->hint, pkt->duration);
    }
    job->expected    = pkt->duration ? pkt->duration : c->ra_distance ? unit_length(c) : UINT32_MAX;
    job->sample_size = s->sample_size;
}

static int64_t queued_samples(const ALSDecContext *s)
{
    int64_t samples = 0;

    for (int i = 0; i < ff_queue_size(s->queue); i++)
        samples += ((const ALSJob *)ff_queue_peek(s->queue, i))->expected;
    return samples;
}

/** Whether to take another packet before the oldest is decoded: to fill an output frame, or for the threads. */
static int wants_more(const AVCodecContext *avctx)
{
    const ALSDecContext *s = avctx->priv_data;
    const ALSConfig *c = &s->config;
    const int size = ff_queue_size(s->queue);
    const ALSJob *last;

    if (!size || (size < MAX_OUTPUT_PACKETS && s->lookahead > 0 && queued_samples(s) < avctx->frame_size))
        return 1;
    last = ff_queue_peek(s->queue, size - 1);
    if (s->threads == 1 && size >= s->group)
        return 0;
    return last->guessed && size * (last->expected * s->sample_size + c->channels *
                                    (c->frame_length * sizeof(int32_t) + ALS_MAX_BLOCKS * sizeof(ALSBlock))) <
                            (uint64_t)BYTES_PER_THREAD * s->threads;
}

/** Whether a job seems to begin a unit, and is worth a thread: it is whole units, or follows some. */
static int should_run_ahead(const ALSDecContext *s, const ALSJob *job)
{
    const int size = ff_queue_size(s->queue);
    const ALSJob *last = size ? ff_queue_peek(s->queue, size - 1) : NULL;

    if (s->threads * s->group == 1 || !ff_als_job_can_run_ahead(job, &s->config) || (s->dec->index && !s->dec->ended))
        return 0;
    return !(job->expected % unit_length(&s->config)) || (last && !(last->expected % unit_length(&s->config)));
}

static int gather_jobs(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;
    ALSJob *job;

    while (wants_more(avctx) && (job = ff_queue_vacancy(s->queue))) {
        int ret = ff_decode_get_packet(avctx, job->avpkt);

        if (ret < 0)
            return ret == AVERROR_EOF && ff_queue_size(s->queue) ? 0 : ret;
        /* So probing decodes nothing: the parameters are known from the start. */
        if (avctx->skip_frame >= AVDISCARD_ALL) {
            av_packet_unref(job->avpkt);
            continue;
        }
        describe_job(avctx, job);
        /* A job that does not run ahead is decoded in its turn. */
        if ((ret = open_decoder(s)) >= 0 && should_run_ahead(s, job))
            ret = ff_als_job_run_ahead(job, s->dec, queued_samples(s));
        ff_queue_push(s->queue, job->guessed ? job->expected : 0);
        if (ret < 0)
            return ret;
    }
    return 0;
}

static void fail_if_strict(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;

    s->crc_void = 1;
    if (avctx->err_recognition & AV_EF_EXPLODE)
        s->error = AVERROR_INVALIDDATA;
}

/** A new header either completes the stream's own, or begins another stream, as from the concat demuxer. */
static int change_header(AVCodecContext *avctx, const ALSJob *job, const uint8_t *data, size_t size)
{
    ALSDecContext *s = avctx->priv_data;
    const int had_length = s->config.samples != ALS_UNKNOWN;
    int ret;

    ff_als_job_cancel_all(s->queue);
    if ((ret = configure(avctx, data, size)) < 0)
        return ret;
    if (s->dec && job->pkt.size) {
        const int64_t left = s->config.samples - s->dec->position;

        if (s->dec->ended || (had_length && job->avpkt->flags & AV_PKT_FLAG_KEY &&
                              (left <= 0 || left > FFMAX(job->expected, unit_length(&s->config)))))
            restart(s);
    }
    for (int i = 0; i < ff_queue_size(s->queue); i++)
        describe_job(avctx, ff_queue_peek(s->queue, i));
    return 0;
}

/** A program that has dropped part of a unit must not get frames that are decoded from the wrong history. */
static void follow_key_flags(AVCodecContext *avctx, const ALSJob *job)
{
    ALSDecContext *s = avctx->priv_data;
    ALSPacketDecoder *d = s->dec;
    const int key = !!(job->avpkt->flags & AV_PKT_FLAG_KEY);

    s->seen_key |= key && !d->index;
    s->has_keys |= !key && d->index && s->seen_key;
    if (!s->has_keys || key == !d->index)
        return;
    if (d->known) {
        av_log(avctx, AV_LOG_ERROR, "Frames of a random-access unit are missing%s\n",
               key ? "" : "; the rest of it is replaced by silence");
        fail_if_strict(avctx);
    }
    ff_als_packet_resume(d, key);
}

static int start_job(AVCodecContext *avctx, ALSJob *job)
{
    ALSDecContext *s = avctx->priv_data;
    size_t size;
    const uint8_t *extradata = av_packet_get_side_data(job->avpkt, AV_PKT_DATA_NEW_EXTRADATA, &size);
    int ret;

    if ((extradata && (ret = change_header(avctx, job, extradata, size)) < 0) || (ret = open_decoder(s)) < 0)
        return ret;
    if (s->dec->ended && job->pkt.size) {
        restart(s);
        if (s->config.samples != ALS_UNKNOWN) {
            av_log(avctx, AV_LOG_WARNING, "More audio follows the stream's end; no CRC covers it\n");
            ff_als_job_cancel_all(s->queue);
            s->config.samples = ALS_UNKNOWN;
        }
    }
    if (job->pkt.size)
        follow_key_flags(avctx, job);

    s->silent_from = s->silent_to = s->concealed_to = 0;
    ff_als_job_start(job, &s->dec);
    return 0;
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

/** Take one step through the current job: some silence, or a frame. */
static int fill_job(AVCodecContext *avctx, ALSJob *job)
{
    ALSDecContext *s = avctx->priv_data;
    ALSPacketDecoder *d = s->dec;
    int ret;

    if (s->silent_from < s->silent_to) {
        int64_t start = s->silent_from;
        int count = FFMIN(s->silent_to - start, avctx->frame_size);

        if ((ret = ff_als_job_reserve(job, start + count)) < 0)
            return ret;
        memset(ff_als_job_audio(job, start), 0, (size_t)count * s->sample_size);
        s->concealed_to = s->silent_from += count;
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

    if ((ret = ff_als_job_reserve(job, d->done + s->config.frame_length)) < 0)
        return ret;
    ret = ff_als_packet_decode_frame(d, ff_als_job_audio(job, d->done));
    if (ret == AVERROR_INVALIDDATA)
        handle_damage(avctx);
    else if (ret < 0)
        return ret;

    if (d->done - job->sent >= MAX_HELD_BYTES / s->sample_size)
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

/** Samples of the current job that can be sent. */
static int64_t ready_samples(const ALSDecContext *s, const ALSJob *job)
{
    return (s->silent_from < s->silent_to ? s->silent_from : s->dec->good) - job->sent;
}

static int is_decoded(const ALSDecContext *s)
{
    return s->silent_from >= s->silent_to && ff_als_packet_finished(s->dec);
}

/** Decode until the oldest job has an output frame ready, or all of its audio. */
static int decode_job(AVCodecContext *avctx, ALSJob *job)
{
    ALSDecContext *s = avctx->priv_data;
    int ret = job->state == ALS_JOB_CURRENT ? 0 : start_job(avctx, job);

    while (ret >= 0 && ready_samples(s, job) < avctx->frame_size && !is_decoded(s))
        ret = fill_job(avctx, job);
    return ret;
}

/** Allocate an empty output frame, which starts with the job's next sample. */
static int open_frame(AVCodecContext *avctx, const ALSJob *job, AVFrame *frame, int count)
{
    const ALSDecContext *s = avctx->priv_data;
    int ret;

    frame->nb_samples = avctx->frame_size;
    if ((ret = ff_get_buffer(avctx, frame, 0)) < 0 ||
        (ret = ff_decode_frame_props_from_pkt(avctx, frame, job->avpkt)) < 0)
        return ret;
    frame->nb_samples = count;
    split_skip(frame, !job->sent, FFMAX(s->dec->done, job->pkt.duration) - job->sent - count);
    frame->nb_samples = 0;
    frame->duration   = 0;
    frame->flags     |= AV_FRAME_FLAG_KEY;
    if (job->sent < s->concealed_to)
        frame->decode_error_flags |= FF_DECODE_ERROR_CONCEALMENT_ACTIVE;

    if (job->sent && frame->pts != AV_NOPTS_VALUE)
        frame->pts = has_time_base(avctx) || s->counts_samples ? av_sat_add64(frame->pts, ticks(avctx, job->sent))
                                                               : AV_NOPTS_VALUE;
    frame->pkt_dts = job->sent ? frame->pts : job->avpkt->dts;
    return 0;
}

static void add_audio(AVCodecContext *avctx, ALSJob *job, AVFrame *frame, int count)
{
    ALSDecContext *s = avctx->priv_data;
    const uint8_t *audio = ff_als_job_audio(job, job->sent);

    av_assert1(frame->nb_samples + count <= avctx->frame_size);
    memcpy(frame->data[0] + (size_t)frame->nb_samples * s->sample_size, audio, (size_t)count * s->sample_size);
    if (s->config.crc_enabled && !s->crc_void)
        s->crc = ff_als_crc(&s->dsp, &s->config, s->crc, audio, (size_t)count * s->config.channels);

    if (has_time_base(avctx) || s->counts_samples)
        frame->duration += ticks(avctx, job->sent + count) - ticks(avctx, job->sent);
    else if (count == s->dec->done)
        frame->duration += job->avpkt->duration;
    frame->nb_samples += count;
    job->sent         += count;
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

/**
 * Add the next audio of the oldest job to a frame, and retire the job if that was its last.
 *
 * @return whether it was
 */
static int send_job(AVCodecContext *avctx, AVFrame *frame)
{
    ALSDecContext *s = avctx->priv_data;
    ALSJob *job = ff_queue_wait(s->queue);
    int ret = decode_job(avctx, job);
    int count = ret < 0 ? 0 : FFMIN(ready_samples(s, job), avctx->frame_size);

    if (frame->nb_samples && (s->concealed_to || count > avctx->frame_size - frame->nb_samples) && ret >= 0)
        return 0;
    if (count && !frame->nb_samples && (ret = open_frame(avctx, job, frame, count)) < 0)
        av_frame_unref(frame);
    else if (count)
        add_audio(avctx, job, frame, count);

    if (ret < 0) {
        /* What follows must not build on a packet that was dropped. */
        if (s->dec)
            ff_als_packet_abandon(s->dec);
        s->crc_void = 1;
        s->error    = ret;
    } else if (ready_samples(s, job) || !is_decoded(s)) {
        return 0;
    } else {
        check_end(avctx);
    }
    ff_queue_pop(s->queue);
    return 1;
}

/** Whether the oldest packet carries on an output frame, and has nothing that would be lost in it. */
static int can_join(const AVCodecContext *avctx, const AVFrame *frame)
{
    const ALSDecContext *s = avctx->priv_data;
    const ALSJob *job;

    if (s->lookahead <= 0 || s->error || !ff_queue_size(s->queue) || s->dec->ended || frame->nb_side_data ||
        frame->decode_error_flags || frame->flags & (AV_FRAME_FLAG_DISCARD | AV_FRAME_FLAG_CORRUPT))
        return 0;
    job = ff_queue_peek(s->queue, 0);
    return !job->avpkt->side_data_elems && !(job->avpkt->flags & ~AV_PKT_FLAG_KEY) &&
           job->pkt.duration && job->pkt.duration <= avctx->frame_size - frame->nb_samples &&
           job->avpkt->pts == (frame->pts == AV_NOPTS_VALUE ? frame->pts : av_sat_add64(frame->pts, frame->duration));
}

static int als_receive_frame(AVCodecContext *avctx, AVFrame *frame)
{
    ALSDecContext *s = avctx->priv_data;
    int ret;

    while (!frame->nb_samples) {
        int packets = 0;

        if (!s->under_way) {
            if ((ret = s->error ? s->error : gather_jobs(avctx)) < 0) {
                s->error = 0;
                return ret;
            }
        } else {
            packets = MAX_OUTPUT_PACKETS; /* the queue may not be full, so its jobs could depend on the threads */
        }
        do
            s->under_way = !send_job(avctx, frame);
        while (!s->under_way && frame->nb_samples && ++packets < MAX_OUTPUT_PACKETS && can_join(avctx, frame));
    }
    if ((ret = ff_carry_skip(avctx, frame, &s->skip)) < 0)
        av_frame_unref(frame);
    return ret;
}

static av_cold int als_decode_init(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;
    const int threads = ff_queue_codec_threads(avctx);
    int group, capacity, ret;

    avctx->delay = 0; /* packets say what to skip; libavcodec would skip this even after a seek */
    ff_als_dsp_init(&s->dsp);
    if ((ret = configure(avctx, avctx->extradata, avctx->extradata ? avctx->extradata_size : 0)) < 0)
        return ret;

    /* Short units go to a thread together. */
    group      = av_clip(GROUP_SAMPLES / s->config.channels / ff_als_packet_samples(&s->config), 1, MAX_OUTPUT_PACKETS);
    capacity   = ff_lookahead_capacity(avctx, s->lookahead, FFMAX(ff_queue_groups(threads) * group,
                                                                  s->lookahead > 0 ? MAX_OUTPUT_PACKETS : 1));
    s->threads = FFMIN(threads, capacity);
    s->group   = s->threads > 1 ? av_clip(capacity / ff_queue_groups(s->threads), 1, group) :
                 1 + (group > 1 && capacity > 1 && ff_als_gains_from_two(&s->config));
    return ff_als_job_queue_alloc(&s->queue, &(FFQueueSetup){
        .threads  = s->threads,
        .capacity = capacity,
        .group    = s->group,
    });
}

static void als_decode_flush(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;

    /* A header is not sent again, so one that was waiting in the queue counts. */
    ff_als_job_cancel_all(s->queue);
    for (int i = s->under_way; i < ff_queue_size(s->queue); i++) {
        const ALSJob *job = ff_queue_peek(s->queue, i);
        size_t size;
        const uint8_t *extradata = av_packet_get_side_data(job->avpkt, AV_PKT_DATA_NEW_EXTRADATA, &size);

        if (extradata)
            configure(avctx, extradata, size);
    }
    ff_queue_flush(s->queue);
    s->under_way = s->error = 0;
    s->skip      = 0;
    restart(s);
}

static av_cold int als_decode_close(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;

    ff_queue_free(&s->queue);
    ff_als_packet_decoder_free(&s->dec);
    return 0;
}

static const AVOption options[] = {
    FF_LOOKAHEAD_OPTION(offsetof(ALSDecContext, lookahead)),
    { NULL },
};

static const AVClass als_decoder_class = {
    .class_name = "ALS decoder",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFCodec ff_als_decoder = {
    .p.name         = "als",
    CODEC_LONG_NAME("MPEG-4 Audio Lossless Coding (ALS)"),
    .p.type         = AVMEDIA_TYPE_AUDIO,
    .p.id           = AV_CODEC_ID_MP4ALS,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_DELAY | AV_CODEC_CAP_OTHER_THREADS |
                      AV_CODEC_CAP_CHANNEL_CONF,
    .p.priv_class   = &als_decoder_class,
    .priv_data_size = sizeof(ALSDecContext),
    .init           = als_decode_init,
    FF_CODEC_RECEIVE_FRAME_CB(als_receive_frame),
    .flush          = als_decode_flush,
    .close          = als_decode_close,
    .caps_internal  = FF_CODEC_CAP_INIT_CLEANUP | FF_CODEC_CAP_SETS_FRAME_PROPS |
                      FF_CODEC_CAP_SKIP_FRAME_FILL_PARAM | FF_CODEC_CAP_AUTO_THREADS,
};
