/*
 * DST decoder: the layout of its structures, for NEON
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

#ifndef AVCODEC_AARCH64_DST_OFFSETS_H
#define AVCODEC_AARCH64_DST_OFFSETS_H

/* dsp_init.c checks these. */

#define LANE_CODE         0
#define LANE_RANGE        8
#define LANE_NEXT         16
#define LANE_END          24
#define LANE_DSD          32
#define LANE_SIZE         40

#define MODEL_FAR         256
#define MODEL_FAR_ROW     288
#define MODEL_PROBABILITY 4864
#define MODEL_NEAR        4928
#define MODEL_SIZE        6016

#define MODELS_TAP        256
#define MODELS_ODD        480
#define MODELS_LANE       512
#define MODELS_LONG_FAR   96768
#define MODELS_LONG_ODDS  162304
#define MODELS_SIZE       490176

#define TABLES_SHIFT      4096

#endif /* AVCODEC_AARCH64_DST_OFFSETS_H */
