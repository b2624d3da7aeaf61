/* Bar code data to modules, with libzint. */
#ifndef VIRTUAL_BARS_H
#define VIRTUAL_BARS_H

#include "virtual/bitmap.h"

enum { MAX_BAR_TEXT = 256 };

/* Starts zeroed; free with bitmap_clear(&modules). */
struct bars {
    struct bitmap modules; /* a dot for each */
    char text[MAX_BAR_TEXT];
    char problem[MAX_BAR_TEXT]; /* why a function below returned false */
    size_t accepted;            /* how many bytes bars_from_braces() took before it failed */
};

/* What to ask of libzint. An option of 0 leaves its default. */
struct zint_request {
    int symbology;
    int level; /* one more than libzint's option_1, which starts at 0 for PDF417 */
    int columns;
    int rows;
};

bool bars_encode(struct bars *bars, struct zint_request request, const uint8_t *data, size_t size);

/* Sets `problem`, and returns false. */
bool bars_refuse(struct bars *bars, const char *problem);

/* Code 128 from symbol values: a start code, then 0 to 102. Adds the check and stop codes. */
bool bars_from_values(struct bars *bars, const uint8_t *values, size_t count);

/* Code 128 from Epson's text, which chooses code sets with "{A", "{B" and "{C". */
bool bars_from_braces(struct bars *bars, const uint8_t *data, size_t size);

/* GS1-128, in which digits are packed in pairs. "{1" is the separator FNC1. */
bool bars_from_gs1(struct bars *bars, const uint8_t *data, size_t size);

/* The data with a dot for each byte that is not printable ASCII, cut to fit. */
void bars_set_text(struct bars *bars, const uint8_t *data, size_t size);

#endif
