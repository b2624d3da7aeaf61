/* pdftoroll: draws a PDF's own pages as a raster that fits the roll, or at true size for a form.
 *
 * Every page is looked at before any is printed: the widest ink sets the scale for all of them,
 * and a damaged file then costs no paper. */
#include <stdlib.h>
#include <unistd.h>

#include "cupsjob/message.h"
#include "filter/pdf/layout.h"

enum {
    MAX_PAGES = 1000, /* that are printed */
    MAX_PAGES_IN_FILE = 1000000,
    MAX_PAGE_METRES = 30, /* each way, before scaling */
};

struct conversion {
    const struct settings *settings;
    struct request request;
    struct quality quality;
    struct document *document;
    struct page_parts *pages;
    size_t page_count;
    struct raster_out out;
};

static bool select_pages(struct conversion *conversion)
{
    unsigned total = document_page_count(conversion->document);

    if (total > MAX_PAGES_IN_FILE)
        return FAIL("The PDF has %u pages; the limit is %d", total, MAX_PAGES_IN_FILE);
    conversion->pages = calloc(total < MAX_PAGES ? total : MAX_PAGES, sizeof *conversion->pages);
    if (!conversion->pages)
        return FAIL("Out of memory");
    for (unsigned i = 0; i < total; i++) {
        unsigned number = conversion->request.reverse ? total - i : i + 1;

        if (!request_has_page(&conversion->request, number))
            continue;
        if (conversion->page_count == MAX_PAGES)
            return FAIL("The PDF has %u pages; the limit is %d in a job", total, MAX_PAGES);
        conversion->pages[conversion->page_count++].page.number = number;
    }
    return conversion->page_count > 0 ||
           FAIL("None of the pages asked for is in the PDF, which has %u", total);
}

static bool measure_page(struct conversion *conversion, struct document_page *page)
{
    const double most = MAX_PAGE_METRES * 1000 / MM_PER_INCH * POINTS_PER_INCH;

    if (!document_measure(conversion->document, page))
        return false;
    if (page->width > most || page->height > most)
        return FAIL("Page %u is larger than the limit of %d m each way", page->number,
                    MAX_PAGE_METRES);
    return raster_out_check_size(conversion->settings, page->width / POINTS_PER_INCH,
                                 page->height / POINTS_PER_INCH);
}

static bool survey_pages(struct conversion *conversion)
{
    const struct escpos_head *head = conversion->settings->head;
    struct ink_search search = {conversion->document, conversion->quality.channels, head->dpi};
    bool from_browser = false;

    for (size_t i = 0; i < conversion->page_count; i++) {
        struct page_parts *parts = &conversion->pages[i];

        if (!measure_page(conversion, &parts->page) ||
            !ink_find(&search, &parts->page, &parts->ink))
            return false;
        parts_find(parts, head, false);
        from_browser |= parts->browser_lines_dropped;
    }
    for (size_t i = 0; i < conversion->page_count; i++) {
        struct page_parts *parts = &conversion->pages[i];

        parts_find(parts, head, from_browser);
        if (layout_is_in_doubt(parts, head) &&
            !ink_find_sides(&search, &parts->page, &parts->boxes[PART_BODY]))
            return false;
    }
    if (from_browser && conversion->settings->station == ESCPOS_RECEIPT)
        message("INFO", "Leaving out the browser's header and footer");
    return document_check(conversion->document);
}

static bool write_row(void *out, const uint8_t *row)
{
    return raster_out_row(out, row);
}

static bool print_roll_page(struct conversion *conversion, const struct layout *layout,
                            size_t index)
{
    struct page_layout page = layout_page(layout, index);
    struct raster_out *out = &conversion->out;
    struct raster_page raster = {raster_out_grid(layout->settings), layout->settings->head->dots,
                                 page.bottom - page.top, conversion->quality.channels};
    unsigned y = page.top;

    if (!raster_out_check_size(layout->settings, 0, (double)raster.height / raster.grid.y_dpi) ||
        !raster_out_begin_page(out, raster))
        return false;
    for (const struct window *window = page.windows; window < page.windows + page.window_count;
         window++) {
        if (!raster_out_white_rows(out, (unsigned)window->top - y) ||
            !document_draw(conversion->document, &layout->pages[index].page, window, write_row,
                           out))
            return false;
        y = (unsigned)window->top + window->height;
    }
    return raster_out_white_rows(out, page.bottom - y);
}

static bool print_on_roll(struct conversion *conversion)
{
    struct layout layout = layout_document(conversion->settings, &conversion->request,
                                           conversion->pages, conversion->page_count);

    if (layout.excess >= 1)
        request_warn_of_cut(layout.excess, conversion->settings->head->dpi);
    else if (layout.scale != 1)
        message("INFO", "Printing at %.1f%% of true size", layout.scale * 100);
    for (size_t i = 0; i < conversion->page_count; i++)
        if (!print_roll_page(conversion, &layout, i))
            return false;
    return true;
}

static bool print_on_forms(struct conversion *conversion)
{
    struct grid grid = raster_out_grid(conversion->settings);

    for (size_t i = 0; i < conversion->page_count; i++) {
        const struct document_page *page = &conversion->pages[i].page;
        struct raster_page raster = {grid,
                                     raster_out_dots(page->width * grid.x_dpi / POINTS_PER_INCH),
                                     raster_out_dots(page->height * grid.y_dpi / POINTS_PER_INCH),
                                     conversion->quality.channels};
        struct window whole = {grid.x_dpi, grid.y_dpi, 0, 0, raster.width, raster.height, true};

        if (!raster_out_begin_page(&conversion->out, raster) ||
            !document_draw(conversion->document, page, &whole, write_row, &conversion->out))
            return false;
    }
    return true;
}

static bool run(struct job *job)
{
    struct conversion conversion = {
        .settings = &job->settings,
        .request = request_read(job),
        .quality = quality_for_documents(&job->settings),
        .out.file = stdout,
    };

    conversion.document = document_open(job, conversion.quality, raster_out_grid(&job->settings),
                                        conversion.request.quarter_turns);

    bool done = conversion.document && select_pages(&conversion) && survey_pages(&conversion) &&
                (job->settings.station == ESCPOS_RECEIPT ? print_on_roll(&conversion)
                                                         : print_on_forms(&conversion));

    done = raster_out_finish(&conversion.out, done);
    /* The cut need not wait for Ghostscript to be ended. */
    close(STDOUT_FILENO);
    document_close(conversion.document);
    free(conversion.pages);
    return done;
}

int main(int argc, char **argv)
{
    return job_main(argc, argv, run);
}
