/*
 * Hooks of the ffmpeg command for copies of DSD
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

#ifndef FFTOOLS_ALS_DST_DSD_H
#define FFTOOLS_ALS_DST_DSD_H

#include "libavformat/avformat.h"

struct OptionsContext;
struct OutputStream;

/**
 * Where the output holds only DSD and no encoder is named, name "copy".
 *
 * @return an error if an option asks for a change that a copy would ignore
 */
int als_dst_choose_dsd_codec(const struct OptionsContext *o, AVFormatContext *oc,
                             struct OutputStream *ost, const char **codec);

#endif /* FFTOOLS_ALS_DST_DSD_H */
