/*
 * Any packing of DSD to DST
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

#include "libavutil/avutil.h"
#include "libavutil/mathematics.h"
#include "libavutil/opt.h"

#include "libavcodec/bsf.h"
#include "libavcodec/bsf_internal.h"
#include "libavcodec/dst/crc.h"
#include "libavcodec/dst/enc/pack.h"
#include "libavcodec/dst/packet.h"
#include "libavcodec/dst/slot.h"
#include "libavcodec/dst/trim.h"
#include "dst_common.h"

typedef struct DSDToDSTContext {
    const AVClass *class;
    int threads;
    int crc;

    DSTEncoder encoder;
    FFQueue   *queue;  ///< NULL if the input is DST already
    AVPacket  *input;  ///< what is left of the last packet
    int        filled; ///< bytes in the frame being gathered
    int        skip;   ///< for ff_dst_bsf_get_dsd()
    int64_t    start;  ///< the first input's pts
    int64_t    frames; ///< given out so far
    int        stream; ///< the input's stream_index, which libavformat goes by
} DSDToDSTContext;

static int64_t encode_slots(void *opaque, void *jobs, int count, int thread, void *scratch)
{
    const DSDToDSTContext *s = opaque;
    DSTSlot *slots = jobs;

    ff_dst_encode(&s->encoder, scratch, slots, count);
    for (int i = 0; i < count && s->crc; i++)
        slots[i].crc = ff_dst_crc(slots[i].dsd->data, slots[i].dsd->size);
    return 0;
}

/* Gather a frame, going on from where the last call had to stop. */
static int fill_slot(AVBSFContext *ctx, DSTSlot *slot)
{
    DSDToDSTContext *s = ctx->priv_data;
    const int size = s->encoder.bytes * s->encoder.channels;
    int ret;

    if (!slot->dsd->data && (ret = av_new_packet(slot->dsd, size)) < 0 ||
        !slot->dst->data && (ret = av_new_packet(slot->dst, size + 1)) < 0)
        return ret;

    while (s->filled < size) {
        int part = FFMIN(size - s->filled, s->input->size);

        if (part) {
            memcpy(slot->dsd->data + s->filled, s->input->data, part);
            s->filled      += part;
            s->input->data += part;
            s->input->size -= part;
            continue;
        }

        av_packet_unref(s->input);
        ret = ff_dst_bsf_get_dsd(ctx, s->input, &s->skip);
        if (ret == AVERROR_EOF && s->filled) {
            const DSDTrim filling = { .end = (size - s->filled) / s->encoder.channels };

            if ((ret = ff_dsd_trim_set(slot->dst, filling)) < 0)
                return ret;
            memset(slot->dsd->data + s->filled, DST_SILENCE, size - s->filled);
            break;
        }
        if (ret < 0)
            return ret;
        s->stream = s->input->stream_index;
        if (s->start == AV_NOPTS_VALUE)
            s->start = s->input->pts == AV_NOPTS_VALUE ? 0 : s->input->pts;
    }
    s->filled = 0;
    return 0;
}

static int64_t frame_time(const AVBSFContext *ctx, int64_t frame)
{
    return av_rescale_q(frame, (AVRational){ 1, DST_FRAME_RATE }, ctx->time_base_out);
}

