/*
 * DSD to DST frames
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

#include "libavutil/avassert.h"
#include "libavutil/common.h"

#include "libavcodec/dst/header.h"
#include "filter.h"
#include "fit.h"
#include "pack.h"
#include "ptable.h"

/**
 * A frame is only coded if an ideal coder would need less than a bit a sample.
 * With its four-bit K, this one needs at most 0.16 bits a sample more.
 */
#define MAX_CODE_WORDS (DST_MAX_CHANNELS * DST_MAX_SAMPLES / 4 * 5 / DST_WORD_BITS)

/** Six filters and six Ptables take under 1300 bytes, far below the size of any frame. */
typedef struct Plan {
    DSTSlot  *slot;
    DSTHeader header;
    uint64_t  words[MAX_CODE_WORDS];
} Plan;

typedef struct Scratch {
    DSTFitter  fitter;
    DSTChannel channels[DST_MAX_CHANNELS];
    Plan       plans[DST_ENC_LANES];
    DSTSymbols symbols[][DST_ENC_LANES]; ///< for each channel
} Scratch;

av_cold int ff_dst_encoder_init(DSTEncoder *e, void *logctx, int sample_rate, int channels)
{
    const int multiple = sample_rate / 11025 * 2;

    e->bytes = ff_dst_frame_bytes(logctx, sample_rate, channels);
    if (e->bytes < 0)
        return e->bytes;
    if (8 * e->bytes > DST_MAX_SAMPLES || e->bytes % 16) {
        av_log(logctx, AV_LOG_ERROR, "Cannot encode DST at %d x 44100 Hz, only at multiples "
               "of 32 x 44100 up to 512 x 44100\n", multiple);
        return AVERROR(EINVAL);
    }
    if (multiple != 64 && multiple != 128 && multiple != 256)
        av_log(logctx, AV_LOG_WARNING, "%d x 44100 Hz is not a standard rate for DST; "
               "some players will refuse it\n", multiple);
    e->channels = channels;
    ff_dst_encdsp_init(&e->dsp);
    return 0;
}

size_t ff_dst_encode_scratch_size(const DSTEncoder *e)
{
    return sizeof(Scratch) + e->channels * sizeof(DSTSymbols[DST_ENC_LANES]);
}

static const DSTTable *channel_table(const DSTHeader *h, enum DSTTableKind kind, int ch)
{
    return &h->set[kind].table[h->set[kind].segments[ch].table[0]];
}

static void fit_channels(const DSTEncoder *e, Scratch *s, const uint8_t *dsd, int first)
{
    for (int ch = 0; ch < e->channels; ch++) {
        DSTChannel *c = &s->channels[ch];

        ff_dst_channel_load(&s->fitter, c, dsd + ch, e->channels);
        if (first && ch)
            c->fit = c[-1].fit;
        ff_dst_fit(&s->fitter, c, !first ? DST_FIT_FROM_LAST_FRAME :
                                  ch     ? DST_FIT_FROM_NEIGHBOUR : DST_FIT_AFRESH);
    }
}

