/* pdftoroll: draws the pages of a PDF or PostScript file as a raster that fits the roll, or at true
 * size for a form.
 *
 * Every page is looked at before any is printed: the widest ink sets the scale for all of them,
 * and a damaged file then costs no paper. */
#include <unistd.h>

#include "cupsjob/message.h"
#include "filter/pdf/postscript.h"
#include "filter/pdf/print.h"
#include "filter/pdf/repair.h"

struct conversion {
    const struct settings *settings;
    struct request request;
    struct quality quality;
    struct source source;
    struct document *document;
    struct survey survey;
};

static bool open_document(struct conversion *conversion)
{
    document_close(conversion->document);
    conversion->document =
        document_open(&conversion->source, conversion->quality,
                      raster_out_grid(conversion->settings), conversion->request.quarter_turns);
    return conversion->document != NULL;
}

static bool is_readable(const struct conversion *conversion)
{
    return document_page_count(conversion->document) > 0;
}

static bool survey_pages(struct conversion *conversion)
{
    struct ink_search search = {conversion->document, conversion->quality.channels,
                                conversion->settings->head};

    survey_free(&conversion->survey);
    return gs_messages_check(document_messages(conversion->document), "PDF") &&
           survey_document(&conversion->survey, &search, conversion->settings,
                           &conversion->request) &&
           document_check(conversion->document);
}

static bool read_document(struct conversion *conversion)
{
    if (!open_document(conversion))
        return false;
    if (!is_readable(conversion) &&
        !(repair_unreadable_source(&conversion->source, document_messages(conversion->document)) &&
          open_document(conversion)))
        return false;
    return survey_pages(conversion);
}

/* The file as it came is surveyed first, because a repair would hide any damage in it. */
static bool repair_document(struct conversion *conversion)
{
    const struct gs_messages *messages = document_messages(conversion->document);
    struct repair repair = {0};

    if (!repair_assess(&repair, &conversion->source, messages))
        return false;
    if (messages->worst == GS_PROBLEM_FAULTY && !repair.needed)
        message_warning("The PDF has faults (%s); check that all of it printed", messages->cause);
    if (!repair.needed)
        return true;
    if (!repair_source(&repair, &conversion->source) || !open_document(conversion) ||
        !survey_pages(conversion))
        return false;
    return !repair.missing_font[0] || survey_has_ink(&conversion->survey) ||
           FAIL("Nothing of the PDF can be drawn without the font %s", repair.missing_font);
}

static bool choose_channels(struct conversion *conversion)
{
    if (!survey_needs_color(&conversion->survey))
        return true;
    conversion->quality.channels = 3;
    return open_document(conversion) && survey_pages(conversion);
}

static bool run(struct job *job)
{
    struct raster_out out = {.file = stdout};
    struct conversion conversion = {
        .settings = &job->settings,
        .request = request_read(job),
        .quality = quality_for_documents(&job->settings),
    };
    struct source *source = &conversion.source;
    bool done =
        source_open(source, job) &&
        (!source->is_postscript || postscript_convert(source, &job->settings)) &&
        read_document(&conversion) && repair_document(&conversion) &&
        choose_channels(&conversion) &&
        print_pages(&(struct printing){&job->settings, &conversion.request, conversion.document,
                                       conversion.quality.channels, &out},
                    &conversion.survey);

    done = raster_out_finish(&out, done);
    /* The cut need not wait for Ghostscript to be ended. */
    close(STDOUT_FILENO);
    document_close(conversion.document);
    survey_free(&conversion.survey);
    source_close(source);
    return done;
}

int main(int argc, char **argv)
{
    return job_main(argc, argv, run);
}
