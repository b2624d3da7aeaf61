/* ReceiptLine documents, a line at a time. Functions are false as the typesetter's are. */
#ifndef FILTER_MARKUP_MARKUP_H
#define FILTER_MARKUP_MARKUP_H

#include "filter/markup/table.h"
#include "filter/typeset/typesetter.h"

struct markup {
    struct typesetter *typesetter;
    struct properties properties;
    uint64_t pixels; /* in the pictures so far */

    /* A box is open from its first row until its bottom edge is drawn. */
    bool box_open;
    bool box_rule_wanted; /* drawn with the next row, whose borders it must meet */
    struct table box_table;
    struct escpos_style box_style;
};

void markup_begin(struct markup *markup, struct typesetter *typesetter);

/* Cuts `text`, a line from the source, up in place. */
bool markup_add_line(struct markup *markup, char *text);

/* Closes any box, as at the end of a page. More lines may follow. */
bool markup_end(struct markup *markup);

#endif
