/* The inside of [shepard~/load], which makes it as [shepard~ -loader name]; so Pd needs
 * to find no second class. The patch keeps what only a patch can have: its face, its
 * dialogs, [savestate], its folder, and [soundfiler] for a file's header. The third
 * outlet talks to those, and they answer at once. */
#include "loader_state.h"
#include "object.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 28 }; /* bytes that fit the face */

#define HISS 0.001 /* a sound must span more than this */

typedef struct {
    t_object object;
    t_symbol *array; /* NULL if none was named */
    LoaderState state;
    double sample_rate; /* of the sound in the array; 0 if there is none */
    t_symbol *folder;
    Header header;
    t_outlet *rate_outlet;
    t_outlet *news_outlet;
    t_outlet *patch_outlet;
} t_loader;

static t_class *loader_class;

/* ---- Telling ---- */

static void send_word(t_outlet *outlet, const char *selector, const char *word)
{
    t_atom atom;
    SETSYMBOL(&atom, gensym(word ? word : ""));
    outlet_anything(outlet, gensym(selector), word != NULL, &atom);
}

/* The face has the lines "name", "first" and "second". Pd's word for no label is
 * "empty". */
static void show(t_loader *x, const char *line, const char *text)
{
    send_word(x->patch_outlet, line, *text ? text : "empty");
}

/* A long name is cut short, but not inside a character. */
static void show_with_name(t_loader *x, const char *line, const char *path,
                           const char *rest)
{
    const char *const name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    int length = (int)strlen(name);
    while (length > LONGEST_NAME || (name[length] & 0xc0) == 0x80)
        length--;
    char text[MAXPDSTRING];
    snprintf(text, sizeof text, "%.*s%s%s", length, name, name[length] ? "..." : "",
             rest);
    show(x, line, text);
}

static void fail(t_loader *x, const char *why, const char *path, const char *first,
                 const char *second)
{
    show_with_name(x, "first", path, first);
    show(x, "second", second);
    send_word(x->news_outlet, "error", why);
}

static void fail_for_memory(t_loader *x)
{
    fail(x, "memory", "", "There is not enough memory for it.", "Try a shorter sound.");
}

static const char *folder_of(t_loader *x)
{
    send_word(x->patch_outlet, "folder", NULL);
    return x->folder->s_name;
}

/* ---- Putting a sound in the array ---- */

/* NULL, after saying so, if it is not there. */
static t_garray *find_array(t_loader *x, t_symbol *name)
{
    t_garray *const array =
        name ? (t_garray *)pd_findbyclass(name, garray_class) : NULL;
    if (!array)
        fail(x, "array", name ? name->s_name : "",
             name ? ": there is no such array."
                  : "It needs the name of an array, as in [shepard~/load mine].",
             "Make one with Put > Array, or with [array define mine].");
    return array;
}

static bool is_heard(t_loader *x, const Sound *sound, const char *path)
{
    if (!sound->points) {
        fail_for_memory(x);
        return false;
    }
    /* In double, this loop crashes GCC 12 for arm64. */
    float low = HUGE_VALF, high = -HUGE_VALF;
    for (size_t n = 0; n < sound->count; n++) {
        low = fminf(low, sound->points[n]);
        high = fmaxf(high, sound->points[n]);
    }
    if (high - low < HISS)
        fail(x, "silent", path,
             *path ? " is silent." : "Nothing was heard, so the old sound stays.",
             *path ? "" : "Check the input, in Media > Audio Settings.");
    return high - low >= HISS;
}

static void fill(t_garray *array, const Sound *sound)
{
    int count = 0;
    t_word *words = NULL;
    garray_resize_long(array, (long)sound->count);
    garray_getfloatwords(array, &count, &words);
    for (size_t n = 0; n < sound->count && n < (size_t)count; n++)
        words[n].w_float = sound->points[n];
    garray_redraw(array);
}

#define TAKE_HAS_GONE "The last take is gone, unless a saved patch holds it."

/* Frees the sound. `path` is "" for a take. If `is_new`, the user has just chosen it.
 */
static void deliver(t_loader *x, Sound sound, const char *path, bool is_new)
{
    const bool is_take = !*path || (!is_new && x->state.is_old_take);
    const bool drops_a_take = is_new && (x->state.take || x->state.is_old_take);
    t_garray *array = is_heard(x, &sound, path) ? find_array(x, x->array) : NULL;
    if (array && is_take && !shep_hold_take(&x->state, &sound)) {
        fail_for_memory(x);
        array = NULL;
    }
    /* A new take is rounded now, so that it sounds as it will when it has been saved.
     */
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
    show_with_name(x, "name", is_take ? "your take" : path,
                   sound.is_cut ? " (its start)" : "");
    show(x, "first",
         is_take ? "The take is saved with the patch, so save before you close."
                 : "The patch holds only the file's path, so keep the file.");
    show(x, "second", drops_a_take ? TAKE_HAS_GONE : "");
    if (is_new)
        send_word(x->news_outlet, "changed", NULL);
    outlet_float(x->rate_outlet, (t_float)sound.sample_rate);
}

