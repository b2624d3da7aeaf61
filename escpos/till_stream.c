#include "escpos/till_stream.h"

#include <string.h>

#include "escpos/epson_parse.h"
#include "escpos/stream.h"

enum { FORM_STATIONS = 0x0c, PROCESS_ID_FUNCTION = '0' };

/* A command that is not listed is a TILL_ACTION, so that it is never lost. */
/* clang-format off */
static const uint8_t epson_roles[EPSON_ID_COUNT] = {
    [EPSON_UNKNOWN] = TILL_NO_EFFECT,       [EPSON_OUT_OF_RANGE] = TILL_NO_EFFECT,
    [EPSON_NO_EFFECT] = TILL_NO_EFFECT,     [EPSON_CARRIAGE_RETURN] = TILL_NO_EFFECT,
    [EPSON_CANCEL_PAGE] = TILL_NO_EFFECT,

    [EPSON_TEXT] = TILL_IN_LINE,            [EPSON_TAB] = TILL_IN_LINE,
    [EPSON_POSITION] = TILL_IN_LINE,        [EPSON_MOVE] = TILL_IN_LINE,
    [EPSON_COLUMN_IMAGE] = TILL_IN_LINE,    [EPSON_BUFFER_ROWS] = TILL_IN_LINE,
    [EPSON_BUFFER_COLUMNS] = TILL_IN_LINE,

    [EPSON_LINE_FEED] = TILL_ENDS_LINE,     [EPSON_LINE_START] = TILL_ENDS_LINE,
    [EPSON_FEED] = TILL_ENDS_LINE,          [EPSON_FEED_LINES] = TILL_ENDS_LINE,
    [EPSON_REVERSE_FEED] = TILL_ENDS_LINE,  [EPSON_REVERSE_LINES] = TILL_ENDS_LINE,
    [EPSON_PRINT_BUFFER] = TILL_ENDS_LINE,  [EPSON_RASTER_IMAGE] = TILL_ENDS_LINE,
    [EPSON_BAR_CODE] = TILL_ENDS_LINE,      [EPSON_SYMBOL_PRINT] = TILL_ENDS_LINE,

    [EPSON_CUT] = TILL_CUT,                 [EPSON_RESET] = TILL_RESET,
    [EPSON_PAGE_MODE] = TILL_BEGINS_PAGE,   [EPSON_STANDARD_MODE] = TILL_ENDS_PAGE,
    [EPSON_FORM_FEED] = TILL_FORM_FEED,     [EPSON_MOTION_UNITS] = TILL_UNITS,

    [EPSON_PRINT_MODE] = TILL_MODE,         [EPSON_FONT] = TILL_MODE,
    [EPSON_SIZE] = TILL_MODE,               [EPSON_BOLD] = TILL_MODE,
    [EPSON_DOUBLE_STRIKE] = TILL_MODE,      [EPSON_UNDERLINE] = TILL_MODE,
    [EPSON_ITALIC] = TILL_MODE,             [EPSON_ITALIC_OFF] = TILL_MODE,
    [EPSON_REVERSE] = TILL_MODE,            [EPSON_SMOOTHING] = TILL_MODE,
    [EPSON_CLOCKWISE] = TILL_MODE,          [EPSON_UPSIDE_DOWN] = TILL_MODE,
    [EPSON_COLOR] = TILL_MODE,              [EPSON_CHARACTER_SPACING] = TILL_MODE,
    [EPSON_CODE_PAGE] = TILL_MODE,          [EPSON_NATIONAL_SET] = TILL_MODE,
    [EPSON_ENCODING] = TILL_MODE,           [EPSON_USER_GLYPHS] = TILL_MODE,
    [EPSON_DEFINE_GLYPHS] = TILL_MODE,      [EPSON_DELETE_GLYPH] = TILL_MODE,
    [EPSON_KANJI_ON] = TILL_MODE,           [EPSON_KANJI_OFF] = TILL_MODE,
    [EPSON_KANJI_MODE] = TILL_MODE,         [EPSON_KANJI_UNDERLINE] = TILL_MODE,
    [EPSON_KANJI_CODING] = TILL_MODE,       [EPSON_KANJI_SPACING] = TILL_MODE,
    [EPSON_KANJI_QUADRUPLE] = TILL_MODE,    [EPSON_DEFINE_KANJI] = TILL_MODE,
    [EPSON_DELETE_KANJI] = TILL_MODE,       [EPSON_SET_TABS] = TILL_MODE,
    [EPSON_ALIGN] = TILL_MODE,              [EPSON_LEFT_MARGIN] = TILL_MODE,
    [EPSON_PRINT_WIDTH] = TILL_MODE,        [EPSON_DEFAULT_SPACING] = TILL_MODE,
    [EPSON_LINE_SPACING] = TILL_MODE,       [EPSON_LINE_SPACING_60] = TILL_MODE,
    [EPSON_LINE_SPACING_360] = TILL_MODE,   [EPSON_DEFINE_IMAGE] = TILL_MODE,
    [EPSON_BAR_HEIGHT] = TILL_MODE,         [EPSON_BAR_MODULE] = TILL_MODE,
    [EPSON_BAR_TEXT] = TILL_MODE,           [EPSON_BAR_TEXT_FONT] = TILL_MODE,
    [EPSON_SYMBOL_SETTING] = TILL_MODE,     [EPSON_SYMBOL_DATA] = TILL_MODE,
    [EPSON_CLONE_SYMBOL_KIND] = TILL_MODE,  [EPSON_PAGE_DIRECTION] = TILL_MODE,

    [EPSON_DEFINE_RAM_ROWS] = TILL_LASTING_MODE,  [EPSON_DEFINE_RAM_COLUMNS] = TILL_LASTING_MODE,
    [EPSON_DEFINE_RAM_BMP] = TILL_LASTING_MODE,   [EPSON_DELETE_RAM] = TILL_LASTING_MODE,
    [EPSON_DELETE_ALL_RAM] = TILL_LASTING_MODE,
};

