#include "filter/pdf/roles.h"

enum {
    MAX_MARGIN_LINES = 4, /* at each end of a page */
    MAX_HEADING_LINES = 4,
    MAX_CELLS = 16,
};

/* In mm. */
static const double MARGIN_LINE_HEIGHT = 6;
static const double MARGIN_REACH = 30;
static const double PARAGRAPH_GAP = 4;
static const double STRIPE_GAP = 2.5;
static const double ROW_GAP = 10;
static const double ALIGNMENT = 1;

static const double SIMILAR_HEIGHT = 1.7;
static const double WIDER_GAP = 1.5;

static double height_of(const struct line *line)
{
    return box_height(line->outline.box);
}

static double gap_between(const struct line *one, const struct line *other)
{
    return fmax(one->outline.box.top - other->outline.box.bottom,
                other->outline.box.top - one->outline.box.bottom);
}

/* The next line that is not a rule, down the page if `step` is 1 and up if it is -1; or NULL. */
static struct line *neighbour(const struct page *page, const struct line *line, int step)
{
    for (long i = line - page->lines + step; i >= 0 && i < (long)page->line_count; i += step)
        if (page->lines[i].cells > 0)
            return &page->lines[i];
    return NULL;
}

static bool are_rows_of_a_table(const struct line *one, const struct line *other, double mm)
{
    if (!other || gap_between(one, other) > ROW_GAP * mm)
        return false;
    if (one->cells != 2)
        return one->cells > 2 && other->cells > 2;
    return other->cells == 2 &&
           fabs(one->outline.box.left - other->outline.box.left) <= ALIGNMENT / 2 * mm &&
           fabs(one->outline.box.right - other->outline.box.right) <= ALIGNMENT * mm;
}

static bool lies_in_margin(const struct page *page, const struct line *line, int step, double mm)
{
    struct box box = line->outline.box;

    return box_height(box) <= MARGIN_LINE_HEIGHT * mm &&
           (step > 0 ? box.bottom : page->height - box.top) <= MARGIN_REACH * mm;
}

/* A few lines, if white sets them off from the rest; otherwise only the outermost. */
static long count_margin_lines(const struct page *page, const struct line *outermost, int step,
                               double mm)
{
    if (!lies_in_margin(page, outermost, step, mm))
        return 0;
    for (long count = 1; count <= MAX_MARGIN_LINES && count < (long)page->line_count; count++) {
        const struct line *inner = outermost + count * step;

        if (gap_between(inner - step, inner) >= PARAGRAPH_GAP * mm)
            return count;
        if (!lies_in_margin(page, inner, step, mm))
            break;
    }
    return 1;
}

static void find_margin_lines(const struct page *page, struct line *outermost, int step, double mm)
{
    long count = count_margin_lines(page, outermost, step, mm);

    for (; count > 0; count--) {
        const struct line *innermost = outermost + (count - 1) * step;

        if (!are_rows_of_a_table(innermost, neighbour(page, innermost, step), mm))
            break;
    }
    while (count-- > 0)
        outermost[count * step].in_margin = true;
}

void roles_find_margin_lines(struct page *page, double mm)
{
    if (page->roll_wide || page->line_count == 0)
        return;
    find_margin_lines(page, page->lines, 1, mm);
    find_margin_lines(page, page->lines + page->line_count - 1, -1, mm);
}

/* The number of cells that most of the pages' gutters lie between; 0 if no line has two. */
static unsigned count_table_columns(const struct page *first, const struct page *end)
{
    double weights[MAX_CELLS + 1] = {0};
    unsigned best = 0;

    for (const struct page *page = first; page < end; page++) {
        for (size_t i = 0; page->first_alike == first && i < page->line_count; i++) {
            const struct line *line = &page->lines[i];
            unsigned cells = line->cells < MAX_CELLS ? line->cells : MAX_CELLS;

            if (cells > 1 && !line->in_margin)
                weights[cells] += height_of(line) * (cells - 1);
        }
    }
    for (unsigned cells = 2; cells <= MAX_CELLS; cells++)
        if (weights[cells] > weights[best])
            best = cells;
    return best;
}

static bool has_cells(const struct line *line, unsigned cells)
{
    return line && !line->in_margin && line->cells >= cells;
}

/* A row may have an empty cell, or two that nearly meet. */
static bool is_row(const struct page *page, const struct line *line, unsigned columns, double mm)
{
    const struct line *above = neighbour(page, line, -1);
    const struct line *below = neighbour(page, line, 1);

    return has_cells(line, columns) ||
           (has_cells(line, 3) &&
            ((has_cells(above, columns) && are_rows_of_a_table(line, above, mm)) ||
             (has_cells(below, columns) && are_rows_of_a_table(line, below, mm))));
}

static struct line *next_row(const struct page *page, struct line *line, int step)
{
    while ((line = neighbour(page, line, step)) && !line->in_table)
        continue;
    return line;
}

/* A heading or footer often has two cells too, but stands further off than rows do. */
static void leave_out_heading(const struct page *page, struct line *line, int step)
{
    enum { MOST = 2 * MAX_HEADING_LINES + 2 };
    struct line *rows[MOST];
    size_t count = 0;

    for (line = line->in_table ? line : next_row(page, line, step); line && count < MOST;
         line = next_row(page, line, step))
        rows[count++] = line;
    for (size_t size = MAX_HEADING_LINES; size > 0; size--) {
        if (count <= 2 * size ||
            gap_between(rows[size - 1], rows[size]) <=
                WIDER_GAP * gap_between(rows[size], rows[size + 1]) + height_of(rows[size]) / 2)
            continue;
        while (size > 0)
            rows[--size]->in_table = false;
        return;
    }
}

bool roles_find_table(struct page *first, const struct page *end, double mm)
{
    unsigned columns = count_table_columns(first, end);

    for (struct page *page = first; columns > 0 && page < end; page++) {
        if (page->first_alike != first || page->line_count == 0)
            continue;
        for (struct line *line = page->lines; line < page->lines + page->line_count; line++)
            line->in_table = is_row(page, line, columns, mm);
        if (columns == 2) {
            leave_out_heading(page, page->lines, 1);
            leave_out_heading(page, page->lines + page->line_count - 1, -1);
        }
    }
    return columns > 0;
}

/* As the bars of a bar code that lies on its side are. */
static bool are_stripes(const struct line *one, const struct line *other, double mm)
{
    return gap_between(one, other) <= STRIPE_GAP * mm &&
           fabs(one->outline.box.left - other->outline.box.left) <= 1 &&
           fabs(one->outline.box.right - other->outline.box.right) <= 1;
}

bool roles_continues_paragraph(const struct line *line, double mm)
{
    const struct line *above = line - 1;
    double taller = fmax(height_of(line), height_of(above));
    bool alike = (line->cells > 1) == (above->cells > 1) ||
                 fabs(line->outline.box.left - above->outline.box.left) <= ALIGNMENT * mm;

    if (line->in_table || line->in_margin)
        return false;
    return are_stripes(above, line, mm) ||
           (alike && line->cells > 0 && above->cells > 0 &&
            taller <= SIMILAR_HEIGHT * fmin(height_of(line), height_of(above)) &&
            gap_between(above, line) <= fmin(taller, PARAGRAPH_GAP * mm));
}

bool roles_is_centred(const struct line *line, struct box table, double mm)
{
    double left = line->outline.box.left - table.left;
    double right = table.right - line->outline.box.right;

    return line->cells == 1 && fabs(left - right) <= ROLES_CENTRING_MM * mm &&
           left > ROLES_CENTRING_MM * mm;
}
