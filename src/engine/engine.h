/* The whole engine. Data flows one way through its stages,
 *
 *     control/  ->  layers/  ->  sound/
 *
 * and each may ask kernel/ for vector code. Only the public calls, here and in
 * offline/, see more than one stage. They carry plain values from each to the next. */
#ifndef SHEPARD_ENGINE_H
#define SHEPARD_ENGINE_H

#include "control/control.h"
#include "sound/sound.h"

struct shepard {
    const Kernel *kernel;
    Control control;
    Layers layers;
    Sound sound;
};

/* Does the work of shepard_new() in the caller's memory, but with no room for formants.
 */
bool shep_init(shepard *tone, double sample_rate, int channels);

/* Moves on as if so many samples had been rendered with no inputs. */
void shep_skip(shepard *tone, size_t frames);

/* Hands the layers the end of the last span, if they have not had it. */
static inline void pass_advance(Control *control, Layers *layers)
{
    if (control->has_advance)
        shep_layers_advance(layers, &control->advance);
    control->has_advance = false;
}

/* Brings the layers up to date between two spans. */
static inline void pass_changes(Control *control, Layers *layers)
{
    pass_advance(control, layers);
    if (control->pending.any) {
        const Change change = shep_control_take_change(control);
        shep_layers_change(layers, &change);
    }
}

#endif
