/* An input that holds still for a block is treated as a setting, and its changes glide.
 * An input that moves is a signal, and is followed exactly. A signal stays a signal, so
 * that a jump between two blocks acts like a jump within one. */
#include "control/control.h"

/* The signal takes over from wherever a glide has got to. */
static void stop_glide(Control *control, int input)
{
    Ramp *const ramp = &control->ramps[input];
    if (!ramp->frames_left)
        return;
    ramp_jump(ramp, ramp->value);
    control->setting[input] = input == SHEPARD_BASE ? exp2(ramp->value) : ramp->value;
}

bool shep_control_take_inputs(Control *control, const Kernel *kernel,
                              const shepard_sample *const *inputs, size_t frames,
                              Signals *signals)
{
    bool any_moves = false;
    for (int i = 0; i < SHEPARD_INPUT_COUNT; i++) {
        const shepard_sample *const in = inputs[i];
        signals->input[i] = NULL;
        if (!in)
            continue;
        const bool jumps =
            control_has_signal(control, i) && !same_bits(in[0], control->held[i]);
        const bool moves = jumps || !same_bits(in[0], in[frames - 1]) ||
                           (frames > 2 && !kernel->holds(in, in[0], frames));
        if ((!moves || !control->started) && !same_bits(in[0], control->held[i])) {
            shep_control_set(control, (shepard_setting)i, in[0]);
            control->held[i] = in[0];
        }
        if (!moves)
            continue;
        if (!any_moves)
            shep_control_interrupt(control);
        control->signal_bits |= (uint8_t)(1u << i);
        stop_glide(control, i);
        signals->input[i] = in;
        any_moves = true;
    }
    return control->inputs_moved = any_moves;
}
