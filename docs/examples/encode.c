/*
 * Example of ALS encoding through libavcodec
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
 * Encode two seconds of a tone to ALS, in the container that the output's name
 * implies.
 *
 *     cc encode.c -o encode $(pkg-config --cflags --libs libavformat libavcodec libavutil) -lm
 *     ./encode tone.m4a
 */

#include <math.h>
#include <stdio.h>

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

#define SAMPLE_RATE 48000
#define LENGTH      96000 ///< in samples

static int open_encoder(AVCodecContext *enc)
{
    enc->ch_layout           = (AVChannelLayout)AV_CHANNEL_LAYOUT_STEREO;
    enc->sample_rate         = SAMPLE_RATE;
    enc->time_base           = (AVRational){ 1, SAMPLE_RATE };
    enc->sample_fmt          = AV_SAMPLE_FMT_S32; /* 24 bits go at the top of 32 */
    enc->bits_per_raw_sample = 24;
    enc->compression_level   = 5;
    return avcodec_open2(enc, NULL, NULL);
}

static int open_output(AVFormatContext **out, const char *name, const AVCodecContext *enc)
{
    AVStream *st;
    int ret;

    if ((ret = avformat_alloc_output_context2(out, NULL, NULL, name)) < 0)
        return ret;
    if (!(st = avformat_new_stream(*out, NULL)))
        return AVERROR(ENOMEM);
    st->time_base = enc->time_base;
    if ((ret = avcodec_parameters_from_context(st->codecpar, enc)) < 0 ||
        (ret = avio_open(&(*out)->pb, name, AVIO_FLAG_WRITE)) < 0)
        return ret;
    return avformat_write_header(*out, NULL);
}

/* Every frame but the last must have the encoder's frame_size. */
static int make_frame(AVFrame *frame, const AVCodecContext *enc, int position)
{
    int32_t *samples;
    int ret;

    av_frame_unref(frame);
    frame->format     = enc->sample_fmt;
    frame->nb_samples = FFMIN(enc->frame_size, LENGTH - position);
    frame->pts        = position;
    if ((ret = av_channel_layout_copy(&frame->ch_layout, &enc->ch_layout)) < 0 ||
        (ret = av_frame_get_buffer(frame, 0)) < 0)
        return ret;

    samples = (int32_t *)frame->data[0];
    for (int i = 0; i < frame->nb_samples; i++) {
        double phase = 2 * M_PI * 440 * (position + i) / SAMPLE_RATE;

        samples[2 * i] = samples[2 * i + 1] = lrint(sin(phase) * (1 << 22)) * 256;
    }
    return 0;
}

/*
 * A NULL frame drains the encoder. Its last packet carries the finished header,
 * with the sample count and CRC, as side data: pass on every packet as it is.
 */
static int encode(AVFormatContext *out, AVCodecContext *enc, const AVFrame *frame, AVPacket *pkt)
{
    int ret = avcodec_send_frame(enc, frame);

    while (ret >= 0 && (ret = avcodec_receive_packet(enc, pkt)) >= 0) {
        av_packet_rescale_ts(pkt, enc->time_base, out->streams[0]->time_base);
        ret = av_interleaved_write_frame(out, pkt);
    }
    return ret == AVERROR(EAGAIN) || ret == AVERROR_EOF ? 0 : ret;
}

int main(int argc, char **argv)
{
    AVFormatContext *out = NULL;
    AVCodecContext *enc;
    AVFrame *frame;
    AVPacket *pkt;
    int ret;

    if (argc != 2) {
        fprintf(stderr, "usage: %s OUTPUT.als|OUTPUT.m4a\n", argv[0]);
        return 2;
    }

    enc   = avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_MP4ALS));
    frame = av_frame_alloc();
    pkt   = av_packet_alloc();
    ret   = enc && frame && pkt ? open_encoder(enc) : AVERROR(ENOMEM);
    if (ret >= 0)
        ret = open_output(&out, argv[1], enc);
    for (int position = 0; ret >= 0 && position < LENGTH; position += enc->frame_size)
        if ((ret = make_frame(frame, enc, position)) >= 0)
            ret = encode(out, enc, frame, pkt);
    if (ret >= 0)
        ret = encode(out, enc, NULL, pkt);
    if (ret >= 0)
        ret = av_write_trailer(out);
    if (out && avio_closep(&out->pb) < 0 && ret >= 0)
        ret = AVERROR(EIO);
    if (ret < 0)
        fprintf(stderr, "%s: %s\n", argv[1], av_err2str(ret));

    avformat_free_context(out);
    avcodec_free_context(&enc);
    av_frame_free(&frame);
    av_packet_free(&pkt);
    return ret < 0;
}
