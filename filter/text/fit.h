/* How text that is laid out in columns keeps its lines on narrower paper: in the compressed pitch,
 * with less padding, or drawn smaller. Places and widths are in cells of single size. */
#ifndef FILTER_TEXT_FIT_H
#define FILTER_TEXT_FIT_H

#include "filter/text/survey.h"
#include "filter/typeset/text_area.h"

struct fit {
    const struct survey *survey;
    struct escpos_style style;
    unsigned width; /* of a printed line */
    bool drawn;     /* since `width` is more than the printer's font gives */
    bool may_shorten;
    unsigned places[RUNS_MAX_WIDTH + 1]; /* where each of the text's places goes */
};

/* `survey` must outlast the result. */
struct fit fit_choose(const struct survey *survey, const struct text_area *area);

/* False if the line is not one to keep whole, and must wrap. */
bool fit_line(const struct fit *fit, const struct runs *runs, struct line *line);

#endif
