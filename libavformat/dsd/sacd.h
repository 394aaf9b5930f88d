/*
 * Super Audio CD images: what the files of the demuxer share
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

#ifndef AVFORMAT_DSD_SACD_H
#define AVFORMAT_DSD_SACD_H

#include <stdint.h>

#include "libavutil/dict.h"
#include "libavformat/avformat.h"
#include "track.h"

/**
 * @file
 * An image is a row of sectors. The master table of contents (TOC) has the
 * disc's text and points to one or two areas, stereo and multichannel. An area
 * is its own TOC, its audio, and a spare copy of that TOC.
 *
 * Audio comes in frames of 1/75 s, numbered from the start of the area. A
 * frame is cut into parts, which the format calls packets, and a sector holds
 * up to seven of those. Numbers are big-endian.
 */

#define SACD_SECTOR       2048 ///< bytes of data in a sector
#define SACD_MASTER_TOC   510  ///< its first sector
#define SACD_FRAME_BYTES  4704 ///< of DSD in each channel
#define SACD_SAMPLE_RATE  352800
#define SACD_MAX_PARTS    7    ///< in a sector
#define SACD_FRAME_REACH  32   ///< sectors in which another frame is sure to start
#define SACD_MAX_TOC      512  ///< sectors in the TOC of an area
#define SACD_MAX_TEXT     4096 ///< bytes in one text
#define SACD_MASTER_SIZE  (2 * SACD_SECTOR) ///< what is used of it: the head, and the first language

#define SACD_MASTER_ID    "SACDMTOC"
#define SACD_DISC_TEXT_ID "SACDText"
#define SACD_ID_SIZE      8

/** In the order of the master TOC. */
enum SACDAreaKind { SACD_STEREO, SACD_MULTICHANNEL, SACD_KINDS };

/** How a file stores sectors. */
typedef struct SACDStorage {
    int size;   ///< of a stored sector
    int offset; ///< of the data in it
} SACDStorage;

/** The TOC of an area. */
typedef struct SACDToc {
    enum SACDAreaKind kind;
    int64_t  copies[2]; ///< first sectors according to the master TOC, 0 for none
    int64_t  found[2];  ///< and in the file, which may have lost or gained sectors
    int      size;      ///< in bytes
    uint8_t *data;
} SACDToc;

typedef struct SACDPart {
    const uint8_t *data; ///< valid until the area's next sector is read
    int size;
    int frame;     ///< the number of the frame that it starts, else -1
    int count;     ///< of the parts of that frame, if it is DST
    int is_last;   ///< it runs to the end of its sector
    int after_bad; ///< bad sectors were passed on the way to it
} SACDPart;

/** A place in the audio of an area. */
typedef struct SACDCursor {
    int64_t sector;
    int     part;
    int64_t end; ///< the sector at which to stop
} SACDCursor;

typedef struct SACDArea {
    /* From the TOC */
    SACDToc  toc;
    int      channels;
    int      is_dst;
    int      nb_tracks;
    int      origin;    ///< the frame at time 0
    int      nb_frames; ///< from frame 0
    int64_t  first_sector, end_sector;

    int      nb_present; ///< frames; below nb_frames if the image is cut off
    DSDTrack track;

    SACDCursor at;
    int64_t    good_sector; ///< where the latest whole frame ended
    int        next;        ///< frame to deliver
    int        resume;      ///< the frames from next up to this one are lost
    int        located;     ///< the cursor leads to the next frame; it does not after a seek
    int        ended;

    uint8_t *cache;     ///< stored sectors
    int64_t  cache_sector;
    int      cache_size;
} SACDArea;

typedef struct SACDDemuxContext {
    const AVClass *class;
    int area_option; ///< enum SACDAreaKind, or SACD_KINDS for all
    int track_number;
    int lead_in;

    SACDStorage storage;
    int64_t     file_size;
    uint8_t     master[SACD_MASTER_SIZE];
    SACDArea    areas[SACD_KINDS]; ///< one for each stream
    int         nb_areas;

    int64_t time;        ///< of the latest packet or seek
    int64_t sought;      ///< the time of the latest seek, which may lie inside a frame of plain DSD
    int     status;      ///< what reading returns until the next seek, if not 0
    int     text_warned;
} SACDDemuxContext;

/** The time of a frame in the stream. */
static inline int64_t ff_sacd_frame_time(const SACDArea *a, int frame)
{
    return (int64_t)(frame - a->origin) * SACD_FRAME_BYTES - a->track.start;
}

