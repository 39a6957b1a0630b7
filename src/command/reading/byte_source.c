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

/* The file is unlinked at once, so it disappears when it is closed. */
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

bool source_open_pipe(ByteSource *source, int pipe)
{
    *source = (ByteSource){.file = temporary_file(), .pipe = pipe};
    return source->file >= 0;
}

bool source_open(ByteSource *source, const char *path)
{
    const int file = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    *source = (ByteSource){.file = file, .pipe = -1};
    struct stat about;
    if (file < 0 || fstat(file, &about) != 0)
        return false;
    if (S_ISDIR(about.st_mode)) {
        errno = EISDIR;
        return false;
    }
    source->size = about.st_size;
    return S_ISREG(about.st_mode) || source_open_pipe(source, file);
}

bool source_grow(ByteSource *source)
{
    static char bytes[CHUNK_BYTES];
    const int64_t before = source->size;
    while (source->size < 2 * before + CHUNK_BYTES) {
        struct pollfd waiting = {.fd = source->pipe, .events = POLLIN};
        if (source->size > before + before / 16 && poll(&waiting, 1, PAUSE_MS) == 0)
            break;
        const ssize_t count = read(source->pipe, bytes, sizeof bytes);
        if (count == 0) {
            close(source->pipe);
            source->pipe = -1;
            break;
        }
        if (count < 0)
            return false;
        errno = ENOSPC; /* a short write gives no cause of its own */
        if (write(source->file, bytes, (size_t)count) != count)
            return false;
        source->size += count;
    }
    return true;
}

size_t source_read(const ByteSource *source, int64_t at, void *bytes, size_t count)
{
    const ssize_t got = at >= 0 ? pread(source->file, bytes, count, at) : 0;
    const size_t done = got > 0 ? (size_t)got : 0;
    memset((char *)bytes + done, 0, count - done);
    return done;
}

void source_close(ByteSource *source)
{
    if (source->file >= 0)
        close(source->file);
    if (source->pipe >= 0)
        close(source->pipe);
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
