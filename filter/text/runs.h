/* A line of plain text as runs of words and of the padding between its columns. */
#ifndef FILTER_TEXT_RUNS_H
#define FILTER_TEXT_RUNS_H

#include "filter/typeset/line.h"

enum {
    RUNS_MAX_WIDTH = 160, /* a longer line is prose */
    TAB_STOP = 8,
};

enum run_kind {
    RUN_WORDS,
    RUN_MARGIN, /* the spaces that begin the line */
    RUN_GAP,    /* two or more spaces, a tab, or dots or dashes in their place */
    RUN_SPACE,  /* one, before a number that ends the line */
};

/* Places and widths are in cells of single size. */
struct run {
    enum run_kind kind;
    unsigned first; /* glyph */
    unsigned count;
    unsigned start;
    unsigned width;
    unsigned least; /* that it can be shortened to */
};

struct runs {
    struct glyph glyphs[RUNS_MAX_WIDTH];
    unsigned glyph_count; /* with the spaces that end the line, which are in no run */
    struct run at[RUNS_MAX_WIDTH];
    unsigned count;
    unsigned width;
    unsigned least;
    bool is_rule;
    bool has_gap;
};

/* False if the line is wider than RUNS_MAX_WIDTH. */
bool runs_read(struct runs *runs, const char *text, const struct escpos_style *style,
               enum ambiguous_width ambiguous);

/* True if a run of words has a digit, as a price does. */
bool run_has_digit(const struct runs *runs, const struct run *run);

#endif
