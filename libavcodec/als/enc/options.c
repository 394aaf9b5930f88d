/*
 * MPEG-4 ALS encoder: options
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

#include <stddef.h>

#include "libavutil/avassert.h"
#include "libavutil/opt.h"

#include "libavcodec/als/search/rlslms.h"
#include "input.h"
#include "options.h"

/* Limits of ALS Simple Profile level 1 on the input. */
#define SIMPLE_CHANNELS    2
#define SIMPLE_SAMPLE_RATE 48000
#define SIMPLE_BITS        16

/*
 * An RA unit is held in memory as input, as output and as a packet. These are
 * the most bytes of input in a unit whose length the level chooses, for each
 * channel and for all; and the most in any unit, which keeps a packet's size
 * well within an int. Floats can take more as output, and need more scratch space.
 */
#define DEFAULT_UNIT_CHANNEL_SIZE (3 << 20)
#define FLOAT_UNIT_CHANNEL_SIZE   (2 << 20)
#define DEFAULT_UNIT_SIZE         (1 << 27)
#define MAX_UNIT_SIZE             (1 << 29)

#define FLAGS (AV_OPT_FLAG_AUDIO_PARAM | AV_OPT_FLAG_ENCODING_PARAM)
#define OFFSET(field) offsetof(ALSOptions, field)
#define NUMBER(field, max) OFFSET(tools.field), AV_OPT_TYPE_INT,  { .i64 = -1 }, -1, (max), FLAGS
#define SWITCH(field)      OFFSET(tools.field), AV_OPT_TYPE_BOOL, { .i64 = -1 }, -1, 1,     FLAGS
#define FLAG(field, value) OFFSET(field),       AV_OPT_TYPE_BOOL, { .i64 = (value) }, 0, 1, FLAGS
#define CONST(value, name) 0, AV_OPT_TYPE_CONST, { .i64 = (value) }, 0, 0, FLAGS, .unit = (name)

