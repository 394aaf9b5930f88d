/*
 * The chunks of the file that an ALS stream was made from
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

#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "original.h"

static const ALSChunkSyntax syntaxes[] = {
    { "RIFF", "WAVE", "fmt ", "data", "WAVE",   ".wav",  "wav",  ALS_FILE_WAVE,   0, 12,  4, 4,  0, 2, 0 },
    { "RIFX", "WAVE", "fmt ", "data", "WAVE",   ".wav",  "wav",  ALS_FILE_RAW,    1, 12,  4, 4,  0, 2, 0 },
    { "RF64", "WAVE", "fmt ", "data", "RF64",   ".wav",  "wav",  ALS_FILE_RF64,   0, 12,  4, 4,  0, 2, 0 },
    { "BW64", "WAVE", "fmt ", "data", "RF64",   ".wav",  "wav",  ALS_FILE_RF64,   0, 12,  4, 4,  0, 2, 0 },
    { "riff", "wave", "fmt ", "data", "Wave64", ".w64",  "w64",  ALS_FILE_WAVE64, 0, 40, 16, 8, 24, 8, 0 },
    { "FORM", "AIFF", "COMM", "SSND", "AIFF",   ".aiff", "aiff", ALS_FILE_AIFF,   1, 12,  4, 4,  0, 2, 8 },
    { "FORM", "AIFC", "COMM", "SSND", "AIFF",   ".aifc", "aiff", ALS_FILE_AIFF,   1, 12,  4, 4,  0, 2, 8 },
    { "caff", "\0\1", "desc", "data", "CAF",    ".caf",  "caf",  ALS_FILE_RAW,    1,  8,  4, 8,  0, 1, 4 },
};

/** Copy what a part that starts at offset has of the bytes from pos on. */
static void peek_part(ALSEmbedded part, int64_t offset, int64_t pos, uint8_t *buf, int size)
{
    const int64_t from = FFMAX(pos, offset), to = FFMIN(pos + size, offset + part.size);

    if (from < to)
        memcpy(buf + (from - pos), part.data + (from - offset), to - from);
}

