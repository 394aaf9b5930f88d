/*
 * Test seeking in DSDIFF and DSF files, those above 4 GB included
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

#include "dsd-file.h"

#define FRAMES   400
#define LENGTH   (FRAMES * FRAME)
#define CAPACITY (LENGTH * CHANNELS + (1 << 16))
#define BLOCK    4096 ///< of DSF

/** A long file whose middle repeats, so that only its ends are stored. */
typedef struct LongFile {
    uint8_t head[1 << 18], tail[1 << 20];
    int64_t middle, period, tail_start, size, pos;
} LongFile;

static int granule(const Format *format)
{
    return !strcmp(format->muxer, "dsf") ? BLOCK : FRAME;
}

/** The next packet is whole audio, for a program that takes one frame from each. */
static void check_next(AVFormatContext *s, int ret, int64_t target, int64_t expected)
{
    AVPacket *pkt = av_packet_alloc();

    if (ret >= 0)
        ret = av_read_frame(s, pkt);
    CHECK(expected < 0 ? ret < 0 : ret >= 0 && pkt->pts == expected && is_exact(s, pkt) &&
          pkt->flags == AV_PKT_FLAG_KEY && !av_packet_get_side_data(pkt, AV_PKT_DATA_SKIP_SAMPLES, NULL),
          "seek to %"PRId64" gave %d at %"PRId64, target, ret, pkt->pts);
    av_packet_free(&pkt);
}

/** @param expected the time of the next packet, or -1 if the seek is to fail */
static void check_seek(AVFormatContext *s, int64_t target, int flags, int64_t expected)
{
    check_next(s, av_seek_frame(s, 0, target, flags), target, expected);
}

static void check_range(AVFormatContext *s, int64_t min, int64_t target, int64_t max, int64_t expected)
{
    check_next(s, avformat_seek_file(s, 0, min, target, max, 0), target, expected);
}

/** Plain DSD can be entered at any sample, DST only at a frame. */
static void seek_within_bounds(MemFile *file, const Format *format)
{
    AVFormatContext *s = open_demuxer(format, open_io(file, 0, 1));
    const int dst = format->codec_id == AV_CODEC_ID_DST, at = 7 * FRAME + 100;

    check_range(s, INT64_MIN, at, at,        dst ? 7 * FRAME : at);
    check_range(s, INT64_MIN, at, INT64_MAX, dst ? 7 * FRAME : at);
    check_range(s, at - 99,   at, INT64_MAX, dst ? 8 * FRAME : at);
    check_range(s, at - 99,   at, at + 99,   dst ? -1        : at);
    check_range(s, INT64_MIN, -5, 0,         0);
    check_range(s, INT64_MIN, -5, -1,        -1);
    check_range(s, 0,         INT64_MAX, INT64_MAX, dst ? LENGTH - FRAME : LENGTH - 1);
    check_range(s, LENGTH,    LENGTH,    INT64_MAX, -1);
    /* 1/75 s in microseconds is a little less than a frame. */
    check_next(s, avformat_seek_file(s, -1, 13333, 13333, 13333, 0), 13333, FRAME);
    close_demuxer(s);
}

static void seek_around(MemFile *file, const Format *format)
{
    AVFormatContext *s = open_demuxer(format, open_io(file, 0, 1));
    const int step = granule(format), last = (LENGTH - 1) / step * step;
    uint32_t state = 1;

    CHECK(s && s->streams[0]->duration == LENGTH, "duration");
    check_seek(s, 2 * LENGTH, AVSEEK_FLAG_BACKWARD, last);
    check_seek(s, LENGTH,     AVSEEK_FLAG_BACKWARD, last);
    check_seek(s, LENGTH - 1, AVSEEK_FLAG_BACKWARD, last);
    check_seek(s, INT64_MAX,  AVSEEK_FLAG_BACKWARD, last);
    check_seek(s, last + 1,   0,                    -1);
    check_seek(s, -5,         0,                    0);
    for (int i = 0; i < 200; i++) {
        const int target = ((state = state * 1664525 + 1013904223) >> 8) % last;

        check_seek(s, target, AVSEEK_FLAG_BACKWARD, target / step * step);
        check_seek(s, target, 0, (target + step - 1) / step * step);
    }
    close_demuxer(s);
}

