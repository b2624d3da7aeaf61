#include "virtual/modes.h"

#include "virtual/charset.h"
#include "virtual/line.h"
#include "virtual/page.h"
#include "virtual/report.h"
#include "virtual/startup.h"
#include "virtual/store.h"
#include "virtual/track.h"

enum {
    MODE_COMPRESSED = 1 << 0,
    MODE_BOLD = 1 << 3,
    MODE_DOUBLE_HEIGHT = 1 << 4,
    MODE_DOUBLE_WIDTH = 1 << 5,
    MODE_UNDERLINE = 1 << 7,
    SIZE_UNUSED_BITS = 0x88,
};

void abandon_work(struct printer *printer)
{
    page_leave(printer);
    line_discard(printer);
    paper_select(printer, ESCPOS_RECEIPT);
}

void run_reset(struct printer *printer, const struct escpos_command *command)
{
    (void)command;
    abandon_work(printer);
    printer->modes = startup_modes(&printer->setup);
    for (size_t kind = 0; kind < SYMBOL_KINDS; kind++)
        printer->symbols[kind].size = 0;
    for (enum store store = FIRST_RAM_STORE; store < STORE_COUNT; store++)
        store_empty(printer, store);
    bitmap_clear(&printer->graphics);
}

void run_clear(struct printer *printer, const struct escpos_command *command)
{
    struct modes *modes = &printer->modes;

    (void)command;
    abandon_work(printer);
    modes->style.width = modes->style.height = 1;
    modes->style.rotation = UPRIGHT;
    modes->receipt.alignment = modes->impact.alignment = ALIGN_LEFT;
}

static void set_print_mode(struct printer *printer, uint8_t bits)
{
    struct style *style = &printer->modes.style;

    layout_of(printer)->pitch =
        bits & MODE_COMPRESSED ? ESCPOS_PITCH_COMPRESSED : ESCPOS_PITCH_STANDARD;
    style->bold = bits & MODE_BOLD;
    style->height = bits & MODE_DOUBLE_HEIGHT ? 2 : 1;
    style->width = bits & MODE_DOUBLE_WIDTH ? 2 : 1;
    style->free_size = false;
    style->underline_rows = bits & MODE_UNDERLINE ? 1 : 0;
}

static void set_free_size(struct printer *printer, uint8_t nibbles)
{
    struct style *style = &printer->modes.style;

    if (nibbles & SIZE_UNUSED_BITS) {
        warning(printer, "bad operand: %02X is no size", nibbles);
        return;
    }
    style->width = printer->modes.kanji.width = (nibbles >> 4) + 1;
    style->height = printer->modes.kanji.height = (nibbles & 0x0f) + 1;
    style->free_size = on_receipt(printer);
}

void run_size(struct printer *printer, const struct escpos_command *command)
{
    struct style *style = &printer->modes.style;

    if (command->id == ESCPOS_CMD_PRINT_MODE) {
        set_print_mode(printer, command->operands[0]);
    } else if (command->id == ESCPOS_CMD_SIZE) {
        set_free_size(printer, command->operands[0]);
    } else if (command->id == ESCPOS_CMD_PITCH) {
        layout_of(printer)->pitch = choice_of(command);
    } else {
        style->width = command->id == ESCPOS_CMD_DOUBLE_WIDTH ? 2 : 1;
        style->free_size = style->free_size && style->height > 1;
    }
}

void run_emphasis(struct printer *printer, const struct escpos_command *command)
{
    struct style *style = &printer->modes.style;
    bool on = command->operand_count && (command->operands[0] & 1);

    if (command->id == ESCPOS_CMD_BOLD)
        style->bold = on;
    else if (command->id == ESCPOS_CMD_DOUBLE_STRIKE)
        style->double_strike = on;
    else if (command->id == ESCPOS_CMD_ITALIC || command->id == ESCPOS_CMD_ITALIC_OFF)
        style->italic = on;
    else if (command->id == ESCPOS_CMD_WHITE_ON_BLACK)
        style->white_on_black = on;
    else if (command->id == ESCPOS_CMD_SMOOTHING)
        style->smooth = on;
    else if (command->id == ESCPOS_CMD_UNDERLINE)
        style->underline_rows = choice_of(command);
    else
        style->script = choice_of(command);
}

