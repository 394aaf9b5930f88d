/*
 * MPEG-4 ALS: buffered reading and parsing of frames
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

#ifndef AVFORMAT_ALS_WINDOW_H
#define AVFORMAT_ALS_WINDOW_H

#include <stdint.h>

#include "libavcodec/als/dec/scan.h"
#include "libavcodec/als/format/conf.h"
#include "libavcodec/packet.h"

#include "libavformat/avio.h"

/**
 * While the end of the input is unknown, this many bytes are held back, so
 * that trailing tags are seen before the last frame is parsed.
 */
#define ALS_WINDOW_HOLD_BACK 1024

/**
 * A window on the input. Frames are found only by parsing them, and a pipe
 * cannot be rewound, so bytes stay here until they are released.
 */
typedef struct ALSWindow {
    AVIOContext     *pb;
    const ALSConfig *config;
    int64_t          end;        ///< of the audio; INT64_MAX until it is known

    ALSScanner      *scanner;    ///< allocated on first use
    int              frame_hint; ///< bytes that probably hold the next frame
    const uint8_t   *data;       ///< the buffer, or a packet's data
    uint8_t         *buffer;
    unsigned         capacity;
    int              size;       ///< bytes of data
    int64_t          start;      ///< position of the first of them
    int64_t          keep;       ///< position of the first byte still wanted
} ALSWindow;

/** A run of frames within one random-access (RA) unit. */
typedef struct ALSSpan {
    /* Input */
    int64_t pos;       ///< of the first frame, after any ra_unit_size
    int64_t limit;     ///< the frames cannot go beyond this position
    int     first;     ///< index of the first frame in its unit
    int     samples;   ///< how many to parse
    int     exact;     ///< those samples must end at the limit

    /* Output, also after a failure */
    int     size;      ///< bytes of the complete frames
    int     complete;  ///< samples in them
    int     dependent; ///< one of them needs something from before the unit
    const char *why;   ///< cause of a failure
} ALSSpan;

/** Whether a result is an error of the input or of memory, and not a verdict on the data. */
static inline int ff_als_is_fatal(int ret)
{
    return ret < 0 && ret != AVERROR_EOF && ret != AVERROR_INVALIDDATA;
}

/** Start reading at pos. The configuration may be filled in later. */
void ff_als_window_init(ALSWindow *w, AVIOContext *pb, const ALSConfig *config, int64_t pos);
void ff_als_window_uninit(ALSWindow *w);

/** Look at a packet instead of an input. Positions count from its start. */
void ff_als_window_show(ALSWindow *w, const AVPacket *pkt);

/** Go to pos: what lies before it may be dropped, and nothing before it is read. */
void ff_als_window_move(ALSWindow *w, int64_t pos);

/**
 * Make bytes available. Memory grows with the bytes that arrive, not with size.
 *
 * @param[out] data padded, and valid until the next call on the window
 * @return how many there are: size or more, unless the audio ends; or an error
 */
int ff_als_window_get(ALSWindow *w, int64_t pos, int size, const uint8_t **data);

/**
 * Parse the frames of a span.
 *
 * @return 0, AVERROR_EOF if the data ends within a frame, AVERROR_INVALIDDATA,
 *         or an error of the input; nothing is logged
 */
int ff_als_window_scan(ALSWindow *w, ALSSpan *span);

/**
 * Frames do not state their length. Try every short one on a frame that ends with the input.
 *
 * @param index of the frame in its unit
 * @return the one length that fits; 0 if none or several do, or that is too much work; or an error of the input
 */
int ff_als_window_infer_length(ALSWindow *w, int64_t pos, int index);

/**
 * Tell whether an RA unit needs anything from before it. Audio is parsed only
 * if the configuration allows such units, and then only the first frames.
 *
 * @param pos     of the unit, before any ra_unit_size
 * @param samples in the unit
 * @return 1 if it does or is damaged, 0 if not, or an error of the input
 */
int ff_als_window_depends(ALSWindow *w, int64_t pos, int64_t limit, int samples);

/** Add the frames of a packet to those of another. */
int ff_als_extend_packet(AVPacket *start, const AVPacket *pkt);

#endif /* AVFORMAT_ALS_WINDOW_H */
