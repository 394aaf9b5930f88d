/*
 * alsarchive: the pack command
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

#include "libavcodec/avcodec.h"
#include "libavformat/als/describe.h"
#include "libavformat/als/unfinished.h"
#include "libavformat/avformat.h"
#include "libavutil/channel_layout.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"

#include "commands.h"
#include "pcm.h"
#include "report.h"
#include "restore.h"
#include "source.h"
#include "target.h"

typedef struct Packer {
    File             input;
    Source           source;
    Output           output;
    AVCodecContext  *encoder;
    AVFormatContext *muxer;
    AVDictionary    *tags;  ///< of the original
    AVFrame         *frame;
    AVPacket        *packet;
    uint8_t         *bytes; ///< one frame of the file's audio
} Packer;

static int set_aux(Packer *p, ALSEmbedded header, ALSEmbedded trailer)
{
    AVBPrint aux;
    int ret = AVERROR(ENOMEM);

    av_bprint_init(&aux, 0, AV_BPRINT_SIZE_UNLIMITED);
    archive_make_aux(&aux, file_is_pipe(p->input.name) ? NULL : os_base_name(p->input.name), header, trailer);
    if (av_bprint_is_complete(&aux))
        ret = av_opt_set_bin(p->encoder->priv_data, "aux_data", (const uint8_t *)aux.str, aux.len, 0);
    av_bprint_finalize(&aux, NULL);
    return ret;
}

/** FFmpeg's demuxers know the tags of each kind of file, and the channel layouts of AIFF and CAF. */
static int read_tags(Packer *p, const ALSConfig *c)
{
    int ret;

    report_mute(1);
    ret = ff_als_describe_original(c, p->source.samples, NULL, &p->tags,
                                   p->source.channel_mask ? NULL : &p->encoder->ch_layout);
    report_mute(0);
    /* In BWF the one is a time without a date, which MP4 cannot hold. The other would not be true of the archive. */
    av_dict_set(&p->tags, "creation_time", NULL, 0);
    av_dict_set(&p->tags, ALS_UNFINISHED_KEY, NULL, 0);
    return ret;
}

/** Hand the header and the trailer to the encoder, with their seal. */
static int keep_parts(Packer *p)
{
    static const char *const options[] = { "orig_header", "orig_trailer" };
    const Source *src = &p->source;
    const int64_t end = src->audio.offset + src->audio.size;
    const Extent extents[] = { { 0, src->audio.offset }, { end, src->file.size - end } };
    uint8_t *data[2] = { NULL };
    ALSConfig c = src->pcm;
    int64_t ret = 0;

    for (int i = 0; i < 2 && ret >= 0; i++) {
        if (!(data[i] = av_malloc(extents[i].size)))
            ret = AVERROR(ENOMEM);
        else if ((ret = avio_seek(p->input.pb, extents[i].offset, SEEK_SET)) >= 0 &&
                 (ret = file_read(&p->input, data[i], extents[i].size)) >= 0)
            ret = av_opt_set_bin(p->encoder->priv_data, options[i], data[i], extents[i].size, 0);
    }
    c.header  = (ALSEmbedded){ data[0], extents[0].size };
    c.trailer = (ALSEmbedded){ data[1], extents[1].size };
    if (ret >= 0 && (ret = set_aux(p, c.header, c.trailer)) >= 0)
        ret = read_tags(p, &c);
    av_free(data[0]);
    av_free(data[1]);
    return ret;
}

static int describe_source(Packer *p)
{
    const Source    *src = &p->source;
    const ALSConfig *pcm = &src->pcm;
    AVCodecContext  *enc = p->encoder;
    int ret;

    enc->sample_fmt          = ff_als_sample_format(pcm);
    enc->bits_per_raw_sample = pcm->bits;
    enc->sample_rate         = pcm->sample_rate;
    enc->time_base           = (AVRational){ 1, pcm->sample_rate };
    if (av_popcount(src->channel_mask) == pcm->channels)
        av_channel_layout_from_mask(&enc->ch_layout, src->channel_mask);
    else
        enc->ch_layout.nb_channels = pcm->channels;

    if ((ret = av_opt_set_int(enc->priv_data, "file_type", pcm->file_type, 0)) < 0 ||
        (ret = av_opt_set_int(enc->priv_data, "msb_first", pcm->msb_first, 0)) < 0)
        return ret;
    return keep_parts(p);
}

static int open_encoder(Packer *p, const Options *options)
{
    const AVCodec *codec = avcodec_find_encoder_by_name("als");
    const AVDictionaryEntry *entry = NULL;
    int ret;

    if (!codec)
        return report_error(AVERROR_ENCODER_NOT_FOUND, "this libavcodec has no ALS encoder");
    if (!(p->encoder = avcodec_alloc_context3(codec)))
        return AVERROR(ENOMEM);
    p->encoder->thread_count = options->threads;
    p->encoder->flags       |= AV_CODEC_FLAG_GLOBAL_HEADER;

    /* The output is seekable, so the header may follow the first audio. */
    if ((ret = av_opt_set(p->encoder->priv_data, "rlslms_fallback", "1", 0)) < 0)
        return ret;
    if (!av_dict_get(options->encoder, "joint_stereo", NULL, 0) &&
        (ret = av_opt_set(p->encoder->priv_data, "chan_sort", "measure", 0)) < 0)
        return ret;
    while ((entry = av_dict_iterate(options->encoder, entry))) {
        ret = av_opt_set(p->encoder, entry->key, entry->value, AV_OPT_SEARCH_CHILDREN);
        if (ret < 0)
            return report_error(ret, "cannot set the encoder's option %s: %s", entry->key, av_err2str(ret));
    }
    /* This comes second, so that no option can change what is restored. */
    if ((ret = describe_source(p)) < 0)
        return ret;
    return avcodec_open2(p->encoder, codec, NULL);
}

