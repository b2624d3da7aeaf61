/* What a command in Epson's dialect does. */
#ifndef ESCPOS_EPSON_ID_H
#define ESCPOS_EPSON_ID_H

enum epson_id {
    EPSON_UNKNOWN,      /* dropped by an Epson; what follows it is read as new commands */
    EPSON_OUT_OF_RANGE, /* ends at the operand that is wrong */
    EPSON_NO_EFFECT,    /* on paper: padding, sensors, buttons, density, speed */
    EPSON_UNSUPPORTED,  /* of known length, and of an effect that this project does not know */
    EPSON_SETTING,      /* writes the printer's flash */

    /* Text and its styles */
    EPSON_TEXT,
    EPSON_PRINT_MODE,
    EPSON_FONT,
    EPSON_SIZE,
    EPSON_BOLD,
    EPSON_DOUBLE_STRIKE,
    EPSON_UNDERLINE,
    EPSON_ITALIC,
    EPSON_ITALIC_OFF,
    EPSON_REVERSE,
    EPSON_SMOOTHING,
    EPSON_CLOCKWISE,
    EPSON_UPSIDE_DOWN,
    EPSON_COLOR,
    EPSON_CHARACTER_SPACING,
    EPSON_CODE_PAGE,
    EPSON_NATIONAL_SET,
    EPSON_ENCODING, /* FS ( C: 1 for code pages, 2 for UTF-8 */
    EPSON_USER_GLYPHS,
    EPSON_DEFINE_GLYPHS,
    EPSON_DELETE_GLYPH,
    EPSON_KANJI_ON,
    EPSON_KANJI_OFF,
    EPSON_KANJI_MODE,
    EPSON_KANJI_UNDERLINE,
    EPSON_KANJI_CODING,
    EPSON_KANJI_SPACING,
    EPSON_KANJI_QUADRUPLE,
    EPSON_DEFINE_KANJI,
    EPSON_DELETE_KANJI,

    /* Positions and feeds */
    EPSON_TAB,
    EPSON_SET_TABS,
    EPSON_POSITION,
    EPSON_MOVE,
    EPSON_ALIGN,
    EPSON_LEFT_MARGIN,
    EPSON_PRINT_WIDTH,
    EPSON_LINE_START,
    EPSON_MOTION_UNITS,
    EPSON_DEFAULT_SPACING,
    EPSON_LINE_SPACING,
    EPSON_LINE_SPACING_60,  /* in 1/60 in */
    EPSON_LINE_SPACING_360, /* in 1/360 in */
    EPSON_LINE_FEED,
    EPSON_CARRIAGE_RETURN,
    EPSON_FORM_FEED,
    EPSON_FEED,
    EPSON_FEED_LINES,
    EPSON_REVERSE_FEED,
    EPSON_REVERSE_LINES,
    EPSON_RULE,          /* GS ( Q, across the paper in standard mode */
    EPSON_VERTICAL_RULE, /* begins or ends one */

    /* Pictures */
    EPSON_COLUMN_IMAGE,
    EPSON_RASTER_IMAGE,
    EPSON_TALL_COLUMN_IMAGE,
    EPSON_BUFFER_ROWS,
    EPSON_BUFFER_COLUMNS,
    EPSON_PRINT_BUFFER,
    EPSON_DEFINE_IMAGE,
    EPSON_PRINT_IMAGE,
    EPSON_DEFINE_LOGOS,
    EPSON_PRINT_LOGO,
    EPSON_DEFINE_FLASH_ROWS,
    EPSON_DEFINE_FLASH_COLUMNS,
    EPSON_DEFINE_FLASH_BMP,
    EPSON_PRINT_FLASH,
    EPSON_DELETE_FLASH,
    EPSON_DELETE_ALL_FLASH,
    EPSON_DEFINE_RAM_ROWS,
    EPSON_DEFINE_RAM_COLUMNS,
    EPSON_DEFINE_RAM_BMP,
    EPSON_PRINT_RAM,
    EPSON_DELETE_RAM,
    EPSON_DELETE_ALL_RAM,

    /* Bar codes. The first operand of the EPSON_SYMBOL_ ones is the kind of symbol. */
    EPSON_BAR_CODE,
    EPSON_BAR_HEIGHT,
    EPSON_BAR_MODULE,
    EPSON_BAR_TEXT,
    EPSON_BAR_TEXT_FONT,
    EPSON_SYMBOL_SETTING,
    EPSON_SYMBOL_DATA,
    EPSON_SYMBOL_PRINT,
    EPSON_CLONE_SYMBOL_KIND,
    EPSON_CLONE_SYMBOL,

    /* Page mode */
    EPSON_PAGE_MODE,
    EPSON_STANDARD_MODE,
    EPSON_PAGE_AREA,
    EPSON_PAGE_DIRECTION,
    EPSON_PAGE_POSITION,
    EPSON_PAGE_MOVE,
    EPSON_PAGE_LINE,
    EPSON_PAGE_RECTANGLE,
    EPSON_PRINT_PAGE,
    EPSON_CANCEL_PAGE,

    /* The printer as a whole */
    EPSON_RESET,
    EPSON_SELECT_DEVICE,
    EPSON_SELECT_STATION,
    EPSON_RELEASE_FORM,
    EPSON_CUT, /* GS V has operands; ESC i and ESC m have none */
    EPSON_DRAWER,
    EPSON_BEEP,         /* ESC B n t */
    EPSON_BEEP_PATTERN, /* ESC ( A */
    EPSON_DEFINE_MACRO,
    EPSON_RUN_MACRO,

    /* Real time */
    EPSON_REALTIME_STATUS,  /* DLE EOT n [a] */
    EPSON_REALTIME_REQUEST, /* DLE ENQ n */
    EPSON_REALTIME_DRAWER,  /* DLE DC4 1 m t */
    EPSON_REALTIME_POWER_OFF,
    EPSON_REALTIME_BEEP,
    EPSON_REALTIME_REPORT, /* DLE DC4 7 m */
    EPSON_REALTIME_CLEAR,

    /* Queries that wait their turn */
    EPSON_STATUS,           /* GS r n */
    EPSON_PAPER_STATUS,     /* ESC v */
    EPSON_DRAWER_STATUS,    /* ESC u n */
    EPSON_PRINTER_ID,       /* GS I n */
    EPSON_AUTOMATIC_STATUS, /* GS a n */
    EPSON_PROCESS_ID,       /* GS ( H: the data is 30 30 and the four bytes to return */
    EPSON_OTHER_QUERY,

    EPSON_ID_COUNT
};

#endif
