/* Finding the containers of a file, and the format of each. */
#ifndef SHEPARD_PROBE_H
#define SHEPARD_PROBE_H

#include "reading/container.h"

/* The container that begins there. */
Container find_container(const ByteSource *source, int64_t start);

/* The same by guesswork, for a container that is unknown to libsndfile too. */
Container guess_container(const ByteSource *source, int64_t start, const char *path);

/* Where the next container may begin. For FLAC that takes a search of the whole. */
int64_t after_container(const ByteSource *source, const Container *container);

#endif
