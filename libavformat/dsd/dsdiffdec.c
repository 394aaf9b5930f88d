/*
 * DSDIFF demuxer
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

#include <inttypes.h>
#include <limits.h>

#include "libavutil/channel_layout.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/opt.h"
#include "libavcodec/als_dst_host.h"
#include "libavcodec/dst/packet.h"
#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "dsdiffdec.h"

/* Of plain DSD. As floats that is 192000 bytes, the fixed buffer of some players. */
#define MAX_PACKET_SIZE 48000

/*
 * What a pipe keeps of the header, in case that is damaged, and then of the
 * sound, because a seek discards the packets that were read while probing.
 */
#define SEEKBACK (2 << 20)

static int dsdiff_probe(const AVProbeData *p)
{
    return AV_RL32(p->buf) == ID_FRM8 && AV_RL32(p->buf + 12) == ID_DSD ? AVPROBE_SCORE_MAX : 0;
}

static int read_form(AVFormatContext *s)
{
    DSDIFFDemuxContext *c = s->priv_data;
    int64_t size = s->pb->seekable & AVIO_SEEKABLE_NORMAL ? avio_size(s->pb) : 0;
    DSDIFFChunk form;
    int ret;

    c->file_size  = size > 0 ? FFMIN(size, DSDIFF_FAR) : DSDIFF_FAR;
    c->form_start = avio_tell(s->pb);
    c->speakers   = DSDIFF_SPEAKERS_UNDEFINED;

    if ((ret = ff_dsdiff_hold(s, c->form_start, SEEKBACK)) < 0 ||
        ((ret = ff_dsdiff_read_chunk(s, c->form_start, &form)) < 0 && ret != AVERROR_EOF))
        return ret;
    if (ret < 0 || form.id != ID_FRM8 || avio_rl32(s->pb) != ID_DSD) {
        av_log(s, AV_LOG_ERROR, "Not a DSDIFF file: it does not begin with FRM8 and DSD\n");
        return AVERROR_INVALIDDATA;
    }
    c->unfinished = form.size == DSDIFF_FORM_UNFINISHED;
    c->form_end   = c->unfinished ? DSDIFF_FAR : FFMIN(form.next, DSDIFF_FAR);
    return ff_dsdiff_read_chunks(s, form.data + 4);
}

static int check_properties(AVFormatContext *s)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    AVChannelLayout *layout = &s->streams[0]->codecpar->ch_layout;
    const uint64_t mask = ff_dsdiff_speaker_mask(c->speakers);
    const char *missing;

    if (layout->order == AV_CHANNEL_ORDER_UNSPEC && mask &&
        (!layout->nb_channels || layout->nb_channels == av_popcount64(mask)))
        av_channel_layout_from_mask(layout, mask);

    if (c->compression && c->compression != ID_DSD && c->compression != ID_DST) {
        av_log(s, AV_LOG_ERROR, "'%s' compression is not supported\n",
               av_fourcc2str(c->compression));
        return AVERROR_PATCHWELCOME;
    }
    missing = !c->rate             ? "sample rate (FS)"     :
              !layout->nb_channels ? "channel count (CHNL)" :
              !c->sound_start      ? "sound chunk"          : NULL;
    if (missing) {
        av_log(s, AV_LOG_ERROR, "The file is short or damaged: it has no %s; recovered no audio\n",
               missing);
        return AVERROR_INVALIDDATA;
    }
    if (c->rate < 8 || c->rate > INT_MAX || (c->is_dst && c->rate % 8)) {
        av_log(s, AV_LOG_ERROR, "Invalid DSD rate of %"PRIu32" Hz\n", c->rate);
        return AVERROR_INVALIDDATA;
    }
    return 0;
}

