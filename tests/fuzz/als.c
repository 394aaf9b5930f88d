/*
 * Fuzz target: the ALS demuxer, parser and decoder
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
#include <unistd.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavcodec/als/format/conf.h"

#include "fuzz.h"

#define PCM_LIMIT (1 << 16)

/** What becomes of the packets. */
enum Mode { KEEP, DECODE, REMUX, CROSS_CHECK };

typedef struct Parser {
    AVCodecParserContext *parser;
    AVCodecContext       *avctx;
} Parser;

static int parser_open(Parser *p, const AVCodecParameters *par)
{
    p->parser = av_parser_init(AV_CODEC_ID_MP4ALS);
    p->avctx  = avcodec_alloc_context3(NULL);
    return p->parser && p->avctx ? avcodec_parameters_to_context(p->avctx, par) : AVERROR(ENOMEM);
}

/* Parse a piece of the stream, or with size 0 its end. */
static int parse(Parser *p, FuzzChain *chain, const uint8_t *data, int size)
{
    uint8_t *padded = av_mallocz(size + AV_INPUT_BUFFER_PADDING_SIZE), *out;
    int ret = 0, done = 0, out_size;

    if (!padded)
        return fuzz_note(chain->run, AVERROR(ENOMEM));
    memcpy(padded, data, size);
    do {
        const int used = av_parser_parse2(p->parser, p->avctx, &out, &out_size, padded + done, size - done,
                                          AV_NOPTS_VALUE, AV_NOPTS_VALUE, -1);

        fuzz_require(used >= 0 && used <= size - done, "the parser stays within its input");
        fuzz_require(used || out_size || !size || fuzz_starved, "the parser makes progress");
        done += used;
        if (out_size) {
            AVPacket pkt = FUZZ_PACKET(out, out_size);

            pkt.duration = p->parser->duration;
            ret = fuzz_chain_send_copy(chain, &pkt);
        }
    } while (ret >= 0 && (size ? done < size : out_size));
    av_free(padded);
    return ret;
}

/*
 * param: the duration in its middle bytes; in its last, the flags and whether
 * there are timestamps. If seek_to is set, the second packet asks to skip
 * samples, and brings the configuration anew with one bit flipped.
 */
static int send_packet(FuzzChain *chain, const ALSConfig *config, int number, const uint8_t *data, int size)
{
    const FuzzControl *control = &chain->run->control;
    uint8_t skip[10] = { control->seek_to, [4] = control->mode };
    AVPacketSideData side[] = {
        { skip, sizeof(skip), AV_PKT_DATA_SKIP_SAMPLES },
        { NULL, config->end,  AV_PKT_DATA_NEW_EXTRADATA },
    };
    AVPacket pkt = FUZZ_PACKET(data, size);
    int ret;

    pkt.duration = AV_RB16(control->param + 1);
    pkt.flags    = control->param[3] & (AV_PKT_FLAG_KEY | AV_PKT_FLAG_CORRUPT);
    if (control->param[3] & 8)
        pkt.pts = pkt.dts = number * pkt.duration;
    if (control->seek_to && number == 1) {
        if (!(side[1].data = av_memdup(chain->run->input.data, config->end)))
            return fuzz_note(chain->run, AVERROR(ENOMEM));
        side[1].data[control->seek_to / 8 % config->end] ^= 1 << control->seek_to % 8;
        pkt.side_data       = side;
        pkt.side_data_elems = FF_ARRAY_ELEMS(side);
    }
    ret = fuzz_chain_send_copy(chain, &pkt);
    av_free(side[1].data);
    return ret;
}

/* param: in its first byte the size of a packet (0 for all), in the top of its last a factor for that. */
static int send_packets(FuzzRun *run, FuzzChain *chain, Parser *p, const ALSConfig *config)
{
    const uint8_t *param = run->control.param;
    const size_t step    = param[0] ? param[0] * (1 + (param[3] >> 4)) : run->input.size;
    size_t at = config->end;
    int ret = 0;

    for (int i = 1; ret >= 0 && at < run->input.size; at += step, i++) {
        const uint8_t *data = run->input.data + at;
        const int size      = FFMIN(step, run->input.size - at);

        ret = p->parser ? parse(p, chain, data, size) : send_packet(chain, config, i - 1, data, size);
        if (chain->decoder && i == run->control.seek_every)
            avcodec_flush_buffers(chain->decoder);
    }
    if (ret >= 0 && p->parser)
        ret = parse(p, chain, run->input.data, 0);
    return ret;
}

/* The input is a configuration, which becomes the extradata, and then frames. */
static void play_packets(FuzzRun *run, FuzzChain *chain, int use_parser)
{
    AVCodecParameters *par = avcodec_parameters_alloc();
    Parser parser = { 0 };
    ALSConfig config;
    int ret = par ? ff_als_config_read(&config, run->input.data, run->input.size, NULL) : AVERROR(ENOMEM);

    if (ret >= 0)
        ret = ff_als_config_parameters(&config, par);
    if (ret >= 0 && !(par->extradata = av_mallocz(config.end + AV_INPUT_BUFFER_PADDING_SIZE)))
        ret = AVERROR(ENOMEM);
    if (ret >= 0) {
        memcpy(par->extradata, run->input.data, config.end);
        par->extradata_size = config.end;
        if (use_parser)
            ret = parser_open(&parser, par);
    }
    if (ret >= 0) {
        if (fuzz_chain_open(chain, run, par, (AVRational){ 1, par->sample_rate }, NULL) >= 0 &&
            send_packets(run, chain, &parser, &config) >= 0)
            fuzz_chain_send(chain, NULL);
        fuzz_chain_close(chain);
    }
    run->failed |= ret < 0;
    av_parser_close(parser.parser);
    avcodec_free_context(&parser.avctx);
    avcodec_parameters_free(&par);
}

