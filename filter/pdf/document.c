#include "filter/pdf/document.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "filter/pdf/ghostscript.h"
#include "image/scale.h"

struct document {
    struct ghostscript *gs;
    struct quality quality;
    struct grid device; /* Ghostscript's resolution */
    unsigned quarter_turns;
    unsigned page_count;
    uint8_t row[GHOSTSCRIPT_MAX_READ];
};

/* The pdf... procedures are Ghostscript's interface for scripting its PDF interpreter. */
static const char prologue[] =
    "/Answers (" GHOSTSCRIPT_ANSWERS ") (w) file def "
    /* [numbers] Answer - */
    "/Answer { { Answers exch 40 string cvs writestring Answers ( ) writestring } forall "
    "  Answers (\\n) writestring Answers flushfile } bind def "
    "/Open { " GS_TRY_DOCUMENT "(" CHILD_DOCUMENT_PATH
    ") (r) file runpdfbegin [pdfpagecount] Answer } def "
    /* number Measure - ; answers the page's size and its matrix */
    "/Measure { pdfgetpage pdfshowpage_init pdfshowpage_setpage pop "
    "  [ currentpagedevice /PageSize get aload pop "
    "    matrix currentmatrix matrix defaultmatrix matrix invertmatrix matrix concatmatrix "
    "    aload pop ] Answer grestore } def "
    /* page-matrix width height to-pixels {setup} device-settings number Draw -
     * It does without pdfshowpage_setpage, since each setpagedevice takes a millisecond. */
    "/Draw { pdfgetpage pdfshowpage_init dup 8 1 roll "
    "  /UsesTransparency 2 copy known { get } { pop pop true } ifelse "
    "  1 index /PageUsesTransparency 3 -1 roll put setpagedevice exec setmatrix "
    "  0 0 4 2 roll rectclip concat pdfshowpage_finish [] Answer } def";

static bool fail_to_understand(struct document *document)
{
    return ghostscript_check(document->gs) && FAIL("The PDF is damaged: a page cannot be drawn");
}

/* Reads a line of exactly `count` numbers. */
static bool read_numbers(struct document *document, double *numbers, size_t count)
{
    const char *line;

    while ((line = ghostscript_read_line(document->gs)) && line[0] == '#')
        continue;
    if (!line)
        return false;
    for (size_t i = 0; i < count; i++) {
        char *end;

        numbers[i] = strtod(line, &end);
        if (end == line)
            return fail_to_understand(document);
        line = end;
    }
    return !line[strspn(line, " ")] || fail_to_understand(document);
}

static bool start_ghostscript(struct document *document, const struct source *source)
{
    char resolution[32];
    /* Larger pages are drawn in bands, so that memory does not grow with length. But a large
     * pattern is drawn anew for each band, so then there are few. */
    bool patterned = source_contains(source, "/TilingType");
    const char *const arguments[] = {
        document->quality.channels == 1 ? "-sDEVICE=pgmraw" : "-sDEVICE=ppmraw",
        resolution,
        "-dUseCropBox",
        "-dMaxBitmap=2000000",
        patterned ? "-dBufferSpace=64000000" : "-dBufferSpace=2000000",
        NULL,
    };

    snprintf(resolution, sizeof resolution, "-r%ux%u", document->device.x_dpi,
             document->device.y_dpi);
    document->gs = ghostscript_start(source->file, arguments, document->quality.arguments);
    return document->gs && ghostscript_send(document->gs, "%s", prologue);
}

static bool count_pages(struct document *document)
{
    double count;

    if (!ghostscript_send(document->gs, "Open") || !read_numbers(document, &count, 1))
        return false;
    if (document->page_count == 0 && document_messages(document)->worst == GS_PROBLEM_UNREADABLE)
        return true;
    if (!ghostscript_check(document->gs))
        return false;
    if (!(count >= 1 && count <= INT_MAX))
        return FAIL("The PDF is empty: it has no pages");
    document->page_count = (unsigned)count;
    return true;
}

struct document *document_open(const struct source *source, struct quality quality,
                               struct grid grid, unsigned quarter_turns)
{
    struct document *document = calloc(1, sizeof *document);

    if (!document) {
        message_error("Out of memory");
        return NULL;
    }
    document->quality = quality;
    document->device =
        (struct grid){grid.x_dpi * quality.oversampling, grid.y_dpi * quality.oversampling};
    document->quarter_turns = quarter_turns;
    if (start_ghostscript(document, source) && count_pages(document))
        return document;
    document_close(document);
    return NULL;
}

unsigned document_page_count(const struct document *document)
{
    return document->page_count;
}

const struct gs_messages *document_messages(struct document *document)
{
    return ghostscript_messages(document->gs);
}

