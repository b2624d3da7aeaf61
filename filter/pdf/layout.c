#include "filter/pdf/layout.h"

#include "filter/pdf/parts.h"
#include "filter/pdf/roles.h"

/* In mm. Text that ends within a margin's reach of the bottom has run on to the next page; where
 * the two join, each keeps only about half the white that parts two lines. */
static const double MARGIN_REACH_MM = 35;
static const double JOIN_WHITE_MM = 0.75;

/* Rows drawn beyond a part's ink, in its precision; under half the white that parts lines. */
static const double PART_FRINGE = 2;

/* In dots at true size: at another size or place, edges fall differently on the dots. */
static const double SPARE_WIDTH = 2;

/* How the columns of a page come to lie on the paper. */
struct placement {
    double scale;
    struct cuts cuts; /* in dots at true size */
    double left;      /* of the head, in scaled dots, once the cuts are closed */
};

/* A page on its way to the sink. Rows are those of the page at the document's scale. */
struct progress {
    const struct layout *layout;
    const struct page *page;
    struct placement body;
    double row; /* the first that is not yet handed over */
    double end_row;
    layout_sink *sink;
    void *context;
};

static double body_width(const struct settings *settings, const struct page *page)
{
    return page->first_alike->narrowed
               ? gutters_least_width(&page->first_alike->shared_body, parts_gutter(settings))
               : box_width(page->body);
}

struct layout layout_document(const struct settings *settings, const struct request *request,
                              const struct survey *survey)
{
    double room = settings->head->dots;
    double widest = 0;
    double precision = 1;

    for (size_t i = 0; i < survey->page_count; i++) {
        precision = fmax(precision, survey->pages[i].precision);
        widest = fmax(widest, body_width(settings, &survey->pages[i]));
    }

    double scale = request_scale(request, widest - 2 * INK_SIDE_SLACK, room);

    if (scale != 1)
        scale = request_scale(request, widest + SPARE_WIDTH * precision, room);
    return (struct layout){settings, survey, scale,
                           fmax(0, (widest - 2 * INK_SIDE_SLACK) * scale - room)};
}

static double dots_of(const struct layout *layout, double mm)
{
    return mm * layout->settings->head->dpi / MM_PER_INCH;
}

static double closed_up(const struct placement *placement, double x)
{
    return x - cuts_before(&placement->cuts, x);
}

static double on_paper(const struct placement *placement, double x)
{
    return closed_up(placement, x) * placement->scale - placement->left;
}

/* Puts the head's left edge as near `left` as will take in all of `box`, on a whole dot if that
 * will do. If nothing will, the left of the box is kept. */
static void place_head(struct placement *placement, double room, double left, struct box box)
{
    double least = (closed_up(placement, box.right) - INK_SIDE_SLACK) * placement->scale - room;
    double most = (box.left + INK_SIDE_SLACK) * placement->scale;

    if (least > most)
        placement->left = floor(most);
    else if (ceil(least) > floor(most))
        placement->left = (least + most) / 2;
    else
        placement->left = fmin(fmax(round(left), ceil(least)), floor(most));
}

static void place_body(const struct layout *layout, const struct page *page, struct placement *body)
{
    const struct outline *shared = &page->first_alike->shared_body;
    double room = layout->settings->head->dots;
    bool narrowed = page->first_alike->narrowed;
    bool together = narrowed || layout->excess > 0 || box_is_empty(page->body) ||
                    (box_width(shared->box) - 2 * INK_SIDE_SLACK) * layout->scale <= room;
    struct box box = together ? shared->box : page->body;

    body->scale = layout->scale;
    body->cuts.count = 0;
    if (narrowed)
        gutters_narrow(shared, parts_gutter(layout->settings), room / layout->scale - SPARE_WIDTH,
                       &body->cuts);

    double middle = page->roll_wide && layout->scale == 1 && !narrowed
                        ? page->width / 2
                        : (box.left + closed_up(body, box.right)) / 2;

    place_head(body, room, middle * layout->scale - room / 2, box);
}

/* Where on the paper a part that has become `width` dots wide should start. It stays centred on the
 * body, or else keeps the edge that is nearer to a side of the body. */
static double align(const struct progress *progress, struct box part, double width)
{
    const struct placement *placed = &progress->body;
    struct box body = progress->page->first_alike->shared_body.box;
    double left = part.left - body.left;
    double right = body.right - part.right;

    if (fabs(left - right) <= dots_of(progress->layout, ROLES_CENTRING_MM))
        return (on_paper(placed, body.left) + on_paper(placed, body.right) - width) / 2;
    return left < right ? on_paper(placed, part.left) : on_paper(placed, part.right) - width;
}

/* As large as the body if it can be, and over the same columns of the body as on the page. */
static void place_apart(const struct progress *progress, const struct outline *outline,
                        struct placement *apart)
{
    const struct settings *settings = progress->layout->settings;
    double room = settings->head->dots;
    double gutter = parts_gutter(settings);
    struct box box = outline->box;
    double least = gutters_least_width(outline, gutter);
    double left = fmax(on_paper(&progress->body, box.left), 0);
    double right = fmin(on_paper(&progress->body, box.right), room);
    double largest = least <= room ? fmax(1, room / (box_width(box) + SPARE_WIDTH))
                                   : room / (least + SPARE_WIDTH);

    apart->scale = fmin(progress->layout->scale, largest);
    apart->cuts.count = 0;
    if (progress->body.cuts.count > 0 && right > left)
        gutters_narrow(outline, gutter, fmin(right - left, room - SPARE_WIDTH) / apart->scale,
                       &apart->cuts);
    else if (apart->scale <= 1 && box_width(box) * apart->scale > room)
        gutters_narrow(outline, gutter, room / apart->scale - SPARE_WIDTH, &apart->cuts);

