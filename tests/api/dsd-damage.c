/*
 * Test that damage to DSDIFF and DSF files stays local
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

#define CAPACITY   (1 << 16)
#define DST_FRAMES 12
#define BLOCK      4096 ///< of DSF
#define DSF_HEADER 92

typedef struct Result {
    int     opened, status, errors, has_title;
    int64_t duration; ///< as announced
    int64_t samples;  ///< as delivered, lost frames included
    int     lost, wrong;
} Result;

static int is_dst(const Format *format)
{
    return format->codec_id == AV_CODEC_ID_DST;
}

static int is_dsf(const Format *format)
{
    return !strcmp(format->muxer, "dsf");
}

static int length(const Format *format)
{
    return is_dst(format) ? DST_FRAMES * FRAME : 5001;
}

static Result read_file(MemFile *file, const Format *format, int seekable)
{
    AVPacket *pkt = av_packet_alloc();
    AVFormatContext *s;
    Result r = { 0 };

    errors_logged = 0;
    if ((s = open_demuxer(format, open_io(file, 0, seekable)))) {
        r.opened   = 1;
        r.duration = s->streams[0]->duration;
        while ((r.status = av_read_frame(s, pkt)) >= 0) {
            CHECK(pkt->pts == r.samples, "time %"PRId64, pkt->pts);
            r.samples += pkt->duration;
            if (pkt->flags & AV_PKT_FLAG_CORRUPT)
                r.lost++;
            else
                r.wrong += !is_exact(s, pkt);
            av_packet_unref(pkt);
        }
        r.has_title = !!av_dict_get(s->metadata, "title", NULL, 0);
        close_demuxer(s);
    }
    r.errors = errors_logged;
    av_packet_free(&pkt);
    return r;
}

static int sound_start(const MemFile *file, const Format *format)
{
    if (is_dsf(format))
        return DSF_HEADER;
    return find_id(file, is_dst(format) ? "DST " : "DSD ", find_id(file, "LSCO", 0)) + 12;
}

/** The samples that are complete in the first size bytes of a file. */
static int64_t samples_before(const MemFile *file, const Format *format, int size)
{
    const int bytes = size - sound_start(file, format);
    int frames = 0;

    if (is_dsf(format))
        return FFMIN(bytes / (BLOCK * CHANNELS) * BLOCK +
                     FFMAX(bytes % (BLOCK * CHANNELS) - BLOCK * (CHANNELS - 1), 0), length(format));
    if (!is_dst(format))
        return FFMIN(bytes / CHANNELS, length(format));
    for (int pos = 0; (pos = find_id(file, "DSTF", pos + 1)) > 0;)
        frames += pos + 12 + AV_RB64(file->data + pos + 4) <= size;
    return frames * FRAME;
}

/** Take every size near the ends and in DST, and a sample of those in plain sound. */
static int next_size(const MemFile *file, const Format *format, int size)
{
    return size + (size < 700 || size > file->size - 300 ? 1 : is_dst(format) ? 7 : 97);
}

static void test_truncation(MemFile *file, const Format *format, int seekable)
{
    const int start = sound_start(file, format);

    for (int size = 0; size < file->size; size = next_size(file, format, size)) {
        MemFile cut = { .data = file->data, .size = size };
        const Result r = read_file(&cut, format, seekable);
        const int64_t expected = size < start ? 0 : samples_before(file, format, size);

        CHECK(r.opened == (size >= start), "cut at %d", size);
        CHECK(r.samples == expected && !r.lost && !r.wrong, "cut at %d", size);
        if (expected < length(format))
            CHECK(r.errors && (!r.opened || r.status == AVERROR_EOF), "cut at %d", size);
        if (seekable && r.opened)
            CHECK(r.duration == expected, "cut at %d", size);
    }
}

/** The rest of the file arrives once it has been opened. */
static void test_growth(MemFile *file, const Format *format, int seekable)
{
    MemFile part = { .data = file->data, .size = file->size / 2 };
    AVFormatContext *s = open_demuxer(format, open_io(&part, 0, seekable));
    AVPacket *pkt = av_packet_alloc();
    int64_t samples = 0;

    CHECK(s && pkt, "open");
    part.size = file->size;
    for (; av_read_frame(s, pkt) >= 0; av_packet_unref(pkt)) {
        CHECK(pkt->pts == samples && is_exact(s, pkt), "at %"PRId64, samples);
        samples += pkt->duration;
    }
    CHECK(samples == length(format), "%"PRId64" samples", samples);
    av_packet_free(&pkt);
    close_demuxer(s);
}

static void test_full_disk(MemFile *file, const Format *format, int seekable)
{
    const int start = sound_start(file, format);

    for (int size = 0; size < file->size; size = next_size(file, format, size)) {
        MemFile left;
        const int ret = write_file(&left, format, length(format), size, 1);
        const Result r = read_file(&left, format, seekable);

        CHECK(ret == AVERROR(ENOSPC), "%d bytes free", size);
        CHECK(r.samples == (size < start ? 0 : samples_before(file, format, size)) &&
              !r.lost && !r.wrong, "%d bytes free", size);
        CHECK(r.errors || r.samples == length(format), "%d bytes free", size);
        av_free(left.data);
    }
}

