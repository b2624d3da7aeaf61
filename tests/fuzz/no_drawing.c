/* Takes the place of filter/typeset/draw.c, so that a fuzzer spends its time in the parsers. */
#include "filter/typeset/draw.h"

struct draw *draw_new(const struct text_area *area)
{
    (void)area;
    return NULL;
}

unsigned draw_line(struct draw *draw, const struct line *line, struct dot_row *rows)
{
    (void)draw;
    (void)line;
    rows[0] = (struct dot_row){0};
    return 1;
}

void draw_free(struct draw *draw)
{
    (void)draw;
}
