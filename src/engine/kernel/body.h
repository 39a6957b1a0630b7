/* The kernel's source. The file that includes it defines KERNEL, KERNEL_NAME, LANES
 * (floats in a vector) and perhaps KERNEL_TARGET (an attribute for each function). */
#include "decimate.h"
#include "filter.h"
#include "free.h"
#include "gains.h"
#include "inputs.h"
#include "locked.h"
#include "resonate.h"
#include "signals.h"
#include "sweep.h"
#include "wavetable.h"

const Kernel KERNEL = {
    .name = KERNEL_NAME,
    .holds = input_holds,
    .tile_holds = tile_holds,
    .read = read_signal,
    .sweep = sweep_steadily,
    .sweep_modulated = sweep_modulated,
    .plan_gains = plan_gains,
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
