/* shepard.h: a Shepard-Risset glissando, the tone that rises or falls for ever.
 *
 * shepard_tone() fills a buffer in one call. The rest is the streaming engine behind
 * it. Link with `pkg-config --cflags --libs shepard`.
 *
 * Engines share nothing but waves, which never change, so each engine may have its own
 * thread. Calls on one engine must not overlap. Only shepard_find_root() and the
 * functions with "new" in their names allocate, and no function locks, prints or
 * blocks. A `tone` argument must be a live engine. A call that fails changes nothing.
 */
#ifndef SHEPARD_H
#define SHEPARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SHEPARD_VERSION "1.6.0"

#define SHEPARD_MAX_CHANNELS 64
#define SHEPARD_MAX_STEPS 128
#define SHEPARD_MAX_LAYERS 128
#define SHEPARD_MAX_GLIDE_MS 3600000
#define SHEPARD_MAX_ENSEMBLE_CENTS 100
#define SHEPARD_MAX_POINTS 4194304 /* in a wave: 95 s at 44.1 kHz */

/* What shepard_tone() accepts. */
#define SHEPARD_MIN_SAMPLE_RATE 1000
#define SHEPARD_MAX_SAMPLE_RATE 768000
#define SHEPARD_MAX_SECONDS 86400

/* Samples are floats, except inside the external for double-precision Pd. */
#if defined(SHEPARD_SAMPLE_BITS) && SHEPARD_SAMPLE_BITS == 64
typedef double shepard_sample;
#else
typedef float shepard_sample;
#endif

typedef enum {
    SHEPARD_OK = 0,
    SHEPARD_NULL_POINTER,
    SHEPARD_OUT_OF_RANGE, /* NaN and infinity included */
    SHEPARD_NO_SUCH_KERNEL,
    SHEPARD_LOOP_TOO_LONG,
    SHEPARD_LOOP_TOO_SHORT,
    SHEPARD_LOOP_INHARMONIC,
    SHEPARD_LOOP_BAD_STEPS,
    SHEPARD_OUT_OF_MEMORY,
    SHEPARD_LOOP_TOO_DEEP,
    SHEPARD_MAKES_NO_SOUND, /* the engine came from shepard_new_layer() */
    SHEPARD_SILENT,
    SHEPARD_LOOP_NEEDS_STEPS,
    SHEPARD_LOOP_DOWNBEAT_NEEDS_GLIDE,
    SHEPARD_LOOP_DOWNBEAT_TOO_FAST
} shepard_status;

/* What a status means, as a phrase in English. */
const char *shepard_status_text(shepard_status status);

/* ---- One call ---- */

/* Writes n samples whose peak is exactly `amplitude` (0..1), or silence if no layer
 * lies in the audible band. base_hz, rate and octaves have the ranges of their
 * settings; n is from 1 to 24 hours' worth. Anything else is refused, not clamped,
 * and nothing is written. */
shepard_status shepard_tone(double *output, size_t n, double amplitude, double base_hz,
                            double sample_rate, double rate, double octaves);

/* ---- Settings ---- */

typedef enum {
    SHEPARD_RATE,     /* octaves a second; negative falls */
    SHEPARD_BASE,     /* Hz; moves the bell and the layers together */
    SHEPARD_OCTAVES,  /* width of the bell */
    SHEPARD_AMP,      /* no sample ever exceeds this level */
    SHEPARD_SMOOTH,   /* glide time of a change, ms */
    SHEPARD_POSITION, /* go here, modulo 1; at 0 a layer is on base */
    SHEPARD_NOTE,     /* go to where a layer is on this MIDI note */
    SHEPARD_STEPS,    /* equal steps a cycle; 0 glides */
    SHEPARD_INTERVAL, /* semitones between layers */
    SHEPARD_SPREAD,   /* turns round the speakers for each octave */
    /* Compiled programs take this value to mean "no such setting", so it must not
     * change. To visit every setting, count up to SHEPARD_SETTING_END and skip this
     * value. */
    SHEPARD_SETTING_COUNT,
    SHEPARD_BRIGHTNESS, /* octaves from base to the centre of the bell */
    SHEPARD_STRIKE,     /* ms in which a note falls by 60 dB; 0 for a sustained tone */
    SHEPARD_SPEAKERS,   /* only the first so many channels are used; 0 is all */
    /* Cents, for shepard_wave_new_ensemble(). An engine cannot prepare a wave, so it
     * only keeps this number for whoever does. */
    SHEPARD_ENSEMBLE,
    SHEPARD_SETTING_END
} shepard_setting;