/* How many first operands say what a mode is about, such as which glyphs it defines. */
static const uint8_t epson_subjects[EPSON_ID_COUNT] = {
    [EPSON_DEFINE_GLYPHS] = 3,    [EPSON_DELETE_GLYPH] = 1,        [EPSON_DEFINE_KANJI] = 2,
    [EPSON_DELETE_KANJI] = 2,     [EPSON_SYMBOL_SETTING] = 2,      [EPSON_SYMBOL_DATA] = 1,
    [EPSON_DEFINE_RAM_ROWS] = 3,  [EPSON_DEFINE_RAM_COLUMNS] = 3,  [EPSON_DEFINE_RAM_BMP] = 2,
    [EPSON_DELETE_RAM] = 2,
};
/* clang-format on */

static uint64_t mode_of(uint64_t start, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        start = start << 8 | bytes[i];
    return start;
}

static bool ask(struct till_command *command, enum till_query_kind kind, uint8_t operand)
{
    command->role = TILL_QUERY;
    command->query = (struct till_query){kind, .operand = operand};
    return true;
}

static bool take_process_id(const struct epson_command *epson, struct till_command *command)
{
    if (epson->data_size != 2 + TILL_PROCESS_ID_SIZE || epson->data[0] != PROCESS_ID_FUNCTION)
        return ask(command, TILL_ASKS_UNKNOWN, 0);
    ask(command, TILL_ASKS_PROCESS_ID, 0);
    memcpy(command->query.process_id, epson->data + 2, TILL_PROCESS_ID_SIZE);
    return true;
}

static bool take_epson_query(const struct epson_command *epson, struct till_command *command)
{
    switch (epson->id) {
    case EPSON_REALTIME_STATUS:
        return ask(command, TILL_ASKS_REALTIME, epson->operands[0]);
    case EPSON_REALTIME_CLEAR:
        return ask(command, TILL_ASKS_CLEAR, 0);
    case EPSON_STATUS:
        return ask(command, TILL_ASKS_STATUS, epson_selector(epson->operands[0]));
    case EPSON_PAPER_STATUS:
        return ask(command, TILL_ASKS_STATUS, TILL_STATUS_PAPER);
    case EPSON_DRAWER_STATUS:
        return ask(command, TILL_ASKS_STATUS, TILL_STATUS_DRAWER);
    case EPSON_PRINTER_ID:
        return ask(command, TILL_ASKS_IDENTITY, epson->operands[0]);
    case EPSON_AUTOMATIC_STATUS:
        return ask(command, TILL_ASKS_REPORTS, epson->operands[0]);
    case EPSON_PROCESS_ID:
        return take_process_id(epson, command);
    case EPSON_REALTIME_REQUEST:
    case EPSON_REALTIME_POWER_OFF:
    case EPSON_REALTIME_REPORT:
    case EPSON_OTHER_QUERY:
        return ask(command, TILL_ASKS_UNKNOWN, 0);
    default:
        return false;
    }
}

static enum till_role station_role(uint8_t operand)
{
    return operand & FORM_STATIONS ? TILL_BEGINS_FORM : TILL_ENDS_FORM;
}

static enum till_parse_result parse_epson(const uint8_t *bytes, size_t size,
                                          struct till_command *command)
{
    struct epson_command epson;
    enum epson_parse_result result = epson_parse(bytes, size, &epson);

