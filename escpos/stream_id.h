/* The commands that escpos_parse() tells apart; stream_table.c has their bytes. Codes that mean
 * the same share an id. */
#ifndef ESCPOS_STREAM_ID_H
#define ESCPOS_STREAM_ID_H

enum escpos_command_id {
    ESCPOS_CMD_NONE,
    ESCPOS_CMD_TEXT,

    /* Images */
    ESCPOS_CMD_RASTER_ROW,
    ESCPOS_CMD_COLOR_ROW,
    ESCPOS_CMD_REPEAT_ROW,
    ESCPOS_CMD_COLUMN_IMAGE,
    ESCPOS_CMD_DENSE_COLUMNS,
    ESCPOS_CMD_RASTER_IMAGE,
    ESCPOS_CMD_VARIABLE_IMAGE,
    ESCPOS_CMD_BMP_GRAPHICS,
    ESCPOS_CMD_GRAPHICS,

    /* Feeds */
    ESCPOS_CMD_LINE_FEED,
    ESCPOS_CMD_CARRIAGE_RETURN,
    ESCPOS_CMD_PRINT_AND_FEED,
    ESCPOS_CMD_PRINT_AND_FEED_LINES,
    ESCPOS_CMD_FEED_ROWS,
    ESCPOS_CMD_FEED_LINES,
    ESCPOS_CMD_REVERSE_FEED,
    ESCPOS_CMD_REVERSE_LINES,
    ESCPOS_CMD_REVERSE_ROWS,

    /* Knife, drawer and beeper */
    ESCPOS_CMD_CUT,
    ESCPOS_CMD_PARTIAL_CUT,
    ESCPOS_CMD_DRAWER,
    ESCPOS_CMD_BEEP,

    /* Position and spacing */
    ESCPOS_CMD_TAB,
    ESCPOS_CMD_SET_TABS,
    ESCPOS_CMD_POSITION,
    ESCPOS_CMD_MOVE,
    ESCPOS_CMD_COLUMN,
    ESCPOS_CMD_ALIGN,
    ESCPOS_CMD_LEFT_MARGIN,
    ESCPOS_CMD_PRINT_WIDTH,
    ESCPOS_CMD_MOTION_UNITS,
    ESCPOS_CMD_CHARACTER_SPACING,
    ESCPOS_CMD_DEFAULT_SPACING,
    ESCPOS_CMD_LINE_SPACING,
    ESCPOS_CMD_EXTRA_ROWS,
    ESCPOS_CMD_SPACING_60THS,
    ESCPOS_CMD_SPACING_360THS,
    ESCPOS_CMD_LINE_START,

    /* Text styles */
    ESCPOS_CMD_PRINT_MODE,
    ESCPOS_CMD_SIZE,
    ESCPOS_CMD_DOUBLE_WIDTH,
    ESCPOS_CMD_SINGLE_WIDTH,
    ESCPOS_CMD_PITCH,
    ESCPOS_CMD_BOLD,
    ESCPOS_CMD_DOUBLE_STRIKE,
    ESCPOS_CMD_UNDERLINE,
    ESCPOS_CMD_ITALIC,
    ESCPOS_CMD_ITALIC_OFF,
    ESCPOS_CMD_SCRIPT,
    ESCPOS_CMD_WHITE_ON_BLACK,
    ESCPOS_CMD_SMOOTHING,
    ESCPOS_CMD_CLOCKWISE,
    ESCPOS_CMD_COUNTERCLOCKWISE,
    ESCPOS_CMD_UPSIDE_DOWN,
    ESCPOS_CMD_CODE_PAGE,
    ESCPOS_CMD_NATIONAL_SET,
    ESCPOS_CMD_CHARACTER_SET,

    /* Characters that a job defines */
    ESCPOS_CMD_DEFINE_GLYPHS,
    ESCPOS_CMD_DEFINE_TALL_GLYPHS,
    ESCPOS_CMD_DROP_GLYPH,
    ESCPOS_CMD_COPY_GLYPHS,

