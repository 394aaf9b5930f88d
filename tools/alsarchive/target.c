/*
 * alsarchive: which file a job writes, and whether it may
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

#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/mem.h"

#include "report.h"
#include "target.h"

#define ARCHIVE_EXTENSIONS "als,mp4,m4a"
#define PCM_EXTENSIONS     "wav,wave,bwf,rf64,bw64,amb,w64,aif,aiff,aifc,caf,raw,pcm"

enum Content { ABSENT, EMPTY, PCM, ARCHIVE, OTHER };

typedef struct Guarded {
    char    *name;
    FileInfo info;
    int      written; ///< by this run; else it is an input
} Guarded;

/** Tell what a file holds by its first bytes. */
static enum Content content_of(const char *name)
{
    enum Content content = OTHER;
    ALSOriginal original;
    FileInfo info;
    uint8_t buf[8];
    File f;

    if (os_path_info(name, &info) < 0)
        return ABSENT;
    if (!info.regular || !info.size)
        return info.regular ? EMPTY : OTHER;
    report_mute(1);
    if (file_open(&f, name) >= 0) {
        if (file_open_original(&f, &original))
            content = PCM;
        ff_als_original_peek(&original, original.start, buf, sizeof(buf));
        if (!memcmp(buf, "ALS", 4) || !memcmp(buf + 4, "ftyp", 4))
            content = ARCHIVE;
    }
    file_close(&f);
    report_mute(0);
    return content;
}

static int has_extension(const char *name, const char *extensions)
{
    return av_match_ext(os_base_name(name), extensions);
}

/** @return the length of a name without its extension, if that is one of those listed */
static int stem_length(const char *name, const char *extensions)
{
    return has_extension(name, extensions) ? strrchr(name, '.') - name : strlen(name);
}

int target_is_output(const char *name, int pack)
{
    enum Content content;

    if (file_is_pipe(name))
        return 1;
    if (has_extension(name, pack ? PCM_EXTENSIONS : ARCHIVE_EXTENSIONS) ||
        (content = content_of(name)) == (pack ? PCM : ARCHIVE))
        return 0;
    if (content != OTHER || has_extension(name, pack ? ARCHIVE_EXTENSIONS : PCM_EXTENSIONS))
        return 1;
    /* Bare samples have no mark by which to know them. */
    return !pack && !strchr(os_base_name(name), '.');
}

static int add_guard(Run *run, const char *name, const FileInfo *info, int written)
{
    Guarded *list = av_realloc_array(run->guarded, run->nb_guarded + 1, sizeof(*list));

    if (!list)
        return AVERROR(ENOMEM);
    run->guarded          = list;
    list[run->nb_guarded] = (Guarded){ av_strdup(name), *info, written };
    if (!list[run->nb_guarded].name)
        return AVERROR(ENOMEM);
    run->nb_guarded++;
    return 0;
}

int target_guard_input(Run *run, const char *name)
{
    FileInfo info;
    const int ret = file_is_pipe(name) ? os_info(OS_STDIN, &info) : os_path_info(name, &info);

    return ret < 0 || !info.regular ? 0 : add_guard(run, name, &info, 0);
}

void target_free_guards(Run *run)
{
    while (run->nb_guarded)
        av_free(run->guarded[--run->nb_guarded].name);
    av_freep(&run->guarded);
}

/** Files are known by their numbers. FAT and some network file systems change those, so a like name is looked up again. */
static int check_guards(const Run *run, const char *name, const FileInfo *info)
{
    /* From the latest, which may have the number of an input that was deleted. */
    for (int i = run->nb_guarded - 1; i >= 0; i--) {
        const Guarded *g = &run->guarded[i];
        FileInfo now;

        if (file_is_same(&g->info, info) ||
            (!av_strcasecmp(os_base_name(g->name), os_base_name(name)) &&
             os_path_info(g->name, &now) >= 0 && file_is_same(&now, info)))
            return report_error(AVERROR(EEXIST), g->written ? "%s has just been written for another input"
                                                            : "the output %s is also an input", name);
    }
    return 0;
}

/** Whether an archive's name is that of another original, as a.als of a.aiff is to a.wav. */
static int holds_another(const char *name, const char *input)
{
    const char *original = os_base_name(input);
    const int stem = stem_length(original, PCM_EXTENSIONS);
    Archive a = { 0 };
    int other;
    File f;

    report_mute(1);
    other = file_open(&f, name) >= 0 && archive_open(&a, &f) >= 0 && a.name && strcmp(a.name, original) &&
            stem_length(a.name, PCM_EXTENSIONS) == stem && !av_strncasecmp(a.name, original, stem);
    archive_close(&a);
    file_close(&f);
    report_mute(0);
    return other;
}

/**
 * Even --force replaces only a file of the kind that the job writes.
 *
 * @param chosen the user did not name the output
 */
