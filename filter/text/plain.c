#include "filter/text/plain.h"

struct paragraph {
    struct typesetter *typesetter;
    const struct fit *fit;
    bool right_to_left;
    unsigned columns;
    struct line line;
    bool wrapped; /* `line` continues an earlier one */
};

static bool print_line(struct paragraph *paragraph)
{
    paragraph->line.right_to_left = paragraph->right_to_left;
    paragraph->line.fitted_columns = paragraph->fit->drawn ? paragraph->columns : 0;
    return typesetter_add_line(paragraph->typesetter, &paragraph->line);
}

/* Chinese and Japanese have no spaces, and break anywhere but before punctuation. */
static bool may_break_between(const struct glyph *before, const struct glyph *after)
{
    gunichar next = g_utf8_get_char(after->text);

    return glyph_is_space(before) || glyph_is_space(after) ||
           (g_unichar_iswide(next) && !g_unichar_ispunct(next) &&
            g_unichar_get_script(next) != G_UNICODE_SCRIPT_HANGUL);
}

/* How many glyphs stay on a full line when `next` must follow. A word that has the line to
 * itself is broken at the edge. */
static unsigned break_point(const struct line *line, const struct glyph *next)
{
    unsigned indent = 0;

    while (indent < line->count && glyph_is_space(&line->glyphs[indent]))
        indent++;
    for (unsigned i = line->count; i > indent; next = &line->glyphs[--i])
        if (may_break_between(&line->glyphs[i - 1], next))
            return i;
    return line->count;
}

static bool wrap(struct paragraph *paragraph, const struct glyph *next)
{
    struct line *line = &paragraph->line;
    unsigned kept = break_point(line, next);
    struct line rest;

    line_clear(&rest, &paragraph->fit->style);
    for (unsigned i = kept; i < line->count; i++)
        line_add(&rest, &line->glyphs[i]);
    while (kept > 0 && glyph_is_space(&line->glyphs[kept - 1]))
        kept--;
    line_truncate(line, kept);
    if (!print_line(paragraph))
        return false;
    *line = rest;
    paragraph->wrapped = true;
    return true;
}

static bool add_glyph(struct paragraph *paragraph, const struct glyph *glyph)
{
    struct line *line = &paragraph->line;

    if (glyph_columns(glyph) > paragraph->columns)
        return REPORT_FAIL(typesetter_area(paragraph->typesetter)->report,
                           "The form is too narrow for text of this size");
    while (line->columns + glyph_columns(glyph) > paragraph->columns)
        if (!wrap(paragraph, glyph))
            return false;
    if (!(paragraph->wrapped && line->count == 0 && glyph_is_space(glyph)))
        line_add(line, glyph);
    return true;
}

static bool add_tab(struct paragraph *paragraph)
{
    struct glyph space = glyph_of(' ', &paragraph->fit->style);
    unsigned characters = paragraph->line.columns / glyph_columns(&space);

    space.padding = true;
    for (unsigned i = characters % TAB_STOP; i < TAB_STOP; i++)
        if (!add_glyph(paragraph, &space))
            return false;
    return true;
}

static bool add_prose(struct paragraph *paragraph, const char *text)
{
    const struct escpos_style *style = &paragraph->fit->style;
    enum ambiguous_width ambiguous = ambiguous_width_in(text, paragraph->fit->survey->ambiguous);
    struct glyph glyph;

    line_clear(&paragraph->line, style);
    while (*text) {
        if (*text == '\t') {
            text++;
            if (!add_tab(paragraph))
                return false;
        } else if (glyph_read(&text, style, &glyph)) {
            glyph_widen(&glyph, ambiguous);
            if (!add_glyph(paragraph, &glyph))
                return false;
        }
    }
    return (paragraph->wrapped && paragraph->line.count == 0) || print_line(paragraph);
}

bool plain_add_line(struct typesetter *typesetter, const struct fit *fit, const char *text)
{
    const struct survey *survey = fit->survey;
    struct paragraph paragraph = {
        .typesetter = typesetter,
        .fit = fit,
        .right_to_left = text_is_right_to_left(text),
        .columns = fit->width * escpos_cells_across(&fit->style),
    };
    struct runs runs;

    if (survey->width == 0 || !runs_read(&runs, text, &fit->style, survey->ambiguous) ||
        !fit_line(fit, &runs, &paragraph.line))
        return add_prose(&paragraph, text);

    /* Rules and lines with columns all run one way, or their prices would change sides. */
    if (runs.has_gap)
        paragraph.right_to_left = survey->right_to_left;
    else if (survey->left_to_right)
        paragraph.right_to_left = false;
    return print_line(&paragraph);
}
