/* Files whose header gives the size of their sound: WAV, AIFF and their kin. */
#include "reading/container.h"

#include <string.h>

typedef struct {
    const char *mark; /* the file's first four bytes */
    const char *form; /* those from the eighth on, as far as it goes */
    const char *name;
    const char *sound; /* the chunk that holds it */
    int first;         /* where the first chunk begins */
    int name_bytes;    /* of a chunk, before its size */
    int size_bytes;
    int counted; /* bytes before its content that the size includes */
    int align;
    int lead; /* bytes of the sound's chunk that are no sound */
    bool big_endian;
} Layout;

static const Layout layouts[] = {
    {"RIFF", "WAVE", "a WAV file", "data", 12, 4, 4, 0, 2, 0, false},
    {"RIFX", "WAVE", "a WAV file", "data", 12, 4, 4, 0, 2, 0, true},
    {"RF64", "WAVE", "an RF64 file", "data", 12, 4, 4, 0, 2, 0, false},
    {"riff", "", "a W64 file", "data", 40, 16, 8, 24, 8, 0, false},
    {"FORM", "AIF", "an AIFF file", "SSND", 12, 4, 4, 0, 2, 8, true},
    {"FORM", "8SVX", "an 8SVX file", "BODY", 12, 4, 4, 0, 2, 0, true},
    {"caff", "desc", "a CAF file", "data", 8, 4, 8, 0, 1, 4, true},
};

enum {
    SLACK_BYTES = 8, /* some writers count a chunk's own head, or its padding */
    MP3_IN_WAV = 0x55
};

/* What writers put for a size that they cannot know: about 2^31 or 2^32, or more. */
static bool is_placeholder(uint64_t size)
{
    return (size >= 0x7e000000 && size <= 0x80000100) ||
           (size >= 0xfe000000 && size <= UINT32_MAX) || size >> 62;
}

static void mend(Part *part, int64_t at, int count, bool big_endian, int64_t size)
{
    const uint64_t number =
        count == 4 && size > UINT32_MAX ? UINT32_MAX : (uint64_t)size;
    part->mend_at = at;
    part->mend_count = count;
    for (int i = 0; i < count && i < (int)sizeof part->mend; i++)
        part->mend[i] = (uint8_t)(number >> 8 * (big_endian ? count - 1 - i : i));
}

typedef struct {
    char name[5];
    int64_t size_at;
    int size_bytes;
    int64_t content;
    uint64_t size; /* of the content */
} Chunk;

static Chunk chunk_at(const Input *input, const Layout *layout, int64_t at)
{
    uint8_t head[24];
    input_read(input, at, head, sizeof head);
    const uint64_t size =
        number_at(head + layout->name_bytes, layout->size_bytes, layout->big_endian);
    Chunk chunk = {.size_at = at + layout->name_bytes,
                   .size_bytes = layout->size_bytes,
                   .content = at + layout->name_bytes + layout->size_bytes,
                   .size = size > (uint64_t)layout->counted
                               ? size - (uint64_t)layout->counted
                               : 0};
    memcpy(chunk.name, head, 4);
    return chunk;
}

static bool fits(const Chunk *chunk, const Input *input)
{
    return chunk->content <= input->size &&
           chunk->size <= (uint64_t)(input->size - chunk->content);
}

/* The padding after a chunk is often missing. */
static int64_t after(const Chunk *chunk, const Layout *layout, const Part *part,
                     const Input *input)
{
    const int64_t end = chunk->content + (int64_t)chunk->size;
    const size_t count = (size_t)((part->start - end) & (layout->align - 1));
    uint8_t next[8];
    input_read(input, end, next, sizeof next);
    const bool is_missing = end == input->size || memcmp(next, layout->mark, 4) == 0 ||
                            memcmp(next, "TAG", 3) == 0 || memcmp(next, "ID3", 3) == 0;
    return is_missing ? end : end + (int64_t)count;
}

static bool has_header_at(const Input *input, const Layout *layout, int64_t at)
{
    return strcmp(chunk_at(input, layout, at).name, layout->mark) == 0;
}

/* Whether it is one more chunk of this part, and not sound, a tag or the next part. */
static bool is_trailer(const Chunk *chunk, const Layout *layout, const Input *input)
{
    for (int i = 0; i < 4; i++)
        if (chunk->name[i] < ' ' || chunk->name[i] > '~')
            return false;
    return fits(chunk, input) && strcmp(chunk->name, layout->mark) != 0 &&
           strcmp(chunk->name, layout->sound) != 0;
}

