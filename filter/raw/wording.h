/* Reads a job's text both as an Epson would and as the printer would, for signs of which was
 * meant. */
#ifndef FILTER_RAW_WORDING_H
#define FILTER_RAW_WORDING_H

#include "filter/raw/charset.h"

enum { WORDING_LINE_SIZE = 80 };

/* Starts zeroed but for the first two. */
struct wording {
    const struct settings *settings;
    struct charset *charset;
    struct charset_modes modes;
    uint8_t native_page;
    bool font_b;
    unsigned extra_width; /* of a character, in cells */

    /* The line so far, read each way. */
    gunichar as_epson[WORDING_LINE_SIZE];
    gunichar as_native[WORDING_LINE_SIZE];
    bool may_be_euro[WORDING_LINE_SIZE];
    unsigned count;
    unsigned columns;

    bool has_wide_line;
    bool needs_default_page;
    unsigned for_epson; /* characters that make sense that way alone */
    unsigned for_native;
};

void wording_add(struct wording *wording, const struct epson_command *command);

/* Why the text would print wrongly as it is and rightly on an Epson; NULL if it would not. */
const char *wording_finish(struct wording *wording);

#endif
