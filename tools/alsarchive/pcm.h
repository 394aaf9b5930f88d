/*
 * alsarchive: samples as they are stored in an uncompressed file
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

#ifndef TOOLS_ALSARCHIVE_PCM_H
#define TOOLS_ALSARCHIVE_PCM_H

#include <stddef.h>
#include <stdint.h>

#include "libavcodec/als/format/conf.h"

/** Turn the bytes of count samples into left-justified samples. */
void pcm_from_bytes(const ALSConfig *c, void *samples, const uint8_t *bytes, size_t count);

/** The reverse of pcm_from_bytes(). */
void pcm_to_bytes(const ALSConfig *c, uint8_t *bytes, const void *samples, size_t count);

#endif /* TOOLS_ALSARCHIVE_PCM_H */