static void seek_in_pipe(MemFile *file, const Format *format)
{
    AVFormatContext *s = open_demuxer(format, open_io(file, 0, 0));
    const int step = granule(format);

    CHECK(s && avformat_find_stream_info(s, NULL) >= 0, "open");
    check_seek(s, 0, AVSEEK_FLAG_BACKWARD, 0);
    check_seek(s, LENGTH / 2, AVSEEK_FLAG_BACKWARD, LENGTH / 2 / step * step);
    close_demuxer(s);
}

/** With an index, a seek reads that and not the frames. */
static void check_index_is_used(MemFile *file, const Format *format)
{
    AVFormatContext *s = open_demuxer(format, open_io(file, 0, 1));

    file->bytes_read = 0;
    check_seek(s, LENGTH - FRAME, 0, LENGTH - FRAME);
    CHECK(file->bytes_read < file->size / 8, "read %"PRId64" bytes", file->bytes_read);
    close_demuxer(s);
}

static void seek_with_bad_indexes(MemFile *file, const Format *format)
{
    uint8_t *index = file->data + find_id(file, "DSTI", 0) + 12, good[FRAMES * 12];
    const int sound = find_id(file, "FRTE", 0);

    memcpy(good, index, sizeof(good));
    for (int kind = 0; kind < 4; kind++) {
        switch (kind) {
        case 0: /* each entry leads to a frame, but most to the wrong one */
            memmove(index + 12 * 10, index + 12 * 11, 12 * (FRAMES - 20));
            break;
        case 1: /* counted from the sound chunk to the frames' headers, as one encoder does */
            for (int i = 0; i < FRAMES; i++)
                AV_WB64(index + 12 * i, AV_RB64(good + 12 * i) - sound - 12);
            break;
        case 2: memset(index, 0x00, sizeof(good)); break;
        case 3: memset(index, 0xFF, sizeof(good)); break;
        }
        seek_around(file, format);
        memcpy(index, good, sizeof(good));
    }
}

/** Frames after a stretch without headers have the same times whichever way they are reached. */
static void seek_past_damage(MemFile *file, const Format *format)
{
    AVFormatContext *s;

    memset(file->data + file->size / 4, 0, 3000);
    memset(file->data + file->size / 2, 0, format->index ? 5000 : 0);
    s = open_demuxer(format, open_io(file, 0, 1));
    check_seek(s, LENGTH - FRAME,  0, LENGTH - FRAME);
    check_seek(s, FRAME,           0, FRAME);
    check_seek(s, 160 * FRAME,     0, 160 * FRAME);
    close_demuxer(s);
}

/** @param[out] size cut down to what is contiguous */
static uint8_t *long_data(LongFile *f, int *size)
{
    int64_t offset = f->pos;

    if (f->tail_start && offset >= f->tail_start) {
        CHECK(offset - f->tail_start + *size <= sizeof(f->tail), "tail");
        return f->tail + offset - f->tail_start;
    }
    if (f->tail_start)
        *size = FFMIN(*size, f->tail_start - offset);
    if (f->middle && offset >= f->middle)
        offset = f->middle + (offset - f->middle) % f->period;
    if (f->middle)
        *size = FFMIN(*size, f->middle + f->period - offset);
    return f->head + offset;
}

static int long_read(void *opaque, uint8_t *buf, int size)
{
    LongFile *f = opaque;
    const uint8_t *data;

    if (f->pos >= f->size)
        return AVERROR_EOF;
    size = FFMIN(size, f->size - f->pos);
    data = long_data(f, &size);
    memcpy(buf, data, size);
    f->pos += size;
    return size;
}

static int long_write(void *opaque, const uint8_t *buf, int total)
{
    LongFile *f = opaque;

    for (int done = 0, size; done < total; done += size, f->pos += size) {
        uint8_t *data;

        size = total - done;
        data = long_data(f, &size);
        if (f->tail_start || f->pos < f->middle + f->period)
            memcpy(data, buf + done, size);
    }
    f->size = FFMAX(f->size, f->pos);
    return total;
}

static int64_t long_seek(void *opaque, int64_t pos, int whence)
{
    LongFile *f = opaque;

    return whence == AVSEEK_SIZE ? f->size : (f->pos = pos);
}

