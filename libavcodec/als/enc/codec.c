/*
 * MPEG-4 ALS encoder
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
 * Input is queued until it fills a random-access unit. The units do not depend
 * on each other, so the threads code them side by side; each then becomes a
 * packet. A last, empty packet carries the finished configuration.
 */

#include <inttypes.h>
#include <string.h>

#include "libavutil/avassert.h"
#include "libavutil/mem.h"
#include "libavcodec/als_dst_host.h"
#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/encode.h"

#include "libavcodec/als/format/packet.h"
#include "libavcodec/als/search/plan.h"
#include "codec.h"
#include "float.h"

/**
 * Samples over all channels in an input frame. In the ffmpeg command each frame
 * costs a switch between threads, which shows at the low levels.
 */
#define INPUT_FRAME_SAMPLES (1 << 16)
#define INPUT_FRAME_MS      400

/* Several groups of units for each thread even out their different costs, if memory allows. */
#define GROUPS_PER_THREAD 4
#define MAX_GROUP         16
#define BYTES_PER_THREAD  (1 << 23) ///< of queued input, above one group
#define MAX_BYTES         (1 << 29) ///< for all threads

/** Samples over all channels from which the channel order is judged. */
#define SORT_SAMPLES (1 << 22)

/** Live input should not wait here for long. */
static av_cold int choose_frame_size(const AVCodecContext *avctx, const ALSConfig *c)
{
    const int most = INPUT_FRAME_SAMPLES / c->channels, unit = ff_als_packet_samples(c);
    const int wait = FFMIN(most, FFMAX(av_rescale(c->sample_rate, INPUT_FRAME_MS, 1000), 4096));

    /* A unit is coded once the frame after it is there, and sent once another comes. */
    if (unit > wait)
        return unit / ((unit - 1) / wait + 1);
    return avctx->flags & AV_CODEC_FLAG_LOW_DELAY ? unit : wait / unit * unit;
}

static av_cold void choose_channel_order(const AVCodecContext *avctx, ALSEncContext *s)
{
    ALSConfig *c = &s->config;

    for (int ch = 0; ch < c->channels; ch++)
        c->chan_pos[ch] = ch;
    if (s->tools.chan_sort == ALS_SORT_OFF || !s->tools.joint_stereo || c->channels <= 2)
        s->tools.chan_sort = ALS_SORT_OFF;
    else /* A measured order is filled in later, so it needs its room now. */
        c->chan_sort = s->tools.chan_sort == ALS_SORT_MEASURE ||
                       ff_als_pair_speakers(&avctx->ch_layout, c->chan_pos);
}

static int64_t encode_units(void *opaque, void *jobs, int count, int thread, void *scratch)
{
    AVCodecContext *avctx = opaque;
    ALSEncContext *s      = avctx->priv_data;
    ALSUnitCoder **coder  = &s->coders[thread];

    for (ALSEncJob *job = jobs; count--; job++) {
        if (!*coder && (job->result = ff_als_unit_coder_alloc(coder, &s->config, &s->options, &s->tools, avctx)) < 0)
            ff_als_unit_coder_free(coder);
        else
            job->result = ff_als_unit_encode(*coder, &job->unit);
    }
    return 0;
}

static av_cold void free_job(void *opaque)
{
    ALSEncJob *job = opaque;

    av_freep(&job->unit.data);
    av_freep(&job->unit.input.frames);
}

/** The units of one input frame go to a thread together. */
static av_cold int open_queue(AVCodecContext *avctx, ALSEncContext *s)
{
    const int unit    = ff_als_packet_samples(&s->config);
    const int threads = s->config.ra_distance && avctx->thread_type & FF_THREAD_SLICE ?
                        ff_queue_codec_threads(avctx) : 1;
    const int group   = threads > 1 ? av_clip(avctx->frame_size / unit, 1, MAX_GROUP) : 1;
    const int64_t size   = group * (int64_t)unit * ff_als_input_stride(&s->config);
    const int per_thread = threads == 1 || avctx->flags & AV_CODEC_FLAG_LOW_DELAY ? 1 :
                           av_clip64(BYTES_PER_THREAD / size, 1, GROUPS_PER_THREAD);
    const int groups     = av_clip64(MAX_BYTES / size, 1, threads * per_thread);

    return ff_queue_alloc(&s->queue, &(FFQueueSetup){
        .threads  = FFMIN(threads, groups),
        .capacity = groups * group,
        .group    = group,
        .job_size = sizeof(ALSEncJob),
        .free_job = free_job,
        .turn     = encode_units,
        .opaque   = avctx,
    });
}

