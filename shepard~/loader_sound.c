#include "loader.h"

#include <stdlib.h>

#define HISS 0.001 /* a sound below this level, peak to peak, counts as silent */

t_garray *shep_find_loaders_array(t_loader *x, t_symbol *name)
{
    t_garray *const array =
        name ? (t_garray *)pd_findbyclass(name, garray_class) : NULL;
    if (!array)
        shep_fail(x, "array", name ? name->s_name : "",
                  name ? ": there is no such array."
                       : "It needs the name of an array: [shepard~/load mine].",
                  "Make one with Put > Array, or with [array define mine].");
    return array;
}

/* Shows an error and returns false if the sound is silent, or if there was no memory
 * for it. */
static bool check_sound(t_loader *x, const Sound *sound, const char *path)
{
    if (!sound->points) {
        shep_fail_for_memory(x);
        return false;
    }
    /* These are floats because, with doubles, this loop crashes GCC 12 for arm64. */
    float low = HUGE_VALF, high = -HUGE_VALF;
    for (size_t n = 0; n < sound->count; n++) {
        low = fminf(low, sound->points[n]);
        high = fmaxf(high, sound->points[n]);
    }
    if (high - low < HISS)
        shep_fail(x, "silent", path,
                  *path ? " is silent." : "Nothing was heard, so the old sound stays.",
                  *path ? "" : "Check the input, in Media > Audio Settings.");
    return high - low >= HISS;
}

static void fill(t_garray *array, const Sound *sound)
{
    int count = 0;
    t_word *words = NULL;
    /* The patch saves the path or the take, so it must not save the array too. */
    garray_setsaveit(array, 0);
    garray_resize_long(array, (long)sound->count);
    garray_getfloatwords(array, &count, &words);
    for (size_t n = 0; n < sound->count && n < (size_t)count; n++)
        words[n].w_float = sound->points[n];
    garray_redraw(array);
}

static void say_how_it_is_saved(t_loader *x, bool is_take, bool is_new,
                                bool drops_a_take)
{
    if (is_take && is_new && !shep_is_saved_with_main_patch(x->abstraction)) {
        shep_show_line(x, "first",
                       "Saving the main patch does not save a take in here.");
        shep_show_line(x, "second",
                       "Save this abstraction itself, or export the take.");
        return;
    }
    const bool is_unsaved = is_new || shep_is_marked_unsaved(x->abstraction);
    shep_show_line(x, "first",
                   !is_take ? "The patch holds only the file's path, so keep the file."
                   : is_unsaved ? "This take is kept in the patch when you save that."
                                : "This take is stored in the patch.");
    shep_show_line(x, "second", drops_a_take ? TAKE_HAS_GONE : "");
}

/* Puts the sound in the array, updates the state and the text, and frees the sound.
 * `path` is "" for a take. `is_new` means that the user has just chosen the sound, and
 * that it was not restored from a saved patch. */
static void deliver(t_loader *x, Sound sound, const char *path, bool is_new)
{
    const bool is_take = !*path || (!is_new && x->state.is_old_take);
    const bool drops_a_take = is_new && (x->state.take || x->state.is_old_take);
    t_garray *array =
        check_sound(x, &sound, path) ? shep_find_loaders_array(x, x->array) : NULL;
    if (array && is_take && !shep_hold_take(&x->state, &sound)) {
        shep_fail_for_memory(x);
        array = NULL;
    }
    /* A new take is rounded to 16 bits now, so that it sounds the same after the patch
     * is saved and reopened. */
    if (array && is_take && is_new)
        shep_copy_take(sound.points, &x->state);
    if (array)
        fill(array, &sound);
    free(sound.points);
    if (!array)
        return;
    if (!is_take) {
        shep_clear_state(&x->state);
        x->state = (LoaderState){.path = gensym(path), .size = shep_file_size(path)};
    }
    x->sample_rate = sound.sample_rate;
    x->source = *path ? gensym(path) : NULL;
    shep_show_with_name(x, "name", is_take ? "your take" : path,
                        sound.is_cut ? " (its start)" : "");
    say_how_it_is_saved(x, is_take, is_new, drops_a_take);
    x->has_new_take = is_take && is_new;
    if (x->has_new_take)
        shep_mark_unsaved(x->abstraction);
    if (is_new)
        outlet_anything(x->news_outlet, gensym("changed"), 0, NULL);
    outlet_float(x->rate_outlet, (t_float)sound.sample_rate);
}

void shep_load_file(t_loader *x, const char *path, bool is_new)
{
    if (shep_file_size(path) < 0) {
        shep_fail(x, "missing", path, " is missing.",
                  "Open it again, or put it beside the patch.");
        return;
    }
    x->header = (Header){0};
    send_word(x->patch_outlet, "read", path);
    if (x->header.frames < 2)
        shep_fail(x, "unreadable", path, ": convert it to WAV first.",
                  "Pd reads WAV, AIFF, CAF and AU: 16 or 24 bits, or float.");
    else
        deliver(x, shep_read_sound(path, &x->header), path, is_new);
}

void shep_keep_array(t_loader *x, int argc, const t_atom *argv)
{
    if (argc == 0 || argv->a_type != A_SYMBOL || !shep_all_floats(argc - 1, argv + 1)) {
        shep_fail(x, "array", "", "'keep' takes an array's name, and its sample rate.",
                  "");
        return;
    }
    t_garray *const array = shep_find_loaders_array(x, atom_getsymbol(argv));
    const double sample_rate = atom_getfloatarg(1, argc, argv);
    int count = 0;
    t_word *words = NULL;
    if (!array || !garray_getfloatwords(array, &count, &words))
        return;
    const bool is_cut = count > SHEPARD_MAX_POINTS;
    const size_t kept = is_cut ? SHEPARD_MAX_POINTS : (size_t)count;
    const Sound sound = {malloc(kept * sizeof(float)), kept,
                         recording_sample_rate(sample_rate), is_cut};
    for (size_t n = 0; sound.points && n < kept; n++)
        sound.points[n] =
            fabs((double)words[n].w_float) < 1e18 ? (float)words[n].w_float : 0;
    deliver(x, sound, "", true);
}

void shep_load_saved_take(t_loader *x)
{
    const Sound sound = {malloc(x->state.count * sizeof(float)), x->state.count,
                         recording_sample_rate(x->state.sample_rate), false};
    if (sound.points)
        shep_copy_take(sound.points, &x->state);
    deliver(x, sound, "", false);
}
