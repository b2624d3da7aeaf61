#include "image/margins.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "image/halftone.h"
#include "image/scale.h"
#include "image/unpack.h"

enum {
    NO_PAPER = 72, /* darker than any paper */
    /* In a scan's margin, no more dots than this within reach of a column or row are dust. */
    DUST_DOTS = 4,
    DUST_REACH = 2,
    DUST_EDGES = 12,    /* the same for dots with an edge in them, of which a speck has more */
    DUST_DISTANCE = 44, /* in dots; a speck nearer to the ink may be a minus sign */
    CLEARANCE = 6,      /* dots kept beside the ink */
    /* An edge is a step between pixels this far apart, well above the row's median step. */
    EDGE_SPAN = 2,
    LEAST_EDGE = 16,
    EDGE_OVER_NOISE = 12,
    NOISE_STRIDE = 5,
};

/* What a column or row of dots holds. Small or pale print may get no dots until the picture is
 * cropped, so its edges are counted as well. */
struct tally {
    unsigned dots;
    unsigned edges;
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
    unsigned rows_added;
    unsigned noisy_rows;
    unsigned rows_in_all;                 /* to be halftoned */
    unsigned below_an_edge[DOT_ROW_DOTS]; /* for each column, the row after its last edge */
    struct tally in_column[DOT_ROW_DOTS];
    struct tally in_row[];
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
    struct margins *margins = calloc(1, sizeof *margins + rows * sizeof *margins->in_row);

    if (!margins)
        return NULL;
    margins->size = size;
    margins->channels = channels;
    margins->dots = dots;
    margins->rows_in_all = rows;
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
            margins->in_column[x].dots += dot_at(row->ink, x);
            margins->in_row[margins->rows].dots += dot_at(row->ink, x);
        }
    }
}

static unsigned step_at(const uint8_t *row, unsigned x, unsigned channels)
{
    const uint8_t *pixel = row + (size_t)x * channels;
    unsigned step = 0;

    for (unsigned i = 0; i < channels; i++)
        step = MAX(step, (unsigned)abs(pixel[i] - pixel[i + EDGE_SPAN * channels]));
    return step;
}

static unsigned median_step(const struct margins *margins, const uint8_t *row)
{
    unsigned counts[256] = {0}, total = 0, median = 0;

    for (unsigned x = 0; x + EDGE_SPAN < margins->size.width; x += NOISE_STRIDE, total++)
        counts[step_at(row, x, margins->channels)]++;
    for (unsigned below = counts[0]; 2 * below < total; below += counts[median])
        median++;
    return median;
}

static void count_edges(struct margins *margins, const uint8_t *row)
{
    const struct scale_size size = margins->size;
    const unsigned y =
        (unsigned)((uint64_t)margins->rows_added++ * margins->rows_in_all / size.height);

    if (memcmp(row, row + margins->channels, (size_t)(size.width - 1) * margins->channels) == 0)
        return;

    const unsigned noise = median_step(margins, row);
    const unsigned least = LEAST_EDGE + EDGE_OVER_NOISE * noise;

    margins->noisy_rows += noise > 0;
    for (unsigned x = 0; x + EDGE_SPAN < size.width; x++) {
        if (step_at(row, x, margins->channels) < least)
            continue;

        const size_t column = (size_t)(x + EDGE_SPAN / 2) * margins->dots / size.width;

        if (margins->below_an_edge[column] > y)
            continue;
        margins->below_an_edge[column] = y + 1;
        margins->in_column[column].edges++;
        margins->in_row[y].edges++;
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
    count_edges(margins, row);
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

static bool has_ink_near(const struct tally *tallies, unsigned count, unsigned place)
{
    struct tally sum = {0};

    for (int step = -DUST_REACH; step <= DUST_REACH; step++) {
        if (place + step < count) {
            sum.dots += tallies[place + step].dots;
            sum.edges += tallies[place + step].edges;
        }
    }
    return sum.dots > DUST_DOTS || sum.edges > DUST_EDGES;
}

/* Of `count` columns or rows. All of them if there is only dust. */
static struct pixel_span inked_span(const struct tally *tallies, unsigned count, bool dusty)
{
    const unsigned distance = dusty ? DUST_DISTANCE : count;
    unsigned first = 0, end = count;

    while (first < end && !has_ink_near(tallies, count, first))
        first++;
    while (first < end && !has_ink_near(tallies, count, end - 1))
        end--;
    if (first == end)
        return (struct pixel_span){0, count};
    for (unsigned place = first; place > 0 && first - place < distance; place--)
        first = tallies[place - 1].edges > 0 ? place - 1 : first;
    for (unsigned place = end; place < count && place - end < distance; place++)
        end = tallies[place].edges > 0 ? place + 1 : end;
    return (struct pixel_span){first - MIN(first, CLEARANCE), MIN(end + CLEARANCE, count)};
}

static struct area printed_area(struct margins *margins)
{
    halftoner_finish(margins->halftoner);
    count_dots(margins);
    assert(margins->dots > 0 && margins->rows > 0);

    /* A screenshot has no noise, and no dust either. */
    const bool dusty = 4 * margins->noisy_rows > margins->size.height;
    const struct pixel_span across = inked_span(margins->in_column, margins->dots, dusty);
    const struct pixel_span down = inked_span(margins->in_row, margins->rows, dusty);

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
