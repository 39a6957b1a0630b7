/* What a sound file's own structure says: where its sound ends, and whether it is
 * whole. Decoders read as much as they can and seldom tell what they left, so they are
 * not asked. Files that were joined end to end have a container for each. */
#ifndef SHEPARD_CONTAINER_H
#define SHEPARD_CONTAINER_H

#include "reading/byte_source.h"

typedef enum {
    CONTAINER_UNKNOWN, /* libsndfile may still know it */
    CONTAINER_FOREIGN, /* of a kind that no decoder here reads */
    CONTAINER_CHUNKED, /* WAV, AIFF and their kin */
    CONTAINER_FLAC,
    CONTAINER_OGG,
    CONTAINER_MPEG,
    CONTAINER_GSM, /* these two have no header, and are known by the file's name */
    CONTAINER_VOX
} ContainerKind;

typedef struct {
    ContainerKind kind;
    const char *name; /* of its kind, to follow "it is" */
    int64_t start;
    int64_t end;
    int64_t spare;       /* bytes after its end that are its own, but no sound */
    bool is_cut;         /* it ends before it says it does */
    bool lacks_an_end;   /* it stops within a frame, but never gave its length */
    bool lacks_end_mark; /* nothing shows whether more should follow */
    bool has_gap;        /* its encoder added silence, and did not say how much */
    bool has_more_streams;
    /* A header that was written to a pipe has no size, and the decoder is given these
     * bytes in its place. */
    int64_t mend_at;
    int mend_count;
    uint8_t mend[8];
} Container;

/* Each format has a file of its own. Its function is given `start`, and the furthest
 * `end`. It returns whether the container is of its format, and then fills in the rest.
 */
bool is_chunked(Container *container, const ByteSource *source);
bool is_flac(Container *container, const ByteSource *source);
bool is_foreign(Container *container, const ByteSource *source);
bool is_mpeg(Container *container, const ByteSource *source);
bool is_ogg(Container *container, const ByteSource *source);

/* Searches for the next FLAC header, and returns the container's end if there is none.
 */
int64_t next_flac(const ByteSource *source, const Container *container);

#endif
