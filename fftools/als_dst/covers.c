/*
 * The ffmpeg command: cover pictures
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
 * The command takes a cover for a video of one frame: it picks one, and encodes
 * it with the format's default video codec, which for MP4 is no picture codec.
 * In a run that reads or writes our audio, every cover is kept as it is.
 */

#include <string.h>

#include "libavutil/avstring.h"

#include "fftools/ffmpeg.h"
#include "hooks.h"

/* What avformat_query_codec() says of a codec that can be an attached picture */
#define QUERY_PICTURE MKTAG('A', 'P', 'I', 'C')

#define MP4_FORMATS "mp4,ipod,mov,psp,ismv"

static int is_our_codec(enum AVCodecID id)
{
    return id == AV_CODEC_ID_MP4ALS   || id == AV_CODEC_ID_DST             ||
           id == AV_CODEC_ID_DSD_MSBF || id == AV_CODEC_ID_DSD_MSBF_PLANAR ||
           id == AV_CODEC_ID_DSD_LSBF || id == AV_CODEC_ID_DSD_LSBF_PLANAR;
}

static int run_is_ours(const OptionsContext *o, const AVFormatContext *oc)
{
    for (InputStream *ist = ist_iter(NULL); ist; ist = ist_iter(ist))
        if (is_our_codec(ist->st->codecpar->codec_id))
            return 1;
    for (int i = 0; i < o->codec_names.nb_opt; i++)
        if (av_match_name(o->codec_names.opt[i].u.str, "als,mp4als"))
            return 1;
    return is_our_codec(oc->oformat->audio_codec);
}

static int is_cover(const AVStream *st)
{
    return st->codecpar->codec_type == AVMEDIA_TYPE_VIDEO && st->disposition & AV_DISPOSITION_ATTACHED_PIC &&
           !(st->disposition & AV_DISPOSITION_TIMED_THUMBNAILS);
}

/* The formats of audio that have a place for pictures name PNG as their video codec. */
static int has_place_for_covers(const AVOutputFormat *f)
{
    return av_match_name(f->name, MP4_FORMATS) ||
           (f->audio_codec != AV_CODEC_ID_NONE && f->video_codec == AV_CODEC_ID_PNG);
}

/* Any other format, such as image2, may be after the picture as a video. */
static int is_audio_format(const AVFormatContext *oc)
{
    const AVOutputFormat *f = oc->oformat;

    if (av_match_name(f->name, "segment,stream_segment") && !(f = av_guess_format(NULL, oc->url, NULL)))
        return 0;
    return has_place_for_covers(f) || !strcmp(f->name, "ogg") ||
           (f->audio_codec != AV_CODEC_ID_NONE && f->video_codec == AV_CODEC_ID_NONE);
}

/* In a fragmented file the muxer would make an empty track of a cover. */
static int is_fragmented(const OptionsContext *o, const AVOutputFormat *f)
{
    static const char *const words[] = { "frag_", "empty_moov", "delay_moov", "cmaf", "dash", "isml" };
    const AVDictionaryEntry *flags = av_dict_get(o->g->format_opts, "movflags", NULL, 0);

    for (int i = 0; flags && i < FF_ARRAY_ELEMS(words); i++)
        if (strstr(flags->value, words[i]))
            return 1;
    return !strcmp(f->name, "ismv") || av_dict_get(o->g->format_opts, "frag_", NULL, AV_DICT_IGNORE_SUFFIX);
}

static int holds(const OptionsContext *o, const AVOutputFormat *f, enum AVCodecID id)
{
    const int common = id == AV_CODEC_ID_MJPEG || id == AV_CODEC_ID_PNG || id == AV_CODEC_ID_BMP;

    if (!has_place_for_covers(f) || is_fragmented(o, f) ||
        (!strcmp(f->name, "aiff") && !av_dict_get(o->g->format_opts, "write_id3v2", NULL, 0)))
        return 0;
    if (common || av_match_name(f->name, MP4_FORMATS))
        return common;
    /* The rest take what has a MIME type in ID3, as DSF does; but FLAC's muxer refuses GIF. */
    return avformat_query_codec(av_guess_format("dsf", NULL, NULL), id, 0) == QUERY_PICTURE &&
           (id != AV_CODEC_ID_GIF || strcmp(f->name, "flac"));
}

/**
 * Find the last use of an option that applies to a stream.
 *
 * @param st NULL for any video stream, before the one in question exists
 */
static const SpecifierOpt *option_for(const SpecifierOptList *list, const AVFormatContext *oc, const AVStream *st)
{
    for (int i = list->nb_opt - 1; i >= 0; i--) {
        const StreamSpecifier *spec = &list->opt[i].stream_spec;

        if (st ? stream_specifier_match(spec, oc, st, NULL) :
            spec->media_type == AVMEDIA_TYPE_VIDEO || spec->media_type == AVMEDIA_TYPE_UNKNOWN)
            return &list->opt[i];
    }
    return NULL;
}

/* A bare "-c als" is meant for the audio. */
static const char *codec_asked_for(const OptionsContext *o, const AVFormatContext *oc, const AVStream *st)
{
    const SpecifierOpt *opt = option_for(&o->codec_names, oc, st);
    const AVCodec *codec = opt && !*opt->specifier ? avcodec_find_encoder_by_name(opt->u.str) : NULL;

    return !opt || (codec && codec->type == AVMEDIA_TYPE_AUDIO) ? NULL : opt->u.str;
}

