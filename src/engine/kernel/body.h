/* The kernel's source. The file that includes it defines KERNEL, KERNEL_NAME, LANES
 * (floats in a vector) and perhaps KERNEL_TARGET (an attribute for each function).
 *
 *     sines/       plays layers that are sines
 *     waves/       plays layers that read a wave, and filters them
 *     generated/   the coefficients that scripts/fit_filters.py writes
 *
 * The headers beside this one serve both kinds of layer. */
#include "gains.h"
#include "read_inputs.h"
#include "sines/free.h"
#include "sines/locked.h"
#include "sweep.h"
#include "waves/decimate.h"
#include "waves/filter.h"
#include "waves/resonate.h"
#include "waves/wavetable.h"
#include "write_layer.h"

const Kernel KERNEL = {
    .name = KERNEL_NAME,
    .holds = input_holds,
    .tile_holds = tile_holds,
    .read = read_signal,
    .sweep = sweep_steadily,
    .sweep_modulated = sweep_modulated,
    .plan_gains = plan_gains,
    .clear = clear_channels,
    .play_locked = play_locked,
    .play_steady_tile = play_steady_tile,
    .play_free = play_free,
    .play_wavetables = play_wavetables,
    .play_decimated = play_decimated,
    .resonate = resonate,
    .write_signals = write_signals,
    .convolve = convolve,
    .halve = halve,
    .resample = resample,
};
