/* pdftoroll: draws a PDF's own pages as a raster that fits the roll, or at true size for a form.
 *
 * Every page is looked at before any is printed: the widest ink sets the scale for all of them,
 * and a damaged file then costs no paper. */
#include <unistd.h>

#include "filter/pdf/print.h"

static bool run(struct job *job)
{
    const struct settings *settings = &job->settings;
    struct request request = request_read(job);
    struct quality quality = quality_for_documents(settings);
    struct raster_out out = {.file = stdout};
    struct survey survey = {0};
    struct document *document =
        document_open(job, quality, raster_out_grid(settings), request.quarter_turns);
    bool done =
        document &&
        survey_document(&survey, &(struct ink_search){document, quality.channels, settings->head},
                        settings, &request) &&
        document_check(document) &&
        print_pages(&(struct printing){settings, &request, document, quality.channels, &out},
                    &survey);

    done = raster_out_finish(&out, done);
    /* The cut need not wait for Ghostscript to be ended. */
    close(STDOUT_FILENO);
    document_close(document);
    survey_free(&survey);
    return done;
}

int main(int argc, char **argv)
{
    return job_main(argc, argv, run);
}