static void read_file(t_loader *x, const char *path, bool is_new)
{
    if (shep_file_size(path) < 0) {
        fail(x, "missing", path, " is missing.",
             "Open it again, or put it beside the patch.");
        return;
    }
    x->header = (Header){0};
    send_word(x->patch_outlet, "read", path);
    if (x->header.frames < 2)
        fail(x, "unreadable", path, ": convert it to WAV, with Audacity.",
             "Pd reads WAV, AIFF, CAF and AU, of 16 or 24 bits or float.");
    else
        deliver(x, shep_read_sound(path, &x->header), path, is_new);
}

/* ---- The user's messages ---- */

static void on_open(t_loader *x, t_symbol *path)
{
    read_file(x, shep_whole_path(folder_of(x), path->s_name)->s_name, true);
}

static void on_keep(t_loader *x, t_symbol *name, t_floatarg sample_rate)
{
    t_garray *const array = find_array(x, name);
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

static void on_export(t_loader *x, t_symbol *given)
{
    if (x->sample_rate == 0) {
        fail(x, "silent", "", "There is no sound to export yet.", "");
        return;
    }
    t_symbol *const path = shep_whole_path(folder_of(x), given->s_name);
    t_atom atoms[3];
    SETFLOAT(atoms, (t_float)x->sample_rate);
    SETSYMBOL(atoms + 1, path);
    SETSYMBOL(atoms + 2, x->array);
    x->header = (Header){0};
    outlet_anything(x->patch_outlet, gensym("write"), 3, atoms);
    if (x->header.frames < 1)
        fail(x, "unwritable", path->s_name, " cannot be written.",
             "Choose another folder. Pd's console gives the cause.");
    else
        show_with_name(x, "second", path->s_name, " has been written.");
}

static void on_forget(t_loader *x)
{
    show(x, "name", "");
    show(x, "first", "");
    show(x, "second", x->state.take ? TAKE_HAS_GONE : "");
    shep_clear_state(&x->state);
}

/* Pd saves no state inside an abstraction's abstraction. So such a parent asks for it
 * with no atoms, and gives it back with them. */
static void on_state(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    if (argc == 0)
        shep_save_state(&x->state, x->news_outlet, selector);
    else if (!shep_restore_state(&x->state, argc, argv))
        fail_for_memory(x);
}

/* ---- The patch's messages ---- */

static void on_save(t_loader *x)
{
    shep_save_state(&x->state, x->patch_outlet, gensym("saved"));
}

static void deliver_saved_take(t_loader *x)
{
    const Sound sound = {malloc(x->state.count * sizeof(float)), x->state.count,
                         recording_sample_rate(x->state.sample_rate), false};
    if (sound.points)
        shep_copy_take(sound.points, &x->state);
    deliver(x, sound, "", false);
}

static void on_opened(t_loader *x)
{
    if (x->state.take)
        deliver_saved_take(x);
    else if (x->state.path)
        read_file(x,
                  shep_find_again(folder_of(x), x->state.path, x->state.size)->s_name,
                  false);
    else if (!x->array)
        find_array(x, NULL);
}

static void on_folder(t_loader *x, t_symbol *folder)
{
    x->folder = folder;
}

static void on_header(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    double numbers[5];
    for (int i = 0; i < 5; i++)
        numbers[i] = fmin(fmax(atom_getfloatarg(i, argc, argv), 0), 1e9);
    x->header =
        (Header){numbers[0],       numbers[1],
                 (long)numbers[2], (int)numbers[3],
                 (int)numbers[4],  atom_getsymbolarg(5, argc, argv) == gensym("b")};
}

void *shep_new_loader(int argc, const t_atom *argv)
{
    t_loader *const x = (t_loader *)pd_new(loader_class);
    x->array = argc > 0 && argv->a_type == A_SYMBOL ? argv->a_w.w_symbol : NULL;
    x->folder = gensym("");
    x->rate_outlet = outlet_new(&x->object, NULL);
    x->news_outlet = outlet_new(&x->object, NULL);
    x->patch_outlet = outlet_new(&x->object, NULL);
    return x;
}

static void free_loader(t_loader *x)
{
    shep_clear_state(&x->state);
}

void shep_loader_setup(void)
{
    t_class *const c = loader_class =
        class_new(gensym("shepard~/load"), NULL, (t_method)free_loader,
                  sizeof(t_loader), CLASS_DEFAULT, A_NULL);
    class_addmethod(c, (t_method)on_open, gensym("open"), A_SYMBOL, A_NULL);
    class_addmethod(c, (t_method)on_keep, gensym("keep"), A_SYMBOL, A_DEFFLOAT, A_NULL);
    class_addmethod(c, (t_method)on_export, gensym("export"), A_SYMBOL, A_NULL);
    class_addmethod(c, (t_method)on_forget, gensym("forget"), A_NULL);
    class_addmethod(c, (t_method)on_state, gensym("state"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_save, gensym("save"), A_NULL);
    class_addmethod(c, (t_method)on_opened, gensym("opened"), A_NULL);
    class_addmethod(c, (t_method)on_folder, gensym("folder"), A_SYMBOL, A_NULL);
    class_addmethod(c, (t_method)on_header, gensym("header"), A_GIMME, A_NULL);
}
