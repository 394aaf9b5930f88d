/*
 * Fuzz targets: run them on files, or with allocations that fail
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
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/file.h"

#include "fuzz.h"

/* Fail the first allocation, then in a new run the second, and so on. */
static void starve(FuzzTarget *target, const FuzzRun *whole)
{
    int number = 1;

    fuzz_require(!whole->failed, "the input runs without an error");
    while (fuzz_starve(target, whole, number))
        number++;
    fuzz_require(number > 10, "allocations are intercepted");
}

int main(int argc, char **argv)
{
    const int starving = argc > 1 && !strcmp(argv[1], "-starve");
    FuzzTarget *target;

    if (argc < 3 + starving) {
        fprintf(stderr, "usage: %s [-starve] TARGET FILE...\n", argv[0]);
        return 2;
    }
    target = fuzz_init(argv[1 + starving]);

    for (int i = 2 + starving; i < argc; i++) {
        uint8_t *data;
        size_t size;
        FuzzRun run;

        if (av_file_map(argv[i], &data, &size, 0, NULL) < 0) {
            fprintf(stderr, "Cannot read %s\n", argv[i]);
            return 2;
        }
        printf("%s: ", av_basename(argv[i]));
        fflush(stdout);
        run = fuzz_run(target, data, size);
        if (starving)
            starve(target, &run);
        puts(starving ? "survives" : run.failed ? "error reported" : "no error");
        av_file_unmap(data, size);
    }
    return 0;
}
