#include "filter/markup/code.h"

#include <math.h>

#include "filter/markup/syntax.h"
#include "filter/typeset/symbol.h"

enum {
    QR_QUIET_MODULES = 4,
    BAR_QUIET_ROWS = 8, /* of the receipt: keeps bars apart from their neighbours */
    LEAST_MODULE = 2,
    CAPTION_GAP_ROWS = 2,
    FORM_DOT_STEP = 2, /* the pins fire on every other dot at most */
};

struct code {
    struct typesetter *typesetter;
    const struct text_area *area;
    struct escpos_code format;
    struct symbol symbol;
    struct place place;
    unsigned module_dots; /* on the job's station */
    unsigned module_rows;
    unsigned width;
};

static unsigned station_rows(const struct text_area *area, unsigned receipt_rows)
{
    return MAX(lround(receipt_rows * area->y_dpi / area->format.head->dpi), 1);
}

/* Wide elements are two and a half times the narrow, the middle of what the standards allow. */
static unsigned run_dots(const struct code *code, unsigned modules)
{
    if (!code->symbol.two_widths || modules == 1)
        return modules * code->module_dots;
    return text_area_is_form(code->area) ? 3 * code->module_dots : (5 * code->module_dots + 1) / 2;
}

static void measure(struct code *code)
{
    const struct symbol *symbol = &code->symbol;
    bool is_qr = symbol->symbology == ESCPOS_QR;

    code->module_dots = code->format.module;
    code->module_rows = station_rows(code->area, is_qr ? code->format.module : code->format.height);
    code->width = 0;
    if (code->area->lengthwise) {
        code->module_dots = is_qr ? MAX(code->module_rows / FORM_DOT_STEP, 2) : 1;
        code->module_rows = is_qr ? FORM_DOT_STEP * code->module_dots : code->module_rows;
    } else if (text_area_is_form(code->area)) {
        /* A pin is too coarse to be a QR module by itself. */
        code->module_rows = MAX(code->module_rows, 2);
        code->module_dots = FORM_DOT_STEP * (is_qr ? code->module_rows : 1);
    }
    for (unsigned x = 0, run; x < symbol->width; x += run) {
        run = symbol_run(symbol, x, 0);
        code->width += run_dots(code, run);
    }
}

static struct dot_row module_row(const struct code *code, unsigned y)
{
    unsigned step = text_area_is_form(code->area) && !code->area->lengthwise ? FORM_DOT_STEP : 1;
    unsigned left = place_left(code->place, code->width, code->area->width);
    struct dot_row row = {0};

    for (unsigned x = 0, run; x < code->symbol.width; x += run) {
        run = symbol_run(&code->symbol, x, y);

        unsigned right = left + run_dots(code, run);

        for (unsigned dot = left; symbol_is_dark(&code->symbol, x, y) && dot < right; dot += step)
            dot_set(row.ink, dot);
        left = right;
    }
    return row;
}

static bool add_caption(const struct code *code)
{
    struct grid grid = text_area_grid(code->area, &ESCPOS_PLAIN);
    const char *caption = symbol_caption(&code->symbol);
    long count = MIN(strlen(caption), grid.columns);
    double middle = place_left(code->place, code->width, code->area->width) + code->width / 2.0;
    long first = CLAMP(lround(middle / grid.cell.width - count / 2.0), 0, grid.columns - count);
    struct line line;

    line_clear(&line, &ESCPOS_PLAIN);
    for (long i = -first; i < count; i++) {
        struct glyph glyph =
            glyph_of(i >= 0 && g_ascii_isprint(caption[i]) ? caption[i] : ' ', &line.style);

        line_add(&line, &glyph);
    }
    return typesetter_add_gap(code->typesetter, CAPTION_GAP_ROWS) &&
           typesetter_add_line(code->typesetter, &line);
}

static bool add_as_dots(const struct code *code)
{
    for (unsigned y = 0; y < code->symbol.height; y++) {
        struct dot_row row = module_row(code, y);

        for (unsigned i = 0; i < code->module_rows; i++)
            if (!typesetter_add_dots(code->typesetter, &row))
                return false;
    }
    return !code->format.caption || add_caption(code);
}

/* The printer aligns a code itself where it can, since only it knows the exact width. */
static void place_natively(struct code *code)
{
    struct place paper = {0, code->area->width, code->place.alignment};
    unsigned left = place_left(code->place, code->width, paper.right);

    if (left == place_left(paper, code->width, paper.right))
        code->format.alignment = paper.alignment;
    else
        code->format.left_margin = left;
}

/* No guide says that upside-down mode turns a code, and one that is too wide is skipped. */
static bool printer_will_draw(const struct code *code, const GString *data)
{
    const struct settings *settings = code->area->settings;
    bool has_it = code->symbol.symbology == ESCPOS_QR
                      ? settings->native_qr
                      : escpos_has(settings->model, ESCPOS_HAS_BAR_CODES);

    return has_it && !text_area_is_form(code->area) && !typesetter_is_turned(code->typesetter) &&
           escpos_code_is_sendable(code->symbol.symbology, data->str, data->len) &&
           code->format.left_margin + symbol_widest(&code->symbol, data->len) * code->module_dots <=
               code->area->width;
}

/* False, after a warning, if it is too wide even with the smallest module. */
static bool fit(struct code *code)
{
    const struct text_area *area = code->area;
    unsigned asked = code->format.module;

    for (measure(code); code->width > area->width; measure(code))
        if (code->format.module-- == LEAST_MODULE)
            return REPORT_SKIP(area->report,
                               "The %s code is %u dots wide, and the paper takes %u; use less data",
                               code->symbol.name, code->width, area->width);
    if (code->format.module < asked)
        report_warning(area->report, "The %s code is too wide, so its module is %u and not %u",
                       code->symbol.name, code->format.module, asked);
    return true;
}

static bool add_symbol(struct code *code, const GString *data)
{
    bool is_qr = code->symbol.symbology == ESCPOS_QR;

    code->format.symbology = code->symbol.symbology;
    code->format.caption &= !is_qr;
    place_natively(code);

    unsigned rows = code->symbol.height * code->module_rows;
    unsigned quiet =
        is_qr ? QR_QUIET_MODULES * code->module_rows : station_rows(code->area, BAR_QUIET_ROWS);

    return typesetter_add_gap(code->typesetter, quiet) &&
           (printer_will_draw(code, data)
                ? typesetter_add_code(code->typesetter, &code->format, data->str, data->len, rows)
                : add_as_dots(code)) &&
           typesetter_add_gap(code->typesetter, quiet);
}

enum code_result code_add(struct typesetter *typesetter, const char *value,
                          const struct code_options *options, struct place place)
{
    g_autoptr(GString) data = syntax_unescape_value(value);
    struct code code = {typesetter, typesetter_area(typesetter), options->bars, .place = place};

    if (code.format.symbology == ESCPOS_QR)
        code.format.module = options->qr_module;
    if (!symbol_make(&code.symbol, &code.format, data, code.area->report))
        return CODE_UNPRINTABLE;

    enum code_result result = CODE_UNPRINTABLE;

    if (fit(&code))
        result = add_symbol(&code, data) ? CODE_ADDED : CODE_FAILED;
    symbol_free(&code.symbol);
    return result;
}
