#include "filter/text/document.h"

#include "filter/markup/markup.h"
#include "filter/text/plain.h"
#include "filter/text/source.h"
#include "filter/typeset/send.h"

struct document {
    const struct job *job;
    enum document_type type;
    const void *data;
    size_t size;
    bool separate_pages;
    struct report report;
    struct text_area area;
    struct blocks blocks;
};

enum outcome {
    LAID_OUT,
    FAILED,
    NEEDS_TWO_COLOR_PAPER,
};

static enum outcome add_lines(struct source *source, struct typesetter *typesetter,
                              enum document_type type)
{
    const struct text_area *area = typesetter_area(typesetter);
    struct escpos_style style = text_area_fit(area, area->style);
    struct markup markup;
    bool done = true;

    markup_begin(&markup, typesetter);
    while (done) {
        if (typesetter_has_color(typesetter) && !area->format.two_color_paper)
            return NEEDS_TWO_COLOR_PAPER;

        enum reading reading = source_next(source);

        if (reading == READ_END)
            return markup_end(&markup) && typesetter_finish(typesetter) ? LAID_OUT : FAILED;
        if (reading == READ_FORM_FEED)
            done = markup_end(&markup) && typesetter_end_page(typesetter);
        else if (reading == READ_FAILED)
            done = false;
        else if (type == DOCUMENT_MARKUP)
            done = markup_add_line(&markup, source->line->str);
        else
            done = plain_add_paragraph(typesetter, source->line->str, &style);
    }
    return FAILED;
}

static const char *requested_encoding(const struct job *job)
{
    const char *name = job_option(job, "TextEncoding");

    return name && *name && g_ascii_strcasecmp(name, "Auto") != 0 ? name : NULL;
}

static enum outcome lay_out(struct document *document)
{
    struct source source;

    blocks_close(&document->blocks);
    document->report.line = 0;
    if (!source_open(&source, document->data, document->size, requested_encoding(document->job),
                     &document->report))
        return FAILED;

    struct typesetter *typesetter = typesetter_new(&document->area, &document->blocks,
                                                   document->job->copies, document->separate_pages);
    enum outcome outcome = add_lines(&source, typesetter, document->type);

    typesetter_free(typesetter);
    source_close(&source);
    return outcome;
}

bool document_print(const struct job *job, struct printout *printout, enum document_type type,
                    const void *data, size_t size)
{
    struct document document = {job, type, data, size,
                                .separate_pages = printout_separates_pages(printout)};

    document.area = text_area_of(job, &document.report);

    enum outcome outcome = lay_out(&document);

    /* Colour means that the printer is set for two-colour paper, on which its font is taller. */
    if (outcome == NEEDS_TWO_COLOR_PAPER) {
        document.area.format.two_color_paper = true;
        outcome = lay_out(&document);
    }

    bool done = outcome == LAID_OUT && send_blocks(&document.blocks, &document.area, printout);

    blocks_close(&document.blocks);
    return done;
}
