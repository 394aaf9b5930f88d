/*
 * WAV and Wave64 demuxers: how PCM samples are laid out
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

#include <string.h>

#include "libavutil/intreadwrite.h"

#include "avio_internal.h"
#include "internal.h"
#include "riff.h"
#include "wavdec_pcm.h"

#define TAG_PCM        0x0001
#define TAG_FLOAT      0x0003
#define TAG_EXTENSIBLE 0xFFFE

#define PLAIN_SIZE      16
#define EXTENSIBLE_SIZE 40

#define SAMPLES_TO_JUDGE 4096      ///< that are not silent
#define PIPE_LOOKAHEAD   (1 << 22) ///< bytes in which they are sought, if the input cannot seek

/** Make a RIFX file's fmt chunk little-endian. @return its size, or 0 if it is not of PCM */
static int swap_format(uint8_t fmt[EXTENSIBLE_SIZE], int size)
{
    static const uint8_t guid_tail[] = { FF_MEDIASUBTYPE_BASE_GUID };
    static const uint8_t widths[]    = { 2, 2, 4, 4, 2, 2, /* the extension: */ 2, 2, 4 };
    const int extensible = AV_RB16(fmt) == TAG_EXTENSIBLE && size >= EXTENSIBLE_SIZE;
    const int nb_fields  = extensible && AV_RL16(fmt + 16) != 22 ? 9 : 6;
    unsigned tag = AV_RB16(fmt);
    uint8_t *p = fmt;

    /* Writers differ on the order of the extension, and on what to swap in its GUID. */
    if (extensible)
        tag = nb_fields == 6 ? AV_RL32(fmt + 24) : AV_RB16(fmt + 24) | AV_RB16(fmt + 26);
    if (size < PLAIN_SIZE || (tag != TAG_PCM && tag != TAG_FLOAT))
        return 0;

    for (int i = 0; i < nb_fields; p += widths[i++])
        for (int j = 0; j < widths[i] / 2; j++)
            FFSWAP(uint8_t, p[j], p[widths[i] - 1 - j]);
    AV_WL32(fmt + 24, tag);
    memcpy(fmt + 28, guid_tail, sizeof(guid_tail));
    return extensible ? EXTENSIBLE_SIZE : PLAIN_SIZE;
}

/** @return the bits that a sample takes; but for 24 in 32, a block size counts only if another field bears it out */
static int container_bits(const AVCodecParameters *par, const uint8_t *fmt)
{
    const int channels = par->ch_layout.nb_channels, valid = FFALIGN(par->bits_per_coded_sample, 8);
    const int bits     = channels && !(par->block_align % channels) ? par->block_align / channels * 8 : 0;
    const int by_rate  = AV_RL32(fmt + 8) == (int64_t)par->sample_rate * par->block_align;

    if (bits <= valid)
        return valid;
    return bits == AV_RL16(fmt + 14) || (bits <= 32 && (by_rate || valid == 24)) ? bits : valid;
}

static void choose_codec(AVFormatContext *s, AVCodecParameters *par, const uint8_t *fmt, int big_endian)
{
    const int plain = AV_RL16(fmt) != TAG_EXTENSIBLE, floating = par->codec_tag == TAG_FLOAT;
    const int valid = par->bits_per_coded_sample, bits = container_bits(par, fmt);

    par->codec_id = ff_get_pcm_codec_id(bits, floating, big_endian, ~1);
    if (big_endian && bits > 8)
        par->codec_tag = 0; /* to muxers, the tag means little-endian */
    /* The stated 24 bits stay, as the sign for ff_wav_settle_24_in_32(). */
    if (bits < valid + 8 || (plain && valid == 24 && par->codec_id == AV_CODEC_ID_PCM_S32LE))
        return;
    if (plain)
        av_log(s, AV_LOG_WARNING, "The header states %d bits, but its block size gives a sample %d; "
               "going by the block size\n", valid, bits);
    par->bits_per_coded_sample = bits;
}

int ff_wav_read_format(AVFormatContext *s, AVIOContext *pb, AVCodecParameters *par, int size, int big_endian)
{
    const int64_t start = avio_tell(pb);
    uint8_t fmt[EXTENSIBLE_SIZE] = { 0 };
    FFIOContext swapped;
    int swapped_size;
    int64_t ret;

    if (size < PLAIN_SIZE)
        return ff_get_wav_header(s, pb, par, size, big_endian);
    if ((ret = ffio_ensure_seekback(pb, sizeof(fmt))) < 0 ||
        (ret = avio_read(pb, fmt, FFMIN(size, sizeof(fmt)))) < 0)
        return ret;

    if (big_endian && (swapped_size = swap_format(fmt, ret))) {
        ffio_init_read_context(&swapped, fmt, swapped_size);
        ret = ff_get_wav_header(s, &swapped.pub, par, swapped_size, 0);
    } else if ((ret = avio_seek(pb, start, SEEK_SET)) >= 0) {
        ret = ff_get_wav_header(s, pb, par, size, big_endian);
    }
    if (ret >= 0 && (par->codec_tag == TAG_PCM || par->codec_tag == TAG_FLOAT))
        choose_codec(s, par, fmt, big_endian);
    return ret;
}

int ff_wav_settle_24_in_32(AVFormatContext *s, AVCodecParameters *par, int64_t data_end)
{
    const int64_t start = avio_tell(s->pb);
    int judged = 0, floats = 0;
    int64_t ret;

    if (par->codec_id != AV_CODEC_ID_PCM_S32LE || par->bits_per_coded_sample != 24)
        return 0;
    if (!(s->pb->seekable & AVIO_SEEKABLE_NORMAL)) {
        data_end = FFMIN(data_end, start + PIPE_LOOKAHEAD);
        if ((ret = ffio_ensure_seekback(s->pb, PIPE_LOOKAHEAD)) < 0)
            return ret;
    }
    /* Full scale is 2^23 in such floats. Read as floats, most integers are far larger or smaller. */
    for (int64_t pos = start; judged < SAMPLES_TO_JUDGE && pos + 4 <= data_end && !avio_feof(s->pb); pos += 4) {
        const uint32_t magnitude = avio_rl32(s->pb) & INT32_MAX;
        const int exponent       = (int)(magnitude >> 23) - 127;

        judged += magnitude != 0;
        floats += exponent >= -40 && exponent < 32;
    }
    if (floats > judged * 7 / 8)
        par->codec_id = AV_CODEC_ID_PCM_F24LE;
    else
        par->bits_per_coded_sample = 32;
    if (!judged && !(s->pb->seekable & AVIO_SEEKABLE_NORMAL) && !avio_feof(s->pb))
        av_log(s, AV_LOG_WARNING, "The audio starts with silence; taking its samples for integers, not floats\n");
    ret = avio_seek(s->pb, start, SEEK_SET);
    return FFMIN(ret, 0);
}
