/*
 * DST or any packing of DSD to dsd_msbf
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

#include "libavutil/opt.h"

#include "libavcodec/bsf.h"
#include "libavcodec/bsf_internal.h"
#include "libavcodec/defs.h"
#include "libavcodec/dst/packet.h"
#include "libavcodec/dst/slot.h"
#include "libavcodec/dst/unpack.h"
#include "dst_common.h"

typedef struct DSTToDSDContext {
    const AVClass *class;
    int threads;
    int err_recognition;

    DSTUnpacker unpacker;
    FFQueue    *queue; ///< NULL if the input is plain DSD
    int         skip;  ///< for ff_dst_bsf_get_packet()
} DSTToDSDContext;

static int64_t unpack_slots(void *opaque, void *jobs, int count, int thread, void *scratch)
{
    ff_dst_unpack(opaque, scratch, jobs, count);
    return 0;
}

static int fill_slot(AVBSFContext *ctx, DSTSlot *slot)
{
    DSTToDSDContext *s = ctx->priv_data;
    AVPacket *dsd = slot->dsd;
    DSTPacketInfo info;
    int ret;

    if ((ret = ff_dst_bsf_get_packet(ctx, slot->dst, &s->skip)) < 0)
        return ret;

    if ((ret = av_new_packet(dsd, s->unpacker.bytes * s->unpacker.channels)) < 0 ||
        (ret = av_packet_copy_props(dsd, slot->dst)) < 0) {
        ff_dst_slot_unref(slot);
        return ret;
    }
    dsd->flags &= ~AV_PKT_FLAG_CORRUPT;
    info = ff_dst_packet_get_info(dsd);
    if (info.has_crc || info.explode)
        av_packet_side_data_remove(dsd->side_data, &dsd->side_data_elems,
                                   AV_PKT_DATA_STRINGS_METADATA);
    return 0;
}

static int dst_to_dsd_filter(AVBSFContext *ctx, AVPacket *pkt)
{
    DSTToDSDContext *s = ctx->priv_data;
    DSTSlot *slot;
    int ret = 0;

    if (!s->queue)
        return ff_dst_bsf_get_dsd(ctx, pkt, &s->skip);

    while ((slot = ff_queue_vacancy(s->queue)) && (ret = fill_slot(ctx, slot)) >= 0)
        ff_queue_push(s->queue, 1);
    if (ret < 0 && ret != AVERROR_EOF)
        return ret;
    if (!(slot = ff_queue_wait(s->queue)))
        return AVERROR_EOF;

    ret = ff_dst_unpack_check(&s->unpacker, ctx, slot, ctx->time_base_in);
    if (ret >= 0 && (ret = ff_dst_bsf_trim(ctx, slot->dsd)) >= 0)
        av_packet_move_ref(pkt, slot->dsd);
    ff_queue_pop(s->queue);
    return ret;
}

static av_cold int dst_to_dsd_init(AVBSFContext *ctx)
{
    DSTToDSDContext *s = ctx->priv_data;
    const int channels = ctx->par_in->ch_layout.nb_channels;
    const int threads  = ff_queue_threads(s->threads);
    int ret;

    ff_dst_bsf_set_output(ctx, AV_CODEC_ID_DSD_MSBF);
    if (ctx->par_in->codec_id != AV_CODEC_ID_DST) {
        if (channels > 0)
            return 0;
        av_log(ctx, AV_LOG_ERROR, "The number of channels is not set\n");
        return AVERROR(EINVAL);
    }

    ret = ff_dst_unpacker_init(&s->unpacker, ctx, ctx->par_in->sample_rate, channels,
                               s->err_recognition);
    if (ret < 0)
        return ret;

    return ff_dst_queue_alloc(&s->queue, &(FFQueueSetup){
        .threads      = threads,
        .capacity     = ff_queue_groups(threads) * s->unpacker.group,
        .group        = s->unpacker.group,
        .scratch_size = ff_dst_unpack_scratch_size(&s->unpacker),
        .opaque       = &s->unpacker,
        .turn         = unpack_slots,
    });
}

static av_cold void dst_to_dsd_flush(AVBSFContext *ctx)
{
    DSTToDSDContext *s = ctx->priv_data;

    if (s->queue)
        ff_queue_flush(s->queue);
    s->unpacker.frames = 0;
    s->skip            = 0;
}

static av_cold void dst_to_dsd_close(AVBSFContext *ctx)
{
    DSTToDSDContext *s = ctx->priv_data;

    ff_queue_free(&s->queue);
}

#define OFFSET(x) offsetof(DSTToDSDContext, x)
#define FLAGS (AV_OPT_FLAG_AUDIO_PARAM | AV_OPT_FLAG_BSF_PARAM)
static const AVOption options[] = {
    DST_BSF_THREADS_OPTION(OFFSET(threads), FLAGS),
    { "err_detect", "what to do about damaged frames", OFFSET(err_recognition),
      AV_OPT_TYPE_FLAGS, { .i64 = 0 }, 0, INT_MAX, FLAGS, .unit = "err_detect" },
        { "explode", "fail", 0,
          AV_OPT_TYPE_CONST, { .i64 = AV_EF_EXPLODE },    0, 0, FLAGS, .unit = "err_detect" },
        { "ignore_err", "keep what a damaged frame decodes to", 0,
          AV_OPT_TYPE_CONST, { .i64 = AV_EF_IGNORE_ERR }, 0, 0, FLAGS, .unit = "err_detect" },
    { NULL },
};

static const AVClass dst_to_dsd_class = {
    .class_name = "dst_to_dsd",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFBitStreamFilter ff_dst_to_dsd_bsf = {
    .p.name         = "dst_to_dsd",
    .p.codec_ids    = ff_dst_bsf_codec_ids,
    .p.priv_class   = &dst_to_dsd_class,
    .priv_data_size = sizeof(DSTToDSDContext),
    .init           = dst_to_dsd_init,
    .filter         = dst_to_dsd_filter,
    .flush          = dst_to_dsd_flush,
    .close          = dst_to_dsd_close,
};
