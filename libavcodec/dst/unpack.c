/*
 * DST frames to DSD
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
#include "libavutil/avutil.h"
#include "libavutil/common.h"
#include "libavutil/log.h"

#include "libavcodec/defs.h"

#include "crc.h"
#include "header.h"
#include "unpack.h"

/* Of DSD. At high rates, memory counts for more than filling every lane. */
#define MAX_GROUP_BYTES (1 << 20)

/* See check_end(). */
#define PLAUSIBLE_ZEROS 64
#define WATCH_BYTES     32
#define MAX_PERIOD      16

/** A coded frame in its lane. */
typedef struct CodedFrame {
    DSTSlot  *slot;
    DSTHeader header;
    uint8_t   segment[DST_NB_KINDS][DST_MAX_CHANNELS]; ///< the current one
    int       overran; ///< C was not 0 at some point well past the end of the code
} CodedFrame;

typedef struct Scratch {
    CodedFrame frames[DST_LANES];
    DSTLane    lanes[DST_LANES];
    DSTModels  models[]; ///< for each channel
} Scratch;

av_cold int ff_dst_unpacker_init(DSTUnpacker *u, void *logctx, int sample_rate, int channels,
                                 int err_recognition)
{
    u->bytes = ff_dst_frame_bytes(logctx, sample_rate, channels);
    if (u->bytes < 0)
        return u->bytes;
    u->channels        = channels;
    u->group           = av_clip(MAX_GROUP_BYTES / (u->bytes * channels), 1, DST_LANES);
    u->err_recognition = err_recognition;
    ff_dst_dsp_init(&u->dsp);
    return 0;
}

size_t ff_dst_unpack_scratch_size(const DSTUnpacker *u)
{
    return sizeof(Scratch) + u->channels * sizeof(DSTModels);
}

static const char *copy_uncoded(DSTSlot *slot)
{
    if (slot->dst->data[0] & 0x3F)
        return "it is uncoded but has reserved bits set";
    if (slot->dst->size != 1 + slot->dsd->size)
        return "it is uncoded but has the wrong size";
    memcpy(slot->dsd->data, slot->dst->data + 1, slot->dsd->size);
    return NULL;
}

static const char *open_coded(const DSTUnpacker *u, CodedFrame *f, DSTLane *lane, DSTSlot *slot)
{
    const AVPacket *pkt = slot->dst;
    const char *fault;
    GetBitContext gb;

    if (init_get_bits8(&gb, pkt->data, pkt->size) < 0)
        return "it is far too long";
    skip_bits1(&gb);
    if ((fault = ff_dst_read_header(&gb, &f->header, u->channels, u->bytes)))
        return fault;
    if (ff_dst_arith_decoder_init(&lane->coder, pkt->data, pkt->size, get_bits_count(&gb)) < 0)
        return "its arithmetic code has an invalid start";

    /* DST_X_Bit, which means nothing */
    ff_dst_arith_decode(&lane->coder, ff_dst_range_tables(), ff_dst_x_bit_probability(&f->header));

    memset(f->segment, 0, sizeof(f->segment));
    f->slot    = slot;
    f->overran = 0;
    lane->dsd  = slot->dsd->data;
    return NULL;
}