static av_cold int als_encode_init(AVCodecContext *avctx)
{
    ALSEncContext *s = avctx->priv_data;
    ALSConfig *c = &s->config;
    int ret;

    if ((ret = ff_als_options_apply(avctx, &s->options, &s->tools, c)) < 0 ||
        (ret = ff_als_header_init(&s->header, c, &s->options, &avctx->ch_layout)) < 0)
        return ret;
    choose_channel_order(avctx, s);
    if ((ret = ff_als_config_write(c, &avctx->extradata, avctx)) < 0)
        return ret;
    avctx->extradata_size        = ret;
    avctx->bits_per_raw_sample   = c->bits;
    avctx->bits_per_coded_sample = c->bits;
    avctx->frame_size            = choose_frame_size(avctx, c);
    ff_als_input_init(&s->input, c, avctx->frame_size);
    s->input.exact_only = s->options.verify;
    s->on_trial         = c->rlslms && s->options.rlslms_fallback > 0 && s->options.tools.ra_distance < 0;

    return (s->frame = av_frame_alloc()) ? open_queue(avctx, s) : AVERROR(ENOMEM);
}

static av_cold void close_queue(ALSEncContext *s)
{
    ff_queue_free(&s->queue);
    for (int i = 0; i < FF_QUEUE_MAX_THREADS; i++)
        ff_als_unit_coder_free(&s->coders[i]);
}

static av_cold int als_encode_close(AVCodecContext *avctx)
{
    ALSEncContext *s = avctx->priv_data;

    close_queue(s);
    av_frame_free(&s->frame);
    ff_als_input_uninit(&s->input);
    ff_als_header_uninit(&s->header);
    return 0;
}

static int take_input(AVCodecContext *avctx, ALSEncContext *s)
{
    const AVFrame *frame = s->frame;

    /* libavcodec checks neither, and a mismatch would be read out of bounds. */
    if (frame->format != avctx->sample_fmt && (s->config.channels > 1 ||
        av_get_packed_sample_fmt(frame->format) != av_get_packed_sample_fmt(avctx->sample_fmt))) {
        av_log(avctx, AV_LOG_ERROR, "The sample format of the input has changed.\n");
        return AVERROR(EINVAL);
    }
    if (frame->ch_layout.nb_channels != s->config.channels) {
        av_log(avctx, AV_LOG_ERROR, "The number of channels in the input has changed.\n");
        return AVERROR(EINVAL);
    }
    if (!s->input.end && frame->pts != AV_NOPTS_VALUE)
        s->first_pts = frame->pts;
    return ff_als_input_add(&s->input, s->frame, avctx);
}

/** @return 0 once the next unit and the search's lookahead are queued, or the input has ended */
static int gather_unit(AVCodecContext *avctx, ALSEncContext *s)
{
    const int64_t wanted = s->position + ff_als_packet_samples(&s->config) + ALS_SEARCH_LOOKAHEAD;

    while (!s->input_ended && s->input.end < wanted) {
        int ret = ff_encode_get_frame(avctx, s->frame);

        if (ret == AVERROR_EOF)
            s->input_ended = 1;
        else if (ret < 0 || (ret = take_input(avctx, s)) < 0)
            return ret;
    }
    return 0;
}

/** Judge by the first unit alone: the order has to be settled before that is coded. */
static int measure_channel_order(ALSEncContext *s)
{
    ALSConfig *c     = &s->config;
    const int length = FFMIN3(s->input.end, ff_als_packet_samples(c), SORT_SAMPLES / c->channels);
    int32_t *buffer  = av_malloc_array(c->channels, length * sizeof(*buffer));
    int32_t *planes[ALS_MAX_CHANNELS];
    ALSFloatEncoder *floats = NULL;
    int ret = 0;

    if (!buffer)
        return AVERROR(ENOMEM);
    for (int ch = 0; ch < c->channels; ch++)
        planes[ch] = buffer + (size_t)ch * length;
    ff_als_input_read(&s->input, planes, 0, length);
    if (c->floating) {
        floats = ff_als_float_encoder_alloc(c->channels, c->frame_length, s->options.float_compat);
        ret    = floats ? ff_als_float_split(floats, planes, length, 1) : AVERROR(ENOMEM);
    }
    if (ret >= 0)
        ret = ff_als_propose_order(c, c->chan_pos, (const int32_t *const *)planes, length);
    s->new_config = 1;
    ff_als_float_encoder_free(&floats);
    av_free(buffer);
    return ret;
}

