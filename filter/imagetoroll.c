/* imagetoroll: a PNG or JPEG picture as a raster that fits the roll, or at true size for a form. */
#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "cupsjob/message.h"
#include "filter/pdf/raster_out.h"
#include "filter/pdf/request.h"
#include "image/picture.h"
#include "image/scale.h"

enum {
    LEAST_CREDIBLE_DPI = 10, /* some programs write 1 for "unknown" */
};

struct conversion {
    const struct settings *settings;
    struct request request;
    struct picture *picture;
    struct picture_format format;
    struct picture_error error;
};

static bool fail_to_decode(const struct conversion *conversion)
{
    return !job_cancelled() && FAIL("Cannot print: %s", conversion->error.text);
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
    double size = 1.0 / head->dpi;

    if (conversion->settings->station == ESCPOS_RECEIPT)
        size *= request_scale(&conversion->request, format->width, head->dots);
    else if (fmin(format->x_dpi, format->y_dpi) >= LEAST_CREDIBLE_DPI)
        return (struct pixel_size){1 / format->x_dpi, 1 / format->y_dpi};
    return (struct pixel_size){size, size};
}

/* The page may be narrower than `size`, which cuts off the right of each row. */
static bool write_rows(struct conversion *conversion, struct scale_size size,
                       struct raster_out *out)
{
    const struct picture_format *format = &conversion->format;
    struct scaler *scaler =
        scaler_new((struct scale_size){format->width, format->height}, size, format->channels);
    bool done = scaler || FAIL("Out of memory");

    for (unsigned y = 0; done && y < format->height; y++) {
        const uint8_t *row = job_cancelled() ? NULL : picture_next_row(conversion->picture);

        done = row || fail_to_decode(conversion);
        if (done)
            scaler_push(scaler, row);
        while (done && (row = scaler_pull(scaler)))
            done = raster_out_row(out, row);
    }
    if (scaler)
        scaler_free(scaler);
    return done;
}

static bool write_page(struct conversion *conversion, FILE *file)
{
    const struct settings *settings = conversion->settings;
    struct pixel_size pixel = printed_pixel_size(conversion);
    double width = conversion->format.width * pixel.width;
    double height = conversion->format.height * pixel.height;

    if (!raster_out_check_size(settings, width, height))
        return false;

    struct grid grid = raster_out_grid(settings);
    struct scale_size size = {raster_out_dots(width * grid.x_dpi),
                              raster_out_dots(height * grid.y_dpi)};
    struct raster_page page = {grid, size.width, size.height, conversion->format.channels};
    struct raster_out out = {.file = file};

    if (settings->station == ESCPOS_RECEIPT && page.width > settings->head->dots) {
        request_warn_of_cut(page.width - settings->head->dots, grid.x_dpi);
        page.width = settings->head->dots;
    }
    return raster_out_finish(&out, raster_out_begin_page(&out, page) &&
                                       write_rows(conversion, size, &out));
}

static bool copy_to_output(FILE *file)
{
    char chunk[1 << 16];
    size_t size;

    rewind(file);
    while ((size = fread(chunk, 1, sizeof chunk, file)) > 0)
        if (job_cancelled() || fwrite(chunk, 1, size, stdout) != size)
            return raster_out_fail();
    return (!ferror(file) && fflush(stdout) == 0) || raster_out_fail();
}

/* The page is held back until it is whole, so that a cut-off picture costs no paper. */
static bool print_picture(struct conversion *conversion)
{
    int descriptor = job_temp_file();

    if (descriptor < 0)
        return false;

    FILE *held = fdopen(descriptor, "w+");

    if (!held) {
        close(descriptor);
        return FAIL("Out of memory");
    }

    bool done = write_page(conversion, held) && copy_to_output(held);

    fclose(held);
    return done;
}

static ssize_t read_input(void *job, char *data, size_t size)
{
    return job_read(job, data, size);
}

static bool convert(struct conversion *conversion, FILE *input)
{
    const struct settings *settings = conversion->settings;
    const struct request *request = &conversion->request;
    bool fills_head = settings->station == ESCPOS_RECEIPT && request->scaling != SCALING_NONE &&
                      request->zoom >= 1;
    struct picture_request wanted = {request->quarter_turns, fills_head ? settings->head->dots : 0};

    if (!request_has_page(request, 1))
        return FAIL("None of the pages asked for exists: a picture is one page");
    conversion->picture = picture_open(input, wanted, &conversion->error);
    if (!conversion->picture)
        return fail_to_decode(conversion);
    conversion->format = picture_format(conversion->picture);

    bool done = print_picture(conversion);

    picture_close(conversion->picture);
    return done;
}

static bool run(struct job *job)
{
    struct conversion conversion = {.settings = &job->settings, .request = request_read(job)};
    FILE *input = fopencookie(job, "r", (cookie_io_functions_t){.read = read_input});

    if (!input)
        return FAIL("Cannot read the picture: %s", strerror(errno));

    bool done = convert(&conversion, input);

    fclose(input);
    return done;
}

int main(int argc, char **argv)
{
    return job_main(argc, argv, run);
}
