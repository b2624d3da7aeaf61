#include "image/regions.h"

/* Sides of squares, in pixels. */
enum {
    MIDDLE_SIDE = 4, /* more than the anti-aliased edges of black shapes fill */
    PALE_SIDE = 6,   /* a pale area is a tint from here: solid, it would be far too heavy */
    BROAD_SIDE = 16, /* the stems of bold 36 pt type are narrower */
};

static uint8_t count_if(bool condition, uint8_t count)
{
    return (uint8_t)(ink_min(count, 254) + 1) & ink_mask(condition);
}

static void count_rows(struct regions *restrict regions, const uint8_t *restrict strength,
                       const uint8_t *restrict tone)
{
    const int width = ink_whole_blocks(regions->width);

    for (int x = 0; x < width; x++) {
        const bool inked = strength[x] > INK_PAPER;

        regions->inked[x] = count_if(inked, regions->inked[x]);
        regions->middle[x] = count_if(inked & (tone[x] < INK_SOLID), regions->middle[x]);
        regions->pale[x] = count_if(inked & (strength[x] <= INK_PALE), regions->pale[x]);
    }
}

static uint8_t middle_rows_at(const struct regions *regions, int x)
{
    const uint8_t *middle = regions->middle + x;

    return ink_min(ink_min(middle[0], middle[1]), ink_min(middle[2], middle[3]));
}

/* False for nearly every row of text, which therefore costs no more than this. */
static bool has_middle_square(const struct regions *regions)
{
    const int width = ink_whole_blocks(regions->width);
    uint8_t tallest = 0;

    for (int x = 0; x < width; x++)
        tallest = ink_max(tallest, middle_rows_at(regions, x));
    return tallest >= MIDDLE_SIDE;
}

/* Marks the whole run of ink through `x`. */
static void mark_run(struct ink_row *row, int x)
{
    const uint8_t *strength = ink_strength(row);
    uint8_t *picture = row->picture + INK_MARGIN;

    while (strength[x - 1] > INK_PAPER)
        x--;
    for (; strength[x] > INK_PAPER; x++)
        picture[x] = 1;
    row->has_picture = true;
}

static void mark_broad_areas(const struct regions *regions, struct ink_row *row)
{
    int broad = 0;
    int pale = 0;

    for (int x = 0; x < regions->width; x++) {
        broad = regions->inked[x] >= regions->broad_rows ? broad + 1 : 0;
        pale = regions->pale[x] >= PALE_SIDE ? pale + 1 : 0;
        if (row->picture[INK_MARGIN + x])
            continue;
        if (pale >= PALE_SIDE ||
            (broad >= BROAD_SIDE && middle_rows_at(regions, x - MIDDLE_SIDE + 1) >= MIDDLE_SIDE))
            mark_run(row, x);
    }
}

/* Marks the ink in `row` that touches a picture in `neighbor`. False if all was marked before. */
static bool spread(struct ink_row *row, const struct ink_row *neighbor, int width)
{
    bool changed = false;

    if (!neighbor->has_picture || row->blank)
        return false;
    for (int i = INK_MARGIN; i < INK_MARGIN + width; i++) {
        if (neighbor->picture[i] > row->picture[i] && row->strength[i] > INK_PAPER) {
            mark_run(row, i - INK_MARGIN);
            changed = true;
        }
    }
    return changed;
}

void regions_add_row(struct regions *regions, struct ink_row *const *rows, int above)
{
    if (rows[0]->blank && regions->on_paper)
        return;
    regions->on_paper = rows[0]->blank;
    count_rows(regions, ink_strength(rows[0]), ink_tone(rows[0]));
    spread(rows[0], rows[-1], regions->width);
    if (has_middle_square(regions))
        mark_broad_areas(regions, rows[0]);
    for (int y = 0; y > -REGIONS_LOOK_AHEAD && y > -above; y--)
        if (!spread(rows[y - 1], rows[y], regions->width))
            break;
}

void regions_settle_row(const struct regions *regions, struct ink_row *const *rows)
{
    spread(rows[0], rows[-1], regions->width);
}
