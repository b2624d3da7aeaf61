/* Where the columns of a ReceiptLine row fall, and the rules that are drawn around them. */
#ifndef FILTER_MARKUP_TABLE_H
#define FILTER_MARKUP_TABLE_H

#include "filter/markup/properties.h"
#include "filter/typeset/line.h"

/* In cells. */
struct table {
    unsigned left;
    unsigned width; /* with the borders */
    unsigned count;
    struct table_column {
        unsigned index; /* in the document's row, which may have hidden columns too */
        unsigned left;
        unsigned width;
    } columns[ESCPOS_MAX_COLUMNS];
    bool crowded; /* columns were left out for want of room */
};

/* For a row of text that has `given` columns, on a line of `cells`. */
void table_lay_out(struct table *table, const struct properties *properties, unsigned given,
                   unsigned cells);

/* For a rule, picture or code, which spans all the columns. */
void table_lay_out_span(struct table *table, const struct properties *properties, unsigned cells);

/* The rest add to a line, in the line's style. */

void table_add_rule(struct line *line, const struct table *table);

/* The edge between two boxed rows. At a box's top or bottom, one of them is NULL. */
void table_add_box_edge(struct line *line, const struct table *above, const struct table *below);

/* One upright border, `cells_along` tall. */
void table_add_bar(struct line *line, unsigned cells_along);

#endif
