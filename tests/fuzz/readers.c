/* libFuzzer at the command's reading of sound files. The input is the file. */
#define _GNU_SOURCE
#include "reading/mono_reader.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_FRAMES = 20000 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static float points[MOST_FRAMES];
    setenv("PATH", "/none", 1); /* so that no ffmpeg is run */
    const int file = memfd_create("input", 0);
    const ssize_t written = write(file, data, size);
    assert(written == (ssize_t)size);
    char path[64];
    snprintf(path, sizeof path, "/dev/fd/%d", file);
    MonoReader reader;
    if (reader_open(&reader, path, MOST_FRAMES)) {
        reader_skip_to(&reader, size % 3 * 500);
        do {
            const size_t count = reader_read(&reader, points, MOST_FRAMES);
            assert(count <= MOST_FRAMES);
        } while (reader_restart_if_better(&reader));
        if (reader_check_sound(&reader))
            reader_oddities(&reader, true);
    }
    reader_close(&reader);
    close(file);
    return 0;
}
