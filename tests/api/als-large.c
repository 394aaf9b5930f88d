/*
 * MPEG-4 ALS: streams beyond 32 bits of samples and of bytes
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
 * usage: als-large
 *
 * Files are written into the current folder; the long ones are small because
 * they are silent. The file above 4 GB exists only as a read callback.
 */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"
#include "libavformat/avformat.h"

#include "check.h"

#define FRAME_LENGTH 65536
#define HEADER_SIZE  30

/* Mono, 16 bits, 48000 Hz, order 0, no CRC. */
static void make_header(uint8_t *header, uint32_t samples, int ra_distance, int ra_flag)
{
    memset(header, 0, HEADER_SIZE);
    memcpy(header, "ALS", 4);
    AV_WB32(header + 4, 48000);
    AV_WB32(header + 8, samples);
    header[14] = 1 << 2;
    AV_WB16(header + 15, FRAME_LENGTH - 1);
    header[17] = ra_distance;
    header[18] = ra_flag << 6;
}

/* Every frame starts with the same byte, and is zero after that. */
static void write_stream(const char *path, int64_t samples, int ra_distance, int frames_per_packet,
                         int first_byte, int frame_size)
{
    AVFormatContext *s = NULL;
    AVPacket *packet = av_packet_alloc();
    AVCodecParameters *par;

    CHECK(packet && avformat_alloc_output_context2(&s, NULL, NULL, path) >= 0);
    CHECK(avformat_new_stream(s, NULL));
    par = s->streams[0]->codecpar;
    par->codec_type     = AVMEDIA_TYPE_AUDIO;
    par->codec_id       = AV_CODEC_ID_MP4ALS;
    par->sample_rate    = 48000;
    par->ch_layout      = (AVChannelLayout)AV_CHANNEL_LAYOUT_MONO;
    par->extradata_size = HEADER_SIZE;
    CHECK(par->extradata = av_mallocz(HEADER_SIZE + AV_INPUT_BUFFER_PADDING_SIZE));
    make_header(par->extradata, UINT32_MAX, ra_distance, 0);
    CHECK(avio_open(&s->pb, path, AVIO_FLAG_WRITE) >= 0 && avformat_write_header(s, NULL) >= 0);

    for (int64_t time = 0; time < samples;) {
        int duration = FFMIN((int64_t)frames_per_packet * FRAME_LENGTH, samples - time);

        CHECK(av_new_packet(packet, (duration + FRAME_LENGTH - 1) / FRAME_LENGTH * frame_size) >= 0);
        memset(packet->data, 0, packet->size);
        for (int i = 0; i < packet->size; i += frame_size)
            packet->data[i] = first_byte;
        packet->pts      = packet->dts = time;
        packet->duration = duration;
        CHECK(av_interleaved_write_frame(s, packet) >= 0);
        time += duration;
    }
    CHECK(av_write_trailer(s) >= 0 && avio_closep(&s->pb) >= 0);
    avformat_free_context(s);
    av_packet_free(&packet);
}

static void show_end(AVFormatContext *s, const char *name)
{
    AVPacket *packet = av_packet_alloc();
    int64_t samples = s->streams[0]->duration;

    CHECK(packet && av_seek_frame(s, 0, samples - 1, AVSEEK_FLAG_BACKWARD) >= 0);
    CHECK(av_read_frame(s, packet) >= 0 && packet->pts + packet->duration == samples);
    printf("%s: %"PRId64" samples, %"PRIu32" in the header; last packet at %"PRId64", %s 4 GB\n",
           name, samples, AV_RB32(s->streams[0]->codecpar->extradata + 6 + 8), packet->pts,
           packet->pos > UINT32_MAX ? "above" : "below");
    av_packet_unref(packet);
    CHECK(av_read_frame(s, packet) == AVERROR_EOF);
    av_packet_free(&packet);
}

static void test_length(const char *path, int64_t samples)
{
    AVFormatContext *s = NULL;

    write_stream(path, samples, 255, 255, 0, 1); // zero blocks
    CHECK(avformat_open_input(&s, path, NULL, NULL) >= 0 && av_opt_set(s->priv_data, "als_units", "1", 0) >= 0);
    CHECK(s->streams[0]->duration == samples);
    show_end(s, path);
    avformat_close_input(&s);
}

