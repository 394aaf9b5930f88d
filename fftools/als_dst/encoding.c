/*
 * The ffmpeg command: what it asks for when it encodes to ALS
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
#include "libavutil/opt.h"

#include "fftools/ffmpeg.h"
#include "fftools/ffmpeg_mux.h"
#include "hooks.h"

#define MAX_PCM_PACKET (1 << 18)

static int encodes_als(const OutputStream *ost)
{
    return ost->enc && ost_encoder(ost)->codec_id == AV_CODEC_ID_MP4ALS;
}

/** Whether the muxer can still take another ALS header with the first packet. Fragments rule that out. */
static int takes_new_header(OutputStream *ost)
{
    const Muxer *mux = (const Muxer *)ms_from_ost(ost)->ost.file;
    const AVFormatContext *oc = mux->fc;
    const AVDictionaryEntry *flags = av_dict_get(mux->opts, "movflags", NULL, 0);

    return av_match_name(oc->oformat->name, "als,mp4,ipod") && oc->pb && oc->pb->seekable & AVIO_SEEKABLE_NORMAL &&
           (!flags || !strcmp(flags->value + (flags->value[0] == '+'), "faststart")) &&
           !av_dict_get(mux->opts, "frag_", NULL, AV_DICT_IGNORE_SUFFIX);
}

static void allow_fallback(const OutputStream *ost)
{
    void *encoder = ost_encoder(ost)->priv_data;
    int64_t value;

    if (av_opt_get_int(encoder, "rlslms_fallback", 0, &value) >= 0 && value < 0)
        av_opt_set_int(encoder, "rlslms_fallback", 1, 0);
}

/**
 * The WAV demuxer's packets last up to 0.1 s, and each passes through four threads.
 * That takes as long as encoding them at a low level does.
 */
static void enlarge_packets(const InputStream *ist)
{
    AVFormatContext *ic = ist->file->ctx;
    const int64_t usual = (int64_t)ist->par->block_align << av_log2(ist->par->sample_rate / 10);
    int64_t size;

    if (av_match_name(ic->iformat->name, "wav,w64") && ic->pb->seekable & AVIO_SEEKABLE_NORMAL &&
        av_opt_get_int(ic->priv_data, "max_size", 0, &size) >= 0 && size == usual && usual < MAX_PCM_PACKET)
        av_opt_set_int(ic->priv_data, "max_size", FFMIN(16 * usual, MAX_PCM_PACKET), 0);
}

/** Filters and stream copy can work packet by packet. With nothing but ALS encoders, the size does not show. */
static int packet_size_shows(const OptionGroupList *outputs)
{
    if (nb_filtergraphs)
        return 1;
    for (const OptionGroup *g = outputs->groups; g < outputs->groups + outputs->nb_groups; g++)
        for (int i = 0; i < g->nb_opts; i++)
            if (av_match_name(g->opts[i].opt->name, "af,filter,filter_script"))
                return 1;
    for (OutputStream *ost = ost_iter(NULL); ost; ost = ost_iter(ost))
        if (ost->type == AVMEDIA_TYPE_AUDIO && !encodes_als(ost))
            return 1;
    return 0;
}

void als_dst_prepare_encoding(const OptionGroupList *outputs)
{
    const int keep_packets = packet_size_shows(outputs);

    for (OutputStream *ost = ost_iter(NULL); ost; ost = ost_iter(ost)) {
        if (!encodes_als(ost))
            continue;
        if (takes_new_header(ost))
            allow_fallback(ost);
        if (!keep_packets && ost->ist)
            enlarge_packets(ost->ist);
    }
}
