/* Where a code that the printer makes for itself goes, given that only its greatest width is sure.
 */
#ifndef FILTER_RAW_NATIVE_CODE_H
#define FILTER_RAW_NATIVE_CODE_H

#include "filter/raw/state.h"

/* Sets the alignment and margin of `code`, which is likely to be `width` dots wide and at most
 * `widest`. False if it might not fit, and must be drawn. */
bool place_native_code(const struct epson *epson, unsigned width, unsigned widest,
                       struct escpos_code *code);

#endif