    double width = (closed_up(apart, box.right) - box.left) * apart->scale;

    place_head(apart, room, box.left * apart->scale - align(progress, box, width), box);
}

static struct box printed_box(const struct page *page)
{
    struct box box = {0};

    for (size_t i = 0; i < page->line_count; i++)
        if (page->lines[i].placing != PLACED_NOWHERE)
            box = box_union(box, page->lines[i].outline.box);
    return box;
}

/* True if the page at `index` continues on the next, with only margins between them. */
static bool runs_on(const struct layout *layout, size_t index)
{
    if (index + 1 >= layout->survey->page_count || layout->settings->cut == CUT_END_OF_PAGE ||
        layout->settings->max_gap_mm == GAP_KEEP)
        return false;

    const struct page *page = &layout->survey->pages[index];
    struct box ending = printed_box(page);
    struct box beginning = printed_box(page + 1);
    double reach = fmin(dots_of(layout, MARGIN_REACH_MM), page->height / 4);

    return !box_is_empty(ending) && !box_is_empty(beginning) &&
           page->height - ending.bottom <= reach && beginning.top <= reach;
}

/* Rounding never takes out less than was planned, or the right edge would be lost. */
static void scale_cuts(const struct placement *placement, struct part *part)
{
    double planned = 0;
    unsigned taken = 0;

    for (size_t i = 0; i < placement->cuts.count; i++) {
        struct cut cut = placement->cuts.list[i];
        double left = floor(cut.left * placement->scale - placement->left);

        planned += cut.width * placement->scale;
        cut = (struct cut){(unsigned)fmax(left, 0), (unsigned)ceil(planned) - taken};
        taken += cut.width;
        part->cuts.list[part->cuts.count++] = cut;
    }
    part->window.width += taken;
}

/* Hands over the page from `top` to `bottom`, in dots at true size. */
static bool add_part(struct progress *progress, const struct placement *placement, double top,
                     double bottom)
{
    const struct escpos_head *head = progress->layout->settings->head;
    double scale = progress->layout->scale;
    double dpi = head->dpi * placement->scale;
    double first = fmax(floor(top * scale), progress->row);
    double end = fmin(ceil(bottom * scale), progress->end_row);
    struct part part = {
        .white_rows = (unsigned)(first - progress->row),
        .window = {dpi, dpi, placement->left, first, head->dots, (unsigned)fmax(end - first, 0),
                   .for_printing = true, .shrunk = placement->scale < 1},
    };

    if (end <= first)
        return true;
    /* Beside another part, whole rows of the page could reach into the next line. */
    if (placement->scale != scale ||
        (scale < 1 && box_height(progress->page->body) < box_height(progress->page->ink))) {
        part.window.top = top * placement->scale;
        part.window.height = raster_out_dots((bottom - top) * placement->scale);
    }
    scale_cuts(placement, &part);
    progress->row = end;
    return progress->sink(progress->context, &part);
}

/* Adds up the lines from `start` that are placed together, and returns the index after them. */
static size_t gather_lines(const struct page *page, size_t start, struct outline *outline)
{
    enum placing placing = page->lines[start].placing;
    size_t end = start;

    do
        outline_add(outline, &page->lines[end++].outline);
    while (end < page->line_count && page->lines[end].placing == placing &&
           (placing != PLACED_APART || page->lines[end].with_previous));
    return end;
}

/* On a page made for the roll, pale tints above and below the ink are meant too. */
static bool add_lines(struct progress *progress)
{
    const struct page *page = progress->page;
    double fringe = PART_FRINGE * page->precision;

    if (page->line_count == 0 && page->roll_wide && !box_is_empty(page->tinted))
        return add_part(progress, &progress->body, page->tinted.top - fringe,
                        page->tinted.bottom + fringe);
    for (size_t start = 0, end; start < page->line_count; start = end) {
        enum placing placing = page->lines[start].placing;
        struct outline outline = {0};
        struct placement apart;

        end = gather_lines(page, start, &outline);
        if (placing == PLACED_NOWHERE)
            continue;
        if (placing == PLACED_APART)
            place_apart(progress, &outline, &apart);

        double top = page->roll_wide && start == 0 ? page->tinted.top : outline.box.top;
        double bottom =
            page->roll_wide && end == page->line_count ? page->tinted.bottom : outline.box.bottom;

        if (!add_part(progress, placing == PLACED_APART ? &apart : &progress->body, top - fringe,
                      bottom + fringe))
            return false;
    }
    return true;
}

bool layout_page(const struct layout *layout, size_t index, layout_sink *sink, void *context)
{
    const struct page *page = &layout->survey->pages[index];
    struct box ink = printed_box(page);
    double white = dots_of(layout, JOIN_WHITE_MM);
    double top = index > 0 && runs_on(layout, index - 1) ? fmax(0, ink.top - white) : 0;
    double bottom = runs_on(layout, index) ? fmin(page->height, ink.bottom + white) : page->height;
    struct progress progress = {.layout = layout,
                                .page = page,
                                .row = floor(top * layout->scale),
                                .sink = sink,
                                .context = context};

    progress.end_row = progress.row + raster_out_dots(bottom * layout->scale - progress.row);
    place_body(layout, page, &progress.body);
    return add_lines(&progress) &&
           sink(context, &(struct part){.white_rows = (unsigned)(progress.end_row - progress.row)});
}
