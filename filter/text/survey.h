/* Whether a plain text is laid out in columns, and where they are. It is read once for this before
 * it is set. Places and widths are in cells of single size. */
#ifndef FILTER_TEXT_SURVEY_H
#define FILTER_TEXT_SURVEY_H

#include "filter/text/runs.h"
#include "filter/text/source.h"

/* The words after a gap that start, or end, at one place. */
struct edge {
    unsigned count;
    bool is_clear;   /* one of those gaps cannot be the word spacing of prose */
    unsigned widest; /* of their lines */
    unsigned least;  /* that all of those can be shortened to */
};

struct survey {
    enum ambiguous_width ambiguous; /* the reading under which most lines up */
    unsigned width;                 /* of the columns and rules; 0 for prose */
    unsigned least;                 /* that the lines with columns can be shortened to */
    unsigned least_of_all;          /* likewise, with the other lines that are within `width` */
    bool right_to_left;             /* every line with columns begins in such a script */
    bool left_to_right;             /* some line with columns does not */
    struct edge starts[RUNS_MAX_WIDTH + 1];
    struct edge ends[RUNS_MAX_WIDTH + 1];
    unsigned filled[RUNS_MAX_WIDTH]; /* how many lines with columns need each cell */
};

/* Reads the whole source, and rewinds it. False as source_next fails. */
bool survey_take(struct survey *survey, struct source *source);

static inline bool edge_is_lined_up(const struct edge *edge)
{
    return edge->count > 1 && edge->is_clear;
}

#endif
