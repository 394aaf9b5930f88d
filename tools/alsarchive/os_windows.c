/*
 * alsarchive: all calls to the operating system, on Windows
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

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>
#include <aclapi.h>

#include "libavutil/avstring.h"
#include "libavutil/error.h"
#include "libavutil/mem.h"
#include "libavutil/random_seed.h"
#include "libavutil/wchar_filename.h"

#include "os.h"

#define MAX_NAME_LENGTH  1024
#define TICKS_PER_SECOND 10000000
#define SHARE_ALL        (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

/* The C library has this, but not its headers. */
int __wgetmainargs(int *argc, wchar_t ***argv, wchar_t ***env, int expand_wildcards, int *startup_info);

/** A second handle on the temporary file. Windows deletes the file with it, however the program ends. */
static HANDLE unfinished;

static UINT console_code_page;

static int last_error(void)
{
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
    case ERROR_INVALID_NAME:         return AVERROR(ENOENT); /* as with a wildcard that matched nothing */
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:       return AVERROR(EEXIST);
    case ERROR_ACCESS_DENIED:        return AVERROR(EACCES);
    case ERROR_WRITE_PROTECT:        return AVERROR(EROFS);
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:       return AVERROR(EBUSY);
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:     return AVERROR(ENOSPC);
    case ERROR_FILE_TOO_LARGE:       return AVERROR(EFBIG);
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:              return AVERROR(EPIPE);
    case ERROR_DIRECTORY:            return AVERROR(ENOTDIR);
    case ERROR_FILENAME_EXCED_RANGE: return AVERROR(ENAMETOOLONG);
    case ERROR_NOT_ENOUGH_MEMORY:    return AVERROR(ENOMEM);
    case ERROR_INVALID_FUNCTION:
    case ERROR_INVALID_PARAMETER:
    case ERROR_NOT_SUPPORTED:        return AVERROR(EINVAL);
    default:                         return AVERROR(EIO);
    }
}

static int result(BOOL success)
{
    return success ? 0 : last_error();
}

static HANDLE handle_of(int fd)
{
    return (HANDLE)_get_osfhandle(fd);
}

/** A path as Windows takes it, of any length. */
static int widen(const char *path, wchar_t **wide)
{
    return get_extended_win32_path(path, wide) < 0 ? AVERROR(errno) : 0;
}

/** CreateFileW(), for folders too. @return a descriptor */
static int open_path(const char *path, DWORD access, DWORD sharing, DWORD creation, DWORD flags)
{
    wchar_t *wide;
    HANDLE file;
    int ret = widen(path, &wide);

    if (ret < 0)
        return ret;
    file = CreateFileW(wide, access, sharing, NULL, creation, flags | FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        ret = last_error();
    } else if ((ret = _open_osfhandle((intptr_t)file, _O_BINARY)) < 0) {
        ret = AVERROR(EMFILE);
        CloseHandle(file);
    }
    av_free(wide);
    return ret;
}

static void restore_console(void)
{
    SetConsoleOutputCP(console_code_page);
}

static BOOL WINAPI on_interrupt(DWORD event)
{
    restore_console();
    return FALSE;
}

/** The shells of Windows leave wildcards to the program. The arguments are never freed. */
int os_init(int *argc, char ***argv)
{
    wchar_t **wide, **env;
    int startup_info = 0;

    for (int fd = 0; fd < 3; fd++)
        _setmode(fd, _O_BINARY);
    if ((console_code_page = GetConsoleOutputCP())) {
        atexit(restore_console);
        SetConsoleCtrlHandler(on_interrupt, TRUE);
        SetConsoleOutputCP(CP_UTF8);
    }

    if (__wgetmainargs(argc, &wide, &env, 1, &startup_info) < 0 || !(*argv = av_calloc(*argc + 1, sizeof(**argv))))
        return AVERROR(ENOMEM);
    for (int i = 0; i < *argc; i++)
        if (wchartoutf8(wide[i], &(*argv)[i]) < 0)
            return AVERROR(errno);
    return 0;
}

