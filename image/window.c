#include "image/window.h"

#include <stdlib.h>

#include "image/regions.h"
#include "image/scans.h"
#include "image/separate.h"
#include "image/shapes.h"
#include "image/tints.h"

enum {
    BROAD_ROWS_THERMAL = 16,
    BROAD_ROWS_IMPACT = 10, /* taller than a line of small text, whose letters run together */
    LEAST_ROWS = INK_REACH + 1 + REGIONS_LOOK_AHEAD,
    MOST_ROWS = LEAST_ROWS + STRIP_MAX_ROWS,
};

struct window {
    struct halftone_format format;
    struct regions regions;
    struct scan_memory scan;

    /* From the top: INK_REACH rows that have been pulled, `held` rows that have not, and spares. */
    struct ink_row **rows;
    int allocated;
    int held;
    int padding;       /* white rows after the page's last, among those held */
    int judged;        /* held rows that were in an earlier strip */
    int since_picture; /* rows; it counts only while a strip is gathered */
    bool gathering;
    bool pulled_any;
    bool pulled; /* rows[INK_REACH] was given out and is still in use */
    bool finished;
    uint8_t white[3 * DOT_ROW_DOTS];
    struct ink_row *slots[2 * MOST_ROWS]; /* `rows` slides along these */
};

static bool add_spare_row(struct window *window)
{
    struct ink_row *row = calloc(1, sizeof *row);

    if (row)
        window->rows[window->allocated++] = row;
    return row;
}

static void reset_regions(struct window *window)
{
    const bool impact = halftone_is_impact(window->format.target);

    window->regions =
        (struct regions){.width = (int)window->format.width,
                         .broad_rows = impact ? BROAD_ROWS_IMPACT : BROAD_ROWS_THERMAL};
}

struct window *window_new(const struct halftone_format *format)
{
    struct window *window = calloc(1, sizeof *window);

    if (!window)
        return NULL;
    window->format = *format;
    window->rows = window->slots;
    memset(window->white, 255, sizeof window->white);
    reset_regions(window);
    while (window->allocated < LEAST_ROWS) {
        if (!add_spare_row(window)) {
            window_free(window);
            return NULL;
        }
    }
    return window;
}

static struct ink_row **held_rows(const struct window *window)
{
    return window->rows + INK_REACH;
}

/* The oldest row becomes the last spare. */
static void release_pulled_row(struct window *window)
{
    if (!window->pulled)
        return;
    window->pulled = false;
    window->rows[window->allocated] = window->rows[0];
    window->rows++;
    window->held--;
    window->judged -= window->judged > 0;
    if (window->rows == window->slots + MOST_ROWS)
        window->rows = memcpy(window->slots, window->rows, sizeof window->slots / 2);
}

static void find_pictures_again(struct window *window)
{
    struct ink_row **rows = held_rows(window);

    reset_regions(window);
    for (int y = 0; y < window->held; y++) {
        memset(rows[y]->picture, 0, sizeof rows[y]->picture);
        rows[y]->has_picture = false;
        regions_add_row(&window->regions, rows + y, y);
    }
}

/* Without the memory for it, the strip is halftoned as it is. */
static void redraw_strip(struct window *window)
{
    struct strip strip = {
        .rows = held_rows(window) + window->judged,
        .width = (int)window->format.width,
        .height = window->held - window->judged,
        .target = window->format.target,
        .starts_page = !window->pulled_any && window->judged == 0,
        .cut_short = window->since_picture == 0,
    };

    strip.flags = malloc((size_t)strip.width * strip.height);
    strip.points = malloc((size_t)strip.width * strip.height * sizeof *strip.points);
    if (strip.flags && strip.points) {
        if (scans_whiten_paper(&strip, &window->scan))
            find_pictures_again(window);
        if (shapes_make_solid(&strip))
            find_pictures_again(window);
        if (tints_clear_lettering(&strip))
            find_pictures_again(window);
    }
    free(strip.flags);
    free(strip.points);
    window->gathering = false;
    window->judged = window->held;
}

static const struct ink_row *add_row(struct window *window, const uint8_t *pixels)
{
    struct ink_row **newest = held_rows(window) + window->held;

    separate_row(*newest, pixels, (int)window->format.width, window->format.channels);
    regions_add_row(&window->regions, newest, window->held++);
    return *newest;
}

/* A tall strip ends early at a row where that cuts nothing in two. */
static bool ends_strip(struct window *window, const struct ink_row *newest)
{
    const int height = window->held - window->judged;

    if (window->since_picture == REGIONS_LOOK_AHEAD || height == STRIP_MAX_ROWS ||
        (newest->blank && height >= STRIP_MAX_ROWS / 2) ||
        (!newest->has_picture && height >= STRIP_MAX_ROWS * 7 / 8))
        return true;
    return INK_REACH + window->held == window->allocated && !add_spare_row(window);
}

void window_push(struct window *window, const uint8_t *pixels)
{
    const struct ink_row *newest = add_row(window, pixels);

    window->gathering |= newest->has_picture && window->format.method == HALFTONE_AUTO;
    if (!window->gathering)
        return;
    window->since_picture = newest->has_picture ? 0 : window->since_picture + 1;
    if (ends_strip(window, newest))
        redraw_strip(window);
}

void window_finish(struct window *window)
{
    if (window->gathering)
        redraw_strip(window);
    window->finished = true;
}

const struct ink_row *const *window_pull(struct window *window)
{
    release_pulled_row(window);
    if (window->gathering || window->held == window->padding)
        return NULL;
    for (; window->finished && window->held <= REGIONS_LOOK_AHEAD; window->padding++)
        add_row(window, window->white);
    if (window->held <= REGIONS_LOOK_AHEAD)
        return NULL;
    regions_settle_row(&window->regions, held_rows(window));
    window->pulled = window->pulled_any = true;
    return (const struct ink_row *const *)held_rows(window);
}

void window_free(struct window *window)
{
    for (int i = 0; window && i < window->allocated; i++)
        free(window->rows[i]);
    free(window);
}
