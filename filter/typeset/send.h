/* Blocks to printer commands. */
#ifndef FILTER_TYPESET_SEND_H
#define FILTER_TYPESET_SEND_H

#include "filter/printout.h"
#include "filter/typeset/block.h"
#include "filter/typeset/text_area.h"

/* Writes every block to `printout`, and leaves the printer in its start-up style.
 * False after a cancel or a reported error. */
bool send_blocks(struct blocks *blocks, const struct text_area *area, struct printout *printout);

#endif
