#include "filter/raw/painter.h"

#include <string.h>

#include "filter/typeset/font.h"
#include "filter/typeset/line.h"

enum {
    MAX_KEPT_BYTES = 256 << 10, /* of shapes that may be needed again */
    INK_BELOW = 160,            /* of 255: thin strokes get the weight of a printer's font */
};

struct painter {
    struct report *report;
    struct font *font;
    GHashTable *shapes;
    size_t kept_bytes;
};

/* Upright black text that fills a box. */
struct shape_request {
    struct font_request font;
    unsigned width;
    unsigned height;
};

static void free_shape(void *shape)
{
    bitmap_free(shape);
    g_free(shape);
}

struct painter *painter_new(struct report *report)
{
    struct painter *painter = g_new0(struct painter, 1);

    painter->report = report;
    painter->shapes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_shape);
    return painter;
}

void painter_free(struct painter *painter)
{
    if (painter->font)
        font_free(painter->font);
    g_hash_table_unref(painter->shapes);
    g_free(painter);
}

static void threshold(cairo_surface_t *surface, struct bitmap *shape)
{
    const uint8_t *data = cairo_image_surface_get_data(surface);

    for (unsigned y = 0; data && y < shape->height; y++) {
        const uint32_t *pixels = (const void *)(data + y * cairo_image_surface_get_stride(surface));

        for (unsigned x = 0; x < shape->width; x++)
            shape->inks[y * shape->width + x] = (uint8_t)(pixels[x] >> 8) < INK_BELOW;
    }
}

static struct bitmap draw_shape(struct painter *painter, const struct shape_request *request)
{
    struct bitmap shape = bitmap_new(request->width, request->height);
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, shape.width, shape.height);
    cairo_t *cairo = cairo_create(surface);

    if (!painter->font)
        painter->font = font_new(painter->report);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_paint(cairo);
    cairo_set_source_rgb(cairo, 0, 0, 0);
    cairo_scale(cairo, (double)shape.width / request->font.cells, shape.height);
    font_draw(painter->font, cairo, &request->font);
    if (cairo_status(cairo) != CAIRO_STATUS_SUCCESS)
        report_warning(painter->report, "Cannot draw the text: %s",
                       cairo_status_to_string(cairo_status(cairo)));
    cairo_destroy(cairo);
    cairo_surface_flush(surface);
    threshold(surface, &shape);
    cairo_surface_destroy(surface);
    return shape;
}

/* Valid until the next call. */
static const struct bitmap *shape_of(struct painter *painter, const struct shape_request *request)
{
    g_autofree char *key =
        g_strdup_printf("%u %u %u %d %s", request->width, request->height, request->font.cells,
                        request->font.bold, request->font.text);
    struct bitmap *shape = g_hash_table_lookup(painter->shapes, key);

    if (shape)
        return shape;
    if (painter->kept_bytes > MAX_KEPT_BYTES) {
        g_hash_table_remove_all(painter->shapes);
        painter->kept_bytes = 0;
    }
    shape = g_new(struct bitmap, 1);
    *shape = draw_shape(painter, request);
    painter->kept_bytes += (size_t)shape->width * shape->height;
    g_hash_table_insert(painter->shapes, g_steal_pointer(&key), shape);
    return shape;
}

static enum escpos_ink ink_of(const struct text_style *style)
{
    return style->red ? ESCPOS_COLOR : ESCPOS_BLACK;
}

/* Characters of every size stand on the line's foot. */
static void stamp(struct bitmap *line, const struct bitmap *shape, const struct text_style *style,
                  unsigned left)
{
    enum escpos_ink ink = style->reverse ? ESCPOS_WHITE : ink_of(style);
    unsigned top = line->height - (style->clockwise ? shape->width : shape->height);

    for (unsigned y = 0; y < shape->height; y++)
        for (unsigned x = 0; x < shape->width; x++)
            if (shape->inks[y * shape->width + x] && style->clockwise)
                bitmap_fill(line, left + shape->height - 1 - y, top + x, 1, 1, ink);
            else if (shape->inks[y * shape->width + x])
                bitmap_fill(line, left + x, top + y, 1, 1, ink);
}

