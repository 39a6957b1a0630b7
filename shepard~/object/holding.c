/* An object keeps a reference to each wave for as long as its engine may read it. */
#include "object.h"

enum { RELEASE_EVERY_MS = 100 };

/* Also called by a clock, for as long as an older wave is still fading out. */
void shep_release_unused_waves(t_shepard *x)
{
    int kept = 0;
    for (int i = 0; i < x->wave_count; i++) {
        if (x->tone && shepard_uses_wave(x->tone, x->waves[i]))
            x->waves[kept++] = x->waves[i];
        else
            shep_release_wave(x->waves[i]);
    }
    x->wave_count = kept;
    if (kept > 1 || (kept == 1 && x->waves[0] != x->last_wave))
        clock_delay(x->release_clock, RELEASE_EVERY_MS);
}

void shep_hold_wave(t_shepard *x, const shepard_wave *wave)
{
    bool is_held = false;
    for (int i = 0; i < x->wave_count; i++)
        is_held |= x->waves[i] == wave;
    if (is_held)
        shep_release_wave(wave);
    else if (wave)
        x->waves[x->wave_count++] = wave;
    x->last_wave = wave;
    shep_release_unused_waves(x);
}
