/*
 * Direct Stream Transfer (DST) decoder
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
 * Direct Stream Transfer (DST) decoder, ISO/IEC 14496-3 subpart 10
 */

#include "libavutil/dict.h"
#include "libavutil/reverse.h"

#include "libavcodec/als_dst_decode.h"
#include "libavcodec/als_dst_host.h"
#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/decode.h"
#include "libavcodec/dsd.h"

#include "packet.h"
#include "slot.h"
#include "unpack.h"

typedef struct DSTDecContext {
    const AVClass *class;
    int lookahead;

    DSTUnpacker  unpacker;
    FFQueue     *queue;
    int64_t      skip;         ///< for ff_carry_skip()
    DSTPCMTables pcm_tables;
    int          history_size; ///< DST_PCM_HISTORY bytes of each channel
    /** The end of the last frame, then room for the start of the next. */
    uint8_t      seam[2 * DST_PCM_HISTORY * DST_MAX_CHANNELS];
} DSTDecContext;

static void to_pcm(const DSTDecContext *s, float *pcm, const uint8_t *dsd, int count)
{
    const int channels = s->unpacker.channels;
    DSTPCMScratch scratch;

    for (int ch = 0; ch < channels; ch++)
        s->unpacker.dsp.to_pcm(pcm + ch, dsd + ch, &s->pcm_tables, &scratch, channels, count);
}

/* All the PCM that does not depend on the frame before is made on the workers. */
static int64_t decode_slots(void *opaque, void *jobs, int count, int thread, void *scratch)
{
    const DSTDecContext *s = opaque;
    DSTSlot *slots = jobs;

    ff_dst_unpack(&s->unpacker, scratch, slots, count);
    for (int i = 0; i < count; i++)
        to_pcm(s, (float *)slots[i].pcm->data[0] + s->history_size,
               slots[i].dsd->data + s->history_size, s->unpacker.bytes - DST_PCM_HISTORY);
    return 0;
}

static void decode_seam(DSTDecContext *s, const DSTSlot *slot)
{
    const int size = s->history_size;

    memcpy(s->seam + size, slot->dsd->data, size);
    to_pcm(s, (float *)slot->pcm->data[0], s->seam + size, DST_PCM_HISTORY);
    memcpy(s->seam, slot->dsd->data + slot->dsd->size - size, size);
}

/* FFmpeg's other DSD decoders begin with silence whose older part is bit-reversed. */
static void reset_history(DSTDecContext *s)
{
    memset(s->seam, DST_SILENCE, s->history_size);
    memset(s->seam, ff_reverse[DST_SILENCE], (DST_PCM_HISTORY - DST_PCM_AGES / 2) * s->unpacker.channels);
}

static int fill_slot(AVCodecContext *avctx, DSTSlot *slot)
{
    const DSTDecContext *s = avctx->priv_data;
    int ret;

    if ((ret = ff_decode_get_packet(avctx, slot->dst)) < 0)
        return ret;

    slot->pcm->nb_samples = s->unpacker.bytes;
    if ((ret = av_new_packet(slot->dsd, s->unpacker.bytes * s->unpacker.channels)) < 0 ||
        (ret = ff_get_buffer(avctx, slot->pcm, 0)) < 0) {
        ff_dst_slot_unref(slot);
        return ret;
    }
    slot->pcm->pkt_dts = slot->dst->dts;
    av_dict_set(&slot->pcm->metadata, DST_KEY_CRC,     NULL, 0);
    av_dict_set(&slot->pcm->metadata, DST_KEY_EXPLODE, NULL, 0);
    return 0;
}

