/*
 * Fuzz targets: demuxing, filtering, decoding and muxing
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

#include "libavutil/avstring.h"
#include "libavutil/crc.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"
#include "libavformat/als_dst_text.h"

#include "fuzz.h"

#define MAX_PACKETS 2000
#define MAX_ERRORS  20
#define MAX_SEEKS   3
#define MAX_SAMPLES (1 << 18) ///< in a frame, over all channels

static int error_recognition(const FuzzRun *run)
{
    return run->control.flags & FUZZ_EXPLODE ? AV_EF_EXPLODE : 0;
}

static int open_filter(FuzzChain *chain, const AVCodecParameters *par, AVRational time_base)
{
    int ret = chain->filter ? av_bsf_alloc(av_bsf_get_by_name(chain->filter), &chain->bsf)
                            : av_bsf_get_null_filter(&chain->bsf);

    if (ret < 0 || (ret = avcodec_parameters_copy(chain->bsf->par_in, par)) < 0)
        return ret;
    chain->bsf->time_base_in = time_base;
    return av_bsf_init(chain->bsf);
}

static int open_decoder(FuzzChain *chain)
{
    const AVCodec *codec = *chain->decoder_name ? avcodec_find_decoder_by_name(chain->decoder_name)
                                                : avcodec_find_decoder(chain->bsf->par_out->codec_id);
    const int flags = chain->run->control.flags;
    int ret;

    chain->frame   = av_frame_alloc();
    chain->decoder = avcodec_alloc_context3(codec);
    if (!chain->frame || !chain->decoder)
        return AVERROR(ENOMEM);
    if ((ret = avcodec_parameters_to_context(chain->decoder, chain->bsf->par_out)) < 0)
        return ret;
    if (!(flags & FUZZ_NO_CLOCK))
        chain->decoder->pkt_timebase = chain->bsf->time_base_out;
    if (flags & FUZZ_AHEAD)
        av_opt_set_int(chain->decoder, "lookahead", flags & FUZZ_FEW ? 2 : INT_MAX, AV_OPT_SEARCH_CHILDREN);
    chain->decoder->flags2          = flags & FUZZ_MANUAL ? AV_CODEC_FLAG2_SKIP_MANUAL : 0;
    chain->decoder->thread_count    = fuzz_threads(chain->run);
    chain->decoder->err_recognition = error_recognition(chain->run);
    chain->decoder->max_samples     = FFMAX(chain->limit, MAX_SAMPLES);
    return avcodec_open2(chain->decoder, codec, NULL);
}

static int copy_tags(AVFormatContext *dst, const AVFormatContext *src)
{
    if (src->nb_chapters && !(dst->chapters = av_calloc(src->nb_chapters, sizeof(AVChapter *))))
        return AVERROR(ENOMEM);
    for (unsigned i = 0; i < src->nb_chapters; i++) {
        AVChapter *chapter = av_memdup(src->chapters[i], sizeof(*chapter));

        if (!chapter)
            return AVERROR(ENOMEM);
        dst->chapters[dst->nb_chapters++] = chapter;
        chapter->metadata = NULL;
        if (av_dict_copy(&chapter->metadata, src->chapters[i]->metadata, 0) < 0)
            return AVERROR(ENOMEM);
    }
    return av_dict_copy(&dst->metadata, src->metadata, 0);
}

static int add_covers(AVFormatContext *dst, const AVFormatContext *src)
{
    for (unsigned i = 1; i < src->nb_streams; i++) {
        const AVStream *cover = src->streams[i];
        AVStream *st;

        if (!(cover->disposition & AV_DISPOSITION_ATTACHED_PIC) || !cover->attached_pic.size)
            continue;
        if (!(st = avformat_new_stream(dst, NULL)) || av_dict_copy(&st->metadata, cover->metadata, 0) < 0 ||
            av_packet_ref(&st->attached_pic, &cover->attached_pic) < 0)
            return AVERROR(ENOMEM);
        st->disposition               = AV_DISPOSITION_ATTACHED_PIC;
        st->codecpar->codec_type      = AVMEDIA_TYPE_VIDEO;
        st->codecpar->codec_id        = cover->codecpar->codec_id;
        st->codecpar->width           = st->codecpar->height = 2;
        st->attached_pic.pts          = st->attached_pic.dts = 0;
        st->attached_pic.stream_index = st->index;
    }
    return 0;
}

static int write_header(FuzzChain *chain)
{
    AVFormatContext *s = chain->format;
    int ret;

    if (!strcmp(chain->muxer, "mp4")) {
        chain->run->hosted = 1;
        if (chain->run->control.flags & FUZZ_FRAGMENTS) {
            av_opt_set(s->priv_data, "movflags", "empty_moov", 0);
            av_opt_set_int(s->priv_data, "frag_size", 200, 0);
        }
    }
    ret = avformat_write_header(s, NULL);
    for (unsigned i = 1; i < s->nb_streams && ret >= 0; i++)
        ret = av_write_frame(s, &s->streams[i]->attached_pic);
    return ret;
}

static int open_muxer(FuzzChain *chain, const AVFormatContext *source)
{
    AVStream *st;
    int ret;

    if ((ret = avformat_alloc_output_context2(&chain->format, NULL, chain->muxer, NULL)) < 0)
        return ret;
    chain->format->flags |= AVFMT_FLAG_BITEXACT;
    chain->format->pb     = fuzz_io_open(chain->run, &chain->output, 1);
    st                    = avformat_new_stream(chain->format, NULL);
    if (!chain->format->pb || !st)
        return AVERROR(ENOMEM);
    if ((ret = avcodec_parameters_copy(st->codecpar, chain->bsf->par_out)) < 0 ||
        (source && ((ret = copy_tags(chain->format, source)) < 0 || (ret = add_covers(chain->format, source)) < 0)))
        return ret;
    st->codecpar->codec_tag = 0;
    st->time_base           = chain->bsf->time_base_out;
    return write_header(chain);
}

int fuzz_chain_open(FuzzChain *chain, FuzzRun *run, const AVCodecParameters *par,
                    AVRational time_base, const AVFormatContext *source)
{
    int ret;

    chain->run    = run;
    chain->packet = av_packet_alloc();
    ret = chain->packet ? open_filter(chain, par, time_base) : AVERROR(ENOMEM);
    if (ret >= 0 && chain->decoder_name)
        ret = open_decoder(chain);
    if (ret >= 0 && chain->muxer)
        ret = open_muxer(chain, source);
    return fuzz_note(run, ret);
}

static int keep(FuzzChain *chain, const uint8_t *data, size_t size)
{
    const int ret = fuzz_note(chain->run, mem_write(&chain->output, data, size));

    if (ret < 0 || chain->output.size <= chain->limit)
        return ret;
    chain->run->partial = 1;
    return AVERROR_EOF;
}

static int keep_frame(FuzzChain *chain, const AVFrame *frame)
{
    const int channels = frame->ch_layout.nb_channels;
    const int planes   = av_sample_fmt_is_planar(frame->format) ? channels : 1;
    const size_t size  = (size_t)frame->nb_samples * av_get_bytes_per_sample(frame->format) * channels / planes;
    int ret = 0;

    if (chain->expected && frame->pts != AV_NOPTS_VALUE) {
        const uint64_t start = (uint64_t)frame->pts * (size / frame->nb_samples);

        chain->differs |= start > chain->expected->size || size > chain->expected->size - start ||
                          memcmp(chain->expected->data + start, frame->data[0], size);
    }
    for (int i = 0; i < planes && ret >= 0; i++)
        ret = keep(chain, frame->extended_data[i], size);
    return ret;
}

static int decode(FuzzChain *chain, const AVPacket *pkt)
{
    int ret = fuzz_note(chain->run, avcodec_send_packet(chain->decoder, pkt));

    fuzz_require(ret != AVERROR(EAGAIN), "a drained decoder takes a packet");
    for (int errors = 0; errors < MAX_ERRORS; errors += ret < 0) {
        ret = fuzz_note(chain->run, avcodec_receive_frame(chain->decoder, chain->frame));
        if (ret == AVERROR(EAGAIN) || ret == AVERROR_EOF)
            return 0;
        if (ret >= 0 && (ret = keep_frame(chain, chain->frame)) < 0)
            break;
    }
    return ret;
}

static int mux(FuzzChain *chain, AVPacket *pkt)
{
    if (!pkt)
        return fuzz_note(chain->run, av_write_trailer(chain->format));
    pkt->stream_index = 0;
    av_packet_rescale_ts(pkt, chain->bsf->time_base_out, chain->format->streams[0]->time_base);
    return fuzz_note(chain->run, av_write_frame(chain->format, pkt));
}

static void check_packet(const AVPacket *pkt)
{
    fuzz_require(pkt->buf && pkt->data >= pkt->buf->data && pkt->size >= 0 &&
                 pkt->data + pkt->size + AV_INPUT_BUFFER_PADDING_SIZE <= pkt->buf->data + pkt->buf->size,
                 "a packet is reference-counted and padded");
}

static int deliver(FuzzChain *chain, AVPacket *pkt)
{
    if (pkt)
        check_packet(pkt);
    if (chain->decoder_name)
        return decode(chain, pkt);
    if (chain->muxer)
        return mux(chain, pkt);
    return pkt ? keep(chain, pkt->data, pkt->size) : 0;
}

int fuzz_chain_send(FuzzChain *chain, AVPacket *pkt)
{
    int ret = fuzz_note(chain->run, av_bsf_send_packet(chain->bsf, pkt));

    if (ret < 0)
        return ret;
    for (int errors = 0; errors < MAX_ERRORS; errors += ret < 0) {
        ret = fuzz_note(chain->run, av_bsf_receive_packet(chain->bsf, chain->packet));
        if (ret == AVERROR(EAGAIN))
            return 0;
        if (ret == AVERROR_EOF)
            return deliver(chain, NULL);
        if (ret < 0)
            continue;
        ret = deliver(chain, chain->packet);
        av_packet_unref(chain->packet);
        if (ret < 0)
            break;
    }
    return ret;
}

int fuzz_chain_send_copy(FuzzChain *chain, const AVPacket *pkt)
{
    AVPacket *copy = av_packet_clone(pkt);
    int ret = fuzz_note(chain->run, copy ? 0 : AVERROR(ENOMEM));

    if (ret >= 0 && pkt->size)
        ret = fuzz_chain_send(chain, copy);
    av_packet_free(&copy);
    return ret;
}

void fuzz_chain_close(FuzzChain *chain)
{
    AVIOContext *pb = chain->format ? chain->format->pb : NULL;

    /* Without random access, the samples of an MP4 file are the packets that it was given. */
    if (chain->output.size && !(chain->muxer && !strcmp(chain->muxer, "mp4")))
        chain->run->digest = av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), chain->run->digest,
                                    chain->output.data, chain->output.size);
    avformat_free_context(chain->format);
    mem_close(pb);
    avcodec_free_context(&chain->decoder);
    av_bsf_free(&chain->bsf);
    av_packet_free(&chain->packet);
    av_frame_free(&chain->frame);
}