/** @return 0 once the queue is full, or the input has run out */
static int start_jobs(AVCodecContext *avctx, ALSEncContext *s)
{
    ALSEncJob *job;

    while ((job = ff_queue_vacancy(s->queue))) {
        ALSUnit *unit = &job->unit;
        int ret;

        if ((ret = gather_unit(avctx, s)) < 0 || s->position == s->input.end)
            return ret;
        if (!s->position && !s->new_config && s->tools.chan_sort == ALS_SORT_MEASURE &&
            (ret = measure_channel_order(s)) < 0)
            return ret;
        if ((ret = ff_als_input_view(&unit->input, &s->input, s->position)) < 0)
            return ret;

        unit->position = s->position;
        unit->length   = FFMIN(ff_als_packet_samples(&s->config), s->input.end - s->position);
        s->position   += unit->length;
        ff_queue_push(s->queue, unit->length);
    }
    return 0;
}

/** Bring the extradata up to date, and send it with a packet. */
static int send_config(AVCodecContext *avctx, ALSEncContext *s, AVPacket *pkt)
{
    uint8_t *data;
    int ret, size = ff_als_config_write(&s->config, &data, avctx);

    if (size < 0)
        return size;
    av_assert0(size == avctx->extradata_size);
    memcpy(avctx->extradata, data, size);
    if ((ret = av_packet_add_side_data(pkt, AV_PKT_DATA_NEW_EXTRADATA, data, size)) < 0)
        av_free(data);
    return ret;
}

/** Time runs on from the first frame: an ALS stream has no gaps. */
static int64_t timestamp(const AVCodecContext *avctx, const ALSEncContext *s, int64_t position)
{
    return av_sat_add64(s->first_pts, ff_samples_to_time_base(avctx, position));
}

static void report_unit(AVCodecContext *avctx, ALSEncContext *s, const ALSUnit *unit)
{
    const int flags = unit->flags & ~s->reported;

    /* Plain float streams have been declared unfit for that decoder already. */
    if (flags & ALS_UNIT_NOT_FOR_STOCK && (!s->config.floating || s->options.float_compat))
        av_log(avctx, AV_LOG_WARNING, "Unmodified (stock) FFmpeg will lose %s: %s.\n",
               unit->length % s->config.frame_length ? "the short last frame" : "frames",
               s->config.adapt_order ? "at that length it and the MPEG reference decoder disagree, and this "
                                       "stream follows the reference. adapt_order=0 suits both"
                                     : "it refuses a seek point of 3 samples or fewer, unless adapt_order is on");
    if (flags & ALS_UNIT_NOT_FOR_REFERENCE)
        av_log(avctx, AV_LOG_WARNING, "The MPEG reference decoder cannot decode this stream: "
               "a frame has more float data than it takes.\n");
    if (unit->position < ALS_UNKNOWN && unit->position + unit->length >= ALS_UNKNOWN)
        av_log(avctx, AV_LOG_WARNING, "The audio is longer than the %"PRIu32" samples that an ALS header can "
               "count. Only the container will have the length, which other decoders may not accept.\n",
               ALS_UNKNOWN - 1);
    s->reported   |= flags;
    s->empty_bits += unit->empty_bits;
}

static int send_unit(AVCodecContext *avctx, ALSEncContext *s, const ALSEncJob *job, AVPacket *pkt)
{
    const ALSUnit *unit = &job->unit;
    int ret;

    ff_als_input_drop(&s->input, unit->position + unit->length);
    if ((ret = job->result) < 0 || (ret = ff_get_encode_buffer(avctx, pkt, unit->size, 0)) < 0)
        return ret;
    memcpy(pkt->data, unit->data, unit->size);
    pkt->pts      = pkt->dts = timestamp(avctx, s, unit->position);
    pkt->duration = timestamp(avctx, s, unit->position + unit->length) - pkt->pts;
    if (s->config.ra_distance || !unit->position)
        pkt->flags |= AV_PKT_FLAG_KEY;

    report_unit(avctx, s, unit);
    return !unit->position && s->new_config ? send_config(avctx, s, pkt) : 0;
}

static int finish_stream(AVCodecContext *avctx, ALSEncContext *s, AVPacket *pkt)
{
    if (s->empty_bits > s->position / 2)
        av_log(avctx, AV_LOG_WARNING, "Most of the audio has empty low bits, which RLS-LMS cannot "
               "leave out; without rlslms the stream would probably be smaller.\n");
    ff_als_header_finish(&s->header, &s->config, s->position, s->input.crc);
    pkt->pts  = pkt->dts = timestamp(avctx, s, s->position);
    s->status = AVERROR_EOF;
    return send_config(avctx, s, pkt);
}

