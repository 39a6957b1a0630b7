/* In a clear note, hum is any partial that lies at least a semitone below the pitch,
 * and is at least 12 dB weaker than the note. Whitening would raise hum to a second
 * note, so hum is removed. */
#include "listen/moment.h"

#include "number.h"

#include <math.h>

#define LOUDEST_HUM 0.063 /* of the note's power: -12 dB */
/* Hum must lie a semitone below the pitch, so that no fundamental is taken for hum. */
#define UNDER_THE_PITCH 0.94
#define STEADY_MAINS_TOLERANCE 0.015
/* Two pitches that differ by more than this ratio are not the same note. */
#define ANOTHER_PITCH 1.5

static bool is_at_mains(double hz, double tolerance)
{
    static const double mains_hz[] = {50, 60, 100, 120};
    for (size_t i = 0; i < sizeof mains_hz / sizeof *mains_hz; i++)
        if (fabs(hz / mains_hz[i] - 1) < tolerance)
            return true;
    return false;
}

static void drop_partial(Timbre *timbre, int index)
{
    timbre->tonal -= timbre->partials[index].power;
    timbre->count--;
    for (int i = index; i < timbre->count; i++)
        timbre->partials[i] = timbre->partials[i + 1];
}

Timbre shep_without_mains(const Timbre *timbre, double tolerance)
{
    Timbre rest = *timbre;
    /* The first partial is the strongest, and so is never hum. */
    for (int i = rest.count - 1; i > 0; i--)
        if (is_at_mains(rest.partials[i].frequency * rest.sample_rate, tolerance) &&
            rest.partials[i].power < LOUDEST_HUM * timbre->tonal)
            drop_partial(&rest, i);
    return rest;
}

/* Hum at 100 Hz under a note at 200 Hz passes for that note's fundamental. So the pitch
 * is estimated again without the mains partials. The new pitch wins if it is a higher
 * note, and if its harmonics hold as much power as the old pitch's did, apart from the
 * hum. */
static Pitch pitch_without_mains(const Analysis *analysis)
{
    const Timbre rest = shep_without_mains(&analysis->timbre, STEADY_MAINS_TOLERANCE);
    const Pitch before = analysis->pitch, after = shep_find_pitch(&rest);
    const double hum = analysis->timbre.tonal - rest.tonal;
    const bool wins = after.frequency > ANOTHER_PITCH * before.frequency &&
                      after.clarity > before.clarity - hum - 2 * SIGNIFICANT_POWER;
    return wins ? after : before;
}

Moment shep_drop_hum(Moment moment)
{
    const Pitch pitch = pitch_without_mains(&moment.analysis);
    if (!is_clear_note(pitch))
        return moment;
    if (pitch.frequency > moment.analysis.pitch.frequency) {
        moment.analysis.pitch = pitch;
        moment.reported_pitch = pitch.frequency;
    }
    Timbre *const timbre = &moment.analysis.timbre;
    for (int i = timbre->count - 1; i > 0; i--)
        if (timbre->partials[i].frequency < UNDER_THE_PITCH * pitch.frequency &&
            timbre->partials[i].power < LOUDEST_HUM * pitch.clarity)
            drop_partial(timbre, i);
    return moment;
}