int os_path_info(const char *path, FileInfo *info)
{
    int ret, fd = open_path(path, FILE_READ_ATTRIBUTES, SHARE_ALL, OPEN_EXISTING, 0);
    const int dangles = fd < 0;

    if (dangles && (fd = open_path(path, FILE_READ_ATTRIBUTES, SHARE_ALL, OPEN_EXISTING,
                                   FILE_FLAG_OPEN_REPARSE_POINT)) < 0)
        return fd;
    ret = os_info(fd, info);
    info->regular &= !dangles;
    _close(fd);
    return ret;
}

/** The mode holds the file's attributes, and dates count from 1601. */
int os_info(int fd, FileInfo *info)
{
    BY_HANDLE_FILE_INFORMATION file;
    uint64_t ticks;

    *info = (FileInfo){ 0 };
    if (GetFileType(handle_of(fd)) != FILE_TYPE_DISK)
        return 0;
    if (!GetFileInformationByHandle(handle_of(fd), &file))
        return last_error();
    ticks = (uint64_t)file.ftLastWriteTime.dwHighDateTime << 32 | file.ftLastWriteTime.dwLowDateTime;
    *info = (FileInfo){
        .device  = file.dwVolumeSerialNumber,
        .inode   = (uint64_t)file.nFileIndexHigh << 32 | file.nFileIndexLow,
        .regular = !(file.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY),
        .size    = (uint64_t)file.nFileSizeHigh << 32 | file.nFileSizeLow,
        .seconds = ticks / TICKS_PER_SECOND, .nanoseconds = ticks % TICKS_PER_SECOND * 100,
        .mode    = file.dwFileAttributes,
    };
    return 0;
}

const char *os_base_name(const char *path)
{
    const char *base = path[0] && path[1] == ':' ? path + 2 : path;

    for (const char *p = base; *p; p++)
        if (*p == '/' || *p == '\\')
            base = p + 1;
    return base;
}

/** NUL, com1.wav and the like mean a device in any folder. */
static int is_device_name(const char *name)
{
    static const char *const devices[] = { "CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$" };
    size_t length = strcspn(name, ".");

    while (length && name[length - 1] == ' ')
        length--;
    for (int i = 0; i < FF_ARRAY_ELEMS(devices); i++)
        if (length == strlen(devices[i]) && !av_strncasecmp(name, devices[i], length))
            return 1;
    /* Their digit may be a superscript, of two bytes. */
    return (av_stristart(name, "COM", NULL) || av_stristart(name, "LPT", NULL)) &&
           (length == 4 ? av_isdigit(name[3]) : length == 5 && name[3] == '\xC2');
}

int os_is_plain_name(const char *name)
{
    const size_t length = strlen(name);

    for (size_t i = 0; i < length; i++)
        if ((unsigned char)name[i] < ' ' || strchr("<>:\"/\\|?*", name[i]))
            return 0;
    /* Windows drops a last dot or space. */
    return length && length <= MAX_NAME_LENGTH && !strchr(". ", name[length - 1]) && !is_device_name(name) &&
           MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, name, -1, NULL, 0);
}

/** A file's date may lag while it is being written, so writers are locked out. */
int os_open(const char *path)
{
    return open_path(path, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_DELETE, OPEN_EXISTING, 0);
}

int os_close(int fd)
{
    return _close(fd) ? AVERROR(errno) : 0;
}

int os_read(int fd, uint8_t *buf, int size)
{
    DWORD done;

    if (ReadFile(handle_of(fd), buf, size, &done, NULL))
        return done;
    return GetLastError() == ERROR_BROKEN_PIPE ? 0 : last_error();
}

int os_write(int fd, const uint8_t *buf, int size)
{
    for (DWORD done; size > 0; buf += done, size -= done)
        if (!WriteFile(handle_of(fd), buf, size, &done, NULL))
            return last_error();
    return 0;
}