/* The whole of a stream without random access in one MP4 sample, as the reference writes it. */
static void test_one_sample(void)
{
    AVFormatContext *s = NULL;
    AVPacket *packet = av_packet_alloc();
    const int frames = 130, frame_size = 2 * FRAME_LENGTH + 1;

    /* Normal blocks of Rice codes with the parameter 15, so of 16 bits each. */
    write_stream("one.mp4", (int64_t)frames * FRAME_LENGTH, 0, frames, 0xBC, frame_size);
    CHECK(packet && avformat_open_input(&s, "one.mp4", NULL, NULL) >= 0);
    CHECK(avformat_index_get_entries_count(s->streams[0]) == 1);
    CHECK(av_read_frame(s, packet) >= 0);
    CHECK(av_seek_frame(s, 0, 1000000, AVSEEK_FLAG_BACKWARD) >= 0);
    for (int64_t i = 0; i < frames; i++) {
        av_packet_unref(packet);
        CHECK(av_read_frame(s, packet) >= 0 && packet->size == frame_size);
        CHECK(packet->pts == i * FRAME_LENGTH && packet->duration == FRAME_LENGTH);
    }
    av_packet_unref(packet);
    CHECK(av_read_frame(s, packet) == AVERROR_EOF);
    printf("one.mp4: one sample comes as %d packets\n", frames);
    avformat_close_input(&s);
    av_packet_free(&packet);
}

#define BIG_UNITS     1500
#define BIG_DISTANCE  32
#define BIG_UNIT_SIZE (3 << 20)
#define BIG_SIZE      (HEADER_SIZE + (int64_t)BIG_UNITS * (4 + BIG_UNIT_SIZE))

typedef struct BigFile {
    int64_t pos, bytes_read;
} BigFile;

/* The units hold bytes that do not parse, so a seek that parsed them would fail. */
static int read_big(void *opaque, uint8_t *buf, int size)
{
    BigFile *f = opaque;
    uint8_t header[HEADER_SIZE];

    make_header(header, (uint32_t)BIG_UNITS * BIG_DISTANCE * FRAME_LENGTH, BIG_DISTANCE, 1);
    size = FFMIN(size, BIG_SIZE - f->pos);
    for (int i = 0; i < size; i++, f->pos++) {
        int offset = (f->pos - HEADER_SIZE) % (4 + BIG_UNIT_SIZE);

        buf[i] = offset < 0 ? header[f->pos] : offset < 4 ? BIG_UNIT_SIZE >> (24 - 8 * offset) : 0xFF;
    }
    f->bytes_read += size;
    return size > 0 ? size : AVERROR_EOF;
}

static int64_t seek_big(void *opaque, int64_t offset, int whence)
{
    BigFile *f = opaque;

    if (whence == AVSEEK_SIZE)
        return BIG_SIZE;
    CHECK(whence == SEEK_SET);
    return f->pos = offset;
}

static void test_size(void)
{
    BigFile file = { 0 };
    uint8_t *buffer = av_malloc(512);
    AVIOContext *pb = avio_alloc_context(buffer, 512, 0, &file, read_big, NULL, seek_big);
    AVFormatContext *s = avformat_alloc_context();

    CHECK(buffer && pb && s);
    s->pb = pb;
    CHECK(avformat_open_input(&s, "", NULL, NULL) >= 0 && av_opt_set(s->priv_data, "als_units", "1", 0) >= 0);
    show_end(s, "big file");
    CHECK(file.bytes_read < BIG_SIZE / 200);
    avformat_close_input(&s);
    av_free(pb->buffer);
    avio_context_free(&pb);
}

int main(void)
{
    av_log_set_level(AV_LOG_ERROR);
    test_length("longest.als", UINT32_MAX - 1);
    test_length("longer.als", UINT32_MAX);
    test_length("long.als", 5000000001);
    test_length("long.mp4", 5000000001);
    test_one_sample();
    test_size();
    return 0;
}
