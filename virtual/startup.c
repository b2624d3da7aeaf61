#include "virtual/startup.h"

#include "virtual/report.h"

enum {
    TAB_COLUMNS = 8,
    EPSON_LINE_ROWS = 30,
    TPG_EXTRA_ROWS = 3,
};

struct modes startup_modes(const struct printer_setup *setup)
{
    const struct escpos_model *model = &setup->model;
    struct modes modes = {
        .receipt = {.print_width = setup->head.dots,
                    .x_units = setup->head.dpi,
                    .y_units = setup->head.dpi},
        .impact = {.print_width = model->slip.dots,
                   .x_units = ESCPOS_SLIP_X_DPI,
                   .y_units = 2 * ESCPOS_SLIP_Y_DPI,
                   .extra_rows = TPG_EXTRA_ROWS},
        .style = {.width = 1, .height = 1, .code_page = model->code_pages[0].number},
        .bars = {.height = 162,
                 .pdf417_columns = 7,
                 .pdf417_module = 3,
                 .pdf417_row_height = 10,
                 .qr_module = 3},
    };

    if (model->dialect == ESCPOS_DIALECT_TPG)
        modes.receipt.extra_rows = TPG_EXTRA_ROWS;
    else
        modes.receipt.line_spacing = 2 * EPSON_LINE_ROWS;
    if (escpos_has(model, ESCPOS_HAS_COMPRESSED_SLIP))
        modes.impact.pitch = ESCPOS_PITCH_COMPRESSED;
    for (unsigned i = 0; (i + 1) * TAB_COLUMNS <= UINT8_MAX; i++)
        modes.tabs[i] = (i + 1) * TAB_COLUMNS;
    return modes;
}

void report_changed_modes(struct printer *printer)
{
    const struct modes *now = &printer->modes;
    const struct modes first = startup_modes(&printer->setup);
#define CHANGED(member) (now->member != first.member)
#define MOVED(member) (CHANGED(receipt.member) || CHANGED(impact.member))
    report_quietly(
        printer, "end",
        FIELDS(NUMBER("slip", printer->status.station == ESCPOS_SLIP),
               NUMBER("validation", printer->status.station == ESCPOS_VALIDATION),
               NUMBER("real-time off", printer->status.realtime_off), NUMBER("pitch", MOVED(pitch)),
               NUMBER("alignment", MOVED(alignment)),
               NUMBER("margins", MOVED(left_margin) || MOVED(print_width)),
               NUMBER("motion units", MOVED(x_units) || MOVED(y_units)),
               NUMBER("character spacing", MOVED(character_spacing)),
               NUMBER("line spacing", MOVED(line_spacing) || MOVED(extra_rows)),
               NUMBER("spacing station", CHANGED(spacing_is_for_impact)),
               NUMBER("size", CHANGED(style.width) || CHANGED(style.height)),
               NUMBER("bold", CHANGED(style.bold) || CHANGED(style.double_strike)),
               NUMBER("italic", CHANGED(style.italic)), NUMBER("script", CHANGED(style.script)),
               NUMBER("underline", CHANGED(style.underline_rows) || CHANGED(style.strike_rows)),
               NUMBER("reverse", CHANGED(style.white_on_black) || CHANGED(style.background)),
               NUMBER("smoothing", CHANGED(style.smooth)), NUMBER("color", CHANGED(style.color)),
               NUMBER("rotation", CHANGED(style.rotation) || CHANGED(style.upside_down)),
               NUMBER("code page", CHANGED(style.code_page)),
               NUMBER("speed cap", CHANGED(speed_cap))));
#undef MOVED
#undef CHANGED
}
