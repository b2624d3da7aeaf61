/* Contrast is the share of the paper's light, of 255, that a pixel takes away. A first pass leaves
 * each pixel's in the strip's flags, and a second makes ink of it. */
#include "image/whiten.h"

#include "image/separate.h"

enum {
    LEAST_FLOOR = 12,
    MOST_FLOOR = 96,
    LEAST_LETTER = 44, /* above the floor */
    FULL_LETTER = 208, /* what a letter's ink is raised to; darker things keep their shades */
    SHADOW_STEP = 40,  /* between the cells round one */
    STROKE_REACH = 4,
    SURROUND = CELL_SIDE + 2 * STROKE_REACH,
};

/* One cell's work. */
struct patch {
    const struct strip *strip;
    const struct paper_map *map;
    struct area area;
    int noise;
    int floor;      /* the contrast up to which a pixel is paper */
    int letter;     /* the contrast of a letter */
    bool at_rim;    /* of the sheet */
    uint8_t palest; /* paper, in the cells round it */
    uint8_t darkest;
};

static bool is_at_edge_of_shadow(const struct patch *patch)
{
    return patch->darkest - patch->palest >= SHADOW_STEP;
}

static uint8_t palest_in(const struct strip *strip, struct area area)
{
    uint8_t palest = 255;

    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            palest = ink_min(palest, strip_tone(strip, x, y));
    return palest;
}

/* The map is too coarse for a sharp shadow. Taking the palest tone nearby, and then the darkest of
 * those, removes strokes and leaves the edge in its place. */
static void measure_at_edge_of_shadow(const struct patch *patch)
{
    const struct strip *strip = patch->strip;
    const struct area area = patch->area;
    const struct area wide =
        area_overlap(area_grown(area, STROKE_REACH, STROKE_REACH), strip_area(strip));
    uint8_t palest[SURROUND][SURROUND] = {{0}};

    for (int y = wide.top; y < wide.bottom; y++)
        for (int x = wide.left; x < wide.right; x++)
            palest[y - wide.top][x - wide.left] =
                palest_in(strip, area_round(x, y, STROKE_REACH, strip_area(strip)));
    for (int i = 0; i < area_width(area) * area_height(area); i++) {
        const int x = area.left + i % area_width(area), y = area.top + i / area_width(area);
        const struct area near = area_round(x, y, STROKE_REACH, wide);
        uint8_t paper = 0;

        for (int row = near.top; row < near.bottom; row++)
            for (int column = near.left; column < near.right; column++)
                paper = ink_max(paper, palest[row - wide.top][column - wide.left]);
        *strip_flags(strip, x, y) =
            ink_above(strip_tone(strip, x, y),
                      ink_clamp(paper + 2 * patch->noise, patch->palest, patch->darkest));
    }
}

static uint8_t contrast_on_map(const struct patch *patch, int x, int y)
{
    return ink_above(strip_tone(patch->strip, x, y), paper_map_at(patch->map, x, y, PAPER_TONE));
}

static void measure_contrast(const struct patch *patch)
{
    if (is_at_edge_of_shadow(patch)) {
        measure_at_edge_of_shadow(patch);
        return;
    }
    for (int y = patch->area.top; y < patch->area.bottom; y++)
        for (int x = patch->area.left; x < patch->area.right; x++)
            *strip_flags(patch->strip, x, y) = contrast_on_map(patch, x, y);
}

static int mean_round(const struct strip *strip, int x, int y, int reach)
{
    const struct area near = area_round(x, y, reach, strip_area(strip));
    int sum = 0;

    for (y = near.top; y < near.bottom; y++)
        for (x = near.left; x < near.right; x++)
            sum += *strip_flags(strip, x, y);
    return sum / (area_width(near) * area_height(near));
}

/* A lone pixel a little above the floor is noise. The rest is sharpened, since a lens blurs. */
static int cleaned_contrast(const struct patch *patch, int x, int y)
{
    const int contrast = *strip_flags(patch->strip, x, y);

    if (contrast <= patch->floor ||
        (contrast < 2 * patch->floor && 3 * mean_round(patch->strip, x, y, 1) < 2 * patch->floor))
        return 0;
    return ink_clamp(2 * contrast - mean_round(patch->strip, x, y, 2), 0, 255);
}

