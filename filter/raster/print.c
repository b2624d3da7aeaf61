#include "filter/raster/print.h"

#include "cupsjob/message.h"
#include "filter/raster/copies.h"
#include "filter/raster/form.h"
#include "filter/raster/receipt.h"

static void begin(struct job *job, const struct page *first)
{
    /* Writers repeat the job's copies in the header, so the two are never multiplied. */
    if (job->copies == 1 && first->copies > 1 && first->copies <= JOB_MAX_COPIES)
        job->copies = first->copies;
    message("INFO", "Printing");
}

static bool print_pages(struct job *job, struct reader *reader, struct printout *printout,
                        struct joiner *joiner, struct original original)
{
    const struct settings *settings = &job->settings;
    enum reader_result result;
    struct page page;

    while ((result = reader_next_page(reader, &page)) == READER_PAGE) {
        bool done;

        if (page.number == 1)
            begin(job, &page);
        if (!original_has_page(original, page.number))
            done = reader_skip_page(reader);
        else if (settings->station == ESCPOS_RECEIPT)
            done = receipt_print_page(settings, reader, &page, joiner);
        else
            done = form_print_page(settings, reader, &page, printout);
        if (!done)
            return false;
    }
    return result == READER_END;
}

bool raster_print(struct job *job)
{
    struct original original;
    struct reader *reader = copies_settle(job, &original) ? reader_open(job) : NULL;
    struct printout *printout = reader ? printout_new(job) : NULL;
    struct joiner *joiner = printout ? joiner_new(&job->settings, printout) : NULL;
    bool done =
        joiner && joiner_finish(joiner, print_pages(job, reader, printout, joiner, original));

    if (printout)
        done = printout_finish(printout, done);
    if (reader)
        reader_close(reader);
    return done;
}
