/*
 * MPEG-4 ALS encoder: coding tools and compression levels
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

#include "libavutil/attributes.h"
#include "libavutil/common.h"

#include "presets.h"

/** The most that a frame may decode to: programs on FFmpeg's original decoder have buffers of this size. */
#define MAX_FRAME_BYTES 192000

/** At very low rates, frames are no shorter than this many samples. */
#define MIN_FRAME_LENGTH 4096

/** Frames are halved until they are no longer than this, and doubled above HIGH_RATE. */
#define MAX_FRAME_MS 750
#define HIGH_RATE    64000

typedef struct Preset {
    int frame_length; ///< at 44100 and 48000 Hz
    int block_levels; ///< halvings that lead from there to the shortest block
    int max_order, bgmc, mcc, ltp, effort;
} Preset;

/* A program spends about as long on each packet as level 0 does on a few thousand samples. */
static const Preset presets[ALS_MAX_LEVEL + 1] = {
    /* frame levels order bgmc mcc ltp effort */
    { 32768,   3,    15,   0,   0,  0,   0 },
    { 32768,   3,    31,   0,   0,  0,   0 },
    { 32768,   3,    63,   1,   0,  0,   0 },
    { 32768,   4,    63,   1,   1,  0,   0 },
    { 32768,   5,    63,   1,   1,  0,   1 },
    { 32768,   5,   127,   1,   1,  0,   1 },
    { 32768,   5,   255,   1,   1,  0,   2 },
    { 16384,   5,   511,   1,   1,  1,   3 },
    { 16384,   5,  1023,   1,   1,  1,   4 },
};

/** The level's frame at a sample rate. */
static int preset_frame_length(const Preset *p, int rate)
{
    const int64_t longest = (int64_t)rate * MAX_FRAME_MS / 1000;
    int length = p->frame_length << (rate > HIGH_RATE);

    while (length > MIN_FRAME_LENGTH && length > longest)
        length >>= 1;
    return length >> (length > longest && rate >= 4000);
}

static int default_frame_length(const ALSSettings *s, const Preset *p, const ALSConfig *c)
{
    const int stride = c->channels * av_get_bytes_per_sample(ff_als_sample_format(c));
    int length = preset_frame_length(p, c->sample_rate);

    while (length > MAX_FRAME_BYTES / stride)
        length >>= 1;
    return s->simple_profile ? FFMIN(length, ALS_SIMPLE_FRAME_LENGTH) : length;
}

/** The halvings that give the level's shortest block, whatever the frame. */
static int default_levels(const ALSSettings *s, const Preset *p, const ALSConfig *c)
{
    const int shortest = preset_frame_length(p, c->sample_rate) >> p->block_levels;

    /* Without prediction in RA blocks, those had better be short. */
    if (s->ra_order_zero)
        return av_log2(ALS_MAX_BLOCKS);
    return av_log2(FFMIN(s->frame_length / shortest, ALS_MAX_BLOCKS));
}

/**
 * FFmpeg's original decoder misreads blocks of certain lengths, the longest of
 * them near 8 * max_order. A last frame of such a length is safe if it can be split.
 */
static int default_last_levels(const ALSSettings *s)
{
    if (!s->adapt_order || s->simple_profile || s->frame_length / ALS_MAX_BLOCKS > 8 * s->max_order)
        return 0;
    return FFMIN(av_log2(ALS_MAX_BLOCKS), ff_ctz(s->frame_length));
}

av_cold void ff_als_settings_complete(ALSSettings *s, int level, const ALSConfig *c)
{
    const Preset *p = &presets[level];
    int order = p->max_order, levels;

    ff_als_default(&s->frame_length, default_frame_length(s, p, c));
    /* Many programs take one frame from a packet, and that decoder counts frames from wherever it starts. */
    ff_als_default(&s->ra_distance,  1);
    ff_als_default(&s->adapt_order,  1);

    levels = default_levels(s, p, c);
    if (!s->adapt_order)
        order = FFMIN3(order, 32, s->frame_length);
    if (s->simple_profile) {
        order  = FFMIN(order,  ALS_SIMPLE_MAX_ORDER);
        levels = FFMIN(levels, ALS_SIMPLE_BLOCK_LEVELS);
    }
    ff_als_default(&s->max_order, order);
    s->last_levels = s->block_levels < 0 ? default_last_levels(s) : 0;
    ff_als_default(&s->block_levels, FFMIN(levels, ff_ctz(s->frame_length)));
    s->last_levels = FFMAX(s->last_levels, s->block_levels);

    ff_als_default(&s->coef_table,      (c->sample_rate > 96000) + (c->sample_rate > 192000));
    ff_als_default(&s->bgmc,            p->bgmc && !s->simple_profile);
    ff_als_default(&s->sub_blocks,      1);
    ff_als_default(&s->joint_stereo,    1);
    ff_als_default(&s->mcc,             p->mcc);
    ff_als_default(&s->ltp,             p->ltp);
    ff_als_default(&s->low_bits,        1);
    ff_als_default(&s->constant_blocks, 1);
    ff_als_default(&s->chan_sort,       !s->mcc);
    ff_als_default(&s->effort,          p->effort);
}

av_cold void ff_als_settings_configure(const ALSSettings *s, ALSConfig *c)
{
    c->frame_length    = s->frame_length;
    c->ra_distance     = s->ra_distance;
    c->max_order       = s->max_order;
    c->coef_table      = s->coef_table;
    c->ltp             = s->ltp;
    c->block_switching = s->last_levels ? FFMAX(s->last_levels - 2, 1) : 0;
    c->bgmc            = s->bgmc;
    c->sb_part         = s->sub_blocks;
    c->mcc             = s->mcc && c->channels > 1;

    /* FFmpeg's original decoder misreads an adaptive order that can only be 0. */
    c->adapt_order = s->adapt_order && s->max_order;
    /* It also needs to be told that switched channels are independent, from the fourth on. */
    c->joint_stereo = s->joint_stereo && c->channels > 1 ||
                      c->block_switching && !c->mcc && c->channels >= 4;
}
