#include "filter/markup/image.h"

#include <math.h>

#include "filter/markup/syntax.h"
#include "image/picture.h"
#include "image/scale.h"

struct pipeline {
    struct typesetter *typesetter;
    struct picture *picture;
    struct picture_error error;
    struct scaler *scaler;
    struct halftoner *halftoner;
    unsigned left;
    unsigned width;
};

/* True, since the rest of the receipt still prints. */
static bool give_up(const struct pipeline *pipeline)
{
    report_warning(typesetter_area(pipeline->typesetter)->report, "Cannot print the image: %s",
                   pipeline->error.text);
    return true;
}

static struct scale_size printed_size(const struct text_area *area, struct picture_format format)
{
    double receipt_dpi = area->format.head->dpi;
    double width = format.width * area->x_dpi / receipt_dpi;
    double height = format.height * area->y_dpi / receipt_dpi;
    double shrink = fmin(1, area->width / width);

    if (area->lengthwise)
        shrink = fmin(shrink, (area->form_rows - area->top_rows) / height);

    return (struct scale_size){fmax(1, round(width * shrink)), fmax(1, round(height * shrink))};
}

static bool add_finished_rows(struct pipeline *pipeline)
{
    for (const struct dot_row *row; (row = halftoner_pull(pipeline->halftoner));) {
        struct dot_row placed = dots_shifted(row, pipeline->width, pipeline->left);

        if (!typesetter_add_dots(pipeline->typesetter, &placed))
            return false;
    }
    return true;
}

static bool run(struct pipeline *pipeline)
{
    for (unsigned y = 0; y < picture_format(pipeline->picture).height; y++) {
        const uint8_t *row = picture_next_row(pipeline->picture);

        if (!row)
            return give_up(pipeline);
        scaler_push(pipeline->scaler, row);
        while ((row = scaler_pull(pipeline->scaler))) {
            halftoner_push(pipeline->halftoner, row);
            if (!add_finished_rows(pipeline))
                return false;
        }
    }
    halftoner_finish(pipeline->halftoner);
    return add_finished_rows(pipeline);
}

static bool add_picture(struct pipeline *pipeline, struct place place, uint64_t *pixels)
{
    const struct text_area *area = typesetter_area(pipeline->typesetter);
    struct picture_format format = picture_format(pipeline->picture);
    struct scale_size size = printed_size(area, format);
    struct halftone_format halftone =
        settings_halftone_format(area->settings, size.width, format.channels);

    /* Its dots are thinned for the pins once it has been turned. */
    if (area->lengthwise)
        halftone.target = HALFTONE_BLACK;
    *pixels += (uint64_t)format.width * format.height;
    if (*pixels > IMAGE_MAX_MEGAPIXELS * UINT64_C(1000000))
        return REPORT_FAIL(area->report, "The images pass the limit of %d megapixels",
                           IMAGE_MAX_MEGAPIXELS);
    pipeline->width = size.width;
    pipeline->left = place_left(place, size.width, area->width);
    pipeline->scaler = scaler_new_keeping_marks((struct scale_size){format.width, format.height},
                                                size, format.channels);
    pipeline->halftoner = halftoner_new(&halftone);

    bool done = pipeline->scaler && pipeline->halftoner ? run(pipeline) : FAIL("Out of memory");

    scaler_free(pipeline->scaler);
    halftoner_free(pipeline->halftoner);
    return done;
}

bool image_add(struct typesetter *typesetter, const char *base64, struct place place,
               uint64_t *pixels)
{
    g_autoptr(GString) text = syntax_unescape_value(base64);
    struct pipeline pipeline = {.typesetter = typesetter};
    size_t size;

    /* GLib drops the last bytes of text that is not padded, and ignores surplus padding. */
    g_string_append(text, "==");

    g_autofree uint8_t *file = g_base64_decode(text->str, &size);

    pipeline.picture =
        picture_open_memory(file, size, (struct picture_request){0}, &pipeline.error);

    bool done = pipeline.picture ? add_picture(&pipeline, place, pixels) : give_up(&pipeline);

    picture_close(pipeline.picture);
    return done;
}
