/* With own_pitch, the bell's centre lies an octave above the sound's pitch. The bell is
 * moved by `brightness`, because a change of `base` would make the layers jump. So the
 * tones are sent
 *
 *     the user's brightness + log2(2 * pitch / base).
 *
 * The user's brightness and base can both glide, and the pitch can change meanwhile.
 * The sum is then a broken line, but a tone can only glide along a straight one. So the
 * tones are sent one straight segment at a time, and a clock sends the next. */
#include "panel.h"

#define STEP_MS 20       /* how long a new pitch takes to reach a gliding bell */
#define ROUNDING_MS 0.01 /* a glide with less time left than this has ended */

static double ms_left(Glide glide)
{
    const double ms = -clock_gettimesince(glide.ends_at);
    return ms > ROUNDING_MS ? ms : 0;
}

/* How many octaves the glide will still have to go, `ms` from now. */
static double octaves_left(Glide glide, double ms)
{
    return glide.octaves_a_ms * fmax(ms_left(glide) - ms, 0);
}

/* The glide's target moves by `octaves`, and is to be reached in `ms`. */
static Glide redirected(Glide glide, double octaves, const t_float *ms)
{
    const double time = ms ? fmin(fmax(*ms, 0), SHEPARD_MAX_GLIDE_MS) : 0;
    return (Glide){clock_getsystimeafter(time),
                   time > 0 ? (octaves_left(glide, 0) + octaves) / time : 0};
}

static bool follows_pitch(const t_panel *x)
{
    return x->controls.own_pitch && x->bell.pitch_hz > 0;
}

static t_float brightness_after(const t_panel *x, double ms)
{
    const BellCentre *const bell = &x->bell;
    const double users = x->controls.brightness - octaves_left(bell->brightness, ms);
    if (!follows_pitch(x))
        return (t_float)users;
    return (t_float)(users +
                     log2(2 * bell->pitch_hz / x->controls.inputs[SHEPARD_BASE]) +
                     octaves_left(bell->base, ms));
}

t_float shep_final_brightness(const t_panel *x)
{
    return brightness_after(x, SHEPARD_MAX_GLIDE_MS);
}

/* The segment lasts `ms`, unless a glide ends sooner. If `ms` is NULL and nothing
 * glides, the tones take their `smooth` time. */
static void send_segment(t_panel *x, const t_float *ms)
{
    const double left[] = {ms_left(x->bell.brightness),
                           follows_pitch(x) ? ms_left(x->bell.base) : 0};
    const double longest = fmax(left[0], left[1]);
    double length = ms ? fmax(*ms, 0) : STEP_MS;
    for (int i = 0; i < 2; i++)
        length = left[i] > 0 ? fmin(length, left[i]) : length;
    if (longest > length + ROUNDING_MS)
        clock_delay(x->bell.clock, length);
    else
        clock_unset(x->bell.clock);
    x->bell.target = shep_final_brightness(x);
    x->bell.is_due = false;
    t_atom atoms[] = {number_atom(brightness_after(x, length)), number_atom(length)};
    shep_tell_tones(x, "brightness", ms || longest > 0 ? 2 : 1, atoms);
}

void shep_continue_bell(t_panel *x)
{
    send_segment(x, &(t_float){SHEPARD_MAX_GLIDE_MS});
}

void shep_update_bell(t_panel *x, const t_float *ms)
{
    if (x->bell.is_due || shep_final_brightness(x) != x->bell.target)
        send_segment(x, ms);
}

void shep_change_bell(t_panel *x, const Message *message, Controls before)
{
    BellCentre *const bell = &x->bell;
    const bool base_was_gliding = follows_pitch(x) && ms_left(bell->base) > 0;
    if (sets(message, SHEPARD_BRIGHTNESS)) {
        const double change = (double)x->controls.brightness - before.brightness;
        bell->brightness = redirected(bell->brightness, change, message->ms);
        bell->is_due = true;
    } else if (sets(message, SHEPARD_BASE)) {
        const double ratio =
            x->controls.inputs[SHEPARD_BASE] / before.inputs[SHEPARD_BASE];
        bell->base = redirected(bell->base, log2(ratio), message->ms);
        bell->is_due = base_was_gliding;
    } else if (starts_again(message)) {
        bell->is_due = base_was_gliding || ms_left(bell->brightness) > 0;
        bell->brightness = bell->base = (Glide){0};
    } else if (message->kind == MESSAGE_WAVE || message->kind == MESSAGE_NOISE ||
               message->kind == MESSAGE_SAMPLE) {
        bell->pitch_hz = message->root_is_auto ? message->value : 0;
    }
}
