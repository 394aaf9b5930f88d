/*
 * ID3v2 tags of DSD files: from bytes to frames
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

#ifndef AVFORMAT_DSD_ID3PARSE_H
#define AVFORMAT_DSD_ID3PARSE_H

#include "id3.h"
#include "id3frame.h"

/**
 * Append the frames in so many bytes, such as those of a chapter, to a list.
 * Their data is freed of unsynchronisation and compression, and their text parsed.
 *
 * @param version 2, 3 or 4
 * @param unsync  every frame is unsynchronised by itself
 * @return 0, 1 if the last is cut short, or an error
 */
int ff_id3_parse_frames(void *logctx, ID3Frames *list, const uint8_t *p, int size, int version,
                        int unsync, DSDTagCensus *census);

/** The same for a whole tag with its header, which is changed in the process. */
int ff_id3_parse_tag(void *logctx, ID3Frames *list, uint8_t *tag, int size, DSDTagCensus *census);

#endif /* AVFORMAT_DSD_ID3PARSE_H */
