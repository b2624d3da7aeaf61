/* The computer's monospaced font, and whichever fonts fill its gaps, stretched to fit cells. */
#ifndef FILTER_TYPESET_FONT_H
#define FILTER_TYPESET_FONT_H

#include <cairo.h>

#include "filter/typeset/report.h"

struct font;

struct font_request {
    const char *text;
    bool bold;
    bool right_to_left;
    bool centered;  /* else text that is narrower than its cells stands at its starting side */
    bool fills;     /* it is stretched to its cells, so that it meets its neighbours */
    unsigned cells; /* that it may cover */
};

/* `report` takes a warning for each character that no font has, and must outlast the result. */
struct font *font_new(struct report *report);

/* Draws in the box from (0, 0) to (cells, 1), squeezing what would not fit. */
void font_draw(struct font *font, cairo_t *cairo, const struct font_request *request);

void font_free(struct font *font);

#endif