/* Set a channel's model up for byte pos. Returns the end of the bytes that it serves. */
static int update_model(const DSTUnpacker *u, Scratch *s, int lane, int ch, int pos, int few)
{
    CodedFrame *f = &s->frames[lane];
    DSTModel *m   = &s->models[ch].lane[lane];
    const DSTTable *table[DST_NB_KINDS];
    int changed[DST_NB_KINDS], end = u->bytes;

    for (int kind = 0; kind < DST_NB_KINDS; kind++) {
        const DSTTableSet *set = &f->header.set[kind];
        const DSTSegments *all = &set->segments[ch];
        uint8_t *segment       = &f->segment[kind][ch];

        changed[kind] = !pos;
        if (pos == all->end[*segment]) {
            changed[kind] = all->table[*segment] != all->table[*segment + 1];
            ++*segment;
            av_assert1(*segment < all->count);
        }
        table[kind] = &set->table[all->table[*segment]];
        end         = FFMIN(end, all->end[*segment]);
    }

    if (changed[DST_FILTER]) {
        ff_dst_models_set_filter(&s->models[ch], lane, table[DST_FILTER]);
        memset(m->score, 0, sizeof(m->score));
        for (int i = pos - DST_HISTORY; i < pos; i++)
            ff_dst_model_push(m, NULL, i < 0 ? DST_START_BYTE
                                             : f->slot->dsd->data[i * u->channels + ch]);
    }
    if (changed[DST_PTABLE])
        ff_dst_model_set_ptable(m, table[DST_PTABLE]);
    if (few && changed[DST_FILTER])
        ff_dst_long_model_set_far(&s->models[ch].long_lane[lane], m);
    if (few && (changed[DST_FILTER] || changed[DST_PTABLE]))
        ff_dst_long_model_set_odds(&s->models[ch].long_lane[lane], m);
    return end;
}

static void decode_start(const DSTUnpacker *u, Scratch *s, int lane, int pos, int end)
{
    const DSTHeader *h         = &s->frames[lane].header;
    const DSTTableSet *filters = &h->set[DST_FILTER];
    int half[DST_MAX_CHANNELS];

    for (int ch = 0; ch < u->channels; ch++) {
        int order = filters->table[filters->segments[ch].table[0]].length;

        half[ch] = h->half_prob >> ch & 1 ? order - 8 * pos : 0;
    }
    ff_dst_decode_lane(s->lanes, s->models, lane, u->channels, end - pos, half);
}

static void watch_code(CodedFrame *f, const DSTArithDecoder *coder)
{
    if (coder->next > 0 && ff_dst_arith_has_ones(coder) &&
        ff_dst_arith_bits_left(coder) < -PLAUSIBLE_ZEROS)
        f->overran = 1;
}

/* A frame is watched at the same places whichever frames are beside it. */
static void decode_stretch(const DSTUnpacker *u, Scratch *s, int nb_lanes, int pos, int end)
{
    const DSTRangeTables *tables = ff_dst_range_tables();

    while (pos < end) {
        const int watch = FFMIN(FFALIGN(pos + 1, WATCH_BYTES), u->bytes);
        const int size  = FFMIN(watch, end) - pos;

        av_assert2(size > 0);
        if (nb_lanes == 1)
            u->dsp.decode_alone[u->channels - 1](s->lanes, s->models, tables, size);
        else
            u->dsp.decode_lanes(s->lanes, s->models, nb_lanes, u->channels, size);
        pos += size;
        for (int lane = 0; lane < nb_lanes && pos == watch; lane++)
            watch_code(&s->frames[lane], &s->lanes[lane].coder);
    }
}

/* Go from one segment border to the next, in whichever lane or channel that is. */
static void decode_lanes(const DSTUnpacker *u, Scratch *s, int nb_lanes)
{
    for (int pos = 0, end; pos < u->bytes; pos = end) {
        end = pos < DST_HISTORY ? DST_HISTORY : u->bytes;
        for (int lane = 0; lane < nb_lanes; lane++) {
            for (int ch = 0; ch < u->channels; ch++) {
                int border = update_model(u, s, lane, ch, pos, nb_lanes <= DST_FEW_LANES);

                end = FFMIN(end, border);
            }
        }

        if (pos >= DST_HISTORY)
            decode_stretch(u, s, nb_lanes, pos, end);
        else
            for (int lane = 0; lane < nb_lanes; lane++)
                decode_start(u, s, lane, pos, end);
    }
}

static int ends_periodic(const AVPacket *dsd, ptrdiff_t channels)
{
    const uint8_t *tail = dsd->data + dsd->size - MAX_PERIOD * channels;

    for (int period = 1; period <= MAX_PERIOD; period++)
        if (!memcmp(tail, tail - period * channels, MAX_PERIOD * channels))
            return 1;
    return 0;
}

