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

#include "libavutil/avstring.h"
#include "libavutil/crc.h"
#include "libavutil/mem.h"
#include "tools/alsarchive/report.h"
#include "tools/alsarchive/restore.h"
#include "tools/alsarchive/source.h"
#include "tools/alsarchive/target.h"

#include "fuzz.h"

#define MAX_RESTORED (1 << 16)

enum { ORIGINAL, PACKED, RESTORED, NB_FILES };

/* Waiting for the disk would take most of the time; see --wrap in rules.mak. */
int __wrap_fsync(int fd);
int __wrap_fsync(int fd)
{
    return 0;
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

static void round_trip(FuzzRun *run, Run *tool, char names[NB_FILES][64])
{
    int ret = av_dict_set(&tool->options.encoder, "compression_level", "0", 0);

    if (ret >= 0)
        ret = command_pack(tool, names[ORIGINAL], names[PACKED]);
    av_dict_free(&tool->options.encoder);
    if (!conclude(run, ret, names[PACKED]))
        return;
    read_file(run, names[PACKED]);

    if (conclude(run, command_unpack(tool, names[PACKED], names[RESTORED]), names[RESTORED]))
        fuzz_require(read_file(run, names[RESTORED]), "the file comes back");
    else
        fuzz_require(fuzz_starved, "our own file unpacks without an error");
}

static int count_bytes(void *opaque, const uint8_t *data, int size)
{
    int64_t *total = opaque;

    return (*total += size) > MAX_RESTORED ? AVERROR(EFBIG) : 0;
}

static void restore(FuzzRun *run, const Run *tool, char names[NB_FILES][64])
{
    Archive archive = { 0 };
    int64_t samples, total = 0;
    File file;
    int ret;

    av_max_alloc(FUZZ_MAX_HOST_ALLOCATION);
    if ((ret = file_open(&file, names[ORIGINAL])) >= 0 && (ret = archive_open(&archive, &file)) >= 0) {
        source_disagreement(&archive.config, archive.config.samples, 0);
        ret = archive_restore(&archive, &tool->options, count_bytes, &total, &samples);
    }
    conclude(run, ret, names[PACKED]);
    archive_close(&archive);
    file_close(&file);
    av_max_alloc(INT_MAX);
}

/* A fuzzer cannot forge the CRC of a stored name, so the name is set directly. */
static void use_stored_name(FuzzRun *run, Run *tool, char names[NB_FILES][64])
{
    char *name = av_strndup(run->input.size ? (const char *)run->input.data : "", run->input.size);
    Output out = { 0 };
    File file;
    int ret = file_open(&file, names[ORIGINAL]);

    tool->options.output_dir = names[RESTORED];
    if (ret >= 0 && (ret = target_open_original(tool, &out, NULL, &(Archive){ .file = &file, .name = name })) >= 0) {
        const char *base = out.name + strlen(names[RESTORED]) + 1;

        fuzz_require(av_strstart(out.name, names[RESTORED], NULL) && *base && *base != '.' && !strchr(base, '/'),
                     "the output is a visible file in the folder");
    }
    output_close(&out);
    conclude(run, ret, names[PACKED]);
    fuzz_require(!rmdir(names[RESTORED]) || ret < 0, "the folder is left empty");
    file_close(&file);
    av_free(name);
}

/* mode: the input is an audio file, which must come back, an archive to restore, or a stored name. */
void fuzz_alsarchive(FuzzRun *run)
{
    const char *const endings[NB_FILES] = { "in", run->control.flags & FUZZ_TO_MP4 ? "mp4" : "als", "out" };
    const int mode = run->control.mode % 3;
    Run tool = { .options.threads = fuzz_threads(run) };
    char names[NB_FILES][64];

    for (int i = 0; i < NB_FILES; i++)
        snprintf(names[i], sizeof(names[i]), "alsarchive-%ld.%s", (long)getpid(), endings[i]);
    fuzz_write_file(names[ORIGINAL], &run->input);

    run->hosted = run->control.flags & FUZZ_TO_MP4 || mode == 1;
    report_start(names[ORIGINAL]);
    if (mode == 0)
        round_trip(run, &tool, names);
    else if (mode == 1)
        restore(run, &tool, names);
    else
        use_stored_name(run, &tool, names);

    target_free_guards(&tool);
    for (int i = 0; i < NB_FILES; i++)
        unlink(names[i]);
}
