/* Reading a sound file as one channel. */
#ifndef SHEPARD_SOUND_READER_H
#define SHEPARD_SOUND_READER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    float *points; /* from malloc(); NULL if memory was short */
    size_t count;
    double sample_rate;
    bool is_cut;  /* there was more than the object can play */
    bool is_thin; /* its channels have cancelled each other at its fundamental */
} MonoSound;

/* What [soundfiler] says of a file. */
typedef struct {
    double frames;
    double sample_rate;
    long start; /* of the sound, in bytes */
    int channels;
    int bytes; /* of a sample; 4 and 8 are floats */
    bool big_endian;
} Header;

MonoSound shep_read_sound(const char *path, const Header *header);

#endif
