/*
 * MPEG-4 ALS: frame_data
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

#include <string.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "frame.h"

/** Twice what the largest frame of noise takes, and within the reach of GetBitContext. */
#define MAX_FRAME_SIZE (1 << 27)

static int bs_info_bits(const ALSConfig *c)
{
    return c->block_switching && !c->rlslms ? 4 << c->block_switching : 0;
}

int ff_als_frame_alloc(ALSFrame *f, const ALSConfig *c, int history)
{
    size_t blocks = FFMAX(bs_info_bits(c), 1);
    size_t lead = FFALIGN(history, 16), stride = lead + FFALIGN(c->frame_length, 16) + ALS_DATA_PADDING;

    memset(f, 0, sizeof(*f));
    f->ch        = av_calloc(c->channels, sizeof(*f->ch));
    f->block_buf = av_calloc(c->channels * blocks, sizeof(*f->block_buf));
    f->data_buf  = av_calloc(c->channels * stride, sizeof(*f->data_buf));
    if (!f->ch || !f->block_buf || !f->data_buf) {
        ff_als_frame_free(f);
        return AVERROR(ENOMEM);
    }
    for (int i = 0; i < c->channels; i++) {
        f->ch[i].block = f->block_buf + i * blocks;
        f->ch[i].data  = f->data_buf + i * stride + lead;
    }
    return 0;
}

void ff_als_frame_free(ALSFrame *f)
{
    av_freep(&f->ch);
    av_freep(&f->block_buf);
    av_freep(&f->data_buf);
}

int ff_als_frame_split(ALSFrame *f, const ALSConfig *c, int channel, uint32_t bs_info)
{
    ALSChannel *ch = &f->ch[channel];
    int nodes = bs_info_bits(c), node = 1, offset = 0;

    ch->bs_info   = bs_info;
    ch->nb_blocks = 0;
    /* Visit the leaves of the tree from left to right. */
    while (offset < f->length) {
        ALSBlock *b = &ch->block[ch->nb_blocks++];

        while (node < nodes && bs_info & ALS_BS_BIT(node))
            node *= 2;
        b->offset = offset;
        b->length = FFMIN(c->frame_length >> av_log2(node), f->length - offset);
        b->ra     = f->ra && !offset;
        offset   += b->length;

        node++;
        node >>= ff_ctz(node);
        if (!b->length || (node == 1 && offset < f->length))
            return AVERROR_INVALIDDATA;
    }
    return 0;
}

/** How many channels, from the given one on, share its bs_info and alternate block by block. */
static int group_size(const ALSFrame *f, const ALSConfig *c, int channel)
{
    return f->mcc ? c->channels : 1 + ff_als_starts_pair(f, c, channel);
}

/** Fill bits are zero. Others nearly always mean that damage has moved the block's end. */
static int read_alignment(GetBitContext *gb, const char **why)
{
    if (get_bitsz(gb, -get_bits_count(gb) & 7))
        return ff_als_damaged(why, "a block does not end in zero bits");
    return 0;
}

static int read_block(ALSReader *r, GetBitContext *gb, const ALSConfig *c,
                      ALSFrame *f, int channel, int index)
{
    ALSChannel *ch = &f->ch[channel];
    ALSBlock *b = &ch->block[index];
    int ret;

    if (c->adapt_order && !c->rlslms)
        r->ambiguous |= ff_als_order_bits(c, b->length, ALS_DIALECT_REFERENCE) !=
                        ff_als_order_bits(c, b->length, ALS_DIALECT_TEXT);
    if ((ret = ff_als_block_read(r->dsp, gb, c, r->dialect, b, ch->data + b->offset, &r->why)) < 0)
        return ret;
    if (c->rlslms && (ret = ff_als_rlslms_read(gb, &ch->rls, &r->rls, &r->why)) < 0)
        return ret;
    if (f->mcc && (ret = ff_als_mcc_read(gb, c, &b->mcc, channel, &r->why)) < 0)
        return ret;
    return get_bits_left(gb) < 0 ? AVERROR_INVALIDDATA : read_alignment(gb, &r->why);
}

static int read_channels(ALSReader *r, GetBitContext *gb, const ALSConfig *c, ALSFrame *f)
{
    int bits = bs_info_bits(c), ret;

    f->mcc = c->mcc;
    if (c->mcc && c->joint_stereo) {
        f->mcc = !get_bits1(gb);
        if ((ret = read_alignment(gb, &r->why)) < 0)
            return ret;
    }

    for (int first = 0, end; first < c->channels; first = end) {
        uint32_t bs_info = bits ? get_bits_long(gb, bits) << (32 - bits) : 0;

        f->ch[first].bs_info = bs_info;
        end = first + group_size(f, c, first);
        for (int ch = first; ch < end; ch++)
            if (ff_als_frame_split(f, c, ch, bs_info) < 0)
                return ff_als_damaged(&r->why, "blocks do not fit their frame");

        for (int i = 0; i < f->ch[first].nb_blocks; i++)
            for (int ch = first; ch < end; ch++)
                if ((ret = read_block(r, gb, c, f, ch, i)) < 0)
                    return ret;
    }
    return 0;
}