/* sacd_sector.c */

#define SACD_STORAGES 3
extern const SACDStorage ff_sacd_storages[SACD_STORAGES];

/** Read the data of sectors. What lies past the end of the file reads as zeros. */
int ff_sacd_read_sectors(AVFormatContext *s, int64_t sector, uint8_t *data, int size);

/** The number of the frame at a time code, or -1 if that is not one. */
int ff_sacd_frame_number(const uint8_t *time_code);

/** Tell whether a sector is one value throughout, as tools leave those that they cannot read. */
int ff_sacd_is_blank(const uint8_t *sector);

/** Tell whether a sector has the syntax of an area's audio. */
int ff_sacd_is_audio(const SACDArea *a, const uint8_t *sector);

/**
 * Move to the first part of a frame, be it its start or not, at or after the
 * cursor. Incrementing at->part then steps over it.
 *
 * @return 0, AVERROR_EOF at the cursor's end or that of the file, or an error
 */
int ff_sacd_find_part(AVFormatContext *s, SACDArea *a, SACDCursor *at, SACDPart *part);

/** The same for the start of a frame. */
int ff_sacd_find_start(AVFormatContext *s, SACDArea *a, SACDCursor *at, SACDPart *part);

/* sacd_frame.c */

/**
 * Join the frame that starts at the cursor, and move past what was taken.
 *
 * @return 1, 0 if the frame is not whole and pkt is left blank, or an error
 */
int ff_sacd_join_frame(AVFormatContext *s, SACDArea *a, SACDCursor *at, AVPacket *pkt);

/** Set a cursor a little before a frame. */
int ff_sacd_locate(AVFormatContext *s, SACDArea *a, int frame, SACDCursor *at);

/* sacd_toc.c */

const char *ff_sacd_area_name(enum SACDAreaKind kind);
const char *ff_sacd_area_id(enum SACDAreaKind kind);

/** Fill in where an area's TOC is. @return 0 if the disc has no such area */
int ff_sacd_place_toc(const uint8_t *master, enum SACDAreaKind kind, SACDToc *toc);

/** Tell whether the first sector of a master TOC makes sense. */
int ff_sacd_is_master(const uint8_t *master);

/** Weigh what is wrong with a TOC: the more would be lost, the higher. */
int ff_sacd_toc_faults(const SACDToc *toc);

/** Fill in an area from its TOC. */
int ff_sacd_parse_toc(AVFormatContext *s, SACDArea *a);

/** Set the tags of the disc, in place of any that s has, and make chapters of an area's tracks. */
int ff_sacd_export_album(AVFormatContext *s, const SACDArea *a);

/** Set the tags that describe an area. */
int ff_sacd_export_area(AVFormatContext *s, const SACDArea *a, AVDictionary **tags);

/* sacd_text.c */

#define SACD_LATIN1 2

/**
 * Set a tag, unless the text is empty.
 *
 * @param size    of the room for the text, which a zero may end earlier
 * @param charset its code on the disc
 */
int ff_sacd_set_text(AVFormatContext *s, AVDictionary **tags, const char *key,
                     const uint8_t *text, int size, int charset);

/* sacd_recover.c */

/** Find how sectors are stored, and read the master TOC from the best of its copies. */
int ff_sacd_read_master(AVFormatContext *s);

/** Read the TOC of an area from the best of its copies. */
int ff_sacd_read_toc(AVFormatContext *s, SACDToc *toc);

/** Find an area's audio in the file. Refuse it if encrypted, and count its frames if cut off. */
int ff_sacd_survey(AVFormatContext *s, SACDArea *a);

/**
 * Where sectors are missing from the file, the end of a later frame can make up
 * the count or the size of the one being joined. Only what follows shows that.
 *
 * @param at           just after the frame
 * @param fills_sector whether its last part runs to the end of the sector
 * @return 1 if that may have happened, 0 if not, or an error
 */
int ff_sacd_may_be_spliced(AVFormatContext *s, SACDArea *a, SACDCursor at, int frame, int fills_sector);

/** Move to the area's next frame or, if that is lost, report it and set a->resume. */
int ff_sacd_resync(AVFormatContext *s, SACDArea *a);

/** Make the packet that stands for a lost frame. */
int ff_sacd_make_silence(const SACDArea *a, AVPacket *pkt);

#endif /* AVFORMAT_DSD_SACD_H */
