/* imagetoroll: each page of a picture file as a raster that fits the roll, or at true size for a
 * form. */
#include <math.h>
#include <unistd.h>

#include "cupsjob/message.h"
#include "filter/pdf/raster_out.h"
#include "filter/request.h"
#include "filter/seekable.h"
#include "image/margins.h"
#include "image/picture.h"
#include "image/scale.h"

enum {
    LEAST_CREDIBLE_DPI = 10, /* some programs write 1 for "unknown" */
};

struct conversion {
    const struct settings *settings;
    struct request request;
    FILE *input;
    struct picture_error error;
    struct raster_out out;

    /* The page in hand. */
    struct picture *picture;
    struct picture_format format;
    struct area kept; /* within the margins */
};

static bool fail_to_decode(const struct conversion *conversion)
{
    return !job_cancelled() && FAIL("Cannot print: %s", conversion->error.text);
}

static bool open_page(struct conversion *conversion, struct picture_request wanted)
{
    picture_close(conversion->picture);
    conversion->picture = picture_open(conversion->input, wanted, &conversion->error);
    if (!conversion->picture)
        return fail_to_decode(conversion);
    conversion->format = picture_format(conversion->picture);
    conversion->kept = (struct area){0, 0, conversion->format.width, conversion->format.height};
    return true;
}

/* NULL after a reported error or a cancel. */
static const uint8_t *next_row(struct conversion *conversion)
{
    const uint8_t *row = job_cancelled() ? NULL : picture_next_row(conversion->picture);

    if (!row)
        fail_to_decode(conversion);
    return row;
}

static struct scale_size size_of(const struct conversion *conversion)
{
    return (struct scale_size){conversion->format.width, conversion->format.height};
}

static bool find_margins(struct conversion *conversion, struct area *within)
{
    const struct picture_format *format = &conversion->format;
    struct margins *margins = margins_new(size_of(conversion), format->channels);
    const uint8_t *row = NULL;

    if (!margins)
        return FAIL("Out of memory");
    for (unsigned y = 0; y < format->height; y++)
        if (!(row = next_row(conversion)) || !margins_add_row(margins, row))
            break;
    *within = margins_finish(margins);
    return row;
}

/* Reads the page once to find its margins, and opens it again. A large JPEG then comes as much
 * larger as its margins are wide. */
static bool crop_page(struct conversion *conversion, struct picture_request wanted)
{
    const struct scale_size size = size_of(conversion);
    struct area ink;

    if (!find_margins(conversion, &ink))
        return false;
    wanted.final_width = (unsigned)((uint64_t)wanted.final_width * size.width / area_width(ink));
    if (!open_page(conversion, wanted))
        return false;
    conversion->kept = area_scaled(ink, size, size_of(conversion));
    return true;
}

/* In inches for each pixel, across and down. */
struct pixel_size {
    double width;
    double height;
};

static struct pixel_size printed_pixel_size(const struct conversion *conversion)
{
    const struct escpos_head *head = conversion->settings->head;
    const struct picture_format *format = &conversion->format;
    const bool claims_size = fmin(format->x_dpi, format->y_dpi) >= LEAST_CREDIBLE_DPI;
    double size = 1.0 / head->dpi;

    if (conversion->settings->station != ESCPOS_RECEIPT)
        return claims_size ? (struct pixel_size){1 / format->x_dpi, 1 / format->y_dpi}
                           : (struct pixel_size){size, size};
    size *= request_scale(&conversion->request, area_width(conversion->kept), head->dots);

    /* A fax's pixels are twice as tall as they are wide. 204 x 196 dpi counts as square. */
    const double shape =
        claims_size && format->width > head->dots ? format->x_dpi / format->y_dpi : 1;

    return (struct pixel_size){size, fabs(shape - 1) < 0.05 ? size : size * shape};
}

/* The page may be narrower than `size`, which cuts off the right of each row. */
static bool write_rows(struct conversion *conversion, struct scale_size size)
{
    const struct picture_format *format = &conversion->format;
    const struct area kept = conversion->kept;
    struct scaler *scaler = scaler_new_keeping_marks(
        (struct scale_size){area_width(kept), area_height(kept)}, size, format->channels);
    bool done = scaler || FAIL("Out of memory");

    for (int y = 0; done && y < kept.bottom; y++) {
        const uint8_t *row = next_row(conversion);

        done = row;
        if (done && y >= kept.top)
            scaler_push(scaler, row + (size_t)kept.left * format->channels);
        while (done && (row = scaler_pull(scaler)))
            done = raster_out_row(&conversion->out, row);
    }
    scaler_free(scaler);
    return done;
}

