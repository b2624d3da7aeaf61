#include "image/margins.h"

#include <assert.h>
#include <stdlib.h>

#include "image/halftone.h"
#include "image/scale.h"
#include "image/unpack.h"

enum {
    NO_PAPER = 72, /* darker than any paper */
    /* In a scan's margin, no more dots than this within reach of a column or row are dust. */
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
    unsigned rows; /* halftoned so far */
    unsigned dots_in_column[DOT_ROW_DOTS];
    unsigned dots_in_row[];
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
    struct margins *margins = calloc(1, sizeof *margins + rows * sizeof *margins->dots_in_row);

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

    for (; (row = halftoner_pull(margins->halftoner)); margins->rows++) {
        for (unsigned x = 0; x < margins->dots; x++) {
            margins->dots_in_column[x] += dot_at(row->ink, x);
            margins->dots_in_row[margins->rows] += dot_at(row->ink, x);
        }
    }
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

static bool has_ink_near(const unsigned *dots, unsigned count, unsigned place)
{
    unsigned sum = 0;

    for (int step = -DUST_REACH; step <= DUST_REACH; step++)
        sum += place + step < count ? dots[place + step] : 0;
    return sum > DUST_DOTS;
}

/* Of `count` columns or rows, by the dots in each. All of them if there is only dust. */
static struct pixel_span inked_span(const unsigned *dots, unsigned count)
{
    unsigned first = 0, end = count;

    while (first < end && !has_ink_near(dots, count, first))
        first++;
    while (first < end && !has_ink_near(dots, count, end - 1))
        end--;
    if (first == end)
        return (struct pixel_span){0, count};
    return (struct pixel_span){first - MIN(first, CLEARANCE), MIN(end + CLEARANCE, count)};
}

static struct area printed_area(struct margins *margins)
{
    halftoner_finish(margins->halftoner);
    count_dots(margins);
    assert(margins->dots > 0 && margins->rows > 0);

    const struct pixel_span across = inked_span(margins->dots_in_column, margins->dots);
    const struct pixel_span down = inked_span(margins->dots_in_row, margins->rows);

    return area_scaled((struct area){across.left, down.left, across.right, down.right},
                       (struct scale_size){margins->dots, margins->rows}, margins->size);
}

struct area margins_finish(struct margins *margins)
{
    const struct pixel_span columns = margins->not_white;
    struct area kept = {columns.left, 0, columns.right, margins->size.height};

    if (columns.left >= columns.right || !may_have_margins(margins))
        kept = (struct area){0, 0, margins->size.width, margins->size.height};
    else if (columns.right - columns.left == margins->size.width)
        kept = printed_area(margins);
    free_margins(margins);
    return kept;
}
