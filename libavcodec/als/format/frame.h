/*
 * MPEG-4 ALS: frame_data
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

#ifndef AVCODEC_ALS_FORMAT_FRAME_H
#define AVCODEC_ALS_FORMAT_FRAME_H

#include <stddef.h>
#include <stdint.h>

#include "block.h"
#include "conf.h"
#include "rlslms.h"

/**
 * Bit j of bs_info, in the order sent. Bit 1 splits the frame; bits 2j and
 * 2j + 1 split the halves that bit j made.
 */
#define ALS_BS_BIT(j)      (0x80000000U >> (j))
/** The channel does not form a pair with the next. */
#define ALS_BS_INDEPENDENT ALS_BS_BIT(0)

/** Samples after a channel's data that may be read and overwritten. */
#define ALS_DATA_PADDING 64

typedef struct ALSChannel {
    uint32_t bs_info;     ///< the same in both channels of a pair, and throughout an MCC frame
    int nb_blocks;
    ALSBlock *block;
    /**
     * The values that are entropy coded, each block's at its offset. The
     * decoder turns them into samples in place. Aligned as by av_malloc().
     */
    int32_t *data;
    ALSRLSExtension rls;  ///< with RLS-LMS
} ALSChannel;

/** One frame (table 2), as read or as planned, without ra_unit_size and float data. */
typedef struct ALSFrame {
    int length;
    int ra;               ///< the first frame of an RA unit
    int mcc;              ///< an MCC frame; must be c->mcc unless c->joint_stereo is set too
    ALSChannel *ch;       ///< in coded order

    int32_t *data_buf;
    ALSBlock *block_buf;
} ALSFrame;

/**
 * Allocate for the largest frame of a stream. All is zero at first.
 *
 * @param history samples of room before each channel's data
 */
int  ff_als_frame_alloc(ALSFrame *f, const ALSConfig *c, int history);
void ff_als_frame_free(ALSFrame *f);

/**
 * Set a channel's bs_info, its nb_blocks, and offset, length and ra of each
 * block, from f->length and f->ra. Blocks beyond a short frame's end are dropped.
 *
 * @return 0, or AVERROR_INVALIDDATA if the frame length cannot be divided so
 */
int ff_als_frame_split(ALSFrame *f, const ALSConfig *c, int channel, uint32_t bs_info);

/** Whether a channel that is not the second of a pair forms one with the next. */
static inline int ff_als_starts_pair(const ALSFrame *f, const ALSConfig *c, int channel)
{
    return c->joint_stereo && !f->mcc && channel + 1 < c->channels &&
           !(f->ch[channel].bs_info & ALS_BS_INDEPENDENT);
}

/** What the reading of frames carries along, and what it found. */
typedef struct ALSReader {
    const ALSDSPContext *dsp;
    enum ALSDialect dialect; ///< tried first; becomes the one that succeeds
    int partial;             ///< more data may follow what is given
    ALSRLSParams rls;

    int ambiguous;           ///< the dialects differ for a block of the last frame
    int truncated;           ///< the failure was that the data ran out
    const char *why;         ///< cause of the failure

    const uint8_t *float_data; ///< diff_float_data of the last frame
    int float_size;
} ALSReader;

/**
 * Read a frame, whose length and ra are inputs. If it fails in one dialect the
 * other is tried. After a failure the frame may be read again.
 *
 * @param buf   followed by AV_INPUT_BUFFER_PADDING_SIZE readable bytes
 * @param exact the frame has to end at size
 * @return the frame's size in bytes, float data included, or AVERROR_INVALIDDATA
 */
int ff_als_frame_read(ALSReader *r, const ALSConfig *c, ALSFrame *f,
                      const uint8_t *buf, size_t size, int exact);

/** The arguments of ff_als_frame_read(), and what it returns. */
typedef struct ALSFrameRequest {
    ALSReader *reader;
    ALSFrame *frame;
    const uint8_t *buf;
    size_t size;
    int result;
} ALSFrameRequest;

/**
 * Read two frames side by side, which with BGMC is faster. They need not end at
 * their size, and no other dialect is tried. Either may be read again, so RLS-LMS,
 * which changes the reader, is not allowed.
 */
void ff_als_frame_read_two(const ALSConfig *c, ALSFrameRequest request[2]);

/**
 * Write a frame. The caller adds ra_unit_size before it and float data after it.
 *
 * @param size needs ALS_WRITE_MARGIN bytes more than the frame takes
 * @return the size in bytes, AVERROR(ENOSPC), or AVERROR_BUG for an illegal plan
 */
int ff_als_frame_write(const ALSEncDSPContext *dsp, const ALSConfig *c, const ALSFrame *f,
                       uint8_t *buf, size_t size);

/**
 * Whether a frame needs something from before an RA frame: samples, because a
 * block's order exceeds its distance from there, or RLS-LMS parameters.
 *
 * @param distance samples from the start of that RA frame to the start of this frame
 */
int ff_als_frame_is_dependent(const ALSConfig *c, const ALSFrame *f, int distance);

#endif /* AVCODEC_ALS_FORMAT_FRAME_H */
