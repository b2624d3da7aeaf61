#include "filter/raster/form.h"

#include <stdlib.h>

#include "cupsjob/message.h"
#include "escpos/slip.h"
#include "filter/raster/form_page.h"

enum { TENTHS_PER_INCH = 254 };

/* In dots from the form's top left corner; `right` and `bottom` are just outside. */
struct box {
    int left;
    int top;
    int right;
    int bottom;
};

/* The box has no width on a white page. False after a reported error. */
static bool find_ink_box(const struct form_page *placed, struct box *ink)
{
    uint8_t *row = malloc((size_t)placed->width * placed->channels);
    struct pixel_span columns = {0};
    bool found = false;

    if (!row)
        return FAIL("Out of memory");
    *ink = (struct box){0};
    for (int y = placed->top; y < placed->top + placed->height; y++) {
        form_page_copy_row(placed, placed->left, y, placed->width, row);
        if (!find_ink(row, placed->width, placed->channels, &columns))
            continue;
        ink->top = found ? ink->top : y;
        ink->bottom = y + 1;
        found = true;
    }
    ink->left = placed->left + (int)columns.left;
    ink->right = placed->left + (int)columns.right;
    free(row);
    return true;
}

static int offset_in_dots(int tenths, int dpi)
{
    return (tenths * dpi + (tenths < 0 ? -1 : 1) * TENTHS_PER_INCH / 2) / TENTHS_PER_INCH;
}

/* With no form size chosen, a page stands for the form. But one that is as wide as the print zone,
 * or narrower and inked to its edge, can only be meant for the zone itself. */
static bool page_is_zone(const struct settings *settings, const struct form_page *placed,
                         const struct box *ink)
{
    const struct escpos_slip *slip = &settings->model->slip;

    if (settings->form.width > 0 || placed->form_width > (int)slip->dots)
        return false;
    return placed->form_width == (int)slip->dots ||
           ink->right > placed->form_width - (int)slip->right_margin_dots;
}

/* A form lies against the guide on the right. Moving the print moves the zone the other way. */
static struct box print_zone(const struct settings *settings, const struct form_page *placed,
                             const struct box *ink)
{
    const struct escpos_slip *slip = &settings->model->slip;
    bool is_zone = page_is_zone(settings, placed, ink);
    int right = placed->form_width - (is_zone ? 0 : (int)slip->right_margin_dots) -
                offset_in_dots(settings->slip_offset_x, ESCPOS_SLIP_X_DPI);
    int top = -offset_in_dots(settings->slip_offset_y, ESCPOS_SLIP_Y_DPI);
    int bottom = top + placed->form_height - (int)slip->bottom_margin_rows;

    if (settings->station == ESCPOS_VALIDATION)
        bottom = top + ESCPOS_VALIDATION_MAX_ROWS;
    else if (is_zone)
        bottom = ink->bottom;
    return (struct box){right - (int)slip->dots, top, right, bottom};
}

static double millimetres(int dots, int dpi)
{
    return 25.4 * dots / dpi;
}

static void warn_of_lost_ink(unsigned page, const struct box *zone, const struct box *ink)
{
    const struct {
        const char *where;
        double distance;
    } sides[] = {
        {"left of", millimetres(zone->left - ink->left, ESCPOS_SLIP_X_DPI)},
        {"right of", millimetres(ink->right - zone->right, ESCPOS_SLIP_X_DPI)},
        {"above", millimetres(zone->top - ink->top, ESCPOS_SLIP_Y_DPI)},
        {"below", millimetres(ink->bottom - zone->bottom, ESCPOS_SLIP_Y_DPI)},
    };

    for (size_t i = 0; i < sizeof sides / sizeof *sides; i++)
        if (sides[i].distance > 0)
            message_warning("Page %u has ink up to %.1f mm %s the print zone, which does not print",
                            page, sides[i].distance, sides[i].where);
}