static void probe(const MemFile *file)
{
    AVProbeData pd = { .filename = "", .buf_size = FFMIN(file->size, 2048) };

    pd.buf = av_mallocz(pd.buf_size + AVPROBE_PADDING_SIZE);
    if (pd.buf && pd.buf_size) {
        memcpy(pd.buf, file->data, pd.buf_size);
        av_probe_input_format(&pd, 1);
    }
    av_free(pd.buf);
}

/* @return whether it succeeded */
static int seek(FuzzRun *run, AVFormatContext *s, FuzzChain *chain, int turn)
{
    const int64_t duration = s->streams[0]->duration > 0 ? s->streams[0]->duration : 1 << 16;
    const uint8_t place    = run->control.seek_to * (2 * turn + 1);
    const int flags        = (turn == 1 ? 0 : AVSEEK_FLAG_BACKWARD) | (run->control.flags & FUZZ_ANY ? AVSEEK_FLAG_ANY : 0);

    /* A valid file may have no seek point there, and libavformat hides the cause. */
    if (av_seek_frame(s, 0, av_rescale(duration / 2, place, 100), flags) < 0) {
        run->failed |= fuzz_starved;
        return 0;
    }
    av_bsf_flush(chain->bsf);
    if (chain->decoder)
        avcodec_flush_buffers(chain->decoder);
    return 1;
}

