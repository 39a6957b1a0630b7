/* Writing Pd's arrays as a WAV file. [soundfiler] cannot mark a loop, leaves out the
 * pad byte after an odd number of bytes, and does not say why it has failed. */
#ifndef SHEPARD_WAV_H
#define SHEPARD_WAV_H

#include "m_pd.h"
#include "shepard.h"

#include <stdio.h>

typedef struct {
    const t_word *points[SHEPARD_MAX_CHANNELS];
    uint32_t channels;
    uint32_t frames;
    uint32_t sample_rate;
    bool is_float; /* 32-bit floats, and not 24-bit integers */
    bool is_loop;  /* the whole file is marked as a loop */
    double key;    /* a loop's root key, as a MIDI note with its fraction */
} Wav;

/* Returns false if a write fails, with the reason in errno. */
bool shep_write_wav(FILE *file, const Wav *wav);

#endif
