#ifndef SHEPARD_WAV_WRITER_H
#define SHEPARD_WAV_WRITER_H

#include "rendering/renderer.h"

/* Renders the sound into a WAV file, as the options ask. False after a complaint. */
bool write_wav(FILE *file, const Options *options, Renderer *renderer);

/* Whether the file is too large for plain WAV. It is then RF64, with no loop points. */
bool needs_rf64(const Options *options, const Renderer *renderer);

#endif