static FuzzChain make_chain(const FuzzRun *run, enum Mode mode)
{
    FuzzChain chain = { .limit = PCM_LIMIT };

    if (mode == DECODE)
        chain.decoder_name = "als";
    else if (mode == REMUX)
        chain.muxer = run->control.flags & FUZZ_TO_MP4 ? "mp4" : "als";
    return chain;
}

/* Packets of any size and content, as an MP4 file can hold them. */
void fuzz_als_decoder(FuzzRun *run)
{
    FuzzChain chain = make_chain(run, DECODE);

    play_packets(run, &chain, 0);
    av_free(chain.output.data);
}

/* The muxers look into frames too, so they get packets that no parser has seen. */
void fuzz_als_parser(FuzzRun *run)
{
    FuzzChain chain = make_chain(run, run->control.mode % CROSS_CHECK);

    play_packets(run, &chain, !chain.muxer);
    av_free(chain.output.data);
}

/* @return the whole PCM, if fuzz_is_clean() holds afterwards */
static MemFile decode_straight(FuzzRun *run, MemFile *file)
{
    const FuzzControl control = run->control;
    FuzzChain chain = make_chain(run, DECODE);

    run->control.seek_every = 0;
    fuzz_play(run, "als", file, &chain);
    run->control = control;
    return chain.output;
}

static void expect_audio(FuzzRun *run, MemFile *file, const MemFile *pcm)
{
    const int seeks = run->control.seek_every;
    FuzzChain chain = make_chain(run, DECODE);

    chain.expected = pcm;
    fuzz_play(run, "als", file, &chain);
    fuzz_require(!fuzz_failed(run) || fuzz_starved, "a sound file and its copy play without an error");
    fuzz_require(fuzz_failed(run) || !chain.differs, "each frame holds the audio of its time");
    fuzz_require(!fuzz_is_clean(run) || seeks || chain.output.size == pcm->size, "a copy has all the audio");
    av_free(chain.output.data);
}

/* A raw file without a fault gives the same audio after seeks, and so does its copy. */
static void cross_check(FuzzRun *run)
{
    MemFile pcm = decode_straight(run, &run->input);
    FuzzChain copy = make_chain(run, REMUX);

    if (fuzz_is_clean(run) && run->control.seek_every)
        expect_audio(run, &run->input, &pcm);
    if (fuzz_is_clean(run))
        fuzz_play(run, "als", &run->input, &copy);
    if (!fuzz_failed(run) && !run->partial && pcm.size && copy.output.size)
        expect_audio(run, &copy.output, &pcm);
    av_free(copy.output.data);
    av_free(pcm.data);
}

/* An .als or MP4 file. */
void fuzz_als_demuxer(FuzzRun *run)
{
    const enum Mode mode = run->control.mode % (CROSS_CHECK + 1);
    FuzzChain chain = make_chain(run, mode);

    if (mode == CROSS_CHECK && !fuzz_is_mp4(&run->input))
        cross_check(run);
    else
        fuzz_play(run, "als", &run->input, &chain);
    av_free(chain.output.data);
}

/* Two raw files that are sound give the audio of the one, and then that of the other. */
static void check_joined(FuzzRun *run, MemFile parts[2], const MemFile *joined)
{
    size_t done = 0;

    for (int i = 0; i < 2 && fuzz_is_clean(run); i++) {
        const MemFile pcm = decode_straight(run, &parts[i]);

        fuzz_require(!fuzz_is_clean(run) || !pcm.size ||
                     (pcm.size <= joined->size - done && !memcmp(joined->data + done, pcm.data, pcm.size)),
                     "joined files keep their audio");
        done += pcm.size;
        av_free(pcm.data);
    }
}

/* Two files for the concat demuxer, which are written into the current folder. param: the size of the first. */
void fuzz_concat(FuzzRun *run)
{
    const size_t size   = FFMIN(AV_RB16(run->control.param), run->input.size);
    MemFile parts[2] = { { run->input.data, size }, { run->input.data + size, run->input.size - size } };
    FuzzChain chain     = make_chain(run, run->control.mode % CROSS_CHECK);
    char names[2][32], text[128];
    MemFile list = { (uint8_t *)text };

    for (int i = 0; i < 2; i++) {
        snprintf(names[i], sizeof(names[i]), "concat-%ld-%d", (long)getpid(), i);
        fuzz_write_file(names[i], &parts[i]);
    }
    list.size = snprintf(text, sizeof(text), "ffconcat version 1.0\nfile %s\nfile %s\n", names[0], names[1]);
    chain.demuxer_options = "format_whitelist=concat,als,mov,dsdiff,dsf";
    fuzz_play(run, "concat", &list, &chain);
    if (chain.decoder_name && !run->control.seek_every && !fuzz_is_mp4(&parts[0]) && !fuzz_is_mp4(&parts[1]))
        check_joined(run, parts, &chain.output);
    av_free(chain.output.data);
    unlink(names[0]);
    unlink(names[1]);
}

/* A WAVE or Wave64 file, for the hooks in FFmpeg's demuxers of those. */
void fuzz_wav_demuxer(FuzzRun *run)
{
    FuzzChain chain = make_chain(run, KEEP);

    fuzz_play(run, run->input.size && run->input.data[0] == 'r' ? "w64" : "wav", &run->input, &chain);
    av_free(chain.output.data);
}
