/*
 * Write a random ALS stream of legal syntax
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
#include <stdlib.h>

#include "alsgen.h"

int main(int argc, char **argv)
{
    int text = argc == 4 && !strcmp(argv[1], "-text"), size, ok;
    uint8_t *header;
    SyntaxStream s;
    FILE *out;

    if (argc != 3 + text) {
        fprintf(stderr, "usage: %s [-text] SEED OUT.als\n"
                        "Prints the bits per sample. -text: opt_order as in the standard's text.\n", argv[0]);
        return 1;
    }
    (text ? syntax_make_text_dialect : syntax_make)(&s, strtoul(argv[1 + text], NULL, 0));
    size = ff_als_config_write(&s.config, &header, NULL) - ALS_PREFIX_SIZE;
    av_assert0(size > 0);

    out = fopen(argv[2 + text], "wb");
    ok  = out && fwrite(header + ALS_PREFIX_SIZE, size, 1, out) && fwrite(s.data, s.offset[s.nb_frames], 1, out);
    if ((out && fclose(out)) || !ok) {
        perror(argv[2 + text]);
        ok = 0;
    }
    printf("%d\n", s.config.bits);
    av_free(header);
    av_free(s.data);
    return !ok;
}
