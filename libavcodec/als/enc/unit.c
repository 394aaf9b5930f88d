/*
 * MPEG-4 ALS encoder: code the frames of one packet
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

#include "libavutil/mem.h"
#include "libavcodec/put_bits.h"

#include "libavcodec/als/format/frame.h"
#include "libavcodec/als/format/packet.h"
#include "libavcodec/als/search/plan.h"
#include "libavcodec/als/search/rlslms.h"
#include "float.h"
#include "unit.h"
#include "verify.h"

/*
 * A unit is taken from the input in runs of whole frames, of about this many
 * samples over all channels. Integer runs are meant to stay in the cache; a
 * float run is what the scale of the integer part is chosen over.
 */
#define INTEGER_RUN (1 << 14)
#define FLOAT_RUN   (1 << 20)

struct ALSUnitCoder {
    const ALSConfig *config;
    void            *logctx;

    ALSSearch       *search;  ///< plans frames with LPC, or else
    ALSRLSSearch    *rlslms;  ///< with RLS-LMS
    ALSFloatEncoder *floats;
    ALSVerifier      verifier;
    ALSFrame         frame;
    ALSEncDSPContext dsp;

    int      run_length;
    int      history;         ///< samples kept before each plane
    int32_t *buffer;
    int32_t *planes[ALS_MAX_CHANNELS];
};

static av_cold int alloc_planes(ALSUnitCoder *s)
{
    const ALSConfig *c = s->config;
    const int frames   = (c->floating ? FLOAT_RUN : INTEGER_RUN) / c->channels / c->frame_length;
    size_t stride;

    s->run_length = FFMIN(FFMAX(frames, 1) * c->frame_length, ff_als_packet_samples(c));
    s->history    = FFALIGN(c->max_order, 16);
    /* The extra cache line keeps the planes out of each other's cache sets. */
    stride        = s->history + FFALIGN(s->run_length, 16) + 16;
    if (!(s->buffer = av_calloc(c->channels * stride, sizeof(*s->buffer))))
        return AVERROR(ENOMEM);
    for (int ch = 0; ch < c->channels; ch++)
        s->planes[ch] = s->buffer + ch * stride + s->history;
    return 0;
}

av_cold int ff_als_unit_coder_alloc(ALSUnitCoder **coder, const ALSConfig *c, const ALSOptions *o,
                                    const ALSSettings *tools, void *logctx)
{
    ALSUnitCoder *s = *coder = av_mallocz(sizeof(*s));
    int ret;

    if (!s)
        return AVERROR(ENOMEM);
    s->config = c;
    s->logctx = logctx;
    ff_als_encdsp_init(&s->dsp);

    if (c->rlslms ? !(s->rlslms = ff_als_rlslms_search_alloc(c, tools, o->rlslms))
                  : !(s->search = ff_als_search_alloc(c, tools)))
        return AVERROR(ENOMEM);
    if (c->floating && !(s->floats = ff_als_float_encoder_alloc(c->channels, c->frame_length, o->float_compat)))
        return AVERROR(ENOMEM);
    if ((ret = ff_als_frame_alloc(&s->frame, c, 0)) < 0 || (ret = alloc_planes(s)) < 0)
        return ret;
    return o->verify ? ff_als_verifier_init(&s->verifier, c, logctx) : 0;
}

av_cold void ff_als_unit_coder_free(ALSUnitCoder **coder)
{
    ALSUnitCoder *s = *coder;

    if (!s)
        return;
    ff_als_search_free(&s->search);
    ff_als_rlslms_search_free(&s->rlslms);
    ff_als_float_encoder_free(&s->floats);
    ff_als_verifier_uninit(&s->verifier);
    ff_als_frame_free(&s->frame);
    av_free(s->buffer);
    av_freep(coder);
}

/** Samples before a position that its prediction may use. */
static int64_t history_at(const ALSUnitCoder *s, const ALSUnit *unit, int64_t position)
{
    return s->config->ra_distance ? position - unit->position : position;
}