/** @return the bytes that the audio of the first unit takes at the default level */
static av_cold int64_t size_with_lpc(AVCodecContext *avctx, const ALSEncContext *s, const ALSUnit *first)
{
    ALSOptions options = s->options;
    ALSSettings tools  = s->tools;
    ALSConfig config   = s->config;
    ALSUnit unit       = { .input = first->input };
    ALSUnitCoder *coder;
    int64_t size = 0;
    int ret;

    options.verify = 0;
    ff_als_options_use_lpc(&options, ALS_DEFAULT_LEVEL, &tools, &config);
    ret = ff_als_unit_coder_alloc(&coder, &config, &options, &tools, avctx);
    for (; ret >= 0 && unit.position < first->length; unit.position += unit.length) {
        unit.length = FFMIN(ff_als_packet_samples(&config), first->length - unit.position);
        ret   = ff_als_unit_encode(coder, &unit);
        size += unit.size;
    }
    ff_als_unit_coder_free(&coder);
    av_free(unit.data);
    return ret < 0 ? ret : size;
}

/**
 * A stream cannot mix the two predictors, so the first unit decides. None of the input has been dropped yet.
 *
 * @return 1 if the stream starts again with LPC, 0 if not, or an error
 */
static av_cold int judge_rlslms(AVCodecContext *avctx, ALSEncContext *s, const ALSUnit *first)
{
    const int level = avctx->compression_level == FF_COMPRESSION_DEFAULT ? ALS_MAX_LEVEL : avctx->compression_level;
    const int64_t size = size_with_lpc(avctx, s, first);
    int ret;

    s->on_trial = 0;
    /* The highest level saves at least this much on the default, and every player reads it. */
    if (size < 0 || first->size < size - size / 512)
        return FFMIN(size, 0);

    av_log(avctx, AV_LOG_WARNING, "RLS-LMS does not make this audio smaller; using compression_level %d instead.\n",
           level);
    close_queue(s);
    ff_als_options_use_lpc(&s->options, level, &s->tools, &s->config);
    s->position   = 0;
    s->new_config = 1;
    return (ret = open_queue(avctx, s)) < 0 ? ret : 1;
}

static int next_packet(AVCodecContext *avctx, ALSEncContext *s, AVPacket *pkt)
{
    const ALSEncJob *job;
    int ret = start_jobs(avctx, s);

    /* A finished packet does not wait for the queue to fill: the input may be live. */
    if (ret < 0 && !(ret == AVERROR(EAGAIN) && ff_queue_is_ready(s->queue)))
        return ret;
    if (!(job = ff_queue_wait(s->queue)))
        return finish_stream(avctx, s, pkt);
    if (s->on_trial && job->result >= 0 && (ret = judge_rlslms(avctx, s, &job->unit)))
        return ret < 0 ? ret : next_packet(avctx, s, pkt);
    ret = send_unit(avctx, s, job, pkt);
    ff_queue_pop(s->queue);
    return ret;
}

static int als_receive_packet(AVCodecContext *avctx, AVPacket *pkt)
{
    ALSEncContext *s = avctx->priv_data;
    int ret = s->status ? s->status : next_packet(avctx, s, pkt);

    /* To go on after a failure would leave a hole in the audio. */
    if (ret < 0 && ret != AVERROR(EAGAIN))
        s->status = ret;
    return ret;
}

static const FFCodecDefault als_defaults[] = {
    { "b", "0" },
    { NULL },
};

const FFCodec ff_als_encoder = {
    .p.name         = "als",
    CODEC_LONG_NAME("MPEG-4 Audio Lossless Coding (ALS)"),
    .p.type         = AVMEDIA_TYPE_AUDIO,
    .p.id           = AV_CODEC_ID_MP4ALS,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_DELAY | AV_CODEC_CAP_SMALL_LAST_FRAME |
                      AV_CODEC_CAP_OTHER_THREADS,
    .p.priv_class   = &ff_als_encoder_class,
    .priv_data_size = sizeof(ALSEncContext),
    .defaults       = als_defaults,
    .init           = als_encode_init,
    FF_CODEC_RECEIVE_PACKET_CB(als_receive_packet),
    .close          = als_encode_close,
    CODEC_SAMPLEFMTS(AV_SAMPLE_FMT_S16, AV_SAMPLE_FMT_S16P, AV_SAMPLE_FMT_S32, AV_SAMPLE_FMT_S32P,
                     AV_SAMPLE_FMT_FLT, AV_SAMPLE_FMT_FLTP, AV_SAMPLE_FMT_U8,  AV_SAMPLE_FMT_U8P,
                     AV_SAMPLE_FMT_DBL, AV_SAMPLE_FMT_DBLP, AV_SAMPLE_FMT_S64, AV_SAMPLE_FMT_S64P),
    .caps_internal  = FF_CODEC_CAP_INIT_CLEANUP | FF_CODEC_CAP_AUTO_THREADS,
};
