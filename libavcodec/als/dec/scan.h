/*
 * MPEG-4 ALS: finding the ends of frames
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

#ifndef AVCODEC_ALS_DEC_SCAN_H
#define AVCODEC_ALS_DEC_SCAN_H

#include <stddef.h>
#include <stdint.h>

/** Frames have no sizes or sync words: the scanner parses them, without decoding the audio. */
typedef struct ALSScanner ALSScanner;

/** What is known of the end of the data that a scanner is given. */
enum ALSDataEnd {
    ALS_MORE_MAY_FOLLOW,
    ALS_ENDS_INPUT,      ///< there is no more
    ALS_ENDS_FRAME,      ///< the frame has to end just there
};

/** @param config as for ff_als_config_read(), which logs what is wrong with it */
int avpriv_als_scanner_alloc(ALSScanner **s, const uint8_t *config, size_t size, void *logctx);
void avpriv_als_scanner_free(ALSScanner **s);

/**
 * Parse one frame. RLS-LMS parameters are remembered from frame to frame; a
 * failure changes nothing, so the call can be repeated with more data or
 * another length.
 *
 * A unit is independent if none of its frames that start within max_order
 * samples of its beginning is dependent; with RLS-LMS, if the first is not.
 *
 * @param buf the frame, after any ra_unit_size; AV_INPUT_BUFFER_PADDING_SIZE
 *            readable bytes follow the data
 * @param index  of the frame in its RA unit; not used without random access
 * @param length samples in the frame
 * @param[out] dependent the frame needs something from before its RA unit
 * @param[out] why       the cause of a failure
 * @return the frame's size, AVERROR(EAGAIN) if the data ends within it, or
 *         AVERROR_INVALIDDATA; nothing is logged
 */
int avpriv_als_scan_frame(ALSScanner *s, const uint8_t *buf, size_t size, enum ALSDataEnd end,
                          int index, int length, int *dependent, const char **why);

#endif /* AVCODEC_ALS_DEC_SCAN_H */
