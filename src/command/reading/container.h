/* What a sound file's own structure says: where its sound ends, and whether anything is
 * odd about it. We parse this ourselves, because decoders seldom report what they could
 * not read. A file made by joining several files has a container for each. */
#ifndef SHEPARD_CONTAINER_H
#define SHEPARD_CONTAINER_H

#include "reading/byte_source.h"

/* Faults that leave a file usable, but that the user is told about. */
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
    int64_t spare; /* bytes after `end` that belong to it, but are not sound */
    Oddities odd;
    /* A header that was written to a pipe has no size, and a truncated file has a wrong
     * one. The decoder is given `mend` in place of the size field at `mend_at`. */
    int64_t mend_at;
    int mend_count;
    uint8_t mend[8];
} Container;

/* probe.c: identifies the container that begins at `start`. */
Container find_container(const ByteSource *source, int64_t start);

/* Guesses from the file's name or a search for MP3 frames, if libsndfile fails too. */
Container guess_container(const ByteSource *source, int64_t start, const char *path);

/* ffmpeg can read a FLAC or Ogg file with junk in front, or a FLAC file that has lost
 * its start, if it is told the kind. This gives ffmpeg's name for the kind that the
 * file's name claims, or NULL. */
const char *kind_by_name(const char *path);

/* Where the next container may begin. For FLAC, this searches all of the container. */
int64_t after_container(const ByteSource *source, const Container *container);

/* Each format has a source file of its own. Its probe gets a container with `start` and
 * the furthest `end`. If the format matches, it fills in the rest and returns true. */
bool probe_chunked(Container *container, const ByteSource *source);
bool probe_flac(Container *container, const ByteSource *source);
bool probe_foreign(Container *container, const ByteSource *source);
bool probe_mpeg(Container *container, const ByteSource *source);
bool probe_ogg(Container *container, const ByteSource *source);

/* flac.c: where the next FLAC header lies, or the container's end if there is none. */
int64_t next_flac(const ByteSource *source, const Container *container);

/* tags.c: ID3 and APE tags may stand before, between and after containers. skip_tags()
 * gives the offset after any tags and padding at `at`. before_last_tags() gives the
 * offset at which the tags at the file's end begin. */
int64_t skip_tags(const ByteSource *source, int64_t at);
int64_t before_last_tags(const ByteSource *source);

#endif
