/* Whether Pd keeps time with the wall clock, as it does when it plays live. m_pd.h has
 * no word for that, so it is judged from the lead: logical time less wall time.
 *
 * A live Pd runs ahead by its audio buffer and then waits, so its greatest lead comes
 * round again and again, whatever the buffer's size and however it stalls in between.
 * In a batch run the lead grows or shrinks without end. A crowded batch run can keep
 * real time for a while by chance, but it never waits. This file knows nothing of Pd.
 */
#ifndef SHEPARD_PACE_H
#define SHEPARD_PACE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    LOOK_EVERY_MS = 5, /* of logical time */
    LOOKS_A_SLOT = 25 / LOOK_EVERY_MS,
    PACE_SLOTS = 30
};

/* All zeros is its start. */
typedef struct {
    double leads_ms[PACE_SLOTS]; /* the greatest in each 25 ms, the latest first */
    uint32_t waits; /* a bit for each of those in which Pd waited, the latest lowest */
    int slots;      /* that are complete */
    int looks;      /* in the one under way */
    double greatest_ms; /* of those */
    double ceiling_ms;  /* the lead that came round */
    int trusted_looks;  /* for which Pd still counts as live */
} Pace;

/* `has_waited` is heeded only on the look that ends a slot, and is of that whole slot.
 */
void shep_note_lead(Pace *pace, double lead_ms, bool has_waited);

static inline bool pace_ends_slot(const Pace *pace)
{
    return pace->looks == LOOKS_A_SLOT - 1;
}

static inline bool pace_is_live(const Pace *pace)
{
    return pace->trusted_looks > 0;
}

#endif