static int open_muxer(Packer *p)
{
    const char *name = p->output.name;
    const int    mp4 = av_match_ext(name, "mp4,m4a");
    AVStream *st;
    int ret;

    if (mp4 && !p->source.audio.size)
        return report_error(AVERROR(EINVAL), "the file has no audio, so it can be packed as .als but not as MP4");
    if ((ret = avformat_alloc_output_context2(&p->muxer, NULL, mp4 ? "mp4" : "als", NULL)) < 0)
        return ret;
    if (!(st = avformat_new_stream(p->muxer, NULL)))
        return AVERROR(ENOMEM);
    if ((ret = avcodec_parameters_from_context(st->codecpar, p->encoder)) < 0)
        return ret;
    st->time_base    = p->encoder->time_base;
    p->muxer->pb     = p->output.file.pb;
    p->muxer->flags |= AVFMT_FLAG_BITEXACT;
    /* Our demuxers show the tags of the stored header, but taggers and players look only at those of MP4. */
    if (mp4)
        FFSWAP(AVDictionary *, p->muxer->metadata, p->tags);
    return avformat_write_header(p->muxer, NULL);
}

/** Encode a frame, or drain the encoder, and write the packets that are ready. */
static int encode(Packer *p, const AVFrame *frame)
{
    int ret = avcodec_send_frame(p->encoder, frame);

    while (ret >= 0 && (ret = avcodec_receive_packet(p->encoder, p->packet)) >= 0) {
        av_packet_rescale_ts(p->packet, p->encoder->time_base, p->muxer->streams[0]->time_base);
        ret = av_write_frame(p->muxer, p->packet);
    }
    return ret == AVERROR(EAGAIN) || ret == AVERROR_EOF ? 0 : ret;
}

static int read_frame(Packer *p, int64_t pts, int nb_samples)
{
    const ALSConfig *pcm = &p->source.pcm;
    AVFrame *frame = p->frame;
    int ret;

    av_frame_unref(frame);
    frame->format     = p->encoder->sample_fmt;
    frame->nb_samples = nb_samples;
    frame->pts        = pts;
    if ((ret = av_channel_layout_copy(&frame->ch_layout, &p->encoder->ch_layout)) < 0 ||
        (ret = av_frame_get_buffer(frame, 0)) < 0 ||
        (ret = file_read(&p->input, p->bytes, ff_als_audio_size(pcm, nb_samples))) < 0)
        return ret;
    pcm_from_bytes(pcm, frame->data[0], p->bytes, (size_t)nb_samples * pcm->channels);
    return 0;
}

static int pack_audio(Packer *p)
{
    const int64_t total  = p->source.samples;
    const int frame_size = p->encoder->frame_size;
    int64_t ret;

    p->frame  = av_frame_alloc();
    p->packet = av_packet_alloc();
    p->bytes  = av_malloc(ff_als_audio_size(&p->source.pcm, frame_size));
    if (!p->frame || !p->packet || !p->bytes)
        return AVERROR(ENOMEM);
    if ((ret = avio_seek(p->input.pb, p->source.audio.offset, SEEK_SET)) < 0)
        return ret;

    for (int64_t done = 0; done < total; done += frame_size)
        if ((ret = report_progress(done, total)) < 0 ||
            (ret = read_frame(p, done, FFMIN(frame_size, total - done))) < 0 ||
            (ret = encode(p, p->frame)) < 0)
            return ret;
    if ((ret = encode(p, NULL)) < 0)
        return ret;
    return av_write_trailer(p->muxer);
}

static int pack(Packer *p, Run *run, const char *input, const char *output)
{
    int ret;

    if ((ret = file_open(&p->input, input)) < 0 ||
        (ret = source_parse(&p->source, &p->input)) < 0 ||
        (ret = target_open_archive(run, &p->output, output, input)) < 0 ||
        (ret = open_encoder(p, &run->options)) < 0)
        return ret;
    if ((ret = open_muxer(p)) >= 0)
        ret = pack_audio(p);
    if (ret < 0) {
        output_check(&p->output);
        return ret;
    }
    return output_flush(&p->output, &p->input);
}

int command_pack(Run *run, const char *input, const char *output)
{
    Packer p = { 0 };
    int ret = pack(&p, run, input, output);

    av_free(p.bytes);
    av_dict_free(&p.tags);
    av_packet_free(&p.packet);
    av_frame_free(&p.frame);
    avformat_free_context(p.muxer);
    avcodec_free_context(&p.encoder);
    if (ret >= 0 && run->options.delete)
        ret = archive_compare(&p.output.file, &p.input, &run->options);
    ret = target_close(run, &p.output, &p.input, ret);
    file_close(&p.input);
    return ret;
}
