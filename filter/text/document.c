#include "filter/text/document.h"

#include "filter/markup/markup.h"
#include "filter/text/pages.h"
#include "filter/text/plain.h"
#include "filter/typeset/lengthwise.h"
#include "filter/typeset/send.h"

struct document {
    const struct job *job;
    enum document_type type;
    bool separate_pages;
    struct report report;
    struct source source;
    struct survey survey; /* of plain text */
    struct text_area area;
    struct blocks blocks;
};

enum outcome {
    LAID_OUT,
    FAILED,
    AREA_CHANGED, /* so the layout must start again */
};

static bool adapt_area(struct text_area *area, const struct typesetter *typesetter)
{
    /* Colour means that the printer is set for two-colour paper, on which its font is taller. */
    if (typesetter_has_color(typesetter) && !area->format.two_color_paper)
        area->format.two_color_paper = true;
    /* No guide says where in its cell the printer puts a box's side, so a drawn one misses it. */
    else if (typesetter_has_mixed_boxes(typesetter) && !area->draws_boxes)
        area->draws_boxes = true;
    else
        return false;
    return true;
}

static enum outcome add_lines(struct document *document, struct typesetter *typesetter)
{
    struct source *source = &document->source;
    struct fit fit = fit_choose(&document->survey, &document->area);
    struct markup markup;

    markup_begin(&markup, typesetter);
    for (;;) {
        enum reading reading = source_next(source);
        bool done = false;

        if (reading == READ_END)
            done = markup_end(&markup) && typesetter_finish(typesetter);
        else if (reading == READ_FORM_FEED)
            done = markup_end(&markup) && typesetter_end_page(typesetter);
        else if (reading == READ_LINE && document->type == DOCUMENT_MARKUP)
            done = markup_add_line(&markup, source->line->str);
        else if (reading == READ_LINE)
            done = plain_add_line(typesetter, &fit, source->line->str);
        if (!done)
            return FAILED;
        if (adapt_area(&document->area, typesetter))
            return AREA_CHANGED;
        if (reading == READ_END)
            return LAID_OUT;
    }
}

static bool lay_out(struct document *document)
{
    enum outcome outcome = AREA_CHANGED;

    if (document->type == DOCUMENT_PLAIN && !survey_take(&document->survey, &document->source))
        return false;
    while (outcome == AREA_CHANGED) {
        struct typesetter *typesetter = typesetter_new(
            &document->area, &document->blocks, document->job->copies, document->separate_pages);

        blocks_close(&document->blocks);
        source_rewind(&document->source);
        outcome = add_lines(document, typesetter);
        typesetter_free(typesetter);
    }
    return outcome == LAID_OUT;
}

static bool print(struct document *document, struct printout *printout)
{
    struct request request = request_read_pages(document->job);
    bool is_one_piece = !printout_separates_pages(printout);
    bool chooses_pages = pages_are_chosen(&request);

    document->separate_pages = chooses_pages || !is_one_piece;
    /* Each page is then turned by itself, and the last must come first. */
    if (is_one_piece && document->job->settings.upside_down)
        request.reverse = !request.reverse;
    if (!lay_out(document) || (chooses_pages && !pages_choose(&document->blocks, &request)))
        return false;
    if (document->area.lengthwise)
        return lengthwise_send(&document->blocks, &document->area, printout);
    return send_blocks(&document->blocks, &document->area, printout);
}

static const char *requested_encoding(const struct job *job)
{
    const char *name = job_option(job, "TextEncoding");

    return name && *name && g_ascii_strcasecmp(name, "Auto") != 0 ? name : NULL;
}

bool document_print(const struct job *job, struct printout *printout, enum document_type type,
                    const void *data, size_t size)
{
    struct document document = {.job = job, .type = type};
    const char *encoding = requested_encoding(job);

    document.area = text_area_of(job, &document.report);
    if (!source_open(&document.source, data, size, encoding, &document.report))
        return false;
    /* Japanese printers show that byte as a yen sign, so tills write prices with it. */
    document.source.backslash_is_yen = type == DOCUMENT_PLAIN && !encoding &&
                                       strcmp(document.source.decoder.encoding, "CP932") == 0;

    bool done = print(&document, printout);

    source_close(&document.source);
    blocks_close(&document.blocks);
    return done;
}