/* So is a bare "-q 2". */
static int quality_asked_for(const OptionsContext *o, const AVFormatContext *oc, const AVStream *st)
{
    const SpecifierOpt *opt = option_for(&o->qscale, oc, st);

    return opt && *opt->specifier;
}

static int change_asked_for(const OptionsContext *o, const AVFormatContext *oc, const AVStream *st)
{
#ifdef FFMPEG_OPT_FILTER_SCRIPT
    if (option_for(&o->filter_scripts, oc, st))
        return 1;
#endif
    return option_for(&o->filters, oc, st) || option_for(&o->frame_sizes, oc, st) ||
           option_for(&o->frame_pix_fmts, oc, st) || quality_asked_for(o, oc, st);
}

static void warn_of_loss(void *logctx, const OptionsContext *o, const AVOutputFormat *f, const InputStream *ist)
{
    av_log(logctx, AV_LOG_WARNING, "The %s format cannot hold the cover picture in stream #%d:%d (%s), "
           "which is left out%s\n", f->name, ist->file->index, ist->index,
           avcodec_get_name(ist->st->codecpar->codec_id),
           holds(o, f, AV_CODEC_ID_PNG) ? "; -c:v png converts it" :
           is_fragmented(o, f)          ? ", because the file is fragmented" :
           !strcmp(f->name, "aiff")     ? "; -write_id3v2 1 makes a place for it" : "");
}

int als_dst_map_covers(struct Muxer *mux, const OptionsContext *o, const AVFormatContext *oc,
                       int *types_done, AlsDstAddStream add)
{
    const InputFile *source = NULL;
    int ret = 0;

    if (*types_done & 1 << AVMEDIA_TYPE_VIDEO || !is_audio_format(oc) || !run_is_ours(o, oc))
        return 0;
    for (InputStream *ist = ist_iter(NULL); ist; ist = ist_iter(ist)) {
        if (ist->st->codecpar->codec_type != AVMEDIA_TYPE_VIDEO || ist->user_set_discard == AVDISCARD_ALL)
            continue;
        if (!(ist->st->disposition & AV_DISPOSITION_ATTACHED_PIC))
            return 0; // a real video goes first, as it always does
        if (!source && is_cover(ist->st))
            source = ist->file;
    }

    for (int i = 0; source && i < source->nb_streams && ret >= 0; i++) {
        InputStream *ist = source->streams[i];

        if (!is_cover(ist->st) || ist->user_set_discard == AVDISCARD_ALL)
            continue;
        *types_done |= 1 << AVMEDIA_TYPE_VIDEO;
        if (has_place_for_covers(oc->oformat))
            ret = add(mux, o, AVMEDIA_TYPE_VIDEO, ist, NULL, NULL, NULL);
        else
            warn_of_loss(mux, o, oc->oformat, ist);
    }
    return ret;
}

int als_dst_leaves_cover_out(struct Muxer *mux, const OptionsContext *o, const AVFormatContext *oc,
                             const InputStream *ist)
{
    const char *codec = codec_asked_for(o, oc, NULL);

    if (!ist || !is_cover(ist->st) || !is_audio_format(oc) || !run_is_ours(o, oc))
        return 0;
    if (!has_place_for_covers(oc->oformat)) {
        if (codec) // Matroska, for one, then makes a video of it
            return 0;
    } else {
        const int converts = codec ? strcmp(codec, "copy") : change_asked_for(o, oc, NULL);

        if (holds(o, oc->oformat, converts ? AV_CODEC_ID_PNG : ist->st->codecpar->codec_id))
            return 0;
    }
    warn_of_loss(mux, o, oc->oformat, ist);
    return 1;
}

void als_dst_drop_brands(const OptionsContext *o, AVFormatContext *oc)
{
    static const char *const keys[] = { "major_brand", "minor_version", "compatible_brands" };

    for (int i = 0; i < FF_ARRAY_ELEMS(keys) && run_is_ours(o, oc); i++)
        av_dict_set(&oc->metadata, keys[i], NULL, 0);
}

void als_dst_choose_cover_codec(const OptionsContext *o, const AVFormatContext *oc, OutputStream *ost,
                                const char **codec)
{
    const SpecifierOpt *disposition = option_for(&o->disposition, oc, ost->st);
    AVCodecParameters *par;

    if (!ost->ist || ost->type != AVMEDIA_TYPE_VIDEO || !has_place_for_covers(oc->oformat) || !run_is_ours(o, oc))
        return;
    ost->is_cover = is_cover(ost->ist->st) || (disposition && strstr(disposition->u.str, "attached_pic"));
    if (!ost->is_cover)
        return;

    par    = ost->ist->par;
    *codec = codec_asked_for(o, oc, ost->st);
    if (!*codec)
        *codec = !change_asked_for(o, oc, ost->st) && holds(o, oc->oformat, par->codec_id) ? "copy" :
                 quality_asked_for(o, oc, ost->st) ? "mjpeg" : "png";
    /* Muxers insist on a size, which is unknown if this build cannot decode the picture. */
    if (!strcmp(*codec, "copy") && (par->width <= 0 || par->height <= 0))
        par->width = par->height = 1;
}
