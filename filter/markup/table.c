#include "filter/markup/table.h"

/* The arms of a box-drawing character, clockwise. */
enum {
    UP = 1 << 0,
    RIGHT = 1 << 1,
    DOWN = 1 << 2,
    LEFT = 1 << 3,
    ALL_ARMS = UP | RIGHT | DOWN | LEFT,
};

static const gunichar box_characters[ALL_ARMS + 1] = {
    [0] = ' ',
    [LEFT] = L'─',
    [RIGHT] = L'─',
    [LEFT | RIGHT] = L'─',
    [UP] = L'│',
    [DOWN] = L'│',
    [UP | DOWN] = L'│',
    [DOWN | RIGHT] = L'┌',
    [DOWN | LEFT] = L'┐',
    [UP | RIGHT] = L'└',
    [UP | LEFT] = L'┘',
    [ALL_ARMS - LEFT] = L'├',
    [ALL_ARMS - RIGHT] = L'┤',
    [ALL_ARMS - UP] = L'┬',
    [ALL_ARMS - DOWN] = L'┴',
    [ALL_ARMS] = L'┼',
};

static unsigned border_cells(const struct properties *properties, unsigned count)
{
    if (count == 0)
        return 0;
    return properties->boxed ? count + 1 : (count - 1) * properties->border;
}

/* Shared columns get the width 0 for now. */
static void choose_columns(struct table *table, const struct properties *properties, unsigned given,
                           unsigned cells)
{
    const struct per_column *widths = &properties->widths;

    table->count = 0;
    table->crowded = false;
    for (unsigned i = 0; i < (widths->count ? widths->count : given); i++) {
        int width = widths->count ? widths->values[i] : WIDTH_SHARE;

        if (width == 0)
            continue;
        if (table->count + 1 + border_cells(properties, table->count + 1) > cells) {
            table->crowded |= i < given;
            return;
        }
        table->columns[table->count++] = (struct table_column){
            .index = i, .width = width == WIDTH_SHARE ? 0 : MIN((unsigned)width, cells)};
    }
}

/* Takes a cell at a time from the widest column, and from the last of equals. */
static void shrink(struct table *table, unsigned cells, int excess)
{
    for (unsigned widest = cells; excess > 0; widest--)
        for (unsigned i = table->count; i-- > 0 && excess > 0;)
            if (table->columns[i].width == widest) {
                table->columns[i].width--;
                excess--;
            }
}

/* Returns the cells that no column takes. Later columns get the odd cells of a share. */
static unsigned settle_widths(struct table *table, const struct properties *properties,
                              unsigned cells)
{
    int spare = (int)cells - (int)border_cells(properties, table->count);
    int sharers = 0;

    for (unsigned i = 0; i < table->count; i++) {
        spare -= (int)table->columns[i].width;
        sharers += table->columns[i].width == 0;
    }
    shrink(table, cells, sharers - spare);
    spare = MAX(spare, sharers);
    if (sharers == 0)
        return spare;
    for (unsigned i = 0, served = 0; i < table->count; i++)
        if (table->columns[i].width == 0)
            table->columns[i].width = (spare + served++) / sharers;
    return 0;
}

static void align(struct table *table, const struct properties *properties, unsigned cells,
                  unsigned spare)
{
    table->left = spare * properties->alignment / ESCPOS_RIGHT;
    table->width = cells - spare;
}

void table_lay_out(struct table *table, const struct properties *properties, unsigned given,
                   unsigned cells)
{
    choose_columns(table, properties, given, cells);
    align(table, properties, cells, settle_widths(table, properties, cells));
    for (unsigned i = 0, left = table->left + properties->boxed; i < table->count; i++) {
        table->columns[i].left = left;
        left += table->columns[i].width + properties->border;
    }
}

void table_lay_out_span(struct table *table, const struct properties *properties, unsigned cells)
{
    const struct per_column *widths = &properties->widths;
    unsigned width = widths->count ? 0 : cells;
    unsigned count = 0;

    for (unsigned i = 0; i < widths->count; i++) {
        width += widths->values[i] == WIDTH_SHARE ? cells : (unsigned)widths->values[i];
        count += widths->values[i] != 0;
    }
    table->count = 0;
    align(table, properties, cells, cells - MIN(width + border_cells(properties, count), cells));
}

/* The printer turns these characters with the rest, so they are turned back first. */
static struct glyph box_glyph(unsigned arms, const struct escpos_style *style)
{
    if (style->rotation == ESCPOS_CLOCKWISE)
        arms = (arms >> 1 | arms << 3) & ALL_ARMS;
    if (style->rotation == ESCPOS_COUNTERCLOCKWISE)
        arms = (arms << 1 | arms >> 3) & ALL_ARMS;

    struct glyph glyph = glyph_of(box_characters[arms], style);

    glyph.padding = true;
    return glyph;
}

static void add_arms(struct line *line, const uint8_t *arms)
{
    for (unsigned i = 0; i < ESCPOS_MAX_COLUMNS; i++) {
        struct glyph glyph = box_glyph(arms[i], &line->style);

        line_add(line, &glyph);
    }
}

void table_add_rule(struct line *line, const struct table *table)
{
    uint8_t arms[ESCPOS_MAX_COLUMNS] = {0};

    memset(arms + table->left, LEFT | RIGHT, table->width);
    add_arms(line, arms);
}

static void mark_edge(uint8_t *arms, const struct table *table, unsigned upright)
{
    if (!table || table->count == 0)
        return;
    for (unsigned i = table->left + 1; i < table->left + table->width; i++) {
        arms[i - 1] |= RIGHT;
        arms[i] |= LEFT;
    }
    arms[table->left] |= upright;
    for (unsigned i = 0; i < table->count; i++)
        arms[table->columns[i].left + table->columns[i].width] |= upright;
}

void table_add_box_edge(struct line *line, const struct table *above, const struct table *below)
{
    uint8_t arms[ESCPOS_MAX_COLUMNS] = {0};

    mark_edge(arms, above, UP);
    mark_edge(arms, below, DOWN);
    add_arms(line, arms);
    line->tight = below != NULL;
}

void table_add_bar(struct line *line, unsigned cells_along)
{
    struct glyph bar = box_glyph(UP | DOWN, &line->style);

    *(bar.style.rotation ? &bar.style.width : &bar.style.height) = cells_along;
    line_add(line, &bar);
}
