/* The message `make-loop`. The loop is rendered on a copy of the engine, so that the
 * live tone is not disturbed. The work is a series of steps. Each step returns NULL if
 * it has succeeded, and otherwise a phrase that tells the user why there is no loop. */
#include "loop_plan.h"
#include "object.h"

#include <stdio.h>

/* A Pd float counts exactly up to MOST_POINTS. */
enum { MOST_POINTS = 16777216, BLOCK = 64 };

enum { STATIC_LOOP_SECONDS = 10 };

typedef struct {
    int channels; /* that are in use */
    t_garray *arrays[SHEPARD_MAX_CHANNELS];
    t_word *points[SHEPARD_MAX_CHANNELS];
    double sample_rate;
    shepard *tone;
    const shepard_wave *wave; /* which the live tone may not be playing yet */
    LoopPlan plan;
    char reason[MAXPDSTRING];
} LoopOrder;

static const char *find_arrays(LoopOrder *loop, const Message *message)
{
    if (message->count != loop->channels) {
        snprintf(loop->reason, sizeof loop->reason,
                 "expected one array for each channel in use, so %d, but got %d",
                 loop->channels, message->count);
        return loop->reason;
    }
    for (int j = 0; j < loop->channels; j++) {
        t_symbol *const name = atom_getsymbol(message->arrays + j);
        loop->arrays[j] = (t_garray *)pd_findbyclass(name, garray_class);
        const char *fault = loop->arrays[j] ? NULL : "no such array";
        for (int i = 0; i < j; i++)
            fault = loop->arrays[i] == loop->arrays[j] ? "named twice" : fault;
        if (fault) {
            snprintf(loop->reason, sizeof loop->reason, "%s: %s", name->s_name, fault);
            return loop->reason;
        }
    }
    return NULL;
}

/* Finds the wave that the live tone will play once the worker has caught up. Returns
 * false if the tone has a sample or noise, with nothing else to come. */
static bool find_wave(LoopOrder *loop, const t_shepard *x, shepard_status *status)
{
    const Request request = x->waiting.job ? x->waiting : x->preparing;
    if (request.job)
        *status = shep_preview_job(request.job, &loop->wave);
    else if (x->ensemble.applies)
        loop->wave = shep_retain_again(x->ensemble.source);
    else
        return false;
    const double cents = shepard_get(x->tone, SHEPARD_ENSEMBLE);
    if (*status == SHEPARD_OK && cents > 0 && !(request.job && request.is_noise)) {
        const shepard_wave *const source = loop->wave;
        *status = shep_retain_ensemble(&loop->wave, source, cents);
        shep_release_wave(source);
    }
    return true;
}

static const char *copy_tone(LoopOrder *loop, const t_shepard *x)
{
    shepard_status status = SHEPARD_OK;
    const bool has_wave = find_wave(loop, x, &status);
    loop->tone = shepard_new(loop->sample_rate, x->channels);
    if (!loop->tone || status != SHEPARD_OK)
        return shepard_status_text(SHEPARD_OUT_OF_MEMORY);
    shepard_copy(loop->tone, x->tone);
    shepard_set_sample_rate(loop->tone, loop->sample_rate);
    /* Rendering with no inputs leaves each signal input at its present value. */
    shepard_render(loop->tone, NULL, NULL, 0);
    if (has_wave)
        shepard_set_wave(loop->tone, loop->wave);
    return NULL;
}

static const char *too_long(LoopOrder *loop, double seconds, double asked_seconds)
{
    const double most = floor(MOST_POINTS / loop->sample_rate / loop->channels);
    const char *const advice = asked_seconds > most ? ""
                               : shepard_get(loop->tone, SHEPARD_RATE) == 0
                                   ? ", and fewer octaves would shorten it"
                                   : ", and a slow rate makes a long cycle";
    snprintf(loop->reason, sizeof loop->reason,
             "it is too long, at %.6g s. The most is %.4g s%s", seconds, most, advice);
    return loop->reason;
}

/* Planning takes time in proportion to a period's length. So a loop of over twice the
 * limit is refused first, since rounding to whole cycles cannot halve it. A cycle of
 * over a day is left to the engine, which refuses it at once and with the command's
 * reason. */
