/*
 * Fuzz target: alsarchive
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
 * The commands work on named files, so this target makes its own in the
 * current folder.
 */

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "libavutil/crc.h"
#include "tools/alsarchive/archive.h"
#include "tools/alsarchive/commands.h"
#include "tools/alsarchive/report.h"

#include "fuzz.h"

enum File { ORIGINAL, PACKED, RESTORED, NB_FILES };

/* Waiting for the disk would take most of the time; see --wrap in rules.mak. */
int __wrap_fsync(int fd);
int __wrap_fsync(int fd)
{
    return 0;
}

static void write_file(const char *name, const FuzzBuffer *content)
{
    FILE *f = fopen(name, "wb");

    fuzz_require(f && fwrite(content->data, 1, content->size, f) == content->size && !fclose(f),
                 "the current folder can be written to");
}

/* Add a file to the digest. @return whether it holds just the input */
static int read_file(FuzzRun *run, const char *name)
{
    FILE *f = fopen(name, "rb");
    uint8_t part[4096];
    size_t done = 0, size;
    int equal = 1;

    fuzz_require(f != NULL, "a command that succeeds leaves its file");
    for (; (size = fread(part, 1, sizeof(part), f)); done += size) {
        run->digest = av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), run->digest, part, size);
        equal       = equal && done + size <= run->input.size && !memcmp(part, run->input.data + done, size);
    }
    fclose(f);
    return equal && done == run->input.size;
}

/* @return whether the command succeeded */
static int conclude(FuzzRun *run, int ret, const char *output)
{
    fuzz_note(run, ret);
    fuzz_require(ret >= 0 || access(output, F_OK), "a command that fails leaves no file");
    run->failed |= report_finish(ret) != NULL;
    return !fuzz_failed(run);
}

static void round_trip(FuzzRun *run, Options *options, char names[NB_FILES][64])
{
    int ret = av_dict_set(&options->encoder, "compression_level", "0", 0);

    if (ret >= 0)
        ret = command_pack(options, names[ORIGINAL], names[PACKED]);
    av_dict_free(&options->encoder);
    if (!conclude(run, ret, names[PACKED]))
        return;
    read_file(run, names[PACKED]);

    if (conclude(run, command_unpack(options, names[PACKED], names[RESTORED]), names[RESTORED]))
        fuzz_require(read_file(run, names[RESTORED]), "the file comes back");
    else
        fuzz_require(fuzz_starved, "our own file unpacks without an error");
}

/* mode: the input is an audio file, which must come back, or else an archive to open. */
void fuzz_alsarchive(FuzzRun *run)
{
    const char *const endings[NB_FILES] = { "in", run->control.flags & FUZZ_TO_MP4 ? "mp4" : "als", "out" };
    Options options = { .threads = fuzz_threads(run) };
    char names[NB_FILES][64];

    for (int i = 0; i < NB_FILES; i++)
        snprintf(names[i], sizeof(names[i]), "alsarchive-%ld.%s", (long)getpid(), endings[i]);
    write_file(names[ORIGINAL], &run->input);

    run->used_mp4 = run->control.flags & FUZZ_TO_MP4 || run->control.mode % 2;
    report_start(names[ORIGINAL]);
    if (run->control.mode % 2) {
        Archive archive;

        conclude(run, archive_open(&archive, names[ORIGINAL]), names[PACKED]);
        archive_close(&archive);
    } else {
        round_trip(run, &options, names);
    }

    for (int i = 0; i < NB_FILES; i++)
        unlink(names[i]);
}
