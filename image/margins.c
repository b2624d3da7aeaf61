#include "image/margins.h"

#include <stdlib.h>

#include "image/halftone.h"
#include "image/scale.h"

enum {
    NO_PAPER = 72, /* darker than any paper */
    /* In a scan's margin, no more dots than this within reach of a column are dust. */
    DUST_DOTS = 4,
    DUST_REACH = 2,
    CLEARANCE = 6, /* dots kept beside a scan's ink, where a full stop could pass for dust */
};

struct margins {
    struct scale_size size;
    unsigned channels;
    unsigned dots; /* the width at which it is halftoned */
    struct scaler *scaler;
    struct halftoner *halftoner;
    struct pixel_span not_white;
    unsigned dark_at_left; /* in how many halftoned rows the edge is no paper */
    unsigned dark_at_right;
    unsigned dots_in_column[DOT_ROW_DOTS];
};

static void free_margins(struct margins *margins)
{
    scaler_free(margins->scaler);
    halftoner_free(margins->halftoner);
    free(margins);
}

struct margins *margins_new(struct scale_size size, unsigned channels)
{
    const unsigned dots = size.width < DOT_ROW_DOTS ? size.width : DOT_ROW_DOTS;
    const unsigned rows = (unsigned)(((uint64_t)size.height * dots + size.width - 1) / size.width);
    struct margins *margins = calloc(1, sizeof *margins);

    if (!margins)
        return NULL;
    margins->size = size;
    margins->channels = channels;
    margins->dots = dots;
    margins->scaler = scaler_new(size, (struct scale_size){dots, rows}, channels);
    margins->halftoner =
        halftoner_new(&(struct halftone_format){dots, channels, HALFTONE_AUTO, HALFTONE_BLACK, 0});
    if (margins->scaler && margins->halftoner)
        return margins;
    free_margins(margins);
    return NULL;
}

static void count_dots(struct margins *margins)
{
    const struct dot_row *row;

    while ((row = halftoner_pull(margins->halftoner)))
        for (unsigned x = 0; x < margins->dots; x++)
            margins->dots_in_column[x] += dot_at(row->ink, x);
}

static bool may_have_margins(const struct margins *margins)
{
    return margins->dark_at_left <= DUST_DOTS || margins->dark_at_right <= DUST_DOTS;
}

bool margins_add_row(struct margins *margins, const uint8_t *row)
{
    const size_t green = margins->channels / 2;

    find_ink(row, margins->size.width, margins->channels, &margins->not_white);
    scaler_push(margins->scaler, row);
    while ((row = scaler_pull(margins->scaler))) {
        margins->dark_at_left += row[green] < NO_PAPER;
        margins->dark_at_right +=
            row[(size_t)(margins->dots - 1) * margins->channels + green] < NO_PAPER;
        halftoner_push(margins->halftoner, row);
        count_dots(margins);
    }
    return may_have_margins(margins);
}

static bool has_ink_near(const struct margins *margins, unsigned x)
{
    unsigned count = 0;

    for (int dx = -DUST_REACH; dx <= DUST_REACH; dx++)
        count += x + dx < margins->dots ? margins->dots_in_column[x + dx] : 0;
    return count > DUST_DOTS;
}

static struct pixel_span printed_columns(struct margins *margins)
{
    const uint64_t width = margins->size.width;
    unsigned left = 0, right = margins->dots;

    halftoner_finish(margins->halftoner);
    count_dots(margins);
    while (left < right && !has_ink_near(margins, left))
        left++;
    while (left < right && !has_ink_near(margins, right - 1))
        right--;
    if (left == right)
        return margins->not_white;
    left = left > CLEARANCE ? left - CLEARANCE : 0;
    right = right + CLEARANCE < margins->dots ? right + CLEARANCE : margins->dots;
    return (struct pixel_span){(unsigned)(left * width / margins->dots),
                               (unsigned)(right * width / margins->dots)};
}

struct pixel_span margins_finish(struct margins *margins)
{
    struct pixel_span columns = margins->not_white;

    if (columns.left >= columns.right || !may_have_margins(margins))
        columns = (struct pixel_span){0, margins->size.width};
    else if (columns.right - columns.left == margins->size.width)
        columns = printed_columns(margins);
    free_margins(margins);
    return columns;
}
