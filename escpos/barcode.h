/* Bar codes, QR codes and PDF417 that the printer draws itself, on the receipt. */
#ifndef ESCPOS_BARCODE_H
#define ESCPOS_BARCODE_H

#include "escpos/buffer.h"
#include "escpos/model.h"

enum escpos_symbology {
    ESCPOS_UPC_A,
    ESCPOS_UPC_E,
    ESCPOS_EAN_13,
    ESCPOS_EAN_8,
    ESCPOS_CODE_39,
    ESCPOS_ITF,
    ESCPOS_CODABAR,
    ESCPOS_CODE_93,
    ESCPOS_CODE_128,
    ESCPOS_QR,
};

/* Numbered as 1B 61 numbers them. */
enum escpos_alignment {
    ESCPOS_LEFT,
    ESCPOS_CENTER,
    ESCPOS_RIGHT,
};

struct escpos_code {
    enum escpos_symbology symbology;
    unsigned module; /* in dots: 2 to 5 for bars, 1 to 16 for QR */
    unsigned height; /* of bars: 1 to 255 */
    bool caption;    /* the data in characters, below bars */
    unsigned level;  /* of QR error correction: 0 to 3 for L, M, Q and H */
    enum escpos_alignment alignment;
    unsigned left_margin; /* in dots */
    bool caption_above;
};

/* Within what 1D 70 takes. */
struct escpos_pdf417 {
    unsigned columns;    /* 7 to 30 */
    unsigned module;     /* in dots: 1 to 7 */
    unsigned row_height; /* in dots: 2 to 25 */
};

enum { ESCPOS_MAX_CODE_SIZE = 700, ESCPOS_MIN_PDF417_COLUMNS = 7 };

/* False for data that is too long, or holds a byte that could begin a command. */
bool escpos_code_is_sendable(enum escpos_symbology symbology, const void *data, size_t size);

/* Prints sendable data that is valid for the symbology: the digits that a UPC or EAN code shows,
 * with or without the check digit; Code 39 without its stars; plain text for Code 128.
 * The caller checks for ESCPOS_HAS_BAR_CODES or ESCPOS_HAS_QR_FIRMWARE, and that the code fits,
 * since the printer skips one that does not. Assumes dot units, left alignment, no margin and an
 * empty line, and leaves things so. */
void escpos_print_code(struct escpos_buffer *out, const struct escpos_code *code, const void *data,
                       size_t size);

/* The `height` that gives bars of `rows` dots on the receipt. */
unsigned escpos_bar_height(const struct escpos_model *model, unsigned rows);

/* False for a shape that the printers lack, or data that Code 128 could not be sent. */
bool escpos_pdf417_is_sendable(const struct escpos_pdf417 *shape, const void *data, size_t size);

/* Prints on the receipt, by the margin and alignment in force. The printer chooses the error
 * correction. Otherwise as escpos_print_code. */
void escpos_print_pdf417(struct escpos_buffer *out, const struct escpos_pdf417 *shape,
                         const void *data, size_t size);

#endif
