#include "page/page.h"

#include "report.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { LARGEST_PAGE = 8 << 20 };

/* Pages written by version 1.0 do not state a checksum, but their text always has this
 * one. */
#define CHECKSUM_OF_1_0 UINT64_C(0xb867f1833ca8f196)

uint64_t add_to_checksum(uint64_t checksum, const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++)
        checksum = (checksum ^ (unsigned char)text[i]) * UINT64_C(0x100000001b3);
    return checksum;
}

static bool is_own_text(const char *text, size_t size)
{
    const char *const begins = strstr(text, DATA_BEGINS);
    const char *const ends = begins ? strstr(begins, DATA_ENDS) : NULL;
    if (!ends)
        return false;
    const char *const rest = ends + strlen(DATA_ENDS);
    const uint64_t checksum =
        add_to_checksum(add_to_checksum(0, text, (size_t)(begins - text)), rest,
                        (size_t)(text + size - rest));
    char stated[64];
    snprintf(stated, sizeof stated, CHECKSUM_FORMAT, (unsigned long long)checksum);
    return checksum == CHECKSUM_OF_1_0 ||
           strncmp(begins + strlen(DATA_BEGINS), stated, strlen(stated)) == 0;
}

bool is_own_page(const char *path)
{
    struct stat about;
    const bool is_file = stat(path, &about) == 0 && S_ISREG(about.st_mode);
    FILE *const file = is_file ? fopen(path, "rb") : NULL;
    char *const text = file ? calloc(LARGEST_PAGE + 1, 1) : NULL;
    const bool own = text && is_own_text(text, fread(text, 1, LARGEST_PAGE, file));
    free(text);
    if (file)
        fclose(file);
    return own;
}

bool may_write_page(const char *path)
{
    struct stat about;
    /* A folder or a device passes here, since open_atomic_file() refuses it. */
    if (lstat(path, &about) != 0 ||
        (stat(path, &about) == 0 && (!S_ISREG(about.st_mode) || is_own_page(path))))
        return true;
    return complain(
        "will not replace %s, which is not a page as this command wrote it; "
        "choose another --output, or add --no-page",
        path);
}
