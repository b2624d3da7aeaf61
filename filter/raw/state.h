/* The Epson that a job believes it is printing on. */
#ifndef FILTER_RAW_STATE_H
#define FILTER_RAW_STATE_H

#include "escpos/epson_parse.h"
#include "filter/raw/charset.h"
#include "filter/raw/fit.h"
#include "filter/raw/page.h"
#include "filter/raw/painter.h"
#include "filter/raw/store.h"
#include "filter/raw/writer.h"

enum {
    MAX_TABS = 32,
    USER_GLYPHS = 95, /* of each font, from the space on */
    MAX_USER_KANJI = 94,
    MAX_MACRO = 2048,
    SYMBOL_KINDS = 7,
    SYMBOL_SETTINGS = 6,
    DEFAULT_SPACING = -1,
};

struct bar_modes {
    unsigned height;
    unsigned module;
    bool text_above;
    bool text_below;
    bool font_b;
};

/* The operands that each of a symbol's settings was last given; zero if it has not been. */
struct symbol_modes {
    uint8_t settings[SYMBOL_SETTINGS][2];
};

struct user_kanji {
    unsigned code;
    struct user_glyph glyph;
};

/* All that ESC @ restores. Lengths are in dots. */
struct modes {
    struct text_style style;
    bool double_strike;
    struct text_style kanji; /* its size, spacing and underline */
    unsigned kanji_left;     /* white before each */
    struct charset_modes charset;
    bool uses_glyphs;
    struct user_glyph glyphs[2][USER_GLYPHS]; /* of font A, and font B */
    struct user_kanji user_kanji[MAX_USER_KANJI];

    struct area area; /* its width may pass the paper's */
    unsigned tabs[MAX_TABS];
    unsigned x_units; /* to the inch; 0 for the printer's own */
    unsigned y_units;
    long spacing; /* of lines, in half dots; or DEFAULT_SPACING */
    struct page_modes page;

    struct bar_modes bars;
    struct symbol_modes symbols[SYMBOL_KINDS];
    unsigned clone_symbol; /* as GS Z numbers them */
};

struct epson {
    const struct settings *settings;
    struct report *report;
    struct charset *charset;
    struct painter *painter;
    struct fitter fitter;
    struct writer writer;
    bool is_first_copy; /* the others open no drawer and make no sound */
    uint64_t offset;    /* of the command being carried out */
    enum epson_id previous;
    bool noted[EPSON_ID_COUNT];

    struct modes modes;
    struct text_line line;
    struct page page;
    struct store store;
    GBytes *symbol_data[SYMBOL_KINDS];
    bool half_row;      /* is left over from the feeds so far */
    bool feeds_in_dots; /* the job's ESC J counts whole dots */
    bool deselected;
    bool has_reset; /* so nothing in RAM is from an earlier job */
};

/* Carries out one command. */
typedef void command_handler(struct epson *epson, const struct epson_command *command);

#endif
