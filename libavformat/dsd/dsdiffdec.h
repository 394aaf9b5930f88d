/*
 * DSDIFF demuxer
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

#ifndef AVFORMAT_DSD_DSDIFFDEC_H
#define AVFORMAT_DSD_DSDIFFDEC_H

#include <stdint.h>

#include "libavutil/dict.h"
#include "libavcodec/dst/packet.h"
#include "libavformat/als_dst_text.h"
#include "libavformat/avformat.h"
#include "dsdiff.h"
#include "track.h"
#include "id3.h"
#include "input.h"

/** A position that is not known. Sizes are clipped to it, so sums cannot overflow. */
#define DSDIFF_FAR (INT64_C(1) << 60)

/** ff_dsdiff_find_chunk() reads at most this far past the chunk that it finds. */
#define DSDIFF_SCAN_SIZE 4096

#define CRC_CHUNK_SIZE (DSDIFF_HEADER_SIZE + DSDIFF_CRC_SIZE)
#define MIN_CHUNK_SIZE (DSDIFF_HEADER_SIZE + 2)

typedef struct DSDIFFChunk {
    uint32_t id;
    int64_t  pos;  ///< of the header
    int64_t  data; ///< position after the header
    int64_t  size;
    int64_t  next; ///< position after the data and the pad byte
} DSDIFFChunk;

enum DSDIFFSpanType {
    SPAN_FRAME,   ///< a frame and its checksum, if any
    SPAN_FOREIGN, ///< a well-formed chunk of an unknown kind
    SPAN_DAMAGED, ///< anything else, up to the next good header
};

/** A stretch of a DST sound chunk. */
typedef struct DSDIFFSpan {
    enum DSDIFFSpanType type;
    DSDIFFChunk   chunk;  ///< what stands at its start
    int64_t       end;
    int64_t       frames; ///< how many it holds; at first an estimate
    int           pad;    ///< the pad byte of a frame that has been read
    DSTPacketInfo info;
} DSDIFFSpan;

typedef struct DSDIFFTime {
    int64_t seconds;
    int64_t samples; ///< one-bit samples on top of the seconds, may be negative
} DSDIFFTime;

typedef struct DSDIFFMarker {
    DSDIFFTime time;
    int64_t    position; ///< one-bit samples into the sound, set on export
    int        order;    ///< in the file
    enum DSDIFFMarkerType type;
    char      *text;
} DSDIFFMarker;

/** Metadata, kept until all is known: each part can change how another is read. */
typedef struct DSDIFFMetadata {
    AVDictionary *native;     ///< from DIIN and COMT
    DSDIFFTime    start_time; ///< ABSS
    DSDIFFMarker *markers;    ///< starts and stops of tracks
    unsigned      markers_size;
    int           nb_markers;
    DSDTag        tags[DSDIFF_MAX_ID3_TAGS];
    int           nb_tags;

    /* Counted against the limits */
    int           all_markers, comments;
    int64_t       text_size;
    DSDTagCensus  census;
} DSDIFFMetadata;

/** The reader of a DST sound chunk. */
typedef struct DSDIFFFrames {
    int     duration;   ///< of a frame
    int     full_size;  ///< of an uncoded frame, the largest that DST allows
    int     max_size;   ///< of a frame that is still taken for one
    int64_t first;      ///< position of the first frame's chunk
    int64_t declared;   ///< number of frames according to FRTE, 0 if not credible
    int64_t length;     ///< in samples, without the last frame's filling; 0 if not stated

    int64_t pos;        ///< of the next chunk
    int64_t number;     ///< of the next frame
    int64_t lost;       ///< frames to make up before the one at pos
    int     damages;    ///< since the last seek
    int     bad_pad;    ///< a pad byte that is not zero has been logged

    int64_t index_pos;  ///< of the entries of DSTI
    int64_t index_size; ///< number of entries, 0 if there are none to be trusted
    int     index_checked;

    int     surveyed;
    int64_t surplus;     ///< declared frames that estimates do not account for
    int64_t surplus_pos; ///< the damaged place to which they are put down
} DSDIFFFrames;

typedef struct DSDIFFDemuxContext {
    const AVClass *class;
    int      read_tags;
    int      track_number;
    DSDTrack track;

    int64_t  file_size;   ///< DSDIFF_FAR on a pipe
    int64_t  form_start;
    int64_t  form_end;    ///< DSDIFF_FAR if not stated
    int      unfinished;  ///< the writer never came back to fill in the sizes

    int64_t  sound_start; ///< 0 until the sound has been found
    int64_t  sound_end;   ///< DSDIFF_FAR if not stated
    int      sound_exact; ///< it ends where it should: no bytes were lost or added

    int      is_dst;
    uint32_t rate;        ///< of one-bit samples
    uint32_t compression;
    int      speakers;

    int      streaming;   ///< the header has been read
    int64_t  sample;      ///< the next one of plain DSD
    int      packet_samples; ///< of plain DSD
    int      end_status;  ///< what reading returns once the sound has ended

    DSDIFFFrames   frames;
    DSDIFFMetadata meta;
} DSDIFFDemuxContext;

