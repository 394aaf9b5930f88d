/*
 * DSDIFF (DSD Interchange File Format): what demuxer and muxer share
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

/**
 * @file
 * A file is one FRM8 chunk. A chunk is an id, a 64-bit big-endian size and that
 * many bytes, followed by a zero byte if the size is odd.
 */

#ifndef AVFORMAT_DSD_DSDIFF_H
#define AVFORMAT_DSD_DSDIFF_H

#include <stdint.h>

#include "libavutil/channel_layout.h"
#include "libavutil/macros.h"

#define ID_FRM8 MKTAG('F','R','M','8')
#define ID_FVER MKTAG('F','V','E','R')
#define ID_PROP MKTAG('P','R','O','P')
#define ID_DSD  MKTAG('D','S','D',' ')
#define ID_DST  MKTAG('D','S','T',' ')
#define ID_DSTI MKTAG('D','S','T','I')
#define ID_COMT MKTAG('C','O','M','T')
#define ID_DIIN MKTAG('D','I','I','N')
#define ID_MANF MKTAG('M','A','N','F')
#define ID_ID3  MKTAG('I','D','3',' ')
/* In PROP */
#define ID_SND  MKTAG('S','N','D',' ')
#define ID_FS   MKTAG('F','S',' ',' ')
#define ID_CHNL MKTAG('C','H','N','L')
#define ID_CMPR MKTAG('C','M','P','R')
#define ID_ABSS MKTAG('A','B','S','S')
#define ID_LSCO MKTAG('L','S','C','O')
/* In DST */
#define ID_FRTE MKTAG('F','R','T','E')
#define ID_DSTF MKTAG('D','S','T','F')
#define ID_DSTC MKTAG('D','S','T','C')
/* In DIIN */
#define ID_EMID MKTAG('E','M','I','D')
#define ID_MARK MKTAG('M','A','R','K')
#define ID_DIAR MKTAG('D','I','A','R')
#define ID_DITI MKTAG('D','I','T','I')

#define DSDIFF_HEADER_SIZE      12 ///< of a chunk
#define DSDIFF_FRTE_SIZE        6
#define DSDIFF_CRC_SIZE         4
#define DSDIFF_INDEX_ENTRY_SIZE 12
#define DSDIFF_MARK_SIZE        22 ///< without the text

/*
 * The format has no notation for a length that is not known. The muxer's sound
 * chunk claims DSDIFF_OPEN_SOUND, so that any reader goes on to the end of the
 * file; unlike a larger value, it is an offset that file systems can seek to.
 * The size of FRM8 then tells a pipe's output from a file never finished.
 */
#define DSDIFF_OPEN_SOUND      (INT64_C(1) << 40)
#define DSDIFF_FORM_STREAMED   UINT64_MAX
#define DSDIFF_FORM_UNFINISHED 0

/*
 * DST has only whole frames. If the last is filled up, a MANF chunk follows the
 * sound directly: this maker's id, and the 64-bit number of one-bit samples.
 */
#define DSDIFF_MAKER       MKTAG('L','a','v','f')
#define DSDIFF_LENGTH_SIZE 12

/** Stands in for a lost frame: uncoded, but with stuffing bits set and no data. */
#define DSDIFF_LOST_FRAME 0x3F

/** How far a frame may exceed the size that DST allows; decoders do not police that. */
#define DSDIFF_FRAME_EXCESS 4096

#define DSDIFF_MAX_CHANNELS 512
#define DSDIFF_MAX_MARKERS  32768
#define DSDIFF_MAX_COMMENTS 1024
#define DSDIFF_MAX_ID3_TAGS 256
#define DSDIFF_MAX_TEXT     (4 << 20) ///< bytes in a file, outside ID3 tags

#define DSDIFF_KEY_EMID         "edited_master_id"
#define DSDIFF_KEY_START_TIME   "absolute_start_time" ///< of the stream
#define DSDIFF_KEY_COMMENT_TIME "comment_time"        ///< of the stream
#define DSDIFF_KEY_SIZE         32

enum DSDIFFMarkerType {
    DSDIFF_TRACK_START = 0,
    DSDIFF_TRACK_STOP  = 1,
};

enum DSDIFFSpeakers {
    DSDIFF_SPEAKERS_STEREO    = 0,
    DSDIFF_SPEAKERS_5POINT0   = 3,
    DSDIFF_SPEAKERS_5POINT1   = 4,
    DSDIFF_SPEAKERS_UNDEFINED = 0xFFFF,
};

/** The channel that an id of CHNL names, or AV_CHAN_UNKNOWN. */
enum AVChannel ff_dsdiff_channel(uint32_t id);

/** The id in CHNL for one channel of a layout. */
uint32_t ff_dsdiff_channel_id(const AVChannelLayout *layout, int index);

/** The channel mask for a value of LSCO, or 0. */
uint64_t ff_dsdiff_speaker_mask(int speakers);

/** The value of LSCO for a layout. */
enum DSDIFFSpeakers ff_dsdiff_speakers(const AVChannelLayout *layout);

/** The metadata key for a comment of COMT; buf may be used to hold it. */
const char *ff_dsdiff_comment_key(char buf[DSDIFF_KEY_SIZE], int type, int reference);

/** The reverse of ff_dsdiff_comment_key(); returns 0 if key is no comment. */
int ff_dsdiff_comment_type(const char *key, int *type, int *reference);

#endif /* AVFORMAT_DSD_DSDIFF_H */
