/* libtiff's RGBA reader knows every colour model. It is fed one line at a time where the file
 * allows, since a scanner often writes a whole page as one strip. */
#include <stdlib.h>
#include <string.h>
#include <tiffio.h>

#include "image/picture_decoder.h"

enum { REASON_SIZE = 1024 }; /* what TIFFRGBAImageBegin() may write */

struct tiff_state {
    TIFF *tiff;
    TIFFRGBAImage image;
    bool complained; /* libtiff has reported an error */
    uint8_t *line;   /* as stored; NULL if the page is read in bands */
    uint8_t *tile;
    uint32_t *band;
    uint32_t band_rows;
    uint32_t next_row;
    uint8_t *row;
};

static tmsize_t read_bytes(thandle_t file, void *data, tmsize_t size)
{
    return (tmsize_t)fread(data, 1, (size_t)size, file);
}

static toff_t seek(thandle_t file, toff_t offset, int whence)
{
    return (toff_t)(fseeko(file, (off_t)offset, whence) == 0 ? ftello(file) : -1);
}

static toff_t file_size(thandle_t file)
{
    const toff_t place = seek(file, 0, SEEK_CUR), size = seek(file, 0, SEEK_END);

    seek(file, place, SEEK_SET);
    return size;
}

static int leave_open(thandle_t file)
{
    (void)file;
    return 0;
}

/* The first error names the cause; those after it follow from it. */
__attribute__((format(printf, 4, 0))) static int
on_error(TIFF *tiff, void *context, const char *module, const char *format, va_list arguments)
{
    struct picture_source *source = context;
    struct tiff_state *state = source->state;
    char text[sizeof source->error->text];

    (void)tiff;
    (void)module;
    if (state->complained)
        return 1;
    state->complained = true;
    vsnprintf(text, sizeof text, format, arguments);
    if (feof(source->file) || ferror(source->file))
        picture_fail_to_read(source);
    else
        picture_fail_as_damaged(source, text);
    return 1;
}

/* After these warnings the fax and JPEG decoders make up the missing pixels. */
__attribute__((format(printf, 4, 0))) static int
on_warning(TIFF *tiff, void *context, const char *module, const char *format, va_list arguments)
{
    char text[32];
    va_list copy;

    va_copy(copy, arguments);
    vsnprintf(text, sizeof text, format, copy);
    va_end(copy);
    if (strstr(text, "Premature EOF") || strstr(text, "Premature end") ||
        strstr(text, "Corrupt JPEG data: premature"))
        on_error(tiff, context, module, format, arguments);
    return 1;
}

static bool fail(struct picture_source *source)
{
    const struct tiff_state *state = source->state;

    return !state->complained && picture_fail_as_damaged(source, "libtiff cannot read it");
}

static bool open_file(struct picture_source *source)
{
    struct tiff_state *state = source->state = picture_allocate(source, 1, sizeof *state);
    TIFFOpenOptions *options = state ? TIFFOpenOptionsAlloc() : NULL;

    if (!options)
        return picture_fail(source, "libtiff could not start");
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, (tmsize_t)PICTURE_MAX_HELD_MIB << 20);
    TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, source);
    TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, source);
    /* Nothing is written, so the reader stands in for the writer. */
    state->tiff = TIFFClientOpenExt("TIFF", "rm", source->file, read_bytes, read_bytes, seek,
                                    leave_open, file_size, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return state->tiff || fail(source);
}

static bool is_thumbnail_or_mask(TIFF *tiff)
{
    uint32_t type = 0;

    TIFFGetField(tiff, TIFFTAG_SUBFILETYPE, &type);
    return type & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK);
}

static bool find_tiff_pages(struct picture_source *source, struct picture_pages *pages)
{
    if (!open_file(source))
        return false;

    struct tiff_state *state = source->state;

    for (;;) {
        if (!is_thumbnail_or_mask(state->tiff) &&
            !picture_add_page(source, pages, TIFFCurrentDirOffset(state->tiff)))
            return false;
        if (TIFFLastDirectory(state->tiff))
            return true;
        state->complained = false;
        if (!TIFFReadDirectory(state->tiff))
            return fail(source);
    }
}

static double read_dpi(TIFF *tiff, uint32_t tag)
{
    uint16_t unit = RESUNIT_INCH;
    float resolution = 0;

    TIFFGetField(tiff, TIFFTAG_RESOLUTIONUNIT, &unit);
    TIFFGetField(tiff, tag, &resolution);
    return resolution * (unit == RESUNIT_INCH ? 1 : unit == RESUNIT_CENTIMETER ? 2.54 : 0);
}

static bool is_grey(const TIFFRGBAImage *image)
{
    return image->photometric == PHOTOMETRIC_MINISBLACK ||
           image->photometric == PHOTOMETRIC_MINISWHITE;
}

