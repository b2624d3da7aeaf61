/* Reads a job's text and feeds both as an Epson would and as the printer would, for signs of
 * which was meant. */
#ifndef FILTER_RAW_WEAK_SIGNS_H
#define FILTER_RAW_WEAK_SIGNS_H

#include "filter/raw/charset.h"

enum { WEAK_SIGNS_LINE_SIZE = 80 };

/* Starts zeroed but for the first two. */
struct weak_signs {
    const struct settings *settings;
    struct charset *charset;
    struct charset_modes modes;
    uint8_t native_page;
    bool font_b;
    bool red;
    unsigned extra_width; /* of a character, in cells */

    /* The line so far, read each way. */
    gunichar as_epson[WEAK_SIGNS_LINE_SIZE];
    gunichar as_native[WEAK_SIGNS_LINE_SIZE];
    bool may_be_euro[WEAK_SIGNS_LINE_SIZE];
    unsigned count;
    unsigned columns;

    bool on_form;
    bool sets_spacing;
    bool after_text; /* nothing but line feeds has followed it */
    unsigned line_feeds;

    bool has_wide_line;
    bool cuts_too_soon;
    bool has_red_text;
    bool has_black_text;
    bool returns_to_black; /* after red text */
    bool draws_space;
    bool needs_default_page;
    unsigned for_epson; /* characters that make sense that way alone */
    unsigned for_native;
};

void weak_signs_add(struct weak_signs *signs, const struct epson_command *command);

/* Why the text would print wrongly as it is and rightly on an Epson; NULL if it would not. */
const char *weak_signs_finish(struct weak_signs *signs);

#endif
