#include "virtual/rules.h"

#include "virtual/barcode.h"
#include "virtual/control.h"
#include "virtual/graphics.h"
#include "virtual/images.h"
#include "virtual/journal.h"
#include "virtual/kanji.h"
#include "virtual/layout.h"
#include "virtual/line.h"
#include "virtual/logos.h"
#include "virtual/mechanism.h"
#include "virtual/modes.h"
#include "virtual/page.h"
#include "virtual/report.h"
#include "virtual/symbol.h"
#include "virtual/text.h"
#include "virtual/user_glyphs.h"

enum place {
    ANYWHERE,
    RECEIPT_ONLY,
    RECEIPT_OR_OFF, /* turning it off does no harm on a form */
};

struct rule {
    command_handler *run; /* NULL if nothing shows on paper */
    enum place place;
    uint8_t least;
    uint8_t most;   /* of the first operand; 0 if the handler checks, or any value will do */
    bool digits;    /* the guide allows '0' for 0 and so on, as Epson's always does */
    bool tpg_range; /* an Epson takes any value */
    bool not_on_page;
};

static const struct rule rules[ESCPOS_CMD_COUNT] = {
    [ESCPOS_CMD_TEXT] = {.run = run_text},
    [ESCPOS_CMD_RASTER_ROW] = {.run = run_row, RECEIPT_ONLY},
    [ESCPOS_CMD_COLOR_ROW] = {.run = run_row, RECEIPT_ONLY},
    [ESCPOS_CMD_REPEAT_ROW] = {.run = run_repeat_row, RECEIPT_ONLY, .not_on_page = true},
    [ESCPOS_CMD_COLUMN_IMAGE] = {.run = run_columns},
    [ESCPOS_CMD_DENSE_COLUMNS] = {.run = run_columns},
    [ESCPOS_CMD_RASTER_IMAGE] = {.run = run_raster, RECEIPT_ONLY, .most = 3, .digits = true},
    [ESCPOS_CMD_GRAPHICS] = {.run = run_graphics},
    [ESCPOS_CMD_VARIABLE_IMAGE] = {.run = run_raster, .most = 3},
    [ESCPOS_CMD_BMP_GRAPHICS] = {.run = run_bmp_graphics},

    [ESCPOS_CMD_LINE_FEED] = {.run = run_feed},
    [ESCPOS_CMD_CARRIAGE_RETURN] = {.run = run_feed},
    [ESCPOS_CMD_PRINT_AND_FEED] = {.run = run_feed},
    [ESCPOS_CMD_PRINT_AND_FEED_LINES] = {.run = run_feed},
    [ESCPOS_CMD_FEED_ROWS] = {.run = run_feed},
    [ESCPOS_CMD_FEED_LINES] = {.run = run_feed},
    [ESCPOS_CMD_REVERSE_FEED] = {.run = run_reverse_feed, .not_on_page = true},
    [ESCPOS_CMD_REVERSE_LINES] = {.run = run_reverse_feed, .not_on_page = true},
    [ESCPOS_CMD_REVERSE_ROWS] = {.run = run_reverse_feed, .not_on_page = true},
    [ESCPOS_CMD_LINE_START] = {.run = run_line_start, .most = 1, .not_on_page = true},

    [ESCPOS_CMD_CUT] = {.run = run_cut, RECEIPT_ONLY, .not_on_page = true},
    [ESCPOS_CMD_PARTIAL_CUT] = {.run = run_cut, RECEIPT_ONLY, .not_on_page = true},
    [ESCPOS_CMD_DRAWER] = {.run = run_drawer, .most = 1, .digits = true},
    [ESCPOS_CMD_REALTIME_DRAWER] = {.run = run_drawer, .most = 1},
    [ESCPOS_CMD_BEEP] = {.run = run_beep},
    [ESCPOS_CMD_REALTIME_BEEP] = {.run = run_beep},

    [ESCPOS_CMD_TAB] = {.run = run_tab},
    [ESCPOS_CMD_SET_TABS] = {.run = run_set_tabs},
    [ESCPOS_CMD_POSITION] = {.run = run_position},
    [ESCPOS_CMD_MOVE] = {.run = run_position},
    [ESCPOS_CMD_COLUMN] = {.run = run_position, .least = 1, .most = UINT8_MAX},
    [ESCPOS_CMD_ALIGN] = {.run = run_area, .most = 2, .digits = true},
    [ESCPOS_CMD_LEFT_MARGIN] = {.run = run_area},
    [ESCPOS_CMD_PRINT_WIDTH] = {.run = run_area},
    [ESCPOS_CMD_MOTION_UNITS] = {.run = run_area},
    [ESCPOS_CMD_CHARACTER_SPACING] = {.run = run_character_spacing},
    [ESCPOS_CMD_DEFAULT_SPACING] = {.run = run_line_spacing},
    [ESCPOS_CMD_LINE_SPACING] = {.run = run_line_spacing},
    [ESCPOS_CMD_EXTRA_ROWS] = {.run = run_line_spacing, .most = 12},
    [ESCPOS_CMD_SPACING_60THS] = {.run = run_line_spacing},
    [ESCPOS_CMD_SPACING_360THS] = {.run = run_line_spacing},

    [ESCPOS_CMD_PRINT_MODE] = {.run = run_size},
    [ESCPOS_CMD_SIZE] = {.run = run_size, RECEIPT_OR_OFF},
    [ESCPOS_CMD_DOUBLE_WIDTH] = {.run = run_size},
    [ESCPOS_CMD_SINGLE_WIDTH] = {.run = run_size},
    [ESCPOS_CMD_PITCH] = {.run = run_size, .most = 1},
    [ESCPOS_CMD_BOLD] = {.run = run_emphasis},
    [ESCPOS_CMD_DOUBLE_STRIKE] = {.run = run_emphasis},
    [ESCPOS_CMD_UNDERLINE] = {.run = run_emphasis, .most = 2, .digits = true},
    [ESCPOS_CMD_ITALIC] = {.run = run_emphasis},
    [ESCPOS_CMD_ITALIC_OFF] = {.run = run_emphasis},
    [ESCPOS_CMD_SCRIPT] = {.run = run_emphasis, RECEIPT_OR_OFF, .most = 2},
    [ESCPOS_CMD_WHITE_ON_BLACK] = {.run = run_emphasis, RECEIPT_OR_OFF},
    [ESCPOS_CMD_SMOOTHING] = {.run = run_emphasis, .most = 1, .tpg_range = true},
    [ESCPOS_CMD_CLOCKWISE] = {.run = run_rotation, .most = 1, .tpg_range = true},
    [ESCPOS_CMD_COUNTERCLOCKWISE] = {.run = run_rotation},
    [ESCPOS_CMD_UPSIDE_DOWN] = {.run = run_rotation},
    [ESCPOS_CMD_CODE_PAGE] = {.run = run_code_page},
    [ESCPOS_CMD_CHARACTER_SET] = {.run = run_character_set},
    [ESCPOS_CMD_NATIONAL_SET] = {.run = run_national_set},
    [ESCPOS_CMD_DEFINE_GLYPHS] = {.run = run_define_glyphs},
    [ESCPOS_CMD_DEFINE_TALL_GLYPHS] = {.run = run_undrawn},
    [ESCPOS_CMD_DROP_GLYPH] = {.run = run_drop_glyph},
    [ESCPOS_CMD_COPY_GLYPHS] = {.run = run_copy_glyphs},

    [ESCPOS_CMD_KANJI_ON] = {.run = run_kanji_setting},
    [ESCPOS_CMD_KANJI_OFF] = {.run = run_kanji_setting},
    [ESCPOS_CMD_KANJI_MODE] = {.run = run_kanji_setting},
    [ESCPOS_CMD_KANJI_UNDERLINE] = {.run = run_kanji_setting, .most = 2},
    [ESCPOS_CMD_KANJI_ENCODING] = {.run = run_kanji_setting, .most = 1},
    [ESCPOS_CMD_KANJI_SPACING] = {.run = run_kanji_setting},
    [ESCPOS_CMD_KANJI_SIZE] = {.run = run_kanji_setting},
    [ESCPOS_CMD_DEFINE_KANJI] = {.run = run_define_kanji},
    [ESCPOS_CMD_DROP_KANJI] = {.run = run_define_kanji},

    [ESCPOS_CMD_COLOR] = {.run = run_color, .most = 2},
    [ESCPOS_CMD_REVERSE_COLOR] = {.run = run_color, RECEIPT_OR_OFF, .most = 2},
    [ESCPOS_CMD_STRIKE_THROUGH] = {.run = run_color, RECEIPT_OR_OFF},
    [ESCPOS_CMD_PAPER_TYPE] = {.run = run_paper_type},
    [ESCPOS_CMD_EFFECT] = {.run = run_undrawn, RECEIPT_OR_OFF},
    [ESCPOS_CMD_UNDRAWN] = {.run = run_undrawn, RECEIPT_ONLY},

    [ESCPOS_CMD_ERASE_FLASH] = {.run = run_erase_flash},
    [ESCPOS_CMD_SHARE_FLASH] = {.run = run_share_flash},
    [ESCPOS_CMD_LOGO_MEMORY] = {.run = run_logo_memory, .least = '0', .most = '5'},
    [ESCPOS_CMD_SELECT_LOGO] = {.run = run_select_logo},
    [ESCPOS_CMD_STORE_COLUMN_LOGO] = {.run = run_store_logo},
    [ESCPOS_CMD_STORE_ROW_LOGO] = {.run = run_store_logo, .least = 1, .most = 2},
    [ESCPOS_CMD_STORE_BMP_LOGO] = {.run = run_store_logo},
    [ESCPOS_CMD_STORE_FLASH_LOGOS] = {.run = run_store_flash_logos, .not_on_page = true},
    [ESCPOS_CMD_PRINT_LOGO] = {.run = run_print_logo, RECEIPT_ONLY, .most = 3},
    [ESCPOS_CMD_PRINT_FLASH_LOGO] = {.run = run_print_logo,
                                     .least = 1,
                                     .most = UINT8_MAX,
                                     .not_on_page = true},
    [ESCPOS_CMD_PRINT_COLOR_LOGO] = {.run = run_print_logo, RECEIPT_ONLY},
    [ESCPOS_CMD_PRINT_LOGO_AND_CUT] = {.run = run_print_logo,
                                       RECEIPT_ONLY,
                                       .most = 3,
                                       .not_on_page = true},

    [ESCPOS_CMD_BAR_CODE] = {.run = run_bar_code},
    [ESCPOS_CMD_BAR_HEIGHT] = {.run = run_bar_style, .least = 1, .most = UINT8_MAX},
    [ESCPOS_CMD_BAR_WIDTH] = {.run = run_bar_style},
    [ESCPOS_CMD_BAR_TEXT] = {.run = run_bar_style, .most = 3},
    [ESCPOS_CMD_BAR_TEXT_PITCH] = {.run = run_bar_style, .most = 1},
    [ESCPOS_CMD_PDF417_SHAPE] = {.run = run_bar_style, .least = 1, .most = 10},
    [ESCPOS_CMD_SYMBOL] = {.run = run_symbol, RECEIPT_ONLY},
    [ESCPOS_CMD_CLONE_SYMBOL_KIND] = {.run = run_clone_symbol, .most = 2},
    [ESCPOS_CMD_CLONE_SYMBOL] = {.run = run_clone_symbol},

    [ESCPOS_CMD_SELECT_STATION] = {.run = run_station},
    [ESCPOS_CMD_SPACING_STATION] = {.run = run_station},
    [ESCPOS_CMD_SELECT_SLIP] = {.run = run_station},
    [ESCPOS_CMD_SELECT_RECEIPT] = {.run = run_station},
    [ESCPOS_CMD_FORM_FEED] = {.run = run_form},
    [ESCPOS_CMD_RELEASE_FORM] = {.run = run_form, .not_on_page = true},
    [ESCPOS_CMD_FLIP_CHEQUE] = {.run = run_flip, .not_on_page = true},
    [ESCPOS_CMD_FLIP_AND_REPORT] = {.run = run_flip, .not_on_page = true},
    [ESCPOS_CMD_READ_MICR] = {.run = run_read_cheque, .not_on_page = true},
    [ESCPOS_CMD_READ_MICR_AND_HOLD] = {.run = run_read_cheque, .not_on_page = true},

    [ESCPOS_CMD_PAGE_MODE] = {.run = run_page_mode},
    [ESCPOS_CMD_STANDARD_MODE] = {.run = run_standard_mode},
    [ESCPOS_CMD_PAGE_DIRECTION] = {.run = run_page_direction, .most = 3},
    [ESCPOS_CMD_PAGE_AREA] = {.run = run_page_area},
    [ESCPOS_CMD_PAGE_POSITION] = {.run = run_page_position},
    [ESCPOS_CMD_PAGE_MOVE] = {.run = run_page_position},
    [ESCPOS_CMD_PRINT_PAGE] = {.run = run_print_page},
    [ESCPOS_CMD_CANCEL] = {.run = run_cancel},

    [ESCPOS_CMD_JOURNAL_ON] = {.run = run_journal},
    [ESCPOS_CMD_JOURNAL_OFF] = {.run = run_journal},
    [ESCPOS_CMD_ERASE_JOURNAL] = {.run = run_journal},
    [ESCPOS_CMD_PRINT_JOURNAL] = {.run = run_journal, RECEIPT_ONLY, .not_on_page = true},
    [ESCPOS_CMD_JOURNAL_STATIONS] = {.run = run_journal, .most = 7},

    [ESCPOS_CMD_REALTIME_STATUS] = {.run = run_realtime_status},
    [ESCPOS_CMD_REALTIME_REQUEST] = {.least = 1, .most = 3},
    [ESCPOS_CMD_REALTIME_SWITCH] = {.run = run_realtime_switch, .most = 1},
    [ESCPOS_CMD_STATUS] = {.least = 1, .most = 4, .digits = true},
    [ESCPOS_CMD_PRINTER_ID] = {.run = run_printer_id},
    [ESCPOS_CMD_READ_DIAGNOSTIC] = {.run = run_diagnostic},
    [ESCPOS_CMD_WRITE_DIAGNOSTIC] = {.run = run_diagnostic},
    [ESCPOS_CMD_SELECT_DEVICE] = {.run = run_select_device},
    [ESCPOS_CMD_CLEAR_BUFFERS] = {.run = run_clear_buffers},
    [ESCPOS_CMD_CLEAR] = {.run = run_clear},
    [ESCPOS_CMD_RESET] = {.run = run_reset},
    [ESCPOS_CMD_SPEED_CAP] = {.run = run_speed_cap},
};