/* It keeps every dot, even in a narrower column. */
static void stamp_user_glyph(struct bitmap *line, const struct character *character, unsigned left)
{
    const struct text_style *style = &character->style;
    struct bitmap dots = {BITMAP_COLUMNS, character->cell_width, KANJI_SIZE,
                          style->width,   style->height,         .black = character->glyph.columns};
    struct bitmap shape = bitmap_new(bitmap_width(&dots), character->cell_height * style->height);

    bitmap_paste(&shape, &dots, 0, 0);
    if (style->bold)
        bitmap_paste(&shape, &dots, 1, 0);
    stamp(line, &shape, style, left);
    bitmap_free(&shape);
}

static unsigned scaled(unsigned dots, unsigned column_dots)
{
    return (dots * column_dots + FONT_A_WIDTH / 2) / FONT_A_WIDTH;
}

static bool follows(const struct character *character)
{
    const struct character *before = character - 1;

    return character->x == before->x + character_advance(before) &&
           memcmp(&character->style, &before->style, sizeof before->style) == 0;
}

/* Words that must be shaped are drawn together, with the single spaces between them. */
static unsigned run_length(const struct character *first, unsigned most)
{
    unsigned length = 1;

    for (unsigned i = 1; first->shaped && i < most && follows(&first[i]); i++)
        if (first[i].shaped)
            length = i + 1;
        else if (i > length || strcmp(first[i].text, " ") != 0)
            break;
    return length;
}

static void stamp_text(struct painter *painter, struct bitmap *line, const struct character *first,
                       unsigned count, unsigned column_dots)
{
    const struct text_style *style = &first->style;
    const struct character *last = first + count - 1;
    unsigned left = scaled(first->x, column_dots);
    unsigned across = scaled(last->x + character_width(last), column_dots) - left;
    unsigned along = character_height(first);
    g_autoptr(GString) text = g_string_new(NULL);

    for (unsigned i = 0; i < count; i++)
        g_string_append(text, first[i].text);

    struct shape_request request = {
        .font = {.text = text->str,
                 .bold = style->bold,
                 .right_to_left = text_is_right_to_left(text->str),
                 .centered = count == 1,
                 .cells = first->cell_width > FONT_A_WIDTH ? 2 * count : count},
        .width = style->clockwise ? along : across,
        .height = style->clockwise ? across : along,
    };

    stamp(line, shape_of(painter, &request), style, left);
}

/* White on black hides the underline, and turned characters have none. */
static void fill_background(struct bitmap *line, const struct character *character,
                            unsigned column_dots)
{
    const struct text_style *style = &character->style;
    unsigned left = scaled(character->x, column_dots);
    unsigned right = scaled(character->x + character_advance(character), column_dots);
    unsigned rows = style->reverse     ? character_height(character)
                    : style->clockwise ? 0
                                       : style->underline;

    bitmap_fill(line, left, line->height - rows, right - left, rows, ink_of(style));
}

static void draw_band(struct bitmap *bitmap, const struct text_line *line)
{
    enum escpos_ink ink = line->band_is_red ? ESCPOS_COLOR : ESCPOS_BLACK;

    for (unsigned x = 0; x < MIN(line->extent, MAX_LINE_DOTS); x++)
        for (unsigned up = 0; line->band[x] >> up; up++)
            if (line->band[x] >> up & 1)
                bitmap->inks[(bitmap->height - 1 - up) * bitmap->width + x] = ink;
}

struct bitmap painter_draw(struct painter *painter, const struct text_line *line,
                           unsigned column_dots)
{
    struct bitmap bitmap =
        bitmap_new(scaled(MAX(line->extent, line->x), column_dots), line->height);

    for (unsigned i = 0; i < line->count; i++)
        fill_background(&bitmap, &line->characters[i], column_dots);
    for (unsigned i = 0, count; i < line->count; i += count) {
        const struct character *character = &line->characters[i];

        count = character->style.clockwise ? 1 : run_length(character, line->count - i);
        if (character->glyph.defined)
            stamp_user_glyph(&bitmap, character, scaled(character->x, column_dots));
        else if (strcmp(character->text, " ") != 0)
            stamp_text(painter, &bitmap, character, count, column_dots);
    }
    if (line->has_band)
        draw_band(&bitmap, line);
    return bitmap;
}