int64_t os_seek(int fd, int64_t offset, int whence)
{
    const int64_t position = _lseeki64(fd, offset, whence);

    return position < 0 ? AVERROR(errno) : position;
}

/** mkstemp(), with a file that no other program can open. */
static int create_unique(char *path, DWORD flags)
{
    int fd = AVERROR(EEXIST);

    for (int i = 0; i < 100 && fd == AVERROR(EEXIST); i++) {
        snprintf(path + strlen(path) - 6, 7, "%06x", av_get_random_seed() & 0xFFFFFF);
        fd = open_path(path, GENERIC_READ | GENERIC_WRITE | DELETE | WRITE_DAC, 0, CREATE_NEW, flags);
        /* A share may let us create files, but not set their rights. */
        if (fd == AVERROR(EACCES))
            fd = open_path(path, GENERIC_READ | GENERIC_WRITE | DELETE, 0, CREATE_NEW, flags);
    }
    return fd;
}

static int delete_on_close(HANDLE file, BOOLEAN delete)
{
    FILE_DISPOSITION_INFO disposition = { delete };

    return result(SetFileInformationByHandle(file, FileDispositionInfo, &disposition, sizeof(disposition)));
}

int os_create_temp(char *path)
{
    const int fd = create_unique(path, 0);

    if (fd >= 0 && DuplicateHandle(GetCurrentProcess(), handle_of(fd), GetCurrentProcess(), &unfinished,
                                   0, FALSE, DUPLICATE_SAME_ACCESS) && delete_on_close(unfinished, TRUE) < 0)
        os_release_temp();
    return fd;
}

void os_release_temp(void)
{
    if (unfinished)
        CloseHandle(unfinished);
    unfinished = NULL;
}

int os_create_spool(void)
{
    wchar_t wide[MAX_PATH + 2];
    char *folder, *path;
    int fd;

    if (!GetTempPathW(FF_ARRAY_ELEMS(wide), wide))
        return last_error();
    if (wchartoutf8(wide, &folder) < 0)
        return AVERROR(errno);
    path = av_asprintf("%salsarchive-XXXXXX", folder);
    fd   = path ? create_unique(path, FILE_FLAG_DELETE_ON_CLOSE) : AVERROR(ENOMEM);
    av_free(folder);
    av_free(path);
    return fd;
}

/** Copy the rights that were set on the file itself; the others come from the new folder. */
static void copy_rights(HANDLE to, HANDLE from)
{
    SECURITY_DESCRIPTOR_CONTROL control;
    PSECURITY_DESCRIPTOR security;
    DWORD revision;
    ACL *list;

    if (GetSecurityInfo(from, SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, NULL, NULL, &list, NULL, &security))
        return;
    if (list && GetSecurityDescriptorControl(security, &control, &revision))
        SetSecurityInfo(to, SE_FILE_OBJECT, DACL_SECURITY_INFORMATION |
                        (control & SE_DACL_PROTECTED ? PROTECTED_DACL_SECURITY_INFORMATION
                                                     : UNPROTECTED_DACL_SECURITY_INFORMATION),
                        NULL, NULL, list, NULL);
    LocalFree(security);
}

int os_set_attributes(int fd, int like_fd, const FileInfo *like)
{
    FILE_BASIC_INFO basic = { 0 };

    if (!like)
        return 0;
    copy_rights(handle_of(fd), handle_of(like_fd));
    basic.LastWriteTime.QuadPart = like->seconds * TICKS_PER_SECOND + like->nanoseconds / 100;
    basic.FileAttributes         = like->mode & FILE_ATTRIBUTE_READONLY ? FILE_ATTRIBUTE_READONLY | FILE_ATTRIBUTE_ARCHIVE : 0;
    return result(SetFileInformationByHandle(handle_of(fd), FileBasicInfo, &basic, sizeof(basic)));
}

int os_sync(int fd)
{
    return result(FlushFileBuffers(handle_of(fd)));
}

