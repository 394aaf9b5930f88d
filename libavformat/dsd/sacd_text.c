/*
 * Super Audio CD images: character sets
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

#include "config.h"

#if CONFIG_ICONV
#include <iconv.h>
#endif

#include "libavutil/bprint.h"
#include "libavutil/common.h"
#include "sacd.h"
#include "sacd_jis.h"

#define UNKNOWN 0xFFFD ///< the replacement character

/* Any other code is ISO 8859-1, or ASCII. */
enum Charset { SHIFT_JIS = 3, KS_C_5601, GB_2312, BIG5 };

static int is_double(int charset, int byte)
{
    if (charset == SHIFT_JIS)
        return (byte >= 0x81 && byte <= 0x9F) || (byte >= 0xE0 && byte <= 0xFC);
    return charset >= KS_C_5601 && charset <= BIG5 && byte >= 0x80;
}

static unsigned single_char(int charset, int byte)
{
    if (charset != SHIFT_JIS || byte < 0x80)
        return byte;
    return byte >= 0xA1 && byte <= 0xDF ? byte - 0xA1 + 0xFF61 : UNKNOWN; /* half-width katakana */
}

/** The first byte names two rows. Japanese discs are common, so these do not depend on iconv. */
static unsigned shift_jis_char(int first, int second)
{
    const int odd  = second >= 0x9F;
    const int row  = 2 * (first - (first < 0xE0 ? 0x81 : 0xC1)) + odd;
    const int cell = odd ? second - 0x9F : second - 0x40 - (second > 0x7F);

    if (row >= JIS_ROWS || cell >= JIS_CELLS || second == 0x7F || !jis_x_0208[row][cell])
        return UNKNOWN;
    return jis_x_0208[row][cell];
}

static unsigned system_char(int charset, int first, int second)
{
    unsigned code = UNKNOWN;
#if CONFIG_ICONV
    static const char names[][8] = { "EUC-KR", "GB2312", "BIG5" };
    iconv_t cd = iconv_open("UTF-16BE", names[charset - KS_C_5601]);
    uint8_t pair[2] = { first, second }, result[2];
    char *in = (char *)pair, *out = (char *)result;
    size_t in_left = sizeof(pair), out_left = sizeof(result);

    if (cd == (iconv_t)-1)
        return code;
    if (!iconv(cd, &in, &in_left, &out, &out_left) && !out_left)
        code = result[0] << 8 | result[1];
    iconv_close(cd);
#endif
    return code;
}

/** Take one character from a text that has at least one byte left. */
static unsigned next_char(const uint8_t **text, const uint8_t *end, int charset)
{
    const int first = *(*text)++;
    int second;

    if (!is_double(charset, first))
        return single_char(charset, first);
    if (*text == end || **text < 0x40)
        return UNKNOWN;
    second = *(*text)++;
    return charset == SHIFT_JIS ? shift_jis_char(first, second) : system_char(charset, first, second);
}

int ff_sacd_set_text(AVFormatContext *s, AVDictionary **tags, const char *key,
                     const uint8_t *text, int size, int charset)
{
    SACDDemuxContext *c = s->priv_data;
    const uint8_t *end = text + FFMIN(size, SACD_MAX_TEXT);
    AVBPrint utf8;
    int ret = 0;

    av_bprint_init(&utf8, 0, AV_BPRINT_SIZE_UNLIMITED);
    while (text < end && *text) {
        const unsigned code = next_char(&text, end, charset & 7);
        uint8_t byte;

        if (code == UNKNOWN && !c->text_warned) {
            av_log(s, AV_LOG_WARNING, "Some text in character set %d cannot be converted; it is "
                   "shown as U+FFFD\n", charset & 7);
            c->text_warned = 1;
        }
        PUT_UTF8(code, byte, av_bprint_chars(&utf8, byte, 1);)
    }
    if (!av_bprint_is_complete(&utf8))
        ret = AVERROR(ENOMEM);
    else if (utf8.len)
        ret = av_dict_set(tags, key, utf8.str, 0);
    av_bprint_finalize(&utf8, NULL);
    return ret;
}