static const char *plan(LoopOrder *loop, double seconds, int cycles)
{
    const double most_frames = (double)MOST_POINTS / loop->channels;
    const double speed = fabs(shepard_get(loop->tone, SHEPARD_RATE));
    const double cycle = cycles || speed == 0
                             ? 0
                             : shepard_get(loop->tone, SHEPARD_INTERVAL) / 12 / speed;
    const double about = cycle > SHEPARD_MAX_SECONDS ? seconds : fmax(seconds, cycle);
    if (about * loop->sample_rate > 2 * most_frames)
        return too_long(loop, about, seconds);
    const uint64_t frames = (uint64_t)fmax(round(seconds * loop->sample_rate), 1);
    loop->plan = plan_loop_of(loop->tone, loop->sample_rate, frames, cycles);
    if (loop->plan.status == SHEPARD_OUT_OF_RANGE)
        return "so many cycles in that time would need too high a rate";
    if (loop->plan.status != SHEPARD_OK)
        return shepard_status_text(loop->plan.status);
    if ((double)loop->plan.frames > most_frames)
        return too_long(loop, (double)loop->plan.frames / loop->sample_rate, seconds);
    return NULL;
}

/* The arrays that must grow are resized first. If Pd has no memory for one of them, all
 * go back to their old sizes with no point lost. */
static const char *resize_arrays(LoopOrder *loop)
{
    const int frames = (int)loop->plan.frames;
    int sizes[SHEPARD_MAX_CHANNELS];
    bool fits = true;
    for (int j = 0; j < loop->channels; j++) {
        sizes[j] = garray_npoints(loop->arrays[j]);
        if (fits && sizes[j] < frames)
            garray_resize_long(loop->arrays[j], frames);
        fits &= garray_npoints(loop->arrays[j]) >= frames;
    }
    for (int j = 0; j < loop->channels; j++) {
        garray_resize_long(loop->arrays[j], fits ? frames : sizes[j]);
        garray_getfloatwords(loop->arrays[j], &sizes[j], &loop->points[j]);
    }
    return fits ? NULL : shepard_status_text(SHEPARD_OUT_OF_MEMORY);
}

static void fill_arrays(const LoopOrder *loop)
{
    const size_t period = (size_t)loop->plan.period;
    t_sample block[SHEPARD_MAX_CHANNELS][BLOCK], *outputs[SHEPARD_MAX_CHANNELS];
    for (int j = 0; j < SHEPARD_MAX_CHANNELS; j++)
        outputs[j] = block[j];
    for (size_t done = 0; done < period; done += BLOCK) {
        const size_t count = period - done < BLOCK ? period - done : BLOCK;
        shepard_render(loop->tone, NULL, outputs, count);
        for (int j = 0; j < loop->channels; j++)
            for (size_t n = 0; n < count; n++)
                loop->points[j][done + n].w_float = block[j][n];
    }
    for (int j = 0; j < loop->channels; j++) {
        for (size_t n = period; n < loop->plan.frames; n++)
            loop->points[j][n] = loop->points[j][n - period];
        garray_redraw(loop->arrays[j]);
    }
}

/* The engine gives 0 for a note that has never been set. */
static double key_of(const shepard *tone)
{
    const double note = shepard_get(tone, SHEPARD_NOTE);
    shepard_state state;
    shepard_describe(tone, &state);
    return loop_key(&state, shepard_get(tone, SHEPARD_INTERVAL),
                    note != 0 ? note : MIDDLE_C);
}

void shep_fit_loop_to_length(Message *message, const t_shepard *x, double seconds)
{
    const double rate = shepard_get(x->tone, SHEPARD_RATE);
    const double spacing = shepard_get(x->tone, SHEPARD_INTERVAL) / 12;
    message->value =
        (t_float)(rate == 0 && seconds == 0 ? STATIC_LOOP_SECONDS : seconds);
    if (rate == 0 || seconds == 0)
        return;
    const double cycles =
        fmin(fmax(round(seconds * fabs(rate) / spacing), 1), MOST_LOOP_CYCLES);
    message->cycles = (int)cycles;
    /* If each cycle is a whole number of frames, it is a period by itself. */
    const double sample_rate = recording_sample_rate(x->sample_rate);
    if (rate < 0 && cycles * spacing > MOST_LOOP_OCTAVES)
        message->value =
            (t_float)(round(seconds * sample_rate / cycles) * cycles / sample_rate);
}

MadeLoop shep_make_loop(t_shepard *x, const Message *message)
{
    LoopOrder loop = {.channels = shepard_speaker_count(x->tone),
                      .sample_rate = recording_sample_rate(x->sample_rate)};
    const char *reason = find_arrays(&loop, message);
    reason = reason ? reason : copy_tone(&loop, x);
    reason = reason ? reason : plan(&loop, message->value, message->cycles);
    reason = reason ? reason : resize_arrays(&loop);
    MadeLoop made = {.frames = (double)loop.plan.frames,
                     .sample_rate = loop.sample_rate};
    if (reason) {
        pd_error(x, "shepard~: make-loop: %s", reason);
        made.refusal = gensym(reason);
    } else {
        made.key = key_of(loop.tone);
        made.rate = shepard_get(loop.tone, SHEPARD_RATE);
        fill_arrays(&loop);
    }
    shepard_free(loop.tone);
    shep_release_wave(loop.wave);
    return made;
}
