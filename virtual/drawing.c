#include "virtual/drawing.h"

#include <err.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "virtual/glyph.h"

enum shade {
    SHADE_PAPER = INK_NONE,
    SHADE_BLACK = INK_BLACK,
    SHADE_COLOR = INK_COLOR,
    SHADE_TABLE,
    SHADE_NO_PRINT, /* the part of a form that the head cannot reach */
    SHADE_ZONE_EDGE,
    SHADE_COUNT,
};

enum {
    BORDER = 16,
    TEAR_TOOTH = 8,
    ZONE_DASH = 8,
    LEAST_FORM_ROWS = ESCPOS_SLIP_Y_DPI,
};

/* Where a piece lies in the picture, in pixels. Paper and zone end at `right` and `zone_right`. */
struct outline {
    unsigned width; /* from the leftmost of paper and zone to the paper's right edge */
    unsigned height;
    unsigned paper_left;
    unsigned paper_height;
    unsigned zone_top;
    unsigned zone_left;
    unsigned zone_right;
    unsigned zone_height;
};

static struct outline receipt_outline(const struct drawing *drawing, const struct bitmap *piece)
{
    const struct escpos_head *head = &drawing->setup->head;

    return (struct outline){
        .width = head->paper_dots,
        .height = head->knife_rows + piece->rows + (piece->separated ? 0 : 3 * TEAR_TOOTH),
        .zone_top = head->knife_rows,
        .zone_left = (head->paper_dots - head->dots) / 2,
    };
}

static struct outline form_outline(const struct drawing *drawing, const struct bitmap *piece)
{
    const struct escpos_slip *slip = &drawing->setup->model.slip;
    unsigned dpi = drawing->setup->head.dpi;
    unsigned zone = slip->dots * dpi / ESCPOS_SLIP_X_DPI;
    unsigned margin = slip->right_margin_dots * dpi / ESCPOS_SLIP_X_DPI;
    unsigned foot = slip->bottom_margin_rows * dpi / ESCPOS_SLIP_Y_DPI;
    unsigned paper_width = zone + 2 * margin;
    struct outline outline = {
        .paper_height = MAX(piece_rows(piece), LEAST_FORM_ROWS) * dpi / ESCPOS_SLIP_Y_DPI + foot};

    if (drawing->form_width_mm > 0) {
        paper_width = (unsigned)(drawing->form_width_mm * dpi / 25.4 + 0.5);
        outline.paper_height = (unsigned)(drawing->form_height_mm * dpi / 25.4 + 0.5);
    }
    outline.width = MAX(paper_width, zone + margin);
    outline.height =
        MAX(outline.paper_height, piece_inked_rows(piece) * dpi / ESCPOS_SLIP_Y_DPI + 1);
    outline.paper_left = outline.width - paper_width;
    outline.zone_right = outline.width - margin;
    outline.zone_left = outline.zone_right - zone;
    outline.zone_height = outline.paper_height - MIN(foot, outline.paper_height);
    return outline;
}

static struct outline outline_of(const struct drawing *drawing, const struct bitmap *piece)
{
    return piece->station == ESCPOS_RECEIPT ? receipt_outline(drawing, piece)
                                            : form_outline(drawing, piece);
}

unsigned drawing_rows(const struct drawing *drawing, const struct bitmap *piece)
{
    return outline_of(drawing, piece).height + BORDER;
}

/* A cut edge is straight; a receipt that is still on the roll ends in a zigzag. */
static void draw_receipt_row(const struct bitmap *piece, const struct outline *outline, unsigned y,
                             uint8_t *pixels)
{
    const uint8_t *row = y >= outline->zone_top ? bitmap_row(piece, y - outline->zone_top) : NULL;
    size_t size = bitmap_plane_size(piece);

    memset(pixels, SHADE_PAPER, outline->width);
    for (size_t byte = 0; row && byte < size; byte++)
        for (size_t x = 8 * byte; (row[byte] | row[size + byte]) && x < 8 * byte + 8; x++)
            pixels[outline->zone_left + x] =
                bit_at(row, x) ? SHADE_BLACK : bit_at(row + size, x) * SHADE_COLOR;
    if (piece->separated || y + TEAR_TOOTH < outline->height)
        return;
    for (unsigned x = 0; x < outline->width; x++)
        if ((unsigned)abs((int)(x % (2 * TEAR_TOOTH)) - TEAR_TOOTH) >= outline->height - y)
            pixels[x] = SHADE_TABLE;
}

