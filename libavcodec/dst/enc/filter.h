/*
 * DST encoder: from the channels' fits to the frame's filters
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

#ifndef AVCODEC_DST_ENC_FILTER_H
#define AVCODEC_DST_ENC_FILTER_H

#include "libavcodec/dst/header.h"
#include "fit.h"

/**
 * Decide which channels share a filter, and make the filters. Every coefficient
 * is in -255 .. 255, so that Z fits 16 bits, and the very first is odd (DST_Y_Bit).
 * A channel that shares gets the shared weights in its fit.
 */
void ff_dst_choose_filters(DSTFitter *f, DSTChannel *channels, int nb_channels,
                           DSTTableSet *filters);

#endif /* AVCODEC_DST_ENC_FILTER_H */