void run_rotation(struct printer *printer, const struct escpos_command *command)
{
    struct style *style = &printer->modes.style;

    if (command->id == ESCPOS_CMD_COUNTERCLOCKWISE) {
        style->rotation = COUNTERCLOCKWISE;
        style->upside_down = false;
    } else if (command->id == ESCPOS_CMD_CLOCKWISE) {
        style->rotation = choice_of(command) ? CLOCKWISE : UPRIGHT;
    } else if ((command->operands[0] & 1) != style->upside_down && line_allows_setting(printer)) {
        style->upside_down = !style->upside_down;
    }
}

void run_color(struct printer *printer, const struct escpos_command *command)
{
    struct style *style = &printer->modes.style;
    const uint8_t *operand = command->operands;

    if (command->id == ESCPOS_CMD_COLOR) {
        if (operand[0] == INK_COLOR && !on_receipt(printer))
            violation(printer, "the %s station has no second colour",
                      station_name(printer->status.station));
        else if (is_tpg(printer) || check_range(printer, "n", choice_of(command), 0, 1))
            style->color = is_tpg(printer) ? operand[0] == INK_COLOR : choice_of(command);
    } else if (!check_range(printer, "the second", operand[1], INK_NONE, INK_COLOR)) {
        return;
    } else if (command->id == ESCPOS_CMD_REVERSE_COLOR) {
        style->background = operand[0];
        style->foreground = operand[1];
    } else {
        style->strike_rows = operand[0];
        style->strike_ink = operand[1];
    }
}

void run_paper_type(struct printer *printer, const struct escpos_command *command)
{
    enum { MONO = 0, OLD_RED = 1, BLUE = 4, RED = 5 };
    uint8_t type = command->operands[0];

    if (type == MONO)
        printer->status.paper = PAPER_MONO;
    else if (type == OLD_RED || type == RED)
        printer->status.paper = PAPER_RED;
    else if (type == BLUE)
        printer->status.paper = PAPER_BLUE;
    else
        violation(printer, "bad operand: there is no paper type %u", type);
}

void run_code_page(struct printer *printer, const struct escpos_command *command)
{
    const struct escpos_model *model = &printer->setup.model;
    struct style *style = &printer->modes.style;

    if (!code_page_exists(model, command->operands[0])) {
        warning(printer, "bad operand: the %s has no code page %u", model->product,
                command->operands[0]);
        return;
    }
    style->code_page = command->operands[0];
    style->user_glyphs = style->user_glyphs && !is_tpg(printer);
}

void run_character_set(struct printer *printer, const struct escpos_command *command)
{
    enum { SET_437, SET_USER, SET_850 };
    struct style *style = &printer->modes.style;
    uint8_t number = command->operands[0];

    style->user_glyphs = number & 1;
    if (is_tpg(printer) && check_range(printer, "n", number, SET_437, SET_850) &&
        number != SET_USER)
        style->code_page = number == SET_850;
}

void run_national_set(struct printer *printer, const struct escpos_command *command)
{
    if (check_setting(printer, "n", command->operands[0], 0, LAST_NATIONAL_SET))
        printer->modes.style.national_set = command->operands[0];
}

void run_speed_cap(struct printer *printer, const struct escpos_command *command)
{
    enum { SLOWEST = 0x15, FASTEST_IN_COLOR = 0x64, FASTEST = 0xb4 };
    unsigned cap = escpos_operand_word(command, 0);
    unsigned most = printer->status.paper == PAPER_MONO ? FASTEST : FASTEST_IN_COLOR;

    if (cap == 0 || check_range(printer, "the speed", cap, SLOWEST, most))
        printer->modes.speed_cap = cap;
}