static void open_plain(AVFormatContext *s)
{
    DSDIFFDemuxContext *c = s->priv_data;
    AVStream *st = s->streams[0];
    AVCodecParameters *par = st->codecpar;
    const int64_t end = FFMIN(c->sound_end, c->file_size);

    par->bits_per_coded_sample = 8;
    par->block_align           = par->ch_layout.nb_channels;
    par->bit_rate              = (int64_t)c->rate * par->block_align;
    if (end != DSDIFF_FAR)
        st->duration = (end - c->sound_start) / par->block_align;

    /* As long as a DST frame, or a part of that. */
    c->packet_samples = FFMAX(par->sample_rate / DST_FRAME_RATE, 1);
    while (c->packet_samples * (int64_t)par->block_align > MAX_PACKET_SIZE)
        c->packet_samples /= 2;
}

static int64_t plain_pos(AVFormatContext *s, int64_t sample)
{
    const DSDIFFDemuxContext *c = s->priv_data;

    return c->sound_start + sample * s->streams[0]->codecpar->block_align;
}

/** @param backward if the frames end sooner than the header says, the last will do */
static int64_t seek_dst(AVFormatContext *s, int64_t sample, int backward)
{
    DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFFrames *f = &c->frames;
    int ret = ff_dsdiff_seek_frame(s, sample / f->duration);

    if (backward && c->file_size != DSDIFF_FAR && f->number &&
        (ret == AVERROR_EOF || (ret >= 0 && !f->lost && f->pos >= c->sound_end)))
        ret = ff_dsdiff_seek_frame(s, f->number - 1);
    return ret < 0 ? ret : f->number * f->duration;
}

/** @param sample may be an error, which is passed on */
static int seek_to(AVFormatContext *s, int64_t sample, int backward)
{
    DSDIFFDemuxContext *c = s->priv_data;
    int ret;

    if (sample >= 0 && c->is_dst)
        sample = seek_dst(s, sample, backward);
    if (sample < 0)
        return sample;
    if (!c->is_dst && (ret = ff_dsdiff_hold(s, plain_pos(s, sample), 0)) < 0)
        return ret;
    c->sample     = sample;
    c->end_status = 0;
    avpriv_update_cur_dts(s, s->streams[0], sample - c->track.start);
    return 0;
}

static int open_track(AVFormatContext *s)
{
    DSDIFFDemuxContext *c = s->priv_data;
    int ret = ff_dsd_select_track(s, s->streams[0], c->track_number, &c->track);

    if (ret < 0 || !c->track.start)
        return ret;
    av_dict_set(&s->streams[0]->metadata, DSDIFF_KEY_START_TIME, NULL, 0);
    if ((ret = seek_to(s, c->track.start, 0)) == AVERROR_EOF)
        av_log(s, AV_LOG_ERROR, "The file is short: it ends before track %d\n", c->track_number);
    return ret;
}

static int dsdiff_read_header(AVFormatContext *s)
{
    DSDIFFDemuxContext *c = s->priv_data;
    AVStream *st = avformat_new_stream(s, NULL);
    int ret;

    if (!st)
        return AVERROR(ENOMEM);
    if ((ret = ff_text_make_leading_tag_utf8(s)) < 0 || (ret = read_form(s)) < 0 ||
        (ret = check_properties(s)) < 0)
        return ret;

    st->codecpar->codec_type  = AVMEDIA_TYPE_AUDIO;
    st->codecpar->codec_id    = c->is_dst ? AV_CODEC_ID_DST : AV_CODEC_ID_DSD_MSBF;
    st->codecpar->codec_tag   = c->is_dst ? ID_DST : ID_DSD;
    st->codecpar->sample_rate = c->rate / 8;
    st->start_time            = 0;
    avpriv_set_pts_info(st, 64, 1, st->codecpar->sample_rate);

    if ((ret = ff_dsdiff_hold(s, c->sound_start, SEEKBACK)) < 0)
        return ret;
    if (!c->is_dst)
        open_plain(s);
    else if ((ret = ff_dsdiff_open_frames(s)) < 0)
        return ret;

    c->streaming = 1;
    return (ret = ff_dsdiff_export_metadata(s)) < 0 ? ret : open_track(s);
}

