/* The public call that renders a block. It cuts the block into spans, and takes each
 * span through the stages in turn. A tile is the most samples that the kernel plays in
 * one call. */
#include "engine.h"

/* Plays up to a tile of the steady span, and returns the number of samples played. */
static inline int play_steady(shepard *tone, shepard_sample *const *outputs,
                              size_t offset, int frames)
{
    Steady *const steady = &tone->control.steady;
    frames = lesser_int(frames, steady->frames - steady->done);
    if (outputs)
        sound_play_steady(&tone->sound, tone->kernel, &tone->layers, steady->sweep,
                          steady->done, frames, outputs, offset);
    steady->done += frames;
    if (steady->done == steady->frames)
        shep_steady_end(&tone->control);
    return frames;
}

/* Plays one modulated span, and returns its length. */
static int play_modulated(shepard *tone, const Signals *signals,
                          shepard_sample *const *outputs, size_t offset, int frames)
{
    Signals here = {{NULL}};
    for (int i = 0; signals && i < SHEPARD_INPUT_COUNT; i++)
        here.input[i] = signals->input[i] ? signals->input[i] + offset : NULL;
    Span span;
    Tile tile;
    shep_modulated_plan(&tone->control, tone->kernel, &here, frames,
                        shep_layers_top(&tone->layers), &span, &tile);
    shep_layers_plan(&tone->layers, tone->kernel, &span);
    if (outputs)
        shep_sound_play(&tone->sound, tone->kernel, &tone->layers, &tile, outputs,
                        offset);
    return span.frames;
}

/* `signals` is NULL if no input moves. `outputs` is NULL if no sound is wanted. */
static void run(shepard *tone, const Signals *signals, shepard_sample *const *outputs,
                size_t frames)
{
    Control *const control = &tone->control;
    for (size_t offset = 0; offset < frames;) {
        /* Pieces end on multiples of TILE, so that most of them are whole tiles. */
        const size_t tile_left = TILE - offset % TILE;
        const int most =
            (int)(frames - offset < tile_left ? frames - offset : tile_left);
        if (!control->steady.frames) {
            pass_changes(control, &tone->layers);
            if (!signals && !control_is_changing(control))
                shep_layers_plan(&tone->layers, tone->kernel,
                                 shep_steady_plan(control));
        }
        const int done = control->steady.frames
                             ? play_steady(tone, outputs, offset, most)
                             : play_modulated(tone, signals, outputs, offset, most);
        control->clock += (uint32_t)done;
        offset += (size_t)done;
    }
    /* If a crossfade has just ended, this releases the old bank's wave without waiting
     * for the next block. */
    pass_advance(control, &tone->layers);
}

void shep_skip(shepard *tone, size_t frames)
{
    run(tone, NULL, NULL, frames);
}

bool shepard_render(shepard *tone, const shepard_sample *const *inputs,
                    shepard_sample *const *outputs, size_t frames)
{
    Control *const control = &tone->control;
    for (int i = 0; control->signal_bits && i < SHEPARD_INPUT_COUNT; i++)
        if (!inputs || !inputs[i])
            control_end_signal(control, i);
    Signals signals;
    const bool as_before = !inputs || frames == 0 ||
                           (frames == TILE && !control->inputs_moved &&
                            tone->kernel->tile_holds(inputs, control->held));
    const bool any_moves =
        !as_before &&
        shep_control_take_inputs(control, tone->kernel, inputs, frames, &signals);
    /* Most blocks lie inside a steady span that is already planned. */
    const int planned = control->steady.frames - control->steady.done;
    if (frames && frames <= (size_t)lesser_int(TILE, planned))
        control->clock += (uint32_t)play_steady(tone, outputs, 0, (int)frames);
    else
        run(tone, any_moves ? &signals : NULL, outputs, frames);
    return control->cycle.events.cycle != 0 || control->cycle.events.step >= 0;
}
