#include "filter/pdf/survey.h"

#include <stdlib.h>
#include <string.h>

#include "cupsjob/message.h"
#include "filter/pdf/lines.h"
#include "filter/pdf/parts.h"

enum {
    MAX_PAGES = 1000, /* that are printed */
    MAX_PAGES_IN_FILE = 1000000,
    MAX_PAGE_METRES = 30, /* each way, before scaling */
};

/* A page up to this many heads wide was made for the roll: 80 mm paper has a 72 mm head. */
static const double ROLL_WIDE_HEADS = 1.25;

static bool select_pages(struct survey *survey, unsigned total, const struct request *request)
{
    if (total > MAX_PAGES_IN_FILE)
        return FAIL("The PDF has %u pages; the limit is %d", total, MAX_PAGES_IN_FILE);
    survey->pages = calloc(total < MAX_PAGES ? total : MAX_PAGES, sizeof *survey->pages);
    if (!survey->pages)
        return FAIL("Out of memory");
    for (unsigned i = 0; i < total; i++) {
        unsigned number = request->reverse ? total - i : i + 1;

        if (!request_has_page(request, number))
            continue;
        if (survey->page_count == MAX_PAGES)
            return FAIL("The PDF has %u pages; the limit is %d in a job", total, MAX_PAGES);
        survey->pages[survey->page_count++].size.number = number;
    }
    return survey->page_count > 0 ||
           FAIL("None of the pages asked for is in the PDF, which has %u", total);
}

static bool measure_page(const struct ink_search *search, const struct settings *settings,
                         struct page *page)
{
    const double most = MAX_PAGE_METRES * 1000 / MM_PER_INCH * POINTS_PER_INCH;
    struct document_page *size = &page->size;

    if (!document_measure(search->document, size))
        return false;
    if (size->width > most || size->height > most)
        return FAIL("Page %u is larger than the limit of %d m each way", size->number,
                    MAX_PAGE_METRES);
    page->width = size->width * search->head->dpi / POINTS_PER_INCH;
    page->height = size->height * search->head->dpi / POINTS_PER_INCH;
    page->roll_wide = page->width <= ROLL_WIDE_HEADS * search->head->dots;
    return raster_out_check_size(settings, size->width / POINTS_PER_INCH,
                                 size->height / POINTS_PER_INCH);
}

static bool find_ink_on_background(const struct ink_search *search, struct page *page)
{
    struct background_tally tally = {0};

    if (!ink_find(search, page, &tally))
        return false;

    struct window window = ink_window(search, page);
    const struct side_tone *tone = background_choose(
        &tally, (struct box){0, 0, page->width, page->height}, search->head->dots);

    if (!tone)
        return true;
    page->background = (struct background){
        .box = tone->box, .channels = search->channels, .dpi = search->head->dpi};
    memcpy(page->background.color, tone->color, sizeof tone->color);
    return background_find_panels(&page->background, search->document, &page->size, &window) &&
           ink_find(search, page, NULL);
}

/* In a document that has nothing else, the tint is what was meant to be printed. */
static bool restore_backgrounds(struct survey *survey, const struct ink_search *search)
{
    for (struct page *page = survey->pages; page < survey->pages + survey->page_count; page++) {
        if (box_is_empty(page->background.box))
            continue;
        background_free(&page->background);
        if (!ink_find(search, page, NULL))
            return false;
    }
    return true;
}

/* Most receipts fit as they are, and are not drawn again. */
static bool find_lines(struct survey *survey, const struct ink_search *search)
{
    struct page *end = survey->pages + survey->page_count;
    bool all_fit = true;

    for (struct page *page = survey->pages; page < end; page++) {
        if (!ink_settle_sides(search, page, &page->ink))
            return false;
        all_fit &= ink_fits(search->head, box_width(page->ink));
    }
    for (struct page *page = survey->pages; page < end; page++) {
        bool whole = all_fit || page->precision != 1 || box_is_empty(page->ink);

        if (!(whole ? lines_take_whole(page) : lines_find(search, page)))
            return false;
    }
    return true;
}

/* Where whole pixels leave it open whether a body fits, it is measured more finely. */
static bool settle_bodies(struct survey *survey, const struct ink_search *search)
{
    struct page *end = survey->pages + survey->page_count;

    for (struct page *page = survey->pages; page < end; page++) {
        if (page->first_alike->narrowed)
            continue;
        if (page->first_alike == page)
            page->shared_body.box = (struct box){0};
        if (!ink_settle_sides(search, page, &page->body))
            return false;

        struct box *shared = &page->first_alike->shared_body.box;

        *shared = box_union(*shared, page->body);
    }
    return true;
}

bool survey_document(struct survey *survey, const struct ink_search *search,
                     const struct settings *settings, const struct request *request)
{
    bool on_roll = settings->station == ESCPOS_RECEIPT;

    if (!select_pages(survey, document_page_count(search->document), request))
        return false;
    for (struct page *page = survey->pages; page < survey->pages + survey->page_count; page++)
        if (!measure_page(search, settings, page) ||
            !(on_roll ? find_ink_on_background(search, page) : ink_find(search, page, NULL)))
            return false;
    if (!on_roll)
        return true;
    if ((!survey_has_ink(survey) && !restore_backgrounds(survey, search)) ||
        !find_lines(survey, search))
        return false;
    parts_find(settings, request, survey->pages, survey->page_count);
    return settle_bodies(survey, search);
}

bool survey_has_ink(const struct survey *survey)
{
    for (size_t i = 0; i < survey->page_count; i++)
        if (!box_is_empty(survey->pages[i].ink))
            return true;
    return false;
}

bool survey_needs_color(const struct survey *survey)
{
    for (size_t i = 0; i < survey->page_count; i++)
        if (survey->pages[i].needs_color)
            return true;
    return false;
}

void survey_free(struct survey *survey)
{
    for (size_t i = 0; i < survey->page_count; i++) {
        background_free(&survey->pages[i].background);
        free(survey->pages[i].lines);
    }
    free(survey->pages);
    *survey = (struct survey){0};
}
