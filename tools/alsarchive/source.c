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
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/avutil.h"
#include "libavutil/intfloat.h"
#include "libavutil/intreadwrite.h"

#include "report.h"
#include "source.h"

#define MAX_SAMPLES (ALS_UNKNOWN - 1)

/** More bytes than this after the audio, if they are no chunk or tag, are audio too. */
#define MAX_STRAY_BYTES 65536

typedef struct Parser {
    Source *src;
    int64_t aiff_frames; ///< from an AIFF file's COMM chunk, else 0
} Parser;

static int starts_tag(const Parser *p, int64_t pos)
{
    uint8_t buf[8];

    ff_als_original_peek(&p->src->file, pos, buf, sizeof(buf));
    return !memcmp(buf, "ID3", 3) || !memcmp(buf, "TAG", 3) || !memcmp(buf, "APETAGEX", 8);
}

/** Whether chunks run on from pos to the end of the file, or nearly. */
static int only_chunks_follow(const Parser *p, int64_t pos)
{
    ALSChunk chunk;

    while (ff_als_chunk_at(&p->src->file, pos, &chunk))
        pos = ff_als_chunk_after(&p->src->file, chunk.body + chunk.size);
    return p->src->file.size - pos <= MAX_STRAY_BYTES;
}

/** Whether it is believable that the audio has this size. */
static int audio_may_end(const Parser *p, int64_t size)
{
    const int64_t end  = p->src->audio.offset + size;
    const int64_t left = p->src->file.size - end;
    ALSChunk chunk;

    if (left < 0)
        return 0;
    /* In so much audio, eight bytes now and then look like the start of a chunk. */
    if (left > ALS_MAX_EMBEDDED_SIZE)
        return only_chunks_follow(p, ff_als_chunk_after(&p->src->file, end));
    /* A size of 0 is more often unset than true. */
    return left <= (size ? MAX_STRAY_BYTES : 0) ||
           ff_als_chunk_at(&p->src->file, ff_als_chunk_after(&p->src->file, end), &chunk) ||
           starts_tag(p, end) || starts_tag(p, end + 1);
}

/** Correct the size of the audio, which a recorder may have left unset, stale or wrapped. */
static int64_t true_audio_size(const Parser *p, int64_t size)
{
    const int64_t left = p->src->file.size - p->src->audio.offset;

    if (p->src->file.syntax->size_size == 4 && !p->src->file.ds64_data_size && left > size)
        size += (left - size) >> 32 << 32;
    return audio_may_end(p, size) ? size : left;
}

static int parse_fmt(Source *src, const uint8_t *fmt, int64_t size)
{
    const int big = src->file.syntax->big_endian;
    const int block_align = big ? AV_RB16(fmt + 12) : AV_RL16(fmt + 12);
    ALSConfig *pcm = &src->pcm;
    int tag = big ? AV_RB16(fmt) : AV_RL16(fmt);

    if (size < 16)
        return report_error(AVERROR_INVALIDDATA, "the fmt chunk is too short");
    if (tag == ALS_WAVE_EXTENSIBLE && size >= 40) {
        /* Writers of RIFX differ on the order of the extension, and on what to swap in its GUID. */
        const int swapped = big && AV_RL16(fmt + 16) != 22;

        src->channel_mask = swapped ? AV_RB32(fmt + 20) : AV_RL32(fmt + 20);
        tag               = swapped ? AV_RB16(fmt + 24) | AV_RB16(fmt + 26) : AV_RL16(fmt + 24);
    }
    if (tag != ALS_WAVE_PCM && tag != ALS_WAVE_FLOAT)
        return report_error(AVERROR_PATCHWELCOME, "the audio is not PCM: its format tag is 0x%04X", tag);

    pcm->channels    = big ? AV_RB16(fmt + 2) : AV_RL16(fmt + 2);
    pcm->sample_rate = big ? AV_RB32(fmt + 4) : AV_RL32(fmt + 4);
    pcm->bits        = FFALIGN(big ? AV_RB16(fmt + 14) : AV_RL16(fmt + 14), 8);
    pcm->floating    = tag == ALS_WAVE_FLOAT;
    /* Where the header counts only the valid bits, the block size tells the container. */
    if (pcm->channels && !(block_align % pcm->channels) && block_align / pcm->channels <= 4)
        pcm->bits = FFMAX(pcm->bits, block_align / pcm->channels * 8);
    pcm->msb_first = big && pcm->bits > 8;
    return 0;
}

