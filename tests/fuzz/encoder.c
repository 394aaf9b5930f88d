/*
 * Fuzz target: a round trip through the ALS encoder, muxer, demuxer and decoder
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
 * An input is a count of settings; for each an option's number and a 16-bit
 * value; a 16-bit count of samples; and bytes of audio. control.mode names a
 * generated signal, whose start those bytes replace; beyond the signals, the
 * bytes are repeated. control.param has the sample format, the channel count,
 * the depth and the rate.
 */

#include <string.h>

#include "libavutil/mem.h"
#include "libavutil/opt.h"
#include "libavcodec/bytestream.h"
#include "tests/tools/siggen.h"

#include "fuzz.h"

#define MAX_SETTINGS 8
#define MAX_SAMPLES  6000  ///< over all channels

/* Add at the end only, so that the findings keep their meaning. */
static const char *const options[] = {
    "compression_level", "rlslms", "frame_length", "ra_distance", "max_order", "adapt_order",
    "coef_table", "block_switching", "bgmc", "sub_blocks", "joint_stereo", "mcc", "ltp", "low_bits",
    "constant_blocks", "chan_sort", "effort", "crc", "simple_profile", "float_compat", "verify",
    "file_type", "msb_first",
};

typedef struct Audio {
    int32_t *samples;   ///< interleaved and left-justified
    int length;
    int channels;
} Audio;

static void set_option(AVCodecContext *avctx, const char *name, int value)
{
    const AVOption *o = av_opt_find(avctx, name, NULL, 0, AV_OPT_SEARCH_CHILDREN);

    fuzz_require(o != NULL, "the option exists");
    av_opt_set_int(avctx, name, value % ((o->max < INT_MAX ? (int)o->max : 8) + 1), AV_OPT_SEARCH_CHILDREN);
}

static int open_encoder(FuzzRun *run, AVCodecContext *avctx, GetByteContext *gb)
{
    static const enum AVSampleFormat formats[] = {
        AV_SAMPLE_FMT_S16,  AV_SAMPLE_FMT_S32,  AV_SAMPLE_FMT_FLT,  AV_SAMPLE_FMT_U8,
        AV_SAMPLE_FMT_S16P, AV_SAMPLE_FMT_S32P, AV_SAMPLE_FMT_FLTP, AV_SAMPLE_FMT_U8P,
    };
    static const int rates[] = { 44100, 96000, 192000, 8000, 1, 300, 384000, 20000000 };
    const uint8_t *param = run->control.param;

    avctx->sample_fmt          = formats[param[0] % FF_ARRAY_ELEMS(formats)];
    avctx->bits_per_raw_sample = param[2] % (8 * av_get_bytes_per_sample(avctx->sample_fmt) + 1);
    avctx->sample_rate         = rates[param[3] % FF_ARRAY_ELEMS(rates)];
    avctx->time_base           = (AVRational){ 1, avctx->sample_rate };
    avctx->thread_count        = fuzz_threads(run);
    av_channel_layout_default(&avctx->ch_layout, param[1] < 248 ? 1 + param[1] % 8 : 4 * (param[1] - 245));

    for (int i = bytestream2_get_byte(gb) % (MAX_SETTINGS + 1); i > 0; i--) {
        const char *name = options[bytestream2_get_byte(gb) % FF_ARRAY_ELEMS(options)];

        set_option(avctx, name, bytestream2_get_be16(gb));
    }
    return avcodec_open2(avctx, NULL, NULL);
}

static int make_audio(Audio *audio, const FuzzRun *run, const AVCodecContext *avctx, GetByteContext *gb)
{
    const int floating = av_get_packed_sample_fmt(avctx->sample_fmt) == AV_SAMPLE_FMT_FLT;
    const int width    = 8 * av_get_bytes_per_sample(avctx->sample_fmt);
    const int depth    = floating || !avctx->bits_per_raw_sample ? width : avctx->bits_per_raw_sample;
    SigGen g;
    int count, given, generated;

    audio->channels = avctx->ch_layout.nb_channels;
    audio->length   = 1 + bytestream2_get_be16(gb) % (MAX_SAMPLES / audio->channels);
    count           = audio->length * audio->channels;
    audio->samples  = av_calloc(count, sizeof(*audio->samples));
    if (!audio->samples)
        return AVERROR(ENOMEM);

    generated = siggen_init(&g, run->control.mode % 32, floating ? SIGGEN_FLOAT : depth,
                            audio->channels, 44100, run->control.seek_to) >= 0;
    if (generated)
        siggen_read(&g, audio->samples, audio->length);
    given = FFMIN(bytestream2_get_bytes_left(gb) / 4, count);
    for (int i = 0; i < given; i++)
        audio->samples[i] = bytestream2_get_be32(gb) & ~0U << (32 - depth);
    for (int i = given; i < count && given && !generated; i++)
        audio->samples[i] = audio->samples[i - given];
    return 0;
}

