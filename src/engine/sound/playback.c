#include "sound/playback.h"

#include "kernel/decimator.h"
#include "wave.h"

/* Room for all speakers' samples at twice the rate. It is kept small for the sake of
 * the stack, so a large ring plays a tile in pieces. */
enum { FINE_ROOM = 2048 };

_Static_assert(sizeof decimator / sizeof *decimator == DECIMATOR_HISTORY + 2,
               "the history holds all that the decimator reads");

static void add_bank(shepard_sample *const *fine, const Kernel *kernel,
                     const Bank *bank, const Tile *tile)
{
    if (bank->source.wave)
        kernel->play_wavetables(fine, &bank->oscillators, &bank->ring,
                                bank->mono_octaves, &bank->source.wave->mipmap, tile);
}

static void decimate(float *out, float *history, const Kernel *kernel,
                     const shepard_sample *fine, int count)
{
    /* The kernel reads whole vectors, so zeros must follow the samples. */
    float in[DECIMATOR_HISTORY + 2 * TILE + MOST_LANES];
    memcpy(in, history, DECIMATOR_HISTORY * sizeof *in);
    float *const end = in + DECIMATOR_HISTORY + (size_t)(2 * count);
    for (int n = 0; n < 2 * count; n++)
        in[DECIMATOR_HISTORY + n] = (float)fine[n];
    memset(end, 0, (size_t)(in + sizeof in / sizeof *in - end) * sizeof *in);
    kernel->decimate(out, in + 1, FILTER(decimator), count);
    memcpy(history, end - DECIMATOR_HISTORY, DECIMATOR_HISTORY * sizeof *in);
}

static void play_piece(Decimators *decimators, const Kernel *kernel,
                       const Layers *layers, const Tile *tile,
                       shepard_sample *const *outputs, size_t offset)
{
    shepard_sample room[FINE_ROOM], *fine[SHEPARD_MAX_CHANNELS];
    const size_t stride = 2 * (size_t)tile->count;
    memset(room, 0, (size_t)layers->speakers * stride * sizeof *room);
    for (int i = 0; i < layers->speakers; i++)
        fine[i] = room + (size_t)i * stride;
    add_bank(fine, kernel, &layers->live, tile);
    if (layers->crossfading)
        add_bank(fine, kernel, &layers->old, tile);

    const Fader *const fader = &layers->wave_fader;
    const float gain = (float)(fader->gain + fader->slope * (tile->done + 1));
    const float slope = (float)fader->slope;
    for (int i = 0; i < layers->speakers; i++) {
        float sound[TILE];
        decimate(sound, decimators->history[i], kernel, fine[i], tile->count);
        shepard_sample *const out = outputs[i] + offset;
        for (int n = 0; n < tile->count; n++)
            out[n] += sound[n] * (gain + slope * (float)n);
    }
}

void shep_play_waves(Decimators *decimators, const Kernel *kernel, const Layers *layers,
                     const Tile *tile, shepard_sample *const *outputs, size_t offset,
                     bool add)
{
    const Fader *const fader = &layers->wave_fader;
    for (int i = 0; i < layers->speakers; i++) {
        if (!add)
            memset(outputs[i] + offset, 0, (size_t)tile->count * sizeof **outputs);
        /* What the filter remembers from before a silence must not come after it. */
        if (fader->gain == 0.0 && tile->done == 0)
            memset(decimators->history[i], 0, sizeof decimators->history[i]);
    }
    if (fader->gain == 0.0 && fader->end == 0.0)
        return;
    if (2 * tile->count * layers->speakers <= FINE_ROOM) {
        play_piece(decimators, kernel, layers, tile, outputs, offset);
        return;
    }
    _Static_assert(2 * MOST_LANES * SHEPARD_MAX_CHANNELS <= FINE_ROOM, "a piece fits");
    for (int n = 0; n < tile->count; n += MOST_LANES) {
        Tile piece;
        memcpy(piece.turns, tile->turns + n, MOST_LANES * sizeof *piece.turns);
        piece.turns_before = n ? tile->turns[n - 1] : tile->turns_before;
        piece.done = tile->done + n;
        piece.count = lesser_int(tile->count - n, MOST_LANES);
        play_piece(decimators, kernel, layers, &piece, outputs, offset + (size_t)n);
    }
}
