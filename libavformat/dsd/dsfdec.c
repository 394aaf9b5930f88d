/*
 * DSF (DSD Stream File) demuxer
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
 * This is built instead of FFmpeg's dsfdec.c and gives the same packets for an
 * intact file. That one deals a short file's last bytes out to the wrong
 * channels and does not report it.
 */

#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavcodec/als_dst_host.h"
#include "libavformat/als_dst_text.h"
#include "libavformat/avio_internal.h"
#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "dsf.h"
#include "id3.h"
#include "input.h"

#define MAX_CHANNELS    512
#define MAX_PACKET_SIZE (4 << 20)          ///< one block of each channel
#define FAR             (INT64_C(1) << 50) ///< a size that is not known

/* A seek discards the packets read while probing, so a pipe must keep them. */
#define PROBE_SEEKBACK (1 << 20)

/** The fields that tell the length of the sound, each clipped to FAR. */
typedef struct DSFSizes {
    int64_t length;
    int64_t tag_pos;
    int64_t samples; ///< bytes per channel
    int64_t data;
} DSFSizes;

typedef struct DSFDemuxContext {
    int64_t start;      ///< of the file
    int64_t file_size;  ///< from start; FAR on a pipe
    int     channels;
    int     block_size;
    int64_t data_size;  ///< FAR if not stated
    int64_t available;  ///< bytes of data before the file ends or a tag cuts them short
    int64_t samples;    ///< bytes per channel, FAR if the padding has to tell
    int     unfinished; ///< the writer never came back to fill in the sizes
    int     has_tag;
    int64_t block;      ///< the next one
    int64_t position;   ///< the next sample; after a seek it may lie inside that block
    int     end_status; ///< what reading returns once the sound has ended
} DSFDemuxContext;

static int dsf_probe(const AVProbeData *p)
{
    return !memcmp(p->buf, "DSD ", 4) && AV_RL64(p->buf + 4) == DSF_DSD_SIZE ?
           AVPROBE_SCORE_MAX : 0;
}

static int64_t clip_size(uint64_t size)
{
    return FFMIN(size, FAR);
}

static int invalid_field(AVFormatContext *s, const char *field, uint32_t value)
{
    av_log(s, AV_LOG_ERROR, "Invalid %s %"PRIu32"; recovered no audio\n", field, value);
    return AVERROR_INVALIDDATA;
}

/** The size of the sound with its last blocks filled. */
static int64_t padded_size(int64_t samples, int block_size, int channels)
{
    return (samples + block_size - 1) / block_size * block_size * channels;
}

/** @param fmt the fmt chunk */
static int parse_format(AVFormatContext *s, AVCodecParameters *par, const uint8_t *fmt,
                        const DSFSizes *sizes)
{
    DSFDemuxContext *c = s->priv_data;
    const uint32_t version  = AV_RL32(fmt + 12), format    = AV_RL32(fmt + 16);
    const uint32_t type     = AV_RL32(fmt + 20), channels  = AV_RL32(fmt + 24);
    const uint32_t rate     = AV_RL32(fmt + 28), bit_order = AV_RL32(fmt + 32);
    const uint32_t block    = AV_RL32(fmt + 44);
    uint64_t mask           = ff_dsf_channel_mask(type);
    int ret;

    if (version != DSF_VERSION)
        return invalid_field(s, "format version", version);
    if (format)
        return invalid_field(s, "format id", format);
    if ((ret = ff_dsd_check_limit(s, "number of channels", channels, MAX_CHANNELS)) < 0)
        return ret;
    if (!channels)
        return invalid_field(s, "channel count", channels);
    if (rate < 8)
        return invalid_field(s, "DSD rate", rate);
    if (bit_order != DSF_LSB_FIRST && bit_order != DSF_MSB_FIRST)
        return invalid_field(s, "bit order", bit_order);
    if (!block)
        return invalid_field(s, "block size", block);
    if ((ret = ff_dsd_check_limit(s, "block size", block, MAX_PACKET_SIZE / channels)) < 0)
        return ret;

    /* The count could be the damaged one of the two, unless the sizes bear it out. */
    if (mask && channels != av_popcount64(mask)) {
        if (sizes->data != padded_size(sizes->samples, block, channels))
            return invalid_field(s, "channel count", channels);
        av_log(s, AV_LOG_WARNING, "Channel type %"PRIu32" does not fit %"PRIu32" channels and is "
               "ignored\n", type, channels);
        mask = 0;
    }

    c->channels   = channels;
    c->block_size = block;

    par->ch_layout.nb_channels = channels;
    if (mask)
        av_channel_layout_from_mask(&par->ch_layout, mask);
    par->codec_type  = AVMEDIA_TYPE_AUDIO;
    par->codec_id    = bit_order == DSF_LSB_FIRST ? AV_CODEC_ID_DSD_LSBF_PLANAR
                                                  : AV_CODEC_ID_DSD_MSBF_PLANAR;
    par->sample_rate = rate / 8;
    par->block_align = block * channels;
    par->bit_rate    = INT64_C(8) * par->sample_rate * channels;
    return 0;
}

