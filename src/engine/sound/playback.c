#include "sound/playback.h"

/* The size of the buffer for all speakers' oversampled ("fine") samples. The buffer is
 * on the stack and so is kept small. With many speakers, a tile is played in pieces. */
enum { FINE_ROOM = 2048 };

/* The room that one speaker needs in that buffer. It is rounded up, because the kernel
 * reads whole vectors. */
static size_t stride_for(int count)
{
    return 2 * (size_t)((count + MOST_LANES - 1) & -MOST_LANES);
}

/* The signal path from one or two banks to the output. */
typedef struct {
    const Bank *banks[2]; /* either may be NULL */
    int channels; /* that have a decimator, which a later bank may come to use */
    int speakers;
    Decimators *decimators;
    FormantFilter *filter; /* NULL if there is none */
    const Fader *fader;
} Route;

/* How a speaker of a wide layout reads an ensemble. Every second one reads it backward.
 * That is unrelated to the forward loop, and keeps the octaves locked, so stereo is the
 * steadiest. Further pairs start at other ninths of the loop. Doubling a ninth never
 * gives a whole loop, so their even harmonics are unrelated too. Steps of four ninths
 * keep neighbours far apart. */
static Mipmap ensemble_for(int speaker, const shepard_wave *wave)
{
    Mipmap own = speaker % 2 ? wave->backward->mipmap : wave->mipmap;
    own.start = own.length / 9 * (speaker / 2 * 4 % 9);
    return own;
}

static void play_bank(const Bank *bank, const Kernel *kernel, const Tile *tile,
                      shepard_sample *const *fine)
{
    const shepard_wave *const wave = bank->source.wave;
    const Mipmap *const mipmap =
        bank_plays_once(bank) ? &wave->from_onset : &wave->mipmap;
    kernel->play_wavetables(fine, &bank->oscillators, &bank->ring, bank->locked, mipmap,
                            tile);
    for (int i = 1; i < bank->copies; i++) {
        const Mipmap own = wave->backward ? ensemble_for(i, wave) : *mipmap;
        kernel->play_wavetables(fine + i, &bank->oscillators, &bank->ring, bank->locked,
                                &own, tile);
    }
}

static void play_piece(const Route *route, const Kernel *kernel, const Tile *tile,
                       shepard_sample *const *outputs, size_t offset, bool add)
{
    _Alignas(64) shepard_sample room[FINE_ROOM], *fine[SHEPARD_MAX_CHANNELS];
    const size_t stride = stride_for(tile->count);
    memset(room, 0, (size_t)route->speakers * stride * sizeof *room);
    for (int i = 0; i < route->speakers; i++)
        fine[i] = room + (size_t)i * stride;
    for (int i = 0; i < 2; i++)
        if (route->banks[i])
            play_bank(route->banks[i], kernel, tile, fine);
    const Fader *const fader = route->fader;
    const Series gain = {(float)(fader->gain + fader->slope * (tile->done + 1)),
                         (float)fader->slope};
    Decimator *const decimators = route->decimators->speakers;
    FormantFilter *const filter = route->filter;
    if (!filter) {
        for (int i = 0; i < route->speakers; i++)
            kernel->play_decimated(outputs[i] + offset, add, &decimators[i], fine[i],
                                   tile->count, gain);
        return;
    }
    const Series opening = shep_open_formant_filter(filter, tile->count);
    _Alignas(64) shepard_sample flat[TILE] = {0};
    for (int i = 0; i < route->speakers; i++) {
        kernel->play_decimated(flat, false, &decimators[i], fine[i], tile->count,
                               opening);
        kernel->resonate(outputs[i] + offset, add, &filter->speakers[i],
                         &filter->resonators, flat, tile->count, gain);
    }
}

/* After a silence the filters must be cleared, or they would play the tail of the sound
 * that came before it. */
static bool follows_silence(const Fader *fader, const Tile *tile)
{
    return fader->gain == 0.0 && tile->done == 0;
}

static void play_route(const Route *route, const Kernel *kernel, const Tile *tile,
                       shepard_sample *const *outputs, size_t offset, bool add)
{
    if (follows_silence(route->fader, tile))
        memset(route->decimators, 0, (size_t)route->channels * sizeof(Decimator));
    if (fader_is_silent(route->fader)) {
        for (int i = 0; !add && i < route->speakers; i++)
            memset(outputs[i] + offset, 0, (size_t)tile->count * sizeof **outputs);
        return;
    }
    if (stride_for(tile->count) * (size_t)route->speakers <= FINE_ROOM) {
        play_piece(route, kernel, tile, outputs, offset, add);
        return;
    }
    _Static_assert(2 * MOST_LANES * SHEPARD_MAX_CHANNELS <= FINE_ROOM, "a piece fits");
    const int most = FINE_ROOM / (2 * route->speakers) & -MOST_LANES;
    for (int n = 0; n < tile->count; n += most) {
        Tile piece;
        memcpy(piece.turns, tile->turns + n,
               (size_t)lesser_int(TILE - n, most) * sizeof *piece.turns);
        piece.turns_before = n ? tile->turns[n - 1] : tile->turns_before;
        piece.done = tile->done + n;
        piece.count = lesser_int(tile->count - n, most);
        play_piece(route, kernel, &piece, outputs, offset + (size_t)n, add);
    }
}

void shep_play_plain_waves(Decimators *decimators, const Kernel *kernel,
                           const Layers *layers, const Tile *tile,
                           shepard_sample *const *outputs, size_t offset, bool add)
{
    const bool has_old = layers->crossfading && bank_plays_plain_wave(&layers->old);
    const Route route = {{bank_plays_plain_wave(&layers->live) ? &layers->live : NULL,
                          has_old ? &layers->old : NULL},
                         layers->channels,
                         layers->speakers,
                         decimators,
                         NULL,
                         &layers->wave_fader};
    play_route(&route, kernel, tile, outputs, offset, add);
}

void shep_play_formants(FormantPath *path, const Kernel *kernel, const Layers *layers,
                        const Bank *bank, const Tile *tile,
                        shepard_sample *const *outputs, size_t offset, bool add)
{
    /* A sample rate of 0 has the filter cleared and tuned afresh. Every new bank starts
     * from silence, so it never inherits another bank's filter. */
    if (follows_silence(&bank->fader, tile))
        path->filter.sample_rate = 0.0;
    if (path->filter.sample_rate != layers->sample_rate &&
        !fader_is_silent(&bank->fader))
        shep_tune_formant_filter(&path->filter, bank->source.formants,
                                 layers->sample_rate, bank_speakers(bank));
    const Route route = {
        {bank},        bank_speakers(bank), bank_speakers(bank), &path->decimators,
        &path->filter, &bank->fader};
    play_route(&route, kernel, tile, outputs, offset, add);
}