static uint8_t ink_for(const struct patch *patch, int contrast)
{
    const int full = patch->letter > FULL_LETTER ? patch->letter : FULL_LETTER;

    if (contrast <= patch->floor)
        return 0;
    if (contrast <= patch->letter)
        return (uint8_t)((contrast - patch->floor) * full / (patch->letter - patch->floor));
    return (uint8_t)(full + (contrast - patch->letter) * (255 - full) / (255 - patch->letter));
}

/* Colour is noisier than tone, so a pixel counts as grey unless it plainly is not. */
static bool paint_in_color(const struct patch *patch, int x, int y)
{
    struct ink_row *row = patch->strip->rows[y];
    uint8_t absorbed[3], strongest = 0;

    for (int channel = 0; channel < 3; channel++) {
        const uint8_t contrast =
            ink_above(ink_absorbed(row, channel)[x], paper_map_at(patch->map, x, y, channel));

        strongest = ink_max(strongest, contrast);
        absorbed[channel] = ink_for(patch, contrast);
    }
    if (strongest <= contrast_on_map(patch, x, y) + 2 * patch->floor)
        return false;
    separate_set_pixel(row, x, absorbed);
    return true;
}

/* At the rim of a sheet only the paper changes, so that what lies beside it shows no step. */
static void paint(const struct patch *patch)
{
    for (int y = patch->area.top; y < patch->area.bottom; y++) {
        struct ink_row *row = patch->strip->rows[y];

        for (int x = patch->area.left; x < patch->area.right; x++) {
            if ((patch->at_rim && *strip_flags(patch->strip, x, y) > 2 * patch->floor) ||
                (row->colored && paint_in_color(patch, x, y)))
                continue;
            separate_set_ink(row, x, ink_for(patch, cleaned_contrast(patch, x, y)), HALFTONE_BLACK);
        }
    }
}

static void find_range_of_paper(struct patch *patch, int column, int row)
{
    const struct paper_map *map = patch->map;
    const struct area near =
        area_round(column, row, 2, (struct area){0, 0, map->columns, map->rows});

    patch->palest = 255;
    for (row = near.top; row < near.bottom; row++) {
        for (column = near.left; column < near.right; column++) {
            if (!paper_map_is_measured(map, column, row))
                continue;
            patch->palest = ink_min(patch->palest, map->cells[row][column].paper[PAPER_TONE]);
            patch->darkest = ink_max(patch->darkest, map->cells[row][column].paper[PAPER_TONE]);
        }
    }
}

/* `patch` has all that the cells share. */
static void for_each_cell(struct patch patch, void (*work)(const struct patch *patch))
{
    const struct paper_map *map = patch.map;

    for (int i = 0; i < map->rows * map->columns; i++) {
        const int column = i % map->columns, row = i / map->columns;
        const struct cell *cell = &map->cells[row][column];
        const int paper = cell->paper[PAPER_TONE];
        struct patch own = patch;

        own.at_rim = !paper_map_encloses(map, column, row);
        if (!cell->sheet || (own.at_rim && cell->reach > 1))
            continue;
        own.area = paper_map_cell_area(patch.strip, column, row);
        own.noise = map->noise[cell->sheet];
        own.floor = ink_clamp(ink_above(paper + 3 * own.noise, paper), LEAST_FLOOR, MOST_FLOOR);
        own.letter = ink_clamp(patch.letter, own.floor + LEAST_LETTER, 254);
        find_range_of_paper(&own, column, row);
        work(&own);
    }
}

void whiten_sheets(const struct strip *strip, struct paper_map *map, int letter_contrast)
{
    const struct patch shared = {.strip = strip, .map = map, .letter = letter_contrast};

    paper_map_extend(map, MAP_COLUMNS);
    strip_clear_flags(strip, strip_area(strip), 0);
    for_each_cell(shared, measure_contrast);
    for_each_cell(shared, paint);
}
