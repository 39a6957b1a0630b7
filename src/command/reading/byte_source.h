/* The bytes of a file or of a pipe, to be read in any order. */
#ifndef SHEPARD_BYTE_SOURCE_H
#define SHEPARD_BYTE_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    int file; /* the file itself, or a temporary one that holds what the pipe gave */
    int pipe; /* -1 if there is none, or it has ended */
    int64_t size; /* so far */
} ByteSource;

/* The path "-" is standard input. False, with the cause in errno, if it fails. */
bool source_open(ByteSource *source, const char *path);

/* The same for a pipe that is already open. source_close() closes the pipe. */
bool source_open_pipe(ByteSource *source, int pipe);

/* Reads from the pipe until `size` has doubled, or the pipe pauses or ends. False, with
 * the cause in errno, if it fails. */
bool source_grow(ByteSource *source);

/* Returns how many bytes were read. The rest of the `count` bytes are set to 0. */
size_t source_read(const ByteSource *source, int64_t at, void *bytes, size_t count);

void source_close(ByteSource *source);

uint64_t number_at(const uint8_t *bytes, int count, bool big_endian);
bool begins(const uint8_t *bytes, const char *mark);

#endif
