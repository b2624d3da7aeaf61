/* How a virtual printer is set up, and what can be seen of it from outside. */
#ifndef VIRTUAL_SETUP_H
#define VIRTUAL_SETUP_H

#include "virtual/bitmap.h"
#include "virtual/event.h"

enum paper_type {
    PAPER_MONO,
    PAPER_RED,
    PAPER_BLUE,
};

enum {
    VIRTUAL_MAX_ROWS = 800000, /* 100 m */
    VIRTUAL_KNIFE_ROWS = 152,  /* from the head to the knife */
};

struct printer_setup {
    struct escpos_model model;
    struct escpos_head head;
    enum paper_type paper;
    unsigned max_rows; /* of one piece */
};

struct printer_observer {
    void *context;
    void (*violation)(void *context, const struct event *event);
    void (*event)(void *context, const struct event *event);
    /* The observer takes the bitmap's dots, and frees them with bitmap_clear(). */
    void (*piece)(void *context, struct bitmap *bitmap);
};

/* What can be seen from outside between commands. */
struct printer_status {
    enum escpos_station station;
    enum paper_type paper;
    bool form_in;         /* a form is wanted or in use, and not yet handed back */
    bool realtime_off;    /* by 1F 7A 00 */
    bool has_logo;        /* in any slot */
    size_t flash_used;    /* by logos, those that were replaced too */
    bool logo_refused;    /* the last one did not fit */
    uint64_t rows_passed; /* by the head since the start, for pacing */
};

#endif
