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
} Input;

/* The path "-" is standard input. False, with the cause in errno, if it fails. */
bool input_open(Input *input, const char *path);

/* Takes more from the pipe: as much again as there is, or less if the pipe pauses.
 * False, with the cause in errno, if it fails. */
bool input_grow(Input *input);

/* Returns how many bytes there were. The rest are set to 0. */
size_t input_read(const Input *input, int64_t at, void *bytes, size_t count);

void input_close(Input *input);

uint64_t number_at(const uint8_t *bytes, int count, bool big_endian);
bool begins(const uint8_t *bytes, const char *mark);

#endif
