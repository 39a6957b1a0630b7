/* Writing the command's files. */
#ifndef SHEPARD_WRITING_H
#define SHEPARD_WRITING_H

#include "rendering/renderer.h"

#include <stdbool.h>
#include <stdio.h>

/* ---- atomic_file.c ---- */

/* Files that appear whole or not at all. Each is written as a hidden file beside its
 * target, and then renamed. The hidden file is removed if the command fails or is
 * stopped by a signal. */

typedef enum { OUTPUT_SOUND, OUTPUT_PAGE, OUTPUT_COUNT } Output;

/* NULL, after a complaint, if `path` cannot be written. The path must last until the
 * file is published. */
FILE *open_atomic_file(Output output, const char *path);

/* Closes every file that was opened and, if all are whole, gives them their names. */
bool publish_atomic_files(void);

void discard_atomic_files(void);

/* ---- wav_writer.c ---- */

/* Renders the sound into a WAV file, as the options ask. False after a complaint. */
bool write_wav(FILE *file, const Options *options, Renderer *renderer);

/* Whether the file is too large for plain WAV. It is then RF64, with no loop points. */
bool needs_rf64(const Options *options, const Renderer *renderer);

#endif