/** os_rename() has written the name through already; not every file system can flush a folder as well. */
int os_sync_name(const char *path)
{
    char *folder = av_asprintf("%.*s.", (int)(os_base_name(path) - path), path);
    const int fd = folder ? open_path(folder, FILE_WRITE_DATA, SHARE_ALL, OPEN_EXISTING, 0) : AVERROR(ENOMEM);
    const int ret = fd < 0 ? fd : os_sync(fd);

    if (fd >= 0)
        _close(fd);
    av_free(folder);
    return ret == AVERROR(EACCES) || ret == AVERROR(EINVAL) || ret == AVERROR(EBUSY) ? 0 : ret;
}

void os_drop_cache(int fd)
{
}

/** Virus scanners and indexers open a new file for a moment. */
static int move_patiently(const wchar_t *from, const wchar_t *to, DWORD flags)
{
    int ret;

    for (int i = 0; (ret = result(MoveFileExW(from, to, flags))) == AVERROR(EBUSY) && i < 40; i++)
        Sleep(50);
    return ret;
}

int os_rename(const char *from, const char *to, int replace)
{
    wchar_t *wide_from = NULL, *wide_to = NULL;
    int ret;

    if (unfinished && (ret = delete_on_close(unfinished, FALSE)) < 0)
        return ret;
    os_release_temp();
    if ((ret = widen(from, &wide_from)) >= 0 && (ret = widen(to, &wide_to)) >= 0)
        ret = move_patiently(wide_from, wide_to, MOVEFILE_WRITE_THROUGH | (replace ? MOVEFILE_REPLACE_EXISTING : 0));
    av_free(wide_from);
    av_free(wide_to);
    return ret;
}

/** As elsewhere, a read-only file can be removed. */
int os_remove(const char *path)
{
    wchar_t *wide;
    DWORD attributes;
    int ret = widen(path, &wide);

    if (ret < 0)
        return ret;
    ret = result(DeleteFileW(wide));
    if (ret == AVERROR(EACCES) && (attributes = GetFileAttributesW(wide)) != INVALID_FILE_ATTRIBUTES &&
        attributes & FILE_ATTRIBUTE_READONLY && SetFileAttributesW(wide, attributes & ~FILE_ATTRIBUTE_READONLY) &&
        (ret = result(DeleteFileW(wide))) < 0)
        SetFileAttributesW(wide, attributes);
    av_free(wide);
    return ret;
}

static int make_one_folder(const char *path)
{
    wchar_t *wide;
    DWORD attributes;
    int ret = widen(path, &wide);

    if (ret < 0)
        return ret;
    if ((ret = result(CreateDirectoryW(wide, NULL))) >= 0)
        ret = os_sync_name(path);
    else if ((attributes = GetFileAttributesW(wide)) != INVALID_FILE_ATTRIBUTES)
        ret = attributes & FILE_ATTRIBUTE_DIRECTORY ? 0 : AVERROR(ENOTDIR);
    av_free(wide);
    return ret;
}

/** From the end, since the first parts of a path, as of \\server\share, need not be folders. */
int os_make_folder(const char *path)
{
    char *parent;
    size_t length = os_base_name(path) - path;
    int ret = make_one_folder(path);

    if (ret != AVERROR(ENOENT) || length < 2 || path[length - 1] == ':')
        return ret;
    if (!(parent = av_strndup(path, length - 1)))
        return AVERROR(ENOMEM);
    ret = os_make_folder(parent);
    av_free(parent);
    return ret < 0 ? ret : make_one_folder(path);
}

int os_is_terminal(int fd)
{
    DWORD mode;

    return GetConsoleMode(handle_of(fd), &mode);
}

int os_terminal_columns(void)
{
    CONSOLE_SCREEN_BUFFER_INFO screen;

    return GetConsoleScreenBufferInfo(GetStdHandle(STD_ERROR_HANDLE), &screen) ? screen.dwSize.X : 0;
}