/** CAF's description of the audio. */
static int parse_desc(ALSConfig *pcm, const uint8_t *desc, int64_t size)
{
    const double rate    = av_int2double(AV_RB64(desc));
    const uint32_t flags = AV_RB32(desc + 12), bytes = AV_RB32(desc + 16), channels = AV_RB32(desc + 24);

    if (size < 32)
        return report_error(AVERROR_INVALIDDATA, "the desc chunk is too short");
    if (memcmp(desc + 8, "lpcm", 4))
        return report_error(AVERROR_PATCHWELCOME, "the audio is not PCM: its format is %s",
                            av_fourcc2str(AV_RL32(desc + 8)));
    if (!channels || channels > UINT16_MAX || bytes % channels || bytes / channels > 8 || AV_RB32(desc + 20) != 1)
        return report_error(AVERROR_INVALIDDATA, "the desc chunk has an invalid packet size");

    pcm->channels    = channels;
    pcm->sample_rate = rate >= 1 && rate <= INT_MAX ? lrint(rate) : 0;
    pcm->bits        = bytes / channels * 8;
    pcm->floating    = flags & 1;
    pcm->msb_first   = !(flags & 2) || pcm->bits == 8; /* one-byte samples are signed */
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
    const void *id = !strcmp(p->src->file.syntax->form, "AIFC") && size >= 22 ? (const void *)(comm + 18) : "NONE";
    ALSConfig *pcm = &p->src->pcm;

    if (size < 18)
        return report_error(AVERROR_INVALIDDATA, "the COMM chunk is too short");
    pcm->channels    = AV_RB16(comm);
    p->aiff_frames   = AV_RB32(comm + 2);
    pcm->sample_rate = read_extended(comm + 8);

    for (int i = 0; i < FF_ARRAY_ELEMS(codings); i++) {
        if (memcmp(id, codings[i].id, 4))
            continue;
        pcm->bits      = codings[i].width ? 8 * codings[i].width : FFALIGN(AV_RB16(comm + 6), 8);
        pcm->floating  = codings[i].floating;
        /* One-byte samples are signed in every coding but "raw ". */
        pcm->msb_first = !codings[i].little_endian || (pcm->bits == 8 && !codings[i].width);
        return 0;
    }
    return report_error(AVERROR_PATCHWELCOME, "the audio is not PCM: its compression type is %s",
                        av_fourcc2str(AV_RL32(id)));
}

static int find_format(Parser *p)
{
    Source *src = p->src;
    ALSChunk chunk;
    uint8_t buf[40];
    int ret = 0;

    if (ff_als_chunk_find(&src->file, src->file.syntax->format_id, &chunk)) {
        ff_als_original_peek(&src->file, chunk.body, buf, sizeof(buf));
        ret = chunk.id == AV_RL32("COMM") ? parse_comm(p, buf, chunk.size) :
              chunk.id == AV_RL32("desc") ? parse_desc(&src->pcm, buf, chunk.size) : parse_fmt(src, buf, chunk.size);
    }
    if (ret >= 0 && !src->pcm.channels)
        return report_error(AVERROR_INVALIDDATA, "the file has no valid format chunk");
    return ret;
}

/** Set the extent of the audio to what the file states. */
static int find_audio(Source *src)
{
    const ALSChunkSyntax *syntax = src->file.syntax;
    int64_t skip = syntax->audio_skip;
    ALSChunk chunk;
    uint8_t buf[4];

    if (!ff_als_chunk_find(&src->file, syntax->audio_id, &chunk))
        return report_error(AVERROR_INVALIDDATA, "the file has no audio chunk");
    if (syntax->type == ALS_FILE_AIFF) {
        ff_als_original_peek(&src->file, chunk.body, buf, sizeof(buf));
        skip += AV_RB32(buf);
    }
    src->audio = (Extent){ FFMIN(chunk.body + skip, src->file.size), FFMAX(chunk.size - skip, 0) };
    return 0;
}