/* The first three settings can also follow a signal. */
#define SHEPARD_INPUT_COUNT 3

typedef struct {
    const char *name;
    const char *meaning; /* with its unit; it completes "rate takes ..." */
    double minimum;      /* -DBL_MAX and DBL_MAX: any number */
    double maximum;
    double initial; /* the default; position and note have none */
    bool whole;     /* a fraction is dropped */
} shepard_setting_info;

/* NULL if there is no such setting. */
const shepard_setting_info *shepard_info(shepard_setting setting);

/* The setting of that name, or SHEPARD_SETTING_COUNT. */
shepard_setting shepard_setting_named(const char *name);

/* Whether shepard_set() would take the value as it is, without clamping it. */
bool shepard_in_range(shepard_setting setting, double value);

/* Whether shepard_glide() takes this setting. It takes all but smooth, steps, interval,
 * strike, speakers and ensemble. */
bool shepard_can_glide(shepard_setting setting);

typedef enum { SHEPARD_GAUSS, SHEPARD_COSINE, SHEPARD_ENVELOPE_COUNT } shepard_envelope;

/* "gauss" or "cosine"; NULL if there is no such envelope. */
const char *shepard_envelope_name(shepard_envelope envelope);

/* The envelope of that name, or SHEPARD_ENVELOPE_COUNT. */
shepard_envelope shepard_envelope_named(const char *name);

typedef enum {
    SHEPARD_LEVEL_PEAK, /* as loud as the worst possible peak allows */
    SHEPARD_LEVEL_EVEN, /* every sound has an RMS of 18 dB under amp */
    SHEPARD_NO_LEVEL = -1
} shepard_level;

/* "peak" or "even"; NULL if there is no such level. */
const char *shepard_level_name(shepard_level level);

/* The level of that name, or SHEPARD_NO_LEVEL. */
shepard_level shepard_level_named(const char *name);

/* How the speakers stand. */
typedef enum {
    SHEPARD_RING, /* the layers go round them, by SHEPARD_SPREAD */
    SHEPARD_WIDE, /* each plays the whole tone */
    SHEPARD_LINE, /* a rising layer travels from the first to the last */
    SHEPARD_NO_LAYOUT = -1
} shepard_layout;

/* "ring", "wide" or "line"; NULL if there is no such layout. */
const char *shepard_layout_name(shepard_layout layout);

/* The layout of that name, or SHEPARD_NO_LAYOUT. */
shepard_layout shepard_layout_named(const char *name);

/* ---- Waves ---- */

typedef enum {
    SHEPARD_SINE,
    SHEPARD_SAW,
    SHEPARD_SQUARE,
    SHEPARD_TRIANGLE,
    SHEPARD_NOISE, /* a band round the layer's frequency, a sixth of an octave wide */
    SHEPARD_NO_WAVEFORM = -1
} shepard_waveform;

/* "sine", "saw" and so on; NULL if there is no such waveform. */
const char *shepard_waveform_name(shepard_waveform waveform);

/* The waveform of that name, or SHEPARD_NO_WAVEFORM. */
shepard_waveform shepard_waveform_named(const char *name);

/* A loop of sound, prepared so that it can be played at any speed. Any number of
 * engines may play one wave, on any threads. */
typedef struct shepard_wave shepard_wave;

