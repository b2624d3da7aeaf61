#include "image/picture.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "image/picture_decoder.h"

/* How delivered pixels are found among the stored ones. */
struct view {
    bool transposed; /* a delivered row is a stored column */
    bool mirrored;   /* it is read from its far end */
    bool flipped;    /* the last comes first */
};

struct picture {
    struct picture_source source;
    const struct picture_decoder *decoder;
    FILE *own_file;
    struct picture_format format;
    struct view view;
    unsigned next_row;
    uint8_t *row;
    uint8_t *whole; /* every stored row, if the view needs them out of order */
};

static struct view view_of(const struct picture_source *source)
{
    static const struct view exif_views[EXIF_LAST_ORIENTATION] = {
        {false, false, false}, {false, true, false}, {false, true, true}, {false, false, true},
        {true, false, false},  {true, true, false},  {true, true, true},  {true, false, true},
    };
    struct view view = exif_views[source->orientation - EXIF_UPRIGHT];

    for (unsigned turn = 0; turn < source->request.quarter_turns % 4; turn++)
        view = (struct view){!view.transposed, !view.flipped, view.mirrored};
    return view;
}

static bool can_read(const struct picture_decoder *decoder, const char *start)
{
    for (size_t i = 0; i < sizeof decoder->signatures / sizeof *decoder->signatures; i++) {
        const char *signature = decoder->signatures[i];

        if (signature && strncmp(start, signature, strlen(signature)) == 0)
            return true;
    }
    return false;
}

/* Leaves the file at its start. NULL on failure. */
static const struct picture_decoder *choose_decoder(struct picture_source *source)
{
    static const struct picture_decoder *const decoders[] = {&picture_png_decoder,
                                                             &picture_jpeg_decoder,
                                                             &picture_tiff_decoder,
                                                             &picture_gif_decoder,
                                                             &picture_bmp_decoder,
                                                             &picture_pnm_decoder,
                                                             NULL};
    char start[8] = "";

    /* Only an empty pipe cannot be rewound, and that is reported below. */
    if (fseeko(source->file, 0, SEEK_SET) != 0)
        clearerr(source->file);

    const size_t size = fread(start, 1, sizeof start - 1, source->file);

    for (size_t i = 0; decoders[i]; i++)
        if (can_read(decoders[i], start))
            return picture_seek(source, 0) ? decoders[i] : NULL;
    if (ferror(source->file))
        picture_fail_to_read(source);
    else if (size == 0)
        picture_fail(source, "the picture file is empty");
    else
        picture_fail(source, "the picture is neither PNG nor JPEG, nor TIFF, GIF, BMP or PNM");
    return NULL;
}

bool picture_find_pages(FILE *file, struct picture_pages *pages, struct picture_error *error)
{
    struct picture_source source = {.file = file, .error = error};
    const struct picture_decoder *decoder = choose_decoder(&source);
    bool found = decoder;

    pages->count = 0;
    if (decoder && decoder->find_pages) {
        found = decoder->find_pages(&source, pages);
        decoder->close(&source);
    }
    return found && (pages->count > 0 || picture_add_page(&source, pages, 0));
}

static struct picture_format delivered_format(const struct picture_source *source)
{
    struct picture_format format = source->stored;

    if (picture_is_transposed(source))
        format = (struct picture_format){format.height, format.width, format.channels, format.y_dpi,
                                         format.x_dpi};
    if (format.x_dpi <= 0 || format.y_dpi <= 0)
        format.x_dpi = format.y_dpi = 0;
    return format;
}

static bool start(struct picture *picture)
{
    struct picture_source *source = &picture->source;

    picture->decoder = choose_decoder(source);
    if (!picture->decoder || !picture->decoder->open(source))
        return false;
    picture->view = view_of(source);
    picture->format = delivered_format(source);
    if (!picture->view.transposed && !picture->view.mirrored && !picture->view.flipped)
        return true;
    picture->row = picture_allocate(source, picture->format.width, picture->format.channels);
    if (!picture->row)
        return false;
    picture->whole = picture_allocate(source, source->stored.height,
                                      (size_t)source->stored.width * picture->format.channels);
    return picture->whole;
}

struct picture *picture_open(FILE *file, struct picture_request request,
                             struct picture_error *error)
{
    struct picture_source source = {file, request, error, .orientation = EXIF_UPRIGHT};
    struct picture *picture = picture_allocate(&source, 1, sizeof *picture);

    if (!picture)
        return NULL;
    picture->source = source;
    if (start(picture))
        return picture;
    picture_close(picture);
    return NULL;
}

struct picture *picture_open_memory(const void *data, size_t size, struct picture_request request,
                                    struct picture_error *error)
{
    FILE *file = size ? fmemopen((void *)data, size, "r") : NULL;

    if (!file) {
        picture_fail(&(struct picture_source){.error = error}, "%s",
                     size ? strerror(errno) : "the picture file is empty");
        return NULL;
    }

    struct picture *picture = picture_open(file, request, error);

    if (picture)
        picture->own_file = file;
    else
        fclose(file);
    return picture;
}

struct picture_format picture_format(const struct picture *picture)
{
    return picture->format;
}

static bool read_whole(struct picture *picture)
{
    size_t stride = (size_t)picture->source.stored.width * picture->format.channels;

    for (unsigned y = 0; y < picture->source.stored.height; y++) {
        const uint8_t *row = picture->decoder->read_row(&picture->source);

        if (!row)
            return false;
        memcpy(picture->whole + y * stride, row, stride);
    }
    return true;
}

static void gather_row(struct picture *picture, unsigned y)
{
    const struct picture_format *format = &picture->format;
    struct view view = picture->view;
    size_t stride = (size_t)picture->source.stored.width * format->channels;
    size_t along = view.transposed ? stride : format->channels;
    size_t across = view.transposed ? format->channels : stride;
    const uint8_t *line = picture->whole + across * (view.flipped ? format->height - 1 - y : y);
    uint8_t *out = picture->row;

    for (unsigned x = 0; x < format->width; x++) {
        const uint8_t *pixel = line + along * (view.mirrored ? format->width - 1 - x : x);

        for (unsigned channel = 0; channel < format->channels; channel++)
            *out++ = pixel[channel];
    }
}

const uint8_t *picture_next_row(struct picture *picture)
{
    if (!picture->whole)
        return picture->decoder->read_row(&picture->source);
    if (picture->next_row == 0 && !read_whole(picture))
        return NULL;
    gather_row(picture, picture->next_row++);
    return picture->row;
}

void picture_close(struct picture *picture)
{
    if (!picture)
        return;
    if (picture->decoder)
        picture->decoder->close(&picture->source);
    if (picture->own_file)
        fclose(picture->own_file);
    free(picture->whole);
    free(picture->row);
    free(picture);
}
