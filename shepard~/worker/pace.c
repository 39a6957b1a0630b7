#include "pace.h"

#include <math.h>
#include <string.h>

/* A live Pd can stall, so the verdict "live" holds for three seconds of logical
 * time. */
enum { LIVE_READINGS = 3000 / READING_MS };

/* The three windows' peaks count as the same if they differ by no more than JITTER_MS +
 * JITTER_MS_A_PERIOD * (the periods in a window). */
#define JITTER_MS 3.5
#define JITTER_MS_A_PERIOD 0.85
#define OVERTAKING_MS 30.0 /* a live Pd never gets this far past its usual peak */

/* Compares the peaks of the last three windows, each `periods` long. Short windows give
 * an early verdict. Long ones suit a host that asks for thousands of frames at once. */
static void compare_windows(Pace *pace, int periods)
{
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int window = 0; window < 3; window++) {
        if ((pace->sleeps >> window * periods & ((UINT32_C(1) << periods) - 1)) == 0)
            return;
        double peak = -HUGE_VAL;
        for (int i = 0; i < periods; i++)
            peak = fmax(peak, pace->peaks_ms[window * periods + i]);
        low = fmin(low, peak);
        high = fmax(high, peak);
    }
    if (high - low > JITTER_MS + JITTER_MS_A_PERIOD * periods)
        return;
    /* Short windows may all lie in a time when Pd lags. If they lowered the usual peak,
     * catching up would look like overtaking. So only the longest may lower it. */
    pace->usual_peak_ms = pace_is_live(pace) && 3 * periods < PERIODS_KEPT
                              ? fmax(pace->usual_peak_ms, high)
                              : high;
    pace->live_readings = LIVE_READINGS;
}

void shep_note_pace(Pace *pace, double ahead_ms, bool has_slept)
{
    if (pace_is_live(pace))
        pace->live_readings = ahead_ms > pace->usual_peak_ms + OVERTAKING_MS
                                  ? 0
                                  : pace->live_readings - 1;
    pace->peak_ms = pace->readings ? fmax(pace->peak_ms, ahead_ms) : ahead_ms;
    if (++pace->readings < READINGS_A_PERIOD)
        return;
    memmove(pace->peaks_ms + 1, pace->peaks_ms,
            (PERIODS_KEPT - 1) * sizeof *pace->peaks_ms);
    pace->peaks_ms[0] = pace->peak_ms;
    pace->sleeps = pace->sleeps << 1 | has_slept;
    pace->readings = 0;
    pace->periods += pace->periods < PERIODS_KEPT;
    /* The shortest window is the easiest to match by chance, so it is only used until
     * enough periods are known. */
    for (int periods = pace->periods < PERIODS_KEPT ? 1 : 2;
         3 * periods <= pace->periods; periods++)
        compare_windows(pace, periods);
}
