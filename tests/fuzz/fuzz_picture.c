/* Picture files through their decoders, and through the test of their signatures. */
#include <sanitizer/asan_interface.h>
#include <stdlib.h>

#include "image/picture.h"
#include "image/picture_signature.h"
#include "image/unpack.h"

/* A small file can claim a large picture, whose further rows find nothing new. */
enum { MOST_PIXELS = 1 << 14, MOST_PAGES = 4 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Large pictures then fail for want of memory, which is quick. */
const char *__asan_default_options(void) /* NOLINT(bugprone-reserved-identifier) */
{
    return "allocator_may_return_null=1:max_allocation_size_mb=24";
}

static void read_page(FILE *file, uint64_t place)
{
    struct picture_error error = {""};
    struct picture *picture = picture_open(file, (struct picture_request){.page = place}, &error);
    const struct picture_format format =
        picture ? picture_format(picture) : (struct picture_format){0};
    bool failed = !picture;

    for (unsigned y = 0; !failed && y < format.height && y * format.width < MOST_PIXELS; y++) {
        const uint8_t *row = picture_next_row(picture);

        failed = !row;
        if (row)
            find_ink(row, format.width, format.channels, &(struct pixel_span){0});
    }
    if (failed && !error.text[0])
        abort();
    picture_close(picture);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FILE *file = size ? fmemopen((void *)data, size, "r") : NULL;
    struct picture_error error;
    struct picture_pages pages;

    picture_has_signature(data, size);
    if (!file)
        return 0;
    if (picture_find_pages(file, &pages, &error))
        for (unsigned i = 0; i < pages.count && i < MOST_PAGES; i++)
            read_page(file, pages.places[i]);
    fclose(file);
    return 0;
}
