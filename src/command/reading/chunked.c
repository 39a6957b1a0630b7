/* Files whose header gives the size of their sound: WAV, AIFF and their kin. */
#include "reading/container.h"

#include <string.h>

typedef struct {
    const char *mark; /* the file's first four bytes */
    const char *form; /* the bytes expected at offset 8 */
    const char *name;
    const char *sound; /* the name of the chunk that holds the sound */
    int first;         /* where the first chunk begins */
    int name_bytes;    /* of a chunk, before its size */
    int size_bytes;
    int counted; /* bytes of a chunk's header that its size includes */
    int align;
    int lead; /* bytes at the start of the sound's chunk that are not sound */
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
    SLACK_BYTES = 8, /* some writers count a chunk's header, or its padding */
    MP3_IN_WAV = 0x55,
    VORBIS_IN_WAV = 0x67 /* the high byte of Vorbis's six format tags */
};

/* What writers put for a size that they cannot know: about 2^31 or 2^32, or more. */
static bool is_placeholder(uint64_t size)
{
    return (size >= 0x7e000000 && size <= 0x80000100) ||
           (size >= 0xfe000000 && size <= UINT32_MAX) || size >> 62;
}

static void mend(Container *container, int64_t at, int count, bool big_endian,
                 int64_t size)
{
    const uint64_t number =
        count == 4 && size > UINT32_MAX ? UINT32_MAX : (uint64_t)size;
    container->mend_at = at;
    container->mend_count = count;
    for (int i = 0; i < count && i < (int)sizeof container->mend; i++)
        container->mend[i] = (uint8_t)(number >> 8 * (big_endian ? count - 1 - i : i));
}

typedef struct {
    char name[5];
    int64_t size_at;
    int size_bytes;
    int64_t content;
    uint64_t size; /* of the content */
} Chunk;

