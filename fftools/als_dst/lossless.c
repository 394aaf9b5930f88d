/*
 * The ffmpeg command: PCM loses nothing unless the user asks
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
 * The ALS encoder drops no bit: it cannot tell a depth that the user has stated
 * from one that a decoder has claimed. And it cannot see what the command has
 * converted before it. Both are known only here.
 */

#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/opt.h"
#include "libavcodec/dst/trim.h"

#include "fftools/ffmpeg.h"
#include "lossless.h"

enum { CONVERTS_FORMAT = 1, CONVERTS_RATE = 2, CONVERTS_CHANNELS = 4 };

static int is_lossless(const InputStream *ist)
{
    const AVCodecDescriptor *desc = avcodec_descriptor_get(ist->par->codec_id);

    return desc && desc->props & AV_CODEC_PROP_LOSSLESS;
}

/** Behind a complex filtergraph the source is not known, unless all the audio is DSD. */
static int comes_from_dsd(const OutputStream *ost)
{
    int found = 0;

    if (ost->ist)
        return ff_dsd_is_codec(ost->ist->par->codec_id);
    for (InputStream *ist = ist_iter(NULL); ist; ist = ist_iter(ist)) {
        if (ff_dsd_is_codec(ist->par->codec_id))
            found = 1;
        else if (ist->par->codec_type == AVMEDIA_TYPE_AUDIO)
            return 0;
    }
    return found;
}

/* DSD decodes to floats, of which ALS would keep every bit, in a form that few decoders read. */
static void choose_depth(OutputStream *ost, AVCodecContext *enc)
{
    const int dsd = comes_from_dsd(ost);
    int64_t verify = 0;
    int bits;

    if (dsd && enc->sample_fmt == AV_SAMPLE_FMT_NONE) {
        enc->sample_fmt = AV_SAMPLE_FMT_S32;
        if (!ost->bits_per_raw_sample)
            ost->bits_per_raw_sample = 24;
    }
    if (ost->bits_per_raw_sample <= 0 || ost->bits_per_raw_sample >= 32)
        return;
    /* ALS has whole bytes; what is made from DSD is worth no more than was asked for. */
    bits = dsd ? ost->bits_per_raw_sample : FFALIGN(ost->bits_per_raw_sample, 8);
    if (enc->sample_fmt == AV_SAMPLE_FMT_NONE)
        enc->sample_fmt = bits > 16 ? AV_SAMPLE_FMT_S32 : bits > 8 ? AV_SAMPLE_FMT_S16 : AV_SAMPLE_FMT_U8;

    /* -verify promises that the file decodes to what the encoder was to be given. */
    av_opt_get_int(enc->priv_data, "verify", 0, &verify);
    if (verify && !dsd)
        return;
    ost->als.round = dsd;
    if (av_get_packed_sample_fmt(enc->sample_fmt) == AV_SAMPLE_FMT_S32)
        ost->als.drop_bits = 32 - bits;
    else if (av_get_packed_sample_fmt(enc->sample_fmt) == AV_SAMPLE_FMT_S16)
        ost->als.drop_bits = FFMAX(16 - bits, 0);
}

static void warn_of_default_depth(const OptionsContext *o, AVFormatContext *oc, OutputStream *ost,
                                  const AVCodecContext *enc)
{
    const AVCodecParameters *par = ost->ist->par;
    const char *codec = NULL;

    if (par->codec_id != AV_CODEC_ID_MP4ALS || par->bits_per_raw_sample <= 16 ||
        av_get_exact_bits_per_sample(enc->codec_id) != 16 || !av_match_name(oc->oformat->name, "wav,w64,aiff,caf,au"))
        return;
    opt_match_per_stream_str(ost, &o->codec_names, oc, ost->st, &codec);
    if (!codec && enc->sample_fmt == AV_SAMPLE_FMT_NONE && ost->bits_per_raw_sample != 16)
        av_log(ost, AV_LOG_WARNING, "The audio has %d bits, and this format's default codec keeps 16; "
               "-c:a pcm_%c%d%s keeps them all\n", par->bits_per_raw_sample,
               av_get_packed_sample_fmt(par->format) == AV_SAMPLE_FMT_FLT ? 'f' : 's', par->bits_per_raw_sample,
               enc->codec_id == AV_CODEC_ID_PCM_S16LE ? "le" : "be");
}

void als_dst_set_up_encoder(const OptionsContext *o, AVFormatContext *oc, OutputStream *ost, AVCodecContext *enc)
{
    if (enc->codec_id != AV_CODEC_ID_MP4ALS) {
        if (ost->ist)
            warn_of_default_depth(o, oc, ost, enc);
        return;
    }
    choose_depth(ost, enc);
    ost->als.filtered = !ost->ist || o->filters.nb_opt;
    ost->als.accepted = (enc->sample_fmt != AV_SAMPLE_FMT_NONE ? CONVERTS_FORMAT   : 0) |
                        (enc->sample_rate                      ? CONVERTS_RATE     : 0) |
                        (enc->ch_layout.nb_channels            ? CONVERTS_CHANNELS : 0);
    if (ost->ist)
        ost->ist->goes_to_als = 1;
}

