/*
 * ffmpeg: broadcast metadata is not dropped without a word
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
 * FFmpeg makes tags of a part of a bext chunk, and nothing of iXML, ADM and the
 * like. Whoever encodes to ALS, or decodes an archive, is told so.
 */

#include <stdio.h>

#include "libavutil/avstring.h"
#include "libavutil/bprint.h"
#include "libavcodec/als/format/original.h"

#include "fftools/ffmpeg.h"
#include "hooks.h"

static void read_at(void *pb, int64_t pos, uint8_t *buf, int size)
{
    if (avio_seek(pb, pos, SEEK_SET) >= 0)
        avio_read(pb, buf, size);
}

static void list_chunks(AVBPrint *list, const ALSOriginal *o)
{
    static const char ids[][5] = { "bext", "iXML", "axml", "bxml", "sxml", "chna", "dbmd", "cart", "qlty", "umid" };
    unsigned found = 0;

    for (ALSChunk chunk = { 0 }; ff_als_chunk_next(o, &chunk);)
        for (int i = 0; i < FF_ARRAY_ELEMS(ids); i++)
            found |= (chunk.id == MKTAG(ids[i][0], ids[i][1], ids[i][2], ids[i][3])) << i;
    for (int i = 0; i < FF_ARRAY_ELEMS(ids); i++)
        if (found >> i & 1)
            av_bprintf(list, "%s%s", list->len ? ", " : "", ids[i]);
}

static int is_bwf(const AVDictionary *tags)
{
    return av_dict_get(tags, "time_reference", NULL, 0) != NULL;
}

/** No thread is reading the input yet. Of a pipe, only what has become tags can be known. */
static int list_file_chunks(AVBPrint *list, const AVFormatContext *ic)
{
    ALSOriginal o;
    int64_t pos;

    if (!(ic->pb->seekable & AVIO_SEEKABLE_NORMAL)) {
        av_bprintf(list, "%s", is_bwf(ic->metadata) ? "bext" : "");
        return 0;
    }
    pos = avio_tell(ic->pb);
    if (ff_als_original_open(&o, avio_size(ic->pb), read_at, ic->pb))
        list_chunks(list, &o);
    pos = avio_seek(ic->pb, pos, SEEK_SET);
    return FFMIN(pos, 0);
}

static void list_stored_chunks(AVBPrint *list, const AVCodecParameters *par)
{
    ALSOriginal o;
    ALSConfig c;

    if (ff_als_config_read(&c, par->extradata, par->extradata_size, NULL) >= 0 &&
        ff_als_original_open_stored(&o, c.header, c.samples == ALS_UNKNOWN ? 0 : ff_als_audio_size(&c, c.samples),
                                    c.trailer))
        list_chunks(list, &o);
}

/** A stream from a complex filtergraph may come from any input. */
static int may_encode(const OutputStream *ost, const InputStream *ist)
{
    return ost->type == AVMEDIA_TYPE_AUDIO && ost->enc && (!ost->ist || ost->ist == ist);
}

static int check_stream(OutputFile *of, AVFormatContext *oc, const InputStream *ist)
{
    const AVFormatContext *ic = ist->file->ctx;
    const AVDictionaryEntry *time = av_dict_get(ic->metadata, "creation_time", NULL, 0);
    const int from_als = ist->par->codec_id == AV_CODEC_ID_MP4ALS;
    int encoded = 0, to_als = 0, ret = 0;
    AVBPrint list;

    for (int i = 0; i < of->nb_streams; i++) {
        if (may_encode(of->streams[i], ist)) {
            encoded = 1;
            to_als |= ost_encoder(of->streams[i])->codec_id == AV_CODEC_ID_MP4ALS;
        }
    }
    av_bprint_init(&list, 0, AV_BPRINT_SIZE_AUTOMATIC);
    if (from_als && encoded)
        list_stored_chunks(&list, ist->par);
    else if (to_als && av_match_name(ic->iformat->name, "wav,w64"))
        ret = list_file_chunks(&list, ic);
    if (ret < 0 || !list.len)
        return ret;

    av_log(of, AV_LOG_WARNING, "%s has broadcast metadata (%s), of which the output keeps at most a few tags. "
           "alsarchive %s all of it\n", ic->url, list.str, from_als ? "unpack restores" : "pack keeps");
    /* The demuxer gives bext's time a name under which it is not copied. */
    if (time && is_bwf(ic->metadata) && is_bwf(oc->metadata))
        return av_dict_set(&oc->metadata, "origination_time", time->value, AV_DICT_DONT_OVERWRITE);
    return 0;
}

int als_dst_check_broadcast_metadata(OutputFile *of, AVFormatContext *oc)
{
    int ret = 0;

    for (InputStream *ist = ist_iter(NULL); ist && ret >= 0; ist = ist_iter(ist))
        if (ist->par->codec_type == AVMEDIA_TYPE_AUDIO)
            ret = check_stream(of, oc, ist);
    return ret;
}
