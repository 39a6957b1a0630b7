/* The page that shows the sound's spectrogram. */
#ifndef SHEPARD_PAGE_H
#define SHEPARD_PAGE_H

#include "page/spectrogram.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* ---- page.c ---- */

/* Writes page.html, with the measurements and page.js inside it. */
void write_page(FILE *file, const Options *options, const Spectrogram *spectrogram);

/* ---- ownership.c ---- */

/* Telling the command's own pages from files of the user's. */

/* A page is some text, DATA_BEGINS, its data, DATA_ENDS and more text. The data opens
 * with a checksum of all that text, so a page that someone has edited is no longer
 * ours. */
#define DATA_BEGINS "<script id=\"data\" type=\"application/json\">"
#define DATA_ENDS "</script>\n"
#define CHECKSUM_FORMAT "{\"checksum\":\"%016llx\","

/* Adds text to a checksum that began at 0. */
uint64_t add_to_checksum(uint64_t checksum, const char *text, size_t size);

/* False, after a complaint, if writing a page there would replace anything else. */
bool may_write_page(const char *path);

#endif
