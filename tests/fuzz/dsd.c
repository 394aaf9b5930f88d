/*
 * Fuzz target: the DSD demuxers, the DST decoder and both bitstream filters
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

#include "libavutil/mem.h"

#include "fuzz.h"

/* Three frames of stereo at 64 x 44100, or all the lanes of a kernel in mono at 16 x 44100. */
#define DSD_LIMIT 25000

/*
 * param: the codec, the channel count, the rate, and the packet size in units of 64 bytes.
 * The lowest rate, 16 x 44100, has the same syntax for a quarter of the work.
 * mode: above 240, the first packet is repeated, for the lanes of the kernels.
 */
static void send_packets(FuzzRun *run, FuzzChain *chain)
{
    static const enum AVCodecID codecs[] = {
        AV_CODEC_ID_DST, AV_CODEC_ID_DSD_MSBF, AV_CODEC_ID_DSD_LSBF,
        AV_CODEC_ID_DSD_MSBF_PLANAR, AV_CODEC_ID_DSD_LSBF_PLANAR,
    };
    const uint8_t *param = run->control.param;
    const size_t step    = param[3] ? 64 * param[3] : run->input.size;
    const AVCodecParameters par = {
        .codec_type  = AVMEDIA_TYPE_AUDIO,
        .codec_id    = chain->decoder_name ? AV_CODEC_ID_DST : codecs[param[0] % FF_ARRAY_ELEMS(codecs)],
        .ch_layout   = { AV_CHANNEL_ORDER_UNSPEC, 1 + param[1] % 7 },
        .sample_rate = 2 * 44100 << param[2] % 6,
        .format      = AV_SAMPLE_FMT_NONE,
    };
    int ret = fuzz_chain_open(chain, run, &par, (AVRational){ 1, par.sample_rate }, NULL);
    int packets_left = par.codec_id == AV_CODEC_ID_DST ? 2 : INT_MAX;

    for (size_t at = 0; ret >= 0 && at < run->input.size && packets_left--; at += step) {
        const AVPacket pkt = FUZZ_PACKET(run->input.data + at, FFMIN(step, run->input.size - at));

        for (int i = 0; ret >= 0 && i < (at ? 1 : FFMAX(run->control.mode - 239, 1)); i++)
            ret = fuzz_chain_send_copy(chain, &pkt);
    }
    if (ret >= 0)
        fuzz_chain_send(chain, NULL);
    fuzz_chain_close(chain);
}

void fuzz_dst_decoder(FuzzRun *run)
{
    FuzzChain chain = { .decoder_name = "dst", .limit = DSD_LIMIT * sizeof(float) };

    send_packets(run, &chain);
    av_free(chain.output.data);
}

void fuzz_dst_to_dsd(FuzzRun *run)
{
    FuzzChain chain = { .filter = "dst_to_dsd", .limit = DSD_LIMIT };

    send_packets(run, &chain);
    av_free(chain.output.data);
}

/* DSD that is packed, muxed, demuxed and unpacked must come back, padded to a whole frame. */
void fuzz_dsd_to_dst(FuzzRun *run)
{
    FuzzChain plain = { .filter = "dst_to_dsd", .limit = DSD_LIMIT };
    FuzzChain pack  = { .filter = "dsd_to_dst", .muxer = "dsdiff" };
    FuzzChain back  = { .filter = "dst_to_dsd", .limit = INT_MAX };

    run->control.seek_every = 0;
    send_packets(run, &plain);
    if (!fuzz_failed(run) && plain.output.size && plain.output.size <= DSD_LIMIT)
        send_packets(run, &pack);
    if (!fuzz_failed(run) && pack.output.size) {
        fuzz_play(run, "dsdiff", &pack.output, &back);
        fuzz_require(!fuzz_failed(run) || fuzz_starved, "our own file reads without an error");
        fuzz_require(fuzz_failed(run) || (back.output.size >= plain.output.size &&
                     !memcmp(back.output.data, plain.output.data, plain.output.size)), "the DSD comes back");
    }
    av_free(plain.output.data);
    av_free(pack.output.data);
    av_free(back.output.data);
}

/* A file without a fault is copied, and the copy holds the same DSD. */
static void check_copy(FuzzRun *run, FuzzChain *copy)
{
    FuzzChain plain = { .filter = "dst_to_dsd", .limit = DSD_LIMIT };
    FuzzChain back  = { .filter = "dst_to_dsd", .limit = INT_MAX };

    run->control.seek_every = 0;
    fuzz_play(run, "dsdiff", &run->input, &plain);
    if (fuzz_is_clean(run) && plain.output.size)
        fuzz_play(run, "dsdiff", &run->input, copy);
    if (fuzz_is_clean(run) && copy->output.size) {
        fuzz_play(run, "dsdiff", &copy->output, &back);
        fuzz_require(!fuzz_failed(run) || fuzz_starved, "a copy of a sound file is sound");
        fuzz_require(fuzz_failed(run) || (back.output.size == plain.output.size &&
                     !memcmp(back.output.data, plain.output.data, plain.output.size)), "a copy has the same DSD");
    }
    av_free(plain.output.data);
    av_free(back.output.data);
}

/* A DSDIFF, DSF or MP4 file. mode: its packets are kept, decoded or remuxed; and whether to check a copy. */
void fuzz_dsdiff_demuxer(FuzzRun *run)
{
    FuzzChain chain = { .limit = DSD_LIMIT };

    switch (run->control.mode % 4) {
    case 1: chain.decoder_name = "";                                           break;
    case 2: chain.muxer = run->control.flags & FUZZ_TO_MP4 ? "mp4" : "dsdiff"; break;
    case 3: chain.muxer = "dsf";                                               break;
    default: chain.limit = 1 << 20;
    }
    if (chain.muxer && run->control.mode & 4 && !fuzz_is_mp4(&run->input))
        check_copy(run, &chain);
    else
        fuzz_play(run, "dsdiff", &run->input, &chain);
    av_free(chain.output.data);
}
