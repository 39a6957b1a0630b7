/* Files that appear whole or not at all. Each is written under a hidden name beside its
 * target, which is removed if the command fails or is stopped by a signal. */
#ifndef SHEPARD_ATOMIC_FILE_H
#define SHEPARD_ATOMIC_FILE_H

#include <stdbool.h>
#include <stdio.h>

typedef enum { OUTPUT_SOUND, OUTPUT_PAGE, OUTPUT_COUNT } Output;

/* NULL, after a complaint, if `path` cannot be written. The path must last until the
 * file is published. */
FILE *open_atomic_file(Output output, const char *path);

/* Closes every file that was opened and, if all are whole, gives them their names. */
bool publish_atomic_files(void);

void discard_atomic_files(void);

#endif
