/*
 * ID3v2 tags of DSD files: from bytes to frames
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
 * FFmpeg's parser keeps only the frames that it has a use for, and of those
 * only the first value.
 */

#include "config.h"

#include <string.h>
#if CONFIG_ZLIB
#include <zlib.h>
#endif

#include "libavutil/avstring.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "id3.h"
#include "id3frame.h"

#define TAG_UNSYNC   0x80
#define TAG_EXTENDED 0x40 ///< in version 2.2: compressed, in a way that was never defined

/* A frame's format flags; id3v2.h has more of version 2.4. */
#define V3_COMPRESSED 0x80
#define V3_ENCRYPTED  0x40
#define V3_GROUPED    0x20
#define V4_GROUPED    0x40

/* Each id of version 2.2, and then that of 2.3 */
static const char old_ids[][8] = {
    "BUFRBUF", "CNTPCNT", "COMCOMM", "CRAAENC", "EQUEQUA", "ETCETCO", "GEOGEOB", "GP1GRP1",
    "IPLIPLS", "LNKLINK", "MCIMCDI", "MLLMLLT", "MVIMVIN", "MVNMVNM", "PICAPIC", "POPPOPM",
    "REVRVRB", "RVARVAD", "SLTSYLT", "STCSYTC", "TALTALB", "TBPTBPM", "TCMTCOM", "TCOTCON",
    "TCPTCMP", "TCRTCOP", "TDATDAT", "TDYTDLY", "TENTENC", "TFTTFLT", "TIMTIME", "TKETKEY",
    "TLATLAN", "TLETLEN", "TMTTMED", "TOATOPE", "TOFTOFN", "TOLTOLY", "TORTORY", "TOTTOAL",
    "TP1TPE1", "TP2TPE2", "TP3TPE3", "TP4TPE4", "TPATPOS", "TPBTPUB", "TRCTSRC", "TRDTRDA",
    "TRKTRCK", "TS2TSO2", "TSATSOA", "TSCTSOC", "TSITSIZ", "TSPTSOP", "TSSTSSE", "TSTTSOT",
    "TT1TIT1", "TT2TIT2", "TT3TIT3", "TXTTEXT", "TXXTXXX", "TYETYER", "UFIUFID", "ULTUSLT",
    "WAFWOAF", "WARWOAR", "WASWOAS", "WCMWCOM", "WCPWCOP", "WPBWPUB", "WXXWXXX",
};

/** An unknown id becomes an experimental one. */
static void convert_id(char id[4], const uint8_t *old)
{
    id[0] = 'X';
    memcpy(id + 1, old, 3);
    for (int i = 0; i < FF_ARRAY_ELEMS(old_ids); i++)
        if (!memcmp(old_ids[i], old, 3))
            memcpy(id, old_ids[i] + 3, 4);
}

/** Put text in the place of three bytes of a frame. */
static int replace_three(ID3Frame *f, int at, const char *text, int length)
{
    uint8_t *data = av_realloc(f->data, f->size + length);

    if (!data)
        return AVERROR(ENOMEM);
    memmove(data + at + length, data + at + 3, f->size - at - 3);
    memcpy(data + at, text, length);
    f->data  = data;
    f->size += length - 3;
    return 0;
}

/** Two frames of version 2.2 differ in more than their ids. */
static int convert_data(ID3Frame *f)
{
    char text[sizeof("image/jpeg")] = "image/jpeg";

    if (f->size > 4 && !strcmp(f->id, "LINK")) {
        convert_id(text, f->data);
        return replace_three(f, 0, text, 4);
    }
    if (f->size <= 4 || strcmp(f->id, "APIC"))
        return 0;
    if (!memcmp(f->data + 1, "-->", 3)) /* a link */
        return replace_three(f, 1, "-->", 4);
    if (av_strncasecmp(f->data + 1, "JPG", 3))
        for (int i = 0; i < 4; i++)
            text[strlen("image/") + i] = i < 3 ? av_tolower(f->data[1 + i]) : 0;
    return replace_three(f, 1, text, strlen(text) + 1);
}

/** @return the new size */
static int resynchronise(uint8_t *data, int size)
{
    int out = 0;

    for (int in = 0; in < size; in++) {
        data[out++] = data[in];
        in += data[in] == 0xFF && in + 1 < size && !data[in + 1];
    }
    return out;
}

/** The data begins with its inflated size. It stays as it is if it does not inflate. */
static int inflate_frame(void *logctx, ID3Frame *f, DSDTagCensus *census)
{
#if CONFIG_ZLIB
    uLongf size = f->version == 4 ? ff_id3_from_syncsafe(AV_RB32(f->data)) : AV_RB32(f->data);
    uint8_t *data;
    int ret;

    census->inflated += size;
    ret = ff_dsd_check_limit(logctx, "inflated size of ID3 frames", census->inflated, DSD_MAX_INFLATED);
    if (ret < 0)
        return ret;
    if (!(data = av_malloc(size)))
        return AVERROR(ENOMEM);
    if (uncompress(data, &size, f->data + 4, f->size - 4) == Z_OK && size) {
        FFSWAP(uint8_t *, f->data, data);
        f->size  = size;
        f->flags = 0;
    }
    av_free(data);
#endif
    return 0;
}

