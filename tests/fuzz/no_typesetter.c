/* Takes the place of filter/typeset/typesetter.c, so that a fuzzer spends its time in the parsers.
 * It checks each line that they make, and sets nothing. */
#include <stdlib.h>

#include "filter/typeset/typesetter.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"

struct typesetter {
    const struct text_area *area;
};

struct typesetter *typesetter_new(const struct text_area *area, struct blocks *blocks,
                                  unsigned copies, bool separate_pages)
{
    return g_memdup2(&(struct typesetter){area}, sizeof(struct typesetter));
}

void typesetter_free(struct typesetter *typesetter)
{
    g_free(typesetter);
}

const struct text_area *typesetter_area(const struct typesetter *typesetter)
{
    return typesetter->area;
}

/* No ink may lie beyond the paper, and no glyph may be a control character or broken UTF-8. */
bool typesetter_add_line(struct typesetter *typesetter, struct line *line)
{
    unsigned room = line->fitted_columns ? line->fitted_columns
                                         : text_area_grid(typesetter->area, &line->style).columns;

    while (line->columns > room && glyph_is_blank(&line->glyphs[line->count - 1]))
        line_truncate(line, line->count - 1);
    if (line->columns > room)
        abort();
    for (const struct glyph *glyph = line->glyphs; glyph < line->glyphs + line->count; glyph++)
        if (g_ascii_iscntrl(glyph->text[0]) ||
            (glyph->text[1] && !g_utf8_validate(glyph->text, -1, NULL)))
            abort();
    return true;
}

bool typesetter_add_dots(struct typesetter *typesetter, const struct dot_row *row)
{
    return true;
}

bool typesetter_add_code(struct typesetter *typesetter, const struct escpos_code *code,
                         const void *data, size_t size, unsigned rows)
{
    if (size > ESCPOS_MAX_CODE_SIZE)
        abort();
    return true;
}

bool typesetter_add_gap(struct typesetter *typesetter, unsigned rows)
{
    return true;
}

bool typesetter_has_color(const struct typesetter *typesetter)
{
    return false;
}

bool typesetter_has_mixed_boxes(const struct typesetter *typesetter)
{
    return false;
}

bool typesetter_turn(struct typesetter *typesetter, bool turned)
{
    return true;
}

bool typesetter_is_turned(const struct typesetter *typesetter)
{
    return false;
}

bool typesetter_end_page(struct typesetter *typesetter)
{
    return true;
}

bool typesetter_cut(struct typesetter *typesetter)
{
    return true;
}

bool typesetter_finish(struct typesetter *typesetter)
{
    return true;
}
