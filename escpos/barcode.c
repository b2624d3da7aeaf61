#include "escpos/barcode.h"

#include <string.h>

#include "escpos/bytes.h"

enum {
    DELETE = 0x7f,
    MAX_BAR_CODE_SIZE = 255,
    CAPTION_ABOVE = 1,
    CAPTION_BELOW = 2,
    COUNTED_PDF417 = 75,
    PDF417_MOST_ROWS = 90,
    TPG_BAR_UNITS = 154, /* to the inch */
    UPC_A_DIGITS = 11,   /* before the check digit */
};

/* The operands of 1D 28 6B. */
enum {
    QR_SYMBOL = 0x31,
    QR_SET_MODEL = 0x41,
    QR_SET_MODULE = 0x43,
    QR_SET_LEVEL = 0x45,
    QR_STORE = 0x50,
    QR_PRINT = 0x51,
    QR_MODEL_2 = 0x32,
    QR_LEVEL_L = 0x30,
    QR_BUFFER = 0x30,
};

/* Code 128 goes as 74, which takes text. 73 takes symbol values, and everyday digits such as
 * 1604 would spell a real-time command in those. */
static const uint8_t symbology_operands[] = {
    [ESCPOS_UPC_A] = 65,   [ESCPOS_UPC_E] = 66,   [ESCPOS_EAN_13] = 67,
    [ESCPOS_EAN_8] = 68,   [ESCPOS_CODE_39] = 69, [ESCPOS_ITF] = 70,
    [ESCPOS_CODABAR] = 71, [ESCPOS_CODE_93] = 72, [ESCPOS_CODE_128] = 74,
};

bool escpos_code_is_sendable(enum escpos_symbology symbology, const void *data, size_t size)
{
    const uint8_t *bytes = data;
    bool is_qr = symbology == ESCPOS_QR;

    for (size_t i = 0; i < size; i++)
        if (bytes[i] < ' ' || (bytes[i] >= DELETE && !is_qr))
            return false;
    /* A longer QR code's two length bytes could themselves be a real-time command. */
    return size > 0 && size <= (is_qr ? ESCPOS_MAX_CODE_SIZE : MAX_BAR_CODE_SIZE);
}

/* The printer wants the UPC-A number that a UPC-E code stands for. The last of the six digits
 * says where the zeros were taken out. */
static void expand_upc_e(const char *digits, char *full)
{
    char rule = digits[6];
    size_t kept_before = rule <= '2' ? 3 : rule <= '4' ? (size_t)(rule - '0') + 1 : 6;
    size_t kept_after = 6 - kept_before;

    memset(full, '0', UPC_A_DIGITS);
    memcpy(full, digits, kept_before);
    memcpy(full + UPC_A_DIGITS - kept_after, digits + kept_before, kept_after);
    if (rule <= '2')
        full[3] = rule;
    else if (rule >= '5')
        full[UPC_A_DIGITS - 1] = rule;
}

static void print_bars(struct escpos_buffer *out, const struct escpos_code *code, const void *data,
                       size_t size)
{
    char full[UPC_A_DIGITS];

    if (code->symbology == ESCPOS_UPC_E) {
        expand_upc_e(data, full);
        data = full;
        size = sizeof full;
    }
    ESCPOS_PUT(out, GS, 'w', code->module);
    ESCPOS_PUT(out, GS, 'h', code->height);
    ESCPOS_PUT(out, GS, 'H',
               (code->caption ? CAPTION_BELOW : 0) | (code->caption_above ? CAPTION_ABOVE : 0));
    ESCPOS_PUT(out, GS, 'k', symbology_operands[code->symbology], size);
    escpos_append(out, data, size);
}

static void print_qr(struct escpos_buffer *out, const struct escpos_code *code, const void *data,
                     size_t size)
{
    ESCPOS_PUT(out, GS, '(', 'k', ESCPOS_WORD(4), QR_SYMBOL, QR_SET_MODEL, QR_MODEL_2, 0);
    ESCPOS_PUT(out, GS, '(', 'k', ESCPOS_WORD(3), QR_SYMBOL, QR_SET_MODULE, code->module);
    ESCPOS_PUT(out, GS, '(', 'k', ESCPOS_WORD(3), QR_SYMBOL, QR_SET_LEVEL,
               QR_LEVEL_L + code->level);
    ESCPOS_PUT(out, GS, '(', 'k', ESCPOS_WORD(size + 3), QR_SYMBOL, QR_STORE, QR_BUFFER);
    escpos_append(out, data, size);
    ESCPOS_PUT(out, GS, '(', 'k', ESCPOS_WORD(3), QR_SYMBOL, QR_PRINT, QR_BUFFER);
}

void escpos_print_code(struct escpos_buffer *out, const struct escpos_code *code, const void *data,
                       size_t size)
{
    if (code->left_margin)
        ESCPOS_PUT(out, GS, 'L', ESCPOS_WORD(code->left_margin));
    if (code->alignment != ESCPOS_LEFT)
        ESCPOS_PUT(out, ESC, 'a', code->alignment);
    if (code->symbology == ESCPOS_QR)
        print_qr(out, code, data, size);
    else
        print_bars(out, code, data, size);
    if (code->alignment != ESCPOS_LEFT)
        ESCPOS_PUT(out, ESC, 'a', ESCPOS_LEFT);
    if (code->left_margin)
        ESCPOS_PUT(out, GS, 'L', ESCPOS_WORD(0));
}

unsigned escpos_bar_height(const struct escpos_model *model, unsigned rows)
{
    unsigned dpi = model->heads[0].dpi;

    return model->dialect == ESCPOS_DIALECT_TPG ? (rows * TPG_BAR_UNITS + dpi - 1) / dpi : rows;
}

bool escpos_pdf417_is_sendable(const struct escpos_pdf417 *shape, const void *data, size_t size)
{
    return shape->columns >= ESCPOS_MIN_PDF417_COLUMNS && shape->columns <= 30 &&
           shape->module >= 1 && shape->module <= 7 && shape->row_height >= 2 &&
           shape->row_height <= 25 && escpos_code_is_sendable(ESCPOS_CODE_128, data, size);
}

void escpos_print_pdf417(struct escpos_buffer *out, const struct escpos_pdf417 *shape,
                         const void *data, size_t size)
{
    /* The first two are the start-up aspect, 1 to 2. */
    ESCPOS_PUT(out, GS, 'p', 1, 2, PDF417_MOST_ROWS, shape->columns, shape->module,
               shape->row_height);
    ESCPOS_PUT(out, GS, 'k', COUNTED_PDF417, size);
    escpos_append(out, data, size);
}
