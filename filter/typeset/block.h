/* A document that has been laid out, as blocks of paper in a temporary file. They wait there so
 * that an error moves no paper, and so that a run of them can be turned upside down.
 * A function that returns false has reported why. */
#ifndef FILTER_TYPESET_BLOCK_H
#define FILTER_TYPESET_BLOCK_H

#include "escpos/barcode.h"
#include "escpos/text.h"
#include "filter/spool.h"
#include "image/dot_row.h"

enum block_kind {
    BLOCK_TEXT,
    BLOCK_DOTS,
    BLOCK_CODE, /* one that the printer draws; it cannot be turned */
    BLOCK_GAP,
    BLOCK_PAGE_END,
    BLOCK_CUT,
};

enum { BLOCK_MAX_ROWS = 240 }; /* holds the tallest character */

struct letter {
    uint8_t byte;
    struct escpos_style style;
};

struct block {
    struct block_header {
        enum block_kind kind;
        unsigned rows;                       /* by which the paper advances */
        unsigned count;                      /* of letters, rows of dots or bytes of a code */
        bool line_feed;                      /* text: `rows` is the printer's own line spacing */
        const struct escpos_code_page *page; /* text: NULL if it is all ASCII */
    } header;
    union {
        struct letter letters[ESCPOS_MAX_COLUMNS];
        struct dot_row dots[BLOCK_MAX_ROWS]; /* from the left of the text area */
        struct {
            struct escpos_code format;
            uint8_t data[ESCPOS_MAX_CODE_SIZE];
        } code;
    };
};

/* Starts zeroed. */
struct blocks {
    struct spool spool;
    off_t size;
};

bool blocks_add(struct blocks *blocks, const struct block *block);

/* Turns all that was added since `blocks->size` was `start` through 180 degrees, on a text area of
 * `width` dots. */
bool blocks_turn(struct blocks *blocks, off_t start, unsigned width);

/* Adds to `to` the blocks that were added to `from` while its size grew from `start` to `end`. */
bool blocks_copy(struct blocks *to, struct blocks *from, off_t start, off_t end);

/* Calls `take` with each block in order, until it returns false. */
bool blocks_play(struct blocks *blocks, bool (*take)(void *context, struct block *block),
                 void *context);

/* The bytes by which a block adds to `size`. */
size_t block_stored_size(const struct block *block);

void blocks_close(struct blocks *blocks);

/* The first `width` dots of `row`, moved right by `shift`. They must stay within a row. */
struct dot_row dots_shifted(const struct dot_row *row, unsigned width, unsigned shift);

#endif
