/*
 * MPEG-4 ALS encoder: the samples that wait to be coded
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

#include "libavutil/common.h"
#include "libavutil/intfloat.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/log.h"
#include "libavutil/mem.h"

#include "libavcodec/als/format/crc.h"
#include "input.h"

av_cold void ff_als_input_init(ALSInput *in, const ALSConfig *c, int frame_size)
{
    *in = (ALSInput){ .config = c, .frame_size = frame_size };
    ff_als_dsp_init(&in->dsp);
    ff_als_encdsp_init(&in->encdsp);
}

av_cold void ff_als_input_uninit(ALSInput *in)
{
    for (int i = 0; i < in->nb_frames; i++)
        av_frame_free(&in->frames[i]);
    av_freep(&in->frames);
}

/** Whether an integer frame has any bit set below its top bits. */
static int has_low_bits(const AVFrame *frame, int channels, int bits)
{
    const int width     = av_get_bytes_per_sample(frame->format);
    const int nb_planes = av_sample_fmt_is_planar(frame->format) ? channels : 1;
    const size_t size   = (size_t)frame->nb_samples * (channels / nb_planes) * width;
    uint64_t seen = 0;

    if (8 * width <= bits)
        return 0;
    for (int p = 0; p < nb_planes; p++) {
        const uint8_t *src = frame->extended_data[p];
        size_t i = 0;

        for (; i + 16 <= size; i += 16)
            seen |= AV_RN64(src + i) | AV_RN64(src + i + 8);
        for (; i < size; i += width)
            seen |= width == 2 ? AV_RN16(src + i) : AV_RN32(src + i);
    }
    seen |= seen >> 32;
    if (width == 2)
        seen |= seen >> 16;
    return av_zero_extend(seen, 8 * width - bits) != 0;
}

#define CONVERT(dst_bits, src_bits, value)                            \
    do {                                                              \
        const uint##src_bits##_t *from = (const void *)src;           \
        uint##dst_bits##_t *to = (void *)dst->data[0];                \
        for (size_t i = 0; i < count; i++)                            \
            to[i * nb_planes + p] = (value);                          \
    } while (0)

/** Interleave, and change the width; only 8-bit input is ever widened. */
static void convert_samples(AVFrame *dst, const AVFrame *frame, int channels)
{
    const int width     = av_get_bytes_per_sample(frame->format);
    const int nb_planes = av_sample_fmt_is_planar(frame->format) ? channels : 1;
    const size_t count  = (size_t)frame->nb_samples * (channels / nb_planes);

    for (int p = 0; p < nb_planes; p++) {
        const uint8_t *src = frame->extended_data[p];

        if (width == 1)
            CONVERT(16, 8, (from[i] ^ 0x80) << 8);
        else if (width == 2)
            CONVERT(16, 16, from[i]);
        else if (dst->format == AV_SAMPLE_FMT_S16)
            CONVERT(16, 32, from[i] >> 16);
        else
            CONVERT(32, 32, from[i]);
    }
}

static int take_frame(const ALSConfig *c, AVFrame *dst, AVFrame *frame)
{
    int ret;

    if (frame->format == ff_als_sample_format(c)) {
        av_frame_move_ref(dst, frame);
        return 0;
    }
    dst->format                = ff_als_sample_format(c);
    dst->ch_layout.nb_channels = c->channels;
    dst->nb_samples            = frame->nb_samples;
    if ((ret = av_frame_get_buffer(dst, 0)) >= 0)
        convert_samples(dst, frame, c->channels);
    return ret;
}

/** @return whether every sample has stayed what it was */
static int narrow_plane(uint32_t *dst, const uint64_t *src, size_t count, int floating)
{
    uint64_t changed = 0;

    for (size_t i = 0; i < count; i++) {
        dst[i]   = floating ? av_float2int(av_int2double(src[i])) : src[i] >> 32;
        changed |= src[i] ^ (floating ? av_double2int(av_int2float(dst[i])) : (uint64_t)dst[i] << 32);
    }
    return !changed;
}

/** ALS has no 64-bit samples, but many that are stored so have only 32 bits. */
static int narrow_frame(ALSInput *in, AVFrame *frame, void *logctx)
{
    const ALSConfig *c  = in->config;
    const int planar    = av_sample_fmt_is_planar(frame->format);
    const int nb_planes = planar ? c->channels : 1;
    AVFrame *narrow     = av_frame_alloc();
    int exact = 1, ret;

    if (!narrow)
        return AVERROR(ENOMEM);
    narrow->format                = av_get_alt_sample_fmt(c->floating ? AV_SAMPLE_FMT_FLT : AV_SAMPLE_FMT_S32, planar);
    narrow->ch_layout.nb_channels = c->channels;
    narrow->nb_samples            = frame->nb_samples;
    ret = av_frame_get_buffer(narrow, 0);
    for (int p = 0; p < nb_planes && ret >= 0; p++)
        exact &= narrow_plane((uint32_t *)narrow->extended_data[p], (const uint64_t *)frame->extended_data[p],
                              (size_t)frame->nb_samples * (c->channels / nb_planes), c->floating);
    av_frame_unref(frame);
    av_frame_move_ref(frame, narrow);
    av_frame_free(&narrow);

    if (exact || in->inexact)
        return ret;
    av_log(logctx, in->exact_only ? AV_LOG_ERROR : AV_LOG_WARNING, "ALS has no 64-bit samples, and from about "
           "%.3f s the input does not fit 32-bit %s: this encode is not lossless.\n",
           (double)in->end / c->sample_rate, c->floating ? "floats" : "integers");
    in->inexact = !in->exact_only;
    return in->exact_only ? AVERROR_INVALIDDATA : 0;
}

