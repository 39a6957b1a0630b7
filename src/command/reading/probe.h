/* Finding the parts of a file, and the format of each. */
#ifndef SHEPARD_PROBE_H
#define SHEPARD_PROBE_H

#include "reading/container.h"

/* The part that begins there. */
Part find_part(const Input *input, int64_t start);

/* The same by guesswork, for a part that is unknown to libsndfile too. */
Part guess_part(const Input *input, int64_t start, const char *path);

/* Where the next part may begin. For FLAC that takes a search of the whole. */
int64_t after_part(const Input *input, const Part *part);

#endif
