#include "server/epos/pictures.h"

#include "image/halftone.h"
#include "image/scale.h"

enum { EPSON_DOTS = 576, LINE_WEIGHTS = 3, MAX_LINE_ROWS = 3 * LINE_WEIGHTS };

/* Rows are padded to whole bytes. */
struct bitmap {
    unsigned width, height;
    uint8_t *rows;
};

static size_t stride_of(const struct bitmap *bitmap)
{
    return (bitmap->width + 7) / 8;
}

/* GLib's decoder would skip what is not base64. */
static bool decode_base64(GString *content)
{
    int state = 0;
    unsigned saved = 0;

    for (const char *next = content->str; *next; next++)
        if (!g_ascii_isalnum(*next) && !strchr("+/= \t\r\n", *next))
            return false;
    g_string_truncate(content, g_base64_decode_step(content->str, content->len,
                                                    (guchar *)content->str, &state, &saved));
    return true;
}

/* Odoo does not pad its rows, and puts the dots of a last, partial byte in its low bits. */
static bool read_mono(struct bitmap *bitmap, uint8_t *data, size_t size)
{
    size_t stride = stride_of(bitmap);
    uint64_t dots = (uint64_t)bitmap->width * bitmap->height;
    bool padded = size >= stride * bitmap->height;
    unsigned spare = -dots % 8;

    if (!padded && size != (dots + 7) / 8)
        return false;
    if (!padded && (data[size - 1] & ((1U << spare) - 1)))
        data[size - 1] <<= spare;
    bitmap->rows = g_malloc0_n(bitmap->height, stride);
    for (unsigned y = 0; y < bitmap->height; y++) {
        uint8_t *row = bitmap->rows + y * stride;

        if (padded) {
            memcpy(row, data + y * stride, stride);
            row[stride - 1] &= 0xff << (-bitmap->width % 8);
            continue;
        }
        for (unsigned x = 0; x < bitmap->width; x++)
            if (dot_at(data, y * bitmap->width + x))
                dot_set(row, x);
    }
    return true;
}

static void pull_rows(struct halftoner *halftoner, const struct bitmap *bitmap, unsigned *done)
{
    for (const struct dot_row *row; (row = halftoner_pull(halftoner));)
        memcpy(bitmap->rows + (*done)++ * stride_of(bitmap), row->ink, stride_of(bitmap));
}

/* Gray has four bits a dot, and 15 is black. */
static uint8_t lightness(const uint8_t *row, unsigned x, bool is_gray)
{
    if (!is_gray)
        return dot_at(row, x) ? 0 : 255;
    return 255 - 17 * (x % 2 ? row[x / 2] & 0x0f : row[x / 2] >> 4);
}

/* Makes the bitmap's rows from `data`, at most `most_dots` wide. */
static void fit_and_halftone(struct bitmap *bitmap, const uint8_t *data, size_t stride,
                             bool is_gray, unsigned most_dots)
{
    struct scale_size from = {bitmap->width, bitmap->height};
    unsigned done = 0;

    bitmap->width = MIN(from.width, most_dots);
    bitmap->height = MAX(1, from.height * bitmap->width / from.width);
    bitmap->rows = g_malloc0_n(bitmap->height, stride_of(bitmap));

    uint8_t *gray = g_malloc(from.width);
    struct scaler *scaler = scaler_new(from, (struct scale_size){bitmap->width, bitmap->height}, 1);
    struct halftoner *halftoner =
        halftoner_new(&(struct halftone_format){.width = bitmap->width, .channels = 1});

    if (!scaler || !halftoner)
        g_error("out of memory");
    for (unsigned y = 0; y < from.height; y++, data += stride) {
        for (unsigned x = 0; x < from.width; x++)
            gray[x] = lightness(data, x, is_gray);
        scaler_push(scaler, gray);
        for (const uint8_t *row; (row = scaler_pull(scaler));) {
            halftoner_push(halftoner, row);
            pull_rows(halftoner, bitmap, &done);
        }
    }
    halftoner_finish(halftoner);
    pull_rows(halftoner, bitmap, &done);
    halftoner_free(halftoner);
    scaler_free(scaler);
    g_free(gray);
}