static int check_content(const char *name, const char *input, int pack, int chosen)
{
    const enum Content content = content_of(name);

    if (content == (pack ? PCM : ARCHIVE))
        return report_error(AVERROR(EEXIST), "%s is %s, which is never overwritten",
                            name, pack ? "an audio file" : "an archive");
    if (chosen && pack && holds_another(name, input))
        return report_error(AVERROR(EEXIST), "%s is the archive of another file; name the output", name);
    if (chosen && !pack && content == OTHER && !has_extension(name, PCM_EXTENSIONS))
        return report_error(AVERROR(EEXIST), "%s exists, and is not an audio file; name the output", name);
    return 0;
}

static int check_pipe(const Run *run)
{
    FileInfo info;

    if (os_is_terminal(OS_STDOUT))
        return report_error(AVERROR(EINVAL), "standard output is a terminal");
    return os_info(OS_STDOUT, &info) >= 0 && info.regular ? check_guards(run, PIPE_NAME, &info) : 0;
}

static int check_file(const Run *run, Output *out, const char *input, int pack, int chosen)
{
    int ret = os_path_info(out->name, &out->old);

    if (ret == AVERROR(ENOENT))
        return 0;
    if (ret < 0)
        return report_error(ret, "cannot write %s: %s", out->name, av_err2str(ret));
    if (!out->old.regular)
        return report_error(AVERROR(EINVAL), "%s is not a regular file", out->name);
    if ((ret = check_guards(run, out->name, &out->old)) < 0 ||
        (ret = check_content(out->name, input, pack, chosen)) < 0)
        return ret;
    if (!run->options.force)
        return report_error(AVERROR(EEXIST), "%s exists; --force overwrites it", out->name);
    out->replaces = 1;
    return 0;
}

static int open_target(Run *run, Output *out, const char *input, int pack, int chosen)
{
    const char *folder = run->options.output_dir;
    int ret;

    if (!out->name)
        return AVERROR(ENOMEM);
    if (folder && (ret = os_make_folder(folder)) < 0)
        return report_error(ret, "cannot create the folder %s: %s", folder, av_err2str(ret));
    ret = file_is_pipe(out->name) ? check_pipe(run) : check_file(run, out, input, pack, chosen);
    return ret < 0 ? ret : output_open(out, pack);
}

/** @return the path of a file in the output folder, or else beside the input */
static char *make_path(const Run *run, const char *input, const char *stem, int length, const char *extension)
{
    const char *folder = run->options.output_dir;

    if (folder)
        return av_asprintf("%s%s%.*s%s", folder, *os_base_name(folder) ? "/" : "", length, stem, extension);
    return av_asprintf("%.*s%.*s%s", (int)(os_base_name(input) - input), input, length, stem, extension);
}

int target_open_archive(Run *run, Output *out, const char *name, const char *input)
{
    const char *base = os_base_name(input);

    out->name = name ? av_strdup(name) : make_path(run, input, base, stem_length(base, PCM_EXTENSIONS), ".als");
    return open_target(run, out, input, 1, !name);
}

/** A stored name is anybody's text. It may not leave the folder, nor make a hidden file out of a visible archive. */
static int is_usable(const char *stored, const char *archive)
{
    return os_is_plain_name(stored) && !file_is_pipe(stored) && (stored[0] != '.' || archive[0] == '.');
}

static char *original_path(const Run *run, const Archive *a)
{
    const char *input = a->file->name, *base = os_base_name(input);
    const int stem = stem_length(base, ARCHIVE_EXTENSIONS);
    char *path;

    if (a->name && is_usable(a->name, base))
        return make_path(run, input, a->name, strlen(a->name), "");
    if (a->name)
        av_log(NULL, AV_LOG_WARNING, "ignoring the stored name \"%s\"\n", a->name);

    /* As in take.wav.als. */
    path = make_path(run, input, base, stem, "");
    if (!path || (base[stem] && has_extension(path, PCM_EXTENSIONS)))
        return path;
    av_free(path);
    return make_path(run, input, base, stem, a->original.syntax ? a->original.syntax->extension : ".raw");
}

int target_open_original(Run *run, Output *out, const char *name, const Archive *input)
{
    out->name = name ? av_strdup(name) : original_path(run, input);
    return open_target(run, out, input->file->name, 0, !name);
}

/** The output's name must be on the disk before the input's goes. */
static int delete_input(const Output *out, const File *input)
{
    const int ret = os_sync_name(out->name);

    if (ret < 0)
        return report_error(ret, "not deleted, as %s may not be on the disk: %s", out->name, av_err2str(ret));
    return file_remove(input);
}

static int publish(Run *run, Output *out, const File *input)
{
    int ret;

    if ((ret = file_check_unchanged(input)) < 0)
        return ret;
    if (file_is_pipe(out->name))
        return output_publish(out);
    /* This comes first, so that no file is there without its guard. */
    if ((ret = add_guard(run, out->name, &out->file.info, 1)) < 0)
        return ret;
    if ((ret = output_publish(out)) < 0) {
        av_free(run->guarded[--run->nb_guarded].name);
        return ret;
    }
    if (run->options.delete)
        return delete_input(out, input);
    os_sync_name(out->name);
    return 0;
}

int target_close(Run *run, Output *out, const File *input, int ret)
{
    if (ret >= 0)
        ret = publish(run, out, input);
    output_close(out);
    return ret;
}