/* Prepares a wave from a copy of 2 to SHEPARD_MAX_POINTS points, which may be one cycle
 * or a recording. Their DC offset is removed and their level is normalised. Non-finite
 * points count as 0. The last `fade` points, at most half of the total, are crossfaded
 * into the first ones, which shortens the loop. This call is slow and needs up to 32
 * bytes for each point, so keep it out of audio threads. */
shepard_status shepard_wave_new(shepard_wave **wave, const shepard_sample *points,
                                size_t count, size_t fade);

/* Prepares a waveform. The sine needs no wave, and gives NULL. */
shepard_status shepard_wave_new_waveform(shepard_wave **wave,
                                         shepard_waveform waveform);

/* Freezing makes a steady wave with the timbre of one moment of a recording. The
 * moment's pitch is transposed to each layer's frequency. If the moment has no pitch,
 * its strongest band is used instead. Freezing takes two calls: a quick one that copies
 * an excerpt, and a slow one that prepares the wave. */

#define SHEPARD_STRETCHES 4
#define SHEPARD_STRETCH_POINTS 32768
#define SHEPARD_ANY_ONSET SIZE_MAX

/* Stretches of a recording, stored end to end. This struct is too large for most
 * stacks. */
typedef struct {
    size_t starts[SHEPARD_STRETCHES]; /* where each lay in the recording */
    bool has_onset;                   /* the moment is to begin at the first point */
    size_t count;
    shepard_sample points[SHEPARD_STRETCHES * SHEPARD_STRETCH_POINTS];
} shepard_excerpt;

/* Copies an excerpt from a recording of 2 or more points, which lie `stride` samples
 * apart. Non-finite points count as 0. The moment begins at `onset`, which is clamped
 * so that the moment fits in the recording. With SHEPARD_ANY_ONSET, a loud, steady
 * moment is chosen from the first SHEPARD_MAX_POINTS. Returns SHEPARD_SILENT if that
 * part of the recording has no sound. */
shepard_status shepard_take_excerpt(shepard_excerpt *excerpt,
                                    const shepard_sample *points, size_t count,
                                    size_t stride, size_t onset);

/* Prepares the wave, for shepard_set_wave(). The same excerpt gives the same sound.
 * This call is slow and needs up to 4 MiB, so keep it out of audio threads. */
shepard_status shepard_wave_new_frozen(shepard_wave **wave,
                                       const shepard_excerpt *excerpt);

/* Like shepard_wave_new_frozen(), which assumes 44100 Hz, but for a recording whose
 * sample rate is known. With `keeps_formants`, the moment's spectral envelope stays at
 * its own frequencies, and only the pitch moves under it. Such a wave is as loud at
 * SHEPARD_LEVEL_PEAK as at SHEPARD_LEVEL_EVEN. */
shepard_status shepard_wave_new_frozen_with(shepard_wave **wave,
                                            const shepard_excerpt *excerpt,
                                            double sample_rate, bool keeps_formants);

/* Prepares an ensemble of a wave, or of sines if `source` is NULL, for
 * shepard_set_wave(). Each partial becomes a band that is `cents` wide at half power,
 * as if many players played it. In a wide layout, up to 18 speakers each play another.
 * `cents` must be over 0, and within the range of SHEPARD_ENSEMBLE. The source may be
 * freed afterwards. This call is slow and needs about 24 MiB, so keep it out of audio
 * threads. */
shepard_status shepard_wave_new_ensemble(shepard_wave **wave,
                                         const shepard_wave *source, double cents);

typedef struct {
    size_t onset;     /* its first point in the recording */
    double frequency; /* its pitch divided by the sample rate; 0 if it has none */
} shepard_moment;

/* The moment that a wave was frozen from; zeros for any other wave. */
shepard_moment shepard_wave_moment(const shepard_wave *wave);

/* Finds the root for shepard_set_sample(): the pitch that the excerpt's note holds,
 * divided by the sample rate, or 0 if it has none. It is the pitch of a frozen wave's
 * moment, unless that moment lies in a scoop, a fall, a wide vibrato or a thump. This
 * call is slow, and needs up to 2 MiB, so keep it out of audio threads. */
