/*
 * ID3v2 tags of DSD files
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

#ifndef AVFORMAT_DSD_ID3_H
#define AVFORMAT_DSD_ID3_H

#include <inttypes.h>

#include "libavutil/dict.h"
#include "libavformat/avformat.h"
#include "libavformat/id3v2.h"

/* Limits for reading and writing alike. */
#define DSD_MAX_ID3_SIZE   (64 << 20) ///< bytes in one ID3v2 tag
#define DSD_MAX_ID3_FRAMES 8192       ///< in all the tags of a file
#define DSD_MAX_INFLATED   (4 << 20)  ///< bytes from all their compressed frames
#define DSD_MAX_PICTURES   64

/** ID3v2's table of contents counts its chapters in one byte. */
#define DSD_MAX_ID3_CHAPTERS 255

typedef struct DSDTagChapter {
    uint32_t      start, end; ///< in milliseconds
    AVDictionary *metadata;
} DSDTagChapter;

/** One ID3v2 tag as read from a file; id3frame.h tells how the metadata holds all its frames. */
typedef struct DSDTag {
    AVDictionary  *metadata;
    DSDTagChapter *chapters;
    int            nb_chapters;
} DSDTag;

/** What the tags of a file have used of its limits. */
typedef struct DSDTagCensus {
    int     frames;
    int64_t inflated;
    int64_t size; ///< of the latest tag, and those that adjoin it
} DSDTagCensus;

/**
 * Log that a field is past its limit, if it is.
 *
 * @return 0 or AVERROR_INVALIDDATA
 */
static inline int ff_dsd_check_limit(void *logctx, const char *field, int64_t value, int64_t limit)
{
    if (value <= limit)
        return 0;
    av_log(logctx, AV_LOG_ERROR, "The %s exceeds the limit of %"PRId64"\n", field, limit);
    return AVERROR_INVALIDDATA;
}

/* id3parse.c */

struct ID3Frames;

/**
 * Append the frames in so many bytes, such as those of a chapter, to a list.
 * Their data is freed of unsynchronisation and compression, and their text parsed.
 *
 * @param version 2, 3 or 4
 * @param unsync  every frame is unsynchronised by itself
 * @return 0, 1 if the last is cut short, or an error
 */
int ff_id3_parse_frames(void *logctx, struct ID3Frames *list, const uint8_t *p, int size, int version,
                        int unsync, DSDTagCensus *census);

/** The same for a whole tag with its header, which is changed in the process. */
int ff_id3_parse_tag(void *logctx, struct ID3Frames *list, uint8_t *tag, int size, DSDTagCensus *census);

/* id3dec.c */

/**
 * Read the ID3v2 tag at the current position, with any that follow it directly.
 * Each picture becomes a stream of s, unless an earlier call found the same one.
 *
 * @param tag           zeroed; to be freed with ff_dsd_free_tag(), on failure too
 * @param max_size      room that the container gives the tag
 * @param census        zeroed before the file's first tag
 * @param with_pictures 0 once it is too late to add streams
 * @return 0, 1 if the tag is damaged (what could be read is kept), or an error
 */
int ff_dsd_read_id3(AVFormatContext *s, DSDTag *tag, int64_t max_size,
                    DSDTagCensus *census, int with_pictures);

/** Make chapters of a tag's CHAP frames. */
int ff_dsd_export_id3_chapters(AVFormatContext *s, const DSDTag *tag);

void ff_dsd_free_tag(DSDTag *tag);

/* id3enc.c */

/**
 * Choose the version in which to write the tags and chapters of s.
 *
 * @param wanted 3, 4, or 0 for the one that loses least
 */
int ff_dsd_choose_id3_version(AVFormatContext *s, int wanted);

/**
 * Write the tags and chapters of s, and pictures for its streams, as an ID3v2
 * tag; nothing if there are none. What could not be read back is refused.
 *
 * @param pb an empty dynamic buffer
 */
int ff_dsd_write_id3(AVFormatContext *s, AVIOContext *pb, int version,
                     AVPacket *const *pictures, int nb_pictures);

#endif /* AVFORMAT_DSD_ID3_H */
