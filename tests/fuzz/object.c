/* libFuzzer at the object's arguments and messages, inside real Pd, which loads this
 * with the class linked in. The input is Pd's text: arguments, then messages after
 * semicolons. FUZZ_OPTIONS in the environment holds libFuzzer's options. */
#include "../../shepard~/object/object.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FRAMES = 64, MOST_OPTIONS = 16 };

void shepard_tilde_setup(void);
int LLVMFuzzerRunDriver(int *argc, char ***argv, int (*test)(const uint8_t *, size_t));

static void play(t_shepard *x)
{
    static t_sample samples[SHEPARD_MAX_CHANNELS][FRAMES];
    static unsigned blocks;
    t_sample *outputs[SHEPARD_MAX_CHANNELS];
    for (int j = 0; j < x->channels; j++)
        outputs[j] = samples[j];
    /* No clock runs here, so a job is finished by every other block. */
    if (x->preparing.job && ++blocks % 2)
        shep_check_request(x);
    if (x->ensemble.job && ++blocks % 2)
        shep_check_ensemble(x);
    x->has_played = true;
    shepard_render(x->tone, NULL, outputs, FRAMES);
    for (int j = 0; j < x->channels; j++)
        for (int n = 0; n < FRAMES; n++)
            assert(fabsf(samples[j][n]) <=
                   (x->is_layer && j == 0 ? sys_getsr() / 2 : 1));
}

/* A loop may rightly take longer than the fuzzer waits. Only -cycles bounds its length.
 */
static bool may_be_a_long_loop(int count, const t_atom *atoms)
{
    return strstr(atom_getsymbolarg(0, count, atoms)->s_name, "-loop") &&
           (atom_getsymbolarg(1, count, atoms) != gensym("-cycles") ||
            atom_getfloatarg(3, count, atoms) > 0.1);
}

static void send_message(t_pd *object, int count, t_atom *atoms)
{
    if (may_be_a_long_loop(count, atoms))
        return;
    if (count > 0 && atoms->a_type == A_SYMBOL)
        pd_typedmess(object, atoms->a_w.w_symbol, count - 1, atoms + 1);
    else
        pd_list(object, &s_list, count, atoms);
}

static int try_text(const uint8_t *data, size_t size)
{
    t_binbuf *const text = binbuf_new();
    binbuf_text(text, (const char *)data, size);
    t_atom *const atoms = binbuf_getvec(text);
    const int total = binbuf_getnatom(text);
    t_pd *object = NULL;
    for (int first = 0, end = 0; end <= total && (object || first == 0); end++) {
        /* Pd's text has no word for NaN, and commas and dollars never reach an object.
         */
        if (end < total && atoms[end].a_type != A_SEMI) {
            if (atoms[end].a_type != A_FLOAT && atoms[end].a_type != A_SYMBOL)
                SETFLOAT(atoms + end, NAN);
            continue;
        }
        if (object) {
            send_message(object, end - first, atoms + first);
        } else {
            pd_typedmess(&pd_objectmaker, gensym("shepard~"), end, atoms);
            object = pd_newest();
        }
        /* The loader has no engine. */
        if (object && strcmp(class_getname(*object), "shepard~") == 0)
            play((t_shepard *)object);
        first = end + 1;
    }
    if (object)
        pd_free(object);
    binbuf_free(text);
    return 0;
}

/* Arrays for the messages to name: a has 301 points, b has 2, and c only 1. */
static void make_arrays(void)
{
    static const char patch[] = "#N canvas 0 0 99 99 12; #X obj 0 0 table a 301; "
                                "#X obj 0 0 table b 2; #X obj 0 0 table c 1; #X pop 0; "
                                "a 7 1 -3 1e+38 0 2; b 0 1 -1;";
    t_binbuf *const text = binbuf_new();
    binbuf_text(text, patch, sizeof patch - 1);
    glob_setfilename(NULL, gensym("arrays.pd"), gensym("."));
    binbuf_eval(text, NULL, 0, NULL);
    binbuf_free(text);
}

void object_setup(void)
{
    static char *options[MOST_OPTIONS] = {"object"};
    char **argv = options;
    int argc = 1;
    for (char *word = strtok(getenv("FUZZ_OPTIONS"), " ");
         word && argc < MOST_OPTIONS - 1; word = strtok(NULL, " "))
        options[argc++] = word;
    shepard_tilde_setup();
    make_arrays();
    exit(LLVMFuzzerRunDriver(&argc, &argv, try_text));
}
