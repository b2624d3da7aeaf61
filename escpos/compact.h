/* The cheapest mix of the model's commands that prints the same dots as plain rows do: a shortest
 * path over a window of rows. Its steps are feeds, column bands, and either rows and repeated rows
 * or, on a model without those, GS v 0 blocks at a margin. For escpos/ alone. */
#ifndef ESCPOS_COMPACT_H
#define ESCPOS_COMPACT_H

#include "escpos/row_writer.h"

enum { COMPACT_WINDOW = 255 }; /* also the most that one command repeats */

/* Prints the first of `count` rows (at most COMPACT_WINDOW), guarded by row_writer_guard_row, and
 * returns how many. Unless they are the `last`, those near the end wait for what follows them. */
unsigned compact_put(struct row_writer *writer, const struct dot_row *rows, unsigned count,
                     bool last);

#endif
