#include "sound/playback.h"

#include "wave.h"

/* Room for all speakers' samples at twice the rate. It is kept small for the sake of
 * the stack, so a large ring plays a tile in pieces. */
enum { FINE_ROOM = 2048 };

/* The kernel reads whole vectors. */
static size_t stride_for(int count)
{
    return 2 * (size_t)((count + MOST_LANES - 1) & -MOST_LANES);
}

static void add_bank(shepard_sample *const *fine, const Kernel *kernel,
                     const Bank *bank, const Tile *tile)
{
    if (bank->source.wave)
        kernel->play_wavetables(fine, &bank->oscillators, &bank->ring, bank->locked,
                                &bank->source.wave->mipmap, tile);
}

static void play_piece(Decimators *decimators, const Kernel *kernel,
                       const Layers *layers, const Tile *tile,
                       shepard_sample *const *outputs, size_t offset, bool add)
{
    _Alignas(64) shepard_sample room[FINE_ROOM], *fine[SHEPARD_MAX_CHANNELS];
    const size_t stride = stride_for(tile->count);
    memset(room, 0, (size_t)layers->speakers * stride * sizeof *room);
    for (int i = 0; i < layers->speakers; i++)
        fine[i] = room + (size_t)i * stride;
    add_bank(fine, kernel, &layers->live, tile);
    if (layers->crossfading)
        add_bank(fine, kernel, &layers->old, tile);

    const Fader *const fader = &layers->wave_fader;
    const Series gain = {(float)(fader->gain + fader->slope * (tile->done + 1)),
                         (float)fader->slope};
    for (int i = 0; i < layers->speakers; i++)
        kernel->play_decimated(outputs[i] + offset, add, &decimators->speakers[i],
                               fine[i], tile->count, gain);
}

void shep_play_waves(Decimators *decimators, const Kernel *kernel, const Layers *layers,
                     const Tile *tile, shepard_sample *const *outputs, size_t offset,
                     bool add)
{
    const Fader *const fader = &layers->wave_fader;
    /* What the filter remembers from before a silence must not come after it. */
    if (fader->gain == 0.0 && tile->done == 0)
        memset(decimators, 0, (size_t)layers->speakers * sizeof *decimators->speakers);
    if (fader->gain == 0.0 && fader->end == 0.0) {
        for (int i = 0; !add && i < layers->speakers; i++)
            memset(outputs[i] + offset, 0, (size_t)tile->count * sizeof **outputs);
        return;
    }
    if (stride_for(tile->count) * (size_t)layers->speakers <= FINE_ROOM) {
        play_piece(decimators, kernel, layers, tile, outputs, offset, add);
        return;
    }
    _Static_assert(2 * MOST_LANES * SHEPARD_MAX_CHANNELS <= FINE_ROOM, "a piece fits");
    const int most = FINE_ROOM / (2 * layers->speakers) & -MOST_LANES;
    for (int n = 0; n < tile->count; n += most) {
        Tile piece;
        memcpy(piece.turns, tile->turns + n,
               (size_t)lesser_int(TILE - n, most) * sizeof *piece.turns);
        piece.turns_before = n ? tile->turns[n - 1] : tile->turns_before;
        piece.done = tile->done + n;
        piece.count = lesser_int(tile->count - n, most);
        play_piece(decimators, kernel, layers, &piece, outputs, offset + (size_t)n,
                   add);
    }
}
