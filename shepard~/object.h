/* The [shepard~] object's state, and the functions that the object_*.c files share. The
 * class only translates between Pd and the engine. */
#ifndef SHEPARD_OBJECT_H
#define SHEPARD_OBJECT_H

#include "m_pd.h"
#include "shepard.h"
#include "worker.h"

#include <math.h>

/* Bad input is found by testing for NaN and infinity. -ffast-math and
 * -ffinite-math-only would let the compiler drop those tests. */
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "shepard~ needs NaN and infinity: add -fno-finite-math-only after -ffast-math"
#endif

_Static_assert(sizeof(t_sample) == sizeof(shepard_sample),
               "build with SHEPARD_SAMPLE_BITS equal to PD_FLOATSIZE");

/* A wave that the object has asked the worker thread to prepare. */
typedef struct {
    Job *job; /* NULL if there is none */
    bool is_noise;
    double sample_rate; /* of a freeze's recording; 0 for Pd's */
} Request;

typedef struct {
    t_object object;
    t_float rate; /* the float in the left inlet */
    shepard *tone;
    size_t frames;
    bool has_played;
    /* An inlet brings either a block of samples or, from Pd 0.54 on if nothing is
     * connected to it, a single float. */
    const t_sample *const *signals; /* `inputs`, or NULL if no inlet brings a block */
    const t_sample *floats[SHEPARD_INPUT_COUNT];
    t_sample known[SHEPARD_INPUT_COUNT]; /* the floats that the engine has been given */
    const t_sample *inputs[SHEPARD_INPUT_COUNT];
    t_sample *outputs[SHEPARD_MAX_CHANNELS];
    int channels;
    bool multichannel;
    bool is_layer;
    t_float speed; /* the magnitude of the last rate that was not 0 */
    t_inlet *base_inlet;
    t_inlet *octaves_inlet;
    t_outlet *control_outlet;
    t_clock *event_clock;
    /* The engine uses three waves at most: one that fades out, one that fades in, and
     * one that waits its turn. The fourth place holds a new wave until the one that it
     * replaces is released. */
    const shepard_wave *waves[4];
    int wave_count;
    const shepard_wave *last_wave; /* the one last set */
    t_clock *release_clock;
    Request preparing;
    Request waiting;
    t_clock *request_clock;
    Timekeeper *timekeeper;
    bool has_noise; /* it has played the noise, which is therefore ready */
    bool answering; /* `status` is being sent */
} t_shepard;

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

/* Each of the files below calls only the files that are listed before it. */

/* object_atoms.c. `owner` is the object that an error is reported on. It is NULL while
 * the creation flags are read, since the object does not exist yet. */
typedef enum { SETTING_TAKEN, SETTING_MALFORMED, SETTING_UNKNOWN } SettingResult;

SettingResult shep_malformed(t_shepard *owner, const char *name, const char *expected);
SettingResult shep_failed(t_shepard *owner, const char *name, shepard_status status);
bool shep_all_floats(int argc, const t_atom *argv);

typedef struct {
    const t_word *words; /* NULL, after an error, if the array will not do */
    size_t count;
} Array;

/* Whether the atoms are the word "array" and a name. */
bool shep_names_an_array(int argc, const t_atom *argv);

enum { MOST_SAMPLE_NUMBERS = 3 }; /* root, fade and sample rate */

/* Whether the atoms are an array's name and then up to `most_numbers` numbers. */
bool shep_is_array_and_numbers(int most_numbers, int argc, const t_atom *argv);

/* Checks a message for that form. If it has another, this reports an error and returns
 * false. */
bool shep_check_array_and_numbers(t_shepard *owner, const char *message,
                                  int most_numbers, const char *expected, int argc,
                                  const t_atom *argv);
Array shep_find_array(t_shepard *owner, const char *message, t_symbol *name, int most);

/* The part of the array that is one cycle. That is the whole array, unless it has the
 * guard points that [tabosc4~] needs. */
Array shep_without_guard_points(Array array);

/* object_multichannel.c */
typedef void (*SetMultiOut)(t_signal **signal, int channels);

/* Pd's signal_setmultiout(), or NULL before Pd 0.54. */
SetMultiOut shep_find_set_multi_out(void);

/* object_ports.c */
void shep_send_events(t_shepard *x);
void shep_send_status(t_shepard *x);

void shep_set_inlet(t_shepard *x, shepard_setting inlet, t_float value);

/* `ms` is NULL if the change has no glide time of its own. */
void shep_set_number(t_shepard *x, shepard_setting setting, t_float value,
                     const t_float *ms);

/* object_waves.c */
void shep_release_unused_waves(t_shepard *x);

/* Call this once the engine has been given `wave`. The object takes over the caller's
 * reference, and releases it when the engine has finished with the wave. NULL means
 * sines. */
void shep_hold_wave(t_shepard *x, const shepard_wave *wave);

/* Asks the worker for a frozen wave, or for the noise if `freeze` is NULL. The object
 * plays the wave when it is ready and due. `sample_rate` is as in Request. */
SettingResult shep_request_wave(t_shepard *x, Freeze *freeze, double sample_rate);
void shep_check_request(t_shepard *x);
void shep_cancel_requests(t_shepard *x);

/* object_sounds.c */
SettingResult shep_take_wave(t_shepard *owner, shepard *tone, int argc,
                             const t_atom *argv);
SettingResult shep_take_sample(t_shepard *owner, int argc, const t_atom *argv);
SettingResult shep_take_freeze(t_shepard *owner, int argc, const t_atom *argv);

/* object_settings.c */
SettingResult shep_take_setting(t_shepard *owner, shepard *tone, const char *name,
                                int argc, const t_atom *argv);
void shep_list_settings(char *text, size_t size, const char *prefix, int first);

/* object_arguments.c */
typedef struct {
    shepard *tone; /* NULL, after an error, if an argument was malformed */
    int channels;
    bool multichannel;
    bool is_layer;
} Arguments;

Arguments shep_read_arguments(int argc, const t_atom *argv);

/* object_messages.c */
void shep_add_message_methods(t_class *pd_class);

#endif
