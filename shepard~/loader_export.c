#include "loader.h"

#include <stdio.h>
#include <string.h>

/* [soundfiler] would add ".wav" without telling us, and we need the real name. */
static t_symbol *with_wav_ending(t_symbol *path)
{
    const char *const dot = strrchr(path->s_name, '.');
    if (dot && (strcmp(dot, ".wav") == 0 || strcmp(dot, ".WAV") == 0))
        return path;
    char longer[MAXPDSTRING + sizeof ".wav"];
    snprintf(longer, sizeof longer, "%s.wav", path->s_name);
    return gensym(longer);
}

/* Shows an error and returns false unless the sound may be written to `path`.
 * `confirmed` is the path that a dialog has asked the user about, or NULL. No other
 * existing file may be replaced. */
static bool check_export(t_loader *x, t_symbol *path, t_symbol *confirmed)
{
    const char *const name = path->s_name;
    if (x->sample_rate == 0)
        shep_fail(x, "silent", "", "There is no sound to export yet.", "");
    else if (x->source && shep_is_same_file(name, x->source->s_name))
        shep_fail(x, "unwritable", name, " is the sound's own file.",
                  "It is never replaced. Choose another name.");
    else if (path != confirmed && shep_file_exists(name))
        shep_fail(x, "unwritable", name, " is there already.",
                  "It was left as it is. Choose another name.");
    else
        return shep_find_loaders_array(x, x->array) != NULL;
    return false;
}

void shep_export(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    if (argc == 0 && x->sample_rate > 0) {
        outlet_anything(x->patch_outlet, gensym("ask-to-export"), 0, NULL);
        return;
    }
    t_symbol *const given =
        shep_path_from(shep_users_folder(x->abstraction), argc, argv);
    t_symbol *const path = with_wav_ending(given);
    if (!check_export(x, path, selector == gensym("chosen") ? given : NULL))
        return;
    t_atom atoms[3];
    SETFLOAT(atoms, (t_float)x->sample_rate);
    SETSYMBOL(atoms + 1, path);
    SETSYMBOL(atoms + 2, x->array);
    x->header = (Header){0};
    outlet_anything(x->patch_outlet, gensym("write"), 3, atoms);
    if (x->header.frames < 1)
        shep_fail(x, "unwritable", path->s_name, " cannot be written.",
                  "Choose another folder. Pd's console gives the cause.");
    else if (x->header.frames < garray_npoints(shep_find_loaders_array(x, x->array)))
        shep_fail(x, "unwritable", path->s_name, " was written only in part.",
                  "The disk may be full. Export it again, to another.");
    else {
        shep_show_line(x, "first", "The recording was exported, and not the rise.");
        shep_show_with_name(x, "second", path->s_name, " has been written.");
    }
}