    /* Two-byte characters */
    ESCPOS_CMD_KANJI_ON,
    ESCPOS_CMD_KANJI_OFF,
    ESCPOS_CMD_KANJI_MODE,
    ESCPOS_CMD_KANJI_UNDERLINE,
    ESCPOS_CMD_KANJI_ENCODING,
    ESCPOS_CMD_KANJI_SPACING,
    ESCPOS_CMD_KANJI_SIZE,
    ESCPOS_CMD_DEFINE_KANJI,
    ESCPOS_CMD_DROP_KANJI,

    /* Colour */
    ESCPOS_CMD_COLOR,
    ESCPOS_CMD_PAPER_TYPE,
    ESCPOS_CMD_REVERSE_COLOR,
    ESCPOS_CMD_STRIKE_THROUGH,

    /* Logos */
    ESCPOS_CMD_SELECT_LOGO,
    ESCPOS_CMD_LOGO_MEMORY,
    ESCPOS_CMD_SHARE_FLASH,
    ESCPOS_CMD_ERASE_FLASH,
    ESCPOS_CMD_STORE_COLUMN_LOGO,
    ESCPOS_CMD_STORE_ROW_LOGO,
    ESCPOS_CMD_STORE_BMP_LOGO,
    ESCPOS_CMD_STORE_FLASH_LOGOS,
    ESCPOS_CMD_PRINT_LOGO,
    ESCPOS_CMD_PRINT_FLASH_LOGO,
    ESCPOS_CMD_PRINT_COLOR_LOGO,
    ESCPOS_CMD_PRINT_LOGO_AND_CUT,

    /* Bar codes */
    ESCPOS_CMD_BAR_CODE,
    ESCPOS_CMD_BAR_HEIGHT,
    ESCPOS_CMD_BAR_WIDTH,
    ESCPOS_CMD_BAR_TEXT,
    ESCPOS_CMD_BAR_TEXT_PITCH,
    ESCPOS_CMD_PDF417_SHAPE,
    ESCPOS_CMD_SYMBOL,
    ESCPOS_CMD_CLONE_SYMBOL_KIND,
    ESCPOS_CMD_CLONE_SYMBOL,

    /* Stations and forms */
    ESCPOS_CMD_SELECT_STATION,
    ESCPOS_CMD_SELECT_SLIP,
    ESCPOS_CMD_SELECT_RECEIPT,
    ESCPOS_CMD_FORM_FEED,
    ESCPOS_CMD_RELEASE_FORM,
    ESCPOS_CMD_SPACING_STATION,

    /* Page mode */
    ESCPOS_CMD_PAGE_MODE,
    ESCPOS_CMD_STANDARD_MODE,
    ESCPOS_CMD_PAGE_DIRECTION,
    ESCPOS_CMD_PAGE_AREA,
    ESCPOS_CMD_PAGE_POSITION,
    ESCPOS_CMD_PAGE_MOVE,
    ESCPOS_CMD_PRINT_PAGE,
    ESCPOS_CMD_CANCEL, /* outside page mode, the named models open the platen */

    /* Cheques */
    ESCPOS_CMD_READ_MICR,
    ESCPOS_CMD_READ_MICR_AND_HOLD,
    ESCPOS_CMD_REPEAT_MICR,
    ESCPOS_CMD_FLIP_CHEQUE,
    ESCPOS_CMD_FLIP_AND_REPORT,

    /* The electronic journal */
    ESCPOS_CMD_JOURNAL_ON,
    ESCPOS_CMD_JOURNAL_OFF,
    ESCPOS_CMD_ERASE_JOURNAL,
    ESCPOS_CMD_PRINT_JOURNAL,
    ESCPOS_CMD_JOURNAL_STATUS,
    ESCPOS_CMD_JOURNAL_SIZE,
    ESCPOS_CMD_FLUSH_JOURNAL,
    ESCPOS_CMD_JOURNAL_STATIONS,

