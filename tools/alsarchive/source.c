/*
 * alsarchive: find the audio in a WAVE, RF64, Wave64 or AIFF file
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

#include "libavutil/avutil.h"
#include "libavutil/intreadwrite.h"

#include "report.h"
#include "source.h"

#define WAVE_PCM        0x0001
#define WAVE_FLOAT      0x0003
#define WAVE_EXTENSIBLE 0xFFFE

/* The most that libavcodec's encoder takes. */
#define MAX_CHANNELS  512
#define MAX_PART_SIZE (64 << 20) ///< of the header or the trailer
#define MAX_SAMPLES   (UINT32_MAX - 1)

/** More bytes than this after the audio, if they are no chunk or tag, are audio too. */
#define MAX_STRAY_BYTES 65536

/** How a kind of file lays out its chunks. */
typedef struct Syntax {
    char magic[5], form[5], other_form[5];
    enum FileType type;
    int id_size;     ///< a Wave64 GUID begins with the four letters of the RIFF ID
    int size_size;
    int size_bias;   ///< Wave64 sizes count the chunk's own header
    int alignment;
} Syntax;

static const Syntax syntaxes[] = {
    { "RIFF", "WAVE", "WAVE", FILE_TYPE_WAVE,    4, 4,  0, 2 },
    { "RF64", "WAVE", "WAVE", FILE_TYPE_RF64,    4, 4,  0, 2 },
    { "BW64", "WAVE", "WAVE", FILE_TYPE_RF64,    4, 4,  0, 2 },
    { "riff", "wave", "wave", FILE_TYPE_WAVE64, 16, 8, 24, 8 },
    { "FORM", "AIFF", "AIFC", FILE_TYPE_AIFF,    4, 4,  0, 2 },
};

typedef struct Parser {
    Source       *src;
    AVIOContext  *pb;
    const Syntax *syntax;
    int64_t       start;          ///< of the outer chunk, which an ID3v2 tag may precede
    int           aifc;
    int64_t       ds64_data_size; ///< from an RF64 file's ds64 chunk, else 0
    int64_t       aiff_frames;    ///< from an AIFF file's COMM chunk, else 0
} Parser;

/** Read from a position; what lies beyond the end of the file reads as zeros. */
static void peek(const Parser *p, int64_t pos, uint8_t *buf, int size)
{
    memset(buf, 0, size);
    if (pos < p->src->file_size && avio_seek(p->pb, pos, SEEK_SET) >= 0)
        avio_read(p->pb, buf, size);
}

/** @return whether a chunk seems to start at pos; its body may overrun the file */
static int read_chunk_header(const Parser *p, int64_t pos, uint32_t *id, Extent *body)
{
    const Syntax *syntax = p->syntax;
    uint8_t buf[24];
    uint64_t size;

    peek(p, pos, buf, sizeof(buf));
    size = syntax->size_size == 8         ? AV_RL64(buf + 16) :
           syntax->type == FILE_TYPE_AIFF ? AV_RB32(buf + 4) : AV_RL32(buf + 4);
    *id          = AV_RL32(buf);
    body->offset = pos + syntax->id_size + syntax->size_size;
    body->size   = FFMAX((int64_t)FFMIN(size, INT64_MAX / 2) - syntax->size_bias, 0);

    for (int i = 0; i < 4 && syntax->id_size == 4; i++)
        if (buf[i] < ' ' || buf[i] > '~')
            return 0;
    return size >= syntax->size_bias && body->offset <= p->src->file_size;
}

static int starts_chunk(const Parser *p, int64_t pos)
{
    uint32_t id;
    Extent body;

    return read_chunk_header(p, pos, &id, &body) && body.size <= p->src->file_size - body.offset;
}

/** The start of the chunk after one that ends at pos. Some writers omit the padding. */
static int64_t next_chunk(const Parser *p, int64_t pos)
{
    const int64_t aligned = p->start + FFALIGN(pos - p->start, p->syntax->alignment);
    uint8_t pad;

    peek(p, pos, &pad, 1);
    if (pad && !starts_chunk(p, aligned) && (starts_chunk(p, pos) || pad == 'd' || pad == 'S'))
        return pos; /* the size of "data" or "SSND" itself may be unset */
    return aligned;
}

static int starts_tag(const Parser *p, int64_t pos)
{
    uint8_t buf[8];

    peek(p, pos, buf, sizeof(buf));
    return !memcmp(buf, "ID3", 3) || !memcmp(buf, "TAG", 3) || !memcmp(buf, "APETAGEX", 8);
}

/** Whether chunks run on from pos to the end of the file, or nearly. */
static int only_chunks_follow(const Parser *p, int64_t pos)
{
    uint32_t id;
    Extent body;

    while (starts_chunk(p, pos)) {
        read_chunk_header(p, pos, &id, &body);
        pos = next_chunk(p, body.offset + body.size);
    }
    return p->src->file_size - pos <= MAX_STRAY_BYTES;
}

