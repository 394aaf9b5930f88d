/*
 * Test that the module's components are the defaults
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

#include <stdio.h>

#include "libavcodec/avcodec.h"

static const char *name_of(const AVCodec *codec)
{
    return codec ? codec->name : "none";
}

/* What a program gets if it knows only the ID, then every decoder of the ID. */
static void print_codecs(enum AVCodecID id)
{
    const AVCodec *codec;
    void *iterator = NULL;

    printf("%s: default decoder %s, default encoder %s, decoders", avcodec_get_name(id),
           name_of(avcodec_find_decoder(id)), name_of(avcodec_find_encoder(id)));
    while ((codec = av_codec_iterate(&iterator)))
        if (codec->id == id && av_codec_is_decoder(codec))
            printf(" %s", codec->name);
    printf("\n");
}

int main(void)
{
    print_codecs(AV_CODEC_ID_MP4ALS);
    print_codecs(AV_CODEC_ID_DST);
    return 0;
}
