#include "filter/raw/commands.h"

#include <inttypes.h>

#include "filter/raw/bar_codes.h"
#include "filter/raw/characters.h"
#include "filter/raw/layout.h"
#include "filter/raw/logos.h"
#include "filter/raw/mechanism.h"
#include "filter/raw/page_mode.h"
#include "filter/raw/pictures.h"
#include "filter/raw/print.h"
#include "filter/raw/rules.h"
#include "filter/raw/symbols.h"

enum { TAB_COLUMNS = 8, BAR_HEIGHT = 162, BAR_MODULE = 3, CLONE_QR = 2 };

void restore_modes(struct epson *epson)
{
    epson->modes = (struct modes){
        .style = {.width = 1, .height = 1},
        .kanji = {.width = 1, .height = 1},
        .area = {.width = MAX_LINE_DOTS},
        .spacing = DEFAULT_SPACING,
        .bars = {.height = BAR_HEIGHT, .module = BAR_MODULE},
        .clone_symbol = CLONE_QR,
    };
    for (unsigned i = 0; i < MAX_TABS; i++)
        epson->modes.tabs[i] = (i + 1) * TAB_COLUMNS * FONT_A_WIDTH;
    for (unsigned i = 0; i < SYMBOL_KINDS; i++) {
        g_bytes_unref(epson->symbol_data[i]);
        epson->symbol_data[i] = NULL;
    }
    store_empty(&epson->store, MEMORY_BUFFER);
    store_empty(&epson->store, MEMORY_IMAGE);
    store_empty(&epson->store, MEMORY_RAM);
    epson->writer.rules = (struct dot_row){0};
    text_line_clear(&epson->line);
    page_close(&epson->page);
}

static void run_reset(struct epson *epson, const struct epson_command *command)
{
    if (text_line_has_ink(&epson->line) || epson->page.inked_rows)
        warn(epson, "%s drops what was not yet printed, as on an Epson", command->name);
    restore_modes(epson);
    epson->has_reset = true;
    writer_select(&epson->writer, ESCPOS_RECEIPT);
}

/* What a job sends while the printer is deselected is for a customer display. */
static void run_select_device(struct epson *epson, const struct epson_command *command)
{
    epson->deselected = !(command->operands[0] & 1);
}

static void run_unknown(struct epson *epson, const struct epson_command *command)
{
    if (command->id == EPSON_OUT_OF_RANGE)
        warn_out_of_range(epson, command);
    else if (command->length == 1)
        warn(epson, "the unknown command %02X is skipped", command->bytes[0]);
    else if (command->length == 2)
        warn(epson, "the unknown command %02X %02X is skipped", command->bytes[0],
             command->bytes[1]);
    else
        warn(epson, "the unknown command %02X %02X %02X is skipped, with its %zu bytes of data",
             command->bytes[0], command->bytes[1], command->bytes[2], command->data_size);
}

/* Nobody would read an answer, and another make's settings mean nothing here. */
static void leave_out(struct epson *epson, const struct epson_command *command)
{
    if (!epson->noted[command->id])
        message("DEBUG", "Left out %s at offset %" PRIu64 ", and any like it: %s", command->name,
                epson->offset,
                command->id == EPSON_SETTING ? "a setting that writes the printer's flash"
                                             : "a query or real-time request");
    epson->noted[command->id] = true;
}

