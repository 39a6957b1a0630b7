#include "worker_pace.h"

#include <math.h>
#include <string.h>

enum {
    /* A stall is no sign of a batch run, so the verdict outlasts its evidence. */
    TRUSTED_LOOKS_A_SLOT = 300 / LOOK_EVERY_MS
};

/* How far apart three greatest leads may be: this, and more for each slot in a window.
 */
#define JITTER_MS 3.5
#define JITTER_MS_A_SLOT 0.85
#define OVERTAKING_MS 30.0 /* a live Pd never gets this far past its ceiling */

/* Compares the last three windows of so many slots. Short ones give an early verdict,
 * and long ones suit a host that asks for thousands of frames at once. */
static void compare_windows(Pace *pace, int slots)
{
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int window = 0; window < 3; window++) {
        if ((pace->waits >> window * slots & ((UINT32_C(1) << slots) - 1)) == 0)
            return;
        double greatest = -HUGE_VAL;
        for (int i = 0; i < slots; i++)
            greatest = fmax(greatest, pace->leads_ms[window * slots + i]);
        low = fmin(low, greatest);
        high = fmax(high, greatest);
    }
    if (high - low > JITTER_MS + JITTER_MS_A_SLOT * slots)
        return;
    /* Short windows may all lie in a stall, so only the longest lower the ceiling. */
    pace->ceiling_ms = pace_is_live(pace) && 3 * slots < PACE_SLOTS
                           ? fmax(pace->ceiling_ms, high)
                           : high;
    if (pace->trusted_looks < TRUSTED_LOOKS_A_SLOT * slots)
        pace->trusted_looks = TRUSTED_LOOKS_A_SLOT * slots;
}

void shep_note_lead(Pace *pace, double lead_ms, bool has_waited)
{
    if (pace_is_live(pace))
        pace->trusted_looks =
            lead_ms > pace->ceiling_ms + OVERTAKING_MS ? 0 : pace->trusted_looks - 1;
    pace->greatest_ms = pace->looks ? fmax(pace->greatest_ms, lead_ms) : lead_ms;
    if (++pace->looks < LOOKS_A_SLOT)
        return;
    memmove(pace->leads_ms + 1, pace->leads_ms,
            (PACE_SLOTS - 1) * sizeof *pace->leads_ms);
    pace->leads_ms[0] = pace->greatest_ms;
    pace->waits = pace->waits << 1 | has_waited;
    pace->looks = 0;
    pace->slots += pace->slots < PACE_SLOTS;
    /* The shortest window is the easiest to match by chance, so it serves only at
     * first. */
    for (int slots = pace->slots < PACE_SLOTS ? 1 : 2; 3 * slots <= pace->slots;
         slots++)
        compare_windows(pace, slots);
}
