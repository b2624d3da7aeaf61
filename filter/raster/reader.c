#include "filter/raster/reader.h"

#include <stdlib.h>
#include <string.h>

#include "cupsjob/message.h"
#include "filter/raster/header.h"
#include "filter/spool.h"

#define OWN_RASTER_TYPE "application/vnd.escpos-raster"

enum {
    INPUT_SIZE = 65536,
    APPLE_HEADER_SIZE = 32,
    LONG_PAGE_LINES = 4000, /* shorter pages are over before anyone sees their progress */
    PROGRESS_STEPS = 4,
};

struct reader {
    struct job *job;
    cups_raster_t *raster;
    size_t first_request; /* the size of libcups's first read since this was zeroed */
    uint64_t bytes_read;
    char sync[4]; /* the stream's first bytes, which name its format */
    bool at_end;
    bool failed;

    struct page page;
    unsigned lines_read;
    uint8_t *line;
    uint8_t *pixels;
    struct spool spool; /* holds the page once it has been scanned */
    bool scanned;

    size_t input_start;
    size_t input_end;
    uint8_t input[INPUT_SIZE];
};

static ssize_t supply(void *context, unsigned char *data, size_t size)
{
    struct reader *reader = context;

    if (reader->first_request == 0)
        reader->first_request = size;
    if (reader->input_start == reader->input_end) {
        ssize_t count = job_read(reader->job, reader->input, sizeof reader->input);

        reader->at_end = count == 0;
        reader->failed = count < 0;
        if (count <= 0)
            return count;
        reader->input_start = 0;
        reader->input_end = count;
    }
    if (size > reader->input_end - reader->input_start)
        size = reader->input_end - reader->input_start;
    memcpy(data, reader->input + reader->input_start, size);
    for (size_t i = 0; i < size && reader->bytes_read + i < sizeof reader->sync; i++)
        reader->sync[reader->bytes_read + i] = (char)data[i];
    reader->input_start += size;
    reader->bytes_read += size;
    return size;
}

/* When pdftoroll or imagetoroll stops short it has said why, and CUPS shows the last error only. */
static bool is_explained(const struct reader *reader)
{
    const char *type = getenv("FINAL_CONTENT_TYPE");
    bool follows_own_filter = !reader->job->path && type && strcmp(type, OWN_RASTER_TYPE) == 0;

    return reader->failed || (reader->at_end && follows_own_filter);
}

struct reader *reader_open(struct job *job)
{
    struct reader *reader = calloc(1, sizeof *reader);

    if (!reader) {
        message_error("Out of memory");
        return NULL;
    }
    reader->job = job;
    reader->raster = cupsRasterOpenIO(supply, reader, CUPS_RASTER_READ);
    if (reader->raster)
        return reader;
    if (!is_explained(reader))
        message_error(reader->bytes_read ? "The document is not a CUPS, PWG or Apple raster"
                                         : "There is nothing to print: the document is empty");
    free(reader);
    return NULL;
}

static size_t header_size(const struct reader *reader)
{
    uint32_t sync;

    memcpy(&sync, reader->sync, sizeof sync);
    if (sync == CUPS_RASTER_SYNCapple || sync == CUPS_RASTER_REVSYNCapple)
        return APPLE_HEADER_SIZE;
    if (sync == CUPS_RASTER_SYNCv1 || sync == CUPS_RASTER_REVSYNCv1)
        return sizeof(cups_page_header_t);
    return sizeof(cups_page_header2_t);
}

/* libcups fails alike at the end of the stream and inside a header, part of which it may hold
 * from an earlier read. At a true end it asks for a whole header and gets nothing. */
static enum reader_result explain_missing_header(const struct reader *reader, bool got_bytes)
{
    unsigned number = reader->page.number;
    bool is_inside = got_bytes || reader->first_request != header_size(reader);

    if (reader->at_end && !is_inside && number > 1)
        return READER_END;
    if (is_explained(reader))
        return READER_FAILED;
    if (!reader->at_end)
        message_error("Page %u has an impossible header: a size or depth is out of range", number);
    else if (is_inside)
        message_error("The document is truncated in the header of page %u", number);
    else
        message_error("There is nothing to print: the document has no pages");
    return READER_FAILED;
}

static void forget_page(struct reader *reader)
{
    free(reader->line);
    free(reader->pixels);
    reader->line = reader->pixels = NULL;
    spool_close(&reader->spool);
    reader->scanned = false;
    reader->lines_read = 0;
}

enum reader_result reader_next_page(struct reader *reader, struct page *page)
{
    uint64_t bytes_before = reader->bytes_read;
    cups_page_header2_t header;

    forget_page(reader);
    reader->page.number++;
    reader->first_request = 0;
    if (!cupsRasterReadHeader2(reader->raster, &header))
        return explain_missing_header(reader, reader->bytes_read > bytes_before);
    if (!header_to_page(&header, &reader->page))
        return READER_FAILED;
    *page = reader->page;
    reader->line = malloc(reader->page.line_size);
    reader->pixels = malloc((size_t)page->width * page->layout.channels);
    if (reader->line && reader->pixels)
        return READER_PAGE;
    message_error("Out of memory");
    return READER_FAILED;
}

/* It never reaches 100, which only the backend may say, once the printer has confirmed the job. */
static void report_progress(const struct reader *reader)
{
    unsigned height = reader->page.height;

    if (height >= LONG_PAGE_LINES && reader->lines_read % (height / PROGRESS_STEPS + 1) == 0)
        message("ATTR", "job-media-progress=%u", (unsigned)(100.0 * reader->lines_read / height));
}

const uint8_t *reader_line(struct reader *reader)
{
    if (job_cancelled())
        return NULL;
    if (reader->scanned)
        return spool_read(&reader->spool, reader->line, reader->page.line_size) ? reader->line
                                                                                : NULL;
    if (cupsRasterReadPixels(reader->raster, reader->line, reader->page.line_size) <
        reader->page.line_size) {
        if (!is_explained(reader))
            message_error("The document is truncated: page %u ends after %u of its %u lines",
                          reader->page.number, reader->lines_read, reader->page.height);
        return NULL;
    }
    report_progress(reader);
    reader->lines_read++;
    return reader->line;
}

const uint8_t *reader_pixels(struct reader *reader)
{
    const uint8_t *line = reader_line(reader);

    return line ? unpack_line(&reader->page.layout, line, reader->page.width, reader->pixels)
                : NULL;
}

bool reader_skip_page(struct reader *reader)
{
    while (reader->lines_read < reader->page.height)
        if (!reader_line(reader))
            return false;
    return true;
}

bool reader_scan_ink(struct reader *reader, struct pixel_span *ink)
{
    const struct page *page = &reader->page;

    *ink = (struct pixel_span){0};
    for (unsigned y = 0; y < page->height; y++) {
        const uint8_t *pixels = reader_pixels(reader);

        if (!pixels || !spool_write(&reader->spool, reader->line, reader->page.line_size))
            return false;
        find_ink(pixels, page->width, page->layout.channels, ink);
    }
    reader->scanned = true;
    return spool_seek(&reader->spool, 0);
}

void reader_close(struct reader *reader)
{
    forget_page(reader);
    cupsRasterClose(reader->raster);
    free(reader);
}
