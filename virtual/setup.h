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
    VIRTUAL_MAX_ROWS = 800000,       /* 100 m */
    VIRTUAL_JOURNAL_SIZE = 64 << 10, /* one sector of flash */
};

struct printer_setup {
    struct escpos_model model;
    struct escpos_head head;
    enum paper_type paper;
    unsigned max_rows;  /* of one piece */
    unsigned form_rows; /* the length of a slip, at 72 to the inch; 0 if it is not known */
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
    bool form_in;      /* a form is wanted or in use, and not yet handed back */
    bool realtime_off; /* by 1F 7A 00 */
    bool deselected;   /* by 1B 3D: all but that and real-time commands is dropped */
    bool page_mode;
    unsigned form_side; /* 1 after a flip */
    bool journal_on;
    bool journal_full; /* a line did not fit */
    size_t journal_used;
    bool has_logo;        /* in any slot */
    size_t flash_used;    /* by logos, those that were replaced too */
    bool logo_refused;    /* the last one did not fit */
    uint64_t rows_passed; /* by the head since the start, for pacing */
    uint64_t receipt_lines;
    uint64_t cuts;
    uint64_t slip_characters;
    uint64_t cheque_reads;
};

#endif
