#include "virtual/page.h"

#include <sys/param.h>

#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/report.h"
#include "virtual/surface.h"
#include "virtual/track.h"

static void free_text(void *line)
{
    g_free(((struct text_line *)line)->text);
}

void page_init(struct page *page)
{
    page->lines = g_array_new(false, false, sizeof(struct text_line));
    g_array_set_clear_func(page->lines, free_text);
}

void page_free(struct page *page)
{
    bitmap_clear(&page->bitmap);
    g_array_unref(page->lines);
}

bool page_has_content(const struct printer *printer)
{
    return printer->status.page_mode && (printer->page.bitmap.inked_rows || printer->line.extent);
}

static void go_to_start(struct printer *printer)
{
    printer->line.x = printer->page.half_rows = 0;
    printer->page.at_baseline = printer->page.clipped = false;
}

void page_leave(struct printer *printer)
{
    if (!printer->status.page_mode)
        return;
    line_discard(printer);
    bitmap_clear(&printer->page.bitmap);
    g_array_set_size(printer->page.lines, 0);
    printer->modes.page_area.width = 0;
    printer->status.page_mode = false;
}

static unsigned page_dots(const struct printer *printer)
{
    if (!on_receipt(printer))
        return ESCPOS_SLIP_PAGE_MAX_DOTS;
    return is_tpg(printer) ? printer->setup.model.heads[0].dots : printer->setup.head.dots;
}

static bool may_begin_page(struct printer *printer)
{
    const struct escpos_model *model = &printer->setup.model;
    enum escpos_station station = printer->status.station;

    if (station != ESCPOS_RECEIPT &&
        (station != ESCPOS_SLIP || !escpos_has(model, ESCPOS_HAS_SLIP_PAGE_MODE))) {
        violation(printer, "the %s has no page mode on the %s station", model->product,
                  station_name(station));
        return false;
    }
    if (printer->modes.page_used && printer->modes.page_station != station)
        violation(printer, "1B 40 must come between pages on different stations");
    return line_allows_setting(printer);
}

void run_page_mode(struct printer *printer, const struct escpos_command *command)
{
    (void)command;
    if (printer->status.page_mode || !may_begin_page(printer))
        return;
    printer->status.page_mode = printer->modes.page_used = true;
    printer->modes.page_station = printer->status.station;
    printer->page.bitmap.width = page_dots(printer);
    go_to_start(printer);
}

void run_standard_mode(struct printer *printer, const struct escpos_command *command)
{
    (void)command;
    page_leave(printer);
}

/* The page reaches to the foot of its lowest area that was used. */
static void note_length(struct printer *printer)
{
    struct box area = page_area(printer);

    printer->page.bitmap.rows = MAX(printer->page.bitmap.rows, area.y + area.height);
}

static void end_area(struct printer *printer)
{
    if (!printer->status.page_mode)
        return;
    line_print(printer, 0);
    if (printer->page.bitmap.inked_rows > page_area(printer).y)
        note_length(printer);
    go_to_start(printer);
}

/* The named models count dots, and an Epson motion units. */
static struct box read_area(struct printer *printer, const struct escpos_command *command)
{
    const struct layout *layout = layout_of(printer);
    unsigned dpi = printer->setup.head.dpi;
    unsigned dots[4];

    for (size_t i = 0; i < 4; i++) {
        dots[i] = escpos_operand_word(command, 2 * i);
        if (!is_tpg(printer))
            dots[i] = dots[i] * dpi / (i % 2 ? layout->y_units : layout->x_units);
    }
    return (struct box){dots[0], dots[1], dots[2], dots[3]};
}

void run_page_area(struct printer *printer, const struct escpos_command *command)
{
    struct box area = read_area(printer, command);
    unsigned dots = page_dots(printer);

    if (!check_setting(printer, "x", area.x, 0, dots - 1) ||
        !check_setting(printer, "y", area.y, 0, MAX_LINE_DOTS - 1) ||
        !check_setting(printer, "the width", area.width, 1,
                       is_tpg(printer) ? dots - area.x : UINT_MAX) ||
        !check_setting(printer, "the length", area.height, 1,
                       is_tpg(printer) ? MAX_LINE_DOTS - area.y : UINT_MAX))
        return;
    area.width = MIN(area.width, dots - area.x);
    area.height = MIN(area.height, MAX_LINE_DOTS - area.y);
    end_area(printer);
    printer->modes.page_area = area;
}