void ff_als_original_peek(const ALSOriginal *o, int64_t pos, uint8_t *buf, int size)
{
    av_assert1(pos >= 0);
    memset(buf, 0, size);
    if (pos >= o->size)
        return;
    if (o->read) {
        o->read(o->opaque, pos, buf, FFMIN(size, o->size - pos));
    } else {
        peek_part(o->header, 0, pos, buf, size);
        peek_part(o->trailer, o->size - o->trailer.size, pos, buf, size);
    }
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

static int identify(ALSOriginal *o)
{
    uint8_t buf[28];
    ALSChunk ds64;

    ff_als_original_peek(o, 0, buf, sizeof(buf));
    o->start = id3v2_size(buf);
    ff_als_original_peek(o, o->start, buf, sizeof(buf));
    for (const ALSChunkSyntax *s = syntaxes; s < syntaxes + FF_ARRAY_ELEMS(syntaxes); s++)
        if (!memcmp(buf, s->magic, 4) && !memcmp(buf + (s->first - s->id_size), s->form, 4))
            o->syntax = s;

    if (o->syntax && o->syntax->type == ALS_FILE_RF64 && ff_als_chunk_find(o, "ds64", &ds64) && ds64.size >= 16) {
        ff_als_original_peek(o, ds64.body + 8, buf, 8);
        o->ds64_data_size = FFMIN(AV_RL64(buf), INT64_MAX / 2);
    }
    return o->syntax != NULL;
}

int ff_als_original_open(ALSOriginal *o, int64_t size, ALSReadAt *read, void *opaque)
{
    /* With this bound, no offset plus size overflows. */
    *o = (ALSOriginal){ .size = FFMIN(size, INT64_MAX / 4), .read = read, .opaque = opaque };
    return identify(o);
}

int ff_als_original_open_stored(ALSOriginal *o, ALSEmbedded header, int64_t audio_size, ALSEmbedded trailer)
{
    av_assert1(audio_size >= 0 && audio_size <= INT64_MAX / 8);
    header.size  = ff_als_stored_size(&header);
    trailer.size = ff_als_stored_size(&trailer);
    *o = (ALSOriginal){ .size = header.size + audio_size + trailer.size, .header = header, .trailer = trailer };
    return identify(o);
}

/** @return whether the ID and the size are plausible */
static int read_chunk(const ALSOriginal *o, int64_t pos, ALSChunk *chunk)
{
    const ALSChunkSyntax *s = o->syntax;
    uint8_t buf[24];
    const uint8_t *field = buf + s->id_size;
    uint64_t size;

    ff_als_original_peek(o, pos, buf, sizeof(buf));
    size = s->size_size == 8 ? (s->big_endian ? AV_RB64(field) : AV_RL64(field))
                             : (s->big_endian ? AV_RB32(field) : AV_RL32(field));
    chunk->id   = AV_RL32(buf);
    chunk->body = pos + s->id_size + s->size_size;
    chunk->size = FFMAX((int64_t)FFMIN(size, INT64_MAX / 2) - s->size_bias, 0);
    if (o->ds64_data_size && chunk->id == AV_RL32(s->audio_id))
        chunk->size = o->ds64_data_size;

    for (int i = 0; i < 4 && s->id_size == 4; i++)
        if (buf[i] < ' ' || buf[i] > '~')
            return 0;
    return size >= s->size_bias;
}

int ff_als_chunk_at(const ALSOriginal *o, int64_t pos, ALSChunk *chunk)
{
    return read_chunk(o, pos, chunk) && chunk->size <= o->size - chunk->body;
}

int64_t ff_als_chunk_after(const ALSOriginal *o, int64_t pos)
{
    const int64_t aligned = o->start + FFALIGN(pos - o->start, o->syntax->alignment);
    ALSChunk chunk;
    uint8_t pad;

    ff_als_original_peek(o, pos, &pad, 1);
    if (pad && !ff_als_chunk_at(o, aligned, &chunk) &&
        (ff_als_chunk_at(o, pos, &chunk) || pad == o->syntax->audio_id[0]))
        return pos; /* the size of the audio chunk may be unset */
    return aligned;
}

int ff_als_chunk_next(const ALSOriginal *o, ALSChunk *chunk)
{
    const int64_t pos = chunk->count ? ff_als_chunk_after(o, chunk->body + chunk->size)
                                     : o->start + o->syntax->first;

    read_chunk(o, pos, chunk);
    return chunk->body <= o->size && chunk->count++ < ALS_MAX_CHUNKS;
}

int ff_als_chunk_find(const ALSOriginal *o, const char *id, ALSChunk *chunk)
{
    for (*chunk = (ALSChunk){ 0 }; ff_als_chunk_next(o, chunk);)
        if (chunk->id == AV_RL32(id))
            return 1;
    return 0;
}

/** Write a field of 4 or 8 bytes if the header has it. A value too large becomes all ones. */
static void set_field(const ALSOriginal *o, uint8_t *header, int64_t pos, int bytes, uint64_t value)
{
    if (bytes == 4)
        value = FFMIN(value, UINT32_MAX);
    for (int i = 0; i < bytes && pos + bytes <= o->size; i++)
        header[pos + (o->syntax->big_endian ? bytes - 1 - i : i)] = value >> 8 * i;
}

void ff_als_original_resize(const ALSConfig *c, uint8_t *header, int64_t samples)
{
    const int64_t audio_size = ff_als_audio_size(c, samples);
    const ALSChunkSyntax *s;
    ALSOriginal o;
    int64_t size;

    if (!ff_als_original_open_stored(&o, (ALSEmbedded){ header, c->header.size }, 0, (ALSEmbedded){ 0 }))
        return;
    s    = o.syntax;
    size = o.size - o.start + audio_size + ff_als_stored_size(&c->trailer) - s->id_size - s->size_size;
    /* In RF64 the 32-bit sizes are all ones, and ds64 has the true ones. CAF has no outer size. */
    if (s->type != ALS_FILE_RF64 && s->first > 2 * s->id_size)
        set_field(&o, header, o.start + s->id_size, s->size_size, size + s->size_bias);

    for (ALSChunk chunk = { 0 }; ff_als_chunk_next(&o, &chunk);) {
        if (chunk.id == AV_RL32(s->audio_id)) {
            if (s->type != ALS_FILE_RF64)
                set_field(&o, header, chunk.body - s->size_size, s->size_size,
                          o.size - chunk.body + audio_size + s->size_bias);
            break;
        } else if (chunk.id == AV_RL32("fact") && chunk.size >= s->size_size) {
            set_field(&o, header, chunk.body, s->size_size, samples);
        } else if (chunk.id == AV_RL32("COMM") && s->type == ALS_FILE_AIFF && chunk.size >= 6) {
            set_field(&o, header, chunk.body + 2, 4, samples);
        } else if (chunk.id == AV_RL32("ds64") && chunk.size >= 24) {
            set_field(&o, header, chunk.body,      8, size);
            set_field(&o, header, chunk.body +  8, 8, audio_size);
            set_field(&o, header, chunk.body + 16, 8, samples);
        }
    }
}