static enum shade form_shade(const struct outline *outline, unsigned x, unsigned y)
{
    if (x < outline->paper_left || y >= outline->paper_height)
        return SHADE_TABLE;
    if (x >= outline->zone_left && x < outline->zone_right && y < outline->zone_height)
        return SHADE_PAPER;
    if (x + 1 >= outline->zone_left && x <= outline->zone_right && y <= outline->zone_height &&
        (x + y) / ZONE_DASH % 2)
        return SHADE_ZONE_EDGE;
    return SHADE_NO_PRINT;
}

/* A pin is two of the slip's half dots wide. */
static void draw_form_row(const struct bitmap *piece, const struct outline *outline, unsigned dpi,
                          unsigned y, uint8_t *pixels)
{
    unsigned row = y * 2 * ESCPOS_SLIP_Y_DPI / dpi;

    for (unsigned x = 0; x < outline->width; x++) {
        unsigned dot = (x - outline->zone_left) * ESCPOS_SLIP_X_DPI / dpi;
        bool inked = x >= outline->zone_left &&
                     (bitmap_ink(piece, dot, row) || bitmap_ink(piece, dot - 1, row));

        pixels[x] = inked ? SHADE_BLACK : form_shade(outline, x, y);
    }
}

static void write_border(png_structp png, uint8_t *pixels, unsigned width)
{
    memset(pixels, SHADE_TABLE, width);
    for (unsigned y = 0; y < BORDER; y++)
        png_write_row(png, pixels);
}

static void write_piece(png_structp png, const struct drawing *drawing, const struct bitmap *piece,
                        uint8_t *pixels, unsigned width)
{
    struct outline outline = outline_of(drawing, piece);
    uint8_t *left = pixels + (width - outline.width) / 2;

    for (unsigned y = 0; y < outline.height; y++) {
        if (piece->station == ESCPOS_RECEIPT)
            draw_receipt_row(piece, &outline, y, left);
        else
            draw_form_row(piece, &outline, drawing->setup->head.dpi, y, left);
        png_write_row(png, pixels);
    }
    write_border(png, pixels, width);
}

static void write_header(png_structp png, png_infop info, const struct drawing *drawing,
                         struct cell size)
{
    const png_color red = {204, 32, 32};
    const png_color blue = {32, 64, 192};
    const png_color palette[SHADE_COUNT] = {
        [SHADE_PAPER] = {255, 255, 255},
        [SHADE_BLACK] = {0, 0, 0},
        [SHADE_COLOR] = drawing->paper == PAPER_BLUE ? blue : red,
        [SHADE_TABLE] = {176, 180, 186},
        [SHADE_NO_PRINT] = {240, 236, 224},
        [SHADE_ZONE_EDGE] = {96, 160, 160},
    };
    unsigned per_meter = drawing->setup->head.dpi * 10000 / 254;

    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(png, info, size.width, size.height, 8, PNG_COLOR_TYPE_PALETTE, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_PLTE(png, info, palette, SHADE_COUNT);
    png_set_pHYs(png, info, per_meter, per_meter, PNG_RESOLUTION_METER);
    png_set_compression_level(png, 2);
    png_write_info(png, info);
}

static struct cell picture_size(const struct drawing *drawing, const struct bitmap *pieces,
                                size_t count)
{
    struct cell size = {count ? 0 : drawing->setup->head.paper_dots, BORDER};

    for (size_t i = 0; i < count; i++) {
        size.width = MAX(size.width, outline_of(drawing, &pieces[i]).width + 2 * BORDER);
        size.height += drawing_rows(drawing, &pieces[i]);
    }
    return size;
}

static void give_up(png_structp png, png_const_charp message)
{
    (void)message;
    png_longjmp(png, 1);
}

static bool write_png(png_structp png, png_infop info, const struct drawing *drawing,
                      const struct bitmap *pieces, size_t count, uint8_t *pixels)
{
    if (setjmp(png_jmpbuf(png)))
        return false;

    struct cell size = picture_size(drawing, pieces, count);

    write_header(png, info, drawing, size);
    write_border(png, pixels, size.width);
    for (size_t i = 0; i < count; i++)
        write_piece(png, drawing, &pieces[i], pixels, size.width);
    png_write_end(png, NULL);
    return true;
}

bool drawing_write(const struct drawing *drawing, const struct bitmap *pieces, size_t count,
                   const char *path)
{
    FILE *file = fopen(path, "wbe");

    if (!file) {
        warn("cannot write %s", path);
        return false;
    }

    uint8_t *pixels = must_realloc(NULL, picture_size(drawing, pieces, count).width);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    png_infop info = png_create_info_struct(png);

    png_init_io(png, file);

    bool written = info && write_png(png, info, drawing, pieces, count, pixels);

    png_destroy_write_struct(&png, &info);
    free(pixels);
    if (fclose(file) != 0 || !written) {
        warn("cannot write %s", path);
        return false;
    }
    return true;
}
