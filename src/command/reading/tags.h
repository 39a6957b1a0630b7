/* ID3 and APE tags, which may stand before, between and after containers. */
#ifndef SHEPARD_TAGS_H
#define SHEPARD_TAGS_H

#include "reading/byte_source.h"

/* Passes over tags and padding. */
int64_t skip_tags(const ByteSource *source, int64_t at);

/* Where the tags at the file's end begin. */
int64_t before_last_tags(const ByteSource *source);

#endif
