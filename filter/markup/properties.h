/* The properties in a ReceiptLine document's braces: the standard ones and this driver's. */
#ifndef FILTER_MARKUP_PROPERTIES_H
#define FILTER_MARKUP_PROPERTIES_H

#include "escpos/barcode.h"
#include "escpos/text.h"
#include "filter/typeset/report.h"

enum { WIDTH_SHARE = -1 }; /* the star: an equal part of what the other columns leave */

/* A value for each column, from the left. */
struct per_column {
    int values[ESCPOS_MAX_COLUMNS];
    unsigned count;
};

/* The `option` property. UPC-A and EAN-13 stand for their shorter kin too. */
struct code_options {
    struct escpos_code bars;
    unsigned qr_module;
};

enum wrapping {
    WRAP_NEVER,
    WRAP_AT_EDGE,
    WRAP_AT_WORDS,
};

/* Those that hold until they are changed. */
struct properties {
    struct per_column widths; /* none for `auto` */
    unsigned border;          /* the cells between two columns */
    bool boxed;
    enum wrapping wrap;
    enum escpos_alignment alignment;
    struct code_options code;

    struct escpos_style style;     /* but for the inks, and not yet fitted */
    struct per_column colors;      /* at least one; the last goes for further columns */
    struct per_column backgrounds; /* likewise */
    bool upside_down;
};

/* The values of the properties that print something, with escapes in place; or NULL. */
struct contents {
    const char *image;
    const char *code;
    bool has_property; /* the list has at least one that is known */
};

struct properties properties_initial(const struct escpos_style *style);

/* Applies `list`, the text between the braces, and cuts it up in place. Warns of what it skips. */
struct contents properties_apply(struct properties *properties, char *list, struct report *report);

/* Not yet fitted. */
struct escpos_style properties_style(const struct properties *properties, unsigned column);

#endif
