/*
 * The APEv2 tag of a raw ALS file: what reading and writing share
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

#ifndef AVFORMAT_ALS_APE_H
#define AVFORMAT_ALS_APE_H

#include "libavcodec/codec_id.h"
#include "libavformat/metadata.h"

/* Flags of the tag's header and footer */
#define APE_HAS_HEADER (1U << 31)
#define APE_IS_HEADER  (1U << 29)
/* Flags of an item */
#define APE_KIND_MASK  6
#define APE_BINARY     2

#define APE_SAMPLES_KEY "ALS_SAMPLES"
#define APE_CRC_KEY     "ALS_CRC"
#define APE_COVER_KEY   "Cover Art ("
/* The name of a picture that has no description, without its extension */
#define APE_COVER_NAME  "cover"

/* Limits for reading and writing alike */
#define APE_MAX_SIZE   (64 << 20)
#define APE_MAX_ITEMS  2048
#define APE_MAX_COVERS 64

typedef struct APEPictureFormat {
    enum AVCodecID id;
    char           extension[5];
    char           magic[5];     ///< the usual start of such a file
} APEPictureFormat;

/** Ends with AV_CODEC_ID_NONE. */
extern const APEPictureFormat ff_als_ape_picture_formats[];

/** What follows APE_COVER_KEY, in the order of ff_id3v2_picture_types. */
extern const char *const ff_als_ape_picture_types[21];

/** The keys that FFmpeg and APEv2 name differently. */
extern const AVMetadataConv ff_als_ape_keys[];

#endif /* AVFORMAT_ALS_APE_H */