shepard_status shepard_find_root(double *frequency, const shepard_excerpt *excerpt,
                                 double sample_rate);

/* No engine may still be using the wave: see shepard_uses_wave(). NULL is allowed. */
void shepard_wave_free(shepard_wave *wave);

/* The range and default of a sample's root. */
const shepard_setting_info *shepard_root_info(void);

/* ---- Streaming ---- */

typedef struct shepard shepard;

/* An engine with the default settings, for a ring of 1 to SHEPARD_MAX_CHANNELS
 * speakers. NULL if an argument is out of range or memory is short. */
shepard *shepard_new(double sample_rate, int channels);

/* The outputs of an engine that is one layer. */
enum {
    SHEPARD_FREQUENCY_OUTPUT, /* in Hz, at most half the sample rate */
    SHEPARD_GAIN_OUTPUT,      /* amp times the envelope, with no fade at 20 Hz */
    SHEPARD_PHASE_OUTPUT,     /* from 0 to under 1 */
    SHEPARD_LAYER_OUTPUTS
};

/* An engine that makes no sound, but renders those three signals for one layer. It
 * follows one of the `count` layers nearest to the bell's centre. `count` is at most
 * SHEPARD_MAX_LAYERS, and `index` counts from 0. The gain is 0 whenever the engine
 * leaps to another layer. Engines that are given the same calls stay in step. Returns
 * NULL if an argument is out of range or memory is short. */
shepard *shepard_new_layer(double sample_rate, int index, int count);

/* NULL is allowed. */
void shepard_free(shepard *tone);

/* Makes `to` continue exactly as `from` would. It takes on the number of channels of
 * `from` too. */
void shepard_copy(shepard *to, const shepard *from);

/* Any rate from 1 Hz to 100 MHz. Position and phases carry on. */
shepard_status shepard_set_sample_rate(shepard *tone, double sample_rate);

/* Glides to the value, clamped to its range; NaN and infinity are refused. Whatever
 * is set before the first sample holds from that sample. */
shepard_status shepard_set(shepard *tone, shepard_setting setting, double value);

/* Like shepard_set(), but the glide takes `ms`, clamped to 0..SHEPARD_MAX_GLIDE_MS, in
 * place of the smooth time. The setting glides even if no sample has been rendered
 * yet. */
shepard_status shepard_glide(shepard *tone, shepard_setting setting, double value,
                             double ms);

/* The value last set, after clamping. */
double shepard_get(const shepard *tone, shepard_setting setting);

/* Steps through up to SHEPARD_MAX_STEPS pitches, in semitones above base. With a count
 * of 0 the tone glides. A scale replaces SHEPARD_STEPS, and setting SHEPARD_STEPS
 * replaces a scale. */
shepard_status shepard_set_scale(shepard *tone, const double *semitones, size_t count);

shepard_status shepard_set_envelope(shepard *tone, shepard_envelope envelope);

/* Copies two or more points as the envelope, spread evenly over `octaves` and faded
 * at the ends. Negative and non-finite points count as 0. */
shepard_status shepard_set_curve(shepard *tone, const double *points, size_t count);

/* Crossfades to layers that each play the wave at their own pitch, or to sines if
 * `wave` is NULL. The engine does not copy the wave, so keep the wave for as long as
 * shepard_uses_wave() is true. */
shepard_status shepard_set_wave(shepard *tone, const shepard_wave *wave);

/* Crossfades to layers that each play the wave as a loop, from its first point. A layer
 * at root_hz, which is clamped to its range, plays `sample_rate` points a second.
 * With SHEPARD_STRIKE, each note plays the wave once, from where its sound begins. */
shepard_status shepard_set_sample(shepard *tone, const shepard_wave *wave,
                                  double sample_rate, double root_hz);

/* Crossfades to that way of setting the level. At SHEPARD_LEVEL_EVEN, a recording with
 * high peaks is played more softly than other sounds. */
