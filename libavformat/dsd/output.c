/*
 * What the DSDIFF and DSF muxers share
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
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/mathematics.h"
#include "libavutil/mem.h"
#include "libavcodec/dst/trim.h"
#include "libavformat/avio_internal.h"
#include "libavformat/demux.h"
#include "libavformat/mux.h"
#include "output.h"

#define QUERY_PICTURE MKTAG('A', 'P', 'I', 'C')
#define LYRICS_PREFIX "lyrics-"

/* The table of contents, the day of the date, and the muxer's name */
#define EXTRA_ID3_FRAMES 3

int ff_dsd_mux_query_codec(enum AVCodecID codec_id, int std_compliance)
{
    for (const CodecMime *mime = ff_id3v2_mime_tags; mime->id != AV_CODEC_ID_NONE; mime++)
        if (mime->id == codec_id)
            return QUERY_PICTURE;

    return ff_dsd_is_codec(codec_id);
}

static int nb_id3_chapters(const AVFormatContext *s)
{
    return s->nb_chapters <= DSD_MAX_ID3_CHAPTERS ? s->nb_chapters : 0;
}

/** Refuse at the start what could not be read back. */
static int check_tags(AVFormatContext *s)
{
    int64_t frames = av_dict_count(s->metadata) + s->nb_streams + EXTRA_ID3_FRAMES;

    for (int i = 0; i < nb_id3_chapters(s); i++)
        frames += 1 + av_dict_count(s->chapters[i]->metadata);
    if (ff_dsd_check_limit(s, "number of pictures", s->nb_streams - 1, DSD_MAX_PICTURES) < 0 ||
        ff_dsd_check_limit(s, "number of ID3 frames", frames, DSD_MAX_ID3_FRAMES) < 0)
        return AVERROR(EINVAL);
    return 0;
}

int ff_dsd_mux_init(AVFormatContext *s)
{
    DSDMuxContext *c = s->priv_data;

    if (c->id3v2_version == 1 || c->id3v2_version == 2) {
        av_log(s, AV_LOG_ERROR, "id3v2_version must be 3, 4 or auto\n");
        return AVERROR(EINVAL);
    }

    for (unsigned i = 0; i < s->nb_streams; i++) {
        const enum AVCodecID codec_id = s->streams[i]->codecpar->codec_id;
        const int kind = ff_dsd_mux_query_codec(codec_id, 0);

        if (kind == QUERY_PICTURE)
            continue;
        if (!kind || c->audio) {
            av_log(s, AV_LOG_ERROR, "Cannot store stream %u (%s): the file holds one stream of "
                   "DSD or DST, and cover pictures\n", i, avcodec_get_name(codec_id));
            return AVERROR(EINVAL);
        }
        c->audio = s->streams[i];
    }
    if (!c->audio || c->audio->codecpar->ch_layout.nb_channels < 1) {
        av_log(s, AV_LOG_ERROR, "There is no DSD or DST audio to store\n");
        return AVERROR(EINVAL);
    }
    if (ff_dsd_check_limit(s, "DSD rate", c->audio->codecpar->sample_rate * INT64_C(8), INT_MAX) < 0)
        return AVERROR(EINVAL);

    avpriv_set_pts_info(c->audio, 64, 1, c->audio->codecpar->sample_rate);
    return check_tags(s);
}

int ff_dsd_mux_convert(AVFormatContext *s, enum AVCodecID codec_id)
{
    const DSDMuxContext *c = s->priv_data;
    const char *filter = codec_id == AV_CODEC_ID_DST ? "dsd_to_dst" : "dst_to_dsd";
    int ret;

    if (c->audio->codecpar->codec_id == codec_id)
        return 0;
    if (!(s->flags & AVFMT_FLAG_AUTO_BSF)) {
        av_log(s, AV_LOG_ERROR, "The audio needs a bitstream filter, and autobsf is off, as it is "
               "under the segment muxer; add -bsf:a %s\n", filter);
        return AVERROR(EINVAL);
    }
    ret = ff_stream_add_bitstream_filter(c->audio, filter, NULL);
    return FFMIN(ret, 0);
}

int ff_dsd_mux_trim(AVFormatContext *s, AVPacket *pkt)
{
    DSDMuxContext *c = s->priv_data;
    const int channels = c->audio->codecpar->ch_layout.nb_channels;
    const AVCodecParameters par = { .codec_id = AV_CODEC_ID_DSD_MSBF, .ch_layout.nb_channels = channels };
    int ret;

    if (pkt->size % channels) {
        av_log(s, AV_LOG_ERROR, "A packet of %d bytes does not divide among %d channels\n",
               pkt->size, channels);
        return AVERROR_INVALIDDATA;
    }
    ret = ff_dsd_trim_apply(pkt, ff_dsd_trim_get(pkt, pkt->size / channels, &c->skip), &par,
                            c->audio->time_base);
    return ret < 0 ? ret : pkt->size / channels;
}