static AVIOContext *open_long(LongFile *f, int write)
{
    AVIOContext *pb = avio_alloc_context(av_malloc(64), 64, write, f,
                                         long_read, long_write, long_seek);

    CHECK(pb && pb->buffer, "no memory");
    pb->direct = write;
    f->pos     = 0;
    return pb;
}

/** Write 4.5 GiB; for DSF, whose muxer would be slow, enlarge a small file. */
static int64_t write_long(LongFile *f, const Format *format)
{
    const int dst = format->codec_id == AV_CODEC_ID_DST, dsf = granule(format) == BLOCK;
    const int channels = dst ? 6 : 1, duration = dst ? 4 * FRAME : dsf ? BLOCK : 1 << 17;
    const int64_t packets = (INT64_C(9) << 29) / (duration * channels);
    AVFormatContext *s = open_muxer(format, open_long(f, 1), 4 * RATE, channels);
    AVPacket *pkt = av_packet_alloc();

    CHECK(pkt && av_new_packet(pkt, duration * channels) >= 0, "no memory");
    memset(pkt->data, 0x5A, pkt->size);
    f->period = pkt->size + 12 * dst;
    CHECK(avformat_write_header(s, NULL) >= 0, "header");
    avio_flush(s->pb);
    f->middle = f->size;
    for (int64_t i = 0; i < (dsf ? 1 : packets); i++) {
        pkt->pts = pkt->dts = i * duration;
        CHECK(av_write_frame(s, pkt) >= 0, "packet %"PRId64, i);
    }
    f->tail_start = avio_tell(s->pb);
    CHECK(av_write_trailer(s) >= 0, "trailer");

    if (dsf) {
        const int64_t added = (packets - 1) * BLOCK;

        AV_WL64(f->head + 12, f->size       += added);
        AV_WL64(f->head + 20, f->tail_start += added);
        AV_WL64(f->head + 64, packets * BLOCK * 8);
        AV_WL64(f->head + 84, packets * BLOCK + 12);
    }
    mem_close(s->pb);
    avformat_free_context(s);
    av_packet_free(&pkt);
    return packets * duration;
}

static void check_long(const Format *format)
{
    LongFile *f = av_mallocz(sizeof(*f));
    AVPacket *pkt = av_packet_alloc();
    const int64_t length = write_long(f, format);
    AVFormatContext *s;

    if (format->codec_id == AV_CODEC_ID_DST && !format->index)
        memcpy(f->tail, "MANF", 4);
    errors_logged = 0;
    s = open_demuxer(format, open_long(f, 0));
    CHECK(s && s->streams[0]->duration == length && av_dict_get(s->metadata, "title", NULL, 0),
          "open");
    CHECK(av_seek_frame(s, 0, length - 1, AVSEEK_FLAG_BACKWARD) >= 0 && av_read_frame(s, pkt) >= 0 &&
          pkt->pts + pkt->duration == length && pkt->pos > UINT32_MAX && pkt->data[0] == 0x5A,
          "last packet");
    av_packet_unref(pkt);
    CHECK(av_read_frame(s, pkt) == AVERROR_EOF && !errors_logged, "end");
    printf("  %"PRId64" samples in %"PRId64" bytes\n", length, f->size);

    close_demuxer(s);
    av_packet_free(&pkt);
    av_free(f);
}

int main(void)
{
    av_log_set_callback(count_errors);
    for (int i = 0; i < FF_ARRAY_ELEMS(formats); i++) {
        const Format *format = &formats[i];
        MemFile file;

        printf("%s\n", format->name);
        CHECK(write_file(&file, format, LENGTH, CAPACITY, 1) >= 0, "write");
        errors_logged = 0;
        seek_around(&file, format);
        seek_within_bounds(&file, format);
        if (format->index) {
            check_index_is_used(&file, format);
            seek_with_bad_indexes(&file, format);
        }
        CHECK(!errors_logged, "%d errors", errors_logged);
        seek_in_pipe(&file, format);
        if (format->codec_id == AV_CODEC_ID_DST)
            seek_past_damage(&file, format);
        av_free(file.data);

        if (!format->crc)
            check_long(format);
    }
    return 0;
}
