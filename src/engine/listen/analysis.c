/* The timbre and pitch of a clip. Rumble, which wind or handling leaves under the range
 * of hearing, is kept out of both. */
#include "listen/moment.h"

#include "band.h"
#include "number.h"

/* Every noise has a little power below 20 Hz. That power counts as rumble if its share
 * of the total is more than PLAIN_RUMBLE. A share of more than FAINT_RUMBLE is enough
 * if the two octaves above 20 Hz hold less. */
#define PLAIN_RUMBLE 0.25
#define FAINT_RUMBLE 0.003

/* The fraction of a clip's energy that is trimmed from each end. */
#define QUIET_END 1e-4

/* The window would all but hide a short sound at either end of a clip. So the silence
 * round the sound is left off. */
static Clip without_silent_ends(Clip clip)
{
    const float *from = clip.points, *to = from + clip.count;
    const double mean = mean_of(clip);
    const double quiet = QUIET_END * energy_of(clip, mean);
    for (double sum = 0.0; to - from > SHORTEST_MOMENT && sum < quiet; to--)
        sum += (to[-2] - mean) * (to[-2] - mean);
    for (double sum = 0.0; to - from > SHORTEST_MOMENT && sum < quiet; from++)
        sum += (from[1] - mean) * (from[1] - mean);
    /* The loops do not count the outermost points. If a click on one of those is the
     * only sound, they have trimmed it away, and the whole clip must serve. */
    const Clip trimmed = {from, (int)(to - from), clip.sample_rate};
    return energy_of(trimmed, mean_of(trimmed)) > 0.0 ? trimmed : clip;
}

/* A note can seem to lie below 20 Hz, if its recording has a higher sample rate than
 * was assumed. Such a note is not rumble. We know it by the power above 20 Hz, which is
 * either negligible or mostly in the note's harmonics. */
static bool has_rumble(const Timbre *timbre, Pitch pitch, double lowest)
{
    const double under = shep_power_under(timbre, lowest), above = 1 - under;
    const bool is_a_note =
        above < NEGLIGIBLE_POWER ||
        (pitch.frequency < lowest && pitch.clarity - under > above / 2);
    const bool stands_out =
        under > FAINT_RUMBLE && 2 * under > shep_power_under(timbre, 4 * lowest);
    return !is_a_note && (under > PLAIN_RUMBLE || stands_out);
}

bool shep_is_deep(const Timbre *timbre)
{
    return shep_power_under(timbre, FLOOR_HZ / timbre->sample_rate) > PLAIN_RUMBLE;
}

Analysis shep_analyse(Fft *fft, Clip clip)
{
    const double lowest = FLOOR_HZ / clip.sample_rate;
    Analysis analysis = {.timbre = shep_find_timbre(fft, without_silent_ends(clip))};
    Timbre *const timbre = &analysis.timbre;
    analysis.pitch = shep_find_pitch(timbre);
    analysis.was_deep = shep_is_deep(timbre);
    if (has_rumble(timbre, analysis.pitch, lowest)) {
        shep_drop_under(timbre, lowest);
        analysis.pitch = shep_find_pitch(timbre);
    }
    return analysis;
}
