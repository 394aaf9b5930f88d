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

#include "ape.h"

const APEPictureFormat ff_als_ape_picture_formats[] = {
    { AV_CODEC_ID_MJPEG,  "jpg",  "\xFF\xD8" },
    { AV_CODEC_ID_PNG,    "png",  "\x89PNG"  },
    { AV_CODEC_ID_GIF,    "gif",  "GIF8"     },
    { AV_CODEC_ID_BMP,    "bmp",  "BM"       },
    { AV_CODEC_ID_TIFF,   "tiff", "II*"      },
    { AV_CODEC_ID_WEBP,   "webp", "RIFF"     },
    { AV_CODEC_ID_JPEGXL, "jxl",  "\xFF\x0A" },
    { AV_CODEC_ID_NONE },
};

const char *const ff_als_ape_picture_types[21] = {
    "Other", "Icon", "Other Icon", "Front", "Back", "Leaflet", "Media", "Lead Artist", "Artist", "Conductor",
    "Band", "Composer", "Lyricist", "Recording Location", "During Recording", "During Performance",
    "Video Capture", "Fish", "Illustration", "Band Logotype", "Publisher Logotype",
};

const AVMetadataConv ff_als_ape_keys[] = {
    { "Year",         "date"         },
    { "Album Artist", "album_artist" },
    { 0 },
};
