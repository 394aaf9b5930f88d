/*
 * MPEG-4 ALS: reading and writing ALSSpecificConfig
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

#include <inttypes.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/log.h"
#include "libavutil/mem.h"
#include "libavcodec/bytestream.h"
#include "libavcodec/defs.h"
#include "libavcodec/mpeg4audio.h"
#include "libavcodec/put_bits.h"

#include "conf.h"

#define ALS_ID     MKBETAG('A', 'L', 'S', 0)
#define FIXED_SIZE 22 ///< from als_id to aux_data_enabled

/** The fields of table 1 from channels on; each is stored as (value - bias) / scale. */
static const struct Field {
    int offset; ///< of an int in ALSConfig; -1: reserved
    uint8_t bits, bias, scale;
} fields[] = {
#define FIELD(name, bits) { offsetof(ALSConfig, name), bits, 0, 1 }
    { offsetof(ALSConfig, channels),     16, 1, 1 },
    FIELD(file_type,        3),
    { offsetof(ALSConfig, bits),          3, 8, 8 },
    FIELD(floating,         1),
    FIELD(msb_first,        1),
    { offsetof(ALSConfig, frame_length), 16, 1, 1 },
    FIELD(ra_distance,      8),
    FIELD(ra_flag,          2),
    FIELD(adapt_order,      1),
    FIELD(coef_table,       2),
    FIELD(ltp,              1),
    FIELD(max_order,       10),
    FIELD(block_switching,  2),
    FIELD(bgmc,             1),
    FIELD(sb_part,          1),
    FIELD(joint_stereo,     1),
    FIELD(mcc,              1),
    FIELD(chan_config,      1),
    FIELD(chan_sort,        1),
    FIELD(crc_enabled,      1),
    FIELD(rlslms,           1),
    { -1, 5 },
    FIELD(aux_enabled,      1),
#undef FIELD
};

#define FAIL(error, ...) (av_log(logctx, AV_LOG_ERROR, __VA_ARGS__), error)

static int chan_pos_bits(const ALSConfig *c)
{
    return av_ceil_log2(FFMAX(c->channels, 2));
}

static int chan_pos_size(const ALSConfig *c)
{
    return c->chan_sort ? (c->channels * chan_pos_bits(c) + 7) >> 3 : 0;
}

static uint32_t table_entries(const ALSConfig *c)
{
    uint64_t unit = (uint64_t)c->frame_length * c->ra_distance;

    return unit && c->ra_flag == ALS_SIZES_IN_CONFIG ? (c->samples + unit - 1) / unit : 0;
}

static int check_fields(const ALSConfig *c, void *logctx)
{
    if (c->sample_rate <= 0)
        return FAIL(AVERROR_INVALIDDATA, "ALS sample rate %u is outside the limits of 1 to %d\n",
                    c->sample_rate, INT_MAX);
    if (c->channels > ALS_MAX_CHANNELS)
        return FAIL(AVERROR_INVALIDDATA, "ALS channel count %d is above the limit of %d\n",
                    c->channels, ALS_MAX_CHANNELS);
    if (c->channels * c->frame_length > ALS_MAX_FRAME_SAMPLES)
        return FAIL(AVERROR_INVALIDDATA, "ALS channels x frame length, %d x %d, is above the limit of %d\n",
                    c->channels, c->frame_length, ALS_MAX_FRAME_SAMPLES);
    if (c->bits > 32)
        return FAIL(AVERROR_INVALIDDATA, "ALS resolution of %d bits is above the limit of 32\n", c->bits);
    if (c->ra_distance && c->ra_flag > ALS_SIZES_IN_CONFIG)
        return FAIL(AVERROR_INVALIDDATA, "ALS ra_flag has the reserved value %d\n", c->ra_flag);
    if (c->rlslms && c->mcc)
        return FAIL(AVERROR_INVALIDDATA, "ALS does not allow RLS-LMS together with multi-channel coding\n");
    if (table_entries(c) && c->samples == ALS_UNKNOWN)
        return FAIL(AVERROR_INVALIDDATA, "ALS unit sizes are in the header, but the sample count is unknown\n");
    if (table_entries(c) > ALS_MAX_UNIT_TABLE)
        return FAIL(AVERROR_INVALIDDATA, "ALS sample count %"PRIu32" needs a table of %"PRIu32" unit sizes, "
                    "above the limit of %d\n", c->samples, table_entries(c), ALS_MAX_UNIT_TABLE);
    return 0;
}

static int check_embedded(const ALSEmbedded *e, const char *name, void *logctx)
{
    if (ff_als_stored_size(e) > ALS_MAX_EMBEDDED_SIZE)
        return FAIL(AVERROR_INVALIDDATA, "ALS %s size %"PRIu32" is above the limit of %d bytes\n",
                    name, e->size, ALS_MAX_EMBEDDED_SIZE);
    return 0;
}

