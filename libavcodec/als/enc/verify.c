/*
 * MPEG-4 ALS encoder: decode what was written, and compare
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

#include "libavcodec/codec_internal.h"

#include "verify.h"

extern const FFCodec ff_als_decoder;

av_cold int ff_als_verifier_init(ALSVerifier *v, const ALSConfig *c, void *logctx)
{
    ALSConfig bare = ff_als_config_bare(c);
    int size;

    v->decoder = avcodec_alloc_context3(&ff_als_decoder.p);
    v->packet  = av_packet_alloc();
    v->frame   = av_frame_alloc();
    if (!v->decoder || !v->packet || !v->frame)
        return AVERROR(ENOMEM);

    bare.crc_enabled = 0; /* it is not known yet */
    if ((size = ff_als_config_write(&bare, &v->decoder->extradata, logctx)) < 0)
        return size;
    v->decoder->extradata_size  = size;
    v->decoder->sample_rate     = c->sample_rate;
    v->decoder->pkt_timebase    = (AVRational){ 1, c->sample_rate };
    v->decoder->thread_count    = 1;
    v->decoder->err_recognition = AV_EF_EXPLODE;
    v->decoder->ch_layout.nb_channels = c->channels;
    return avcodec_open2(v->decoder, &ff_als_decoder.p, NULL);
}

av_cold void ff_als_verifier_uninit(ALSVerifier *v)
{
    avcodec_free_context(&v->decoder);
    av_packet_free(&v->packet);
    av_frame_free(&v->frame);
}

/** @return how many samples at the start of a decoded frame equal the input */
static int count_equal(const ALSInput *in, int64_t position, const uint8_t *decoded, int nb_samples)
{
    const size_t stride = ff_als_input_stride(in->config);
    int done = 0;

    while (done < nb_samples) {
        int count = nb_samples - done;
        const uint8_t *input = ff_als_input_peek(in, position + done, &count);

        if (memcmp(input, decoded + done * stride, count * stride)) {
            for (; !memcmp(input, decoded + done * stride, stride); input += stride)
                done++;
            break;
        }
        done += count;
    }
    return done;
}

int ff_als_verify(ALSVerifier *v, const ALSInput *in, int64_t position, int nb_samples,
                  const uint8_t *data, int size, void *logctx)
{
    const int64_t end = position + nb_samples;
    int ret;

    if (in->config->ra_distance)
        avcodec_flush_buffers(v->decoder);
    if ((ret = av_new_packet(v->packet, size)) < 0)
        return ret;
    memcpy(v->packet->data, data, size);
    v->packet->pts      = position;
    v->packet->duration = nb_samples;
    ret = avcodec_send_packet(v->decoder, v->packet);
    av_packet_unref(v->packet);

    while (ret >= 0 && (ret = avcodec_receive_frame(v->decoder, v->frame)) >= 0) {
        const int equal = count_equal(in, position, v->frame->data[0],
                                      FFMIN(v->frame->nb_samples, end - position));

        position += equal;
        if (equal != v->frame->nb_samples)
            ret = AVERROR_BUG;
        av_frame_unref(v->frame);
    }
    if (ret == AVERROR(ENOMEM))
        return ret;
    if (ret == AVERROR(EAGAIN) && position == end)
        return 0;
    av_log(logctx, AV_LOG_ERROR, "Verification failed: the stream does not decode to the input "
           "at sample %"PRId64" (%.3f s).\n", position, (double)position / in->config->sample_rate);
    return AVERROR_BUG;
}