/*
 * Damage to the code turns the rest of a frame into noise that needs too little
 * code or too much. More is legal as such, because zeros at the end of a code
 * are left out. But rare accidents aside, a code ends in many zeros only if no
 * more predictions go wrong, and then C is 0, or if C and the signal both go
 * round a cycle. Noise that is fed zeros brings C to 0 too, sooner or later, so
 * C has to be watched during the frame.
 */
static const char *check_end(const DSTUnpacker *u, const CodedFrame *f, const DSTArithDecoder *coder)
{
    if (ff_dst_arith_bits_left(coder) > 7)
        return "its audio ends before its data does";
    if (f->overran && !(ff_dst_arith_has_ones(coder) && ends_periodic(f->slot->dsd, u->channels)))
        return "its data ends before its audio does";
    return NULL;
}

/* Judge a frame that has given all of its audio. A checksum has the last word on that. */
static void check_audio(const DSTUnpacker *u, DSTSlot *slot)
{
    const DSTPacketInfo info = ff_dst_packet_get_info(slot->dst);

    if (info.has_crc) {
        if (ff_dst_crc(slot->dsd->data, slot->dsd->size) == info.crc)
            return;
        slot->fault = "DSTC checksum (CRC) mismatch";
    }
    slot->silenced = slot->fault && !(u->err_recognition & AV_EF_IGNORE_ERR);
}

static int explodes(const DSTUnpacker *u, const DSTSlot *slot)
{
    return u->err_recognition & AV_EF_EXPLODE || ff_dst_packet_get_info(slot->dst).explode;
}

static void unpack_together(const DSTUnpacker *u, Scratch *s, DSTSlot *slots, int count)
{
    int nb_lanes = 0;

    av_assert1(count <= DST_LANES);

    for (DSTSlot *slot = slots; slot < slots + count; slot++) {
        if (slot->dst->flags & AV_PKT_FLAG_CORRUPT || !slot->dst->size) {
            slot->fault = "it is incomplete";
        } else if (slot->dst->data[0] & 0x80) {
            slot->fault = open_coded(u, &s->frames[nb_lanes], &s->lanes[nb_lanes], slot);
            nb_lanes   += !slot->fault;
        } else {
            slot->fault = copy_uncoded(slot);
        }
        slot->silenced = !!slot->fault;
    }

    if (nb_lanes)
        decode_lanes(u, s, nb_lanes);
    for (int lane = 0; lane < nb_lanes; lane++)
        s->frames[lane].slot->fault = check_end(u, &s->frames[lane], &s->lanes[lane].coder);

    for (DSTSlot *slot = slots; slot < slots + count; slot++) {
        if (!slot->silenced)
            check_audio(u, slot);
        if (slot->silenced)
            memset(slot->dsd->data, DST_SILENCE, slot->dsd->size);
    }
}

void ff_dst_unpack(const DSTUnpacker *u, void *scratch, DSTSlot *slots, int count)
{
    for (int part; count; slots += part, count -= part) {
        part = count < u->dsp.min_lanes ? 1 : FFMIN(count, u->dsp.max_lanes);
        unpack_together(u, scratch, slots, part);
    }
}

int ff_dst_unpack_check(DSTUnpacker *u, void *logctx, const DSTSlot *slot, AVRational time_base)
{
    double time = (double)u->frames++ / DST_FRAME_RATE;
    int fatal;

    if (!slot->fault)
        return 0;

    if (slot->dst->pts != AV_NOPTS_VALUE && time_base.num > 0 && time_base.den > 0)
        time = slot->dst->pts * av_q2d(time_base);
    fatal = explodes(u, slot);
    av_log(logctx, AV_LOG_ERROR, "Damaged DST frame at %.3f s: %s%s\n", time, slot->fault,
           fatal ? "" : slot->silenced ? "; replaced by silence" : "; kept as decoded");
    return fatal ? AVERROR_INVALIDDATA : 0;
}