/* Some ink is sent although it may not print, since the driver cannot know that it will not. */
static void allow_doubtful_ink(const struct settings *settings, unsigned page, struct box *zone,
                               const struct box *ink)
{
    int past_lines = ink->bottom - zone->top - ESCPOS_VALIDATION_ROWS;

    if (settings->station == ESCPOS_VALIDATION && past_lines > 0) {
        message_warning("Page %u has ink up to %.1f mm below the four validation lines that the "
                        "printer allows unless it is set for more",
                        page, millimetres(past_lines, ESCPOS_SLIP_Y_DPI));
    } else if (settings->form.width == 0 && ink->bottom > zone->bottom) {
        message_warning("Page %u has ink up to %.1f mm below the print zone, which prints only if "
                        "the form is longer than the page",
                        page, millimetres(ink->bottom - zone->bottom, ESCPOS_SLIP_Y_DPI));
        zone->bottom = ink->bottom;
    }
}

/* Fills `rows` from the top of the zone, and returns how many there are up to the last ink. */
static unsigned halftone_zone(struct halftoner *halftoner, const struct form_page *placed,
                              const struct box *zone, struct dot_row *rows)
{
    uint8_t pixels[3 * DOT_ROW_DOTS];
    const struct dot_row *row;
    unsigned count = 0;

    for (int y = zone->top; y <= zone->bottom; y++) {
        form_page_copy_row(placed, zone->left, y, zone->right - zone->left, pixels);
        if (y < zone->bottom)
            halftoner_push(halftoner, pixels);
        else
            halftoner_finish(halftoner);
        while ((row = halftoner_pull(halftoner)))
            rows[count++] = *row;
    }
    while (count > 0 && dot_plane_is_empty(rows[count - 1].ink))
        count--;
    return count;
}

/* `*printed` is false if no dot lies in the zone. */
static bool print_zone_ink(const struct settings *settings, const struct form_page *placed,
                           const struct box *zone, struct printout *printout, bool *printed)
{
    struct halftone_format format =
        settings_halftone_format(settings, zone->right - zone->left, placed->channels);

    if (placed->stems_fitted)
        format.target = HALFTONE_IMPACT_LENGTHWISE;

    struct halftoner *halftoner = halftoner_new(&format);
    struct dot_row *rows = calloc(zone->bottom - zone->top, sizeof *rows);
    struct escpos_buffer commands = {0};
    bool done = (halftoner && rows) || FAIL("Out of memory");
    unsigned count = done ? halftone_zone(halftoner, placed, zone, rows) : 0;

    *printed = count > 0;
    if (*printed) {
        unsigned advanced = (unsigned)escpos_slip_bands(&commands, settings->model, rows, count);

        done = printout_write(printout, &commands, advanced) && printout_end_page(printout);
    }
    escpos_buffer_free(&commands);
    free(rows);
    halftoner_free(halftoner);
    return done;
}

static bool contains(const struct box *outer, const struct box *inner)
{
    return inner->left >= outer->left && inner->right <= outer->right && inner->top >= outer->top &&
           inner->bottom <= outer->bottom;
}

static bool print_form(const struct settings *settings, const struct form_page *placed,
                       unsigned page, struct printout *printout)
{
    struct box ink;
    bool printed = false;

    if (!find_ink_box(placed, &ink))
        return false;
    if (ink.left == ink.right)
        return true;

    struct box zone = print_zone(settings, placed, &ink);

    allow_doubtful_ink(settings, page, &zone, &ink);
    warn_of_lost_ink(page, &zone, &ink);
    if (zone.bottom > zone.top && !print_zone_ink(settings, placed, &zone, printout, &printed))
        return false;
    return printed || contains(&zone, &ink) ||
           FAIL("None of page %u lies in the print zone; check the page size and offsets", page);
}

bool form_print_page(const struct settings *settings, struct reader *reader,
                     const struct page *page, struct printout *printout)
{
    struct form_page placed;
    bool done = form_page_load(&placed, settings, reader, page) &&
                print_form(settings, &placed, page->number, printout);

    free(placed.pixels);
    return done;
}
