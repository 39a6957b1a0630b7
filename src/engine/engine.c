/* Making an engine, and taking its settings. */
#include "engine.h"

#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(shepard) < (15 << 10),
               "an instance and its host stay under 16 KiB");

static bool is_sample_rate(double sample_rate)
{
    return is_finite(sample_rate) && sample_rate >= 1.0 && sample_rate <= 1e8;
}

int shep_smooth_frames(const shepard *tone)
{
    return (int)(tone->setting[SHEPARD_SMOOTH] * 0.001 * tone->sample_rate + 0.5);
}

bool shep_init(shepard *tone, double sample_rate, int channels)
{
    if (!is_sample_rate(sample_rate) || channels < 1 || channels > SHEPARD_MAX_CHANNELS)
        return false;
    memset(tone, 0, sizeof *tone);
    tone->kernel = shep_kernel_at(0);
    tone->channels = channels;
    tone->placed_by = SHEPARD_SETTING_COUNT;
    tone->envelope.shape = SHAPE_GAUSS;
    for (int i = 0; i < SHEPARD_SETTING_COUNT; i++)
        tone->setting[i] = shepard_info((shepard_setting)i)->initial;
    for (int i = 0; i < SHEPARD_INPUT_COUNT; i++)
        tone->held[i] = (shepard_sample)tone->setting[i];
    shepard_set_sample_rate(tone, sample_rate);
    shepard_reset(tone);
    return true;
}

shepard *shepard_new(double sample_rate, int channels)
{
    shepard *const tone = malloc(sizeof *tone);
    if (tone && shep_init(tone, sample_rate, channels))
        return tone;
    free(tone);
    return NULL;
}

void shepard_free(shepard *tone)
{
    free(tone);
}

void shepard_copy(shepard *to, const shepard *from)
{
    *to = *from;
}

void shepard_reset(shepard *tone)
{
    before_change(tone);
    tone->started = false;
    tone->waiting.any = true;
    tone->events = (shepard_events){0, -1};
}

shepard_status shepard_set_sample_rate(shepard *tone, double sample_rate)
{
    if (!is_sample_rate(sample_rate))
        return SHEPARD_OUT_OF_RANGE;
    if (sample_rate == tone->sample_rate)
        return SHEPARD_OK;
    before_change(tone);
    const double stretch = sample_rate * tone->sample_time;
    tone->sample_rate = sample_rate;
    tone->sample_time = 1.0 / sample_rate;
    /* The series for the sweep hold up to an eighth of an octave a sample. */
    tone->most_rate = lesser(shepard_info(SHEPARD_RATE)->maximum, sample_rate / 8);
    tone->rate.value = clamp(tone->rate.value, -tone->most_rate, tone->most_rate);
    tone->rate.target = limited_rate(tone);
    for (int i = 0; i <= GLIDE_COUNT; i++) {
        Glide *const glide = i < GLIDE_COUNT ? &tone->glides[i] : &tone->course.lag;
        const double frames = lesser(glide->frames_left * stretch, 10 * sample_rate);
        glide_start(glide, glide->target, (int)ceil(frames));
    }
    return SHEPARD_OK;
}

/* Marks a change for the next block, and returns its glide time. */
static int wait_for_block(shepard *tone, bool *change)
{
    before_change(tone);
    *change = tone->waiting.any = true;
    return shep_smooth_frames(tone);
}

static void set_steps(shepard *tone, int steps, bool has_scale)
{
    Course *const course = &tone->course;
    tone->waiting.place_frames = wait_for_block(tone, &tone->waiting.steps);
    course->steps = steps;
    course->has_scale = has_scale;
    shep_course_place(course, course->position);
}

static void start_glide(shepard *tone, Glide *glide, double target)
{
    before_change(tone);
    glide_start(glide, target, shep_smooth_frames(tone));
}

