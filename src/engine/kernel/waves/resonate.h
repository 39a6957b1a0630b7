/* A parallel bank of second-order sections, with a section in each lane. */
#ifndef SHEPARD_RESONATE_H
#define SHEPARD_RESONATE_H

#include "../vector.h"

enum {
    /* Vectors of sections whose state stays in registers for a whole tile. */
    HELD = LANES == 16 ? 2 : 4,
    HELD_SECTIONS = HELD * LANES
};

_Static_assert(SECTIONS % HELD_SECTIONS == 0, "the sections fill whole groups");

/* A state that has decayed to this is set to 0, long before it is denormal. */
#define QUIETEST_STATE 1e-12f

INLINE void store_state(float *to, Floats state)
{
    store_floats(to, only_where(magnitude(state) > QUIETEST_STATE, state));
}

/* Runs HELD_SECTIONS sections, from `first` on. The first group sets sums[n], and later
 * groups add to it. The sections' output at sample n is the sum of the lanes of
 * sums[n]. */
INLINE void run_group(Floats *sums, ResonatorState *state, const Resonators *bank,
                      int first, const shepard_sample *in, int count)
{
    Floats displacement[HELD], speed[HELD];
    EACH (v, HELD) {
        displacement[v] = load_floats(&state->displacement[first + v * LANES]);
        speed[v] = load_floats(&state->speed[first + v * LANES]);
    }
    ROLLED
    for (int n = 0; n < count; n++) {
        const Floats x = all_floats((float)in[n]);
        Floats sum = {0};
        EACH (v, HELD) {
            const int at = first + v * LANES;
            const Floats pull = x - displacement[v];
            const Floats part = speed[v] * load_floats(bank->from_speed + at);
            sum = (v ? sum + part : part) +
                  displacement[v] * load_floats(bank->from_displacement + at);
            displacement[v] += speed[v] * load_floats(bank->stiffness + at);
            speed[v] = pull + speed[v] * load_floats(bank->inertia + at);
        }
        sums[n] = first ? sums[n] + sum : sum;
    }
    EACH (v, HELD) {
        store_state(&state->displacement[first + v * LANES], displacement[v]);
        store_state(&state->speed[first + v * LANES], speed[v]);
    }
}

/* Shuffle patterns for horizontal addition. FOLD(a, b, PAIR) gives
 * a0 + a1, a2 + a3, b0 + b1, b2 + b3 in each group of four lanes. No value leaves its
 * group, so no shuffle has to cross the halves of a vector. */
#define PAIR_FIRST(lane) ((lane) / 4 * 4 + (lane) % 2 * 2 + (lane) % 4 / 2 * LANES)
#define PAIR_SECOND(lane) (PAIR_FIRST(lane) + 1)
/* FOLD(a, b, FOUR) adds neighbouring groups of four lanes, first of a and then of b. */
#define FOUR_FIRST(lane) ((lane) / 4 * 8 + (lane) % 4)
#define FOUR_SECOND(lane) (FOUR_FIRST(lane) + 4)
#define FOLD(a, b, kind) (SHUFFLE(a, b, kind##_FIRST) + SHUFFLE(a, b, kind##_SECOND))

/* Lane n is the sum of the lanes of rows[n]. */
INLINE Floats sum_rows(const Floats *rows)
{
    Floats fours[LANES / 4];
    EACH (i, LANES / 4) {
        const Floats *const row = rows + (size_t)i * 4;
        const Floats low = FOLD(row[0], row[1], PAIR),
                     high = FOLD(row[2], row[3], PAIR);
        fours[i] = FOLD(low, high, PAIR);
    }
#if LANES == 4
    return fours[0];
#elif LANES == 8
    return FOLD(fours[0], fours[1], FOUR);
#else
    const Floats low = FOLD(fours[0], fours[1], FOUR);
    const Floats high = FOLD(fours[2], fours[3], FOUR);
    return FOLD(low, high, FOUR);
#endif
}

ENTRY void resonate(shepard_sample *out, bool add, ResonatorState *state,
                    const Resonators *bank, const shepard_sample *in, int count,
                    Series gain)
{
    Floats sums[TILE];
    EACH (group, SECTIONS / HELD_SECTIONS)
        run_group(sums, state, bank, group * HELD_SECTIONS, in, count);
    for (int n = count; n % LANES; n++)
        sums[n] = (Floats){0};
    for (int n = 0; n < count; n += LANES) {
        const Floats sound = sum_rows(sums + n) + bank->direct * load_samples(in + n);
        put_samples(out + n, add,
                    sound * (gain.x + gain.step * (LANE_NUMBERS + (float)n)),
                    count - n);
    }
}

#endif
