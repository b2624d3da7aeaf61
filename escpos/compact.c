#include "escpos/compact.h"

#include <limits.h>
#include <string.h>
#include <sys/param.h>

#include "escpos/band.h"
#include "escpos/gsv0.h"

/* The choice of a band is settled by about two lines of text after it. */
enum { LOOK_AHEAD = 3 * BAND_ROWS };

enum step_kind { STEP_ROW, STEP_WHITE, STEP_REPEAT, STEP_BAND, STEP_BLOCK, STEP_DOUBLED_BLOCK };

/* The best way on from a row. */
struct step {
    enum step_kind kind;
    unsigned rows;
    unsigned cost; /* to the end of the window */
};

struct plan {
    const struct row_writer *writer;
    const struct dot_row *rows;
    unsigned count;
    bool equals_next[COMPACT_WINDOW];
    struct row_span spans[COMPACT_WINDOW]; /* filled only for blocks */
    unsigned band_costs[COMPACT_WINDOW];
    struct step steps[COMPACT_WINDOW + 1];
};

/* Only bands that beat plain rows by themselves are priced. So whichever steps are taken, and
 * wherever a window ends, the whole is never longer than plain rows. */
static unsigned price_band(const struct plan *plan, const struct band *band, unsigned top)
{
    enum row_inks ink = band_ink(plan->writer, plan->rows + top);
    unsigned plain_cost = 0;

    if (ink == INKS_NONE)
        return UINT_MAX;
    for (unsigned y = top; y < top + BAND_ROWS; y++)
        if (!dot_plane_is_empty(plan->rows[y].ink))
            plain_cost += row_writer_row_cost(plan->writer, ink);

    unsigned cost = band_cost(band, plan->writer->format.model->dialect);

    if (cost >= plain_cost)
        return UINT_MAX;
    return cost + (ink == INKS_COLOR ? 2 * INK_CHANGE_BYTES : 0);
}

static void price_bands(struct plan *plan)
{
    struct band band = {0};

    for (unsigned y = 0; y < plan->count; y++) {
        plan->band_costs[y] = UINT_MAX;
        band_shift_in(&band, &plan->rows[y]);
        if (y + 1 < BAND_ROWS)
            continue;

        unsigned top = y + 1 - BAND_ROWS;

        if (top + band_advance(plan->writer) <= plan->count)
            plan->band_costs[top] = price_band(plan, &band, top);
    }
}

static void consider(struct plan *plan, unsigned y, enum step_kind kind, unsigned rows,
                     unsigned cost)
{
    if (cost == UINT_MAX)
        return;
    cost += plan->steps[y + rows].cost;
    if (cost < plan->steps[y].cost)
        plan->steps[y] = (struct step){kind, rows, cost};
}

/* A white row's span is empty, and widens nothing. */
static struct row_span joined(struct row_span span, struct row_span other)
{
    return other.end == 0
               ? span
               : (struct row_span){MIN(span.start, other.start), MAX(span.end, other.end)};
}

static void consider_blocks(struct plan *plan, unsigned y)
{
    struct row_span span = plan->spans[y];
    bool paired = true;

    for (unsigned rows = 1; rows <= GSV0_MAX_ROWS && y + rows <= plan->count; rows++) {
        span = joined(span, plan->spans[y + rows - 1]);
        consider(plan, y, STEP_BLOCK, rows, gsv0_cost((struct gsv0_block){span, rows, false}));
        if (rows % 2)
            paired = paired && plan->equals_next[y + rows - 1];
        else if (paired)
            consider(plan, y, STEP_DOUBLED_BLOCK, rows,
                     gsv0_cost((struct gsv0_block){span, rows, true}));
    }
}

static void find_shortest_path(struct plan *plan)
{
    unsigned run_exit = plan->count; /* where best to leave the run of equal rows that y is in */

    plan->steps[plan->count].cost = 0;
    for (unsigned y = plan->count; y-- > 0;) {
        const struct dot_row *row = &plan->rows[y];
        enum row_inks inks = row_inks(row);

        plan->equals_next[y] = y + 1 < plan->count && memcmp(row, row + 1, sizeof *row) == 0;
        if (!plan->equals_next[y] || plan->steps[y + 1].cost < plan->steps[run_exit].cost)
            run_exit = y + 1;
        plan->steps[y].cost = UINT_MAX;
        if (inks == INKS_NONE) {
            consider(plan, y, STEP_WHITE, run_exit - y, row_writer_row_cost(plan->writer, inks));
        } else if (!escpos_has(plan->writer->format.model, ESCPOS_HAS_RASTER_ROW)) {
            plan->spans[y] = row_span(row);
            consider_blocks(plan, y);
        } else {
            consider(plan, y, STEP_ROW, 1, row_writer_row_cost(plan->writer, inks));
            consider(plan, y, STEP_REPEAT, run_exit - y, row_writer_repeat_cost(plan->writer, row));
        }
        consider(plan, y, STEP_BAND, band_advance(plan->writer), plan->band_costs[y]);
    }
}

static struct gsv0_block block_at(const struct plan *plan, unsigned y)
{
    const struct step *step = &plan->steps[y];
    struct gsv0_block block = {plan->spans[y], step->rows, step->kind == STEP_DOUBLED_BLOCK};

    for (unsigned i = 1; i < step->rows; i++)
        block.span = joined(block.span, plan->spans[y + i]);
    return block;
}

static void take_step(struct row_writer *writer, const struct plan *plan, unsigned y)
{
    const struct dot_row *rows = plan->rows + y;
    const struct step *step = &plan->steps[y];

    switch (step->kind) {
    case STEP_ROW:
        row_writer_put_row(writer, rows, row_inks(rows));
        break;
    case STEP_WHITE:
        writer->white_rows += step->rows;
        break;
    case STEP_REPEAT:
        row_writer_put_repeated(writer, rows, step->rows);
        break;
    case STEP_BAND:
        band_put_sparse(writer, rows, band_ink(writer, rows));
        break;
    case STEP_BLOCK:
    case STEP_DOUBLED_BLOCK:
        gsv0_put_exact(writer, rows, block_at(plan, y));
        break;
    }
}

unsigned compact_put(struct row_writer *writer, const struct dot_row *rows, unsigned count,
                     bool last)
{
    struct plan plan = {.writer = writer, .rows = rows, .count = count};
    unsigned settled = last ? count : count - LOOK_AHEAD;
    unsigned y = 0;

    price_bands(&plan);
    find_shortest_path(&plan);
    for (; y < settled; y += plan.steps[y].rows)
        take_step(writer, &plan, y);
    return y;
}
