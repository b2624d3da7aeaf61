/* Raster streams through the reader alone: headers, run-length lines and pixel layouts. Nothing is
 * drawn, so this runs far faster than fuzz_raster. */
#include <sanitizer/asan_interface.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "filter/raster/reader.h"

/* A few bytes can repeat a line for metres, which finds nothing new. */
enum { MOST_LINES = 64, MOST_PIXELS = 1 << 14 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* libcups allocates a line before the header can be checked, and ASan would map all of it. */
const char *__asan_default_options(void) /* NOLINT(bugprone-reserved-identifier) */
{
    return "allocator_may_return_null=1:max_allocation_size_mb=24";
}

/* False at the end of the stream or of the budget. */
static bool read_page(struct reader *reader, const struct page *page, uint64_t *pixels_read)
{
    struct pixel_span ink = {0};

    for (unsigned y = 0; y < page->height; y++) {
        const uint8_t *pixels = reader_pixels(reader);

        if (!pixels)
            return false;
        if (find_ink(pixels, page->width, page->layout.channels, &ink) &&
            (ink.left >= ink.right || ink.right > page->width))
            abort();
        *pixels_read += page->width;
        if (y == MOST_LINES || *pixels_read > MOST_PIXELS)
            return false;
    }
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct job job = {.copies = 1, .input = memfd_create("raster", 0)};
    struct reader *reader = pwrite(job.input, data, size, 0) >= 0 ? reader_open(&job) : NULL;
    uint64_t pixels_read = 0;
    struct page page;

    while (reader && reader_next_page(reader, &page) == READER_PAGE &&
           read_page(reader, &page, &pixels_read))
        continue;
    if (reader)
        reader_close(reader);
    close(job.input);
    return 0;
}
