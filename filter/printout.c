#include "filter/printout.h"

#include <stdlib.h>

#include "cupsjob/message.h"
#include "filter/pieces.h"
#include "filter/spool.h"

/* The first copy is recorded as events, and the others replay them. */
struct event {
    enum { EVENT_WRITE, EVENT_END_PAGE, EVENT_CUT } kind;
    unsigned size; /* of the commands that follow it in the spool */
};

struct printout {
    const struct job *job;
    struct pieces pieces;
    struct spool spool;
    unsigned spooled_events;
    uint64_t rows; /* of all copies, counted as the first is written */
    unsigned pages;
    bool page_begun;
};

struct printout *printout_new(const struct job *job)
{
    struct printout *printout = calloc(1, sizeof *printout);

    if (!printout) {
        message_error("Out of memory");
        return NULL;
    }
    printout->job = job;
    printout->pieces.settings = &job->settings;
    return printout;
}

static bool copies_each_page(const struct printout *printout)
{
    return printout->job->copies > 1 && !printout->job->settings.collate;
}

bool printout_has_begun(const struct printout *printout)
{
    return printout->pieces.piece_begun;
}

bool printout_separates_pages(const struct printout *printout)
{
    const struct settings *settings = &printout->job->settings;

    return settings->cut == CUT_END_OF_PAGE || settings->station != ESCPOS_RECEIPT ||
           copies_each_page(printout);
}

static bool end_piece(struct printout *printout)
{
    return pieces_end_piece(&printout->pieces, printout->job->settings.cut != CUT_NEVER);
}

static bool perform(struct printout *printout, const struct event *event, const void *commands)
{
    if (job_cancelled())
        return false;
    if (event->kind == EVENT_WRITE) {
        printout->page_begun = true;
        return pieces_print(&printout->pieces, commands, event->size);
    }
    if (event->kind == EVENT_CUT)
        return pieces_end_piece(&printout->pieces, true);
    printout->pages += printout->page_begun;
    printout->page_begun = false;
    return printout_separates_pages(printout) ? end_piece(printout)
                                              : pieces_flush(&printout->pieces);
}

static bool record_and_perform(struct printout *printout, struct event event, const void *commands)
{
    if (printout->job->copies > 1) {
        if (!spool_write(&printout->spool, &event, sizeof event) ||
            !spool_write(&printout->spool, commands, event.size))
            return false;
        printout->spooled_events++;
    }
    return perform(printout, &event, commands);
}

static bool replay_event(struct printout *printout)
{
    struct event event;

    if (!spool_read(&printout->spool, &event, sizeof event))
        return false;

    void *commands = malloc(event.size + 1);
    bool done = (commands || FAIL("Out of memory")) &&
                spool_read(&printout->spool, commands, event.size) &&
                perform(printout, &event, commands);

    free(commands);
    return done;
}

static bool print_other_copies(struct printout *printout)
{
    unsigned pages_before = printout->pages;
    bool done = true;

    for (unsigned copy = 1; done && copy < printout->job->copies; copy++) {
        done = end_piece(printout) && spool_seek(&printout->spool, 0);
        for (unsigned i = 0; done && i < printout->spooled_events; i++)
            done = replay_event(printout);
    }
    if (printout->pages > pages_before)
        message("PAGE", "total %u", printout->pages);
    spool_close(&printout->spool);
    printout->spooled_events = 0;
    return done;
}

bool printout_count_rows(struct printout *printout, unsigned rows)
{
    const struct job *job = printout->job;

    printout->rows += (uint64_t)rows * job->copies;
    if (rows == 0 || printout->rows <= station_rows(&job->settings, PRINTOUT_MAX_METRES * 1000))
        return true;
    return FAIL("The job%s is longer than the limit of %d m",
                job->copies > 1 ? ", with its copies," : "", PRINTOUT_MAX_METRES);
}

bool printout_write(struct printout *printout, struct escpos_buffer *commands, unsigned rows)
{
    struct event event = {EVENT_WRITE, commands->size};

    if (commands->failed)
        return FAIL("Out of memory");
    commands->size = 0;
    return printout_count_rows(printout, rows) &&
           record_and_perform(printout, event, commands->data);
}

bool printout_end_page(struct printout *printout)
{
    if (!printout->page_begun)
        return !job_cancelled();
    if (!record_and_perform(printout, (struct event){.kind = EVENT_END_PAGE}, NULL))
        return false;
    message("PAGE", "%u 1", printout->pages);
    return !copies_each_page(printout) || print_other_copies(printout);
}

bool printout_cut(struct printout *printout)
{
    return record_and_perform(printout, (struct event){.kind = EVENT_CUT}, NULL);
}

bool printout_finish(struct printout *printout, bool complete)
{
    complete =
        complete && printout_end_page(printout) && print_other_copies(printout) && !job_cancelled();
    if (complete && printout->pages == 0)
        message_warning("The document is blank, so no paper was used");
    complete = pieces_end_job(&printout->pieces, complete) && complete;
    spool_close(&printout->spool);
    free(printout);
    return complete;
}