bool document_measure(struct document *document, struct document_page *page)
{
    bool sideways = document->quarter_turns % 2;
    double answer[2 + 6];

    if (!ghostscript_send(document->gs, "%u Measure", page->number) ||
        !read_numbers(document, answer, sizeof answer / sizeof *answer))
        return false;
    page->width = answer[sideways];
    page->height = answer[!sideways];
    memcpy(page->matrix, answer + 2, sizeof page->matrix);
    return (page->width >= 1 && page->height >= 1) ||
           FAIL("The PDF is damaged: page %u has no size", page->number);
}

/* The first three operands of Draw. */
static bool send_page(struct document *document, const struct document_page *page)
{
    bool sideways = document->quarter_turns % 2;
    const double *matrix = page->matrix;

    return ghostscript_send(document->gs, "[%.9g %.9g %.9g %.9g %.9g %.9g] %.9g %.9g", matrix[0],
                            matrix[1], matrix[2], matrix[3], matrix[4], matrix[5],
                            sideways ? page->height : page->width,
                            sideways ? page->width : page->height);
}

static bool ask_to_draw(struct document *document, const struct document_page *page,
                        const struct window *window, unsigned oversampling)
{
    /* From the page's own points, which count upwards, to the turned page's, which count down.
     * The last two are in widths and heights of the turned page. */
    static const int turns[4][6] = {
        {1, 0, 0, -1, 0, 1}, {0, 1, 1, 0, 0, 0}, {-1, 0, 0, 1, 1, 0}, {0, -1, -1, 0, 1, 1}};
    const int *turn = turns[document->quarter_turns];
    double x_scale = window->x_dpi * oversampling / POINTS_PER_INCH;
    double y_scale = window->y_dpi * oversampling / POINTS_PER_INCH;

    return ghostscript_send(
        document->gs, "[%.9g %.9g %.9g %.9g %.9g %.9g] {%s} << /PageSize [%.9g %.9g] >> %u Draw",
        turn[0] * x_scale, turn[1] * y_scale, turn[2] * x_scale, turn[3] * y_scale,
        turn[4] * page->width * x_scale - window->left * oversampling,
        turn[5] * page->height * y_scale - window->top * oversampling,
        window->for_printing ? document->quality.page_setup : "",
        POINTS_PER_INCH * window->width * oversampling / document->device.x_dpi,
        POINTS_PER_INCH * window->height * oversampling / document->device.y_dpi, page->number);
}

/* That of a raw PGM or PPM picture. */
static bool read_header(struct document *document, struct scale_size expected)
{
    const char *kind = ghostscript_read_line(document->gs);
    double size[2];
    double white;

    if (!kind)
        return false;
    if (strcmp(kind, document->quality.channels == 1 ? "P5" : "P6") != 0)
        return fail_to_understand(document);
    if (!read_numbers(document, size, 2) || !read_numbers(document, &white, 1))
        return false;
    return (size[0] == expected.width && size[1] == expected.height) ||
           fail_to_understand(document);
}

static bool read_rows(struct document *document, struct scale_size size, struct scaler *scaler,
                      document_sink *sink, void *context)
{
    size_t scaled_size = size.width / document->quality.oversampling * document->quality.channels;

    for (unsigned y = 0; y < size.height; y++) {
        uint8_t *row =
            ghostscript_read(document->gs, (size_t)size.width * document->quality.channels);

        if (!row || (!scaler && !sink(context, row)))
            return false;
        if (!scaler)
            continue;
        scaler_push(scaler, row);
        for (const uint8_t *scaled; (scaled = scaler_pull(scaler));)
            if (!sink(context, memcpy(document->row, scaled, scaled_size)))
                return false;
    }
    return true;
}

bool document_draw(struct document *document, const struct document_page *page,
                   const struct window *window, document_sink *sink, void *context)
{
    unsigned oversampling = window->for_printing ? document->quality.oversampling : 1;
    struct scale_size wanted = {window->width, window->height};
    struct scale_size drawn = {wanted.width * oversampling, wanted.height * oversampling};
    struct scaler *scaler = NULL;

    if (oversampling > 1) {
        scaler = (window->shrunk ? scaler_new_keeping_marks
                                 : scaler_new)(drawn, wanted, document->quality.channels);
        if (!scaler)
            return FAIL("Out of memory");
    }

    bool done = send_page(document, page) && ask_to_draw(document, page, window, oversampling) &&
                read_header(document, drawn) && read_rows(document, drawn, scaler, sink, context) &&
                read_numbers(document, NULL, 0) && ghostscript_check(document->gs);

    if (scaler)
        scaler_free(scaler);
    return done;
}

/* Ghostscript lists a file's faults only when it closes the file. */
bool document_check(struct document *document)
{
    return ghostscript_send(document->gs, "runpdfend flush") && count_pages(document);
}

void document_close(struct document *document)
{
    if (!document)
        return;
    ghostscript_stop(document->gs);
    free(document);
}
