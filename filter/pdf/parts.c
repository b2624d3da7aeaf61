#include "filter/pdf/parts.h"

#include "cupsjob/message.h"
#include "filter/pdf/ink.h"
#include "filter/pdf/roles.h"

enum {
    MARGIN_GUTTER_MM = 3,
    MAX_PARTS_APART = 12, /* on a page; more are not headings or footers */
};

/* A body that must shrink anyway takes in a line that widens it no more than this. */
static const double WIDENING = 1.05;
static const double NARROWED_WIDENING = 1.01;

static const double OVERHANG_MM = 0.5;

/* The pages of one width. */
struct group {
    const struct settings *settings;
    struct page *first;
    struct page *end; /* of all pages */
    double mm;
};

double parts_gutter(const struct settings *settings)
{
    int mm = settings->max_gutter_mm == GAP_KEEP ? MARGIN_GUTTER_MM : settings->max_gutter_mm;

    return mm * settings->head->dpi / MM_PER_INCH;
}

/* NULL after the last. */
static struct page *next_page(const struct group *group, struct page *page)
{
    while (++page < group->end)
        if (page->first_alike == group->first)
            return page;
    return NULL;
}

static void add_to_body(struct page *page, struct line *line)
{
    line->placing = PLACED_IN_BODY;
    line->with_previous = false;
    page->body = box_union(page->body, line->outline.box);
    outline_add(&page->first_alike->shared_body, &line->outline);
}

static bool is_any_line(const struct line *line)
{
    return line != NULL;
}

static bool is_inside_margins(const struct line *line)
{
    return !line->in_margin;
}

static bool is_in_table(const struct line *line)
{
    return line->in_table;
}

/* Makes the body of those lines alone. Returns the width of the widest page's. */
static double choose_body(const struct group *group, bool (*belongs)(const struct line *line))
{
    double widest = 0;

    group->first->shared_body = (struct outline){0};
    for (struct page *page = group->first; page; page = next_page(group, page)) {
        page->body = (struct box){0};
        for (size_t i = 0; i < page->line_count; i++) {
            page->lines[i].placing = PLACED_APART;
            if (belongs(&page->lines[i]))
                add_to_body(page, &page->lines[i]);
        }
        widest = fmax(widest, box_width(page->body));
    }
    return widest;
}

static double least_width(const struct group *group, const struct outline *outline)
{
    return group->first->narrowed ? gutters_least_width(outline, parts_gutter(group->settings))
                                  : box_width(outline->box);
}

/* How wide a body may grow, from `width`, by taking in other lines. */
static double allowed_width(const struct group *group, double width)
{
    double room = group->settings->head->dots;

    if (width <= room + 2)
        return fmax(width, room);
    return width * (group->first->narrowed ? NARROWED_WIDENING : WIDENING);
}

static bool fits_in_body(const struct group *group, const struct line *lines, size_t count,
                         double allowed)
{
    struct outline both = group->first->shared_body;

    for (size_t i = 0; i < count; i++)
        outline_add(&both, &lines[i].outline);
    return least_width(group, &both) <= allowed;
}

/* Takes each paragraph into the body if it blocks no gutter that is needed, unless narrowing would
 * move it off the centre. Returns how many stay apart. */
static unsigned place_paragraphs(const struct group *group, struct page *page, struct box table,
                                 double allowed)
{
    unsigned apart = 0;

    for (size_t start = 0, count; start < page->line_count; start += count) {
        struct line *lines = page->lines + start;

        count = 1;
        if (lines->in_table || lines->in_margin)
            continue;
        while (start + count < page->line_count &&
               roles_continues_paragraph(&lines[count], group->mm))
            lines[count++].with_previous = true;

        bool centred = apart < MAX_PARTS_APART / 2 && roles_is_centred(lines, table, group->mm);

        if (!centred && fits_in_body(group, lines, count, allowed))
            for (size_t i = 0; i < count; i++)
                add_to_body(page, &lines[i]);
        else
            apart++;
    }
    return apart;
}

static bool build_body_round_table(const struct group *group)
{
    if (!roles_find_table(group->first, group->end, group->mm))
        return false;
    choose_body(group, is_in_table);

    struct box table = group->first->shared_body.box;
    double allowed = allowed_width(group, least_width(group, &group->first->shared_body));

    for (struct page *page = group->first; page; page = next_page(group, page))
        if (place_paragraphs(group, page, table, allowed) > MAX_PARTS_APART)
            return false;
    return true;
}

/* Returns the body's width, which is `width` still if narrowing gains nothing. */
static double narrow_body(const struct group *group, double width)
{
    group->first->narrowed = true;
    if (!build_body_round_table(group))
        choose_body(group, is_inside_margins);

    double narrowed = least_width(group, &group->first->shared_body);

    if (narrowed < width)
        return narrowed;
    group->first->narrowed = false;
    return choose_body(group, is_inside_margins);
}

/* A browser's header and footer start further left than any page that they frame. */
static bool overhangs_wide_body(const struct group *group, const struct line *line, struct box body)
{
    return !ink_fits(group->settings->head, box_width(body)) &&
           line->outline.box.left < body.left - OVERHANG_MM * group->mm;
}

static void place_margin_lines(const struct group *group, double allowed)
{
    struct box body = group->first->shared_body.box;
    bool drop = group->settings->drop_margin_lines;
    unsigned dropped = 0;

    for (struct page *page = group->first; page; page = next_page(group, page)) {
        for (size_t i = 0; i < page->line_count; i++) {
            struct line *line = &page->lines[i];

            if (!line->in_margin)
                continue;

            bool overhangs =
                (drop || group->first->narrowed) && overhangs_wide_body(group, line, body);

            if (!overhangs && fits_in_body(group, line, 1, allowed)) {
                add_to_body(page, line);
            } else if (drop) {
                line->placing = PLACED_NOWHERE;
                dropped++;
            }
        }
    }
    if (dropped > 0)
        message("INFO", "Leaving out %u lines in the margins, as MarginLines=Drop asks", dropped);
}

static void find_parts(const struct group *group, bool may_narrow)
{
    const struct escpos_head *head = group->settings->head;

    if (ink_fits(head, choose_body(group, is_any_line)))
        return;
    for (struct page *page = group->first; page; page = next_page(group, page))
        roles_find_margin_lines(page, group->mm);
    if (choose_body(group, is_inside_margins) == 0)
        for (struct page *page = group->first; page; page = next_page(group, page))
            for (size_t i = 0; i < page->line_count; i++)
                page->lines[i].in_margin = false;

    double width = choose_body(group, is_inside_margins);

    if (may_narrow && !ink_fits(head, width))
        width = narrow_body(group, width);
    place_margin_lines(group, allowed_width(group, width));
}

void parts_find(const struct settings *settings, const struct request *request, struct page *pages,
                size_t page_count)
{
    struct page *end = pages + page_count;
    bool may_narrow = settings->max_gutter_mm != GAP_KEEP && request->scaling == SCALING_SHRINK &&
                      request->zoom == 1;

    for (struct page *page = pages; page < end; page++) {
        struct page *first = pages;

        while (first < page &&
               (first->first_alike != first || fabs(first->width - page->width) >= 1 ||
                (first->precision == 1) != (page->precision == 1)))
            first++;
        page->first_alike = first;
    }
    for (struct page *page = pages; page < end; page++)
        if (page->first_alike == page)
            find_parts(&(struct group){settings, page, end, settings->head->dpi / MM_PER_INCH},
                       may_narrow);
}