/* An Epson would cut off what is too wide. rawtoescpos fits what an Epson could print whole to a
 * narrower head, and spares it its white margins first. */
static bool read_picture(struct bitmap *bitmap, GString *content, bool is_gray, unsigned head_dots)
{
    size_t gray_stride = (bitmap->width + 1) / 2;

    if (is_gray ? content->len < gray_stride * bitmap->height
                : !read_mono(bitmap, (uint8_t *)content->str, content->len))
        return false;
    if (is_gray) {
        fit_and_halftone(bitmap, (uint8_t *)content->str, gray_stride, true, head_dots);
    } else if (bitmap->width > MAX(head_dots, EPSON_DOTS)) {
        uint8_t *wide = bitmap->rows;

        fit_and_halftone(bitmap, wide, stride_of(bitmap), false, head_dots);
        g_free(wide);
    }
    return true;
}

void pictures_print_image(struct epos_printout *printout, struct epos_element *element)
{
    struct bitmap bitmap = {.width = element_required(element, "width", UINT16_MAX)};
    bool is_gray = element_choice(element, "mode", "mono gray16", 0);
    int color = element_color(element, 1);
    GString *content = element->content;

    bitmap.height = element_required(element, "height", UINT16_MAX);
    printout_begin_block(printout);
    printout_align(printout, element);
    if (!decode_base64(content))
        element_fail(element, "the content is not base64");
    if (*element->error || bitmap.width == 0 || bitmap.height == 0)
        return;
    if (!read_picture(&bitmap, content, is_gray, printout->head->dots)) {
        element_fail(element, "%zu bytes are too few for %u by %u dots", content->len, bitmap.width,
                     bitmap.height);
        return;
    }
    if (color == 0)
        memset(bitmap.rows, 0, stride_of(&bitmap) * bitmap.height);
    epos_picture(&printout->out, bitmap.width, bitmap.height, color == 2, bitmap.rows);
    g_free(bitmap.rows);
}

void pictures_print_logo(struct epos_printout *printout, struct epos_element *element)
{
    unsigned key1 = element_required(element, "key1", UINT8_MAX);

    printout_begin_block(printout);
    printout_align(printout, element);
    epos_logo(&printout->out, key1, element_required(element, "key2", UINT8_MAX));
}

static unsigned line_style(struct epos_element *element)
{
    return element_choice(element, "style",
                          "thin medium thick thin_double medium_double thick_double", 0);
}

/* A picture as wide as the head, so that the alignment in force does not move it. */
void pictures_print_horizontal_line(struct epos_printout *printout, struct epos_element *element)
{
    unsigned x1 = element_required(element, "x1", UINT16_MAX);
    unsigned x2 = element_required(element, "x2", UINT16_MAX);
    unsigned style = line_style(element), weight = 1 + style % LINE_WEIGHTS;
    uint8_t rows[MAX_LINE_ROWS * DOT_ROW_BYTES] = {0};
    struct bitmap bitmap = {printout->head->dots, style < LINE_WEIGHTS ? weight : 3 * weight, rows};

    for (unsigned y = 0; y < bitmap.height; y++)
        for (unsigned x = MIN(x1, x2); y / weight != 1 && x <= MAX(x1, x2) && x < bitmap.width; x++)
            dot_set(rows + y * stride_of(&bitmap), x);
    printout_begin_block(printout);
    epos_picture(&printout->out, bitmap.width, bitmap.height, false, rows);
}

void pictures_print_vertical_line(struct epos_printout *printout, struct epos_element *element)
{
    unsigned x = element_required(element, "x", UINT16_MAX);

    epos_vertical_line(&printout->out, x, line_style(element),
                       strcmp(element->name, "vline-begin") == 0);
}

void pictures_print_page_line(struct epos_printout *printout, struct epos_element *element)
{
    struct epos_line line = {.style = line_style(element)};

    line.x1 = element_required(element, "x1", UINT16_MAX);
    line.y1 = element_required(element, "y1", UINT16_MAX);
    line.x2 = element_required(element, "x2", UINT16_MAX);
    line.y2 = element_required(element, "y2", UINT16_MAX);
    epos_page_line(&printout->out, &line, strcmp(element->name, "rectangle") == 0);
}
