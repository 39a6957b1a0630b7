#include "reading/container.h"

#include <string.h>
#include <strings.h>

enum { WINDOW = 1 << 16, ID3V1_BYTES = 128, APE_HEAD_BYTES = 32, OGG_HEAD_BYTES = 27 };

uint64_t number_at(const uint8_t *bytes, int count, bool big_endian)
{
    uint64_t number = 0;
    for (int i = 0; i < count; i++)
        number = number << 8 | bytes[big_endian ? i : count - 1 - i];
    return number;
}

static bool begins(const uint8_t *bytes, const char *mark)
{
    return memcmp(bytes, mark, strlen(mark)) == 0;
}

/* ---- Tags ---- */

static int64_t tag_size(const uint8_t *head)
{
    if (begins(head, "ID3") && head[3] < 5)
        return (head[5] & 0x10 ? 20 : 10) +
               (head[6] << 21 | head[7] << 14 | head[8] << 7 | head[9]);
    if (begins(head, "APETAGEX"))
        return APE_HEAD_BYTES +
               (head[23] & 0x20 ? (int64_t)number_at(head + 12, 4, false) : 0);
    return begins(head, "TAG+") ? 227 : begins(head, "TAG") ? ID3V1_BYTES : 0;
}

/* Some kinds begin with zeros, so those are padding only after something else. */
int64_t skip_tags(const Input *input, int64_t at)
{
    uint8_t bytes[1024];
    while (input_read(input, at, bytes, sizeof bytes) > 0) {
        int64_t size = tag_size(bytes);
        for (int n = 0; at > 0 && n == size && n < (int)sizeof bytes && !bytes[n]; n++)
            size++;
        if (size == 0)
            break;
        at += size;
    }
    return at < input->size ? at : input->size;
}

/* A part that does not give its length runs up to here. */
static int64_t before_last_tags(const Input *input)
{
    uint8_t bytes[APE_HEAD_BYTES];
    int64_t end = input->size;
    input_read(input, end - ID3V1_BYTES, bytes, sizeof bytes);
    end -= begins(bytes, "TAG") ? ID3V1_BYTES : 0;
    input_read(input, end - APE_HEAD_BYTES, bytes, sizeof bytes);
    const int64_t size = (int64_t)number_at(bytes + 12, 4, false) +
                         (bytes[23] & 0x80 ? APE_HEAD_BYTES : 0);
    return begins(bytes, "APETAGEX") && size < end ? end - size : end;
}

/* ---- FLAC ---- */

/* Its frames do not give their sizes, so the next part must be searched for. */
static int64_t next_flac(const Input *input, const Part *part)
{
    enum { MARK = 8 };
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

static void read_flac(Part *part, const Input *input, const uint8_t *head)
{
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
}

int64_t after_part(const Input *input, const Part *part)
{
    return skip_tags(input, part->kind == PART_FLAC ? next_flac(input, part)
                                                    : part->end + part->spare);
}

/* ---- Ogg ---- */

/* Each stream's first and last pages are marked. */
static void read_ogg(Part *part, const Input *input, const uint8_t *head)
{
    const uint8_t *const packet = head + OGG_HEAD_BYTES + 1;
    part->kind = PART_OGG;
    part->name = begins(packet + 1, "FLAC")     ? "FLAC in an Ogg file"
                 : begins(packet, "Speex")      ? "Speex in an Ogg file"
                 : begins(packet + 1, "vorbis") ? "an Ogg Vorbis file"
                 : begins(packet, "OpusHead")   ? "an Opus file"
                                              : "an Ogg file of video or a rare codec";
    int64_t at = part->start;
    int open = 0;
    do {
        uint8_t page[OGG_HEAD_BYTES + 255];
        input_read(input, at, page, sizeof page);
        if (!begins(page, "OggS"))
            break;
        open += (page[5] >> 1 & 1) - (page[5] >> 2 & 1);
        part->has_more_streams |= open > 1;
        at += OGG_HEAD_BYTES + page[OGG_HEAD_BYTES - 1];
        for (int i = 0; i < page[OGG_HEAD_BYTES - 1]; i++)
            at += page[OGG_HEAD_BYTES + i];
    } while (open > 0);
    part->is_cut = open > 0 || at > input->size;
    part->end = part->is_cut ? part->end : at;
}

/* ---- Any kind ---- */

static const char *foreign_name(const uint8_t *head)
{
    static const struct {
        int at;
        const char *mark, *name;
    } kinds[] = {
        {4, "ftyp", "an M4A, MP4 or QuickTime file"},
        {1, "ftyp", "an M4A, MP4 or QuickTime file"}, /* after a tag and its zeros */
        {0, ".sd", "an AU file of DEC's kind"},
        {1, "ds.", "an AU file of DEC's kind"},
        {0, "ds.", "an AU file of DEC's kind"},
        {0, "\x1a\x45\xdf\xa3", "a WebM or Matroska file"},
        {0, "\x30\x26\xb2\x75", "a WMA file"},
        {0, "\xff\xf1", "an AAC file"},
        {0, "\xff\xf9", "an AAC file"},
        {0, "\x0b\x77", "an AC-3 file"},
        {0, "#!AMR", "an AMR file"},
        {0, "wvpk", "a WavPack file"},
        {0, "MAC ", "a Monkey's Audio file"},
        {0, "TTA1", "a True Audio file"},
        {0, ".SoX", "a file of SoX's own kind"},
        {0, "DSD ", "a DSD file"},
        {0, "FLV\x01", "a Flash video file"},
        {0, "G@\x11", "an MPEG transport stream"},
        {2, "\x01\xba", "an MPEG video file"},
        {8, "AVI ", "an AVI file"},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (begins(head + kinds[i].at, kinds[i].mark))
            return kinds[i].name;
    return NULL;
}

Part find_part(const Input *input, int64_t start)
{
    const int64_t end = before_last_tags(input);
    Part part = {.start = start, .end = end > start ? end : input->size};
    uint8_t head[64];
    input_read(input, start, head, sizeof head);
    if (start > 0 && start == input->size)
        part.is_cut = true; /* within its tags */
    else if (begins(head, "fLaC"))
        read_flac(&part, input, head);
    else if (begins(head, "OggS"))
        read_ogg(&part, input, head);
    else if (!is_chunked(&part, input) && !is_mpeg(&part, input) && foreign_name(head))
        return (Part){PART_FOREIGN, foreign_name(head), .start = start,
                      .end = part.end};
    return part;
}

static bool ends_with(const char *path, const char *ending)
{
    const char *const dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ending) == 0;
}

Part guess_part(const Input *input, int64_t start, const char *path)
{
    Part part = find_part(input, start);
    if (ends_with(path, ".gsm") || ends_with(path, ".vox")) {
        part.kind = ends_with(path, ".gsm") ? PART_GSM : PART_VOX;
        part.name = "a file with no header";
        return part;
    }
    /* An MP3 may follow any padding, or have been cut out of a stream within a frame.
     */
    static uint8_t bytes[WINDOW];
    const int64_t from = skip_tags(input, start + 1);
    input_read(input, from, bytes, sizeof bytes);
    for (int n = 0; n < WINDOW; n++) {
        Part later = {.start = from + n, .end = part.end};
        if (bytes[n] == 0xff && is_mpeg(&later, input))
            return later;
    }
    return part;
}
