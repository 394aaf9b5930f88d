/*
 * MPEG-4 ALS: correcting the length in a header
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

#ifndef AVFORMAT_ALS_HEADER_H
#define AVFORMAT_ALS_HEADER_H

#include <stdint.h>

#include "libavcodec/als/format/conf.h"
#include "libavformat/avformat.h"

/**
 * Write a configuration again for another length of audio. The sample count
 * and the sizes in the original file's header are corrected, and a CRC that no
 * longer holds is dropped. The result has the size that ff_als_config_write()
 * gives for c, so that it can overwrite a header that is already on disk.
 *
 * @param c    must have no table of unit sizes
 * @param crc  of the audio as it now is, or a negative value if not known
 * @param[out] data extradata, to be freed with av_free()
 * @return its size, or an error
 */
int ff_als_header_for_length(const ALSConfig *c, int64_t samples, int64_t crc,
                             uint8_t **data, void *logctx);

/** Add the tags of the original file, from the header in the extradata, to those that the container has. */
int ff_als_header_export_tags(AVFormatContext *s, const AVCodecParameters *par);

#endif /* AVFORMAT_ALS_HEADER_H */
