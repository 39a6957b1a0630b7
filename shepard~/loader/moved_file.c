#include "loader.h"

#include <string.h>

#define SAVED_ERROR 2e-5 /* relative, since a patch saves six digits */

double shep_file_size(const char *path)
{
    const FileInfo info = shep_look_at(path);
    return info.found == FOUND_FILE ? (double)info.size : -1;
}

static bool has_saved_size(const char *path, double size)
{
    return fabs(shep_file_size(path) - size) <= SAVED_ERROR * size;
}

bool shep_is_saved_file(const char *path, const char *saved_path, double size)
{
    return strcmp(shep_name_in(path), shep_name_in(saved_path)) == 0 &&
           has_saved_size(path, size);
}

/* The patch may have been moved together with its file. So for /a/b/c.wav we try c.wav,
 * b/c.wav and a/b/c.wav under the patch's folder, and take the first that exists. But
 * if the saved path still exists, a file that is found in this way must also have the
 * saved size. */
t_symbol *shep_find_again(const char *folder, t_symbol *path, double size)
{
    const char *const text = path->s_name;
    const bool must_match = size > 0 && shep_file_size(text) >= 0;
    for (size_t at = strlen(text); at-- > 0;) {
        if (at > 0 && text[at - 1] != '/')
            continue;
        t_symbol *const beside = shep_whole_path(folder, text + at);
        if (must_match ? has_saved_size(beside->s_name, size)
                       : shep_file_size(beside->s_name) >= 0)
            return beside;
    }
    return path;
}
