/*
 * Example of ALS and DST decoding through libavcodec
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
 * Decode an ALS or DST file to raw interleaved samples on standard output.
 * Nothing here names a decoder: the module's are the default for their IDs.
 *
 *     cc decode.c -o decode $(pkg-config --cflags --libs libavformat libavcodec libavutil)
 *     ./decode tone.m4a > tone.raw
 */

#include <stdio.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

static int open_decoder(AVCodecContext **dec, const AVStream *st)
{
    int ret;

    if (!(*dec = avcodec_alloc_context3(avcodec_find_decoder(st->codecpar->codec_id))))
        return AVERROR(ENOMEM);
    if ((ret = avcodec_parameters_to_context(*dec, st->codecpar)) < 0)
        return ret;
    (*dec)->pkt_timebase     = st->time_base;
    (*dec)->thread_count     = 0;             /* as many as there are cores */
    (*dec)->err_recognition |= AV_EF_EXPLODE; /* fail on damage, do not put in silence */
    if ((ret = avcodec_open2(*dec, NULL, NULL)) < 0)
        return ret;

    fprintf(stderr, "%s: %s, %d Hz, %d channels\n", (*dec)->codec->name,
            av_get_sample_fmt_name((*dec)->sample_fmt), (*dec)->sample_rate,
            (*dec)->ch_layout.nb_channels);
    return 0;
}

static int write_frame(const AVFrame *frame)
{
    int size     = av_get_bytes_per_sample(frame->format);
    int channels = frame->ch_layout.nb_channels;

    if (!av_sample_fmt_is_planar(frame->format))
        fwrite(frame->data[0], size * channels, frame->nb_samples, stdout);
    else
        for (int i = 0; i < frame->nb_samples; i++)
            for (int ch = 0; ch < channels; ch++)
                fwrite(frame->extended_data[ch] + i * size, size, 1, stdout);
    return fflush(stdout) || ferror(stdout) ? AVERROR(EIO) : 0;
}

/* One packet may give many frames. A NULL packet drains the decoder. */
static int decode(AVCodecContext *dec, const AVPacket *pkt, AVFrame *frame)
{
    int ret = avcodec_send_packet(dec, pkt);

    while (ret >= 0 && (ret = avcodec_receive_frame(dec, frame)) >= 0)
        ret = write_frame(frame);
    return ret == AVERROR(EAGAIN) || ret == AVERROR_EOF ? 0 : ret;
}

static int decode_file(AVFormatContext *in, AVPacket *pkt, AVFrame *frame)
{
    AVCodecContext *dec = NULL;
    int index, ret;

    if ((ret   = avformat_find_stream_info(in, NULL)) < 0)
        return ret;
    if ((index = av_find_best_stream(in, AVMEDIA_TYPE_AUDIO, -1, -1, NULL, 0)) < 0)
        return index;

    ret = open_decoder(&dec, in->streams[index]);
    while (ret >= 0 && (ret = av_read_frame(in, pkt)) >= 0) {
        if (pkt->stream_index == index)
            ret = decode(dec, pkt, frame);
        av_packet_unref(pkt);
    }
    if (ret == AVERROR_EOF)
        ret = decode(dec, NULL, frame);
    avcodec_free_context(&dec);
    return ret;
}

int main(int argc, char **argv)
{
    AVFormatContext *in = NULL;
    AVFrame *frame;
    AVPacket *pkt;
    int ret;

    if (argc != 2) {
        fprintf(stderr, "usage: %s INPUT > OUTPUT.raw\n", argv[0]);
        return 2;
    }
#ifdef _WIN32
    _setmode(_fileno(stdout), _O_BINARY);
#endif

    frame = av_frame_alloc();
    pkt   = av_packet_alloc();
    ret   = frame && pkt ? avformat_open_input(&in, argv[1], NULL, NULL) : AVERROR(ENOMEM);
    if (ret >= 0)
        ret = decode_file(in, pkt, frame);
    if (ret < 0)
        fprintf(stderr, "%s: %s\n", argv[1], av_err2str(ret));

    avformat_close_input(&in);
    av_frame_free(&frame);
    av_packet_free(&pkt);
    return ret < 0;
}
