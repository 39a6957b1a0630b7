/* The whole engine. Data flows one way through its stages,
 *
 *     control/  ->  layers/  ->  sound/
 *
 * and each stage may call the vector code in kernel/. Only the public calls, in this
 * folder and in offline/, see more than one stage. Those calls carry plain values from
 * each stage to the next. */
#ifndef SHEPARD_ENGINE_H
#define SHEPARD_ENGINE_H

#include "control/control.h"
#include "sound/sound.h"

struct shepard {
    const Kernel *kernel;
    Control control;
    Layers layers;
    Sound sound;
    bool is_on_downbeat; /* the last position came from shepard_downbeat() */
};

/* Does the work of shepard_new() in the caller's memory. It provides no formant
 * filters, so the engine must not be given a wave with formants. */
bool shep_init(shepard *tone, double sample_rate, int channels);

/* Advances the engine as if `frames` samples had been rendered with no inputs. */
void shep_skip(shepard *tone, size_t frames);

/* Tells the layers how the last span ended, unless they have already been told. */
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