static int check_chan_pos(const ALSConfig *c, void *logctx)
{
    uint8_t seen[ALS_MAX_CHANNELS] = { 0 };

    for (int i = 0; c->chan_sort && i < c->channels; i++)
        if (c->chan_pos[i] >= c->channels || seen[c->chan_pos[i]]++)
            return FAIL(AVERROR_INVALIDDATA, "ALS chan_pos is not a permutation of the channels\n");
    return 0;
}

/** The configuration comes without padding, which rules out GetBitContext. */
static unsigned take_bits(const uint8_t *buf, unsigned *pos, int n)
{
    unsigned v = 0;

    for (; n > 0; n--, (*pos)++)
        v = 2 * v + (buf[*pos >> 3] >> (~*pos & 7) & 1);
    return v;
}

/** @return the offset of als_id, or -1; buf has at least FIXED_SIZE bytes */
static int find_id(const uint8_t *buf)
{
    if (AV_RB32(buf) == ALS_ID)
        return 0;
    if (AV_RB16(buf) >> 5 != (AOT_ESCAPE << 6 | (AOT_ALS - 32)))
        return -1;
    /* Three bytes with an indexed rate, six with an explicit one; early writers added three more. */
    for (int offset = 3; offset <= 9; offset += 3)
        if (AV_RB32(buf + offset) == ALS_ID)
            return offset;
    return -1;
}

/** Claim the next n bytes. @return NULL if they are not there yet */
static const uint8_t *take(ALSConfig *c, const uint8_t *buf, size_t size, size_t n)
{
    c->end += n;
    return c->end <= size ? buf + (c->end - n) : NULL;
}

static void read_fields(ALSConfig *c, const uint8_t *p)
{
    unsigned pos = 0;

    c->sample_rate = (int32_t)AV_RB32(p + 4);
    c->samples     = AV_RB32(p + 8);
    for (const struct Field *f = fields; f < fields + FF_ARRAY_ELEMS(fields); f++) {
        int v = take_bits(p + 12, &pos, f->bits);

        if (f->offset >= 0)
            *(int *)((uint8_t *)c + f->offset) = v * f->scale + f->bias;
    }
    if (!c->ra_distance)
        c->ra_flag = ALS_SIZES_NONE;
    if (c->floating)
        c->bits = 32;
}

int ff_als_config_read(ALSConfig *c, const uint8_t *buf, size_t size, void *logctx)
{
    const uint8_t *p;
    unsigned pos = 0;
    int ret;

    memset(c, 0, sizeof(*c));
    if (!take(c, buf, size, FIXED_SIZE))
        return AVERROR(EAGAIN);
    if ((ret = find_id(buf)) < 0)
        return FAIL(AVERROR_INVALIDDATA, "Not an ALS configuration: the identifier is missing\n");
    c->end = c->start = ret;

    if (!(p = take(c, buf, size, FIXED_SIZE)))
        return AVERROR(EAGAIN);
    read_fields(c, p);
    if ((ret = check_fields(c, logctx)) < 0)
        return ret;

    if (!(p = take(c, buf, size, 2 * c->chan_config + chan_pos_size(c) + 8)))
        return AVERROR(EAGAIN);
    if (c->chan_config)
        c->chan_config_info = bytestream_get_be16(&p);
    for (int i = 0; i < c->channels; i++)
        c->chan_pos[i] = c->chan_sort ? take_bits(p, &pos, chan_pos_bits(c)) : i;
    p += chan_pos_size(c);
    c->header.size     = bytestream_get_be32(&p);
    c->trailer.size    = bytestream_get_be32(&p);
    c->unit_sizes.size = 4 * table_entries(c);
    if ((ret = check_chan_pos(c, logctx)) < 0 ||
        (ret = check_embedded(&c->header,  "header",  logctx)) < 0 ||
        (ret = check_embedded(&c->trailer, "trailer", logctx)) < 0)
        return ret;

    c->header.data     = take(c, buf, size, ff_als_stored_size(&c->header));
    c->trailer.data    = take(c, buf, size, ff_als_stored_size(&c->trailer));
    p                  = take(c, buf, size, 4 * c->crc_enabled);
    c->unit_sizes.data = take(c, buf, size, c->unit_sizes.size);
    if (c->end > size)
        return AVERROR(EAGAIN);
    if (c->crc_enabled)
        c->crc = AV_RB32(p);

    if (c->aux_enabled) {
        if (!(p = take(c, buf, size, 4)))
            return AVERROR(EAGAIN);
        c->aux.size = AV_RB32(p);
        if ((ret = check_embedded(&c->aux, "aux data", logctx)) < 0)
            return ret;
        if (!(c->aux.data = take(c, buf, size, ff_als_stored_size(&c->aux))))
            return AVERROR(EAGAIN);
    }
    return 0;
}

