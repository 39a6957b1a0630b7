/* The control stage: it takes settings and inputs, and says how the next span moves.
 *
 *     inputs.c      sorts the inputs into those that hold and those that move
 *     control.c     takes settings
 *     changes.c     acts on the settings that had to wait for a block
 *     steady.c      plans a span in which only the position moves
 *     modulated.c   plans a span in which something glides, or an input moves
 *     advance.h     ends a span of either kind
 *     strike.c      shapes separate notes, each with the envelope in note.h
 *     cycle.c       keeps the position and the steps
 *
 * Each file calls only files that are listed after it.
 *
 * Each span has a sweep: the phase in turns, at each sample, of an oscillator that
 * begins the span on base and moves with the layers. Every layer's phase advances by a
 * multiple of the sweep. */
#ifndef SHEPARD_CONTROL_H
#define SHEPARD_CONTROL_H

#include "control/state.h"

/* The inputs that move in a block. Each of the others is NULL. */
typedef struct {
    const shepard_sample *input[SHEPARD_INPUT_COUNT];
} Signals;

/* ---- control.c. These check their arguments as shepard.h describes. ---- */

shepard_status shep_control_init(Control *control, double sample_rate);
void shep_control_reset(Control *control);
shepard_status shep_control_set_sample_rate(Control *control, double sample_rate);
shepard_status shep_control_set(Control *control, shepard_setting setting,
                                double value);
shepard_status shep_control_glide(Control *control, shepard_setting setting,
                                  double value, double ms);
shepard_status shep_control_set_scale(Control *control, const double *semitones,
                                      size_t count);

shepard_events shep_control_take_events(Control *control);

/* Removes the band's lower edge. An engine from shepard_new_layer() needs this, because
 * its gain has no fade at 20 Hz. */
void shep_control_remove_floor(Control *control);

/* Asks for a crossfade to a new bank, whose envelope has this shape. */
void shep_control_crossfade(Control *control, Shape shape);

/* Ends the steady span, if one is under way, so that the next is planned afresh. */
void shep_control_interrupt(Control *control);

/* ---- inputs.c ---- */

/* Treats each input that holds still as a setting, and lists the others in `signals`.
 * Returns whether any input moves. */
bool shep_control_take_inputs(Control *control, const Kernel *kernel,
                              const shepard_sample *const *inputs, size_t frames,
                              Signals *signals);

/* ---- changes.c ---- */

/* Applies the pending changes, and returns what the layers must do. Call it between
 * spans, whenever `pending.any` is set. */
Change shep_control_take_change(Control *control);

/* ---- strike.c ---- */

/* Gives the live bank a new note, or a sustained tone if `strike` is 0. */
void shep_start_note(Control *control);

/* Hands the present note to the old bank, where it fades out, and starts a new one. */
void shep_start_release(Control *control);

/* Shortens the crossfade or release that a strike is waiting for. */
void shep_hasten_crossfade(Control *control);

/* The next three are needed only if `notes.has_struck` is set. The first shortens a
 * span so that straight lines can follow the note's envelope. The second puts the
 * notes' gains into the span, and the third moves the notes on when it has been played.
 */
int shep_notes_limit(const Control *control, int frames);
void shep_notes_plan(const Control *control, Span *span);
void shep_notes_advance(Control *control, int frames);

/* ---- steady.c ---- */

/* Plans a steady span, which may last for several blocks. The coefficients of its sweep
 * are left in `steady.sweep`. */
const Span *shep_steady_plan(Control *control);

/* Ends the span after the `steady.done` samples that were played, and leaves the
 * result in `advance`. */
void shep_steady_end(Control *control);

/* ---- modulated.c ---- */

/* Plans a span of up to `frames` samples, at most a tile, and writes its sweep to
 * `tile`. It also advances the control state past the span, and leaves the result in
 * `advance`. `top` is the distance in octaves from base to the highest layer that
 * sounds. */
void shep_modulated_plan(Control *control, const Kernel *kernel, const Signals *signals,
                         int frames, double top, Span *span, Tile *tile);

#endif
