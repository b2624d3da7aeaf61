#include "virtual/startup.h"

#include "virtual/geometry.h"
#include "virtual/report.h"

enum {
    TAB_COLUMNS = 8,
    EPSON_LINE_ROWS = 30,
    TPG_EXTRA_ROWS = 3,
};

static void set_tpg_modes(struct modes *modes)
{
    modes->receipt.spacing.extra_rows = modes->impact.spacing.extra_rows = TPG_EXTRA_ROWS;
    modes->bars.pdf417 = (struct pdf417_style){.columns = 7, .module = 3, .row_height = 10};
    for (unsigned i = 0; i < MAX_TABS; i++)
        modes->tabs[i] = (i + 1) * TAB_COLUMNS;
}

static void set_epson_modes(struct modes *modes, const struct escpos_font *font)
{
    modes->receipt.spacing.line = 2 * EPSON_LINE_ROWS;
    modes->bars.pdf417 = (struct pdf417_style){.module = 3, .row_height = 3, .tenths = 1};
    for (unsigned i = 0; i < MAX_TABS; i++)
        modes->tabs[i] = (i + 1) * TAB_COLUMNS * font->width[ESCPOS_PITCH_STANDARD];
}

struct modes startup_modes(const struct printer_setup *setup)
{
    const struct escpos_model *model = &setup->model;
    struct modes modes = {
        .receipt = {.print_width = setup->head.dots,
                    .x_units = setup->head.dpi,
                    .y_units = default_y_units(setup, true)},
        .impact = {.print_width = model->slip.dots,
                   .x_units = ESCPOS_SLIP_X_DPI,
                   .y_units = default_y_units(setup, false)},
        .style = {.width = 1, .height = 1, .code_page = model->code_pages[0].number},
        .kanji = {.width = 1, .height = 1},
        .bars = {.height = 162, .clone_kind = CLONE_QR},
    };

    if (model->dialect == ESCPOS_DIALECT_TPG)
        set_tpg_modes(&modes);
    else
        set_epson_modes(&modes, &model->font);
    modes.page_spacing = modes.receipt.spacing;
    if (escpos_has(model, ESCPOS_HAS_COMPRESSED_SLIP))
        modes.impact.pitch = ESCPOS_PITCH_COMPRESSED;
    for (size_t kind = 0; kind < SYMBOL_KINDS; kind++)
        modes.bars.modules[kind] = 3;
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
               NUMBER("character spacing", MOVED(spacing.character)),
               NUMBER("line spacing", MOVED(spacing.line) || MOVED(spacing.extra_rows)),
               NUMBER("spacing station", CHANGED(spacing_is_for_impact)),
               NUMBER("size", CHANGED(style.width) || CHANGED(style.height)),
               NUMBER("bold", CHANGED(style.bold) || CHANGED(style.double_strike)),
               NUMBER("italic", CHANGED(style.italic)), NUMBER("script", CHANGED(style.script)),
               NUMBER("underline", CHANGED(style.underline_rows) || CHANGED(style.strike_rows)),
               NUMBER("reverse", CHANGED(style.white_on_black) || CHANGED(style.background)),
               NUMBER("smoothing", CHANGED(style.smooth)), NUMBER("color", CHANGED(style.color)),
               NUMBER("rotation", CHANGED(style.rotation) || CHANGED(style.upside_down)),
               NUMBER("code page", CHANGED(style.code_page) || CHANGED(style.national_set)),
               NUMBER("user characters", CHANGED(style.user_glyphs)),
               NUMBER("two-byte characters", CHANGED(kanji.on) || CHANGED(kanji.shift_jis)),
               NUMBER("page mode", printer->status.page_mode),
               NUMBER("deselected", printer->status.deselected),
               NUMBER("speed cap", CHANGED(speed_cap))));
#undef MOVED
#undef CHANGED
}
