#include "filter/raw/page_mode.h"

#include "filter/raw/layout.h"
#include "filter/raw/print.h"

enum { ERASED_ROWS_PER_ROW = 16 }; /* counted as paper, so that the length limit bounds the work */

static void go_to_start(struct epson *epson)
{
    epson->line.x = epson->page.baseline = 0;
}

static void print_page(struct epson *epson)
{
    draw_line_on_page(epson);

    struct bitmap part = page_printed_part(&epson->page, &epson->modes.page);
    unsigned spare = on_form(epson) ? 0 : epson->settings->head->dots - epson->fitter.paper_dots;

    writer_bitmap(&epson->writer, &part, spare / 2, part.width, false);
}

static void leave_page_mode(struct epson *epson)
{
    page_close(&epson->page);
    text_line_clear(&epson->line);
    epson->modes.page = (struct page_modes){.direction = epson->modes.page.direction};
}

void end_page(struct epson *epson)
{
    if (!epson->page.open)
        return;
    print_page(epson);
    leave_page_mode(epson);
}

void run_page_mode(struct epson *epson, const struct epson_command *command)
{
    if (!epson->page.open) {
        if (command->id != EPSON_PAGE_MODE)
            return;
        end_line(epson);
        page_open(&epson->page, MIN(paper_width(epson), epson->fitter.paper_dots));
        go_to_start(epson);
    } else if (command->id == EPSON_STANDARD_MODE) {
        leave_page_mode(epson);
    } else if (command->id == EPSON_PRINT_PAGE) {
        print_page(epson);
    } else if (command->id == EPSON_CANCEL_PAGE) {
        draw_line_on_page(epson);
        if (writer_count(&epson->writer, epson->page.inked_rows / ERASED_ROWS_PER_ROW))
            page_erase(&epson->page, &epson->modes.page);
    }
}

static bool read_area(const struct epson *epson, const uint8_t *operands, struct page_modes *modes)
{
    modes->x = dots_across_paper(epson, epson_word(operands));
    modes->y = dots_along_paper(epson, epson_word(operands + 2));
    modes->width = dots_across_paper(epson, epson_word(operands + 4));
    modes->height = dots_along_paper(epson, epson_word(operands + 6));
    return modes->width && modes->height && modes->x < paper_width(epson) &&
           modes->y < PAGE_MAX_ROWS;
}

void run_page_area(struct epson *epson, const struct epson_command *command)
{
    struct page_modes modes = epson->modes.page;
    unsigned choice = epson_selector(command->operands[0]);

    if (command->id == EPSON_PAGE_AREA ? !read_area(epson, command->operands, &modes)
                                       : choice > PAGE_DOWNWARDS) {
        warn_out_of_range(epson, command);
        return;
    }
    if (command->id == EPSON_PAGE_DIRECTION)
        modes.direction = choice;
    if (epson->page.open) {
        draw_line_on_page(epson);
        go_to_start(epson);
    }
    epson->modes.page = modes;
}

void run_page_position(struct epson *epson, const struct epson_command *command)
{
    unsigned units = epson_word(command->operands);
    long down = half_rows_down(epson, units) / 2;

    if (!epson->page.open)
        return;
    draw_line_on_page(epson);
    if (command->id == EPSON_PAGE_MOVE)
        down =
            (long)epson->page.baseline +
            (units > INT16_MAX ? -(long)half_rows_down(epson, UINT16_MAX + 1 - units) / 2 : down);
    if (down >= 0 && down <= (long)page_depth(&epson->page, &epson->modes.page))
        epson->page.baseline = down;
}
