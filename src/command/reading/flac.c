/* FLAC files: blocks of metadata, and then frames that do not give their sizes. */
#include "reading/container.h"

#include <string.h>

int64_t next_flac(const ByteSource *source, const Container *container)
{
    enum { WINDOW = 1 << 16, MARK = 8 };
    static uint8_t bytes[WINDOW + MARK];
    for (int64_t at = container->start + MARK; at < container->end; at += WINDOW) {
        source_read(source, at, bytes, sizeof bytes);
        for (const uint8_t *f = bytes;
             (f = memchr(f, 'f', (size_t)(bytes + WINDOW - f))); f++)
            if (begins(f, "fLaC") && (number_at(f + 4, 4, true) & 0x7fffffff) == 34)
                return at + (f - bytes);
    }
    return container->end;
}

bool probe_flac(Container *container, const ByteSource *source)
{
    uint8_t head[26];
    source_read(source, container->start, head, sizeof head);
    if (!begins(head, "fLaC"))
        return false;
    const uint64_t fields = number_at(head + 18, 8, true);
    const uint64_t bits = (fields >> 36 & 31) + 1, frames = fields << 28 >> 28;
    container->kind = CONTAINER_FLAC;
    container->name = bits == 8 || bits == 16 || bits == 24
                          ? "a FLAC file"
                          : "a FLAC file of other than 8, 16 or 24 bits";
    if (frames == 0)
        container->end = next_flac(source, container);
    return true;
}
