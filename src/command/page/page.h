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

/* A page consists of fixed text, DATA_BEGINS, the data, DATA_ENDS and more fixed text.
 * The data opens with a checksum of the fixed text. If someone edits that text, the
 * checksum no longer matches, and the command will not replace the page. */
#define DATA_BEGINS "<script id=\"data\" type=\"application/json\">"
#define DATA_ENDS "</script>\n"
#define CHECKSUM_FORMAT "{\"checksum\":\"%016llx\","

/* Adds text to a checksum. This is the 64-bit FNV-1a hash, but started from 0. */
uint64_t add_to_checksum(uint64_t checksum, const char *text, size_t size);

/* Whether `path` is a regular file that holds one of our pages. */
bool is_own_page(const char *path);

/* Complains and returns false if `path` holds a regular file that is not one of our
 * pages. */
bool may_write_page(const char *path);

#endif