int ff_dsd_mux_add_picture(AVFormatContext *s, const AVPacket *pkt)
{
    DSDMuxContext *c = s->priv_data;

    for (int i = 0; i < c->nb_pictures; i++) {
        if (c->pictures[i]->stream_index == pkt->stream_index) {
            if (s->streams[pkt->stream_index]->nb_frames == 1)
                av_log(s, AV_LOG_WARNING, "Only the first picture of stream %d is stored\n",
                       pkt->stream_index);
            return 0;
        }
    }
    if (!(c->pictures[c->nb_pictures] = av_packet_clone(pkt)))
        return AVERROR(ENOMEM);
    /* Keep the order of the streams, whichever packet comes first. */
    for (int i = c->nb_pictures++; i && c->pictures[i - 1]->stream_index > pkt->stream_index; i--)
        FFSWAP(AVPacket *, c->pictures[i - 1], c->pictures[i]);
    return 0;
}

static int copy_text(AVDictionary **dst, const AVDictionary *src)
{
    int ret = av_dict_copy(dst, src, 0);

    return ret < 0 ? ret : ff_text_make_utf8(dst);
}

/**
 * FFmpeg's ID3v2 writer renames the keys of its context, writes to that context's
 * output and trusts the text, so it is given a context of its own.
 */
static int copy_tags(AVFormatContext *copy, const AVFormatContext *s)
{
    int ret = copy_text(&copy->metadata, s->metadata);

    for (unsigned i = 0; i < s->nb_streams && ret >= 0; i++) {
        AVStream *st = avformat_new_stream(copy, NULL);

        if (!st)
            return AVERROR(ENOMEM);
        st->codecpar->codec_id = s->streams[i]->codecpar->codec_id;
        ret = copy_text(&st->metadata, s->streams[i]->metadata);
    }
    for (int i = 0; i < nb_id3_chapters(s) && ret >= 0; i++) {
        const AVChapter *src = s->chapters[i];
        const int64_t start  = FFMAX(src->start, 0);
        AVChapter *dst = avpriv_new_chapter(copy, i, src->time_base, start,
                                            FFMAX(src->end, start), NULL);

        ret = dst ? copy_text(&dst->metadata, src->metadata) : AVERROR(ENOMEM);
    }
    return ret;
}

/** Version 2.3 has frames for a year, or for a year, month and day. */
static int date_fits_v3(const char *date)
{
    static const char form[] = "0000-00-00";
    int i;

    if (!av_isdigit(date[0]))
        return 1; /* stored as it is, in a user-defined frame */
    for (i = 0; date[i] && form[i]; i++)
        if (form[i] == '0' ? !av_isdigit(date[i]) : date[i] != form[i])
            return 0;
    return !date[i] && (i == 4 || !form[i]);
}

/** Players of DSD files know 2.3 best, and FFmpeg misreads long chapter titles in 2.4. */
static int choose_version(AVFormatContext *s)
{
    const DSDMuxContext *c = s->priv_data;
    const AVDictionaryEntry *date = av_dict_get(s->metadata, "date", NULL, 0);
    const int needs_v4 = date && !date_fits_v3(date->value);

    if (c->id3v2_version == 4 || (!c->id3v2_version && needs_v4 && !nb_id3_chapters(s)))
        return 4;
    if (needs_v4)
        av_log(s, AV_LOG_WARNING, "ID3v2.3 may shorten the date; -id3v2_version 4 keeps it\n");
    return 3;
}

/** The text frame that FFmpeg reads as this key but does not write in every version, or NULL. */
static const char *text_frame_id(const char *key)
{
    static const struct {
        char id[5], key[12];
    } frames[] = {
        { "TCMP", "compilation" }, { "TIT1", "grouping"   }, { "TSOA", "album-sort" },
        { "TSOP", "artist-sort" }, { "TSOT", "title-sort" },
        { "TDOR" }, { "TMOO" }, { "TPRO" }, { "TSO2" }, { "TSOC" }, { "TSST" },
    };

    for (int i = 0; i < FF_ARRAY_ELEMS(frames); i++)
        if (!av_strcasecmp(key, *frames[i].key ? frames[i].key : frames[i].id))
            return frames[i].id;
    return NULL;
}

