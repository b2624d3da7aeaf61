/* The virtual printer's insides, shared by the files that carry out commands. */
#ifndef VIRTUAL_STATE_H
#define VIRTUAL_STATE_H

#include "virtual/glyph.h"
#include "virtual/setup.h"

enum {
    MAX_LINE_DOTS = 660,
    MAX_LINE_ROWS = 8 * 27,
    MAX_LINE_TEXT = 1024,
    MAX_TABS = 32,
    MAX_SYMBOL_DATA = 7089,
    LOGO_SLOTS = 256,
    SLIP_CELL_ROWS = 7,
};

enum rotation { UPRIGHT, CLOCKWISE, COUNTERCLOCKWISE };
enum alignment { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };
enum script { SCRIPT_NORMAL, SCRIPT_BELOW, SCRIPT_ABOVE };

/* Settings of which the receipt and the impact station each have their own. */
struct layout {
    enum escpos_pitch pitch;
    enum alignment alignment;
    unsigned left_margin;
    unsigned print_width;
    unsigned x_units; /* to the inch */
    unsigned y_units;
    unsigned character_spacing;
    unsigned line_spacing; /* the least advance, in half rows */
    unsigned extra_rows;   /* added to a line's height */
};

struct style {
    unsigned width; /* multipliers */
    unsigned height;
    bool free_size; /* set by 1D 21, not by 1B 21 */
    bool bold;
    bool double_strike;
    bool italic;
    bool white_on_black;
    bool smooth;
    bool upside_down;
    bool color;
    unsigned underline_rows;
    unsigned strike_rows;
    enum ink strike_ink; /* INK_NONE for the text's own */
    enum ink background; /* 1D 85, which is off while this is INK_NONE */
    enum ink foreground;
    enum rotation rotation;
    enum script script;
    uint8_t code_page;
};

struct bar_style {
    unsigned height;
    unsigned module; /* 0 for the station's default */
    bool text_above;
    bool text_below;
    enum escpos_pitch text_pitch;
    unsigned pdf417_columns;
    unsigned pdf417_module;
    unsigned pdf417_row_height;
    unsigned qr_module;
    unsigned qr_level;
};

/* All that 1B 40 restores. */
struct modes {
    struct layout receipt;
    struct layout impact;
    bool spacing_is_for_impact;
    struct style style;
    struct bar_style bars;
    uint8_t tabs[MAX_TABS]; /* columns, ended by 0 */
    uint8_t logo;
    unsigned speed_cap;
};

/* What waits for a command that prints. Everything stands on the last row of `dots`. */
struct line {
    unsigned x;      /* from the left margin */
    unsigned extent; /* the right edge of what is placed; 0 if nothing is */
    unsigned height;
    unsigned columns; /* of text */
    unsigned text_start;
    unsigned text_end;
    struct style first_style;
    enum escpos_pitch first_pitch;
    bool wrapped; /* by the printer, for want of room */
    size_t text_size;
    char text[MAX_LINE_TEXT];
    uint8_t dots[MAX_LINE_ROWS][MAX_LINE_DOTS];
};

struct track {
    struct bitmap bitmap;
    unsigned half_rows; /* where the head stands; both stations feed in half rows */
    bool too_long;
};

struct printer {
    struct printer_setup setup;
    struct printer_observer observer;
    struct printer_status status;
    const struct escpos_command *command; /* being carried out, or NULL */
    uint64_t offset;
    enum escpos_command_id previous;
    struct modes modes;
    struct line line;
    struct track receipt;
    struct track form;
    struct bitmap logos[LOGO_SLOTS];
    struct bitmap graphics; /* waiting for 1D 28 4C to print them */
    unsigned graphics_x_scale;
    unsigned graphics_y_scale;
    size_t symbol_size;
    uint8_t symbol[MAX_SYMBOL_DATA];
    struct glyphs *glyphs;
};

typedef void command_handler(struct printer *printer, const struct escpos_command *command);

static inline bool is_tpg(const struct printer *printer)
{
    return printer->setup.model.dialect == ESCPOS_DIALECT_TPG;
}

static inline bool on_receipt(const struct printer *printer)
{
    return printer->status.station == ESCPOS_RECEIPT;
}

static inline struct layout *layout_of(struct printer *printer)
{
    return on_receipt(printer) ? &printer->modes.receipt : &printer->modes.impact;
}

static inline struct track *track_of(struct printer *printer)
{
    return on_receipt(printer) ? &printer->receipt : &printer->form;
}

/* A small first operand, which may be sent as a number or as its digit. */
static inline unsigned choice_of(const struct escpos_command *command)
{
    return command->operands[0] >= '0' ? command->operands[0] - '0' : command->operands[0];
}

#endif
