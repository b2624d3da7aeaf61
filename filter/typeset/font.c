#include "filter/typeset/font.h"

#include <pango/pangocairo.h>

struct font {
    struct report *report;
    PangoFontDescription *description;
    PangoLayout *layout;
    double advance; /* of one cell; these three are in Pango units */
    double ascent;
    double descent;
    bool missing_reported; /* once is enough, and leaves room for other warnings */
};

static void set_text(struct font *font, const struct font_request *request)
{
    PangoContext *context = pango_layout_get_context(font->layout);

    pango_context_set_base_dir(context,
                               request->right_to_left ? PANGO_DIRECTION_RTL : PANGO_DIRECTION_LTR);
    pango_font_description_set_weight(font->description,
                                      request->bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(font->layout, font->description);
    pango_layout_set_text(font->layout, request->text, -1);
}

/* Hinting would suit the font's nominal size, and not the size that it is stretched to. */
static PangoLayout *new_layout(void)
{
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t *options = cairo_font_options_create();

    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, false);

    PangoLayout *layout = pango_layout_new(context);

    g_object_unref(context);
    return layout;
}

struct font *font_new(struct report *report)
{
    struct font *font = g_new0(struct font, 1);
    PangoRectangle cell;

    font->report = report;
    font->description = pango_font_description_from_string("monospace 22px");
    font->layout = new_layout();
    pango_layout_set_auto_dir(font->layout, false);
    set_text(font, &(struct font_request){.text = "0"});
    pango_layout_line_get_extents(pango_layout_get_line_readonly(font->layout, 0), NULL, &cell);
    font->advance = MAX(cell.width, 1);
    font->ascent = MAX(-cell.y, 1);
    font->descent = MAX(cell.height + cell.y, 0);
    return font;
}

void font_free(struct font *font)
{
    g_object_unref(font->layout);
    pango_font_description_free(font->description);
    g_free(font);
}

static void report_missing(struct font *font, const PangoLayoutLine *line)
{
    for (const GSList *run = line->runs; run; run = run->next) {
        const PangoGlyphString *string = ((const PangoGlyphItem *)run->data)->glyphs;

        for (int i = 0; i < string->num_glyphs && !font->missing_reported; i++) {
            font->missing_reported = string->glyphs[i].glyph & PANGO_GLYPH_UNKNOWN_FLAG;
            if (font->missing_reported)
                report_warning(font->report,
                               "No font has U+%04X, so a box is printed; install one that does, "
                               "such as Noto",
                               string->glyphs[i].glyph & ~PANGO_GLYPH_UNKNOWN_FLAG);
        }
    }
}

void font_draw(struct font *font, cairo_t *cairo, const struct font_request *request)
{
    PangoRectangle ink;
    PangoRectangle logical;

    set_text(font, request);

    PangoLayoutLine *line = pango_layout_get_line_readonly(font->layout, 0);

    report_missing(font, line);
    pango_layout_line_get_extents(line, &ink, &logical);

    double top = request->fills ? -font->ascent : MIN(ink.y, -font->ascent);
    double bottom = request->fills ? font->descent : MAX(ink.y + ink.height, font->descent);
    double width = MAX(logical.width, request->fills ? 1 : font->advance * request->cells);
    double spare = width - logical.width;
    double left = request->centered ? spare / 2 : request->right_to_left ? spare : 0;

    cairo_save(cairo);
    cairo_scale(cairo, request->cells * PANGO_SCALE / width, PANGO_SCALE / (bottom - top));
    cairo_move_to(cairo, left / PANGO_SCALE, -top / PANGO_SCALE);
    pango_cairo_show_layout_line(cairo, line);
    cairo_restore(cairo);
}