static bool write_page(struct conversion *conversion)
{
    const struct settings *settings = conversion->settings;
    struct pixel_size pixel = printed_pixel_size(conversion);
    double width = area_width(conversion->kept) * pixel.width;
    double height = area_height(conversion->kept) * pixel.height;

    if (!raster_out_check_size(settings, width, height))
        return false;

    struct grid grid = raster_out_grid(settings);
    struct scale_size size = {raster_out_dots(width * grid.x_dpi),
                              raster_out_dots(height * grid.y_dpi)};
    struct raster_page page = {grid, size.width, size.height, conversion->format.channels};

    if (settings->station == ESCPOS_RECEIPT && page.width > settings->head->dots) {
        request_warn_of_cut(page.width - settings->head->dots, grid.x_dpi);
        page.width = settings->head->dots;
    }
    return raster_out_begin_page(&conversion->out, page) && write_rows(conversion, size);
}

static bool convert_page(struct conversion *conversion, uint64_t place)
{
    const struct request *request = &conversion->request;
    const unsigned dots = conversion->settings->head->dots;
    const bool on_roll = conversion->settings->station == ESCPOS_RECEIPT;
    const bool fills_head = on_roll && request->scaling != SCALING_NONE && request->zoom >= 1;
    const struct picture_request wanted = {request->quarter_turns, fills_head ? dots : 0, place};

    if (!open_page(conversion, wanted))
        return false;

    const bool too_wide = on_roll && conversion->format.width * fmin(request->zoom, 1) > dots;

    return (!too_wide || crop_page(conversion, wanted)) && write_page(conversion);
}

static bool convert_pages(struct conversion *conversion)
{
    struct picture_pages pages;
    unsigned converted = 0;

    if (!picture_find_pages(conversion->input, &pages, &conversion->error))
        return fail_to_decode(conversion);
    for (unsigned i = 0; i < pages.count; i++) {
        unsigned number = conversion->request.reverse ? pages.count - i : i + 1;

        if (!request_has_page(&conversion->request, number))
            continue;
        if (!convert_page(conversion, pages.places[number - 1]))
            return false;
        converted++;
    }
    if (converted > 0)
        return true;
    return pages.count == 1
               ? FAIL("None of the pages asked for exists: a picture is one page")
               : FAIL("None of the pages asked for is in the picture, which has %u", pages.count);
}

static bool copy_to_output(FILE *file)
{
    char chunk[1 << 16];
    size_t size;

    if (fseek(file, 0, SEEK_SET) != 0)
        return raster_out_fail();
    while ((size = fread(chunk, 1, sizeof chunk, file)) > 0)
        if (job_cancelled() || fwrite(chunk, 1, size, stdout) != size)
            return raster_out_fail();
    return (!ferror(file) && fflush(stdout) == 0) || raster_out_fail();
}

/* Takes over `descriptor`, which may be -1 after a reported error. */
static FILE *open_stream(int descriptor, const char *mode)
{
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, mode);

    if (descriptor >= 0 && !file) {
        message_error("Out of memory");
        close(descriptor);
    }
    return file;
}

/* The pages are held back until all are whole, so that a cut-off file costs no paper. */
static bool print_pages(struct conversion *conversion)
{
    FILE *held = conversion->out.file = open_stream(job_temp_file(), "w+");

    if (!held)
        return false;

    bool done =
        raster_out_finish(&conversion->out, convert_pages(conversion)) && copy_to_output(held);

    picture_close(conversion->picture);
    fclose(held);
    return done;
}

static bool run(struct job *job)
{
    struct conversion conversion = {.settings = &job->settings, .request = request_read(job)};

    conversion.input = input_make_seekable(job) ? open_stream(job->input, "r") : NULL;
    if (!conversion.input)
        return false;

    bool done = print_pages(&conversion);

    fclose(conversion.input);
    return done;
}

int main(int argc, char **argv)
{
    return job_main(argc, argv, run);
}
