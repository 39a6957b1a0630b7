#include "page/page.h"

#include <ctype.h>
#include <string.h>

/* The build turns page.html and page.js into these lists of bytes. */
static const unsigned char html[] = {
#include "page.html.inc"
    0};
static const unsigned char script[] = {
#include "page.js.inc"
    0};

#define SCRIPTS_GO_HERE "</body>"

/* Percent-encoded, a name is safe in JSON, in HTML and in a URL alike. */
static void write_file_name(FILE *file, const char *path)
{
    const char *const slash = strrchr(path, '/');
    for (const char *c = slash ? slash + 1 : path; *c; c++) {
        const unsigned char byte = (unsigned char)*c;
        fprintf(file, isalnum(byte) || byte == '.' ? "%c" : "%%%02X", byte);
    }
}

static void write_settings(FILE *file, const Options *options)
{
    for (int i = 0; i < NUMBER_OPTION_COUNT; i++)
        if (option_is_set(options, i))
            fprintf(file, "\"%s\":%.15g,", option_name(i), options->number[i]);
    fputs("\"scale\":[", file);
    for (size_t i = 0; i < options->scale_count; i++)
        fprintf(file, "%s%.15g", i ? "," : "", options->scale[i]);
    fprintf(file, "],\"wave\":\"%s\",\"%s\":\"",
            shepard_waveform_name(options->waveform),
            options->given[OPTION_FREEZE] ? "freeze" : "sample");
    write_file_name(file, options->recording ? options->recording : "");
    fputs(options->given[OPTION_FORMANTS] ? "\",\"formants\":true" : "\"", file);
    fprintf(file, ",\"envelope\":\"%s\",\"layout\":\"%s\",\"loop\":%s",
            shepard_envelope_name(options->envelope),
            shepard_layout_name(options->layout),
            options->given[OPTION_LOOP] ? "true" : "false");
}

static void write_data(FILE *file, const Options *options,
                       const Spectrogram *spectrogram)
{
    fputs("\"file\":\"", file);
    write_file_name(file, options->output);
    fputs("\",\"settings\":{", file);
    write_settings(file, options);
    fprintf(
        file,
        "},\"columns\":%d,\"rows\":%d,\"columnSeconds\":%.17g,\"repeatSeconds\":%.17g,"
        "\"lowestHz\":%g,\"rowsAnOctave\":%d,\"floorDb\":%g,\"dbStep\":%g,\"levels\":"
        "\"",
        spectrogram->columns, spectrogram->rows, spectrogram->column_seconds,
        spectrogram->repeat_seconds, LOWEST_HZ, ROWS_AN_OCTAVE, FLOOR_DB, DB_STEP);
    for (int i = 0; i < spectrogram->columns * spectrogram->rows; i++) {
        putc("0123456789abcdef"[spectrogram->levels[i] >> 4], file);
        putc("0123456789abcdef"[spectrogram->levels[i] & 15], file);
    }
    fputs("\"}", file);
}

void write_page(FILE *file, const Options *options, const Spectrogram *spectrogram)
{
    const char *const text = (const char *)html;
    const char *const rest = strstr(text, SCRIPTS_GO_HERE);
    const char *const after_data[] = {"<script>\n", (const char *)script, "</script>\n",
                                      rest};
    enum { PARTS = sizeof after_data / sizeof *after_data };
    uint64_t checksum = add_to_checksum(0, text, (size_t)(rest - text));
    for (int i = 0; i < PARTS; i++)
        checksum = add_to_checksum(checksum, after_data[i], strlen(after_data[i]));
    fprintf(file, "%.*s" DATA_BEGINS CHECKSUM_FORMAT, (int)(rest - text), text,
            (unsigned long long)checksum);
    write_data(file, options, spectrogram);
    fputs(DATA_ENDS, file);
    for (int i = 0; i < PARTS; i++)
        fputs(after_data[i], file);
}
