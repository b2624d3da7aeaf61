#include "virtual/modes.h"

#include "virtual/line.h"
#include "virtual/report.h"
#include "virtual/startup.h"

enum {
    MODE_COMPRESSED = 1 << 0,
    MODE_BOLD = 1 << 3,
    MODE_DOUBLE_HEIGHT = 1 << 4,
    MODE_DOUBLE_WIDTH = 1 << 5,
    MODE_UNDERLINE = 1 << 7,
    SIZE_UNUSED_BITS = 0x88,
};

void run_reset(struct printer *printer, const struct escpos_command *command)
{
    (void)command;
    line_abandon(printer);
    printer->modes = startup_modes(&printer->setup);
    printer->symbol_size = 0;
    bitmap_clear(&printer->graphics);
}

void run_clear(struct printer *printer, const struct escpos_command *command)
{
    struct modes *modes = &printer->modes;

    (void)command;
    line_abandon(printer);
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
        violation(printer, "bad operand: %02X is no size", nibbles);
        return;
    }
    style->width = (nibbles >> 4) + 1;
    style->height = (nibbles & 0x0f) + 1;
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
    bool on = command->operands[0] & 1;

    if (command->id == ESCPOS_CMD_BOLD)
        style->bold = on;
    else if (command->id == ESCPOS_CMD_DOUBLE_STRIKE)
        style->double_strike = on;
    else if (command->id == ESCPOS_CMD_ITALIC)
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
    } else if ((command->operands[0] & 1) != style->upside_down && line_check_empty(printer)) {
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
            style->color = operand[0] == INK_COLOR;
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
    enum { SET_437, SET_USER, SET_850 };
    const struct escpos_model *model = &printer->setup.model;
    uint8_t number = command->operands[0];

    if (command->id == ESCPOS_CMD_CHARACTER_SET) {
        if (number == SET_USER)
            run_undrawn(printer, command);
        else if (is_tpg(printer))
            printer->modes.style.code_page = number == SET_850;
    } else if (is_tpg(printer) && !code_page_encoding(model, number)) {
        violation(printer, "bad operand: the %s has no code page %u", model->product, number);
    } else {
        printer->modes.style.code_page = number;
    }
}

void run_speed_cap(struct printer *printer, const struct escpos_command *command)
{
    enum { SLOWEST = 0x15, FASTEST_IN_COLOR = 0x64, FASTEST = 0xb4 };
    unsigned cap = escpos_operand_word(command, 0);
    unsigned most = printer->status.paper == PAPER_MONO ? FASTEST : FASTEST_IN_COLOR;

    if (cap == 0 || check_range(printer, "the speed", cap, SLOWEST, most))
        printer->modes.speed_cap = cap;
}
