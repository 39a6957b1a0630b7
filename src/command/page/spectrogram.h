/* A log-frequency spectrogram, measured as the sound streams past. */
#ifndef SHEPARD_SPECTROGRAM_H
#define SHEPARD_SPECTROGRAM_H

#include "rendering/renderer.h"

#define LOWEST_HZ 16.0
#define FLOOR_DB (-120.0)
#define DB_STEP 0.5

enum { ROWS_AN_OCTAVE = 48 };

typedef struct Analyser Analyser;

typedef struct {
    int columns;
    int rows;
    double column_seconds; /* the first column is centred on half of this */
    /* A long sound is measured only at its start. If this is not 0, the page draws the
     * rest by repeating the last `repeat_seconds` of the columns, which then have no
     * fade. Otherwise it leaves the rest blank. */
    double repeat_seconds;
    uint8_t *levels; /* steps above FLOOR_DB; column by column, lowest row first */
    Analyser *analyser;
} Spectrogram;

/* Renders the sound, and measures the sum of its channels. False if memory is short.
 * It may take the fades off the renderer, so write the sound first. */
bool spectrogram_measure(Spectrogram *spectrogram, const Options *options,
                         Renderer *renderer);

void spectrogram_close(Spectrogram *spectrogram);

#endif