static int plan_frame(ALSUnitCoder *s, ALSUnit *unit, int64_t position, int offset, int length)
{
    const ALSConfig *c = s->config;
    const int64_t end  = position + length, history = history_at(s, unit, position);
    const int32_t *samples[ALS_MAX_CHANNELS];
    int ret;

    for (int ch = 0; ch < c->channels; ch++)
        samples[ch] = s->planes[ch] + offset;
    s->frame.length = length;
    s->frame.ra     = c->ra_distance && !history;
    if (s->rlslms) {
        ret = ff_als_rlslms_search_frame(s->rlslms, &s->frame, samples, !history);
        if (ret == ALS_RLSLMS_EMPTY_BITS)
            unit->empty_bits += length;
        return ret;
    }

    ret = ff_als_search_frame(s->search, &s->frame, samples, FFMIN(history, c->max_order),
                              FFMIN(unit->input.end - end, ALS_SEARCH_LOOKAHEAD),
                              end == unit->position + unit->length);
    if (ret == ALS_SEARCH_REFERENCE_ONLY)
        unit->flags |= ALS_UNIT_NOT_FOR_STOCK;
    return ret;
}

static int reserve(ALSUnit *unit, size_t room)
{
    uint8_t *data;

    if (room <= unit->capacity - unit->size)
        return 0;
    if (room > ALS_MAX_PACKET_SIZE - unit->size)
        return AVERROR(ERANGE);
    if (!(data = av_fast_realloc(unit->data, &unit->capacity, unit->size + room)))
        return AVERROR(ENOMEM);
    unit->data = data;
    return 0;
}

static int write_frame(ALSUnitCoder *s, ALSUnit *unit)
{
    const ALSConfig *c = s->config;
    size_t room = ff_als_search_max_size(c, s->frame.length) + ALS_WRITE_MARGIN;
    PutBitContext pb;
    int ret;

    if ((ret = reserve(unit, room)) < 0)
        return ret;
    if ((ret = ff_als_frame_write(&s->dsp, c, &s->frame, unit->data + unit->size, room)) < 0) {
        av_log(s->logctx, AV_LOG_ERROR, "Cannot write a frame as it was planned: %s\n", av_err2str(ret));
        return AVERROR_BUG;
    }
    unit->size += ret;
    if (!s->floats)
        return 0;

    room = ff_als_float_max_size(c->channels, s->frame.length);
    if ((ret = reserve(unit, room)) < 0)
        return ret;
    init_put_bits(&pb, unit->data + unit->size, room);
    if (ff_als_float_encode_frame(s->floats, &pb))
        unit->flags |= ALS_UNIT_NOT_FOR_REFERENCE;
    flush_put_bits(&pb);
    unit->size += put_bytes_output(&pb);
    return 0;
}

static int encode_run(ALSUnitCoder *s, ALSUnit *unit, int64_t position, int length)
{
    const ALSConfig *c = s->config;
    const int fresh    = !history_at(s, unit, position);
    int ret;

    for (int ch = 0; ch < c->channels && !fresh; ch++) {
        int32_t *history = s->planes[ch] - s->history;

        memmove(history, history + s->run_length, s->history * sizeof(*history));
    }
    ff_als_input_read(&unit->input, s->planes, position, length);
    if (s->floats && (ret = ff_als_float_split(s->floats, s->planes, length, fresh)) < 0)
        return ret;

    for (int offset = 0; offset < length; offset += c->frame_length)
        if ((ret = plan_frame(s, unit, position + offset, offset, FFMIN(c->frame_length, length - offset))) < 0 ||
            (ret = write_frame(s, unit)) < 0)
            return ret;
    return 0;
}

int ff_als_unit_encode(ALSUnitCoder *s, ALSUnit *unit)
{
    int ret;

    unit->size = unit->flags = unit->empty_bits = 0;
    for (int done = 0; done < unit->length; done += s->run_length)
        if ((ret = encode_run(s, unit, unit->position + done, FFMIN(s->run_length, unit->length - done))) < 0)
            return ret;

    if (!s->verifier.decoder)
        return 0;
    return ff_als_verify(&s->verifier, &unit->input, unit->position, unit->length,
                         unit->data, unit->size, s->logctx);
}