static void act_on(shepard *tone, shepard_setting setting)
{
    const double value = tone->setting[setting];
    switch (setting) {
    case SHEPARD_RATE:
        start_glide(tone, &tone->rate, limited_rate(tone));
        break;
    case SHEPARD_BASE:
        start_glide(tone, &tone->pitch, log2(value));
        break;
    case SHEPARD_OCTAVES:
        start_glide(tone, &tone->octaves, value);
        break;
    case SHEPARD_AMP:
        start_glide(tone, &tone->amp, value);
        break;
    case SHEPARD_SPREAD:
        start_glide(tone, &tone->spread, value);
        break;
    case SHEPARD_POSITION:
    case SHEPARD_NOTE:
        tone->placed_by = setting;
        tone->waiting.place_frames = wait_for_block(tone, &tone->waiting.place);
        break;
    case SHEPARD_STEPS:
        set_steps(tone, (int)value, false);
        break;
    case SHEPARD_INTERVAL:
        tone->waiting.shape_frames = wait_for_block(tone, &tone->waiting.shape);
        break;
    case SHEPARD_SMOOTH:
    case SHEPARD_SETTING_COUNT:
        break;
    }
}

shepard_status shepard_set(shepard *tone, shepard_setting setting, double value)
{
    const shepard_setting_info *const info = shepard_info(setting);
    if (!info || !is_finite(value))
        return SHEPARD_OUT_OF_RANGE;
    value = clamp(flush_tiny(value), info->minimum, info->maximum);
    value = info->whole ? floor(value) : value;
    /* A repeated value must not restart its glide, but a place is gone to afresh. */
    const bool acts_again = setting == SHEPARD_POSITION || setting == SHEPARD_NOTE ||
                            (setting == SHEPARD_STEPS && tone->course.has_scale);
    if (value == tone->setting[setting] && !acts_again)
        return SHEPARD_OK;
    tone->setting[setting] = value;
    if (setting < SHEPARD_INPUT_COUNT)
        tone->held[setting] = (shepard_sample)value;
    act_on(tone, setting);
    return SHEPARD_OK;
}

double shepard_get(const shepard *tone, shepard_setting setting)
{
    return shepard_info(setting) ? tone->setting[setting] : 0.0;
}

shepard_status shepard_set_scale(shepard *tone, const double *semitones, size_t count)
{
    if (count && !semitones)
        return SHEPARD_NULL_POINTER;
    if (count > SHEPARD_MAX_STEPS)
        return SHEPARD_OUT_OF_RANGE;
    for (size_t i = 0; i < count; i++)
        if (!is_finite(semitones[i]))
            return SHEPARD_OUT_OF_RANGE;
    set_steps(tone, (int)count, count > 0);
    tone->setting[SHEPARD_STEPS] = 0.0;
    for (size_t i = 0; i < count; i++)
        tone->course.semitones[i] = flush_tiny(semitones[i]);
    return SHEPARD_OK;
}

shepard_status shepard_set_envelope(shepard *tone, shepard_envelope envelope)
{
    if (!shepard_envelope_name(envelope))
        return SHEPARD_OUT_OF_RANGE;
    const Shape shape = envelope == SHEPARD_GAUSS ? SHAPE_GAUSS : SHAPE_COSINE;
    if (shape != tone->envelope.shape) {
        tone->waiting.shape_frames = wait_for_block(tone, &tone->waiting.shape);
        tone->envelope.shape = shape;
    }
    return SHEPARD_OK;
}

shepard_status shepard_set_curve(shepard *tone, const double *points, size_t count)
{
    if (!points)
        return SHEPARD_NULL_POINTER;
    if (count < 2)
        return SHEPARD_OUT_OF_RANGE;
    tone->waiting.shape_frames = wait_for_block(tone, &tone->waiting.shape);
    shep_envelope_from_points(&tone->envelope, points, count);
    return SHEPARD_OK;
}

shepard_status shepard_use_kernel(shepard *tone, const char *name)
{
    if (!name)
        return SHEPARD_NULL_POINTER;
    for (int i = 0; shep_kernel_at(i); i++) {
        if (strcmp(name, shep_kernel_at(i)->name) == 0) {
            tone->kernel = shep_kernel_at(i);
            return SHEPARD_OK;
        }
    }
    return SHEPARD_NO_SUCH_KERNEL;
}
