/*
 * Write a DSD test signal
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

#include "dsdgen.h"
#include "dsdiff_head.h"

#define MAX_CHANNELS 16
#define BLOCK        4096

static const char *const signal_names[DSDGEN_NB] = {
    "music", "tone", "noise", "silence", "changes",
};

static int usage(void)
{
    fputs("usage: dsdgen [-c CHANNELS] [-r RATE/44100] [-n BYTES_PER_CHANNEL] [-s SEED]\n"
          "              [-t music|tone|noise|silence|changes] [-f dff|raw] OUT|-\n"
          "The default is ten DST frames of stereo music at 64 x 44100, as DSDIFF.\n", stderr);
    return 2;
}

int main(int argc, char **argv)
{
    static uint8_t block[BLOCK * MAX_CHANNELS];
    DSDGen gen[MAX_CHANNELS];
    const char *name = "music", *format = "dff";
    int channels = 2, multiple = 64, signal = 0, dff, i;
    long long bytes = -1;
    uint32_t seed = 1;
    FILE *out;

    for (i = 1; i + 2 < argc && argv[i][0] == '-'; i += 2) {
        const char *value = argv[i + 1];

        switch (argv[i][1]) {
        case 'c': channels = strtol(value, NULL, 10);  break;
        case 'r': multiple = strtol(value, NULL, 10);  break;
        case 'n': bytes    = strtoll(value, NULL, 10); break;
        case 's': seed     = strtoul(value, NULL, 10); break;
        case 't': name     = value;                    break;
        case 'f': format   = value;                    break;
        default:  return usage();
        }
    }
    while (signal < DSDGEN_NB && strcmp(name, signal_names[signal]))
        signal++;
    dff = !strcmp(format, "dff");
    if (i != argc - 1 || signal == DSDGEN_NB || !dff && strcmp(format, "raw") ||
        channels < 1 || channels > MAX_CHANNELS || multiple < 8 || multiple > 2048)
        return usage();
    if (bytes < 0)
        bytes = multiple * 735;

    out = strcmp(argv[i], "-") ? fopen(argv[i], "wb") : stdout;
    if (!out) {
        perror(argv[i]);
        return 1;
    }
    for (int ch = 0; ch < channels; ch++)
        dsdgen_init(&gen[ch], signal, multiple, ch, seed);

    if (dff)
        dsdiff_put_head(out, "DSD ", channels, multiple, bytes * channels);
    for (long long left = bytes; left > 0; left -= BLOCK) {
        size_t n = left < BLOCK ? left : BLOCK;

        dsdgen_read(gen, channels, block, n);
        fwrite(block, channels, n, out);
    }
    if (dff && bytes * channels & 1)
        fputc(0, out);

    if (ferror(out) | fclose(out)) {
        perror(argv[i]);
        return 1;
    }
    return 0;
}
