/*
 * MPEG-4 ALS encoder: the tools that a search may use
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

#ifndef AVCODEC_ALS_SEARCH_SETTINGS_H
#define AVCODEC_ALS_SEARCH_SETTINGS_H

#define ALS_MAX_EFFORT 4

/** What the encoder may use. A tool left at -1 is set by the compression level. */
typedef struct ALSSettings {
    int frame_length;    ///< 1 to ALS_MAX_FRAME_LENGTH
    int ra_distance;     ///< frames per RA unit; 0: no random access
    int max_order;       ///< 0 to ALS_MAX_ORDER; at most frame_length if !adapt_order
    int adapt_order;
    int coef_table;      ///< 0 to 2
    int block_levels;    ///< times that a frame may be halved, 0 to 5; frame_length is a multiple of 2^this
    int bgmc;
    int sub_blocks;
    int joint_stereo;
    int mcc;
    int ltp;
    int low_bits;        ///< leave out empty low bits
    int constant_blocks; ///< use zero and constant blocks
    int chan_sort;       ///< ask ff_als_propose_order()
    int effort;          ///< how hard to search, 0 to ALS_MAX_EFFORT

    int last_levels;     ///< block_levels for a short last frame; never set by the user

    /* Constraints, 0 or 1. They restrict what a level sets, not what the caller has set. */
    int simple_profile;  ///< stay within ALS Simple Profile level 1
    int ra_order_zero;   ///< no prediction in RA blocks; needs adapt_order
} ALSSettings;

/** Give a setting a value, unless it has one. */
static inline void ff_als_default(int *setting, int value)
{
    if (*setting < 0)
        *setting = value;
}

#endif /* AVCODEC_ALS_SEARCH_SETTINGS_H */
