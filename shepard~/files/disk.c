#include "disk.h"

#include "m_pd.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { READ_BYTES = 1 << 13 };

double shep_file_size(const char *path)
{
    FILE *const file = sys_fopen(path, "rb");
    if (!file)
        return -1;
    /* A folder can be opened, but not read. On some systems, ftell() fails for a file
     * of over 2 GiB, whose size is then given as 0. */
    const bool is_file = fgetc(file) != EOF || !ferror(file);
    const long size = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : 0;
    sys_fclose(file);
    return is_file ? fmax((double)size, 0) : -1;
}

bool shep_file_exists(const char *path)
{
    return shep_file_size(path) >= 0 || errno == EACCES || errno == EISDIR;
}

static size_t read_start(const char *path, char *bytes, size_t count)
{
    FILE *const file = sys_fopen(path, "rb");
    const size_t got = file ? fread(bytes, 1, count, file) : 0;
    if (file)
        sys_fclose(file);
    return got;
}

/* stat() would know better, but it has no inodes on Windows, and calling it would make
 * the Linux binary need glibc 2.33. */
bool shep_is_same_file(const char *path, const char *other)
{
    char start[READ_BYTES], other_start[READ_BYTES];
    const size_t count = read_start(path, start, sizeof start);
    return strcmp(path, other) == 0 ||
           (count > 0 && shep_file_size(path) == shep_file_size(other) &&
            read_start(other, other_start, count) == count &&
            memcmp(start, other_start, count) == 0);
}
