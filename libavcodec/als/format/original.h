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

#ifndef AVCODEC_ALS_FORMAT_ORIGINAL_H
#define AVCODEC_ALS_FORMAT_ORIGINAL_H

/**
 * @file
 * An original is an uncompressed audio file made of chunks, in the manner of
 * RIFF. ALS stores all before its audio as the header, and all after it as the
 * trailer. This reader is compiled into each library and program that needs it.
 */

#include <stdint.h>

#include "libavutil/macros.h"

#include "conf.h"

/** A walk gives up after so many. */
#define ALS_MAX_CHUNKS 65536

/** Format tags of WAVE. */
#define ALS_WAVE_PCM        0x0001
#define ALS_WAVE_FLOAT      0x0003
#define ALS_WAVE_EXTENSIBLE 0xFFFE
/** The bits of a channel mask that WAVE defines, which are the same as AV_CH_*. */
#define ALS_WAVE_SPEAKERS   0x3FFFF

/** How a kind of file lays out its chunks. */
typedef struct ALSChunkSyntax {
    char magic[5], form[5];
    char format_id[5], audio_id[5];
    char name[7], extension[6], demuxer[5];
    enum ALSFileType type;
    uint8_t big_endian;
    uint8_t first;      ///< offset of the first chunk; the form comes just before it
    uint8_t id_size;    ///< a Wave64 GUID begins with the four letters of the RIFF ID
    uint8_t size_size;
    uint8_t size_bias;  ///< Wave64 sizes count the chunk's own header
    uint8_t alignment;
    uint8_t audio_skip; ///< bytes of other fields at the start of the audio chunk
} ALSChunkSyntax;

/** Read bytes that lie within the file. After a failure, buf may be left as it is. */
typedef void ALSReadAt(void *opaque, int64_t pos, uint8_t *buf, int size);

typedef struct ALSOriginal {
    const ALSChunkSyntax *syntax; ///< NULL if the file is of no known kind
    int64_t     size;
    int64_t     start;            ///< of the magic, which an ID3v2 tag may precede
    int64_t     ds64_data_size;   ///< from an RF64 file's ds64 chunk, else 0

    ALSReadAt  *read;             ///< NULL if the file is made of the two parts below
    void       *opaque;
    ALSEmbedded header, trailer;
} ALSOriginal;

typedef struct ALSChunk {
    uint32_t id;    ///< as from MKTAG()
    int64_t  body;  ///< its offset
    int64_t  size;  ///< of the body, as stated: 0 to INT64_MAX / 2; it may overrun the file
    int      count; ///< of chunks walked so far
} ALSChunk;

/** @return whether the file is of a known kind; only then may its chunks be walked */
int ff_als_original_open(ALSOriginal *o, int64_t size, ALSReadAt *read, void *opaque);

/** The same for what a stream stores of a file. The audio in between reads as zeros. */
int ff_als_original_open_stored(ALSOriginal *o, ALSEmbedded header, int64_t audio_size, ALSEmbedded trailer);

/** Read from a position; what lies beyond the end of the file reads as zeros. */
void ff_als_original_peek(const ALSOriginal *o, int64_t pos, uint8_t *buf, int size);

/** @return whether a chunk with a plausible ID starts at pos, and ends within the file */
int ff_als_chunk_at(const ALSOriginal *o, int64_t pos, ALSChunk *chunk);

/** @return the start of the chunk after one that ends at pos; some writers omit the padding */
int64_t ff_als_chunk_after(const ALSOriginal *o, int64_t pos);

/** Step from a zeroed chunk to the first, or from any other to the next. @return 0 at the end */
int ff_als_chunk_next(const ALSOriginal *o, ALSChunk *chunk);

/** Find the first chunk with an ID of four letters. @return 0 if there is none */
int ff_als_chunk_find(const ALSOriginal *o, const char *id, ALSChunk *chunk);

/**
 * Make the sizes that a stored header states true of another length of audio.
 * A header of no known kind is left alone.
 *
 * @param header a copy of the header of c, which is changed
 */
void ff_als_original_resize(const ALSConfig *c, uint8_t *header, int64_t samples);

#endif /* AVCODEC_ALS_FORMAT_ORIGINAL_H */