/**
 * The sample count, the size of the data chunk, and the position of the tag or
 * the file's length each tell where the sound ends. Two that agree are right,
 * but data past the sample count is never sound.
 */
static int measure_sound(AVFormatContext *s, const DSFSizes *sizes)
{
    DSFDemuxContext *c = s->priv_data;
    const int64_t step   = c->block_size * c->channels;
    const int64_t padded = padded_size(sizes->samples, c->block_size, c->channels);
    const int64_t room   = (sizes->tag_pos ? sizes->tag_pos : sizes->length) - DSF_HEADER_SIZE;
    const int agree      = sizes->data >= sizes->samples * c->channels &&
                           (sizes->samples || sizes->data <= step);

    c->samples   = sizes->samples;
    c->data_size = sizes->data;

    if ((sizes->length <= DSF_HEADER_SIZE || sizes->length == FAR) && !sizes->tag_pos &&
        (sizes->data >= DSF_OPEN_SAMPLES || (sizes->data <= 0 && c->file_size > DSF_HEADER_SIZE))) {
        c->unfinished = sizes->length != FAR && (sizes->data > 0 || c->file_size != FAR);
        c->data_size  = c->samples = FAR;
        return 0;
    }
    if (agree && (sizes->data == padded || room != padded)) {
        if (sizes->data > padded + step)
            av_log(s, AV_LOG_WARNING, "Ignoring %"PRId64" bytes of data past the stated length\n",
                   sizes->data - padded);
        return 0;
    }

    if (room == padded || sizes->data < 0)
        c->data_size = padded;
    else
        c->samples = FAR;
    return ff_dsd_damage(s, "The %s is damaged; going by the other sizes\n",
                         c->samples == FAR ? "sample count" : "size of the data chunk");
}

static int is_tag_at(AVFormatContext *s, int64_t pos)
{
    const DSFDemuxContext *c = s->priv_data;
    uint8_t header[ID3v2_HEADER_SIZE];

    return pos >= DSF_HEADER_SIZE && pos < c->file_size && c->file_size != FAR &&
           avio_seek(s->pb, c->start + pos, SEEK_SET) >= 0 &&
           avio_read(s->pb, header, sizeof(header)) == sizeof(header) &&
           ff_id3v2_match(header, ID3v2_DEFAULT_MAGIC);
}

static int read_tag(AVFormatContext *s, int64_t pos)
{
    const DSFDemuxContext *c = s->priv_data;
    DSDTag tag = { 0 };
    DSDTagCensus census = { 0 };
    int damaged = 1, ret = 0;

    if (pos < c->file_size && avio_seek(s->pb, c->start + pos, SEEK_SET) >= 0)
        ret = damaged = ff_dsd_read_id3(s, &tag, c->file_size - pos, &census, 1);
    if (ret >= 0)
        ret = ff_dsd_export_id3_chapters(s, &tag);
    FFSWAP(AVDictionary *, s->metadata, tag.metadata);
    ff_dsd_free_tag(&tag);

    /* Past a limit, only the tag is refused. */
    if (ret < 0 && ret != AVERROR_INVALIDDATA)
        return ret;
    if (damaged > 0)
        av_log(s, AV_LOG_ERROR, "The file is short or damaged in its ID3 tag\n");
    return damaged && s->error_recognition & AV_EF_EXPLODE ? AVERROR_INVALIDDATA : 0;
}

