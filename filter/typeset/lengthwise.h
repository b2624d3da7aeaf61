/* Blocks to printer commands, for text that runs along a form. Each form is gathered whole and
 * turned clockwise. Dots go first, as bands; then the form is backed up for the printer's own
 * characters, in page mode if the slip has it, and otherwise rotated one by one. */
#ifndef FILTER_TYPESET_LENGTHWISE_H
#define FILTER_TYPESET_LENGTHWISE_H

#include "filter/printout.h"
#include "filter/typeset/block.h"
#include "filter/typeset/text_area.h"

/* As send_blocks. */
bool lengthwise_send(struct blocks *blocks, const struct text_area *area,
                     struct printout *printout);

#endif