static const AVOption options[] = {
    { "rlslms", "backward-adaptive prediction instead of LPC, 1 (light) to 3 (heavy): smaller, but slow "
      "to decode, and unmodified FFmpeg cannot read it",
      OFFSET(rlslms), AV_OPT_TYPE_INT, { .i64 = 0 }, 0, ALS_RLSLMS_MAX_MODE, FLAGS },
    { "rlslms_fallback", "use LPC after all if RLS-LMS is larger on the first audio, and update the header",
      OFFSET(rlslms_fallback), AV_OPT_TYPE_BOOL, { .i64 = -1 }, -1, 1, FLAGS },
    { "simple_profile", "stay within ALS Simple Profile level 1; needs at most 2 channels, 48 kHz and 16 bits",
      FLAG(tools.simple_profile, 0) },
    { "float_compat", "code floats so that unmodified FFmpeg reads them too, at some cost in size",
      FLAG(float_compat, 0) },
    { "verify", "decode what is written, and fail if it differs from the input",
      FLAG(verify, 0) },

    { "frame_length", "samples in a frame; here and below, -1 (or auto, for a switch) leaves it to compression_level (0 to 8, default 5)",
      NUMBER(frame_length, ALS_MAX_FRAME_LENGTH) },
    { "ra_distance", "frames from one seek point to the next; 0 means no seek points, and so only one thread",
      NUMBER(ra_distance, ALS_MAX_RA_DISTANCE) },
    { "max_order", "highest order of the linear predictor",
      NUMBER(max_order, ALS_MAX_ORDER) },
    { "adapt_order", "choose the order for each block instead of always using max_order",
      SWITCH(adapt_order) },
    { "coef_table", "code table for the predictor's coefficients: 0, 1 and 2 suit 48, 96 and 192 kHz",
      NUMBER(coef_table, 2) },
    { "block_switching", "how many times a frame may be halved into blocks",
      NUMBER(block_levels, 5) },
    { "bgmc", "arithmetic (block Gilbert-Moore) codes instead of Rice codes: smaller and slower",
      SWITCH(bgmc) },
    { "sub_blocks", "let the code's parameter change within a block",
      SWITCH(sub_blocks) },
    { "joint_stereo", "code the difference of a pair of channels where that is smaller",
      SWITCH(joint_stereo) },
    { "mcc", "multi-channel coding: predict a channel's residual from another's",
      SWITCH(mcc) },
    { "ltp", "long-term prediction, for pitched and repeating sounds",
      SWITCH(ltp) },
    { "low_bits", "leave out low bits that are zero throughout a block",
      SWITCH(low_bits) },
    { "constant_blocks", "code a silent or constant block as one value",
      SWITCH(constant_blocks) },
    { "chan_sort", "reorder the channels so that similar ones form pairs",
      NUMBER(chan_sort, ALS_SORT_MEASURE), .unit = "chan_sort" },
        { "auto",    "as the level says: off or layout",                  CONST(-1,               "chan_sort") },
        { "off",     "keep the order",                                    CONST(ALS_SORT_OFF,     "chan_sort") },
        { "layout",  "pair left and right speakers",                      CONST(ALS_SORT_LAYOUT,  "chan_sort") },
        { "measure", "judge by the first audio, and update the header", CONST(ALS_SORT_MEASURE, "chan_sort") },
    { "effort", "how hard to search among the tools allowed",
      NUMBER(effort, ALS_MAX_EFFORT) },
    { "crc", "store a checksum of the audio",
      FLAG(crc, 1) },

    { "file_type", "kind of the original file that a decoder restores",
      OFFSET(file_type), AV_OPT_TYPE_INT, { .i64 = -1 }, -1, ALS_FILE_RF64, FLAGS, .unit = "file_type" },
        { "auto", "wave, or raw if another option describes the original", CONST(-1, "file_type") },
        { "raw",  "bare samples, or an unknown kind",   CONST(ALS_FILE_RAW,    "file_type") },
        { "wave", "WAVE; a header is made if none is given", CONST(ALS_FILE_WAVE, "file_type") },
        { "aiff", "AIFF",                               CONST(ALS_FILE_AIFF,   "file_type") },
        { "bwf",  "Broadcast WAVE",                     CONST(ALS_FILE_BWF,    "file_type") },
        { "w64",  "Wave64",                             CONST(ALS_FILE_WAVE64, "file_type") },
        { "rf64", "RF64",                               CONST(ALS_FILE_RF64,   "file_type") },
    { "msb_first", "the original file's samples are big-endian or, with 8 bits, signed",
      FLAG(msb_first, 0) },
    { "orig_header", "the original file's bytes before the audio, in hexadecimal",
      OFFSET(header), AV_OPT_TYPE_BINARY, .flags = FLAGS },
    { "orig_trailer", "the original file's bytes after the audio, in hexadecimal",
      OFFSET(trailer), AV_OPT_TYPE_BINARY, .flags = FLAGS },
    { "aux_data", "bytes for the end of the header's auxiliary data, which decoders skip, in hexadecimal",
      OFFSET(aux), AV_OPT_TYPE_BINARY, .flags = FLAGS },
    { NULL }
};