/** The number of samples in the first size bytes of the data. */
static int64_t samples_in(const DSFDemuxContext *c, int64_t size)
{
    const int64_t step = c->block_size * c->channels;

    /* Some writers make the last blocks shorter instead of padding them. */
    if (size >= c->data_size)
        return FFMIN(c->data_size / c->channels, c->samples);
    return FFMIN(size / step * c->block_size + FFMAX(size % step - (step - c->block_size), 0),
                 c->samples);
}

static int dsf_read_header(AVFormatContext *s)
{
    DSFDemuxContext *c = s->priv_data;
    AVStream *st = avformat_new_stream(s, NULL);
    const int64_t size = s->pb->seekable & AVIO_SEEKABLE_NORMAL ? avio_size(s->pb) : 0;
    uint8_t header[DSF_HEADER_SIZE];
    const uint8_t *fmt = header + DSF_DSD_SIZE, *data = fmt + DSF_FMT_SIZE;
    DSFSizes sizes;
    int ret;

    if (!st)
        return AVERROR(ENOMEM);
    c->start     = avio_tell(s->pb);
    c->file_size = size > c->start ? clip_size(size - c->start) : FAR;

    if (avio_read(s->pb, header, sizeof(header)) != sizeof(header) || memcmp(header, "DSD ", 4) ||
        (memcmp(fmt, "fmt ", 4) && memcmp(data, "data", 4))) {
        av_log(s, AV_LOG_ERROR, "The DSF header is short or damaged; recovered no audio\n");
        return s->pb->error < 0 ? s->pb->error : AVERROR_INVALIDDATA;
    }
    sizes = (DSFSizes){
        .length  = clip_size(AV_RL64(header + 12)),
        .tag_pos = clip_size(AV_RL64(header + 20)),
        .samples = clip_size(AV_RL64(fmt + 36) / 8),
        .data    = clip_size(AV_RL64(data + 4)) - DSF_DATA_HEADER_SIZE,
    };
    if (sizes.tag_pos == sizes.length) /* an empty tag */
        sizes.tag_pos = 0;
    if ((ret = ff_text_make_leading_tag_utf8(s)) < 0 ||
        (ret = parse_format(s, st->codecpar, fmt, &sizes)) < 0 ||
        (ret = measure_sound(s, &sizes)) < 0)
        return ret;

    /* A short file may have been tagged since. */
    c->has_tag   = is_tag_at(s, sizes.tag_pos);
    c->available = (c->has_tag ? sizes.tag_pos : c->file_size) - DSF_HEADER_SIZE;

    avpriv_set_pts_info(st, 64, 1, st->codecpar->sample_rate);
    st->start_time = 0;
    if (c->file_size != FAR || c->data_size != FAR)
        st->duration = samples_in(c, c->available);

    if (c->file_size == FAR) {
        if (sizes.tag_pos)
            av_log(s, AV_LOG_WARNING, "The tags follow the sound and are not read from a pipe\n");
        return ffio_ensure_seekback(s->pb, PROBE_SEEKBACK);
    }
    /* If the sound is short, that is reported when its end is reached. */
    if (c->has_tag || (sizes.tag_pos && c->data_size <= c->available))
        return read_tag(s, sizes.tag_pos);
    return 0;
}

static int end_sound(AVFormatContext *s, int is_short)
{
    DSFDemuxContext *c = s->priv_data;

    if (s->pb->error < 0)
        return s->pb->error;
    if (!is_short && !c->unfinished)
        return AVERROR_EOF;
    av_log(s, AV_LOG_ERROR, "The file is short: %s; recovered %.3f s of audio\n",
           c->unfinished ? "its writer did not finish it" : "it ends within the sound",
           c->position / (double)s->streams[0]->codecpar->sample_rate);
    return ff_dsd_early_end(s);
}

/** Leave out the samples at the end that are zero in all channels. */
static int strip_padding(const uint8_t *data, int samples, int stride, int channels)
{
    for (; samples > 0; samples--)
        for (int ch = 0; ch < channels; ch++)
            if (data[ch * stride + samples - 1])
                return samples;
    return 0;
}

static int seek_block(AVFormatContext *s, int64_t block)
{
    const DSFDemuxContext *c = s->priv_data;
    const int64_t pos = DSF_HEADER_SIZE + block * c->block_size * c->channels;
    const int64_t ret = pos > c->file_size ? AVERROR_EOF : avio_seek(s->pb, c->start + pos, SEEK_SET);

    return FFMIN(ret, 0);
}

