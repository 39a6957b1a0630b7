#ifndef SHEPARD_PAGE_H
#define SHEPARD_PAGE_H

#include "page/spectrogram.h"

/* Writes page.html, with the measurements and page.js inside it. */
void write_page(FILE *file, const Options *options, const Spectrogram *spectrogram);

#endif