/** Undo what the format flags describe, as far as that can be done. */
static int unwrap(void *logctx, ID3Frame *f, DSDTagCensus *census)
{
    if (f->version == 3) {
        f->flags &= V3_COMPRESSED | V3_ENCRYPTED | V3_GROUPED;
        return f->flags == V3_COMPRESSED && f->size > 4 ? inflate_frame(logctx, f, census) : 0;
    }
    if (f->flags & ID3v2_FLAG_UNSYNCH)
        f->size = resynchronise(f->data, f->size);
    f->flags &= V4_GROUPED | ID3v2_FLAG_COMPRESSION | ID3v2_FLAG_ENCRYPTION | ID3v2_FLAG_DATALEN;
    if (f->flags == (ID3v2_FLAG_COMPRESSION | ID3v2_FLAG_DATALEN) && f->size > 4)
        return inflate_frame(logctx, f, census);
    if (f->flags == ID3v2_FLAG_DATALEN && f->size > 4) {
        memmove(f->data, f->data + 4, f->size -= 4);
        f->flags = 0;
    }
    return 0;
}

/** Tell whether a frame, the padding or the end of the tag is at offset. */
static int is_boundary(const uint8_t *p, int size, int64_t offset)
{
    return offset + 4 > size ? offset <= size : ff_id3_is_id(p + offset, 4) || !AV_RN32(p + offset);
}

static int64_t frame_size(const uint8_t *p, int size, int version)
{
    const int64_t plain = version == 2 ? AV_RB24(p + 3) : AV_RB32(p + 4);
    const int64_t safe  = ff_id3_from_syncsafe(plain);

    /* Some writers of version 2.4 use the sizes of 2.3. */
    if (version < 4 || ((plain & 0x80808080 || !is_boundary(p, size, ID3v2_HEADER_SIZE + safe)) &&
                        is_boundary(p, size, ID3v2_HEADER_SIZE + plain)))
        return plain;
    return safe;
}

int ff_id3_parse_frames(void *logctx, ID3Frames *list, const uint8_t *p, int size, int version,
                        int unsync, DSDTagCensus *census)
{
    const int header = version == 2 ? 6 : 10;
    int64_t length;
    int ret;

    for (; size >= header && p[0]; p += header + length, size -= header + length) {
        /* Old ids turn up in later versions too. */
        const int old   = version == 2 || !p[3] || p[3] == ' ';
        const int valid = ff_id3_is_id(p, 4 - old);
        ID3Frame *f;

        if ((length = frame_size(p, size, version)) > size - header)
            return valid;
        if ((ret = ff_dsd_check_limit(logctx, "number of ID3 frames", ++census->frames, DSD_MAX_ID3_FRAMES)) < 0)
            return ret;
        if (!valid || !length)
            continue;

        if (!(f = ff_id3_add_frame(list)) || !(f->data = av_memdup(p + header, length)))
            return AVERROR(ENOMEM);
        f->size    = length;
        f->version = FFMAX(version, 3);
        f->flags   = version == 2 ? 0 : p[9] | (unsync ? ID3v2_FLAG_UNSYNCH : 0);
        if (old)
            convert_id(f->id, p);
        else
            memcpy(f->id, p, 4);
        if ((ret = version == 2 ? convert_data(f) : unwrap(logctx, f, census)) < 0 ||
            (ret = ff_id3_parse_text(f)) < 0)
            return ret;
    }
    return 0;
}

int ff_id3_parse_tag(void *logctx, ID3Frames *list, uint8_t *tag, int size, DSDTagCensus *census)
{
    const int version = tag[3], flags = tag[5];
    uint8_t *p = tag + ID3v2_HEADER_SIZE;
    int skip = 0;

    if (version < 2 || version > 4 || (version == 2 && flags & TAG_EXTENDED)) {
        av_log(logctx, AV_LOG_WARNING, "An ID3v2.%d tag of an unknown kind is passed over\n", version);
        return 0;
    }
    size -= ID3v2_HEADER_SIZE;
    if (version < 4 && flags & TAG_UNSYNC)
        size = resynchronise(p, size);
    if (flags & TAG_EXTENDED && size >= 4)
        skip = FFMIN(ff_id3_from_syncsafe(AV_RB32(p)) + (version == 3 ? 4 : 0), size);
    return ff_id3_parse_frames(logctx, list, p + skip, size - skip, version,
                               version == 4 && flags & TAG_UNSYNC, census);
}
