/* What a sound file's own structure says: where its sound ends, and whether it is
 * whole. Decoders read as much as they can and seldom tell what they left, so this asks
 * none. Files that were joined end to end have a part for each. */
#ifndef SHEPARD_CONTAINER_H
#define SHEPARD_CONTAINER_H

#include "reading/byte_source.h"

typedef enum {
    PART_UNKNOWN, /* libsndfile may still know it */
    PART_FOREIGN, /* of a kind that no decoder here reads */
    PART_CHUNKED, /* WAV, AIFF and their kin */
    PART_FLAC,
    PART_OGG,
    PART_MPEG,
    PART_GSM, /* these two have no header, and are known by the file's name */
    PART_VOX
} PartKind;

typedef struct {
    PartKind kind;
    const char *name; /* of its kind, to follow "it is" */
    int64_t start;
    int64_t end;
    int64_t spare;     /* bytes after its end that are its own, but no sound */
    bool is_cut;       /* it ends before it says it does */
    bool lacks_an_end; /* it stops within a frame, but never gave its length */
    bool has_gap;      /* its encoder added silence, and did not say how much */
    bool has_more_streams;
    /* A header that was written to a pipe has no size, and is to be read as this. */
    int64_t mend_at;
    int mend_count;
    uint8_t mend[8];
} Part;

/* Each format has a file of its own. Its function is given `start`, and the furthest
 * `end`. It returns whether the part is of its format, and then fills in the rest. */
bool is_chunked(Part *part, const Input *input);
bool is_flac(Part *part, const Input *input);
bool is_foreign(Part *part, const Input *input);
bool is_mpeg(Part *part, const Input *input);
bool is_ogg(Part *part, const Input *input);

/* Searches for the next FLAC header, and returns the part's end if there is none. */
int64_t next_flac(const Input *input, const Part *part);

#endif