static void read_packets(FuzzRun *run, AVFormatContext *s, FuzzChain *chain)
{
    const int seek_every = chain->muxer ? 0 : run->control.seek_every;
    AVPacket *pkt = av_packet_alloc();
    size_t bytes = 0;
    int ret = fuzz_note(run, pkt ? 0 : AVERROR(ENOMEM));

    for (int i = 1; ret >= 0 && fuzz_note(run, av_read_frame(s, pkt)) >= 0; i++) {
        /* A packet costs time in proportion to the audio that it stands for. */
        bytes += FFMAX(pkt->size, FFMIN(pkt->duration, INT_MAX));
        if (pkt->stream_index == 0)
            ret = fuzz_chain_send(chain, pkt);
        av_packet_unref(pkt);
        if ((i == MAX_PACKETS && chain->limit < INT_MAX) || bytes > chain->limit) {
            run->partial = 1;
            break;
        }
        /* A seek that fails drops the packets that libavformat holds. */
        if (seek_every && i % seek_every == 0 && i / seek_every <= MAX_SEEKS &&
            !seek(run, s, chain, i / seek_every - 1) && chain->expected)
            break;
    }
    if (ret >= 0)
        fuzz_chain_send(chain, NULL);
    av_packet_free(&pkt);
}

static const AVInputFormat *choose_demuxer(const char *usual, const MemFile *file)
{
    if (fuzz_is_mp4(file))
        return av_find_input_format("mov");
    if (file->size >= 4 && !memcmp(file->data, "DSD ", 4))
        return av_find_input_format("dsf");
    return av_find_input_format(usual);
}

