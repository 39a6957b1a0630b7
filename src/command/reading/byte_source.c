#include "reading/byte_source.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_BYTES = 1 << 16, PAUSE_MS = 200 };

/* It has no name, so it goes when it is closed. */
static int temporary_file(void)
{
    const char *const folder = getenv("TMPDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/shepard_tone-XXXXXX",
             folder && *folder ? folder : "/tmp");
    const int file = mkstemp(path);
    if (file >= 0)
        unlink(path);
    return file;
}

bool input_open(Input *input, const char *path)
{
    const int file = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    *input = (Input){.file = file, .pipe = -1};
    struct stat about;
    if (file < 0 || fstat(file, &about) != 0)
        return false;
    if (S_ISDIR(about.st_mode)) {
        errno = EISDIR;
        return false;
    }
    if (S_ISREG(about.st_mode))
        input->size = about.st_size;
    else
        *input = (Input){.file = temporary_file(), .pipe = file};
    return input->file >= 0;
}

bool input_grow(Input *input)
{
    static char bytes[CHUNK_BYTES];
    const int64_t before = input->size;
    while (input->size < 2 * before + CHUNK_BYTES) {
        struct pollfd waiting = {.fd = input->pipe, .events = POLLIN};
        if (input->size > before + before / 16 && poll(&waiting, 1, PAUSE_MS) == 0)
            break;
        const ssize_t count = read(input->pipe, bytes, sizeof bytes);
        if (count == 0) {
            close(input->pipe);
            input->pipe = -1;
            break;
        }
        if (count < 0)
            return false;
        errno = ENOSPC; /* a short write gives no cause of its own */
        if (write(input->file, bytes, (size_t)count) != count)
            return false;
        input->size += count;
    }
    return true;
}

size_t input_read(const Input *input, int64_t at, void *bytes, size_t count)
{
    const ssize_t got = at >= 0 ? pread(input->file, bytes, count, at) : 0;
    const size_t done = got > 0 ? (size_t)got : 0;
    memset((char *)bytes + done, 0, count - done);
    return done;
}

void input_close(Input *input)
{
    if (input->file >= 0)
        close(input->file);
    if (input->pipe >= 0)
        close(input->pipe);
}

uint64_t number_at(const uint8_t *bytes, int count, bool big_endian)
{
    uint64_t number = 0;
    for (int i = 0; i < count; i++)
        number = number << 8 | bytes[big_endian ? i : count - 1 - i];
    return number;
}

bool begins(const uint8_t *bytes, const char *mark)
{
    return memcmp(bytes, mark, strlen(mark)) == 0;
}
