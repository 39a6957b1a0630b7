#ifndef SHEPARD_WAV_WRITER_H
#define SHEPARD_WAV_WRITER_H

#include "rendering/renderer.h"

/* Plays the take into a WAV file, as the options ask. False after a complaint. */
bool write_sound(FILE *file, const Options *options, Take *take);

/* Whether the file is too large for plain WAV. It is then RF64, with no loop points. */
bool needs_rf64(const Options *options, const Take *take);

#endif