/* dsdiffdec_chunk.c */

/** Go to pos and make sure that a pipe can return there after size more bytes. */
int ff_dsdiff_hold(AVFormatContext *s, int64_t pos, int size);

/**
 * Read the chunk header at pos, whatever it holds.
 *
 * @return 0, AVERROR_EOF if the file ends before or in it, or an I/O error
 */
int ff_dsdiff_read_chunk(AVFormatContext *s, int64_t pos, DSDIFFChunk *chunk);

/**
 * Search the bytes from *pos to end for a chunk header that passes a test.
 *
 * @param[in,out] pos becomes the header's position, else end or the file's end
 * @return 1 if one was found, 0 if not, or an I/O error
 */
int ff_dsdiff_find_chunk(AVFormatContext *s, int64_t *pos, int64_t end,
                         int (*test)(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk));

/** Tell whether an id is four printable characters. */
int ff_dsdiff_is_id(uint32_t id);

/** Tell whether a header is that of a chunk which usually follows the sound. */
int ff_dsdiff_is_trailer(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk);

static inline int ff_dsdiff_is_frame_size(const DSDIFFDemuxContext *c, int64_t size)
{
    return size >= 1 && size <= c->frames.max_size;
}

static inline int ff_dsdiff_is_frame(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    return chunk->id == ID_DSTF && ff_dsdiff_is_frame_size(c, chunk->size);
}

/** Read size bytes at pos into pkt, which is left empty if the file ends first. */
int ff_dsdiff_read_payload(AVFormatContext *s, AVPacket *pkt, int64_t pos, int size);

/** If the chunk whose header was just read is a checksum, add it to the span and return 1. */
int ff_dsdiff_read_crc(AVFormatContext *s, DSDIFFSpan *span, const DSDIFFChunk *chunk);

/** @return 1 if the span's chunk is followed by another or by the end, 0 if not, or an error */
int ff_dsdiff_ends_well(AVFormatContext *s, DSDIFFSpan *span);

/**
 * Read the frame at pos. A span of another type is for ff_dsdiff_recover() to measure.
 *
 * @param pkt if not NULL, gets the data that the header there claims, if it can
 * @return 0, AVERROR_EOF at the end of the sound, or an error
 */
int ff_dsdiff_read_span(AVFormatContext *s, DSDIFFSpan *span, int64_t pos, AVPacket *pkt);

/* dsdiffdec_recover.c */

/**
 * Deal with a span that is no frame, or whose pad byte is not zero: find its end
 * and its number of frames, and leave in pkt the first of them, or nothing.
 *
 * @param pkt NULL to log nothing
 * @return 0, AVERROR_EOF at the end of the sound, or an error
 */
int ff_dsdiff_recover(AVFormatContext *s, DSDIFFSpan *span, AVPacket *pkt);

/* dsdiffdec_header.c */

/**
 * Read the chunks from pos on. A pipe stops at the start of the sound;
 * otherwise the sound is measured and passed over.
 */
int ff_dsdiff_read_chunks(AVFormatContext *s, int64_t pos);

/* dsdiffdec_dst.c */

/** Read a chunk, from the start of its data, if it states the exact length. */
void ff_dsdiff_read_length(AVFormatContext *s, const DSDIFFChunk *chunk);

/** Prepare for reading frames, and set the stream's duration. */
int ff_dsdiff_open_frames(AVFormatContext *s);

/**
 * Read the next frame.
 *
 * @param pkt NULL to pass over it, and over any damage, in silence
 * @return 0, AVERROR_EOF at the end of the sound, or an error
 */
int ff_dsdiff_read_frame(AVFormatContext *s, AVPacket *pkt);

/** Go to a frame; AVERROR_EOF leaves the reader at the end of the sound. */
int ff_dsdiff_seek_frame(AVFormatContext *s, int64_t number);

/* dsdiffdec_index.c */

/**
 * Look a frame up in DSTI.
 *
 * @param[out] size the frame's size
 * @return the position of its chunk, or 0 if there is no index to be trusted
 */
int64_t ff_dsdiff_index_entry(AVFormatContext *s, int64_t number, int *size);

/** The number of frames that begin before pos according to DSTI, or -1. */
int64_t ff_dsdiff_index_count(AVFormatContext *s, int64_t pos);

/* dsdiffdec_meta.c */

/** Read a chunk, from the start of its data, if it holds metadata. */
int ff_dsdiff_read_metadata(AVFormatContext *s, const DSDIFFChunk *chunk);

/** Turn what has been read into tags and chapters. */
int ff_dsdiff_export_metadata(AVFormatContext *s);

void ff_dsdiff_free_metadata(DSDIFFMetadata *meta);

#endif /* AVFORMAT_DSD_DSDIFFDEC_H */
