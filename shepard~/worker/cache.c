#include "worker.h"

#include "thread.h"

#include <stdlib.h>
#include <string.h>

static Lock lock = LOCK_INITIALISER;

typedef enum { WAVEFORM, LOOP, FROZEN, ENSEMBLE } Kind;

/* An array is identified by its contents, since they may change under the same name. */
typedef struct {
    Kind kind;
    uint64_t hash; /* of the points, or the number of a built-in waveform */
    size_t count;
    size_t fade;
} Key;

typedef struct Entry {
    struct Entry *next;
    Key key;
    uint64_t users;
    shepard_wave *wave;
} Entry;

static Entry *entries;

/* Each step is invertible, so two arrays that differ in only one point never have the
 * same hash. */
static uint64_t add_to_hash(uint64_t hash, uint64_t bits)
{
    hash = (hash + bits + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 29;
}

static uint64_t hash_of(const shepard_sample *points, size_t count)
{
    uint64_t hash = 0;
    for (size_t n = 0; n < count; n++) {
        uint64_t bits = 0;
        memcpy(&bits, points + n, sizeof *points);
        hash = add_to_hash(hash, bits);
    }
    return hash;
}

/* Returns the wave with this key, and counts one more user of it. If the cache has no
 * such wave, `spare` is added as its entry. If `spare` is NULL too, so is the
 * result. */
static const shepard_wave *use(Key key, Entry *spare)
{
    shep_lock(&lock);
    Entry *entry = entries;
    while (entry && (entry->key.kind != key.kind || entry->key.hash != key.hash ||
                     entry->key.count != key.count || entry->key.fade != key.fade))
        entry = entry->next;
    if (!entry && spare) {
        spare->next = entries;
        entry = entries = spare;
    }
    if (entry)
        entry->users++;
    shep_unlock(&lock);
    return entry ? entry->wave : NULL;
}

static void free_entry(Entry *entry)
{
    shepard_wave_free(entry->wave);
    free(entry);
}

typedef struct {
    const shepard_wave *source;
    double cents;
} Ensemble;

static shepard_status prepare(shepard_wave **wave, Key key, const void *source)
{
    if (key.kind == WAVEFORM)
        return shepard_wave_new_waveform(wave, (shepard_waveform)key.hash);
    if (key.kind == LOOP)
        return shepard_wave_new(wave, source, key.count, key.fade);
    if (key.kind == ENSEMBLE) {
        const Ensemble *const ensemble = source;
        return shepard_wave_new_ensemble(wave, ensemble->source, ensemble->cents);
    }
    const Freeze *const freeze = source;
    return shepard_wave_new_frozen_with(wave, &freeze->excerpt, freeze->sample_rate,
                                        freeze->keeps_formants);
}

/* The lock is not held while a wave is prepared, since that would hold up other
 * instances of Pd. So two threads may prepare the same wave at once. The later one then
 * throws its copy away. */
static shepard_status find_or_prepare(const shepard_wave **wave, Key key,
                                      const void *source)
{
    *wave = use(key, NULL);
    if (*wave)
        return SHEPARD_OK;
    Entry *const entry = calloc(1, sizeof *entry);
    if (!entry)
        return SHEPARD_OUT_OF_MEMORY;
    entry->key = key;
    entry->users = key.kind == WAVEFORM; /* so a built-in wave is never freed */
    const shepard_status status = prepare(&entry->wave, key, source);
    *wave = entry->wave ? use(key, entry) : NULL;
    if (!*wave || *wave != entry->wave)
        free_entry(entry);
    return status;
}

shepard_status shep_retain_waveform(const shepard_wave **wave,
                                    shepard_waveform waveform)
{
    return find_or_prepare(wave, (Key){.kind = WAVEFORM, .hash = (uint64_t)waveform},
                           NULL);
}

shepard_status shep_retain_wave(const shepard_wave **wave, const shepard_sample *points,
                                size_t count, size_t fade)
{
    return find_or_prepare(wave, (Key){LOOP, hash_of(points, count), count, fade},
                           points);
}

shepard_status shep_retain_frozen(const shepard_wave **wave, const Freeze *freeze)
{
    const shepard_excerpt *const excerpt = &freeze->excerpt;
    uint64_t rate_bits = 0;
    memcpy(&rate_bits, &freeze->sample_rate, sizeof rate_bits);
    uint64_t hash =
        add_to_hash(hash_of(excerpt->points, excerpt->count), excerpt->has_onset);
    for (int i = 0; i < SHEPARD_STRETCHES; i++)
        hash = add_to_hash(hash, excerpt->starts[i]);
    hash = add_to_hash(add_to_hash(hash, rate_bits), freeze->keeps_formants);
    return find_or_prepare(wave, (Key){FROZEN, hash, excerpt->count, 0}, freeze);
}

/* Call this with the lock held. */
static Entry **link_to(const shepard_wave *wave)
{
    Entry **link = &entries;
    while ((*link)->wave != wave)
        link = &(*link)->next;
    return link;
}

/* An ensemble may outlive its source, so it is known by the source's key and not by its
 * address. */
shepard_status shep_retain_ensemble(const shepard_wave **wave,
                                    const shepard_wave *source, double cents)
{
    shep_lock(&lock);
    Key key = source ? (*link_to(source))->key : (Key){WAVEFORM, SHEPARD_SINE, 0, 0};
    shep_unlock(&lock);
    uint64_t cents_bits = 0;
    memcpy(&cents_bits, &cents, sizeof cents_bits);
    key.hash = add_to_hash(add_to_hash(add_to_hash(0, key.hash), key.kind), cents_bits);
    key.kind = ENSEMBLE;
    return find_or_prepare(wave, key, &(Ensemble){source, cents});
}

const shepard_wave *shep_retain_again(const shepard_wave *wave)
{
    if (wave) {
        shep_lock(&lock);
        (*link_to(wave))->users++;
        shep_unlock(&lock);
    }
    return wave;
}

void shep_release_wave(const shepard_wave *wave)
{
    if (!wave)
        return;
    shep_lock(&lock);
    Entry **const link = link_to(wave);
    Entry *const entry = *link;
    const bool last = --entry->users == 0;
    if (last)
        *link = entry->next;
    shep_unlock(&lock);
    if (last)
        free_entry(entry);
}