/* Make a lane's header and symbols from the fits. Returns whether to code the frame. */
static int plan_frame(const DSTEncoder *e, Scratch *s, int lane)
{
    const int samples = 8 * e->bytes;
    DSTHeader *h = &s->plans[lane].header;
    DSTHistogram histograms[DST_MAX_CHANNELS];
    int wrong = 0, bits;

    ff_dst_choose_filters(&s->fitter, s->channels, e->channels, &h->set[DST_FILTER]);

    /* Predictions from the made-up history at a frame's start are confident but worthless. */
    h->half_prob = (1 << e->channels) - 1;

    for (int ch = 0; ch < e->channels; ch++) {
        const DSTTable *filter = channel_table(h, DST_FILTER, ch);
        uint8_t *symbol        = s->symbols[ch][lane].symbol;

        ff_dst_predict(&s->fitter, &s->channels[ch], filter);
        e->dsp.classify(symbol, s->fitter.z, s->channels[ch].bits + DST_MAX_ORDER, samples);
        for (int n = 0; n < filter->length; n++)
            symbol[n] = 2 * DST_MAX_PTABLE + (symbol[n] & 1);

        ff_dst_count_symbols(&histograms[ch], symbol, samples);
        for (int i = 0; i < DST_NB_INDICES; i++)
            wrong += histograms[ch].count[i][1];
    }

    bits = ff_dst_choose_ptables(histograms, e->channels, e->bytes, &h->set[DST_PTABLE]);
    for (int ch = 0; ch < e->channels; ch++) {
        const DSTTable *ptable = channel_table(h, DST_PTABLE, ch);

        for (int i = 0; i < 2 * DST_NB_INDICES; i++)
            s->symbols[ch][lane].probability[i] =
                i / 2 == DST_MAX_PTABLE ? DST_HALF : ptable->value[FFMIN(i / 2, ptable->length - 1)];
    }

    /* 7.2.1: at most half of a coded frame's predictions may be wrong. */
    return bits < samples * e->channels && wrong <= samples * e->channels / 2;
}

static void write_uncoded(DSTSlot *slot)
{
    slot->dst->data[0] = 0;
    memcpy(slot->dst->data + 1, slot->dsd->data, slot->dsd->size);
}

static void write_frame(const DSTEncoder *e, Plan *plan, DSTArithEncoder *coder)
{
    AVPacket *pkt  = plan->slot->dst;
    const int bits = ff_dst_arith_encoder_finish(coder, plan->words);
    PutBitContext pb;

    av_assert0(coder->word <= plan->words + MAX_CODE_WORDS);

    init_put_bits(&pb, pkt->data, pkt->size);
    put_bits(&pb, 1, 1); /* Processing_Mode */
    ff_dst_write_header(&pb, &plan->header, e->channels);
    av_assert1(put_bits_left(&pb) >= 0);
    if (bits > put_bits_left(&pb)) {
        write_uncoded(plan->slot);
        return;
    }
    ff_dst_arith_write(&pb, plan->words, bits);
    flush_put_bits(&pb);
    av_shrink_packet(pkt, put_bytes_output(&pb));
}

static void code_lanes(const DSTEncoder *e, Scratch *s, int nb_lanes)
{
    const DSTRangeTables *tables = ff_dst_range_tables();
    DSTArithEncoder coders[DST_ENC_LANES];

    for (int lane = 0; lane < nb_lanes; lane++) {
        Plan *plan = &s->plans[lane];

        ff_dst_arith_encoder_init(&coders[lane], plan->words);
        /* DST_X_Bit */
        ff_dst_arith_encode(&coders[lane], tables, ff_dst_x_bit_probability(&plan->header), 0);
    }
    e->dsp.encode[nb_lanes - 1](coders, (const DSTSymbols (*)[DST_ENC_LANES])s->symbols, tables,
                                e->channels, 8 * e->bytes);
    for (int lane = 0; lane < nb_lanes; lane++)
        write_frame(e, &s->plans[lane], &coders[lane]);
}

void ff_dst_encode(const DSTEncoder *e, void *scratch, DSTSlot *slots, int count)
{
    Scratch *s = scratch;
    int nb_lanes = 0;

    ff_dst_fitter_init(&s->fitter, &e->dsp, 8 * e->bytes);

    for (int i = 0; i < count; i++) {
        fit_channels(e, s, slots[i].dsd->data, !i);
        if (plan_frame(e, s, nb_lanes))
            s->plans[nb_lanes++].slot = &slots[i];
        else
            write_uncoded(&slots[i]);

        if (nb_lanes == DST_ENC_LANES || nb_lanes && i == count - 1) {
            code_lanes(e, s, nb_lanes);
            nb_lanes = 0;
        }
    }
}
