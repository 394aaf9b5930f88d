/*
 * MPEG-4 ALS encoder: floating-point input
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
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "libavcodec/als/format/float.h"
#include "libavcodec/als/format/float_split.h"
#include "float.h"
#include "float_scale.h"

/** Shorter frames are grouped, so that a scale is judged on enough samples. */
#define MIN_SPAN_LENGTH 1024

struct ALSFloatEncoder {
    int channels;
    int frame_length;
    ALSFloatWriter *writer;

    ALSScaleSearch search;      ///< has the length of the run
    int nb_spans;               ///< in each channel of the run
    int position;               ///< of the next frame in the run

    ALSScaleSpan *spans;        ///< channel after channel
    uint32_t     *differences;  ///< likewise
    unsigned      spans_size, differences_size;

    ALSFloatChannel ch[];       ///< the next frame, but with the scale of the last
};

av_cold ALSFloatEncoder *ff_als_float_encoder_alloc(int channels, int frame_length, int stock)
{
    ALSFloatEncoder *enc = av_mallocz(sizeof(*enc) + channels * sizeof(*enc->ch));

    if (!enc)
        return NULL;
    enc->channels           = channels;
    enc->frame_length       = frame_length;
    enc->search.span_length = (MIN_SPAN_LENGTH + frame_length - 1) / frame_length * frame_length;
    enc->search.plain       = stock;
    enc->writer             = ff_als_float_writer_alloc(channels, frame_length, stock);
    if (!enc->writer)
        av_freep(&enc);
    return enc;
}

av_cold void ff_als_float_encoder_free(ALSFloatEncoder **enc)
{
    if (!*enc)
        return;
    ff_als_float_writer_free(&(*enc)->writer);
    av_free((*enc)->spans);
    av_free((*enc)->differences);
    av_freep(enc);
}

static void split_channel(const ALSScaleSearch *search, const ALSScaleSpan *span,
                          int32_t *samples, uint32_t *differences)
{
    for (int i = 0; i < search->nb_samples; span++) {
        const int end = i + FFMIN(search->span_length, search->nb_samples - i);
        const uint32_t scale = span->scale;

        for (; i < end; i++)
            samples[i] = als_float_split(scale, samples[i], &differences[i]);
    }
}

int ff_als_float_split(ALSFloatEncoder *enc, int32_t *const *samples, int nb_samples, int reset)
{
    ALSScaleSearch *search = &enc->search;

    if (nb_samples > INT_MAX / sizeof(*enc->differences) / enc->channels)
        return AVERROR(ENOMEM);
    enc->position      = 0;
    enc->nb_spans      = (nb_samples + search->span_length - 1) / search->span_length;
    search->nb_samples = nb_samples;
    av_fast_malloc(&enc->spans, &enc->spans_size, sizeof(*enc->spans) * enc->channels * enc->nb_spans);
    av_fast_malloc(&enc->differences, &enc->differences_size,
                   sizeof(*enc->differences) * enc->channels * nb_samples);
    if (!enc->spans || !enc->differences)
        return AVERROR(ENOMEM);

    if (reset)
        ff_als_float_writer_reset(enc->writer);
    search->shared = ff_als_float_shared_scale(search, samples, enc->channels);

    for (int c = 0; c < enc->channels; c++) {
        ALSScaleSpan *spans   = enc->spans       + c * enc->nb_spans;
        uint32_t *differences = enc->differences + c * nb_samples;

        ff_als_float_choose_scales(search, (const uint32_t *)samples[c],
                                   reset ? ALS_NO_SCALE : enc->ch[c].scale, spans);
        split_channel(search, spans, samples[c], differences);
        enc->ch[c].integer    = samples[c];
        enc->ch[c].difference = differences;
    }
    return 0;
}

int ff_als_float_encode_frame(ALSFloatEncoder *enc, PutBitContext *pb)
{
    const int n    = FFMIN(enc->frame_length, enc->search.nb_samples - enc->position);
    const int span = enc->position / enc->search.span_length;
    uint8_t *size_field;
    int size;

    av_assert0(n > 0 && put_bytes_left(pb, 1) >= ff_als_float_max_size(enc->channels, n));
    for (int c = 0; c < enc->channels; c++)
        enc->ch[c].scale = enc->spans[c * enc->nb_spans + span].scale;

    flush_put_bits(pb);
    size_field = put_bits_ptr(pb);
    skip_put_bytes(pb, 4);
    ff_als_float_write(enc->writer, pb, enc->ch, n);
    flush_put_bits(pb);
    size = put_bits_ptr(pb) - size_field - 4;
    AV_WB32(size_field, size);

    for (int c = 0; c < enc->channels; c++) {
        enc->ch[c].integer    += n;
        enc->ch[c].difference += n;
    }
    enc->position += n;

    /* The size of the reference decoder's buffer. */
    return size > 4 * enc->frame_length * enc->channels + 100;
}