static bool check_place(struct printer *printer, const struct escpos_command *command,
                        const struct rule *rule)
{
    bool for_receipt =
        rule->place == RECEIPT_ONLY || (rule->place == RECEIPT_OR_OFF && command->operands[0]);

    if (for_receipt && !on_receipt(printer))
        violation(printer, "the %s station cannot do this", station_name(printer->status.station));
    else if (rule->not_on_page && printer->status.page_mode)
        violation(printer, "not allowed in page mode");
    else
        return true;
    return false;
}

static bool check_first_operand(struct printer *printer, const struct escpos_command *command,
                                const struct rule *rule)
{
    unsigned value = command->operands[0];
    size_t rest = command->length - command->code_length - 1;

    if ((rule->tpg_range && !is_tpg(printer)) ||
        ((rule->digits || !is_tpg(printer)) && value >= '0' + (unsigned)rule->least &&
         value <= '0' + (unsigned)rule->most))
        return true;
    if ((rest ? check_range : check_setting)(printer, "the first", value, rule->least, rule->most))
        return true;
    /* On an Epson the command ends there, and the rest is data. */
    printer->unread = is_tpg(printer) ? 0 : rest;
    return false;
}

void apply_rule(struct printer *printer, const struct escpos_command *command)
{
    const struct rule *rule = &rules[command->id];

    if (check_place(printer, command, rule) &&
        (!rule->most || check_first_operand(printer, command, rule)) && rule->run)
        rule->run(printer, command);
}
