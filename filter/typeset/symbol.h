/* A bar code or QR code as modules, made and checked by libzint. */
#ifndef FILTER_TYPESET_SYMBOL_H
#define FILTER_TYPESET_SYMBOL_H

#include <glib.h>

#include "escpos/barcode.h"
#include "filter/typeset/report.h"

struct symbol {
    enum escpos_symbology symbology;
    const char *name;
    bool two_widths; /* its elements are narrow or wide, in a ratio that the printer chooses */
    unsigned width;  /* in modules, with no quiet zone */
    unsigned height; /* 1 for bars */
    struct zint_symbol *zint;
};

/* UPC-A and EAN-13 become UPC-E and EAN-8 for short data. `data` is put in the form that
 * escpos_print_code takes. False after a warning that says why, and there is then nothing to free.
 */
bool symbol_make(struct symbol *symbol, const struct escpos_code *code, GString *data,
                 struct report *report);

bool symbol_is_dark(const struct symbol *symbol, unsigned x, unsigned y);

/* How many modules from (x, y) rightwards have its colour. */
unsigned symbol_run(const struct symbol *symbol, unsigned x, unsigned y);

/* The data as it is shown below bars, with any check digit. */
const char *symbol_caption(const struct symbol *symbol);

/* The most modules that a printer's own encoder could take for `size` bytes of the same data. */
unsigned symbol_widest(const struct symbol *symbol, size_t size);

void symbol_free(struct symbol *symbol);

#endif
