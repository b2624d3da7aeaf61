/* CUPS, PWG and Apple raster input, with every header checked and a cut-off stream told from
 * one that has ended. Failures are reported here, unless the job was cancelled. */
#ifndef FILTER_RASTER_READER_H
#define FILTER_RASTER_READER_H

#include "cupsjob/job.h"
#include "filter/raster/page.h"

enum reader_result { READER_PAGE, READER_END, READER_FAILED };

struct reader;

struct reader *reader_open(struct job *job);

/* Every line of the previous page must have been read. */
enum reader_result reader_next_page(struct reader *reader, struct page *page);

/* The next line as it is in the raster; or as pixels (see unpack.h). Each is valid until the next
 * call, and NULL on failure or after a cancel. */
const uint8_t *reader_line(struct reader *reader);
const uint8_t *reader_pixels(struct reader *reader);

bool reader_skip_page(struct reader *reader);

/* Finds the columns that hold ink, by reading the page into a temporary file. Its lines can then
 * be read as if this had not been called. */
bool reader_scan_ink(struct reader *reader, struct pixel_span *ink);

void reader_close(struct reader *reader);

#endif
