/* What a sound file's own structure says: where its sound ends, and whether anything is
 * odd about it. Decoders read as much as they can and seldom tell what they left, so
 * they are not asked. Files that were joined end to end have a container for each. */
#ifndef SHEPARD_CONTAINER_H
#define SHEPARD_CONTAINER_H

#include "reading/byte_source.h"

/* What the user is to be told of a file that can be used all the same. */
typedef struct {
    bool is_cut;         /* it ends before it says it does */
    bool is_damaged;     /* a decoder could not read all of it */
    bool lacks_end_mark; /* nothing shows whether more should follow */
    bool has_gap;        /* its encoder added silence, and did not say how much */
    bool has_more_tracks;
} Oddities;

typedef enum {
    CONTAINER_UNKNOWN, /* libsndfile may still know it */
    CONTAINER_FOREIGN, /* of a kind that only ffmpeg reads */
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
    int64_t spare; /* bytes after its end that are its own, but no sound */
    Oddities odd;
    /* A header that was written to a pipe has no size, and that of a cut file has a
     * wrong one. The decoder is given these bytes in its place. */
    int64_t mend_at;
    int mend_count;
    uint8_t mend[8];
} Container;

/* probe.c: the container that begins there. */
Container find_container(const ByteSource *source, int64_t start);

/* The same by guesswork, for a container that is unknown to libsndfile too. */
Container guess_container(const ByteSource *source, int64_t start, const char *path);

/* Where the next container may begin. For FLAC that takes a search of the whole. */
int64_t after_container(const ByteSource *source, const Container *container);

/* Each format has a file of its own. Its function gets a container with `start` and the
 * furthest `end`. If the format is its own, it fills in the rest and returns true. */
bool probe_chunked(Container *container, const ByteSource *source);
bool probe_flac(Container *container, const ByteSource *source);
bool probe_foreign(Container *container, const ByteSource *source);
bool probe_mpeg(Container *container, const ByteSource *source);
bool probe_ogg(Container *container, const ByteSource *source);

/* flac.c: where the next FLAC header lies, or the container's end if there is none. */
int64_t next_flac(const ByteSource *source, const Container *container);

/* tags.c: ID3 and APE tags may stand before, between and after containers. These give
 * the place after any tags and padding at `at`, and where the file's last tags begin.
 */
int64_t skip_tags(const ByteSource *source, int64_t at);
int64_t before_last_tags(const ByteSource *source);

#endif