static Chunk chunk_at(const ByteSource *source, const Layout *layout, int64_t at)
{
    uint8_t head[24];
    source_read(source, at, head, sizeof head);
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

static bool fits(const Chunk *chunk, const ByteSource *source)
{
    return chunk->content <= source->size &&
           chunk->size <= (uint64_t)(source->size - chunk->content);
}

/* The offset after a chunk and its padding. Writers often leave the padding out. */
static int64_t after(const Chunk *chunk, const Layout *layout,
                     const Container *container, const ByteSource *source)
{
    const int64_t end = chunk->content + (int64_t)chunk->size;
    const size_t count = (size_t)((container->start - end) & (layout->align - 1));
    uint8_t next[8];
    source_read(source, end, next, sizeof next);
    const bool is_missing = end == source->size || memcmp(next, layout->mark, 4) == 0 ||
                            memcmp(next, "TAG", 3) == 0 || memcmp(next, "ID3", 3) == 0;
    return is_missing ? end : end + (int64_t)count;
}

static bool has_header_at(const ByteSource *source, const Layout *layout, int64_t at)
{
    return strcmp(chunk_at(source, layout, at).name, layout->mark) == 0;
}

/* Whether `chunk` is one more chunk of this container, and not sound, a tag or the next
 * container. */
static bool is_trailer(const Chunk *chunk, const Layout *layout,
                       const ByteSource *source)
{
    for (int i = 0; i < 4; i++)
        if (chunk->name[i] < ' ' || chunk->name[i] > '~')
            return false;
    return fits(chunk, source) && strcmp(chunk->name, layout->mark) != 0 &&
           strcmp(chunk->name, layout->sound) != 0;
}

static void end_after_chunks(Container *container, const ByteSource *source,
                             const Layout *layout, Chunk chunk)
{
    do {
        container->end = after(&chunk, layout, container, source);
        chunk = chunk_at(source, layout, container->end);
    } while (is_trailer(&chunk, layout, source));
    container->end = container->end < source->size ? container->end : source->size;
}

static void end_after_sound(Container *container, const ByteSource *source,
                            const Layout *layout, Chunk sound)
{
    const int64_t header_bytes = sound.content + layout->lead - container->start;
    const Chunk next = chunk_at(source, layout, container->start + header_bytes);
    const bool is_empty = sound.size <= (uint64_t)layout->lead;
    if (fits(&sound, source) && (!is_empty || is_trailer(&next, layout, source))) {
        end_after_chunks(container, source, layout, sound);
        return;
    }
    /* A writer that cannot seek back to its header may append it again instead. The
     * header then stands twice before the sound, and perhaps once after it. */
    if ((is_empty || is_placeholder(sound.size)) &&
        has_header_at(source, layout, container->start + header_bytes)) {
        container->start += header_bytes;
        sound.size_at += header_bytes;
        sound.content += header_bytes;
        container->spare = has_header_at(source, layout, container->end - header_bytes)
                               ? header_bytes
                               : 0;
        container->end -= container->spare;
    }
    const int64_t held = container->end - sound.content;
    container->odd.is_cut = held < 0 || !(is_empty || is_placeholder(sound.size) ||
                                          sound.size <= (uint64_t)held + SLACK_BYTES);
    mend(container, sound.size_at, sound.size_bytes, layout->big_endian,
         held + layout->counted);
}

static void read_chunks(Container *container, const ByteSource *source,
                        const Layout *layout)
{
    Chunk chunk = chunk_at(source, layout, container->start + layout->first);
    int64_t large_size_at = 0;
    uint8_t bytes[8], codec[2] = {0};
    for (; strcmp(chunk.name, layout->sound) != 0;
         chunk = chunk_at(source, layout, after(&chunk, layout, container, source))) {
        container->odd.is_cut = !fits(&chunk, source) || !chunk.name[0];
        if (container->odd.is_cut)
            return;
        if (strcmp(chunk.name, "ds64") == 0)
            large_size_at = chunk.content + 8;
        if (strcmp(chunk.name, "fmt ") == 0)
            source_read(source, chunk.content, codec, sizeof codec);
    }
    if (large_size_at && chunk.size == UINT32_MAX) {
        source_read(source, large_size_at, bytes, sizeof bytes);
        chunk.size = number_at(bytes, 8, false);
        chunk.size_at = large_size_at;
        chunk.size_bytes = 8;
    }
    end_after_sound(container, source, layout, chunk);
    /* MP3 or Vorbis inside a WAV file is decoded as that format. */
    Container inner = {.start = chunk.content, .end = container->end};
    if (number_at(codec, 2, false) == MP3_IN_WAV
            ? probe_mpeg(&inner, source)
            : codec[1] == VORBIS_IN_WAV && probe_ogg(&inner, source)) {
        inner.odd.is_cut |= container->odd.is_cut;
        inner.end = container->end;
        *container = inner;
    }
}

/* An AU file has no chunks. Its header gives the offset and size of its sound. */
static void read_au(Container *container, const ByteSource *source, const uint8_t *head,
                    bool big_endian)
{
    const int64_t content =
        container->start + (int64_t)number_at(head + 4, 4, big_endian);
    const int64_t size = (int64_t)number_at(head + 8, 4, big_endian);
    container->name = "an AU file";
    /* The largest size means "unknown", even if the file is longer than that. */
    if (size > 0 && size < UINT32_MAX && content + size <= source->size) {
        container->end = content + size;
        return;
    }
    container->odd.is_cut =
        content > container->end || (size > container->end - content + SLACK_BYTES &&
                                     !is_placeholder((uint64_t)size));
    mend(container, container->start + 8, 4, big_endian, UINT32_MAX);
}

bool probe_chunked(Container *container, const ByteSource *source)
{
    uint8_t head[12];
    source_read(source, container->start, head, sizeof head);
    if (memcmp(head, ".snd", 4) == 0 || memcmp(head, "dns.", 4) == 0) {
        container->kind = CONTAINER_CHUNKED;
        read_au(container, source, head, head[0] == '.');
        return true;
    }
    for (const Layout *layout = layouts;
         layout < layouts + sizeof layouts / sizeof *layouts; layout++) {
        if (memcmp(head, layout->mark, 4) == 0 &&
            memcmp(head + 8, layout->form, strlen(layout->form)) == 0) {
            container->kind = CONTAINER_CHUNKED;
            container->name = layout->name;
            read_chunks(container, source, layout);
            return true;
        }
    }
    return false;
}
