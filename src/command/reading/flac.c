/* FLAC files: blocks of metadata, and then frames that do not give their sizes. */
#include "reading/container.h"

#include <string.h>

int64_t next_flac(const Input *input, const Part *part)
{
    enum { WINDOW = 1 << 16, MARK = 8 };
    static uint8_t bytes[WINDOW + MARK];
    for (int64_t at = part->start + MARK; at < part->end; at += WINDOW) {
        input_read(input, at, bytes, sizeof bytes);
        for (const uint8_t *f = bytes;
             (f = memchr(f, 'f', (size_t)(bytes + WINDOW - f))); f++)
            if (begins(f, "fLaC") && (number_at(f + 4, 4, true) & 0x7fffffff) == 34)
                return at + (f - bytes);
    }
    return part->end;
}

bool is_flac(Part *part, const Input *input)
{
    uint8_t head[26];
    input_read(input, part->start, head, sizeof head);
    if (!begins(head, "fLaC"))
        return false;
    const uint64_t fields = number_at(head + 18, 8, true);
    const uint64_t bits = (fields >> 36 & 31) + 1, frames = fields << 28 >> 28;
    part->kind = PART_FLAC;
    part->name = bits == 8 || bits == 16 || bits == 24
                     ? "a FLAC file"
                     : "a FLAC file of other than 8, 16 or 24 bits";
    if (frames == 0)
        part->end = next_flac(input, part);
    /* The blocks of metadata, the last of which is marked. */
    uint8_t block[4] = {0};
    int64_t at = part->start + 4;
    while (at < part->end && !(block[0] & 0x80)) {
        input_read(input, at, block, sizeof block);
        at += 4 + (int64_t)number_at(block + 1, 3, true);
    }
    part->is_cut = at > part->end || !(block[0] & 0x80);
    return true;
}
