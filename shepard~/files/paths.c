#include "paths.h"

#include "../host/send.h"
#include "disk.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 22, LONGEST_CHARACTER = 4 }; /* in bytes */

#define ZERO_WIDTH_SPACE "\xe2\x80\x8b" /* in UTF-8 */

static t_symbol *joined(const char *folder, const char *rest)
{
    char path[2 * MAXPDSTRING];
    snprintf(path, sizeof path, "%s%s%s", folder, *folder ? "/" : "", rest);
    sys_unbashfilename(path, path);
    return gensym(path);
}

/* Pd's own test also takes any path that begins with "~" or "%" for an absolute one. */
static bool is_absolute(const char *path)
{
    return *path != '~' && *path != '%' && sys_isabsolutepath(path);
}

t_symbol *shep_whole_path(const char *folder, const char *path)
{
    char start[MAXPDSTRING];
    path = joined("", path)->s_name;
    if (strncmp(path, "~/", 2) == 0 && shep_find_home_folder(start, sizeof start))
        return joined(start, path + 2);
    if (is_absolute(path))
        return gensym(path);
    if (!is_absolute(folder) && shep_find_working_folder(start, sizeof start))
        folder = joined(start, folder)->s_name;
    return joined(folder, path);
}

/* A name that is typed into a message box falls apart at its spaces, and a name of
 * digits becomes a number. So the atoms are joined again. */
t_symbol *shep_path_from(const char *folder, int argc, const t_atom *argv)
{
    char path[MAXPDSTRING];
    spell_atoms(path, argc, argv);
    return shep_whole_path(folder, path);
}

bool shep_has_number(int argc, const t_atom *argv)
{
    for (int i = 0; i < argc; i++)
        if (argv[i].a_type == A_FLOAT)
            return true;
    return false;
}

t_symbol *shep_with_wav_ending(t_symbol *path)
{
    const char *const dot = strrchr(path->s_name, '.');
    if (dot && (strcmp(dot, ".wav") == 0 || strcmp(dot, ".WAV") == 0))
        return path;
    char longer[MAXPDSTRING + sizeof ".wav"];
    snprintf(longer, sizeof longer, "%s.wav", path->s_name);
    return gensym(longer);
}

const char *shep_name_in(const char *path)
{
    const char *const slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* A long name is cut short, but never in the middle of a UTF-8 character. Pd would take
 * "$1" in a label for an argument, so a zero-width space is put after each dollar. */
t_symbol *shep_with_name(const char *path, const char *rest)
{
    const char *const name = shep_name_in(path);
    size_t length = strlen(name);
    if (length > LONGEST_NAME) {
        length = LONGEST_NAME;
        for (int i = 1; i < LONGEST_CHARACTER && (name[length] & 0xc0) == 0x80; i++)
            length--;
    }
    char text[MAXPDSTRING], *end = text;
    for (size_t i = 0; i < length; i++)
        end += sprintf(end, "%c%s", name[i], name[i] == '$' ? ZERO_WIDTH_SPACE : "");
    snprintf(end, sizeof text - (size_t)(end - text), "%s%s", name[length] ? "..." : "",
             rest);
    return gensym(text);
}