/** Try several wrong values in each byte of a header's field. */
static void damage_field(MemFile *file, const Format *format, int seekable, int pos, int size,
                         int max_lost)
{
    static const uint8_t masks[] = { 0x02, 0x20, 0x80, 0xFF };

    for (int i = pos; i < pos + size; i++) {
        for (int m = 0; m < FF_ARRAY_ELEMS(masks); m++) {
            Result r;

            file->data[i] ^= masks[m];
            r = read_file(file, format, seekable);
            file->data[i] ^= masks[m];

            CHECK(r.samples == length(format) && !r.wrong && r.lost <= max_lost &&
                  (r.errors || !r.lost), "byte %d of %d ^ %02X: %"PRId64" samples, %d wrong, "
                  "%d lost", i, pos, masks[m], r.samples, r.wrong, r.lost);
            if (seekable && !is_dsf(format))
                CHECK(r.duration == length(format), "byte %d of %d ^ %02X", i, pos, masks[m]);
        }
    }
}

static void test_headers(MemFile *file, const Format *format, int seekable)
{
    /* The ids of these three are needed, and FRM8's is the signature. */
    static const char sized[][5] = { "FRM8", "FS  ", "CHNL", "CMPR" };
    static const char whole[][5] = { "FVER", "PROP", "LSCO", "FRTE", "DSTI", "DIIN", "DITI", "ID3 " };
    int pos;

    if (is_dsf(format)) {
        damage_field(file, format, seekable,  4, 36, 0); /* up to the size of fmt */
        damage_field(file, format, seekable, 80, 12, 0); /* the data chunk's header */
        damage_field(file, format, seekable, 66,  6, 0); /* the sample count, beyond a block */
        return;
    }

    for (int i = 0; i < FF_ARRAY_ELEMS(sized); i++)
        damage_field(file, format, seekable, find_id(file, sized[i], 0) + 4, 8, 0);
    for (int i = 0; i < FF_ARRAY_ELEMS(whole); i++)
        if ((pos = find_id(file, whole[i], 0)) >= 0)
            damage_field(file, format, seekable, pos, 12, 0);
    /* A pipe cannot look ahead for the end of plain sound. */
    if (seekable || is_dst(format))
        damage_field(file, format, seekable, sound_start(file, format) - 12, 12, 0);

    for (pos = 0; (pos = find_id(file, "DSTF", pos + 1)) > 0;)
        damage_field(file, format, seekable, pos, 12, !seekable);
    for (pos = 0; (pos = find_id(file, "DSTC", pos + 1)) > 0;)
        damage_field(file, format, seekable, pos, 12, 0);
}

/** Blank a stretch that takes several headers; the frames after it must keep their times. */
static void test_blank_sectors(MemFile *file, const Format *format, int seekable)
{
    enum { SECTOR = 1024 };
    const int first = find_id(file, "DSTF", 0), last = find_id(file, "DIIN", 0) - 600 - SECTOR;
    uint8_t saved[SECTOR];

    if (!is_dst(format) || !seekable)
        return;
    for (int pos = first; pos < last; pos += 13) {
        int touched = 0;
        Result r;

        for (int frame = first; frame > 0; frame = find_id(file, "DSTF", frame + 1))
            touched += frame < pos + SECTOR &&
                       frame + 12 + AV_RB64(file->data + frame + 4) + 17 * format->crc > pos;
        memcpy(saved, file->data + pos, SECTOR);
        memset(file->data + pos, 0, SECTOR);
        r = read_file(file, format, seekable);
        memcpy(file->data + pos, saved, SECTOR);

        /* A few zeros at the end of a frame or in its checksum are for the decoder to find. */
        CHECK(r.samples == length(format) && r.errors && r.has_title && r.wrong <= 1 &&
              r.lost + r.wrong <= touched, "at %d: %"PRId64" samples, %d wrong, %d lost",
              pos, r.samples, r.wrong, r.lost);
    }
}

int main(void)
{
    static const struct {
        const char *name;
        void (*run)(MemFile *file, const Format *format, int seekable);
    } tests[] = {
        { "truncation", test_truncation }, { "full disk",     test_full_disk     },
        { "headers",    test_headers    }, { "blank sectors", test_blank_sectors },
        { "growth",     test_growth     },
    };

    av_log_set_callback(count_errors);
    for (int i = 0; i < FF_ARRAY_ELEMS(formats); i++) {
        const Format *format = &formats[i];
        MemFile file;

        CHECK(write_file(&file, format, length(format), CAPACITY, 1) >= 0, "%s", format->name);
        for (int seekable = 1; seekable >= 0; seekable--) {
            const Result r = read_file(&file, format, seekable);

            printf("%s from a %s\n", format->name, seekable ? "file" : "pipe");
            CHECK(r.samples == length(format) && r.duration == r.samples && !r.lost && !r.wrong &&
                  !r.errors && r.status == AVERROR_EOF, "intact");
            for (int t = 0; t < FF_ARRAY_ELEMS(tests); t++) {
                tests[t].run(&file, format, seekable);
                printf("  %s\n", tests[t].name);
            }
        }
        av_free(file.data);
    }
    return 0;
}
