#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#ifndef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
#endif

#include "disk.h"

#ifndef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ALL_PERMISSIONS = 0777, NEW_PERMISSIONS = 0666, ANY_WRITER = 0222 };

#if defined(__GLIBC__) && defined(STATX_BASIC_STATS)
#include <sys/sysmacros.h>

/* Calling stat() would make the binary need glibc 2.33. statx() is in 2.28. */
static int get_status(const char *path, struct stat *status)
{
    struct statx found;
    if (statx(AT_FDCWD, path, 0, STATX_BASIC_STATS, &found) != 0)
        return -1;
    status->st_dev = makedev(found.stx_dev_major, found.stx_dev_minor);
    status->st_ino = found.stx_ino;
    status->st_mode = found.stx_mode;
    status->st_size = (off_t)found.stx_size;
    status->st_mtime = (time_t)found.stx_mtime.tv_sec;
    return 0;
}
#else
#define get_status stat
#endif

/* The system lets root write to any file, so the permissions are read too. */
FileInfo shep_look_at(const char *path)
{
    struct stat status;
    if (get_status(path, &status) != 0)
        return (FileInfo){.found = errno == ENOENT ? FOUND_NOTHING : FOUND_UNKNOWN};
    if (!S_ISREG(status.st_mode))
        return (FileInfo){.found = FOUND_OTHER};
    return (FileInfo){.found = FOUND_FILE,
                      .volume = (uint64_t)status.st_dev,
                      .number = status.st_ino,
                      .size = (uint64_t)status.st_size,
                      .changed_at = status.st_mtime,
                      .permissions = status.st_mode & ALL_PERMISSIONS,
                      .is_read_only =
                          !(status.st_mode & ANY_WRITER) || access(path, W_OK) != 0};
}

FILE *shep_open_to_read(const char *path)
{
    return fopen(path, "rb");
}

static int create(const char *path, mode_t permissions)
{
    return open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions);
}

static void remove_but_keep_errno(const char *path)
{
    const int reason = errno;
    shep_remove_file(path);
    errno = reason;
}

FILE *shep_create_file(const char *path, FileInfo model)
{
    const bool has_model = model.found == FOUND_FILE;
    const mode_t permissions =
        (mode_t)(has_model ? model.permissions : NEW_PERMISSIONS);
    const int descriptor = create(path, permissions);
    if (descriptor < 0)
        return NULL;
    /* This undoes the umask. FAT has no permissions, so it may fail. */
    if (has_model)
        fchmod(descriptor, permissions);
    FILE *const file = fdopen(descriptor, "wb");
    if (!file) {
        close(descriptor);
        remove_but_keep_errno(path);
    }
    return file;
}

/* EINVAL means that the file system has no such thing as a flush. */
bool shep_flush_to_disk(FILE *file)
{
    return fflush(file) == 0 && (fsync(fileno(file)) == 0 || errno == EINVAL);
}

/* rename() always replaces, so the name is first reserved with an empty file. link()
 * would do both in one step, but the FAT of a memory card has no links. */
bool shep_rename_file(const char *from, const char *to)
{
    const int reserved = create(to, NEW_PERMISSIONS);
    if (reserved < 0)
        return false;
    close(reserved);
    if (shep_replace_file(from, to))
        return true;
    remove_but_keep_errno(to);
    return false;
}

bool shep_replace_file(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

void shep_remove_file(const char *path)
{
    unlink(path);
}

bool shep_make_folder(const char *path)
{
    return mkdir(path, ALL_PERMISSIONS) == 0;
}

void shep_remove_folder(const char *path)
{
    rmdir(path);
}

bool shep_find_home_folder(char *path, size_t size)
{
    const char *const home = getenv("HOME");
    return home && (size_t)snprintf(path, size, "%s", home) < size;
}

bool shep_find_working_folder(char *path, size_t size)
{
    return getcwd(path, size) != NULL;
}

void shep_follow_links(char *target, size_t size, const char *path)
{
    char *const real = realpath(path, NULL);
    if (!real || (size_t)snprintf(target, size, "%s", real) >= size)
        snprintf(target, size, "%s", path);
    free(real);
}
#endif