/* libtiff 4.5 refuses an uncompressed tile whose size differs from that of its own buffer. */
static bool allocate_tile(struct picture_source *source, struct tiff_state *state)
{
    uint16_t compression = COMPRESSION_NONE;

    TIFFGetField(state->tiff, TIFFTAG_COMPRESSION, &compression);
    if (!TIFFIsTiled(state->tiff) || compression != COMPRESSION_NONE)
        return true;

    const tmsize_t size = TIFFTileSize(state->tiff);

    state->tile = picture_allocate(source, 1, (size_t)size + 1);
    return state->tile && (TIFFReadBufferSetup(state->tiff, state->tile, size) || fail(source));
}

static bool allocate_rows(struct picture_source *source, struct tiff_state *state)
{
    const TIFFRGBAImage *image = &state->image;
    const bool tiled = TIFFIsTiled(state->tiff);

    if (!tiled && image->isContig && image->photometric != PHOTOMETRIC_YCBCR) {
        state->line = picture_allocate(source, 1, (size_t)TIFFScanlineSize(state->tiff) + 1);
        if (!state->line)
            return false;
        state->band_rows = 1;
    } else {
        TIFFGetField(state->tiff, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP,
                     &state->band_rows);
    }
    if (state->band_rows == 0 || state->band_rows > image->height)
        state->band_rows = image->height;
    state->band = picture_allocate(source, state->band_rows, image->width * sizeof *state->band);
    state->row = picture_allocate(source, image->width, source->stored.channels);
    return state->band && state->row && allocate_tile(source, state);
}

static bool open_tiff(struct picture_source *source)
{
    char reason[REASON_SIZE] = "";

    if (!open_file(source))
        return false;

    struct tiff_state *state = source->state;
    TIFFRGBAImage *image = &state->image;

    if (source->request.page && !TIFFSetSubDirectory(state->tiff, source->request.page))
        return fail(source);
    if (!TIFFRGBAImageBegin(image, state->tiff, true, reason))
        return picture_fail(source, "this kind of TIFF cannot be read (%.160s)", reason);
    /* Until here libtiff works round what it complains of, such as a bad tag. */
    state->complained = false;
    source->stored = (struct picture_format){image->width, image->height, is_grey(image) ? 1 : 3,
                                             read_dpi(state->tiff, TIFFTAG_XRESOLUTION),
                                             read_dpi(state->tiff, TIFFTAG_YRESOLUTION)};
    /* libtiff can only flip, so all turning is left to picture.c. */
    if (image->orientation >= EXIF_UPRIGHT && image->orientation <= EXIF_LAST_ORIENTATION)
        source->orientation = image->orientation;
    image->req_orientation = image->orientation = ORIENTATION_TOPLEFT;
    return picture_check_size(source, image->width, image->height) && allocate_rows(source, state);
}

static bool read_band(struct tiff_state *state)
{
    TIFFRGBAImage *image = &state->image;
    const uint32_t left = image->height - state->next_row;

    if (!state->line) {
        image->row_offset = (int)state->next_row;
        return TIFFRGBAImageGet(image, state->band, image->width,
                                left < state->band_rows ? left : state->band_rows);
    }
    if (TIFFReadScanline(state->tiff, state->line, state->next_row, 0) < 0)
        return false;
    image->put.contig(image, state->band, 0, 0, image->width, 1, 0, 0, state->line);
    return true;
}

/* libtiff multiplies colours by their alpha, but not greys. */
static void lay_on_white(const TIFFRGBAImage *image, const uint32_t *pixels, uint8_t *row)
{
    const bool grey = is_grey(image);
    const bool multiplied = !grey || !image->isContig || image->alpha != EXTRASAMPLE_UNASSALPHA;

    for (uint32_t x = 0; x < image->width; x++) {
        const unsigned alpha = TIFFGetA(pixels[x]);

        for (unsigned channel = 0; channel < (grey ? 1 : 3); channel++) {
            const unsigned value = pixels[x] >> 8 * channel & 0xff;
            const unsigned light = multiplied ? value : (value * alpha + 127) / 255;

            *row++ = (uint8_t)(light < alpha ? light + 255 - alpha : 255);
        }
    }
}

static const uint8_t *read_tiff_row(struct picture_source *source)
{
    struct tiff_state *state = source->state;
    const size_t in_band = state->next_row % state->band_rows;

    if (in_band == 0 && (!read_band(state) || state->complained)) {
        fail(source);
        return NULL;
    }
    state->next_row++;
    lay_on_white(&state->image, state->band + in_band * state->image.width, state->row);
    return state->row;
}

static void close_tiff(struct picture_source *source)
{
    struct tiff_state *state = source->state;

    if (!state)
        return;
    TIFFRGBAImageEnd(&state->image);
    if (state->tiff)
        TIFFClose(state->tiff);
    free(state->line);
    free(state->tile);
    free(state->band);
    free(state->row);
    free(state);
}

const struct picture_decoder picture_tiff_decoder = {
    {"II*", "II+", "MM"}, open_tiff, read_tiff_row, close_tiff, find_tiff_pages};
