/* The [shepard~] object's state, and the functions that this folder's files share. The
 * class only translates between Pd and the engine. */
#ifndef SHEPARD_OBJECT_H
#define SHEPARD_OBJECT_H

#include "../host/host.h"
#include "../message/message.h"

/* A wave that the object has asked the worker thread to prepare. */
typedef struct {
    Job *job; /* NULL if there is none */
    bool is_noise;
    double sample_rate; /* of a freeze's recording; 0 for Pd's */
} Request;

/* The sound that was last chosen, and the making of its ensemble. */
typedef struct {
    const shepard_wave *source; /* NULL for sines; the object has a reference to it */
    bool applies;               /* it does not to noise or a sample */
    Job *job;                   /* NULL if none is under way */
    double asked_at;            /* in logical time */
    bool is_outdated;           /* the source or the cents have changed since */
    t_clock *clock;
} EnsembleMaker;

typedef struct {
    t_object object;
    t_float rate; /* the float in the left inlet */
    shepard *tone;
    size_t frames;
    double sample_rate; /* of the signal outlets; 0 until DSP has started */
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
    int nested_answers; /* how many `frozen` are being sent, one inside another */
    const shepard_wave *last_wave; /* the one last set */
    t_clock *release_clock;
    Request preparing;
    Request waiting;
    t_clock *request_clock;
    EnsembleMaker ensemble;
    Timekeeper *timekeeper;
    bool has_noise; /* it has played the noise, which is therefore ready */
    bool answering; /* `status` is being sent */
} t_shepard;

/* Each of the files below calls only the files that are listed before it. */

/* ports.c */
void shep_send_events(t_shepard *x);
void shep_send_status(t_shepard *x, bool with_bell);

void shep_set_inlet(t_shepard *x, shepard_setting inlet, t_float value);

/* `ms` is NULL if the change has no glide time of its own. */
void shep_set_number(t_shepard *x, shepard_setting setting, t_float value,
                     const t_float *ms);

/* holding.c */
void shep_release_unused_waves(t_shepard *x);

/* Call this once the engine has been given `wave`. The object takes over the caller's
 * reference, and releases it when the engine has finished with the wave. NULL means
 * sines. */
void shep_hold_wave(t_shepard *x, const shepard_wave *wave);

/* waiting.c: when the worker's waves are collected */

/* These are in Pd's logical time. A wave from the worker is held back for PREPARING_MS,
 * even if it is ready sooner. A batch run then gives the same samples however quick the
 * work is, and a slider cannot start more than ten jobs a second. */
enum { PREPARING_MS = 100, POLL_MS = 5 };

/* Starts the job on the worker, and returns true, unless it should be done at once. */
bool shep_leave_to_worker(const t_shepard *x, Job *job);

/* Whether a job that is due should be given more time. */
bool shep_must_wait_for(const t_shepard *x, Job *job);

/* ensemble_maker.c */

/* Plays a waveform, a cycle or a frozen wave, and takes over the caller's reference to
 * it. If it is to be an ensemble, the old sound goes on until that is ready. */
void shep_play_wave(t_shepard *x, const shepard_wave *wave, bool is_noise);

/* Call this when the engine has been given a sample, or is to be freed. */
void shep_drop_ensemble(t_shepard *x);

/* Call this when the engine's SHEPARD_ENSEMBLE has changed. */
void shep_update_ensemble(t_shepard *x);
void shep_check_ensemble(t_shepard *x);

/* requests.c */

/* Asks the worker for a frozen wave, or for the noise if `freeze` is NULL. The object
 * plays the wave when it is ready and due. `sample_rate` is as in Request. */
void shep_request_wave(t_shepard *x, Freeze *freeze, double sample_rate);
void shep_check_request(t_shepard *x);
void shep_cancel_requests(t_shepard *x);

/* Plays the requested waves now, without waiting until they are due. */
void shep_finish_requests(t_shepard *x);

/* make_loop.c */

typedef struct {
    t_symbol *refusal; /* why there is no loop; NULL if there is one */
    double frames;
    double sample_rate;
    double key;  /* for a sampler; see loop_key() */
    double rate; /* that it was made at */
} MadeLoop;

/* Sets the seconds and cycles of a `make-loop`, so that the loop has this length and
 * the rate that is nearest to the tone's. A length of 0 is one cycle. */
void shep_fit_loop_to_length(Message *message, const t_shepard *x, double seconds);

/* Fills the arrays that `make-loop` names, or else reports an error. */
MadeLoop shep_make_loop(t_shepard *x, const Message *message);

/* obey.c */

/* Obeys a message that needs only the engine. Every creation flag but -wave is of that
 * kind. */
void shep_set_in_engine(shepard *tone, const Message *message);
void shep_add_message_methods(t_class *pd_class);

/* arguments.c */
typedef struct {
    shepard *tone; /* NULL, after an error, if an argument was malformed */
    int channels;
    bool multichannel;
    bool is_layer;
    const shepard_wave *wave; /* of -wave; the caller takes over its reference */
    bool is_noise;
} Arguments;

Arguments shep_read_arguments(int argc, const t_atom *argv);

/* object.c */

/* `make` is what Pd calls for each box that is named [shepard~]. */
void shep_object_setup(t_newmethod make);
void *shep_new_object(int argc, const t_atom *argv);

#endif