/** A file may be played while it is being fetched. */
static void notice_growth(AVFormatContext *s)
{
    DSFDemuxContext *c = s->priv_data;
    int64_t size;

    if (c->available < c->data_size && c->file_size != FAR && !c->has_tag &&
        (size = avio_size(s->pb)) > c->start + c->file_size) {
        c->file_size = FFMIN(size - c->start, FAR - 1);
        c->available = c->file_size - DSF_HEADER_SIZE;
    }
}

static int dsf_read_packet(AVFormatContext *s, AVPacket *pkt)
{
    DSFDemuxContext *c = s->priv_data;
    const int step      = c->block_size * c->channels;
    const int64_t first = c->block * c->block_size;
    const int64_t left  = c->data_size - c->block * step;
    const int stride    = av_clip64(left, 0, step) / c->channels;
    const int wanted    = av_clip64(c->samples - first, 0, stride);
    const int skipped   = FFMAX(c->position - first, 0);
    int size, samples;

    if (c->end_status)
        return c->end_status;
    if (!wanted)
        return c->end_status = end_sound(s, 0);

    notice_growth(s);
    if ((size = seek_block(s, c->block)) >= 0)
        size = av_get_packet(s->pb, pkt, stride * c->channels);
    if (size < 0 && size != AVERROR_EOF)
        return size;
    size = FFMAX(FFMIN(size, c->available - c->block * step), 0);

    /* Of a short file, take the samples that reached the last channel too. */
    samples = av_clip(size - stride * (c->channels - 1), 0, wanted);
    c->position = first + samples;
    if (size < stride * c->channels)
        c->end_status = end_sound(s, size || c->data_size != FAR);
    if (c->samples == FAR && left <= step)
        samples = strip_padding(pkt->data, samples, stride, c->channels);
    if (samples <= skipped)
        return c->end_status ? c->end_status : AVERROR_EOF;

    samples -= skipped;
    for (int ch = 0; ch < c->channels && samples < stride; ch++)
        memmove(pkt->data + ch * samples, pkt->data + ch * stride + skipped, samples);
    av_shrink_packet(pkt, samples * c->channels);
    pkt->flags    = AV_PKT_FLAG_KEY;
    pkt->pts      = pkt->dts = first + skipped;
    pkt->duration = samples;
    c->block++;
    return 0;
}

/** @param sample may be an error, which is passed on */
static int seek_to(AVFormatContext *s, int64_t sample)
{
    DSFDemuxContext *c = s->priv_data;
    const int ret = sample < 0 ? sample : seek_block(s, sample / c->block_size);

    if (ret < 0)
        return ret;
    c->block      = sample / c->block_size;
    c->position   = sample;
    c->end_status = 0;
    avpriv_update_cur_dts(s, s->streams[0], sample);
    return 0;
}

static int dsf_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags)
{
    const DSFDemuxContext *c = s->priv_data;

    return seek_to(s, ff_dsd_seek_packet(s, stream_index, timestamp, flags, c->block_size, 0));
}

static int dsf_read_seek2(AVFormatContext *s, int stream_index, int64_t min_ts, int64_t ts,
                          int64_t max_ts, int flags)
{
    if (flags & AVSEEK_FLAG_BYTE)
        return AVERROR(ENOSYS);
    return seek_to(s, ff_dsd_seek_point(s, stream_index, min_ts, ts, max_ts, 1, 0));
}

const FFInputFormat ff_dsf_demuxer = {
    .p.name         = "dsf",
    .p.long_name    = NULL_IF_CONFIG_SMALL("DSD Stream File (DSF)"),
    .p.flags        = AVFMT_NO_BYTE_SEEK | AVFMT_NOBINSEARCH | AVFMT_NOGENSEARCH,
    .priv_data_size = sizeof(DSFDemuxContext),
    .flags_internal = FF_INFMT_FLAG_ID3V2_AUTO,
    .read_probe     = dsf_probe,
    .read_header    = dsf_read_header,
    .read_packet    = dsf_read_packet,
    .read_seek      = dsf_read_seek,
    .read_seek2     = dsf_read_seek2,
};