int als_dst_check_source(const InputStream *ist, AVDictionary **decoder_options)
{
    if (!ist->goes_to_als || !is_lossless(ist))
        return 0;
    /* FLAC's decoder refuses every frame of a track whose format is not the first one's. */
    if (ist->par->codec_id == AV_CODEC_ID_FLAC && !strcmp(ist->file->ctx->iformat->name, "concat"))
        exit_on_error = 1;
    return av_dict_set(decoder_options, "err_detect", "crccheck", AV_DICT_DONT_OVERWRITE);
}

AlsDstAudio als_dst_describe_audio(const AVFrame *frame)
{
    return (AlsDstAudio) { frame->format, frame->sample_rate, frame->ch_layout.nb_channels };
}

static int is_float(enum AVSampleFormat format)
{
    format = av_get_packed_sample_fmt(format);
    return format == AV_SAMPLE_FMT_FLT || format == AV_SAMPLE_FMT_DBL;
}

static int format_holds(enum AVSampleFormat to, enum AVSampleFormat from)
{
    const int spare_bytes = av_get_bytes_per_sample(to) - av_get_bytes_per_sample(from);

    /* The encoder's 64-bit formats end as 32 bits too, but it warns of that itself. */
    return is_float(to) == is_float(from) ? spare_bytes >= 0 : is_float(to) && spare_bytes > 0;
}

static unsigned conversions(const AlsDstAudio *source, const AVCodecContext *enc)
{
    return (!format_holds(enc->sample_fmt, source->format)  ? CONVERTS_FORMAT   : 0) |
           (source->rate     != enc->sample_rate            ? CONVERTS_RATE     : 0) |
           (source->channels != enc->ch_layout.nb_channels  ? CONVERTS_CHANNELS : 0);
}

/*
 * The first frame sets the encoder's format, and FFmpeg converts all later ones
 * to that, as when tracks are joined. Whatever is done to the first is wanted.
 */
static int check_conversion(OutputStream *ost, const AVCodecContext *enc, const AVFrame *frame)
{
    const FrameData *data = frame->opaque_ref ? (const FrameData *)frame->opaque_ref->data : NULL;
    AlsDstEncoding *e = &ost->als;
    unsigned unasked;
    int fatal;

    if (!data || !data->audio.rate)
        return 0;
    unasked      = e->started ? conversions(&data->audio, enc) & ~e->accepted : 0;
    e->accepted |= conversions(&data->audio, enc);
    e->started   = 1;
    if (!unasked)
        return 0;

    /* The user's filters may be there to do just this, and lossy audio has no exact form to keep. */
    fatal = !e->filtered && is_lossless(ost->ist);
    av_log(ost, fatal ? AV_LOG_ERROR : AV_LOG_WARNING, "Near %.1f s the input changes to %s, %d Hz, %d channels, "
           "and its conversion to the %s, %d Hz, %d channels of the start is not lossless; %s\n",
           frame->pts * av_q2d(enc->time_base), av_get_sample_fmt_name(data->audio.format), data->audio.rate,
           data->audio.channels, av_get_sample_fmt_name(enc->sample_fmt), enc->sample_rate, enc->ch_layout.nb_channels,
           !ost->ist ? "put an aformat filter after each input" : "choose a format with -sample_fmt, -ar and -ac");
    return fatal ? AVERROR(EINVAL) : 0;
}

static int drop_bits(const AlsDstEncoding *e, AVFrame *frame)
{
    const int planes    = av_sample_fmt_is_planar(frame->format) ? frame->ch_layout.nb_channels : 1;
    const int count     = frame->nb_samples * (frame->ch_layout.nb_channels / planes);
    const int32_t half  = e->round ? 1 << (e->drop_bits - 1) : 0;
    const uint32_t mask = UINT32_MAX << e->drop_bits;
    int ret = av_frame_make_writable(frame);

    for (int p = 0; p < planes && ret >= 0; p++) {
        int32_t *wide   = (int32_t *)frame->extended_data[p];
        int16_t *narrow = (int16_t *)frame->extended_data[p];

        if (av_get_bytes_per_sample(frame->format) == 4) {
            for (int i = 0; i < count; i++)
                wide[i] = av_sat_add32(wide[i], half) & mask;
        } else {
            for (int i = 0; i < count; i++)
                narrow[i] = av_clip_int16(narrow[i] + half) & mask;
        }
    }
    return ret;
}

int als_dst_prepare_frame(OutputStream *ost, const AVCodecContext *enc, AVFrame *frame)
{
    int ret;

    if (!frame || enc->codec_id != AV_CODEC_ID_MP4ALS)
        return 0;
    ret = check_conversion(ost, enc, frame);
    return ret >= 0 && ost->als.drop_bits ? drop_bits(&ost->als, frame) : ret;
}
