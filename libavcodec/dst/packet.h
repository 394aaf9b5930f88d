/*
 * DST streams and packets, as containers and codec see them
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

/**
 * @file
 * What demuxers, muxers, the decoder and the bitstream filters agree on.
 * Everything here is inline, so that libavformat can use it too.
 *
 * - sample_rate is the one-bit rate divided by 8, for DST as for plain DSD.
 *   A "sample" is thus one byte of DSD per channel, or one value of PCM, and
 *   the time base is normally 1 / sample_rate.
 * - A DST packet is exactly one frame, without the container's padding. It is
 *   a key frame and lasts sample_rate / DST_FRAME_RATE samples.
 * - There is no extradata; any that is present is ignored.
 * - A frame that a demuxer knows to be lost or cut short is sent with
 *   AV_PKT_FLAG_CORRUPT and at least one byte. It is logged as damaged and
 *   decodes to silence.
 * - A frame that is only partly audio says so as trim.h describes.
 * - The rest of what a container knows of a frame is a DSTPacketInfo.
 */

#ifndef AVCODEC_DST_PACKET_H
#define AVCODEC_DST_PACKET_H

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/dict.h"
#include "libavutil/error.h"
#include "libavutil/log.h"
#include "libavutil/mem.h"

#include "libavcodec/packet.h"

#define DST_MAX_CHANNELS    6
#define DST_FRAME_RATE      75
#define DST_RATE_STEP       (16 * 44100)
#define DST_MAX_RATE        (4096 * 44100)
#define DST_SILENCE         0x69  ///< a byte of silent DSD, earliest bit on top

/** Travels as AV_PKT_DATA_STRINGS_METADATA. All zero means no side data. */
typedef struct DSTPacketInfo {
    int      has_crc;
    uint32_t crc;     ///< DSDIFF's DSTC: covers the frame's interleaved DSD
    /**
     * The demuxer runs with AV_EF_EXPLODE. A bitstream filter has no context
     * from which it could learn that damage is to be fatal.
     */
    int      explode;
} DSTPacketInfo;

#define DST_KEY_CRC     "dst_crc"
#define DST_KEY_EXPLODE "dst_explode"

/** Attach info to a packet that has no AV_PKT_DATA_STRINGS_METADATA yet. */
static inline int ff_dst_packet_set_info(AVPacket *pkt, const DSTPacketInfo *info)
{
    AVDictionary *dict = NULL;
    char crc[9];
    int ret;

    snprintf(crc, sizeof(crc), "%08"PRIx32, info->crc);
    if ((ret = av_dict_set(&dict, DST_KEY_CRC,     info->has_crc ? crc : NULL, 0)) >= 0 &&
        (ret = av_dict_set(&dict, DST_KEY_EXPLODE, info->explode ? "1" : NULL, 0)) >= 0 && dict) {
        size_t size;
        uint8_t *data = av_packet_pack_dictionary(dict, &size);

        if (!data)
            ret = AVERROR(ENOMEM);
        else if ((ret = av_packet_add_side_data(pkt, AV_PKT_DATA_STRINGS_METADATA, data, size)) < 0)
            av_free(data);
    }
    av_dict_free(&dict);
    return ret;
}

/**
 * Read what ff_dst_packet_set_info() attached, if anything. Unlike
 * av_packet_unpack_dictionary() this cannot fail, and so cannot miss a checksum.
 */
static inline DSTPacketInfo ff_dst_packet_get_info(const AVPacket *pkt)
{
    DSTPacketInfo info = { 0 };
    size_t size;
    const char *text = (const char *)av_packet_get_side_data(pkt, AV_PKT_DATA_STRINGS_METADATA,
                                                             &size);

    if (!text || !size || text[size - 1])
        return info;

    for (size_t key = 0, value; key < size; key = value + strlen(text + value) + 1) {
        value = key + strlen(text + key) + 1;
        if (value == size)
            break;
        if (!strcmp(text + key, DST_KEY_CRC)) {
            info.has_crc = 1;
            info.crc     = strtoul(text + value, NULL, 16);
        } else if (!strcmp(text + key, DST_KEY_EXPLODE)) {
            info.explode = 1;
        }
    }
    return info;
}

/**
 * Check that DST allows a stream's parameters, and log the one that it does not.
 * The standard has only 64, 128 and 256 x 44100 Hz, but its syntax serves others too.
 *
 * @param sample_rate the one-bit rate divided by 8
 * @return bytes of DSD per channel in a frame, or AVERROR(EINVAL)
 */
static inline int ff_dst_frame_bytes(void *logctx, int sample_rate, int channels)
{
    if (sample_rate <= 0 || sample_rate > DST_MAX_RATE / 8 || sample_rate % (DST_RATE_STEP / 8)) {
        av_log(logctx, AV_LOG_ERROR, "DST does not allow a DSD rate of %"PRId64" Hz, only "
               "multiples of 16 x 44100 up to 4096 x 44100\n", sample_rate * INT64_C(8));
        return AVERROR(EINVAL);
    }
    if (channels < 1 || channels > DST_MAX_CHANNELS) {
        av_log(logctx, AV_LOG_ERROR, "DST does not allow %d channels, only 1 to %d\n",
               channels, DST_MAX_CHANNELS);
        return AVERROR(EINVAL);
    }
    return sample_rate / DST_FRAME_RATE;
}

#endif /* AVCODEC_DST_PACKET_H */
