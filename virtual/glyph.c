#include "virtual/glyph.h"

#include <pango/pangocairo.h>

enum {
    FONT_PIXELS = 256,
    INK_COVERAGE = 104, /* of 255: a little under half, so that thin strokes stay whole */
    LOW_CELL_ROWS = 15, /* the slip's cell is 7 rows, or 14 half dots */
    MAX_CACHED = 4096,
};

struct glyphs {
    PangoLayout *layout;
    GHashTable *cache;
};

struct glyphs *glyphs_new(void)
{
    struct glyphs *glyphs = g_new0(struct glyphs, 1);

    glyphs->cache = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free);
    return glyphs;
}

void glyphs_free(struct glyphs *glyphs)
{
    if (glyphs->layout)
        g_object_unref(glyphs->layout);
    g_hash_table_destroy(glyphs->cache);
    g_free(glyphs);
}

static PangoLayout *new_layout(void)
{
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    PangoFontDescription *font = pango_font_description_from_string("DejaVu Sans Mono,monospace");
    PangoLayout *layout = pango_layout_new(context);
    cairo_font_options_t *options = cairo_font_options_create();

    /* Level strokes snap to rows, whatever the desktop prefers. */
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_font_description_set_absolute_size(font, FONT_PIXELS * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    g_object_unref(context);
    return layout;
}

/* Maps the face's own cell to the printer's. The slip's seven rows leave no room for accents. */
static void fit_to_cell(cairo_t *cairo, PangoLayout *layout, struct cell cell, bool italic)
{
    const double advance = 0.602 * FONT_PIXELS;
    double ascent = (cell.height < LOW_CELL_ROWS ? 0.82 : 0.928) * FONT_PIXELS;
    double descent = (cell.height < LOW_CELL_ROWS ? 0.11 : 0.236) * FONT_PIXELS;
    double baseline = (int)(cell.height * ascent / (ascent + descent) + 0.5);
    /* Between two dots, the uprights of all box characters come out equally thick. */
    gunichar character = g_utf8_get_char(pango_layout_get_text(layout));
    double middle = character >= L'─' && character <= L'╿' ? cell.width >> 1 : cell.width / 2.0;
    PangoRectangle ink;
    PangoRectangle room;

    pango_layout_get_pixel_extents(layout, &ink, &room);
    cairo_translate(cairo, middle, baseline);
    cairo_scale(cairo, cell.width / MAX(advance, room.width), baseline / ascent);
    if (italic)
        cairo_transform(cairo, &(cairo_matrix_t){.xx = 1, .yy = 1, .xy = -0.2, .x0 = -ascent / 14});
    cairo_move_to(cairo, room.width ? -room.width / 2.0 : -ink.x - ink.width / 2.0,
                  -pango_units_to_double(pango_layout_get_baseline(layout)));
}

static uint8_t *draw(PangoLayout *layout, uint32_t character, struct cell cell, bool italic)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, cell.width, cell.height);
    cairo_t *cairo = cairo_create(surface);
    uint8_t *dots = g_malloc0((size_t)cell.width * cell.height);
    char text[12];
    /* A mark with no letter to sit on would be given a dotted circle. */
    int size = g_unichar_ismark(character) ? g_unichar_to_utf8(L'\u00a0', text) : 0;

    size += g_unichar_to_utf8(character, text + size);
    pango_layout_set_text(layout, text, size);
    fit_to_cell(cairo, layout, cell, italic);
    pango_cairo_layout_path(cairo, layout);
    cairo_fill(cairo);
    cairo_surface_flush(surface);

    const uint8_t *coverage = cairo_image_surface_get_data(surface);
    size_t stride = cairo_image_surface_get_stride(surface);

    for (unsigned y = 0; coverage && y < cell.height; y++)
        for (unsigned x = 0; x < cell.width; x++)
            dots[y * cell.width + x] = coverage[y * stride + x] >= INK_COVERAGE;
    /* The face's underscore lies so low that it can fall out of the cell. */
    if (character == '_')
        memset(dots + (size_t)(cell.height - 1) * cell.width, 1, cell.width);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    return dots;
}

const uint8_t *glyph_dots(struct glyphs *glyphs, uint32_t character, struct cell cell, bool italic)
{
    enum { SOFT_HYPHEN = 0xad };
    gint64 key = (gint64)(cell.width << 9 | cell.height << 1 | italic) << 21 | character;
    uint8_t *dots = g_hash_table_lookup(glyphs->cache, &key);

    if (dots)
        return dots;
    if (!glyphs->layout)
        glyphs->layout = new_layout();
    if (g_hash_table_size(glyphs->cache) >= MAX_CACHED)
        g_hash_table_remove_all(glyphs->cache);
    dots = draw(glyphs->layout, character == SOFT_HYPHEN ? '-' : character, cell, italic);
    g_hash_table_insert(glyphs->cache, g_memdup2(&key, sizeof key), dots);
    return dots;
}