static void end_after_chunks(Part *part, const Input *input, const Layout *layout,
                             Chunk chunk)
{
    do {
        part->end = after(&chunk, layout, part, input);
        chunk = chunk_at(input, layout, part->end);
    } while (is_trailer(&chunk, layout, input));
    part->end = part->end < input->size ? part->end : input->size;
}

static void end_after_sound(Part *part, const Input *input, const Layout *layout,
                            Chunk sound)
{
    const int64_t header_bytes = sound.content + layout->lead - part->start;
    const Chunk next = chunk_at(input, layout, part->start + header_bytes);
    const bool is_empty = sound.size <= (uint64_t)layout->lead;
    if (fits(&sound, input) && (!is_empty || is_trailer(&next, layout, input))) {
        end_after_chunks(part, input, layout, sound);
        return;
    }
    /* A writer that cannot go back to its header may write it again, twice before the
     * sound and once after. */
    if ((is_empty || is_placeholder(sound.size)) &&
        has_header_at(input, layout, part->start + header_bytes)) {
        part->start += header_bytes;
        sound.size_at += header_bytes;
        sound.content += header_bytes;
        part->spare =
            has_header_at(input, layout, part->end - header_bytes) ? header_bytes : 0;
        part->end -= part->spare;
    }
    const int64_t held = part->end - sound.content;
    part->is_cut = held < 0 || !(is_empty || is_placeholder(sound.size) ||
                                 sound.size <= (uint64_t)held + SLACK_BYTES);
    mend(part, sound.size_at, sound.size_bytes, layout->big_endian,
         held + layout->counted);
}

static void read_chunks(Part *part, const Input *input, const Layout *layout)
{
    Chunk chunk = chunk_at(input, layout, part->start + layout->first);
    int64_t large_size_at = 0;
    uint8_t bytes[8], codec[2] = {0};
    for (; strcmp(chunk.name, layout->sound) != 0;
         chunk = chunk_at(input, layout, after(&chunk, layout, part, input))) {
        part->is_cut = !fits(&chunk, input) || !chunk.name[0];
        if (part->is_cut)
            return;
        if (strcmp(chunk.name, "ds64") == 0)
            large_size_at = chunk.content + 8;
        if (strcmp(chunk.name, "fmt ") == 0)
            input_read(input, chunk.content, codec, sizeof codec);
    }
    if (large_size_at && chunk.size == UINT32_MAX) {
        input_read(input, large_size_at, bytes, sizeof bytes);
        chunk.size = number_at(bytes, 8, false);
        chunk.size_at = large_size_at;
        chunk.size_bytes = 8;
    }
    end_after_sound(part, input, layout, chunk);
    Part inner = {.start = chunk.content, .end = part->end};
    if (number_at(codec, 2, false) == MP3_IN_WAV && is_mpeg(&inner, input)) {
        inner.is_cut |= part->is_cut;
        inner.end = part->end;
        *part = inner;
    }
}

/* An AU file has no chunks, but a header of the place and size of its sound. */
static void read_au(Part *part, const Input *input, const uint8_t *head,
                    bool big_endian)
{
    const int64_t content = part->start + (int64_t)number_at(head + 4, 4, big_endian);
    const int64_t size = (int64_t)number_at(head + 8, 4, big_endian);
    part->name = "an AU file";
    if (size > 0 && content + size <= input->size) {
        part->end = content + size;
        return;
    }
    part->is_cut = content > part->end || (size > part->end - content + SLACK_BYTES &&
                                           !is_placeholder((uint64_t)size));
    mend(part, part->start + 8, 4, big_endian, UINT32_MAX);
}

bool is_chunked(Part *part, const Input *input)
{
    uint8_t head[12];
    input_read(input, part->start, head, sizeof head);
    if (memcmp(head, ".snd", 4) == 0 || memcmp(head, "dns.", 4) == 0) {
        part->kind = PART_CHUNKED;
        read_au(part, input, head, head[0] == '.');
        return true;
    }
    for (const Layout *layout = layouts;
         layout < layouts + sizeof layouts / sizeof *layouts; layout++) {
        if (memcmp(head, layout->mark, 4) == 0 &&
            memcmp(head + 8, layout->form, strlen(layout->form)) == 0) {
            part->kind = PART_CHUNKED;
            part->name = layout->name;
            read_chunks(part, input, layout);
            return true;
        }
    }
    return false;
}
