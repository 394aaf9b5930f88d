/*
 * MPEG-4 ALS: the stream's configuration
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

#ifndef AVCODEC_ALS_FORMAT_CONF_H
#define AVCODEC_ALS_FORMAT_CONF_H

#include <stddef.h>
#include <stdint.h>

#include "libavutil/channel_layout.h"
#include "libavutil/samplefmt.h"
#include "libavcodec/codec_par.h"

#include "als.h"

/** Bytes of AudioSpecificConfig that we write before ALSSpecificConfig. */
#define ALS_PREFIX_SIZE 6

/**
 * A layout that neither a WAVE mask nor chan_config_info can hold goes into the
 * aux data: this tag, then the text of av_channel_layout_describe().
 */
#define ALS_AUX_LAYOUT      "chan"
#define ALS_MAX_LAYOUT_TEXT 16384

enum ALSFileType {
    ALS_FILE_RAW,
    ALS_FILE_WAVE,
    ALS_FILE_AIFF,
    ALS_FILE_BWF,
    ALS_FILE_WAVE64,
    ALS_FILE_RF64,
};

/** Where the byte sizes of the random-access (RA) units are stored. */
enum ALSUnitSizes {
    ALS_SIZES_NONE,
    ALS_SIZES_IN_FRAMES,
    ALS_SIZES_IN_CONFIG,
};

/** Bytes carried inside the configuration. They are not owned. */
typedef struct ALSEmbedded {
    const uint8_t *data;
    uint32_t size; ///< ALS_UNKNOWN: kept elsewhere, no bytes here
} ALSEmbedded;

/** ALSSpecificConfig (table 1), with counts as their true values. */
typedef struct ALSConfig {
    int      sample_rate;
    uint32_t samples;         ///< per channel, or ALS_UNKNOWN
    int      channels;
    int      file_type;       ///< enum ALSFileType
    int      bits;            ///< of an original sample: 8, 16, 24 or 32 (32 if floating)
    int      floating;
    int      msb_first;       ///< the original is big-endian or, with 8 bits, signed
    int      frame_length;
    int      ra_distance;     ///< frames per RA unit; 0: no random access
    int      ra_flag;         ///< enum ALSUnitSizes; read as ALS_SIZES_NONE if ra_distance is 0
    int      adapt_order;
    int      coef_table;
    int      ltp;
    int      max_order;
    int      block_switching; ///< 0: none; 1, 2, 3: up to 3, 4, 5 levels
    int      bgmc;
    int      sb_part;
    int      joint_stereo;
    int      mcc;
    int      chan_config;
    int      chan_sort;
    int      crc_enabled;
    int      rlslms;
    int      aux_enabled;

    int      chan_config_info;
    uint32_t crc;
    /** Coded channel i is channel chan_pos[i] of the original. Read as i if !chan_sort. */
    uint16_t chan_pos[ALS_MAX_CHANNELS];

    ALSEmbedded header, trailer, aux;
    /** With ALS_SIZES_IN_CONFIG: a big-endian 32-bit size for each RA unit. */
    ALSEmbedded unit_sizes;

    /* Set by reading, ignored by writing. */
    size_t start;             ///< offset of ALSSpecificConfig, after any AudioSpecificConfig
    size_t end;               ///< offset of its end
} ALSConfig;

/** Bytes that are really there. */
static inline uint32_t ff_als_stored_size(const ALSEmbedded *e)
{
    return e->size == ALS_UNKNOWN ? 0 : e->size;
}

/** Bytes that so many samples of each channel take in the original file. */
static inline int64_t ff_als_audio_size(const ALSConfig *c, int64_t samples)
{
    return samples * c->channels * (c->bits / 8);
}

/** Word length of the integer coder. */
static inline int ff_als_coded_bits(const ALSConfig *c)
{
    return c->floating ? 24 : c->bits;
}

/** Largest Rice parameter. */
static inline int ff_als_max_rice_param(const ALSConfig *c)
{
    return c->bits > 16 ? 31 : 15;
}

/** Extra bits in the lag fields of LTP and MCC. */
static inline int ff_als_rate_class(const ALSConfig *c)
{
    return (c->sample_rate >= 96000) + (c->sample_rate >= 192000);
}

/** Format of the decoder's output, in which samples are left-justified. */
static inline enum AVSampleFormat ff_als_sample_format(const ALSConfig *c)
{
    return c->floating ? AV_SAMPLE_FMT_FLT : c->bits > 16 ? AV_SAMPLE_FMT_S32 : AV_SAMPLE_FMT_S16;
}

/** A copy that points to nothing, and so outlives the bytes that it was read from. */
static inline ALSConfig ff_als_config_bare(const ALSConfig *c)
{
    ALSConfig bare = *c;

    bare.header = bare.trailer = bare.aux = bare.unit_sizes = (ALSEmbedded){ 0 };
    if (bare.ra_flag == ALS_SIZES_IN_CONFIG)
        bare.ra_flag = ALS_SIZES_NONE;
    return bare;
}

/** Whether a packet gives the same audio, and adds the same to the CRC, under both configurations. */
int ff_als_config_same_coding(const ALSConfig *a, const ALSConfig *b);

/**
 * Read and check ALSSpecificConfig, bare or inside an AudioSpecificConfig. It
 * allocates nothing and needs no padding; the embedded fields point into buf.
 *
 * @return 0; AVERROR(EAGAIN), not logged, if buf is too short: c->end then has
 *         a larger size to try, within the limits; or another error, logged
 */
int ff_als_config_read(ALSConfig *c, const uint8_t *buf, size_t size, void *logctx);

/**
 * Check a configuration and write it as extradata: ALS_PREFIX_SIZE bytes of
 * AudioSpecificConfig, then ALSSpecificConfig, then padding.
 *
 * @param[out] data to be freed with av_free()
 * @return the size, or a logged error
 */
int ff_als_config_write(const ALSConfig *c, uint8_t **data, void *logctx);

/**
 * Set what the configuration says of the audio: type, codec, rate, format,
 * depth and channel layout. The extradata is left alone.
 */
int ff_als_config_parameters(const ALSConfig *c, AVCodecParameters *par);

/**
 * Replace layout with the stream's: from the aux data, the channel mask of an
 * embedded WAVE header or chan_config_info, the first that fits the channel
 * count; else mono, stereo or unspecified.
 */
int ff_als_channel_layout(const ALSConfig *c, AVChannelLayout *layout);

/** @return the chan_config_info that describes layout, order included, or 0 */
int ff_als_chan_config_info(const AVChannelLayout *layout);

#endif /* AVCODEC_ALS_FORMAT_CONF_H */
