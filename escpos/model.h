/* What differs between printers, as data. No code elsewhere asks which model it has. */
#ifndef ESCPOS_MODEL_H
#define ESCPOS_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The command set, which fixes operand meanings, status queries and real-time sequences. */
enum escpos_dialect {
    ESCPOS_DIALECT_TPG, /* CognitiveTPG and Wincor Nixdorf */
    ESCPOS_DIALECT_EPSON,
};

/* Each is set only where the model's guide, or failing that a sibling's, documents it. */
enum escpos_feature {
    ESCPOS_HAS_GSV0 = 1 << 0,              /* 1D 76 30 */
    ESCPOS_HAS_RASTER_ROW = 1 << 1,        /* 1D 82 */
    ESCPOS_HAS_REPEAT_ROW = 1 << 2,        /* 1B 2E */
    ESCPOS_HAS_DOT_FEED = 1 << 3,          /* 15 n */
    ESCPOS_HAS_TWO_COLORS = 1 << 4,        /* 1D 83, 1B 72 02, 1D 85, 1D 81 */
    ESCPOS_HAS_BEEPER = 1 << 5,            /* 1B 07 */
    ESCPOS_HAS_LOGOS = 1 << 6,             /* 1D 23, 1D 2F and the downloads */
    ESCPOS_HAS_SPEED_CAP = 1 << 7,         /* 1D A0 nL nH */
    ESCPOS_HAS_SLIP = 1 << 8,              /* 1B 63 30 04 */
    ESCPOS_HAS_VALIDATION = 1 << 9,        /* 1B 63 30 08 */
    ESCPOS_HAS_MICR = 1 << 10,             /* 1B 77 01; the reader is an option, so ask 1D 49 02 */
    ESCPOS_HAS_MICR_EJECT = 1 << 11,       /* its 1B 77 01 also ejects the cheque */
    ESCPOS_HAS_CHEQUE_FLIP = 1 << 12,      /* 1B 77 46, 1B 77 47 */
    ESCPOS_HAS_COUNTERCLOCKWISE = 1 << 13, /* 1B 12 */
    ESCPOS_HAS_BAR_CODES = 1 << 14,        /* 1D 6B */
    ESCPOS_HAS_QR_FIRMWARE = 1 << 15,      /* some firmware has 1D 28 6B; the owner must say so */
    ESCPOS_HAS_SLIP_LAYOUT = 1 << 16,      /* the slip obeys double height, margins, alignment */
    ESCPOS_HAS_COMPRESSED_SLIP = 1 << 17,  /* the slip starts in compressed pitch */
    ESCPOS_HAS_ONE_WAY = 1 << 18,          /* 1B 55 */
    ESCPOS_HAS_SMOOTHING = 1 << 19,        /* 1D 62 */
    ESCPOS_HAS_SLIP_PAGE_MODE = 1 << 20,   /* 1B 4C with the slip selected */
    ESCPOS_HAS_SLIP_ROTATION = 1 << 21,    /* the guide says that 1B 56 and 1B 12 act on the slip */
    ESCPOS_HAS_JOURNAL = 1 << 22,          /* 1F 0A */
    ESCPOS_HAS_DEVICE_SELECT = 1 << 23,    /* it obeys 1B 3D; the others take it and do nothing */
    ESCPOS_HAS_VALIDATION_STATUS = 1 << 24,  /* 1D 04 06 */
    ESCPOS_HAS_TALL_GLYPHS = 1 << 25,        /* 1F 26 */
    ESCPOS_HAS_FLASH_AREAS = 1 << 26,        /* 1D 22 80, 1D 22 81, 1D 40 33 */
    ESCPOS_HAS_FINE_BARS = 1 << 27,          /* 1D 77 goes down to 1, and starts at 2 */
    ESCPOS_HAS_ALIGNED_SLIP_CODES = 1 << 28, /* 1B 61 moves a bar code on the slip */
};

enum escpos_station {
    ESCPOS_RECEIPT,
    ESCPOS_SLIP,
    ESCPOS_VALIDATION,
};

enum escpos_pitch {
    ESCPOS_PITCH_STANDARD,
    ESCPOS_PITCH_COMPRESSED,
    ESCPOS_PITCH_COUNT,
};

enum {
    ESCPOS_MAX_HEADS = 2,
    ESCPOS_SLIP_X_DPI = 140, /* half dots: two neighbours cannot both fire */
    ESCPOS_SLIP_Y_DPI = 72,
    /* In page mode the slip counts half dots in both directions. */
    ESCPOS_SLIP_PAGE_X_DPI = 160,
    ESCPOS_SLIP_PAGE_Y_DPI = 144,
    ESCPOS_SLIP_PAGE_DOTS = 400, /* across, at first, and the most on a B780 with wide margins */
    ESCPOS_SLIP_PAGE_MAX_DOTS = 484,  /* otherwise */
    ESCPOS_VALIDATION_ROWS = 40,      /* four lines, as the printer is delivered */
    ESCPOS_VALIDATION_MAX_ROWS = 150, /* fifteen, the most that it can be set to */
};

/* The thermal head at one setting of the printer's paper width. */
struct escpos_head {
    const char *name; /* the PaperWidth choice; NULL in an unused slot */
    unsigned dots;    /* a multiple of 8, centred on the paper */
    unsigned dpi;
    unsigned paper_dots;
    unsigned columns[ESCPOS_PITCH_COUNT];
    unsigned knife_rows; /* from the head to the knife */
};

/* The impact station; all zero on a model without one. */
struct escpos_slip {
    unsigned dots;
    unsigned columns[ESCPOS_PITCH_COUNT];
    unsigned rotated_columns;   /* turned characters across the form, in either pitch */
    unsigned right_margin_dots; /* from the last dot to the form's right edge */
    unsigned bottom_margin_rows;
};

/* A receipt character cell, in dots. */
struct escpos_font {
    unsigned width[ESCPOS_PITCH_COUNT];
    unsigned height[ESCPOS_PITCH_COUNT];
    unsigned two_color_height; /* when the printer is set to two-colour paper */
};

struct escpos_code_page {
    uint8_t number;       /* the operand of 1B 74 */
    const char *encoding; /* the iconv name; NULL ends a list */
};

struct escpos_usb_id {
    uint16_t vendor;         /* 0 if unknown */
    uint16_t product;        /* in printer-class mode; 0 if unknown */
    uint16_t native_product; /* in the vendor's own mode, whose protocol is unknown; or 0 */
};

struct escpos_model {
    const char *name; /* of the PPD, and on the command line */
    const char *manufacturer;
    const char *product;
    enum escpos_dialect dialect;
    unsigned features;
    struct escpos_head heads[ESCPOS_MAX_HEADS]; /* the default first */
    struct escpos_slip slip;
    struct escpos_font font;
    const struct escpos_code_page *code_pages; /* the start-up page first */
    struct escpos_usb_id usb;
    uint8_t printer_id; /* the reply to 1D 49 01; 0 if unknown */
    uint16_t tcp_port;
};

/* The model at `index` in the table, or NULL past its end. */
const struct escpos_model *escpos_model_at(size_t index);

/* NULL if no model has that name. */
const struct escpos_model *escpos_model_named(const char *name);

/* The model to assume when nothing says which it is. */
const struct escpos_model *escpos_default_model(void);

/* NULL if the model has no such paper width. */
const struct escpos_head *escpos_head_named(const struct escpos_model *model, const char *name);

/* True if the model has every feature in the mask. */
static inline bool escpos_has(const struct escpos_model *model, unsigned features)
{
    return (model->features & features) == features;
}

#endif
