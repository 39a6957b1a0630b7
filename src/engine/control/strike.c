/* Separate notes. A strike is a change of banks, as a crossfade is. But the new bank
 * starts at once, at its own pitch and under a new envelope, while the old bank keeps
 * its pitch and fades out. That fade is called the release. */
#include "control/control.h"

/* There are only two banks, so a strike has to wait until the older one is silent. That
 * bank is then made to fade faster: in this time, if it is as loud as a note can be. */
#define HASTENED_SECONDS 0.008

/* A sustained tone has all of amp, so the first note can rise only as that tone fades.
 * It fades in this time, whatever `smooth` is. Any faster, and it would click. */
#define MAKE_WAY_SECONDS 0.02

/* Gains move in straight lines, so a note's curve is cut into short spans. With these
 * numbers of spans, the corners between them stay 60 dB down. */
enum { ATTACK_SPANS = 22, DECAY_SPANS = 64, EARLY_DECAY_SPANS = 640 };

static double old_share(const Control *control)
{
    const double share = 1.0 - control->crossfade.value;
    return control->notes.is_releasing ? note_rise(share) : share;
}

static int64_t release_frames(const Control *control)
{
    if (control->notes.live.has_ended)
        return 0;
    if (control->notes.live.decay_seconds == 0.0)
        return (int64_t)(MAKE_WAY_SECONDS * control->sample_rate);
    const double frames = greater((double)control->smooth_frames,
                                  2 * ATTACK_SECONDS * control->sample_rate);
    const double steps_a_second =
        control->cycle.steps * fabs(control->rate.value) / control->cycle.spacing;
    return (int64_t)lesser(frames,
                           control->sample_rate / greater(2 * steps_a_second, TINY));
}

void shep_start_note(Control *control)
{
    const double decay_seconds = control->setting[SHEPARD_STRIKE] / 1000;
    control->notes.live = (Note){.decay_seconds = decay_seconds};
    control->notes.has_struck |= decay_seconds > 0.0;
    control->cycle.strike_is_due = false;
}

void shep_start_release(Control *control)
{
    ramp_jump(&control->crossfade, 0.0);
    ramp_start(&control->crossfade, 1.0, release_frames(control));
    control->notes.old = control->notes.live;
    control->notes.is_releasing = true;
    shep_start_note(control);
}

void shep_hasten_crossfade(Control *control)
{
    const double loudness =
        old_share(control) * note_gain(control->notes.old) / NOTE_PEAK;
    const int64_t frames =
        (int64_t)(loudness * HASTENED_SECONDS * control->sample_rate) + 1;
    if (!control->notes.is_hastened && frames < control->crossfade.frames_left)
        ramp_start(&control->crossfade, 1.0, frames);
    control->notes.is_hastened = true;
}

int shep_notes_limit(const Control *control, int frames)
{
    const Note note = control->notes.live;
    if (note.decay_seconds == 0.0 || note.has_ended)
        return frames;
    const double seconds =
        note.seconds < ATTACK_SECONDS
            ? lesser(ATTACK_SECONDS / ATTACK_SPANS,
                     note.decay_seconds / EARLY_DECAY_SPANS)
            : greater(note.decay_seconds, ATTACK_SECONDS) / DECAY_SPANS;
    const int to_next_tile = TILE - (int)(control->clock % TILE);
    return (int)clamp(seconds * control->sample_rate + 0.5, 1,
                      lesser_int(frames, to_next_tile));
}

void shep_notes_plan(const Control *control, Span *span)
{
    const Notes *const notes = &control->notes;
    const double seconds = span->frames * control->sample_time;
    span->notes[0] = note_gain(note_after(notes->live, seconds));
    span->notes[1] =
        control->crossfading ? note_gain(note_after(notes->old, seconds)) : 0.0;
    if (control->crossfading && notes->is_releasing) {
        span->shares[0] = 1.0;
        span->shares[1] = flush_tiny(old_share(control));
        /* The first note may follow a sustained tone, which has all of amp. */
        span->notes[0] = lesser(span->notes[0], 1.0 - span->shares[1] * span->notes[1]);
    }
    /* At an amp of 0, the later stages have no work to do. */
    span->amp = span->notes[0] + span->notes[1] > 0.0 ? control->amp.value : 0.0;
}

void shep_notes_advance(Control *control, int frames)
{
    Notes *const notes = &control->notes;
    const bool had_ended = notes->live.has_ended;
    notes->live = note_after(notes->live, frames * control->sample_time);
    notes->old = note_after(notes->old, frames * control->sample_time);
    /* Silence can be planned in longer spans. */
    if (notes->live.has_ended != had_ended)
        control->steady.longest = 0;
    control->pending.any |= control->cycle.strike_is_due;
}
