#include "filter/pdf/lines.h"

#include <stdlib.h>
#include <string.h>

#include "cupsjob/message.h"
#include "filter/pdf/column_marks.h"

enum {
    PAPER = 255,
    MAX_LINES = 8192, /* on a page; the last takes the rest */
};

/* Less white than this does not part two lines: it is the gap under an accent. */
static const double LINE_GAP_MM = 0.6;
static const double CELL_GAP_MM = 4;

struct scan {
    struct page *page;
    struct window window;
    unsigned channels;
    double mm;
    struct column_marks *marks;
    size_t capacity;
    unsigned y;
    uint8_t tones[OUTLINE_COLUMNS];
};

bool lines_take_whole(struct page *page)
{
    if (box_is_empty(page->ink))
        return true;
    page->lines = calloc(1, sizeof *page->lines);
    if (!page->lines)
        return FAIL("Out of memory");
    page->lines->outline.box = page->ink;
    page->line_count = 1;
    return true;
}

/* Fills in `tones`, and returns the box round the row's ink. */
static struct box read_tones(struct scan *scan, const uint8_t *row)
{
    unsigned left = 0;
    unsigned right = scan->window.width;

    if (scan->channels == 1)
        memcpy(scan->tones, row, right);
    else
        for (size_t x = 0; x < right; x++)
            scan->tones[x] = darkest_sample(row + x * scan->channels, scan->channels);
    for (unsigned x = 0; x < right; x++)
        scan->tones[x] = scan->tones[x] > PALEST_INK ? PAPER : scan->tones[x];
    while (left < right && scan->tones[left] == PAPER)
        left++;
    while (left < right && scan->tones[right - 1] == PAPER)
        right--;
    return (struct box){left, scan->y, right, scan->y + 1};
}

static struct outline *last_outline(const struct page *page)
{
    return &page->lines[page->line_count - 1].outline;
}

static bool begins_line(const struct scan *scan, struct box ink)
{
    const struct page *page = scan->page;

    if (box_is_empty(ink) || page->line_count == MAX_LINES)
        return false;
    return page->line_count == 0 ||
           ink.top - last_outline(page)->box.bottom >= LINE_GAP_MM * scan->mm;
}

static bool add_line(struct scan *scan)
{
    struct page *page = scan->page;

    if (page->line_count == scan->capacity) {
        struct line *more =
            reallocarray(page->lines, scan->capacity = 2 * scan->capacity + 8, sizeof *more);

        if (!more)
            return FAIL("Out of memory");
        page->lines = more;
    }
    page->lines[page->line_count++] = (struct line){0};
    return true;
}

static bool add_row(void *context, uint8_t *row)
{
    struct scan *scan = context;
    struct page *page = scan->page;

    background_clear(&page->background, &scan->window, scan->y, row);

    struct box ink = read_tones(scan, row);

    scan->y++;
    if (begins_line(scan, ink) && !add_line(scan))
        return false;
    if (page->line_count > 0) {
        last_outline(page)->box = box_union(last_outline(page)->box, ink);
        column_marks_add_row(scan->marks, scan->tones, last_outline(page));
    }
    return true;
}

static void finish_lines(struct scan *scan)
{
    struct page *page = scan->page;

    memset(scan->tones, PAPER, sizeof scan->tones);
    column_marks_add_row(scan->marks, scan->tones, last_outline(page));
    for (struct line *line = page->lines; line < page->lines + page->line_count; line++) {
        outline_finish(&line->outline);
        line->cells = outline_count_cells(&line->outline, CELL_GAP_MM * scan->mm);
    }
}

bool lines_find(const struct ink_search *search, struct page *page)
{
    struct scan scan = {
        .page = page,
        .window = ink_window(search, page),
        .channels = search->channels,
        .mm = search->head->dpi / MM_PER_INCH,
    };

    scan.marks = column_marks_new(scan.window.width, scan.mm);
    if (!scan.marks)
        return FAIL("Out of memory");

    bool done = document_draw(search->document, &page->size, &scan.window, add_row, &scan);

    if (done && page->line_count > 0)
        finish_lines(&scan);
    column_marks_free(scan.marks);
    return done;
}
