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

#include "libavutil/avassert.h"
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
    size_t before = FFALIGN(history, 16), stride = before + FFALIGN(c->frame_length, 16) + ALS_DATA_PADDING;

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
        f->ch[i].data  = f->data_buf + i * stride + before;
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

/** The reading of a frame. It pauses at each arithmetic code word, so that two frames can share their time. */
typedef struct Cursor {
    ALSReader *r;
    const ALSConfig *c;
    ALSFrame *f;
    GetBitContext gb;
    int first, end;     ///< the channels that share a bs_info
    int channel, index; ///< of the block in hand
    ALSBGMCReader word;
} Cursor;

/* What the steps of a cursor return, beside errors */
enum { AT_END, AT_WORD };

static int begin_group(Cursor *k)
{
    const int bits = bs_info_bits(k->c);
    const uint32_t bs_info = bits ? get_bits_long(&k->gb, bits) << (32 - bits) : 0;

    k->channel = k->first = k->end;
    k->index   = 0;
    k->f->ch[k->first].bs_info = bs_info;
    k->end += group_size(k->f, k->c, k->first);
    for (int ch = k->first; ch < k->end; ch++)
        if (ff_als_frame_split(k->f, k->c, ch, bs_info) < 0)
            return ff_als_damaged(&k->r->why, "blocks do not fit their frame");
    return 0;
}

static int begin_block(Cursor *k)
{
    const ALSConfig *c = k->c;
    ALSReader *r   = k->r;
    ALSChannel *ch = &k->f->ch[k->channel];
    ALSBlock *b    = &ch->block[k->index];

    if (c->adapt_order && !c->rlslms)
        r->ambiguous |= ff_als_order_bits(c, b->length, ALS_DIALECT_REFERENCE) !=
                        ff_als_order_bits(c, b->length, ALS_DIALECT_TEXT);
    return ff_als_block_read(r->dsp, &k->gb, c, r->dialect, b, ch->data + b->offset, &k->word, &r->why);
}

/** Read what follows a block's residuals, and move to the next block. */
static int end_block(Cursor *k)
{
    ALSReader *r   = k->r;
    ALSChannel *ch = &k->f->ch[k->channel];
    int ret;

    if (k->c->rlslms && (ret = ff_als_rlslms_read(&k->gb, &ch->rls, &r->rls, &r->why)) < 0)
        return ret;
    if (k->f->mcc && (ret = ff_als_mcc_read(&k->gb, k->c, &ch->block[k->index].mcc, k->channel, &r->why)) < 0)
        return ret;
    if (++k->channel == k->end && ++k->index < ch->nb_blocks)
        k->channel = k->first;
    return get_bits_left(&k->gb) < 0 ? AVERROR_INVALIDDATA : read_alignment(&k->gb, &r->why);
}

static int read_to_word(Cursor *k)
{
    while (k->channel < k->c->channels) {
        int ret = k->channel == k->end ? begin_group(k) : 0;

        if (ret || (ret = begin_block(k)) || (ret = end_block(k)))
            return ret;
    }
    return AT_END;
}

/** Go on after the symbols of a code word. */
static int read_past_word(Cursor *k)
{
    int ret;

    ff_als_bgmc_finish(k->r->dsp, &k->word, &k->gb);
    return (ret = end_block(k)) < 0 ? ret : read_to_word(k);
}

static int begin_frame(Cursor *k, ALSReader *r, const ALSConfig *c, ALSFrame *f, const uint8_t *buf, size_t size)
{
    int ret;

    *k = (Cursor){ r, c, f };
    r->ambiguous = r->truncated = 0;
    if (init_get_bits8(&k->gb, buf, FFMIN(size, MAX_FRAME_SIZE)) < 0)
        return ff_als_damaged(&r->why, "no data");

    f->mcc = c->mcc;
    if (c->mcc && c->joint_stereo) {
        f->mcc = !get_bits1(&k->gb);
        if ((ret = read_alignment(&k->gb, &r->why)) < 0)
            return ret;
    }
    return read_to_word(k);
}

/**
 * @param ret what the cursor's last step returned
 * @return the frame's size
 */
static int finish_frame(Cursor *k, int ret)
{
    const int limit = k->gb.size_in_bits >> 3;
    ALSReader *r = k->r;
    int64_t end;

    while (ret == AT_WORD) {
        ff_als_bgmc_read_symbols(r->dsp, &k->word, NULL);
        ret = read_past_word(k);
    }
    end = (get_bits_count(&k->gb) + 7) >> 3;

    if (ret >= 0 && k->c->floating) {
        int64_t float_size = AV_RB32(k->gb.buffer + end);

        r->float_data = k->gb.buffer + end + 4;
        r->float_size = FFMIN(float_size, limit);
        end += 4 + (end + 4 <= limit ? float_size : 0);
    }
    if (end > MAX_FRAME_SIZE)
        return ff_als_damaged(&r->why, "a frame is above the limit of 128 MiB");
    if (end > limit) {
        r->truncated = 1;
        return ff_als_damaged(&r->why, "the data ends within a frame");
    }
    return ret < 0 ? ret : end;
}

static int read_frame(ALSReader *r, const ALSConfig *c, ALSFrame *f,
                      const uint8_t *buf, size_t size, int exact)
{
    Cursor k;
    const int end = finish_frame(&k, begin_frame(&k, r, c, f, buf, size));

    if (end >= 0 && exact && end != size)
        return ff_als_damaged(&r->why, "the frames end before their data does");
    return end;
}

void ff_als_frame_read_two(const ALSConfig *c, ALSFrameRequest request[2])
{
    Cursor k[2];
    int ret[2];

    av_assert1(!c->rlslms);
    for (int i = 0; i < 2; i++)
        ret[i] = begin_frame(&k[i], request[i].reader, c, request[i].frame, request[i].buf, request[i].size);
    while (ret[0] == AT_WORD && ret[1] == AT_WORD) {
        const int i = ff_als_bgmc_read_symbols(k->r->dsp, &k[0].word, &k[1].word);

        ret[i] = read_past_word(&k[i]);
    }
    for (int i = 0; i < 2; i++)
        request[i].result = finish_frame(&k[i], ret[i]);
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
