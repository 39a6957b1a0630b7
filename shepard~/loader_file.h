/* Finding a sound file, and reading it as one channel. */
#ifndef SHEPARD_LOADER_FILE_H
#define SHEPARD_LOADER_FILE_H

#include "m_pd.h"

#include <stdbool.h>

typedef struct {
    float *points; /* from malloc(); NULL if memory was short */
    size_t count;
    double sample_rate;
    bool is_cut; /* there was more than the object can play */
} Sound;

/* What [soundfiler] says of a file. */
typedef struct {
    double frames;
    double sample_rate;
    long start; /* of the sound, in bytes */
    int channels;
    int bytes; /* of a sample; 4 and 8 are floats */
    bool big_endian;
} Header;

/* -1 if there is no such file. */
double shep_file_size(const char *path);

bool shep_file_exists(const char *path);

/* It sees through links, and other spellings of a path. */
bool shep_is_same_file(const char *path, const char *other);

/* The whole path for one that a user gave, perhaps from the patch's folder. */
t_symbol *shep_whole_path(const char *folder, const char *path);

/* Where a saved file is now. `size` is what it had, or 0 if that is not known. */
t_symbol *shep_find_again(const char *folder, t_symbol *path, double size);

Sound shep_read_sound(const char *path, const Header *header);

#endif