    if (result == EPSON_TOO_LONG)
        return TILL_TOO_LONG;
    command->length = epson.length;
    if (result == EPSON_NEED_MORE)
        return TILL_NEED_MORE;
    if (take_epson_query(&epson, command))
        return TILL_PARSED;
    if (epson.id == EPSON_SELECT_DEVICE)
        command->role = epson.operands[0] & 1 ? TILL_SELECT : TILL_DESELECT;
    else if (epson.id == EPSON_SELECT_STATION)
        command->role = station_role(epson.operands[0]);
    else
        command->role = epson_roles[epson.id];
    command->mode = mode_of(0, epson.operands, epson_subjects[epson.id]) << 16 | epson.id;
    return TILL_PARSED;
}

static bool take_native_query(const struct escpos_command *native, struct till_command *command)
{
    switch (native->id) {
    case ESCPOS_CMD_REALTIME_STATUS:
        return ask(command, TILL_ASKS_REALTIME, native->operands[0]);
    case ESCPOS_CMD_STATUS:
        return ask(command, TILL_ASKS_STATUS, epson_selector(native->operands[0]));
    case ESCPOS_CMD_PAPER_STATUS:
        return ask(command, TILL_ASKS_STATUS, TILL_STATUS_PAPER);
    case ESCPOS_CMD_DRAWER_STATUS:
        return ask(command, TILL_ASKS_STATUS, TILL_STATUS_DRAWER);
    case ESCPOS_CMD_PRINTER_ID:
        return ask(command, TILL_ASKS_IDENTITY, native->operands[0]);
    case ESCPOS_CMD_UNSOLICITED_STATUS:
        return ask(command, TILL_ASKS_REPORTS, native->operands[0]);
    case ESCPOS_CMD_REALTIME_SUMMARY:
    case ESCPOS_CMD_REALTIME_REQUEST:
        return ask(command, TILL_ASKS_UNKNOWN, 0);
    default:
        return false;
    }
}

static enum till_role native_role_by_class(unsigned classes)
{
    if (classes & ESCPOS_CLASS_CUT)
        return TILL_CUT;
    if (classes & ESCPOS_CLASS_FEED)
        return TILL_ENDS_LINE;
    if (classes & ESCPOS_CLASS_PRINT)
        return TILL_IN_LINE;
    return classes == ESCPOS_CLASS_MODE ? TILL_MODE : TILL_ACTION;
}

static enum till_role native_role(const struct escpos_command *native)
{
    switch (native->id) {
    case ESCPOS_CMD_NUL:
        return TILL_NO_EFFECT;
    case ESCPOS_CMD_RESET:
        return TILL_RESET;
    case ESCPOS_CMD_MOTION_UNITS:
        return TILL_UNITS;
    case ESCPOS_CMD_TAB:
    case ESCPOS_CMD_POSITION:
    case ESCPOS_CMD_MOVE:
    case ESCPOS_CMD_COLUMN:
        return TILL_IN_LINE;
    case ESCPOS_CMD_PAGE_MODE:
        return TILL_BEGINS_PAGE;
    case ESCPOS_CMD_FORM_FEED:
        return TILL_FORM_FEED;
    case ESCPOS_CMD_SELECT_STATION:
        return station_role(native->operands[0]);
    case ESCPOS_CMD_SELECT_SLIP:
        return TILL_BEGINS_FORM;
    case ESCPOS_CMD_SELECT_RECEIPT:
        return TILL_ENDS_FORM;
    default:
        return native_role_by_class(native->classes);
    }
}

static enum till_parse_result parse_native(const struct till_dialect *dialect, const uint8_t *bytes,
                                           size_t size, struct till_command *command)
{
    /* The owner of a printer that has GS v 0 after all may send it. */
    struct escpos_model model = *dialect->model;
    struct escpos_command native;

    model.features |= ESCPOS_HAS_GSV0;

    enum escpos_parse_result result = escpos_parse(&model, dialect->head, bytes, size, &native);

    command->length = native.length;
    if (result == ESCPOS_NEED_MORE)
        return TILL_NEED_MORE;
    if (result == ESCPOS_PARSED && !take_native_query(&native, command))
        command->role = native_role(&native);
    command->mode = mode_of(0, bytes, native.code_length);
    return TILL_PARSED;
}

enum till_parse_result till_parse(const struct till_dialect *dialect, const uint8_t *bytes,
                                  size_t size, struct till_command *command)
{
    *command = (struct till_command){.role = TILL_ACTION, .length = 1};
    if (size == 0)
        return TILL_NEED_MORE;
    return dialect->native && dialect->model->dialect != ESCPOS_DIALECT_EPSON
               ? parse_native(dialect, bytes, size, command)
               : parse_epson(bytes, size, command);
}