/** Packets end at the same samples, wherever a seek has begun. */
static int read_plain(AVFormatContext *s, AVPacket *pkt)
{
    DSDIFFDemuxContext *c = s->priv_data;
    const int channels = s->streams[0]->codecpar->block_align;
    const int64_t pos  = plain_pos(s, c->sample);
    const int samples  = FFMIN(c->packet_samples - c->sample % c->packet_samples,
                               (c->sound_end - pos) / channels);
    int ret;

    if (samples <= 0)
        return AVERROR_EOF;
    if ((ret = ff_dsdiff_hold(s, pos, 0)) < 0 ||
        (ret = av_get_packet(s->pb, pkt, samples * channels)) < 0)
        return ret;
    if (ret < channels)
        return AVERROR_EOF;

    /* What there is of a short file is good. */
    av_shrink_packet(pkt, ret - ret % channels);
    pkt->flags    = AV_PKT_FLAG_KEY;
    pkt->pts      = pkt->dts = c->sample;
    pkt->duration = ret / channels;
    c->sample    += pkt->duration;
    return 0;
}

/** A pipe reaches the chunks after the sound only now, too late for a new stream. */
static int read_late_metadata(AVFormatContext *s, int64_t pos)
{
    const DSDIFFMetadata *meta = &((DSDIFFDemuxContext *)s->priv_data)->meta;
    const int64_t before = meta->text_size + meta->nb_tags + meta->nb_markers;
    int ret = ff_dsdiff_read_chunks(s, pos);

    if (ret < 0 || before == meta->text_size + meta->nb_tags + meta->nb_markers)
        return ret;
    av_log(s, AV_LOG_WARNING, "The tags follow the sound; from a pipe they come too late to be "
           "copied to an output\n");
    s->event_flags |= AVFMT_EVENT_FLAG_METADATA_UPDATED;
    return ff_dsdiff_export_metadata(s);
}

/** Say whether the sound ended as it should have. */
static int end_sound(AVFormatContext *s)
{
    DSDIFFDemuxContext *c = s->priv_data;
    const DSDIFFFrames *f = &c->frames;
    const AVCodecParameters *par = s->streams[0]->codecpar;
    const int64_t pos = c->is_dst ? f->pos : plain_pos(s, c->sample);
    const double time = (c->is_dst ? f->number * f->duration : c->sample) / (double)par->sample_rate;
    const int64_t reached = c->file_size != DSDIFF_FAR ? c->file_size : avio_tell(s->pb);
    int is_short = c->sound_end == DSDIFF_FAR ? reached > pos :
                   c->sound_end - pos >= (c->is_dst ? DSDIFF_HEADER_SIZE : par->block_align);
    DSDIFFChunk next;
    int ret = 0;

    if (s->pb->error < 0)
        return s->pb->error;
    if (c->is_dst && is_short && ff_dsdiff_read_chunk(s, pos, &next) >= 0)
        is_short = !ff_dsdiff_is_trailer(c, &next);

    if (c->unfinished || is_short) {
        av_log(s, AV_LOG_ERROR, "The file is short: %s; recovered %.3f s of audio\n",
               c->unfinished ? "its writer did not finish it" : "it ends within the sound", time);
        return AVERROR_INVALIDDATA;
    }
    if (f->number < f->declared)
        ret = ff_dsd_damage(s, "The sound is short: it has %"PRId64" of %"PRId64" frames; "
                            "recovered %.3f s of audio\n", f->number, f->declared, time);
    else if (f->declared && f->number > f->declared)
        av_log(s, AV_LOG_WARNING, "The sound has %"PRId64" frames, not the %"PRId64" that it "
               "claims\n", f->number, f->declared);

    if (ret >= 0 && c->file_size == DSDIFF_FAR && c->sound_end != DSDIFF_FAR && !c->track_number)
        ret = read_late_metadata(s, c->is_dst ? pos : c->sound_end +
                                                      ((c->sound_end - c->sound_start) & 1));
    return ret < 0 ? ret : AVERROR_EOF;
}

