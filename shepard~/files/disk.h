/* What is asked of the file system. */
#ifndef SHEPARD_DISK_H
#define SHEPARD_DISK_H

#include <stdbool.h>

/* -1 if there is no such file. */
double shep_file_size(const char *path);

/* A folder counts too. */
bool shep_file_exists(const char *path);

/* True if the paths are equal, or if the files have the same size and the same first
 * 8 KiB. That catches links, other spellings of a path, and copies. */
bool shep_is_same_file(const char *path, const char *other);

#endif