/** @param language NULL for a frame that has neither that nor a description */
static void write_text_frame(AVIOContext *pb, ID3v2EncContext *id3, const char *id,
                             const char *language, const char *description, const char *text)
{
    const int64_t start = avio_tell(pb);
    int size;

    ffio_wfourcc(pb, id);
    ffio_fill(pb, 0, 6); /* size and flags */
    avio_w8(pb, ID3v2_ENCODING_UTF16BOM);
    if (language) {
        avio_write(pb, language, 3);
        avio_wl16(pb, 0xFEFF);
        avio_put_str16le(pb, description);
    }
    avio_wl16(pb, 0xFEFF);
    avio_put_str16le(pb, text);

    size = avio_tell(pb) - start - ID3v2_HEADER_SIZE;
    avio_seek(pb, start + 4, SEEK_SET);
    avio_wb32(pb, id3->version == 3 ? size : ff_dsd_to_syncsafe(size));
    avio_seek(pb, start + ID3v2_HEADER_SIZE + size, SEEK_SET);
    id3->len += ID3v2_HEADER_SIZE + size;
}

/** Tell whether a key is "lyrics-LANGUAGE" or "lyrics-DESCRIPTION-LANGUAGE". */
static int is_lyrics(const char *key)
{
    return av_strstart(key, LYRICS_PREFIX, NULL) && strlen(strrchr(key, '-') + 1) == 3;
}

static int write_lyrics(AVIOContext *pb, ID3v2EncContext *id3, const AVDictionaryEntry *entry)
{
    const char *start = entry->key + strlen(LYRICS_PREFIX), *dash = strrchr(entry->key, '-');
    char *description = av_strndup(start, FFMAX(dash - start, 0));

    if (!description)
        return AVERROR(ENOMEM);
    write_text_frame(pb, id3, "USLT", dash + 1, description, entry->value);
    av_free(description);
    return 0;
}

/** Write and take out the tags for which FFmpeg would use TXXX, where players do not look. */
static int write_own_frames(AVFormatContext *copy, ID3v2EncContext *id3)
{
    const AVDictionaryEntry *entry = NULL;
    AVDictionary *others = NULL;
    int ret = 0;

    while (ret >= 0 && (entry = av_dict_iterate(copy->metadata, entry))) {
        const char *id = text_frame_id(entry->key);

        if (id)
            write_text_frame(copy->pb, id3, id, NULL, NULL, entry->value);
        else if (!av_strcasecmp(entry->key, "comment"))
            write_text_frame(copy->pb, id3, "COMM", "eng", "", entry->value);
        else if (is_lyrics(entry->key))
            ret = write_lyrics(copy->pb, id3, entry);
        else
            ret = av_dict_set(&others, entry->key, entry->value, 0);
    }
    av_dict_free(&copy->metadata);
    copy->metadata = others;
    return ret;
}

int ff_dsd_mux_write_id3(AVFormatContext *s, AVIOContext *pb)
{
    const DSDMuxContext *c = s->priv_data;
    const int padding = FFMAX(s->metadata_header_padding, ID3v2_HEADER_SIZE);
    ID3v2EncContext id3 = { 0 };
    AVFormatContext *copy;
    int ret;

    if (!av_dict_count(s->metadata) && !nb_id3_chapters(s) && !c->nb_pictures)
        return 0;
    if (!(copy = avformat_alloc_context()))
        return AVERROR(ENOMEM);
    copy->pb = pb;

    ff_id3v2_start(&id3, pb, choose_version(s), ID3v2_DEFAULT_MAGIC);
    if ((ret = copy_tags(copy, s)) >= 0 && (ret = write_own_frames(copy, &id3)) >= 0)
        ret = ff_id3v2_write_metadata(copy, &id3);
    for (int i = 0; i < c->nb_pictures && ret >= 0 && id3.len <= DSD_MAX_ID3_SIZE; i++)
        ret = ff_id3v2_write_apic(copy, &id3, c->pictures[i]);
    avformat_free_context(copy);

    if (ret >= 0)
        ret = ff_dsd_check_limit(s, "size of an ID3 tag",
                                 ID3v2_HEADER_SIZE + (int64_t)id3.len + padding, DSD_MAX_ID3_SIZE);
    if (ret < 0)
        return ret;
    ff_id3v2_finish(&id3, pb, padding);
    avio_flush(pb);
    return pb->error;
}

int ff_dsd_mux_append(AVIOContext *pb, AVIOContext *buffer)
{
    uint8_t *data;
    int size = avio_get_dyn_buf(buffer, &data);

    if (buffer->error < 0)
        return buffer->error;
    avio_write(pb, data, size);
    return 0;
}

void ff_dsd_mux_deinit(AVFormatContext *s)
{
    DSDMuxContext *c = s->priv_data;

    while (c->nb_pictures)
        av_packet_free(&c->pictures[--c->nb_pictures]);
}
