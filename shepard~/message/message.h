/* What a message for [shepard~] means. shep_read_message() alone decides that, for the
 * object, for its creation flags and for the panel. It makes every check, finds any
 * array and prepares its wave, and it changes no tone. So a refused message has changed
 * nothing, and any other will be obeyed unless memory runs out. The one exception is
 * `make-loop`, since only the tone can tell whether it loops. */
#ifndef SHEPARD_MESSAGE_H
#define SHEPARD_MESSAGE_H

#include "../worker/worker.h"
#include "m_pd.h"
#include "shepard.h"

#include <math.h>

/* Bad input is found by testing for NaN and infinity. -ffast-math and
 * -ffinite-math-only would let the compiler drop those tests. */
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "shepard~ needs NaN and infinity: add -fno-finite-math-only after -ffast-math"
#endif

_Static_assert(sizeof(t_sample) == sizeof(shepard_sample),
               "build with SHEPARD_SAMPLE_BITS equal to PD_FLOATSIZE");

typedef struct {
    const t_word *words; /* NULL, after an error, if the array will not do */
    size_t count;
} Array;

/* Each comment names the fields of Message that the kind uses. */
typedef enum {
    MESSAGE_REFUSED,   /* the user has had an error, unless the fault is a NaN */
    MESSAGE_NONE,      /* a flag with a NaN in it, which does nothing */
    MESSAGE_NUMBER,    /* setting, value, ms; the value is within its range */
    MESSAGE_INPUTS,    /* numbers, count: rate, base and octaves, or the first ones */
    MESSAGE_DIRECTION, /* value: 1 for rising, -1 for falling and 0 for static */
    MESSAGE_RESET,
    MESSAGE_DOWNBEAT,
    MESSAGE_STATUS,
    MESSAGE_STATUS_BELL,
    MESSAGE_SCALE,    /* numbers, count */
    MESSAGE_ENVELOPE, /* envelope */
    MESSAGE_CURVE,    /* curve */
    MESSAGE_LEVEL,    /* level */
    MESSAGE_LAYOUT,   /* layout */
    MESSAGE_WAVE,     /* wave, which is NULL for sines, and is_noise */
    MESSAGE_NOISE,    /* the noise is slow to make, so it has not been prepared */
    MESSAGE_SAMPLE,   /* wave, sample_rate, root_is_auto, and the root in Hz as value */
    MESSAGE_FREEZE,   /* freeze, replaces_last, and sample_rate or 0 for Pd's */
    MESSAGE_LOOP      /* cycles or 0, the seconds as value, and count names in arrays */
} MessageKind;

typedef struct {
    MessageKind kind;
    shepard_setting setting;
    t_float value;
    const t_float *ms; /* the glide time; NULL if the change has none of its own */
    const t_atom *numbers;
    const t_atom *arrays;
    int count;
    int cycles;
    shepard_envelope envelope;
    Array curve;
    shepard_level level;
    shepard_layout layout;
    double sample_rate;
    bool is_noise;
    bool root_is_auto; /* the root was given as `auto` */
    /* The flag -instead, which the panel sends to its tones: the last freeze is not to
     * be heard, unless it sounds already. */
    bool replaces_last;
    /* The message owns these two. Whoever takes one over sets it to NULL. */
    const shepard_wave *wave;
    Freeze *freeze;
} Message;

static inline bool sets(const Message *message, shepard_setting setting)
{
    return message->kind == MESSAGE_NUMBER && message->setting == setting;
}

static inline bool starts_again(const Message *message)
{
    return message->kind == MESSAGE_RESET || message->kind == MESSAGE_DOWNBEAT;
}

/* A message as it came. */
typedef struct {
    const void *owner; /* the object that gets any error; NULL for a creation flag */
    const char *name;
    int argc;
    const t_atom *argv;
    /* An abstraction's own messages, for the error about an unknown one; or NULL. */
    const char *other_names;
} Words;

static inline bool is_flag(Words words)
{
    return !words.owner;
}

/* Until audio has started, Pd reports a default sample rate, which may differ from the
 * real one. The 44100 is only for a host that has set no rate at all. */
static inline double host_sample_rate(void)
{
    return sys_getsr() >= 1 ? sys_getsr() : 44100;
}

/* A recording's sample rate, from the number that a message gave. A number that is not
 * positive and finite means Pd's own rate. */
static inline double recording_sample_rate(double given)
{
    return given > 0 && isfinite(given) ? fmin(fmax(given, 1), 1e8)
                                        : host_sample_rate();
}

/* ---- message.c ---- */

/* `is_layer` refuses what only a tone that makes sound can do. The result points into
 * the atoms, and must be given to shep_release_message(). */
Message shep_read_message(Words words, bool is_layer);

/* ---- sounds.c ---- */

/* Frees the wave or the freeze that the message still owns. */
void shep_release_message(const Message *message);

Message shep_read_wave(Words words);
Message shep_read_sample(Words words);
Message shep_read_freeze(Words words);

/* ---- atoms.c ---- */

/* These two report an error, and return a refused message. */
Message shep_malformed(Words words, const char *expected);
Message shep_failed(const void *owner, const char *name, shepard_status status);

bool shep_all_floats(int argc, const t_atom *argv);

/* The first atom's text, or "" if that is no symbol. */
const char *shep_first_word(Words words);

/* Whether this is a message, and its atoms are the word "array" and a name. */
bool shep_names_an_array(Words words);

/* Finds the array that the atom at `index` names. It must have 2 to `most` points. */
Array shep_find_array(Words words, int index, int most);

/* The part of the array that is one cycle. That is the whole array, unless it has the
 * guard points that [tabosc4~] needs. */
Array shep_without_guard_points(Array array);

#endif
