#include "image/picture_decoder.h"

#include <errno.h>
#include <libexif/exif-data.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

bool picture_fail(struct picture_source *source, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(source->error->text, sizeof source->error->text, format, arguments);
    va_end(arguments);
    return false;
}

bool picture_fail_as_damaged(struct picture_source *source, const char *detail)
{
    return picture_fail(source, "the picture is damaged (%.200s)", detail);
}

bool picture_fail_to_read(struct picture_source *source)
{
    if (ferror(source->file))
        return picture_fail(source, "the picture cannot be read (%s)", strerror(errno));
    return picture_fail(source, "the picture is cut off");
}

bool picture_fail_to_hold(struct picture_source *source)
{
    return picture_fail(
        source,
        "the picture is too large: interlaced, progressive, turned and some compressed pictures "
        "are held in memory, and the limit is %d MiB",
        PICTURE_MAX_HELD_MIB);
}

bool picture_read(struct picture_source *source, void *data, size_t size)
{
    return fread(data, 1, size, source->file) == size || picture_fail_to_read(source);
}

bool picture_seek(struct picture_source *source, uint64_t offset)
{
    return fseeko(source->file, (off_t)offset, SEEK_SET) == 0 || picture_fail_to_read(source);
}

bool picture_add_page(struct picture_source *source, struct picture_pages *pages, uint64_t place)
{
    if (pages->count == PICTURE_MAX_PAGES)
        return picture_fail(source, "the picture has more pages than the limit of %d",
                            PICTURE_MAX_PAGES);
    pages->places[pages->count++] = place;
    return true;
}

bool picture_check_size(struct picture_source *source, unsigned width, unsigned height)
{
    if (width == 0 || height == 0)
        return picture_fail_as_damaged(source, "it has no pixels");
    if (width <= PICTURE_MAX_SIDE && height <= PICTURE_MAX_SIDE &&
        (uint64_t)width * height <= PICTURE_MAX_MEGAPIXELS * UINT64_C(1000000))
        return true;
    return picture_fail(source,
                        "the picture is too large: it is %u x %u pixels, and the limits are %d a "
                        "side and %d million in all",
                        width, height, PICTURE_MAX_SIDE, PICTURE_MAX_MEGAPIXELS);
}

void *picture_allocate(struct picture_source *source, size_t count, size_t row_size)
{
    if ((uint64_t)count * row_size > (uint64_t)PICTURE_MAX_HELD_MIB << 20) {
        picture_fail_to_hold(source);
        return NULL;
    }

    void *memory = calloc(count, row_size);

    if (!memory)
        picture_fail(source, "there is not enough memory for the picture");
    return memory;
}

static const uint8_t *exif_value(ExifData *exif, ExifTag tag, ExifFormat format)
{
    const ExifEntry *entry = exif_content_get_entry(exif->ifd[EXIF_IFD_0], tag);
    bool usable = entry && entry->format == format && entry->size >= exif_format_get_size(format);

    return usable ? entry->data : NULL;
}

static unsigned exif_short(ExifData *exif, ExifTag tag)
{
    const uint8_t *value = exif_value(exif, tag, EXIF_FORMAT_SHORT);

    return value ? exif_get_short(value, exif_data_get_byte_order(exif)) : 0;
}

static double exif_dpi(ExifData *exif, ExifTag tag)
{
    enum { UNIT_CENTIMETRE = 3 };
    const uint8_t *value = exif_value(exif, tag, EXIF_FORMAT_RATIONAL);

    if (!value)
        return 0;

    ExifRational ratio = exif_get_rational(value, exif_data_get_byte_order(exif));
    double unit = exif_short(exif, EXIF_TAG_RESOLUTION_UNIT) == UNIT_CENTIMETRE ? 2.54 : 1;

    return ratio.denominator ? unit * ratio.numerator / ratio.denominator : 0;
}

void picture_read_exif(struct picture_source *source, const uint8_t *data, unsigned size)
{
    ExifData *exif = exif_data_new();

    if (!exif)
        return;
    /* Or libexif makes up a resolution. */
    exif_data_unset_option(exif, EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
    exif_data_load_data(exif, data, size);

    unsigned orientation = exif_short(exif, EXIF_TAG_ORIENTATION);

    if (orientation >= EXIF_UPRIGHT && orientation <= EXIF_LAST_ORIENTATION)
        source->orientation = orientation;
    if (source->stored.x_dpi <= 0) {
        source->stored.x_dpi = exif_dpi(exif, EXIF_TAG_X_RESOLUTION);
        source->stored.y_dpi = exif_dpi(exif, EXIF_TAG_Y_RESOLUTION);
    }
    exif_data_unref(exif);
}

bool picture_is_transposed(const struct picture_source *source)
{
    return (source->orientation >= EXIF_FIRST_TRANSPOSED) !=
           (source->request.quarter_turns % 2 == 1);
}

unsigned palette_channels(const struct palette *palette)
{
    for (size_t i = 0; i < sizeof palette->colors / sizeof *palette->colors; i++)
        if (palette->colors[i][0] != palette->colors[i][1] ||
            palette->colors[i][1] != palette->colors[i][2])
            return 3;
    return 1;
}