/** Whether it is believable that the audio has this size. */
static int audio_may_end(const Parser *p, int64_t size)
{
    const int64_t end  = p->src->audio.offset + size;
    const int64_t left = p->src->file_size - end;

    if (left < 0)
        return 0;
    /* In so much audio, eight bytes now and then look like the start of a chunk. */
    if (left > MAX_PART_SIZE)
        return only_chunks_follow(p, next_chunk(p, end));
    /* A size of 0 is more often unset than true. */
    return left <= (size ? MAX_STRAY_BYTES : 0) || starts_chunk(p, next_chunk(p, end)) ||
           starts_tag(p, end) || starts_tag(p, end + 1);
}

/** Correct the size of the audio, which a recorder may have left unset, stale or wrapped. */
static int64_t true_audio_size(const Parser *p, int64_t size)
{
    const int64_t left = p->src->file_size - p->src->audio.offset;

    if (p->syntax->size_size == 4 && !p->ds64_data_size && left > size)
        size += (left - size) >> 32 << 32;
    return audio_may_end(p, size) ? size : left;
}

static int parse_fmt(Source *src, const uint8_t *fmt, int64_t size)
{
    const int block_align = AV_RL16(fmt + 12), bits = AV_RL16(fmt + 14);
    PCMFormat *pcm = &src->pcm;
    int tag = AV_RL16(fmt);

    if (size < 16)
        return report_error(AVERROR_INVALIDDATA, "the fmt chunk is too short");
    if (tag == WAVE_EXTENSIBLE && size >= 40) {
        src->channel_mask = AV_RL32(fmt + 20);
        tag               = AV_RL16(fmt + 24);
    }
    if (tag != WAVE_PCM && tag != WAVE_FLOAT)
        return report_error(AVERROR_PATCHWELCOME, "the audio is not PCM: its format tag is 0x%04X", tag);

    pcm->channels = AV_RL16(fmt + 2);
    pcm->rate     = AV_RL32(fmt + 4);
    pcm->floating = tag == WAVE_FLOAT;
    pcm->width    = (bits + 7) / 8;
    /* Where bits counts only the valid ones, the block size tells the container. */
    if (pcm->channels && !(block_align % pcm->channels) && block_align / pcm->channels <= 4)
        pcm->width = FFMAX(pcm->width, block_align / pcm->channels);
    return 0;
}

/** An 80-bit float rounded to an integer, or 0 if that is not within 1...2^31 - 1. */
static int read_extended(const uint8_t *buf)
{
    const int exponent = AV_RB16(buf) - 16383;

    if (exponent < 0 || exponent > 30)
        return 0;
    return FFMIN(((AV_RB64(buf + 2) >> (62 - exponent)) + 1) >> 1, INT32_MAX);
}

static int parse_comm(Parser *p, const uint8_t *comm, int64_t size)
{
    static const struct {
        char id[5];
        uint8_t width, floating, little_endian; ///< a width of 0 is the header's
    } codings[] = {
        { "NONE" }, { "twos" }, { "sowt", 0, 0, 1 }, { "raw ", 1, 0, 1 },
        { "in24", 3 }, { "in32", 4 }, { "42ni", 3, 0, 1 }, { "23ni", 4, 0, 1 },
        { "fl32", 4, 1 }, { "FL32", 4, 1 }, { "fl64", 8, 1 }, { "FL64", 8, 1 },
    };
    const void *id = p->aifc && size >= 22 ? (const void *)(comm + 18) : "NONE";
    PCMFormat *pcm = &p->src->pcm;

    if (size < 18)
        return report_error(AVERROR_INVALIDDATA, "the COMM chunk is too short");
    pcm->channels  = AV_RB16(comm);
    p->aiff_frames = AV_RB32(comm + 2);
    pcm->rate      = read_extended(comm + 8);

    for (int i = 0; i < FF_ARRAY_ELEMS(codings); i++) {
        if (memcmp(id, codings[i].id, 4))
            continue;
        pcm->width     = codings[i].width ? codings[i].width : (AV_RB16(comm + 6) + 7) / 8;
        pcm->floating  = codings[i].floating;
        /* One-byte samples are signed in every coding but "raw ". */
        pcm->msb_first = !codings[i].little_endian || (pcm->width == 1 && !codings[i].width);
        return 0;
    }
    return report_error(AVERROR_PATCHWELCOME, "the audio is not PCM: its compression type is %s",
                        av_fourcc2str(AV_RL32(id)));
}

static void set_audio(const Parser *p, Extent audio)
{
    Source *src = p->src;

    src->audio.offset = FFMIN(audio.offset, src->file_size);
    src->audio.size   = true_audio_size(p, FFMAX(audio.size, 0));
}

