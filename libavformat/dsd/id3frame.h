/*
 * ID3v2 frames, and the tags that stand for them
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

#ifndef AVFORMAT_DSD_ID3FRAME_H
#define AVFORMAT_DSD_ID3FRAME_H

/**
 * @file
 * Metadata is all that a copy carries over, so it has to hold every frame.
 * A frame of text is shown as a tag, under FFmpeg's usual key. Where writing
 * that tag would not give the frame back, and for every other frame, there is
 * also a "kept frame": an entry with the frame's bytes, escaped as \xNN, and
 * one of these keys:
 *
 *     id3v2.VERSION.ID.KEY       what the tag KEY came from; it changes and goes with that
 *     id3v2.VERSION.ID[+FF][-N]  the Nth frame of its id, with the format flags FF
 */

#include <stdint.h>

#include "libavutil/bprint.h"
#include "libavcodec/codec_id.h"

#define ID3_PREFIX      "id3v2."
#define ID3_KEY_ELEMENT ID3_PREFIX "element" ///< of a chapter, unless it is "ch" and its index
#define ID3_KEY_MIME    ID3_PREFIX "mime"    ///< of a picture, unless it is the codec's usual one

typedef struct ID3Frame {
    char     id[5];
    int      version;     ///< 3 or 4; frames of 2.2 are converted
    int      flags;       ///< not 0 if the data is encrypted or otherwise not readable
    uint8_t *data;
    int      size;

    /* Of a frame of text, in UTF-8 */
    char     language[3]; ///< in COMM and USLT
    char    *description; ///< in those and in TXXX, else NULL
    char    *text;        ///< NULL in any other frame; values are joined with ';'
    int      several;     ///< there is more than one value

    char    *key;         ///< of the tag that stands for it, or NULL
} ID3Frame;

typedef struct ID3Frames {
    ID3Frame *frames;
    int       count;
} ID3Frames;

static inline uint32_t ff_id3_from_syncsafe(uint32_t v)
{
    return (v & 0x7F) | (v >> 1 & 0x7F << 7) | (v >> 2 & 0x7F << 14) | (v >> 3 & 0x7F << 21);
}

static inline uint32_t ff_id3_to_syncsafe(uint32_t v)
{
    return (v & 0x7F) | (v & 0x7F << 7) << 1 | (v & 0x7F << 14) << 2 | (v & 0x7F << 21) << 3;
}

/** Tell whether so many characters are capitals and digits. */
int ff_id3_is_id(const char *id, int length);

/** Tell whether three bytes can stand for a language in a key. */
int ff_id3_is_language(const char *code);

/** Append a blank frame; NULL if memory is short. Earlier ones may move. */
ID3Frame *ff_id3_add_frame(ID3Frames *list);

void ff_id3_free_frames(ID3Frames *list);

/**
 * Read a string in one of ID3's four encodings, and move *p past its terminator.
 *
 * @return valid UTF-8, or NULL if memory is short
 */
char *ff_id3_read_string(const uint8_t **p, const uint8_t *end, int encoding);

/** Fill in the fields for text, if the frame holds text. */
int ff_id3_parse_text(ID3Frame *f);

/** The value of the tag for a frame of text. */
const char *ff_id3_tag_value(const ID3Frame *f);

/** FFmpeg's key for a frame's id, such as "title" for TIT2; else the name itself. */
const char *ff_id3_usual_key(const char *name);

/** Print the key of the tag for a frame of text. */
void ff_id3_tag_key(AVBPrint *key, const ID3Frame *f);

/**
 * Set the id, language and description of the frame that a tag is written as.
 * The caller frees the description.
 */
int ff_id3_frame_for_key(ID3Frame *f, const char *key, int version);

/**
 * Put the date together from its frames, and give those the key "date".
 *
 * @param[out] date left empty if there is none
 * @return 1 if writing it as version 2.3 gives just these frames, 0 if not, or an error
 */
int ff_id3_find_date(ID3Frames *list, AVBPrint *date);

/** Tell whether the ffmpeg command drops a tag from every copy. Its kept frame then stays. */
int ff_id3_is_dropped_key(const char *key);

/** The MIME type that is written for a picture; empty if ID3 has none for the codec. */
const char *ff_id3_usual_mime(enum AVCodecID codec_id);

/** Print the data of the CTOC frame that is written for so many chapters. */
void ff_id3_usual_toc(AVBPrint *toc, int chapters);

#endif /* AVFORMAT_DSD_ID3FRAME_H */
