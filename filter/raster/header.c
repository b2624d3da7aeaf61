#include "filter/raster/header.h"

#include "cupsjob/message.h"
#include "filter/printout.h"

enum { MAX_WIDTH = 100000, MAX_DPI = 9600, MAX_PAGE_GIB = 2, POINTS_PER_INCH = 72 };

static const struct {
    cups_cspace_t space;
    unsigned channels;
    bool zero_is_white;
} color_spaces[] = {
    {CUPS_CSPACE_K, 1, true},    {CUPS_CSPACE_W, 1, false},    {CUPS_CSPACE_SW, 1, false},
    {CUPS_CSPACE_RGB, 3, false}, {CUPS_CSPACE_SRGB, 3, false}, {CUPS_CSPACE_ADOBERGB, 3, false},
};

static bool read_layout(const cups_page_header2_t *header, struct page *page)
{
    struct pixel_layout *layout = &page->layout;

    *layout = (struct pixel_layout){.bits = header->cupsBitsPerColor};
    for (size_t i = 0; i < sizeof color_spaces / sizeof *color_spaces; i++) {
        if (color_spaces[i].space == header->cupsColorSpace) {
            layout->channels = color_spaces[i].channels;
            layout->zero_is_white = color_spaces[i].zero_is_white;
        }
    }
    if (layout->channels == 0)
        return FAIL("Page %u is in colour space %u; only black, grey and RGB can be printed",
                    page->number, header->cupsColorSpace);
    if (layout->bits != 1 && layout->bits != 8 && layout->bits != 16)
        return FAIL("Page %u has %u bits a colour; only 1, 8 and 16 can be printed", page->number,
                    layout->bits);
    if (header->cupsColorOrder != CUPS_ORDER_CHUNKED &&
        (layout->channels > 1 || header->cupsColorOrder > CUPS_ORDER_PLANAR))
        return FAIL("Page %u has colour order %u; only chunked pixels can be printed", page->number,
                    header->cupsColorOrder);
    return true;
}

static bool check_line_size(const cups_page_header2_t *header, const struct page *page)
{
    unsigned bits = page->layout.bits * page->layout.channels;

    if (bits == 3)
        bits = 4;
    if (header->cupsBitsPerPixel != bits)
        return FAIL("Page %u has an impossible header: %u bits a pixel, where its colours take %u",
                    page->number, header->cupsBitsPerPixel, bits);

    unsigned size = (page->width * bits + 7) / 8;

    /* Some writers pad lines to a word. */
    if (header->cupsBytesPerLine < size || header->cupsBytesPerLine >= size + 8)
        return FAIL("Page %u has an impossible header: %u bytes a line, where %u pixels take %u",
                    page->number, header->cupsBytesPerLine, page->width, size);
    if ((uint64_t)size * page->height > (uint64_t)MAX_PAGE_GIB << 30)
        return FAIL("Page %u is larger than the limit of %d GiB", page->number, MAX_PAGE_GIB);
    return true;
}

static bool check_size(const struct page *page)
{
    if (page->width < 1 || page->width > MAX_WIDTH)
        return FAIL("Page %u is %u pixels wide; the width must be from 1 to %d", page->number,
                    page->width, MAX_WIDTH);
    if (page->x_dpi < 1 || page->x_dpi > MAX_DPI || page->y_dpi < 1 || page->y_dpi > MAX_DPI)
        return FAIL("Page %u claims %u x %u dpi; the resolution must be from 1 to %d", page->number,
                    page->x_dpi, page->y_dpi, MAX_DPI);

    double metres = 0.0254 * page->height / page->y_dpi;

    if (metres > PRINTOUT_MAX_METRES)
        return FAIL("Page %u is %.1f m long, over the limit of %d m", page->number, metres,
                    PRINTOUT_MAX_METRES);
    return true;
}

static bool is_near(double a, double b)
{
    return a - b < 2 && b - a < 2;
}

/* The stock filters leave the margins out of a raster, and say so in its bounding box. */
static void read_sheet(const cups_page_header2_t *header, struct page *page)
{
    enum { LEFT, BOTTOM, RIGHT, TOP };
    const float *box = header->cupsImagingBBox;
    const float *size = header->cupsPageSize;

    page->sheet.width = (double)page->width * POINTS_PER_INCH / page->x_dpi;
    page->sheet.height = (double)page->height * POINTS_PER_INCH / page->y_dpi;
    page->sheet.left = page->sheet.top = 0;
    if (is_near(box[RIGHT] - box[LEFT], page->sheet.width) &&
        is_near(box[TOP] - box[BOTTOM], page->sheet.height) && box[LEFT] >= 0 && box[BOTTOM] >= 0 &&
        box[RIGHT] <= size[0] && box[TOP] <= size[1]) {
        page->sheet.width = size[0];
        page->sheet.height = size[1];
        page->sheet.left = box[LEFT];
        page->sheet.top = size[1] - box[TOP];
    }
}

bool header_to_page(const cups_page_header2_t *header, struct page *page)
{
    page->width = header->cupsWidth;
    page->height = header->cupsHeight;
    page->x_dpi = header->HWResolution[0];
    page->y_dpi = header->HWResolution[1];
    page->line_size = header->cupsBytesPerLine;
    page->copies = header->NumCopies;
    if (!check_size(page) || !read_layout(header, page) || !check_line_size(header, page))
        return false;
    read_sheet(header, page);
    return true;
}
