/* The virtual printer's insides, shared by the files that carry out commands. */
#ifndef VIRTUAL_STATE_H
#define VIRTUAL_STATE_H

#include <glib.h>

#include "virtual/glyph.h"
#include "virtual/setup.h"

enum {
    MAX_LINE_DOTS = 4096, /* and either side of a page */
    LINE_BASELINE = 8 * 27,
    MAX_LINE_ROWS = LINE_BASELINE + 8 * 3,
    MAX_LINE_TEXT = 1024,
    MAX_TABS = 32,
    MAX_SYMBOL_DATA = 7089,
    SYMBOL_KINDS = 7,
    MAX_MACRO = 2048,
    EPSON_DESCENT = 3, /* the rows of its larger font that lie below the baseline */
    SLIP_CELL_ROWS = 7,
};

enum rotation { UPRIGHT, CLOCKWISE, COUNTERCLOCKWISE };
enum alignment { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };
enum clone_symbol { CLONE_PDF417, CLONE_DATA_MATRIX, CLONE_QR };
enum script { SCRIPT_NORMAL, SCRIPT_BELOW, SCRIPT_ABOVE };

struct box {
    long x;
    long y;
    unsigned width;
    unsigned height;
};

struct spacing {
    unsigned character;
    unsigned line;       /* the least advance, in half rows */
    unsigned extra_rows; /* added to a line's height */
};

/* Settings of which the receipt and the impact station each have their own. */
struct layout {
    enum escpos_pitch pitch;
    enum alignment alignment;
    unsigned left_margin;
    unsigned print_width;
    unsigned x_units; /* to the inch */
    unsigned y_units;
    struct spacing spacing;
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
    uint8_t national_set;
    bool user_glyphs;
};

/* Two-byte characters have a size, underline and spacing of their own. */
struct kanji_style {
    bool on;
    bool shift_jis;
    bool beyond_jis; /* the job has sent a byte that JIS lacks */
    uint8_t lead;    /* the first byte of a pair, or 0 */
    unsigned width;
    unsigned height;
    unsigned underline_rows;
    unsigned left_spacing;
    unsigned right_spacing;
};

struct pdf417_style {
    unsigned columns; /* 0 for as the data needs; likewise `rows` */
    unsigned rows;
    unsigned module;
    unsigned row_height; /* in dots on the named models, in modules on an Epson */
    unsigned level;
    unsigned tenths; /* of the data, to spend on correction in place of `level`; or 0 */
    bool truncated;
};

struct bar_style {
    unsigned height;
    unsigned module; /* 0 for the station's default */
    bool text_above;
    bool text_below;
    enum escpos_pitch text_pitch;
    struct pdf417_style pdf417;
    unsigned modules[SYMBOL_KINDS]; /* of the square codes */
    unsigned qr_level;
    bool micro_qr;
    enum clone_symbol clone_kind;
};

/* All that 1B 40 restores. */
struct modes {
    struct layout receipt;
    struct layout impact;
    bool spacing_is_for_impact;
    struct style style;
    struct bar_style bars;
    struct kanji_style kanji;
    unsigned tabs[MAX_TABS]; /* ended by 0; columns on the named models, dots on an Epson */
    struct spacing page_spacing;
    struct box page_area; /* the station's default, while its width is 0 */
    unsigned page_direction;
    bool page_used; /* on `page_station` */
    enum escpos_station page_station;
    uint8_t logo;
    unsigned speed_cap;
};

/* What waits for a command that prints. Its baseline is above row LINE_BASELINE of `dots`. */
struct line {
    unsigned x;      /* from the left margin */
    unsigned extent; /* the right edge of what is placed; 0 if nothing is */
    unsigned ascent;
    unsigned descent;
    bool half_rows;   /* its rows are, for turned characters on a form */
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
    unsigned half_rows;  /* where the head stands; both stations feed in half rows */
    unsigned last_print; /* where it stood when it last printed */
    bool too_long;
    bool past_rollers;
    bool paged; /* a page was printed on it */
};

/* A line of text as the "text" event tells of it. */
struct text_line {
    char *text;
    struct box box;
    unsigned degrees; /* by which its characters are turned clockwise */
    bool wrapped;
    bool upside_down;
};

/* What page mode has gathered. On a slip its dots are half dots both ways. */
struct page {
    struct bitmap bitmap;
    GArray *lines;      /* of struct text_line */
    unsigned half_rows; /* from the area's start, at right angles to the lines */
    bool at_baseline;   /* otherwise that is the top of the next line */
    bool clipped;
    bool printed; /* as it stands */
};

struct macro {
    bool recording;
    size_t size;
    uint8_t bytes[MAX_MACRO];
};

struct symbol_data {
    size_t size;
    uint8_t bytes[MAX_SYMBOL_DATA];
};

struct printer {
    struct printer_setup setup;
    struct printer_observer observer;
    struct printer_status status;
    const struct escpos_command *command; /* being carried out, or NULL */
    uint64_t offset;
    size_t unread; /* how many of its last bytes turn out not to belong to it */
    enum escpos_command_id previous;
    bool dropping; /* it has been said that a deselected printer drops commands */
    struct modes modes;
    struct line line;
    struct track receipt;
    struct track form;
    struct page page;
    GHashTable *stored; /* logos and the job's own characters: see store.h */
    bool logos_to_ram;
    unsigned logo_sectors;
    GString *journal;
    unsigned journal_stations; /* a bit for each that is always journalled */
    struct macro macro;
    struct bitmap graphics; /* waiting for 1D 28 4C to print them */
    unsigned graphics_x_scale;
    unsigned graphics_y_scale;
    struct symbol_data symbols[SYMBOL_KINDS];
    struct glyphs *glyphs;
};

typedef void command_handler(struct printer *printer, const struct escpos_command *command);

static inline bool box_holds(struct box box, long x, long y)
{
    return x >= box.x && x < box.x + (long)box.width && y >= box.y && y < box.y + (long)box.height;
}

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

static inline struct spacing *spacing_of(struct printer *printer)
{
    return printer->status.page_mode ? &printer->modes.page_spacing : &layout_of(printer)->spacing;
}

static inline bool on_slip_page(const struct printer *printer)
{
    return printer->status.page_mode && !on_receipt(printer);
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