void run_page_direction(struct printer *printer, const struct escpos_command *command)
{
    end_area(printer);
    printer->modes.page_direction = choice_of(command);
}

void run_page_position(struct printer *printer, const struct escpos_command *command)
{
    if (!printer->status.page_mode)
        return;

    struct page *page = &printer->page;
    bool relative = command->id == ESCPOS_CMD_PAGE_MOVE;
    unsigned units = escpos_operand_word(command, 0);
    bool backwards = relative && units > INT16_MAX;
    long distance = vertical_half_rows(printer, backwards ? UINT16_MAX + 1 - units : units);
    long wanted = (relative ? page->half_rows : 0) + (backwards ? -distance : distance);
    unsigned depth = page_is_turned(printer) ? page_area(printer).width : page_area(printer).height;

    if (wanted < 0 || wanted > (long)depth * half_rows_per_dot(printer)) {
        warning(printer, "bad operand: that is outside the page's area");
        return;
    }
    line_put_on_page(printer);
    page->half_rows = wanted;
    page->at_baseline |= !relative && !is_tpg(printer);
}

/* A slip page's 484 half dots span the same print zone as a line's 420. */
static long station_dots(const struct printer *printer, long page_x)
{
    return on_receipt(printer)
               ? page_x
               : page_x * printer->setup.model.slip.dots / ESCPOS_SLIP_PAGE_MAX_DOTS;
}

static void print_text(struct printer *printer)
{
    unsigned half_rows = half_rows_per_dot(printer);

    for (unsigned i = 0; i < printer->page.lines->len; i++) {
        struct text_line line = g_array_index(printer->page.lines, struct text_line, i);

        line.box = (struct box){station_dots(printer, line.box.x), line.box.y * half_rows / 2,
                                station_dots(printer, line.box.width),
                                howmany(line.box.height * half_rows, 2)};
        paper_add_text(printer, &line);
    }
}

void page_print(struct printer *printer)
{
    const struct bitmap *bitmap = &printer->page.bitmap;
    unsigned half_rows = half_rows_per_dot(printer);

    line_put_on_page(printer);
    note_length(printer);
    if (!paper_has_room(printer, howmany(bitmap->rows * half_rows, 2)))
        return;
    for (unsigned y = 0; y < bitmap->inked_rows; y++)
        for (unsigned x = 0; x < bitmap->width; x++)
            if (bitmap_ink(bitmap, x, y))
                paper_mark(printer, station_dots(printer, x), y * half_rows,
                           bitmap_ink(bitmap, x, y));
    print_text(printer);
    printer->page.printed = true;
    paper_advance(printer, bitmap->rows * half_rows);
    track_of(printer)->paged = true;
    track_of(printer)->last_print = track_of(printer)->half_rows;
}

void run_print_page(struct printer *printer, const struct escpos_command *command)
{
    (void)command;
    if (printer->status.page_mode)
        page_print(printer);
}

void run_cancel(struct printer *printer, const struct escpos_command *command)
{
    (void)command;
    if (!printer->status.page_mode)
        return;

    struct page *page = &printer->page;
    struct box area = page_area(printer);
    struct bitmap kept = {.width = page->bitmap.width, .rows = page->bitmap.rows};

    line_put_on_page(printer);
    for (unsigned y = 0; y < page->bitmap.inked_rows; y++)
        for (unsigned x = 0; x < kept.width; x++)
            if (!box_holds(area, x, y))
                bitmap_mark(&kept, x, y, bitmap_ink(&page->bitmap, x, y));
    bitmap_clear(&page->bitmap);
    page->bitmap = kept;
    for (unsigned i = page->lines->len; i-- > 0;) {
        struct box box = g_array_index(page->lines, struct text_line, i).box;

        if (box_holds(area, box.x, box.y))
            g_array_remove_index(page->lines, i);
    }
}
