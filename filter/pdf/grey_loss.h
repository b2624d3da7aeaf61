/* Pages are drawn in grey, which is faster, but there red words on green are all but gone. This
 * tells from the grey rows that a page may have such lettering. */
#ifndef FILTER_PDF_GREY_LOSS_H
#define FILTER_PDF_GREY_LOSS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts zeroed. */
struct grey_loss {
    bool found;
    unsigned last_y;
    unsigned faint_rows; /* running, with faint marks */
    unsigned tint_rows;  /* running, that begin with `tint` */
    uint8_t tint;
    bool tint_is_marked;
};

/* Takes row `y`, from its first ink to its last. Rows without ink are left out. */
void grey_loss_add_row(struct grey_loss *loss, unsigned y, const uint8_t *ink, size_t width);

/* After the last row. */
bool grey_loss_is_suspected(const struct grey_loss *loss);

#endif