static int parse_chunk(Parser *p, uint32_t id, Extent body)
{
    const int aiff = p->syntax->type == FILE_TYPE_AIFF;
    Source *src = p->src;
    uint8_t buf[40];

    peek(p, body.offset, buf, sizeof(buf));
    if (id == AV_RL32(aiff ? "COMM" : "fmt ") && !src->pcm.channels)
        return aiff ? parse_comm(p, buf, body.size) : parse_fmt(src, buf, body.size);

    if (id == AV_RL32("bext") && src->type == FILE_TYPE_WAVE) {
        src->type = FILE_TYPE_BWF;
    } else if (id == AV_RL32("ds64") && src->type == FILE_TYPE_RF64 && body.size >= 16) {
        p->ds64_data_size = FFMIN(AV_RL64(buf + 8), INT64_MAX / 2);
    } else if (id == AV_RL32(aiff ? "SSND" : "data") && !src->audio.offset) {
        const int64_t skip = aiff ? 8 + (int64_t)AV_RB32(buf) : 0;

        set_audio(p, (Extent){ body.offset + skip, p->ds64_data_size ? p->ds64_data_size : body.size - skip });
    }
    return 0;
}

/** Walk the chunks until both the format and the audio, in either order, are found. */
static int parse_chunks(Parser *p, int64_t pos)
{
    const Source *src = p->src;

    while (!src->pcm.channels || !src->audio.offset) {
        uint32_t id;
        Extent body;
        int ret;

        if (src->file_size - pos < p->syntax->id_size + p->syntax->size_size)
            return report_error(AVERROR_INVALIDDATA, "the file has no %s chunk",
                                src->pcm.channels ? "audio" : "valid format");
        read_chunk_header(p, pos, &id, &body);
        if ((ret = parse_chunk(p, id, body)) < 0 || (ret = report_progress(0, 1)) < 0)
            return ret;
        pos = next_chunk(p, body.offset + body.size);
    }
    return 0;
}

static int check_format(const PCMFormat *pcm)
{
    if (pcm->rate <= 0)
        return report_error(AVERROR_INVALIDDATA, "the sample rate is invalid");
    if (pcm->channels > MAX_CHANNELS)
        return report_error(AVERROR_PATCHWELCOME, "the audio has %d channels; the limit is %d",
                            pcm->channels, MAX_CHANNELS);
    if (pcm->width < 1 || pcm->width > 4 || (pcm->floating && pcm->width != 4))
        return report_error(AVERROR_PATCHWELCOME, "ALS cannot hold %d-bit %s samples",
                            8 * pcm->width, pcm->floating ? "float" : "integer");
    return 0;
}

static int check_sizes(const Source *src)
{
    const int64_t header = src->audio.offset, trailer = src->file_size - header - src->audio.size;

    if (FFMAX(header, trailer) > MAX_PART_SIZE)
        return report_error(AVERROR_PATCHWELCOME, "%"PRId64" bytes come %s the audio; the limit is %d",
                            FFMAX(header, trailer), header > trailer ? "before" : "after", MAX_PART_SIZE);
    if (src->samples > MAX_SAMPLES)
        return report_error(AVERROR_PATCHWELCOME, "the audio has %"PRId64" samples; the limit is %"PRIu32,
                            src->samples, MAX_SAMPLES);
    return 0;
}

/** @return the size of an ID3v2 tag with this header, or 0 if it is none */
static int id3v2_size(const uint8_t *buf)
{
    int size = 0;

    if (memcmp(buf, "ID3", 3))
        return 0;
    for (int i = 6; i < 10; i++)
        size = size << 7 | (buf[i] & 0x7F);
    return size + (buf[5] & 0x10 ? 20 : 10); /* with or without a footer */
}

int source_parse(Source *src, AVIOContext *pb)
{
    Parser p = { .src = src, .pb = pb };
    uint8_t buf[28];
    int64_t block_size;
    int ret;

    *src = (Source){ .file_size = avio_size(pb) };
    if (src->file_size < 0)
        return src->file_size;

    peek(&p, 0, buf, sizeof(buf));
    p.start = id3v2_size(buf);
    peek(&p, p.start, buf, sizeof(buf));
    for (int i = 0; i < FF_ARRAY_ELEMS(syntaxes); i++) {
        const Syntax  *syntax = &syntaxes[i];
        const uint8_t *form   = buf + syntax->id_size + syntax->size_size;

        if (!memcmp(buf, syntax->magic, 4) &&
            (!memcmp(form, syntax->form, 4) || !memcmp(form, syntax->other_form, 4))) {
            p.syntax = syntax;
            p.aifc   = !memcmp(form, "AIFC", 4);
        }
    }
    if (!p.syntax)
        return report_error(AVERROR_INVALIDDATA, "not a WAVE, RF64, Wave64 or AIFF file");
    src->type = p.syntax->type;

    if ((ret = parse_chunks(&p, p.start + 2 * p.syntax->id_size + p.syntax->size_size)) < 0 ||
        (ret = check_format(&src->pcm)) < 0)
        return ret;

    /* A partial last sample goes to the trailer, as does the padding that some
     * writers count in the size of an SSND chunk. */
    block_size = (int64_t)src->pcm.channels * src->pcm.width;
    if (src->audio.size == p.aiff_frames * block_size + 1)
        src->audio.size--;
    src->samples    = src->audio.size / block_size;
    src->audio.size = src->samples * block_size;
    /* Without audio, the reference decoder writes no trailer. */
    if (!src->samples)
        src->audio.offset = src->file_size;
    return check_sizes(src);
}