/** A file may be played while it is being fetched. */
static void notice_growth(AVFormatContext *s)
{
    DSDIFFDemuxContext *c = s->priv_data;
    int64_t size;

    if (c->file_size < c->sound_end && (size = avio_size(s->pb)) > c->file_size)
        c->file_size = FFMIN(size, DSDIFF_FAR - 1);
}

static int dsdiff_read_packet(AVFormatContext *s, AVPacket *pkt)
{
    DSDIFFDemuxContext *c = s->priv_data;
    int ret;

    if (c->end_status)
        return c->end_status;
    if ((c->is_dst ? c->frames.number * c->frames.duration : c->sample) >= c->track.end)
        return AVERROR_EOF;
    notice_growth(s);
    ret = c->is_dst ? ff_dsdiff_read_frame(s, pkt) : read_plain(s, pkt);
    if (ret >= 0)
        ret = ff_dsd_fit_to_track(s->streams[0], &c->track, pkt);
    if (ret == AVERROR_EOF)
        ret = c->end_status = end_sound(s);
    if (ret == AVERROR_INVALIDDATA)
        ret = c->end_status = ff_dsd_early_end(s);
    return ret;
}

/** Programs that keep a table of the packets expect to meet one of those. */
static int dsdiff_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    const int step = c->is_dst ? c->frames.duration : c->packet_samples;

    return seek_to(s, ff_dsd_seek_packet(s, stream_index, timestamp, flags, step, c->track.start),
                   flags & AVSEEK_FLAG_BACKWARD);
}

static int dsdiff_read_seek2(AVFormatContext *s, int stream_index, int64_t min_ts, int64_t ts,
                             int64_t max_ts, int flags)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    const int step = c->is_dst ? c->frames.duration : 1;

    if (flags & AVSEEK_FLAG_BYTE)
        return AVERROR(ENOSYS);
    return seek_to(s, ff_dsd_seek_point(s, stream_index, min_ts, ts, max_ts, step, c->track.start),
                   min_ts <= 0);
}

static int dsdiff_read_close(AVFormatContext *s)
{
    DSDIFFDemuxContext *c = s->priv_data;

    ff_dsdiff_free_metadata(&c->meta);
    return 0;
}

static const AVOption dsdiff_options[] = {
    { "read_tags", "read tags, pictures and markers", offsetof(DSDIFFDemuxContext, read_tags),
      AV_OPT_TYPE_BOOL, { .i64 = 1 }, 0, 1, AV_OPT_FLAG_DECODING_PARAM },
    DSD_TRACK_OPTION(offsetof(DSDIFFDemuxContext, track_number)),
    { NULL },
};

static const AVClass dsdiff_demuxer_class = {
    .class_name = "DSDIFF demuxer",
    .item_name  = av_default_item_name,
    .option     = dsdiff_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFInputFormat ff_dsdiff_demuxer = {
    .p.name         = "dsdiff",
    .p.long_name    = NULL_IF_CONFIG_SMALL("DSD Interchange File Format (DSDIFF)"),
    .p.extensions   = "dff,dst",
    .p.flags        = AVFMT_NO_BYTE_SEEK | AVFMT_NOBINSEARCH | AVFMT_NOGENSEARCH,
    .p.priv_class   = &dsdiff_demuxer_class,
    .priv_data_size = sizeof(DSDIFFDemuxContext),
    .flags_internal = FF_INFMT_FLAG_INIT_CLEANUP | FF_INFMT_FLAG_ID3V2_AUTO,
    .read_probe     = dsdiff_probe,
    .read_header    = dsdiff_read_header,
    .read_packet    = dsdiff_read_packet,
    .read_seek      = dsdiff_read_seek,
    .read_seek2     = dsdiff_read_seek2,
    .read_close     = dsdiff_read_close,
};