static int dst_receive_frame(AVCodecContext *avctx, AVFrame *frame)
{
    DSTDecContext *s = avctx->priv_data;
    DSTSlot *slot;
    int ret = 0;

    while ((slot = ff_queue_vacancy(s->queue)) && (ret = fill_slot(avctx, slot)) >= 0)
        ff_queue_push(s->queue, 1);
    if (ret < 0 && ret != AVERROR_EOF)
        return ret;
    if (!(slot = ff_queue_wait(s->queue)))
        return AVERROR_EOF;

    decode_seam(s, slot);
    ret = ff_dst_unpack_check(&s->unpacker, avctx, slot, avctx->pkt_timebase);
    if (ret >= 0)
        ret = ff_carry_skip(avctx, slot->pcm, &s->skip);
    if (ret >= 0) {
        if (slot->fault)
            slot->pcm->decode_error_flags |= FF_DECODE_ERROR_INVALID_BITSTREAM;
        if (slot->silenced)
            slot->pcm->decode_error_flags |= FF_DECODE_ERROR_CONCEALMENT_ACTIVE;
        av_frame_move_ref(frame, slot->pcm);
    }
    ff_queue_pop(s->queue);
    return ret;
}

static av_cold int dst_decode_init(AVCodecContext *avctx)
{
    DSTDecContext *s = avctx->priv_data;
    const int threads = ff_queue_codec_threads(avctx);
    int capacity, ret;

    ret = ff_dst_unpacker_init(&s->unpacker, avctx, avctx->sample_rate,
                               avctx->ch_layout.nb_channels, avctx->err_recognition);
    if (ret < 0)
        return ret;
    avctx->delay      = 0; /* packets say what to skip; libavcodec would skip this even after a seek */
    avctx->sample_fmt = AV_SAMPLE_FMT_FLT;
    avctx->frame_size = s->unpacker.bytes;

    ff_init_dsd_data();
    ff_dst_pcm_tables_init(&s->pcm_tables, ff_dsd_tables(0), ff_dsd_tables(1));
    s->history_size = DST_PCM_HISTORY * s->unpacker.channels;
    reset_history(s);

    capacity = ff_lookahead_capacity(avctx, s->lookahead,
                                     ff_queue_groups(threads) * s->unpacker.group);
    return ff_dst_queue_alloc(&s->queue, &(FFQueueSetup){
        .threads      = FFMIN(threads, capacity),
        .capacity     = capacity,
        .group        = av_clip(capacity / threads, 1, s->unpacker.group),
        .scratch_size = ff_dst_unpack_scratch_size(&s->unpacker),
        .opaque       = s,
        .turn         = decode_slots,
    });
}

static av_cold void dst_decode_flush(AVCodecContext *avctx)
{
    DSTDecContext *s = avctx->priv_data;

    ff_queue_flush(s->queue);
    s->unpacker.frames = 0;
    s->skip            = 0;
    reset_history(s);
}

static av_cold int dst_decode_close(AVCodecContext *avctx)
{
    DSTDecContext *s = avctx->priv_data;

    ff_queue_free(&s->queue);
    return 0;
}

static const AVOption options[] = {
    FF_LOOKAHEAD_OPTION(offsetof(DSTDecContext, lookahead)),
    { NULL },
};

static const AVClass dst_decoder_class = {
    .class_name = "DST decoder",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFCodec ff_dst_decoder = {
    .p.name         = "dst",
    CODEC_LONG_NAME("DST (Direct Stream Transfer)"),
    .p.type         = AVMEDIA_TYPE_AUDIO,
    .p.id           = AV_CODEC_ID_DST,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_DELAY | AV_CODEC_CAP_OTHER_THREADS,
    .p.priv_class   = &dst_decoder_class,
    CODEC_SAMPLEFMTS(AV_SAMPLE_FMT_FLT),
    .caps_internal  = FF_CODEC_CAP_INIT_CLEANUP | FF_CODEC_CAP_AUTO_THREADS,
    .priv_data_size = sizeof(DSTDecContext),
    .init           = dst_decode_init,
    FF_CODEC_RECEIVE_FRAME_CB(dst_receive_frame),
    .flush          = dst_decode_flush,
    .close          = dst_decode_close,
};