const AVClass ff_als_encoder_class = {
    .class_name = "ALS encoder",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

/** The smallest depth of ALS that holds what the input announces. */
static av_cold void set_format(const AVCodecContext *avctx, ALSConfig *c)
{
    const enum AVSampleFormat format = av_get_packed_sample_fmt(avctx->sample_fmt);
    const int width = FFMIN(8 * av_get_bytes_per_sample(format), 32);
    const int bits  = avctx->bits_per_raw_sample;

    c->sample_rate = avctx->sample_rate;
    c->channels    = avctx->ch_layout.nb_channels;
    c->floating    = format == AV_SAMPLE_FMT_FLT || format == AV_SAMPLE_FMT_DBL;
    c->bits        = c->floating || bits <= 0 || bits > width ? width : FFALIGN(bits, 8);
}

static av_cold int check_ranges(AVCodecContext *avctx, const ALSOptions *o, const ALSConfig *c, int level)
{
    const int length = FFABS(o->tools.frame_length); /* -1 passes */
    const struct {
        const char *name;
        int value, min, max;
    } ranges[] = {
        { "compression_level",        level,           0, ALS_MAX_LEVEL         },
        { "The number of channels",   c->channels,     1, ALS_MAX_CHANNELS      },
        { "The size of orig_header",  o->header_size,  0, ALS_MAX_EMBEDDED_SIZE },
        { "The size of orig_trailer", o->trailer_size, 0, ALS_MAX_EMBEDDED_SIZE },
        { "The size of aux_data",     o->aux_size,     0, ALS_MAX_EMBEDDED_SIZE },
        { "frame_length",             length,          1, ALS_MAX_FRAME_LENGTH  },
        { "With this many channels, frame_length", length, 1, ALS_MAX_FRAME_SAMPLES / FFMAX(c->channels, 1) },
    };

    for (int i = 0; i < FF_ARRAY_ELEMS(ranges); i++) {
        if (ranges[i].value < ranges[i].min || ranges[i].value > ranges[i].max) {
            av_log(avctx, AV_LOG_ERROR, "%s must be from %d to %d, not %d.\n",
                   ranges[i].name, ranges[i].min, ranges[i].max, ranges[i].value);
            return AVERROR(EINVAL);
        }
    }
    return 0;
}

/** Only options that were set can conflict: a level gives way to them. */
static av_cold int check_conflicts(AVCodecContext *avctx, const ALSOptions *o, const ALSConfig *c)
{
    const ALSSettings *t = &o->tools;
    const int simple = t->simple_profile, compat = o->float_compat && c->floating;
    const int fixed_order = !t->adapt_order;
    const struct {
        int applies;
        const char *first, *second, *reason;
    } conflicts[] = {
        { o->rlslms && t->mcc > 0,          "rlslms", "mcc",             "RLS-LMS cannot be combined with multi-channel coding" },
        { o->rlslms && t->block_levels > 0, "rlslms", "block_switching", "an RLS-LMS frame is one block" },
        { o->rlslms && t->max_order > 0,    "rlslms", "max_order",       "RLS-LMS replaces the linear predictor" },
        { o->rlslms && t->adapt_order > 0,  "rlslms", "adapt_order",     "RLS-LMS replaces the linear predictor" },
        { o->rlslms && t->coef_table > 0,   "rlslms", "coef_table",      "RLS-LMS sends no coefficients" },
        { o->rlslms && t->low_bits > 0,     "rlslms", "low_bits",        "RLS-LMS blocks cannot be shifted" },
        { o->rlslms && compat,              "rlslms", "float_compat",    "unmodified FFmpeg has no RLS-LMS" },
        { simple && o->rlslms,              "simple_profile", "rlslms",  "the profile has no RLS-LMS" },
        { simple && t->bgmc > 0,            "simple_profile", "bgmc",    "the profile has only Rice codes" },
        { simple && t->max_order > ALS_SIMPLE_MAX_ORDER, "simple_profile", "max_order",
          "the profile's limit is " AV_STRINGIFY(ALS_SIMPLE_MAX_ORDER) },
        { simple && t->frame_length > ALS_SIMPLE_FRAME_LENGTH, "simple_profile", "frame_length",
          "the profile's limit is " AV_STRINGIFY(ALS_SIMPLE_FRAME_LENGTH) },
        { simple && t->block_levels > ALS_SIMPLE_BLOCK_LEVELS, "simple_profile", "block_switching",
          "the profile's limit is " AV_STRINGIFY(ALS_SIMPLE_BLOCK_LEVELS) },
        { t->frame_length > 0 && t->block_levels > 0 && t->frame_length % (1 << t->block_levels),
          "frame_length", "block_switching", "the frame cannot be halved that often" },
        { fixed_order && t->frame_length > 0 && t->max_order > t->frame_length,
          "max_order", "frame_length", "without adapt_order, the order must fit in a frame" },
        { compat && fixed_order && t->ra_distance, "float_compat", "adapt_order", "each seek point needs a block of order 0" },
        { compat && o->msb_first,               "float_compat", "msb_first",   "decoders disagree on big-endian floats" },
        { t->chan_sort > 0 && !t->joint_stereo, "chan_sort",  "joint_stereo",  "channels are sorted only to form pairs" },
        { o->msb_first && o->file_type == ALS_FILE_WAVE, "msb_first", "file_type", "WAVE is little-endian" },
    };

    for (int i = 0; i < FF_ARRAY_ELEMS(conflicts); i++) {
        if (conflicts[i].applies) {
            av_log(avctx, AV_LOG_ERROR, "The options %s and %s contradict each other: %s.\n",
                   conflicts[i].first, conflicts[i].second, conflicts[i].reason);
            return AVERROR(EINVAL);
        }
    }
    return 0;
}

static av_cold int check_simple_input(AVCodecContext *avctx, const ALSConfig *c)
{
    if (c->channels <= SIMPLE_CHANNELS && c->sample_rate <= SIMPLE_SAMPLE_RATE && c->bits <= SIMPLE_BITS)
        return 0;
    av_log(avctx, AV_LOG_ERROR, "simple_profile allows at most %d channels, %d Hz and %d-bit integers; "
           "the input has %d channels, %d Hz and %d-bit %s.\n", SIMPLE_CHANNELS, SIMPLE_SAMPLE_RATE,
           SIMPLE_BITS, c->channels, c->sample_rate, c->bits, c->floating ? "floats" : "integers");
    return AVERROR(EINVAL);
}

static av_cold int limit_unit(AVCodecContext *avctx, const ALSOptions *o, ALSSettings *t, const ALSConfig *c)
{
    const int64_t frame_size = t->frame_length * (int64_t)ff_als_input_stride(c);

    if (o->tools.ra_distance < 0) {
        const int64_t per_channel = c->floating ? FLOAT_UNIT_CHANNEL_SIZE : DEFAULT_UNIT_CHANNEL_SIZE;
        const int64_t limit       = FFMIN(c->channels * per_channel, DEFAULT_UNIT_SIZE);

        t->ra_distance = av_clip64(limit / frame_size, 1, t->ra_distance);
    } else if (t->ra_distance * frame_size > MAX_UNIT_SIZE) {
        av_log(avctx, AV_LOG_ERROR, "ra_distance %d and frame_length %d put more than %d MiB of "
               "audio between seek points.\n", t->ra_distance, t->frame_length, MAX_UNIT_SIZE >> 20);
        return AVERROR(EINVAL);
    }
    return 0;
}

static av_cold void log_compatibility(AVCodecContext *avctx, const ALSOptions *o, const ALSConfig *c)
{
    const char *notice = NULL;

    if (c->floating && c->msb_first)
        notice = "Unmodified FFmpeg cannot decode big-endian float ALS, and the MPEG reference "
                 "decoder restores it in the wrong byte order.";
    else if (c->rlslms)
        notice = "Unmodified (stock) FFmpeg cannot decode RLS-LMS streams.";
    else if (c->floating && !o->float_compat)
        notice = "Unmodified (stock) FFmpeg cannot decode this float stream; with float_compat it can.";
    else if (c->bits == 8 && c->msb_first)
        notice = "Unmodified (stock) FFmpeg cannot decode signed 8-bit ALS correctly.";
    if (notice)
        av_log(avctx, AV_LOG_WARNING, "%s\n", notice);
}

av_cold int ff_als_options_apply(AVCodecContext *avctx, const ALSOptions *o, ALSSettings *tools, ALSConfig *c)
{
    int level = avctx->compression_level, ret;

    if (level == FF_COMPRESSION_DEFAULT)
        level = o->rlslms ? ALS_MAX_LEVEL : ALS_DEFAULT_LEVEL;
    set_format(avctx, c);
    if ((ret = check_ranges(avctx, o, c, level)) < 0 ||
        (ret = check_conflicts(avctx, o, c)) < 0 ||
        (o->tools.simple_profile && (ret = check_simple_input(avctx, c)) < 0))
        return ret;

    *tools = o->tools;
    tools->ra_order_zero = o->float_compat && c->floating && tools->ra_distance;
    if (tools->chan_sort > 0)
        tools->joint_stereo = 1;
    c->rlslms = o->rlslms && ff_als_coded_bits(c) <= ALS_RLSLMS_MAX_BITS;
    if (c->rlslms)
        ff_als_rlslms_settings(tools, o->rlslms, c->sample_rate, c->channels);
    else if (o->rlslms)
        av_log(avctx, AV_LOG_WARNING, "RLS-LMS cannot predict samples of more than %d bits; "
               "using compression_level %d instead.\n", ALS_RLSLMS_MAX_BITS, level);
    ff_als_settings_complete(tools, level, c);
    if ((ret = limit_unit(avctx, o, tools, c)) < 0)
        return ret;

    ff_als_settings_configure(tools, c);
    c->msb_first   = o->msb_first;
    c->crc_enabled = o->crc;
    log_compatibility(avctx, o, c);
    return 0;
}

av_cold void ff_als_options_use_lpc(const ALSOptions *o, int level, ALSSettings *tools, ALSConfig *c)
{
    const int chan_sort = tools->chan_sort;

    av_assert1(o->tools.ra_distance < 0);
    *tools           = o->tools;
    tools->chan_sort = chan_sort;
    if (chan_sort > 0)
        tools->joint_stereo = 1;
    c->rlslms        = 0;
    ff_als_settings_complete(tools, level, c);
    ff_als_settings_configure(tools, c);
}