static int append(ALSInput *in, AVFrame *frame, void *logctx)
{
    const ALSConfig *c = in->config;
    AVFrame **frames, *dst;
    int ret;

    if (av_get_bytes_per_sample(frame->format) == 8 && (ret = narrow_frame(in, frame, logctx)) < 0)
        return ret;
    if (has_low_bits(frame, c->channels, c->bits)) {
        av_log(logctx, AV_LOG_ERROR, "The input has more than the %d bits that bits_per_raw_sample "
               "announces, near %.3f s. Set bits_per_raw_sample to %d to keep them all.\n",
               c->bits, (double)in->end / c->sample_rate, 8 * av_get_bytes_per_sample(frame->format));
        return AVERROR_INVALIDDATA;
    }

    frames = av_fast_realloc(in->frames, &in->frames_size, (in->nb_frames + 1) * sizeof(AVFrame *));
    if (!frames)
        return AVERROR(ENOMEM);
    in->frames = frames;
    if (!(dst = av_frame_alloc()))
        return AVERROR(ENOMEM);
    frames[in->nb_frames++] = dst;
    if ((ret = take_frame(c, dst, frame)) < 0)
        return ret;

    if (c->crc_enabled)
        in->crc = ff_als_crc(&in->dsp, c, in->crc, dst->data[0], (size_t)dst->nb_samples * c->channels);
    in->end += dst->nb_samples;
    return 0;
}

int ff_als_input_add(ALSInput *in, AVFrame *frame, void *logctx)
{
    int ret = frame->nb_samples ? append(in, frame, logctx) : 0;

    av_frame_unref(frame);
    return ret;
}

void ff_als_input_drop(ALSInput *in, int64_t position)
{
    const int count = (position - in->start) / in->frame_size;

    for (int i = 0; i < count; i++)
        av_frame_free(&in->frames[i]);
    in->nb_frames -= count;
    in->start     += (int64_t)count * in->frame_size;
    memmove(in->frames, in->frames + count, in->nb_frames * sizeof(AVFrame *));
}

int ff_als_input_view(ALSInput *view, const ALSInput *in, int64_t position)
{
    const int first  = (position - in->start) / in->frame_size;
    const int count  = in->nb_frames - first;
    unsigned size    = view->frames_size;
    AVFrame **frames = av_fast_realloc(view->frames, &size, count * sizeof(AVFrame *));

    if (!frames)
        return AVERROR(ENOMEM);
    *view             = *in;
    view->frames      = memcpy(frames, in->frames + first, count * sizeof(AVFrame *));
    view->frames_size = size;
    view->nb_frames   = count;
    view->start      += (int64_t)first * in->frame_size;
    return 0;
}

const uint8_t *ff_als_input_peek(const ALSInput *in, int64_t position, int *nb_samples)
{
    const AVFrame *frame = in->frames[(position - in->start) / in->frame_size];
    const int offset     = (position - in->start) % in->frame_size;

    *nb_samples = FFMIN(*nb_samples, frame->nb_samples - offset);
    return frame->data[0] + offset * ff_als_input_stride(in->config);
}

/** Samples to take from each channel in turn, so that the source stays in the cache. */
#define TILE 256

static av_always_inline int32_t load(const uint8_t *src, size_t index, int bits)
{
    return bits > 16 ? ((const int32_t *)src)[index] >> (32 - bits)
                     : ((const int16_t *)src)[index] >> (16 - bits);
}

static av_always_inline void deinterleave(const ALSInput *in, int32_t *const *planes, int offset,
                                          const uint8_t *src, int count, int bits)
{
    const ALSConfig *c    = in->config;
    const size_t channels = c->channels;
    const int bulk        = channels == 2 && !c->chan_pos[0] ? count & -ALS_INT_STEP : 0;

    if (bulk)
        in->encdsp.deinterleave[bits > 16](planes[0] + offset, planes[1] + offset, src,
                                           (bits > 16 ? 32 : 16) - bits, bulk);
    for (int first = bulk; first < count; first += TILE) {
        const int end = FFMIN(first + TILE, count);

        for (int ch = 0; ch < channels; ch++) {
            int32_t *dst = planes[ch] + offset;
            size_t index = first * channels + c->chan_pos[ch];

            for (int i = first; i < end; i++, index += channels)
                dst[i] = load(src, index, bits);
        }
    }
}

void ff_als_input_read(const ALSInput *in, int32_t *const *planes, int64_t position, int nb_samples)
{
    const ALSConfig *c = in->config;

    for (int done = 0, count; done < nb_samples; done += count) {
        const uint8_t *src;

        count = nb_samples - done;
        src   = ff_als_input_peek(in, position + done, &count);
        switch (c->bits) {
        case 8:  deinterleave(in, planes, done, src, count, 8);  break;
        case 16: deinterleave(in, planes, done, src, count, 16); break;
        case 24: deinterleave(in, planes, done, src, count, 24); break;
        default: deinterleave(in, planes, done, src, count, 32); break;
        }
    }

    /* Signed bytes are coded as if they were unsigned: the byte, less 128. */
    if (c->bits == 8 && c->msb_first)
        for (int ch = 0; ch < c->channels; ch++)
            for (int i = 0; i < nb_samples; i++)
                planes[ch][i] ^= -128;
}
