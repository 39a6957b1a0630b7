/* What we ask of the file system. disk_posix.c and disk_windows.c each do all of it.
 * A call that fails leaves the reason in errno. */
#ifndef SHEPARD_DISK_H
#define SHEPARD_DISK_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum {
    FOUND_NOTHING,
    FOUND_FILE,
    FOUND_OTHER,  /* a folder, a pipe or a device */
    FOUND_UNKNOWN /* the system would not say, as for a name that is too long */
} Found;

/* What lies at a path, with links followed. All but `found` are 0 unless it is a file.
 */
typedef struct {
    Found found;
    uint64_t volume;
    uint64_t number; /* no other file on the volume has it */
    uint64_t size;
    int64_t changed_at;
    uint32_t permissions;
    bool is_read_only;
} FileInfo;

FileInfo shep_look_at(const char *path);

static inline bool is_same_file(FileInfo one, FileInfo other)
{
    return one.found == FOUND_FILE && other.found == FOUND_FILE &&
           one.volume == other.volume && one.number == other.number;
}

/* Opening a pipe would wait for its other end, so look at the path first. */
FILE *shep_open_to_read(const char *path);

/* Makes a file and opens it for writing. If anything has that name, even something that
 * another program made a moment ago, it fails with EEXIST. If `model` is a file, the
 * new one gets its permissions. */
FILE *shep_create_file(const char *path, FileInfo model);

/* Waits until the disk has all that was written. */
bool shep_flush_to_disk(FILE *file);

/* Fails with EEXIST if anything has the name `to`. */
bool shep_rename_file(const char *from, const char *to);

/* Replaces the file `to` in one step. */
bool shep_replace_file(const char *from, const char *to);

void shep_remove_file(const char *path);

/* Fails with EEXIST if anything has that name. */
bool shep_make_folder(const char *path);

/* The folder must be empty. */
void shep_remove_folder(const char *path);

/* These write the user's home folder and the working folder, or return false. */
bool shep_find_home_folder(char *path, size_t size);
bool shep_find_working_folder(char *path, size_t size);

/* Writes the path of the file itself, if `path` is a link to one, and otherwise `path`.
 */
void shep_follow_links(char *target, size_t size, const char *path);

#endif