static int write_fields(const ALSConfig *c, PutBitContext *pb)
{
    put_bits(pb, 5, AOT_ESCAPE);
    put_bits(pb, 6, AOT_ALS - 32);
    /* An explicit rate: the reference software takes no index. Readers use the one that follows. */
    put_bits(pb, 4, 15);
    put_bits(pb, 24, FFMIN(c->sample_rate, 0xFFFFFF));
    put_bits(pb, 9, 0);

    put_bits32(pb, ALS_ID);
    put_bits32(pb, c->sample_rate);
    put_bits32(pb, c->samples);
    for (const struct Field *f = fields; f < fields + FF_ARRAY_ELEMS(fields); f++) {
        unsigned v = f->offset < 0 ? 0 : (*(const int *)((const uint8_t *)c + f->offset) - f->bias) / f->scale;

        if (v >> f->bits)
            return AVERROR_BUG;
        put_bits(pb, f->bits, v);
    }
    if (c->chan_config)
        put_bits(pb, 16, c->chan_config_info);
    for (int i = 0; c->chan_sort && i < c->channels; i++)
        put_bits(pb, chan_pos_bits(c), c->chan_pos[i]);
    flush_put_bits(pb);
    return 0;
}

static void put_embedded(uint8_t **p, const ALSEmbedded *e)
{
    if (ff_als_stored_size(e))
        bytestream_put_buffer(p, e->data, e->size);
}

int ff_als_config_write(const ALSConfig *c, uint8_t **data, void *logctx)
{
    PutBitContext pb;
    uint8_t *p;
    int size, ret;

    *data = NULL;
    if ((ret = check_fields(c, logctx)) < 0 ||
        (ret = check_chan_pos(c, logctx)) < 0 ||
        (ret = check_embedded(&c->header,  "header",   logctx)) < 0 ||
        (ret = check_embedded(&c->trailer, "trailer",  logctx)) < 0 ||
        (ret = check_embedded(&c->aux,     "aux data", logctx)) < 0)
        return ret;
    if (table_entries(c) && c->unit_sizes.size != 4 * table_entries(c))
        return FAIL(AVERROR(EINVAL), "The table of ALS unit sizes does not fit the sample count\n");

    size = ALS_PREFIX_SIZE + FIXED_SIZE + 2 * c->chan_config + chan_pos_size(c) + 8 +
           ff_als_stored_size(&c->header) + ff_als_stored_size(&c->trailer) + 4 * c->crc_enabled +
           4 * table_entries(c) + (c->aux_enabled ? 4 + ff_als_stored_size(&c->aux) : 0);
    if (!(*data = av_mallocz(size + AV_INPUT_BUFFER_PADDING_SIZE)))
        return AVERROR(ENOMEM);

    init_put_bits(&pb, *data, size);
    if ((ret = write_fields(c, &pb)) < 0) {
        av_freep(data);
        return FAIL(ret, "A field of the ALS configuration is out of range\n");
    }
    p = put_bits_ptr(&pb);
    bytestream_put_be32(&p, c->header.size);
    bytestream_put_be32(&p, c->trailer.size);
    put_embedded(&p, &c->header);
    put_embedded(&p, &c->trailer);
    if (c->crc_enabled)
        bytestream_put_be32(&p, c->crc);
    if (table_entries(c))
        put_embedded(&p, &c->unit_sizes);
    if (c->aux_enabled) {
        bytestream_put_be32(&p, c->aux.size);
        put_embedded(&p, &c->aux);
    }
    return size;
}

int ff_als_config_same_coding(const ALSConfig *a, const ALSConfig *b)
{
#define SAME(field) (a->field == b->field)
    return SAME(sample_rate) && SAME(channels) && SAME(bits) && SAME(floating) && SAME(msb_first) &&
           SAME(frame_length) && SAME(ra_distance) && SAME(adapt_order) && SAME(coef_table) &&
           SAME(ltp) && SAME(max_order) && SAME(block_switching) && SAME(bgmc) && SAME(sb_part) &&
           SAME(joint_stereo) && SAME(mcc) && SAME(rlslms) &&
           (a->ra_flag == ALS_SIZES_IN_FRAMES) == (b->ra_flag == ALS_SIZES_IN_FRAMES) &&
           !memcmp(a->chan_pos, b->chan_pos, a->channels * sizeof(*a->chan_pos));
#undef SAME
}

int ff_als_config_parameters(const ALSConfig *c, AVCodecParameters *par)
{
    par->codec_type          = AVMEDIA_TYPE_AUDIO;
    par->codec_id            = AV_CODEC_ID_MP4ALS;
    par->sample_rate         = c->sample_rate;
    par->format              = ff_als_sample_format(c);
    par->bits_per_raw_sample = c->bits;
    return ff_als_channel_layout(c, &par->ch_layout);
}