shepard_status shepard_set_level(shepard *tone, shepard_level level);

/* Crossfades to that layout. At SHEPARD_LEVEL_EVEN all layouts are equally loud. */
shepard_status shepard_set_layout(shepard *tone, shepard_layout layout);

/* How many channels are in use, from the first on. The others are given silence. */
int shepard_speaker_count(const shepard *tone);

/* Whether the engine plays this wave, fades it out, or is about to play it. */
bool shepard_uses_wave(const shepard *tone, const shepard_wave *wave);

/* Starts again, as a new engine with the present settings would. The position or note
 * that was last set is one of those settings. */
void shepard_reset(shepard *tone);

/* Resets the engine at the position from which a sample's downbeat comes round with
 * each cycle, at the present rate. Until a position or a note is set, a loop chooses
 * that position anew for its own rate, and begins on the sample's first point. */
void shepard_downbeat(shepard *tone);

/* Writes `frames` samples to each of the engine's channels.
 *
 * `inputs` is NULL, or an array of three pointers, for rate, base and octaves. Each
 * pointer is NULL or points to `frames` values. An output may be the same buffer as an
 * input.
 *
 * An input that holds still counts as a call to shepard_set(). An input that moves
 * within a call becomes a signal. The engine follows a signal with no glide, even when
 * it jumps between calls. The input stays a signal until its pointer is NULL or its
 * setting is set.
 *
 * Returns whether shepard_take_events() has anything to report. */
bool shepard_render(shepard *tone, const shepard_sample *const *inputs,
                    shepard_sample *const *outputs, size_t frames);

/* Whether that input has become a signal. */
bool shepard_follows_signal(const shepard *tone, shepard_setting input);

typedef struct {
    int cycle; /* 1 or -1 if, on balance, the position wrapped up or down; or 0 */
    int step;  /* the latest new step, from 0; or -1 */
} shepard_events;

/* What happened since the last call. */
shepard_events shepard_take_events(shepard *tone);

typedef struct {
    double rate;
    double base_hz;
    double octaves;
    double position;
    int layer_count; /* those that sound, lowest first */
    double frequency_hz[SHEPARD_MAX_LAYERS];
    double gain[SHEPARD_MAX_LAYERS]; /* 0..1, before amp and panning */
} shepard_state;

/* The sound as it stands, part of the way through any glide. */
void shepard_describe(const shepard *tone, shepard_state *state);

/* The gain that a layer would have now at each of `count` frequencies, as
 * shepard_describe() would give it. A frequency must be above 0. For an engine that is
 * one layer, this is the bell of the whole tone, without that layer's own fade. */
void shepard_describe_bell(const shepard *tone, const double *frequency_hz,
                           double *gain, size_t count);

/* Resets the engine and prepares it so that its next *frames samples, repeated, have no
 * seam. Render each repeat from a shepard_copy() of the engine.
 *
 * A moving tone loops in one cycle. *frames is set to the cycle's length, and the rate
 * is nudged to make that length a whole number of samples.
 *
 * A static tone loops in the *frames given, and its base is nudged to fit. If it plays
 * a sample, *frames is first rounded to whole loops of the lowest layer.
 *
 * With SHEPARD_STRIKE, the tone must move in steps. The loop begins on a strike.
 *
 * shepard_get() returns the nudged values. */
shepard_status shepard_make_loop(shepard *tone, uint64_t *frames);

/* Like shepard_make_loop(), but the loop is exactly `frames` long and holds 1 to 10000
 * cycles. The rate keeps its sign, and its magnitude is set to suit. */
shepard_status shepard_fit_loop(shepard *tone, uint64_t frames, int cycles);

/* The kernels that this CPU can run, fastest first; NULL past the last. A new engine
 * uses the first. */
const char *shepard_kernel_name(int index);

shepard_status shepard_use_kernel(shepard *tone, const char *name);

#ifdef __cplusplus
}
#endif

#endif
