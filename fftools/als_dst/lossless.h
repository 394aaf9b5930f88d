/*
 * The ffmpeg command: PCM loses nothing unless the user asks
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

#ifndef FFTOOLS_ALS_DST_LOSSLESS_H
#define FFTOOLS_ALS_DST_LOSSLESS_H

#include "libavcodec/avcodec.h"
#include "libavformat/avformat.h"

struct InputStream;
struct OptionsContext;
struct OutputStream;

/** What a frame was as it left the decoder, before any filter. */
typedef struct AlsDstAudio {
    enum AVSampleFormat format;
    int                 rate;     ///< 0 if the frame came from no decoder of audio
    int                 channels;
} AlsDstAudio;

/** What an output stream needs for its ALS encoder. */
typedef struct AlsDstEncoding {
    int      started;
    int      filtered;  ///< the user has given filters
    unsigned accepted;  ///< the kinds of conversion that were asked for, or have been reported
    int      drop_bits; ///< to reach a stated depth
    int      round;     ///< to nearest, not down
} AlsDstEncoding;

/**
 * Once the user's options are in an audio encoder, choose the sample format for
 * a stated depth or for DSD, and warn if a default would cut the depth of ALS.
 */
void als_dst_set_up_encoder(const struct OptionsContext *o, AVFormatContext *oc, struct OutputStream *ost,
                            AVCodecContext *enc);

/** If a lossless source goes to ALS, have its checksums checked, and fail a join that loses a track. */
int als_dst_check_source(const struct InputStream *ist, AVDictionary **decoder_options);

AlsDstAudio als_dst_describe_audio(const AVFrame *frame);

/**
 * Reduce a frame to a stated depth, and report a conversion that nobody asked for.
 *
 * @param frame may be NULL
 */
int als_dst_prepare_frame(struct OutputStream *ost, const AVCodecContext *enc, AVFrame *frame);

#endif /* FFTOOLS_ALS_DST_LOSSLESS_H */