static int read_frame(ALSReader *r, const ALSConfig *c, ALSFrame *f,
                      const uint8_t *buf, size_t size, int exact)
{
    int limit = FFMIN(size, MAX_FRAME_SIZE);
    GetBitContext gb;
    int64_t end;
    int ret;

    r->ambiguous = r->truncated = 0;
    if (init_get_bits8(&gb, buf, limit) < 0)
        return ff_als_damaged(&r->why, "no data");
    ret = read_channels(r, &gb, c, f);
    end = (get_bits_count(&gb) + 7) >> 3;

    if (ret >= 0 && c->floating) {
        int64_t float_size = AV_RB32(buf + end);

        r->float_data = buf + end + 4;
        r->float_size = FFMIN(float_size, limit);
        end += 4 + (end + 4 <= limit ? float_size : 0);
    }
    if (end > MAX_FRAME_SIZE)
        return ff_als_damaged(&r->why, "a frame is above the limit of 128 MiB");
    if (end > limit) {
        r->truncated = 1;
        return ff_als_damaged(&r->why, "the data ends within a frame");
    }
    if (ret >= 0 && exact && end != size)
        return ff_als_damaged(&r->why, "the frames end before their data does");
    return ret < 0 ? ret : end;
}

int ff_als_frame_read(ALSReader *r, const ALSConfig *c, ALSFrame *f,
                      const uint8_t *buf, size_t size, int exact)
{
    ALSReader first = *r, second = *r;
    int ret = read_frame(&first, c, f, buf, size, exact);

    if (ret >= 0) {
        *r = first;
        return ret;
    }
    r->truncated = first.truncated;
    r->why       = first.why;

    /* Where more data may come, running out of it is no plain failure. */
    if (!first.ambiguous || (first.truncated && r->partial))
        return ret;
    second.dialect = r->dialect == ALS_DIALECT_TEXT ? ALS_DIALECT_REFERENCE : ALS_DIALECT_TEXT;
    if ((ret = read_frame(&second, c, f, buf, size, exact)) >= 0)
        *r = second;
    else
        r->truncated |= second.truncated && r->partial;
    return ret;
}

static int write_block(const ALSEncDSPContext *dsp, PutBitContext *pb, const ALSConfig *c,
                       const ALSFrame *f, int channel, int index)
{
    const ALSChannel *ch = &f->ch[channel];
    const ALSBlock *b = &ch->block[index];
    int ret = ff_als_block_write(dsp, pb, c, b, ch->data + b->offset);

    if (ret < 0)
        return ret;
    if (put_bytes_left(pb, 1) < ALS_WRITE_MARGIN / 2)
        return AVERROR(ENOSPC);
    if (c->rlslms)
        ff_als_rlslms_write(pb, &ch->rls);
    if (f->mcc)
        ff_als_mcc_write(pb, c, &b->mcc, channel);
    align_put_bits(pb);
    return 0;
}

int ff_als_frame_write(const ALSEncDSPContext *dsp, const ALSConfig *c, const ALSFrame *f,
                       uint8_t *buf, size_t size)
{
    int bits = bs_info_bits(c), ret;
    PutBitContext pb;

    if (size < ALS_WRITE_MARGIN)
        return AVERROR(ENOSPC);
    init_put_bits(&pb, buf, FFMIN(size, MAX_FRAME_SIZE));
    if (c->mcc && c->joint_stereo)
        put_bits(&pb, 8, f->mcc ? 0 : 0x80);
    else if (f->mcc != c->mcc)
        return AVERROR_BUG;

    for (int first = 0, end; first < c->channels; first = end) {
        uint32_t bs_info = f->ch[first].bs_info;

        /* Without the field, a pair cannot be dissolved. */
        if (!bits && c->joint_stereo && !f->mcc && first + 1 < c->channels && bs_info & ALS_BS_INDEPENDENT)
            return AVERROR_BUG;
        if (bits)
            put_bits64(&pb, bits, bs_info >> (32 - bits));
        end = first + group_size(f, c, first);

        for (int i = 0; i < f->ch[first].nb_blocks; i++) {
            for (int ch = first; ch < end; ch++) {
                if (f->ch[ch].block[i].length != f->ch[first].block[i].length)
                    return AVERROR_BUG;
                if ((ret = write_block(dsp, &pb, c, f, ch, i)) < 0)
                    return ret;
            }
        }
    }
    flush_put_bits(&pb);
    return put_bytes_output(&pb);
}

int ff_als_frame_is_dependent(const ALSConfig *c, const ALSFrame *f, int distance)
{
    if (c->rlslms) {
        /* A pair is predicted only after both of its blocks are read. */
        int first = ff_als_starts_pair(f, c, 0) && !f->ch[0].rls.bits;

        return !distance && f->ch[first].rls.bits != ALS_RLS_EXT_ALL;
    }

    for (const ALSChannel *ch = f->ch; distance < c->max_order && ch < f->ch + c->channels; ch++)
        for (const ALSBlock *b = ch->block; b < ch->block + ch->nb_blocks; b++)
            if (!b->constant && !b->ra && b->order > distance + b->offset)
                return 1;
    return 0;
}
