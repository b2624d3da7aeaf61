/* A job's options, parsed and checked against its printer. The table is in options.c. */
#ifndef CUPSJOB_SETTINGS_H
#define CUPSJOB_SETTINGS_H

#include "escpos/image.h"
#include "escpos/model.h"
#include "image/halftone.h"

enum cut_media {
    CUT_END_OF_JOB,
    CUT_END_OF_PAGE,
    CUT_NEVER,
};

enum trim {
    TRIM_BOTH,
    TRIM_BOTTOM,
    TRIM_NONE,
};

enum moment {
    MOMENT_NEVER,
    MOMENT_BEFORE,
    MOMENT_AFTER,
};

enum cash_drawer {
    DRAWER_NONE,
    DRAWER_1_BEFORE,
    DRAWER_1_AFTER,
    DRAWER_2_BEFORE,
    DRAWER_2_AFTER,
};

enum paper_color {
    PAPER_AUTO, /* red for a colour job, else plain */
    PAPER_RED,
    PAPER_BLUE,
};

enum ink {
    INK_NONE, /* as a text colour, white */
    INK_BLACK,
    INK_COLOR,
};

enum text_rotation {
    ROTATION_NONE,
    ROTATION_CLOCKWISE,
    ROTATION_COUNTERCLOCKWISE,
};

enum text_fit {
    TEXT_FIT_AUTO,
    TEXT_FIT_WRAP,
};

enum raw_dialect {
    RAW_AUTO,
    RAW_EPSON,
    RAW_NATIVE,
};

enum {
    EXPIRY_NEVER = -1,
    GAP_KEEP = -1,
    LOGO_NONE = -1,
};

/* Every field that the table fills is an int. A choice that the model lacks never appears here. */
struct settings {
    const struct escpos_model *model;
    const struct escpos_head *head;
    int image_command; /* enum escpos_image_command */
    int color;         /* ColorModel=RGB, and the station is the receipt */
    int paper_color;   /* enum paper_color */
    int station;       /* enum escpos_station; a form's page size alone selects the slip */
    int halftone;      /* enum halftone_method */
    int darkness;      /* -2 to 2 */
    int cut;           /* enum cut_media */
    int trim;          /* enum trim */
    int max_gap_mm;    /* or GAP_KEEP */
    int max_gutter_mm; /* or GAP_KEEP */
    int drop_margin_lines;
    int extra_feed_mm;
    int drawer;        /* enum cash_drawer */
    int drawer_expiry; /* seconds, or EXPIRY_NEVER */
    int beep;          /* enum moment */
    int logo;          /* a slot, or LOGO_NONE */
    int upside_down;
    int collate;
    int speed;         /* a cap, or 0 */
    int slip_offset_x; /* in 0.1 mm, to the right */
    int slip_offset_y; /* in 0.1 mm, down */

    int text_width;      /* 1 to 8 */
    int text_height;     /* 1 to 8 */
    int text_color;      /* enum ink */
    int text_background; /* enum ink */
    int text_reverse;
    int text_smoothing;
    int text_bold;
    int text_underline;
    int text_rotation; /* enum text_rotation */
    int text_pitch;    /* enum escpos_pitch */
    int text_fit;      /* enum text_fit */
    int raw_dialect;   /* enum raw_dialect */
    int native_qr;     /* the owner says that the firmware prints QR codes */

    /* The form that PageSize names, in points, as the document sees it; zero for a roll size. */
    struct form_size {
        double width;
        double height;
        bool lengthwise; /* goes in by its short edge, so the page is turned */
    } form;
};

/* How to encode images for the receipt. */
struct escpos_image_format settings_image_format(const struct settings *settings);

/* How to make dots for the job's station and paper from rows of `width` pixels. */
struct halftone_format settings_halftone_format(const struct settings *settings, unsigned width,
                                                unsigned channels);

#endif