static int make_frame(AVFrame *frame, const AVCodecContext *avctx, const Audio *audio, int start, int length)
{
    const int planar = av_sample_fmt_is_planar(avctx->sample_fmt);
    int ret;

    frame->format      = avctx->sample_fmt;
    frame->sample_rate = avctx->sample_rate;
    frame->nb_samples  = length;
    frame->pts         = start;
    if ((ret = av_channel_layout_copy(&frame->ch_layout, &avctx->ch_layout)) < 0 ||
        (ret = av_frame_get_buffer(frame, 0)) < 0)
        return ret;

    for (int i = 0; i < length * audio->channels; i++) {
        const int32_t sample = audio->samples[start * audio->channels + i];
        void *plane  = frame->extended_data[planar ? i % audio->channels : 0];
        const int at = planar ? i / audio->channels : i;

        switch (av_get_bytes_per_sample(avctx->sample_fmt)) {
        case 1:  ((uint8_t *)plane)[at] = (sample >> 24) + 128; break;
        case 2:  ((int16_t *)plane)[at] =  sample >> 16;        break;
        default: ((int32_t *)plane)[at] =  sample;
        }
    }
    return 0;
}

static int encode(AVCodecContext *avctx, const Audio *audio, FuzzChain *chain)
{
    const int step = avctx->frame_size ? avctx->frame_size : 1000;
    AVFrame *frame = av_frame_alloc();
    AVPacket *pkt  = av_packet_alloc();
    int ret = frame && pkt ? AVERROR(EAGAIN) : AVERROR(ENOMEM);

    for (int at = 0; ret == AVERROR(EAGAIN); at += step) {
        const int length = FFMIN(step, audio->length - at);

        ret = length > 0 ? make_frame(frame, avctx, audio, at, length) : 0;
        if (ret >= 0)
            ret = avcodec_send_frame(avctx, length > 0 ? frame : NULL);
        av_frame_unref(frame);
        while (ret >= 0 && (ret = avcodec_receive_packet(avctx, pkt)) >= 0) {
            ret = fuzz_chain_send(chain, pkt);
            av_packet_unref(pkt);
        }
    }
    av_frame_free(&frame);
    av_packet_free(&pkt);
    return ret == AVERROR_EOF ? fuzz_chain_send(chain, NULL) : ret;
}

static void check_file(FuzzRun *run, MemFile *file, const Audio *audio, const char *decoder)
{
    const size_t count = (size_t)audio->length * audio->channels;
    FuzzChain back     = { .decoder_name = decoder, .limit = INT_MAX };

    fuzz_play(run, "als", file, &back);
    fuzz_require(!fuzz_failed(run) || fuzz_starved, "our own file decodes without an error");
    if (!fuzz_failed(run)) {
        const int16_t *narrow = (const int16_t *)back.output.data;
        const int32_t *wide   = (const int32_t *)back.output.data;
        const int is_narrow   = back.output.size == count * sizeof(*narrow);

        fuzz_require(is_narrow || back.output.size == count * sizeof(*wide), "the length comes back");
        for (size_t i = 0; i < count; i++)
            fuzz_require((is_narrow ? narrow[i] * 65536 : wide[i]) == audio->samples[i], "the samples come back");
    }
    av_free(back.output.data);
}

static int round_trip(FuzzRun *run, AVCodecContext *avctx, const Audio *audio)
{
    AVCodecParameters *par = avcodec_parameters_alloc();
    FuzzChain out = { .muxer = "als" };
    int ret = par ? avcodec_parameters_from_context(par, avctx) : AVERROR(ENOMEM);

    if (ret >= 0) {
        ret = fuzz_chain_open(&out, run, par, avctx->time_base, NULL);
        if (ret >= 0)
            ret = encode(avctx, audio, &out);
        fuzz_chain_close(&out);
    }
    fuzz_note(run, ret);
    fuzz_require(!fuzz_failed(run) || fuzz_starved, "an encoder that opens takes any audio");

    if (!fuzz_failed(run))
        check_file(run, &out.output, audio, "als");
    /* The encoder warns whenever FFmpeg's original decoder cannot follow. */
    if (!fuzz_failed(run) && run->control.flags & FUZZ_STOCK && !fuzz_warned()) {
        /* It takes a frame near the end of its packet for damaged, so it needs the packets that were written. */
        run->control.flags |= FUZZ_UNITS;
        check_file(run, &out.output, audio, "als_stock");
    }
    av_free(out.output.data);
    avcodec_parameters_free(&par);
    return ret;
}

void fuzz_als_encoder(FuzzRun *run)
{
    AVCodecContext *avctx = avcodec_alloc_context3(avcodec_find_encoder_by_name("als"));
    Audio audio = { 0 };
    GetByteContext gb;
    int ret;

    /* A header in a pipe cannot be finished, and the file is to be read whole. */
    run->control.flags     &= ~FUZZ_PIPE;
    run->control.seek_every = 0;

    bytestream2_init(&gb, run->input.data, run->input.size);
    ret = avctx ? open_encoder(run, avctx, &gb) : AVERROR(ENOMEM);
    if (ret >= 0)
        ret = make_audio(&audio, run, avctx, &gb);
    if (ret >= 0)
        ret = round_trip(run, avctx, &audio);
    fuzz_note(run, ret);
    av_free(audio.samples);
    avcodec_free_context(&avctx);
}
