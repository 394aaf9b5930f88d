/*
 * MPEG-4 ALS encoder: streams that FFmpeg's original decoder reads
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
 * FFmpeg's original decoder, which most players contain, fails on some legal
 * streams. These are the ways round those failures that are not simply a tool
 * left unused.
 */

#include "libavcodec/als/format/encmath.h"
#include "entropy.h"
#include "internal.h"

/**
 * Before a frame that is not an MCC frame, it wants this many bits left in the
 * packet for each channel and each block of the last bs_info that it has read.
 */
#define BITS_PER_BLOCK 7

/** Its BGMC decoder needs this many bits of the packet after a code word, and from its start. */
#define BITS_AFTER_WORD 8
#define BITS_FROM_WORD  18

int ff_als_stock_misreads(const ALSConfig *c, const ALSBlock *b)
{
    if (c->adapt_order && ff_als_order_bits(c, b->length, ALS_DIALECT_REFERENCE) !=
                          ff_als_order_bits(c, b->length, ALS_DIALECT_TEXT))
        return 1;
    return b->length <= ff_als_start_values(b);
}

/** A last frame this short may have no room for padding. */
static int is_stub(const ALSConfig *c, int length)
{
    return length < FFMIN(c->frame_length, ALS_SEARCH_LOOKAHEAD);
}

int ff_als_stock_needs_whole(const ALSConfig *c, int following)
{
    return !c->mcc && following && is_stub(c, following);
}

/** Frames are planned independently, so the one before counts as split all the way. */
int ff_als_stock_min_bits(const ALSSearch *s)
{
    if (!s->c->mcc && is_stub(s->c, s->length))
        return BITS_PER_BLOCK;
    return BITS_PER_BLOCK << s->settings.block_levels;
}

void ff_als_price_quiet_end(const ALSSearch *s, ALSSignal *sig)
{
    for (int i = 1; i < s->nb_nodes; i++) {
        const ALSBlock *b = &sig->node[i].block;

        /* Low bits cost a sub-block about 3 bits a sample, here shared between two signals. */
        if (!b->constant && b->length && b->offset + b->length == s->length)
            sig->cost[i] += 1.5 * (b->length % ALS_MAX_SUB_BLOCKS ? b->length : b->length / ALS_MAX_SUB_BLOCKS);
    }
}

/** The channel and index of the block that is written before the given one. @return 0 if none is */
static int previous_block(const ALSConfig *c, const ALSFrame *f, int *channel, int *index)
{
    int first = f->mcc ? 0 : *channel & ~1, end = c->channels;

    if (!f->mcc) {
        if (!ff_als_starts_pair(f, c, first))
            first = *channel;
        end = first + 1 + ff_als_starts_pair(f, c, first);
    }
    if (*channel > first) {
        --*channel;
    } else if (*index) {
        *channel = end - 1;
        --*index;
    } else if (first) {
        *channel = first - 1;
        *index   = f->ch[first - 1].nb_blocks - 1;
    } else {
        return 0;
    }
    return 1;
}

int ff_als_finish_bgmc(const ALSConfig *c, ALSFrame *f, int ends_packet)
{
    int channel = c->channels - 1, index = f->ch[channel].nb_blocks - 1;
    int after = ends_packet ? 0 : 8, wanted = BITS_AFTER_WORD;
    ALSBlock *b;

    while ((b = &f->ch[channel].block[index])->constant) {
        after += 8;
        if (after >= BITS_FROM_WORD || !previous_block(c, f, &channel, &index))
            return 0;
    }
    if (f->mcc)
        after += ff_als_mcc_bits(c, &b->mcc, channel);

    /* A code word has 2 bits and 3/4 of one for each symbol; 1 with the widest table. */
    if (b->length < 16) {
        wanted = BITS_FROM_WORD - 3;
        if (b->length - ff_als_start_values(b) < 2)
            b->param[0] |= 15;
    }
    if (after >= wanted)
        return 0;
    return ff_als_require_low_bits(c, b, f->ch[channel].data + b->offset, wanted - after);
}