static int dsd_to_dst_filter(AVBSFContext *ctx, AVPacket *pkt)
{
    DSDToDSTContext *s = ctx->priv_data;
    DSTSlot *slot;
    int64_t frame;
    int ret = 0;

    if (!s->queue)
        return ff_bsf_get_packet_ref(ctx, pkt);

    while ((slot = ff_queue_vacancy(s->queue)) && (ret = fill_slot(ctx, slot)) >= 0)
        ff_queue_push(s->queue, 1);
    if (ret < 0 && ret != AVERROR_EOF && !(ret == AVERROR(EAGAIN) && ff_queue_is_ready(s->queue)))
        return ret;
    if (!(slot = ff_queue_wait(s->queue)))
        return AVERROR_EOF;

    frame = s->frames++;
    ret   = ff_dst_packet_set_info(slot->dst, &(DSTPacketInfo){ .has_crc = s->crc, .crc = slot->crc });
    if (ret >= 0) {
        const int filling = ff_dsd_trim_get(slot->dst, s->encoder.bytes, &(int){ 0 }).end;

        av_packet_move_ref(pkt, slot->dst);
        pkt->stream_index = s->stream;
        pkt->pts      = pkt->dts = av_sat_add64(s->start, frame_time(ctx, frame));
        pkt->duration = frame_time(ctx, frame + 1) - frame_time(ctx, frame) -
                        av_rescale_q(filling, (AVRational){ 1, ctx->par_in->sample_rate }, ctx->time_base_out);
        pkt->flags    = AV_PKT_FLAG_KEY;
    }
    ff_queue_pop(s->queue);
    return ret;
}

static av_cold int dsd_to_dst_init(AVBSFContext *ctx)
{
    DSDToDSTContext *s = ctx->priv_data;
    const int threads  = ff_queue_threads(s->threads);
    int ret;

    if (ctx->par_in->codec_id == AV_CODEC_ID_DST)
        return 0;

    ret = ff_dst_encoder_init(&s->encoder, ctx, ctx->par_in->sample_rate,
                              ctx->par_in->ch_layout.nb_channels);
    if (ret < 0)
        return ret;
    ff_dst_bsf_set_output(ctx, AV_CODEC_ID_DST);
    if (ctx->time_base_out.num <= 0 || ctx->time_base_out.den <= 0)
        ctx->time_base_out = (AVRational){ 1, ctx->par_in->sample_rate };

    s->start = AV_NOPTS_VALUE;
    s->input = av_packet_alloc();
    if (!s->input)
        return AVERROR(ENOMEM);

    return ff_dst_queue_alloc(&s->queue, &(FFQueueSetup){
        .threads      = threads,
        .capacity     = ff_queue_groups(threads) * DST_ENCODER_RUN,
        .group        = DST_ENCODER_RUN,
        .scratch_size = ff_dst_encode_scratch_size(&s->encoder),
        .opaque       = s,
        .turn         = encode_slots,
    });
}

static av_cold void dsd_to_dst_flush(AVBSFContext *ctx)
{
    DSDToDSTContext *s = ctx->priv_data;

    if (!s->queue)
        return;
    ff_queue_flush(s->queue);
    av_packet_unref(s->input);
    s->filled = 0;
    s->skip   = 0;
    s->start  = AV_NOPTS_VALUE;
    s->frames = 0;
}

static av_cold void dsd_to_dst_close(AVBSFContext *ctx)
{
    DSDToDSTContext *s = ctx->priv_data;

    ff_queue_free(&s->queue);
    av_packet_free(&s->input);
}

#define OFFSET(x) offsetof(DSDToDSTContext, x)
#define FLAGS (AV_OPT_FLAG_AUDIO_PARAM | AV_OPT_FLAG_BSF_PARAM)
static const AVOption options[] = {
    DST_BSF_THREADS_OPTION(OFFSET(threads), FLAGS),
    { "crc", "give each frame a checksum, which DSDIFF stores as DSTC", OFFSET(crc),
      AV_OPT_TYPE_BOOL, { .i64 = 1 }, 0, 1, FLAGS },
    { NULL },
};

static const AVClass dsd_to_dst_class = {
    .class_name = "dsd_to_dst",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFBitStreamFilter ff_dsd_to_dst_bsf = {
    .p.name         = "dsd_to_dst",
    .p.codec_ids    = ff_dst_bsf_codec_ids,
    .p.priv_class   = &dsd_to_dst_class,
    .priv_data_size = sizeof(DSDToDSTContext),
    .init           = dsd_to_dst_init,
    .filter         = dsd_to_dst_filter,
    .flush          = dsd_to_dst_flush,
    .close          = dsd_to_dst_close,
};
