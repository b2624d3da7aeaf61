/* Reading the magnetic code line of a cheque, and turning the cheque over. The model must have
 * ESCPOS_HAS_MICR, and the printer a reader: ESCPOS_INFO_CHEQUE_READER tells. */
#ifndef ESCPOS_CHEQUE_H
#define ESCPOS_CHEQUE_H

#include "escpos/buffer.h"
#include "escpos/model.h"
#include "escpos/reply.h"

/* Numbered as the printer numbers them. */
enum escpos_cheque_result {
    ESCPOS_CHEQUE_READ,
    ESCPOS_CHEQUE_MISREAD, /* the line has gaps */
    ESCPOS_CHEQUE_ABSENT,
    ESCPOS_CHEQUE_JAMMED,
    ESCPOS_CHEQUE_BLANK,
    ESCPOS_CHEQUE_GARBLED, /* the reply is not in the form that the guides give */
};

/* Waits for a cheque and reads it. With `keep`, the cheque stays in, ready for its endorsement.
 * True if it stays in, so that escpos_end_form() must follow. */
bool escpos_read_cheque(struct escpos_buffer *out, const struct escpos_model *model, bool keep);

/* Makes `line` a string of digits, spaces, T (transit), U (on-us), A (amount), - (dash) and
 * ? (unreadable). It is empty unless the cheque was read or misread. */
enum escpos_cheque_result escpos_decode_cheque(const uint8_t *reply, size_t size,
                                               char line[ESCPOS_MAX_REPLY]);

/* Needs ESCPOS_HAS_CHEQUE_FLIP. The cheque stays in. Answered with one byte, once it is done. */
void escpos_flip_cheque(struct escpos_buffer *out);

/* What that byte says went wrong, as a sentence; NULL if the cheque was turned over. */
const char *escpos_flip_problem(uint8_t code);

/* Answered in order, with one byte for escpos_slip_is_empty(). */
void escpos_ask_slip_sensors(struct escpos_buffer *out);

bool escpos_slip_is_empty(uint8_t reply);

#endif