static int check_format(const ALSConfig *pcm)
{
    if (pcm->sample_rate <= 0)
        return report_error(AVERROR_INVALIDDATA, "the sample rate is invalid");
    if (pcm->channels > ALS_MAX_CHANNELS)
        return report_error(AVERROR_PATCHWELCOME, "the audio has %d channels; the limit is %d",
                            pcm->channels, ALS_MAX_CHANNELS);
    if (pcm->bits < 8 || pcm->bits > 32 || (pcm->floating && pcm->bits != 32))
        return report_error(AVERROR_PATCHWELCOME, "ALS cannot hold %d-bit %s samples",
                            pcm->bits, pcm->floating ? "float" : "integer");
    return 0;
}

static int check_sizes(const Source *src)
{
    const int64_t header = src->audio.offset, trailer = src->file.size - header - src->audio.size;

    if (FFMAX(header, trailer) > ALS_MAX_EMBEDDED_SIZE)
        return report_error(AVERROR_PATCHWELCOME, "%"PRId64" bytes come %s the audio; the limit is %d",
                            FFMAX(header, trailer), header > trailer ? "before" : "after",
                            ALS_MAX_EMBEDDED_SIZE);
    if (src->samples > MAX_SAMPLES)
        return report_error(AVERROR_PATCHWELCOME, "the audio has %"PRId64" samples; the limit is %"PRIu32,
                            src->samples, MAX_SAMPLES);
    return 0;
}

int source_parse(Source *src, File *file)
{
    Parser p = { .src = src };
    int64_t block_size;
    ALSChunk bext;
    int ret;

    *src = (Source){ 0 };
    if (!file_open_original(file, &src->file))
        return report_error(AVERROR_INVALIDDATA, "not a WAVE, RF64, Wave64, AIFF or CAF file");
    if ((ret = find_format(&p)) < 0 || (ret = find_audio(src)) < 0 || (ret = check_format(&src->pcm)) < 0)
        return ret;
    src->audio.size    = true_audio_size(&p, src->audio.size);
    src->pcm.file_type = src->file.syntax->type;
    if (src->pcm.file_type == ALS_FILE_WAVE && ff_als_chunk_find(&src->file, "bext", &bext))
        src->pcm.file_type = ALS_FILE_BWF;

    /* A partial last sample goes to the trailer, as does the padding that some
     * writers count in the size of an SSND chunk. */
    block_size = ff_als_audio_size(&src->pcm, 1);
    if (src->audio.size == p.aiff_frames * block_size + 1)
        src->audio.size--;
    src->samples    = src->audio.size / block_size;
    src->audio.size = src->samples * block_size;
    /* Without audio, the reference decoder writes no trailer. */
    if (!src->samples)
        src->audio.offset = src->file.size;
    return check_sizes(src);
}

/** The stated size may be unset, or count a partial sample or padding as well. */
static int states_length(const Source *src, const ALSConfig *c, int64_t samples)
{
    const int64_t excess = src->audio.size - ff_als_audio_size(c, samples);
    const int unset = src->file.syntax->size_size == 8 || src->file.ds64_data_size
                      ? src->audio.size > INT64_MAX / 4 : src->audio.size >= UINT32_MAX - src->file.syntax->audio_skip;

    return unset || (excess >= 0 && excess < FFMAX(ff_als_audio_size(c, 1), src->file.syntax->alignment));
}

const char *source_disagreement(const ALSConfig *c, int64_t samples, int sealed)
{
    Source src = { 0 };
    const ALSConfig *pcm = &src.pcm;
    int ret;

    if (!ff_als_original_open_stored(&src.file, c->header, ff_als_audio_size(c, samples), c->trailer))
        return c->header.size && c->file_type != ALS_FILE_RAW && c->file_type <= ALS_FILE_RF64 ? "kind of file" : NULL;
    report_mute(1);
    if ((ret = find_format(&(Parser){ &src })) >= 0)
        ret = find_audio(&src);
    report_mute(0);
    if (ret < 0)
        return sealed ? NULL : "kind of file";

    if (pcm->channels != c->channels)
        return "number of channels";
    /* AIFF has fractional rates, which other encoders may round otherwise. */
    if (llabs((int64_t)pcm->sample_rate - c->sample_rate) > (c->file_type == ALS_FILE_AIFF && !sealed))
        return "sample rate";
    if (pcm->bits != c->bits || pcm->floating != c->floating || pcm->msb_first != c->msb_first)
        return "sample format";
    return sealed || states_length(&src, c, samples) ? NULL : "length";
}