    /* Real time */
    ESCPOS_CMD_REALTIME_STATUS,
    ESCPOS_CMD_REALTIME_SUMMARY,
    ESCPOS_CMD_REALTIME_REQUEST,
    ESCPOS_CMD_REALTIME_DRAWER,
    ESCPOS_CMD_REALTIME_BEEP,
    ESCPOS_CMD_POWER_OFF,
    ESCPOS_CMD_CLEAR_BUFFERS,
    ESCPOS_CMD_REALTIME_SWITCH,
    ESCPOS_CMD_REALTIME_CHOICE, /* Epson's 1D 28 44, which acts on 10 14 alone */
    ESCPOS_CMD_SELECT_DEVICE,
    ESCPOS_CMD_CLEAR,

    /* Queries that wait their turn */
    ESCPOS_CMD_STATUS,
    ESCPOS_CMD_PAPER_STATUS,
    ESCPOS_CMD_DRAWER_STATUS,
    ESCPOS_CMD_PRINTER_ID,
    ESCPOS_CMD_UNSOLICITED_STATUS,
    ESCPOS_CMD_READ_DIAGNOSTIC,
    ESCPOS_CMD_FIRMWARE_VERSION,
    ESCPOS_CMD_READ_COUNTER,
    ESCPOS_CMD_REQUEST_RESPONSE, /* the data is 30 30 and the four bytes to send back */

    /* The printer as a whole */
    ESCPOS_CMD_NUL,
    ESCPOS_CMD_RESET,
    ESCPOS_CMD_SPEED_CAP,
    ESCPOS_CMD_WRITE_DIAGNOSTIC, /* any 1D 49 40 n that is not a read */
    ESCPOS_CMD_DEFINE_MACRO,
    ESCPOS_CMD_RUN_MACRO,

    /* Groups whose members differ only by name */
    ESCPOS_CMD_EFFECT,      /* a ColorPOS effect that a first operand of 0 turns off */
    ESCPOS_CMD_UNDRAWN,     /* marks that the guides do not describe well enough to draw */
    ESCPOS_CMD_UNSEEN,      /* leaves no trace on paper */
    ESCPOS_CMD_SETTING,     /* changes stored configuration */
    ESCPOS_CMD_OTHER_QUERY, /* its reply's format is not known */

    ESCPOS_CMD_COUNT
};

/* What a command does; it may do several of these. */
enum escpos_class {
    ESCPOS_CLASS_TEXT = 1 << 0,         /* characters; may be split anywhere */
    ESCPOS_CLASS_PRINT = 1 << 1,        /* makes marks, now or when the line is printed */
    ESCPOS_CLASS_IMAGE = 1 << 2,        /* its data is dots */
    ESCPOS_CLASS_FEED = 1 << 3,         /* moves paper, mostly after printing a waiting line */
    ESCPOS_CLASS_MODE = 1 << 4,         /* changes a setting that power-off forgets */
    ESCPOS_CLASS_STATION = 1 << 5,      /* selects a station, or handles a form */
    ESCPOS_CLASS_CUT = 1 << 6,          /* works the knife */
    ESCPOS_CLASS_DRAWER = 1 << 7,       /* opens a cash drawer */
    ESCPOS_CLASS_BEEP = 1 << 8,         /* sounds the beeper */
    ESCPOS_CLASS_QUERY = 1 << 9,        /* makes the printer answer */
    ESCPOS_CLASS_REALTIME = 1 << 10,    /* is obeyed on arrival, ahead of the buffer */
    ESCPOS_CLASS_NONVOLATILE = 1 << 11, /* writes, or may write, memory that outlasts power-off */
    ESCPOS_CLASS_CLONE = 1 << 12,       /* Epson lacks it, and some of its imitators have it */
};

#endif