/* Commands that are not here have no effect on an Epson's paper. */
static command_handler *const handlers[EPSON_ID_COUNT] = {
    [EPSON_UNKNOWN] = run_unknown,
    [EPSON_OUT_OF_RANGE] = run_unknown,
    [EPSON_UNSUPPORTED] = run_unknown,
    [EPSON_TEXT] = run_text,
    [EPSON_PRINT_MODE] = run_print_mode,
    [EPSON_SIZE] = run_print_mode,
    [EPSON_FONT] = run_style,
    [EPSON_BOLD] = run_style,
    [EPSON_DOUBLE_STRIKE] = run_style,
    [EPSON_UNDERLINE] = run_style,
    [EPSON_REVERSE] = run_style,
    [EPSON_SMOOTHING] = run_style,
    [EPSON_CLOCKWISE] = run_style,
    [EPSON_COLOR] = run_style,
    [EPSON_CHARACTER_SPACING] = run_style,
    [EPSON_CODE_PAGE] = run_charset,
    [EPSON_NATIONAL_SET] = run_charset,
    [EPSON_ENCODING] = run_charset,
    [EPSON_KANJI_ON] = run_charset,
    [EPSON_KANJI_OFF] = run_charset,
    [EPSON_KANJI_CODING] = run_charset,
    [EPSON_KANJI_MODE] = run_kanji_style,
    [EPSON_KANJI_UNDERLINE] = run_kanji_style,
    [EPSON_KANJI_SPACING] = run_kanji_style,
    [EPSON_KANJI_QUADRUPLE] = run_kanji_style,
    [EPSON_USER_GLYPHS] = run_glyphs,
    [EPSON_DEFINE_GLYPHS] = run_glyphs,
    [EPSON_DELETE_GLYPH] = run_glyphs,
    [EPSON_DEFINE_KANJI] = run_glyphs,
    [EPSON_DELETE_KANJI] = run_glyphs,

    [EPSON_TAB] = run_tab,
    [EPSON_SET_TABS] = run_set_tabs,
    [EPSON_POSITION] = run_position,
    [EPSON_MOVE] = run_position,
    [EPSON_ALIGN] = run_area,
    [EPSON_LEFT_MARGIN] = run_area,
    [EPSON_PRINT_WIDTH] = run_area,
    [EPSON_UPSIDE_DOWN] = run_area,
    [EPSON_LINE_START] = run_line_start,
    [EPSON_MOTION_UNITS] = run_spacing,
    [EPSON_DEFAULT_SPACING] = run_spacing,
    [EPSON_LINE_SPACING] = run_spacing,
    [EPSON_LINE_SPACING_60] = run_spacing,
    [EPSON_LINE_SPACING_360] = run_spacing,
    [EPSON_LINE_FEED] = run_feed,
    [EPSON_FEED] = run_feed,
    [EPSON_FEED_LINES] = run_feed,
    [EPSON_REVERSE_FEED] = run_feed,
    [EPSON_REVERSE_LINES] = run_feed,
    [EPSON_RULE] = run_rule,
    [EPSON_VERTICAL_RULE] = run_vertical_rule,

    [EPSON_COLUMN_IMAGE] = run_column_image,
    [EPSON_RASTER_IMAGE] = run_raster_image,
    [EPSON_TALL_COLUMN_IMAGE] = run_raster_image,
    [EPSON_BUFFER_ROWS] = run_buffer,
    [EPSON_BUFFER_COLUMNS] = run_buffer,
    [EPSON_PRINT_BUFFER] = run_print_buffer,
    [EPSON_DEFINE_IMAGE] = run_define_image,
    [EPSON_DEFINE_LOGOS] = run_define_logos,
    [EPSON_DEFINE_FLASH_ROWS] = run_define_graphics,
    [EPSON_DEFINE_FLASH_COLUMNS] = run_define_graphics,
    [EPSON_DEFINE_RAM_ROWS] = run_define_graphics,
    [EPSON_DEFINE_RAM_COLUMNS] = run_define_graphics,
    [EPSON_DEFINE_FLASH_BMP] = run_define_bmp,
    [EPSON_DEFINE_RAM_BMP] = run_define_bmp,
    [EPSON_DELETE_FLASH] = run_delete_graphics,
    [EPSON_DELETE_ALL_FLASH] = run_delete_graphics,
    [EPSON_DELETE_RAM] = run_delete_graphics,
    [EPSON_DELETE_ALL_RAM] = run_delete_graphics,
    [EPSON_PRINT_IMAGE] = run_print_stored,
    [EPSON_PRINT_LOGO] = run_print_stored,
    [EPSON_PRINT_FLASH] = run_print_stored,
    [EPSON_PRINT_RAM] = run_print_stored,

    [EPSON_BAR_CODE] = run_bar_code,
    [EPSON_BAR_HEIGHT] = run_bar_style,
    [EPSON_BAR_MODULE] = run_bar_style,
    [EPSON_BAR_TEXT] = run_bar_style,
    [EPSON_BAR_TEXT_FONT] = run_bar_style,
    [EPSON_SYMBOL_SETTING] = run_symbol_setting,
    [EPSON_SYMBOL_DATA] = run_symbol_data,
    [EPSON_SYMBOL_PRINT] = run_symbol_print,
    [EPSON_CLONE_SYMBOL_KIND] = run_clone_symbol,
    [EPSON_CLONE_SYMBOL] = run_clone_symbol,

    [EPSON_PAGE_MODE] = run_page_mode,
    [EPSON_STANDARD_MODE] = run_page_mode,
    [EPSON_PRINT_PAGE] = run_page_mode,
    [EPSON_CANCEL_PAGE] = run_page_mode,
    [EPSON_PAGE_AREA] = run_page_area,
    [EPSON_PAGE_DIRECTION] = run_page_area,
    [EPSON_PAGE_POSITION] = run_page_position,
    [EPSON_PAGE_MOVE] = run_page_position,
    [EPSON_PAGE_LINE] = run_page_figure,
    [EPSON_PAGE_RECTANGLE] = run_page_figure,

    [EPSON_RESET] = run_reset,
    [EPSON_SELECT_DEVICE] = run_select_device,
    [EPSON_SELECT_STATION] = run_station,
    [EPSON_FORM_FEED] = run_form_feed,
    [EPSON_RELEASE_FORM] = run_form_feed,
    [EPSON_CUT] = run_cut,
    [EPSON_DRAWER] = run_drawer,
    [EPSON_REALTIME_DRAWER] = run_drawer,
    [EPSON_BEEP] = run_beep,
    [EPSON_BEEP_PATTERN] = run_beep,
    [EPSON_REALTIME_BEEP] = run_beep,

    [EPSON_SETTING] = leave_out,
    [EPSON_REALTIME_STATUS] = leave_out,
    [EPSON_REALTIME_REQUEST] = leave_out,
    [EPSON_REALTIME_POWER_OFF] = leave_out,
    [EPSON_REALTIME_REPORT] = leave_out,
    [EPSON_REALTIME_CLEAR] = leave_out,
    [EPSON_STATUS] = leave_out,
    [EPSON_PAPER_STATUS] = leave_out,
    [EPSON_DRAWER_STATUS] = leave_out,
    [EPSON_PRINTER_ID] = leave_out,
    [EPSON_AUTOMATIC_STATUS] = leave_out,
    [EPSON_PROCESS_ID] = leave_out,
    [EPSON_OTHER_QUERY] = leave_out,
};

void run_command(struct epson *epson, const struct epson_command *command)
{
    bool is_heard = !epson->deselected || command->id == EPSON_SELECT_DEVICE ||
                    command->id == EPSON_REALTIME_DRAWER || command->id == EPSON_REALTIME_BEEP;

    if (is_heard && handlers[command->id])
        handlers[command->id](epson, command);
    epson->previous = command->id;
}