/* An MP4 file can name any codec. */
static int has_our_codec(const AVFormatContext *s)
{
    const enum AVCodecID id = s->nb_streams ? s->streams[0]->codecpar->codec_id : AV_CODEC_ID_NONE;

    return id == AV_CODEC_ID_MP4ALS || id == AV_CODEC_ID_DST ||
           (id >= AV_CODEC_ID_DSD_LSBF && id <= AV_CODEC_ID_DSD_MSBF_PLANAR);
}

static void check_text(const AVDictionary *metadata)
{
    const AVDictionaryEntry *entry = NULL;

    while ((entry = av_dict_iterate(metadata, entry)))
        fuzz_require(ff_text_is_utf8(entry->key) && ff_text_is_utf8(entry->value), "tags are UTF-8");
}

static void check_tags(const AVFormatContext *s)
{
    check_text(s->metadata);
    check_text(s->streams[0]->metadata);
    for (unsigned i = 0; i < s->nb_chapters; i++)
        check_text(s->chapters[i]->metadata);
}

/** If memory is short, libavformat drops the last options in silence. One that nobody takes shows that. */
static int open_input(AVFormatContext **s, const AVInputFormat *format, const char *text)
{
    AVDictionary *options = NULL;
    int ret = av_dict_parse_string(&options, text, "=", ":", 0);

    if (ret >= 0 && (!text || (ret = av_dict_set(&options, "unused", "", 0)) >= 0))
        ret = avformat_open_input(s, "", format, &options);
    if (ret >= 0 && text && !options)
        ret = AVERROR(ENOMEM);
    av_dict_free(&options);
    return ret;
}

void fuzz_play(FuzzRun *run, const char *demuxer, MemFile *file, FuzzChain *chain)
{
    const AVInputFormat *format = choose_demuxer(demuxer, file);
    const int is_pcm   = av_match_name(format->name, "wav,w64");
    AVIOContext *pb    = fuzz_io_open(run, file, 0);
    AVFormatContext *s = pb ? avformat_alloc_context() : NULL;
    int ret = AVERROR(ENOMEM);

    probe(file);
    if (!av_match_name(format->name, "als,dsdiff,dsf,sacd")) {
        av_max_alloc(FUZZ_MAX_HOST_ALLOCATION);
        run->hosted = 1;
    }
    if (s) {
        s->pb                = pb;
        s->flags            |= AVFMT_FLAG_CUSTOM_IO;
        s->error_recognition = error_recognition(run);
        ret = open_input(&s, format, chain->demuxer_options);
    }
    if (ret >= 0 && !(is_pcm ? s->nb_streams : has_our_codec(s)))
        ret = AVERROR_STREAM_NOT_FOUND;
    if (ret >= 0 && run->control.flags & FUZZ_UNITS)
        av_opt_set_int(s, "als_units", 1, AV_OPT_SEARCH_CHILDREN);
    if (ret >= 0 && run->control.flags & FUZZ_INFO)
        ret = avformat_find_stream_info(s, NULL);
    if (ret >= 0) {
        if (!is_pcm)
            check_tags(s);
        if (fuzz_chain_open(chain, run, s->streams[0]->codecpar, s->streams[0]->time_base, s) >= 0)
            read_packets(run, s, chain);
        fuzz_chain_close(chain);
    }
    run->failed |= ret < 0;
    avformat_close_input(&s);
    mem_close(pb);
    av_max_alloc(INT_MAX);
}
